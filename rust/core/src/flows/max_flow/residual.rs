//! A flow, and for each node the darts at it with whether they have room.

use crate::flows::moves::MoveLog;
use crate::numbers::INFINITE;
use crate::tools::Direction::{Backward, Forward};
use crate::tools::arena::{Arena, Id};
use crate::tools::lists::Lists;
use crate::tools::{ArcId, Dart, Node, TAIL};

/// More room than any flow can use up.
pub(super) const UNLIMITED: i128 = 1 << 120;

/// A dart, at the node that it leaves.
#[derive(Clone, Copy, Debug)]
pub(super) struct Exit {
    pub to: Node,
    pub dart: Dart,
    /// Whether flow can go `[along it, against it]`.
    pub is_open: [bool; 2],
}

#[derive(Clone, Copy, Debug)]
pub(super) struct ResidualArc {
    pub ends: [Node; 2],
    pub capacity: i64,
    pub flow: i128,
    /// Where its darts `[along, against]` stand among their nodes' exits.
    positions: [u32; 2],
}

#[derive(Clone, Debug, Default)]
pub(super) struct Residual {
    pub arcs: Arena<ArcId, ResidualArc>,
    pub exits: Lists<Node, Exit>,
    pub moved: MoveLog<ArcId>,
}

impl Residual {
    /// An arc without capacity, or a loop, is in no list.
    pub fn add(&mut self, ends @ [tail, head]: [Node; 2], capacity: i64) -> ArcId {
        self.exits.grow(tail.max(head).index() + 1);
        let positions = ends.map(|end| self.exits[end].len() as u32);
        let id = self.arcs.push(ResidualArc { ends, capacity, flow: 0, positions });
        if self.is_listed(id) {
            self.exits.push(tail, Exit { to: head, dart: Dart::of(id, false), is_open: [true, false] });
            self.exits.push(head, Exit { to: tail, dart: Dart::of(id, true), is_open: [false, true] });
        }
        id
    }

    fn is_listed(&self, arc: ArcId) -> bool {
        let ResidualArc { ends: [tail, head], capacity, .. } = self.arcs[arc];
        tail != head && capacity > 0
    }

    pub fn ends(&self, dart: Dart) -> [Node; 2] {
        dart.orient(self.arcs[dart.arc()].ends)
    }

    #[inline]
    pub fn room(&self, dart: Dart) -> i128 {
        match self.arcs[dart.arc()] {
            ResidualArc { flow, .. } if dart.is_against() => flow,
            ResidualArc { capacity: INFINITE, .. } => UNLIMITED,
            ResidualArc { capacity, flow, .. } => i128::from(capacity) - flow,
        }
    }

    #[inline]
    pub fn send(&mut self, dart: Dart, amount: i128) {
        let before = Dart::both(dart.arc()).map(|dart| self.room(dart) > 0);
        self.arcs[dart.arc()].flow += dart.signed(amount);
        self.moved.note(dart.arc());
        if Dart::both(dart.arc()).map(|dart| self.room(dart) > 0) != before {
            self.mark(dart.arc());
        }
    }

    fn mark(&mut self, arc: ArcId) {
        let (ResidualArc { ends, positions, .. }, is_open) =
            (self.arcs[arc], Dart::both(arc).map(|dart| self.room(dart) > 0));
        for (side, dart) in [Forward, Backward].into_iter().zip(Dart::both(arc)) {
            self.exits[ends[side]][positions[side] as usize].is_open = dart.orient(is_open);
        }
    }

    /// Returns the flow that no longer fits, and takes it off the arc.
    pub fn set_capacity(&mut self, id: ArcId, capacity: i64) -> i128 {
        self.moved.note(id);
        let was_listed = self.is_listed(id);
        let arc = &mut self.arcs[id];
        let surplus = if capacity == INFINITE { 0 } else { (arc.flow - i128::from(capacity)).max(0) };
        (arc.capacity, arc.flow) = (capacity, arc.flow - surplus);
        if self.is_listed(id) {
            self.mark(id);
        } else if was_listed {
            Dart::both(id).into_iter().for_each(|dart| self.unlist(dart));
        }
        surplus
    }

    fn unlist(&mut self, dart: Dart) {
        let (node, position) = (self.ends(dart)[TAIL], dart.orient(self.arcs[dart.arc()].positions)[0]);
        if let Some(filler) = self.exits.swap_remove(node, position) {
            self.arcs[filler.dart.arc()].positions[usize::from(filler.dart.is_against())] = position;
        }
    }
}

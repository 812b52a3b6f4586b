//! The residual network without its source and target: a balance for each node, and pairs of half-arcs between nodes.
//!
//! A node's balance is the capacity of its arcs from the source, less that of its arcs to the target, less what it
//! sends to other nodes. The flow is a maximum one once no path with room leads from a positive balance to a negative.

use std::ops::Range;

use crate::flows::moves::MoveLog;
use crate::tools::arena::{Arena, id_type};
use crate::tools::word::Word;
use crate::tools::{ArcId, Node};

id_type!(
    /// The place of a half. Those that leave one node lie together.
    Slot
);

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Half<W> {
    pub to: Node,
    /// The half that leads back.
    pub twin: Slot,
    pub room: W,
}

#[derive(Default)]
pub(super) struct Pairs<W> {
    pub halves: Arena<Slot, Half<W>>,
    /// The arc that runs along each half, or `NONE`.
    pub owners: Arena<Slot, ArcId>,
    pub spans: Arena<Node, Range<u32>>,
    pub balances: Arena<Node, i128>,
    /// The sum of the positive balances.
    pub unsent: i128,
    /// The nodes at which flow has moved.
    pub stirred: MoveLog<Node>,
}

impl<W: Word> Pairs<W> {
    /// Nodes without halves, but with slots for so many.
    pub fn with_degrees(degrees: &Arena<Node, u32>) -> Self {
        let mut total = 0;
        let spans = degrees.values().iter().map(|degree| {
            total += degree;
            total - degree..total - degree
        });
        Self {
            spans: spans.collect(),
            halves: Arena::filled(total as usize, Half::default()),
            owners: Arena::filled(total as usize, ArcId::NONE),
            balances: Arena::filled(degrees.len(), 0),
            ..Self::default()
        }
    }

    pub fn nodes(&self) -> usize {
        self.spans.len()
    }

    /// The work of one pass over all of it.
    pub fn size(&self) -> usize {
        self.nodes() + self.halves.len()
    }

    pub fn grow(&mut self, nodes: usize) {
        self.spans.grow(nodes);
        self.balances.grow(nodes);
    }

    #[inline]
    pub fn slots(&self, node: Node) -> impl ExactSizeIterator<Item = Slot> + use<W> {
        self.spans[node].clone().map(Slot)
    }

    #[inline]
    pub fn halves_of(&self, node: Node) -> &[Half<W>] {
        let Range { start, end } = self.spans[node];
        &self.halves.values()[start as usize..end as usize]
    }

    pub fn ends(&self, slot: Slot) -> [Node; 2] {
        let Half { to, twin, .. } = self.halves[slot];
        [self.halves[twin].to, to]
    }

    /// Makes a pair without room, between nodes that each have a free slot. Returns the half that leaves `ends[0]`.
    #[inline]
    pub fn join(&mut self, ends: [Node; 2]) -> Slot {
        let [along, back] = ends.map(|end| {
            self.spans[end].end += 1;
            Slot(self.spans[end].end - 1)
        });
        self.halves[along] = Half { to: ends[1], twin: back, room: W::ZERO };
        self.halves[back] = Half { to: ends[0], twin: along, room: W::ZERO };
        along
    }

    /// Moves a node's halves to the end, where a free slot follows them. Returns how far.
    pub fn relocate(&mut self, node: Node) -> usize {
        let (start, old_start) = (self.halves.len() as u32, self.spans[node].start);
        for old in self.slots(node) {
            let half = self.halves[old];
            self.halves[half.twin].twin = self.halves.push(half);
            self.owners.push(self.owners[old]);
        }
        self.spans[node] = start..self.halves.len() as u32;
        self.halves.push(Half::default());
        self.owners.push(ArcId::NONE);
        (start - old_start) as usize
    }

    /// Moves room from a half to its twin, and leaves the balances to the caller.
    #[inline]
    pub fn shift_room(&mut self, slot: Slot, amount: W) {
        let half = &mut self.halves[slot];
        half.room = half.room - amount;
        let (to, twin) = (half.to, half.twin);
        let twin = &mut self.halves[twin];
        twin.room = twin.room + amount;
        self.stirred.note(twin.to);
        self.stirred.note(to);
    }

    #[inline]
    pub fn add_balance(&mut self, node: Node, amount: i128) {
        let old = self.balances[node];
        self.balances[node] = old + amount;
        self.unsent += (old + amount).max(0) - old.max(0);
        self.stirred.note(node);
    }

    /// Sends flow along one half, or takes it back if the amount is negative.
    #[inline]
    pub fn send(&mut self, slot: Slot, amount: W) {
        let [from, to] = self.ends(slot);
        self.shift_room(slot, amount);
        self.add_balance(from, -amount.into());
        self.add_balance(to, amount.into());
    }

    /// Fills all paths of one half, which in a picture is much of the flow and needs no search.
    pub fn send_to_neighbours(&mut self, node: Node) {
        for slot in self.slots(node) {
            if self.balances[node] <= 0 {
                return;
            }
            let Half { to, room, .. } = self.halves[slot];
            if self.balances[to] < 0 {
                self.send(slot, W::from_wide(self.balances[node].min(-self.balances[to]).min(room.into())));
            }
        }
    }
}

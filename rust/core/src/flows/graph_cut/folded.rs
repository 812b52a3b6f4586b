//! Folds the arcs into balances and pairs, and reads each arc's flow back from them.
//!
//! An infinite capacity counts as one that is more than all finite ones together. Flow that no longer fits its arc is
//! taken off that arc alone, which unbalances its ends (Kohli and Torr 2005).

use super::pairs::{Pairs, Slot};
use super::ports::Ports;
use crate::Result;
use crate::numbers::INFINITE;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::packed::Packed;
use crate::tools::word::Word;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::Work;

/// What building takes for each arc: four passes.
const BUILD_WORK: usize = 4;

/// So many arcs between one node and a terminal are no strain.
const FEW_PARALLELS: usize = 16;

/// Where an arc has gone.
#[derive(Clone, Copy)]
pub(super) enum Place {
    Inner(Slot),
    /// Into a node's balance: `Forward` from the source, or `Backward` to the target.
    Port(Direction, Node),
    /// Into the list of those that are always full or always empty.
    Apart(usize),
}

/// A `Place` in 32 bits: a slot needs 31, and a node or an arc 29.
#[derive(Clone, Copy)]
struct PlaceCode(u32);

impl PlaceCode {
    const SHIFT: u32 = 29;

    #[inline]
    fn of(place: Place) -> Self {
        Self(match place {
            Place::Inner(slot) => slot.index(),
            Place::Port(side, node) => (4 + side as usize) << Self::SHIFT | node.index(),
            Place::Apart(index) => 6 << Self::SHIFT | index,
        } as u32)
    }

    #[inline]
    fn place(self) -> Place {
        let index = (self.0 & ((1 << Self::SHIFT) - 1)) as usize;
        match self.0 >> Self::SHIFT {
            0..4 => Place::Inner(Slot::new(self.0 as usize)),
            4 => Place::Port(Forward, Node::new(index)),
            5 => Place::Port(Backward, Node::new(index)),
            _ => Place::Apart(index),
        }
    }
}

#[derive(Default)]
pub(super) struct Capacities(Packed);

impl Capacities {
    /// Stands for `INFINITE`, which would widen them all.
    const NO_LIMIT: i128 = -1;

    /// More than all finite capacities in words of this width, and small enough to be added up over all arcs.
    pub fn unlimited<W: Word>() -> i128 {
        W::HUGE.into().min(1 << 95)
    }

    #[inline]
    fn code(capacity: i64) -> i128 {
        if capacity == INFINITE { Self::NO_LIMIT } else { capacity.into() }
    }

    pub fn get(&self, arc: ArcId) -> i64 {
        let code = self.0.get(arc.index());
        if code == Self::NO_LIMIT { INFINITE } else { code as i64 }
    }

    #[inline]
    pub fn finite<W: Word>(&self, arc: ArcId) -> i128 {
        let code = self.0.get(arc.index());
        if code == Self::NO_LIMIT { Self::unlimited::<W>() } else { code }
    }

    pub fn set(&mut self, arc: ArcId, capacity: i64) {
        self.0.set(arc.index(), Self::code(capacity));
    }
}

#[derive(Default)]
pub(super) struct Folded<W> {
    /// `[source, target]`.
    pub terminals: [Node; 2],
    pub pairs: Pairs<W>,
    pub capacities: Capacities,
    places: Arena<ArcId, PlaceCode>,
    /// The ends of the arcs after those, which have no place yet.
    pub arrivals: Vec<[Node; 2]>,
    apart: Vec<[Node; 2]>,
    ports: [Ports; 2],
    /// The capacity of all arcs that leave the source and can be of use.
    supply: i128,
    /// How many arcs have gone into balances.
    pub port_arcs: usize,
    /// How many arcs share the pair of an earlier one.
    pub mated_arcs: usize,
    /// The work of late arcs that a growing structure would have saved.
    pub strain: usize,
}

impl<W: Word> Folded<W> {
    pub fn with_capacity(arcs: usize) -> Self {
        Self {
            capacities: Capacities(Packed::with_capacity(arcs)),
            arrivals: Vec::with_capacity(arcs),
            ..Self::default()
        }
    }

    pub fn len(&self) -> usize {
        self.placed() + self.arrivals.len()
    }

    pub fn placed(&self) -> usize {
        self.places.len()
    }

    #[inline]
    pub fn add(&mut self, ends: [Node; 2], capacity: i64) {
        self.arrivals.push(ends);
        self.capacities.0.push(Capacities::code(capacity));
    }

    #[inline]
    fn place(&self, arc: ArcId) -> Option<Place> {
        self.places.get(arc).map(|code| code.place())
    }

    pub fn ends(&self, arc: ArcId) -> [Node; 2] {
        match self.place(arc) {
            None => self.arrivals[arc.index() - self.placed()],
            Some(Place::Inner(slot)) => self.pairs.ends(slot),
            Some(Place::Port(Forward, node)) => [self.terminals[Forward], node],
            Some(Place::Port(Backward, node)) => [node, self.terminals[Backward]],
            Some(Place::Apart(index)) => self.apart[index],
        }
    }

    #[inline]
    fn is_terminal(&self, node: Node) -> bool {
        node == self.terminals[Forward] || node == self.terminals[Backward]
    }

    #[inline]
    pub fn is_inner(&self, [tail, head]: [Node; 2]) -> bool {
        tail != head && !self.is_terminal(tail) && !self.is_terminal(head)
    }

    pub fn value(&self) -> i128 {
        self.supply - self.pairs.unsent
    }

    /// What a half has more room than capacity, as its twin carries flow. Negative if it carries flow itself.
    #[inline]
    pub fn inflow(&self, slot: Slot) -> i128 {
        let capacity = self.pairs.owners[slot].get().map_or(0, |arc| self.capacities.finite::<W>(arc));
        self.pairs.halves[slot].room.into() - capacity
    }

    /// The balance of a node, as the room that is left on its arcs at one terminal.
    #[inline]
    fn port_room(&self, side: Direction, node: Node) -> i128 {
        if side == Forward { self.pairs.balances[node] } else { -self.pairs.balances[node] }
    }

    /// `Forward`: what a node receives and cannot pass on. `Backward`: what it sends and does not get. May be negative.
    pub fn overhang(&self, side: Direction, node: Node) -> i128 {
        match self.port_room(side, node) {
            room if room <= 0 => room,
            room => room - self.ports[side].total(node, |arc| self.capacities.finite::<W>(arc)),
        }
    }

    /// The flow on an arc, while no node has an overhang.
    #[inline]
    pub fn flow(&self, arc: ArcId) -> i128 {
        let capacity = |arc| self.capacities.finite::<W>(arc);
        let room = match self.place(arc) {
            Some(Place::Inner(slot)) => self.pairs.halves[slot].room.into(),
            Some(Place::Port(side, node)) => {
                (self.port_room(side, node) - self.ports[side].capacity_after(node, arc, capacity)).max(0)
            }
            Some(Place::Apart(index)) if self.apart[index] == self.terminals => 0,
            _ => return 0,
        };
        (capacity(arc) - room).max(0)
    }

    /// The arcs that leave a node, and those from the source.
    pub fn arcs_at(&self, node: Node) -> impl Iterator<Item = ArcId> {
        let inner = self.pairs.slots(node).filter_map(|slot| self.pairs.owners[slot].get());
        inner.chain(self.ports.iter().flat_map(move |ports| ports.arcs(node)))
    }

    fn grow_for(&mut self, arcs: &[[Node; 2]]) {
        let last = arcs.as_flattened().iter().chain(&self.terminals).fold(0, |last, node| last.max(node.index()));
        self.pairs.grow(last + 1);
    }

    /// The place of an arc that needs no pair. `crowded` gets the nodes whose ports must be counted again.
    #[inline]
    fn place_outer(&mut self, arc: ArcId, ends: [Node; 2], crowded: &mut IdSet<Node>) -> Place {
        let is_port =
            |&side: &Direction| ends[side] == self.terminals[side] && !self.is_terminal(ends[side.opposite()]);
        let Some(side) = Direction::BOTH.into_iter().find(is_port).filter(|_| self.capacities.get(arc) > 0) else {
            self.apart.push(ends);
            return Place::Apart(self.apart.len() - 1);
        };
        let node = ends[side.opposite()];
        if !self.ports[side].add(node, arc) {
            crowded.insert(node);
        }
        self.port_arcs += 1;
        Place::Port(side, node)
    }

    #[inline(always)]
    fn add_capacity(&mut self, place: Place, amount: i128) {
        match place {
            Place::Inner(slot) => {
                let room = self.pairs.halves[slot].room + W::from_wide(amount);
                self.pairs.halves[slot].room = room;
                if room < W::ZERO {
                    self.pairs.send(slot, room);
                }
            }
            Place::Port(Forward, node) => {
                self.supply += amount;
                self.pairs.add_balance(node, amount);
            }
            Place::Port(Backward, node) => self.pairs.add_balance(node, -amount),
            Place::Apart(index) if self.apart[index] == self.terminals => self.supply += amount,
            Place::Apart(_) => {}
        }
    }

    #[inline(always)]
    fn occupy(&mut self, arc: ArcId, place: Place) {
        if let Place::Inner(slot) = place {
            self.pairs.owners[slot] = arc;
        }
        self.places.push(PlaceCode::of(place));
        self.add_capacity(place, self.capacities.finite::<W>(arc));
    }

    /// Must follow any changes at these nodes.
    pub fn recount_ports(&mut self, nodes: &[Node]) {
        for &node in nodes {
            for ports in &mut self.ports {
                let parallels = ports.recount(node, |arc| self.capacities.finite::<W>(arc));
                self.strain += parallels.saturating_sub(FEW_PARALLELS);
            }
        }
    }

    /// For each inner arc, an earlier one in the opposite direction whose pair it can share, or `NONE`. And each node's
    /// number of pairs.
    fn mates(
        &self,
        arcs: &Arena<ArcId, [Node; 2]>,
        work: &mut Work,
    ) -> Result<(Arena<ArcId, ArcId>, Arena<Node, u32>)> {
        let nodes = self.pairs.nodes();
        let inner = || arcs.iter().filter(|&(_, &ends)| self.is_inner(ends));
        let mut starts = vec![0u32; nodes + 1];
        inner().for_each(|(_, ends)| starts[ends[TAIL].min(ends[HEAD]).index() + 1] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        // Each arc as the dart that leaves its lower end, with its higher end.
        let mut rising = vec![(Dart::NONE, Node::NONE); starts[nodes] as usize];
        for (arc, &[tail, head]) in inner() {
            let start = &mut starts[tail.min(head).index()];
            rising[*start as usize] = (Dart::of(arc, tail > head), tail.max(head));
            *start += 1;
        }
        let (mut mates, mut degrees) = (Arena::filled(arcs.len(), ArcId::NONE), Arena::filled(nodes, 0));
        // By its higher end, the last dart that is still single, and its lower end.
        let (mut singles, mut start) = (Arena::<Node, _>::filled(nodes, (Dart::NONE, Node::NONE)), 0);
        for lower in singles.ids() {
            let darts = &rising[start..starts[lower.index()] as usize];
            for &(dart, higher) in darts {
                let (single, its_lower) = std::mem::replace(&mut singles[higher], (dart, lower));
                if its_lower == lower && single.is_against() != dart.is_against() {
                    (mates[dart.arc()], singles[higher].1) = (single.arc(), Node::NONE);
                } else {
                    degrees[lower] += 1;
                    degrees[higher] += 1;
                }
            }
            start += darts.len();
            work.spend(BUILD_WORK / 2 * darts.len())?;
        }
        Ok((mates, degrees))
    }

    /// Places all arcs afresh, without flow.
    pub fn rebuild(&mut self, work: &mut Work) -> Result<()> {
        let placed = Vec::from_iter(self.places.ids().map(|arc| self.ends(arc)));
        let (mut arcs, capacities) = (std::mem::take(&mut self.arrivals), std::mem::take(&mut self.capacities));
        arcs.splice(..0, placed);
        *self = Self { terminals: self.terminals, capacities, ..Self::default() };
        self.grow_for(&arcs);
        let arcs = Arena::from(arcs);
        let (mates, degrees) = self.mates(&arcs, work)?;
        self.pairs = Pairs::with_degrees(&degrees);
        self.places.reserve(arcs.len());
        let mut crowded = IdSet::default();
        for (arc, &ends) in arcs.iter() {
            let place = match self.place(mates[arc]) {
                Some(Place::Inner(slot)) => {
                    self.mated_arcs += 1;
                    Place::Inner(self.pairs.halves[slot].twin)
                }
                _ if self.is_inner(ends) => Place::Inner(self.pairs.join(ends)),
                _ => self.place_outer(arc, ends, &mut crowded),
            };
            self.occupy(arc, place);
            work.spend(BUILD_WORK / 2)?;
        }
        self.recount_ports(crowded.members());
        self.strain = 0;
        Ok(())
    }

    /// Places the arcs that have arrived. It calls `relocated` with each node whose halves move, and how far.
    pub fn place_arrivals(&mut self, touched: &mut IdSet<Node>, mut relocated: impl FnMut(Node, usize)) {
        let arrivals = std::mem::take(&mut self.arrivals);
        self.grow_for(&arrivals);
        for ends in arrivals {
            let arc = self.places.next_id();
            let place = if self.is_inner(ends) {
                for end in ends {
                    relocated(end, self.pairs.relocate(end));
                    for slot in self.pairs.slots(end).filter(|&slot| self.pairs.owners[slot].is_some()) {
                        self.places[self.pairs.owners[slot]] = PlaceCode::of(Place::Inner(slot));
                    }
                }
                Place::Inner(self.pairs.join(ends))
            } else {
                self.place_outer(arc, ends, touched)
            };
            self.occupy(arc, place);
            self.touch(ends, touched);
        }
    }

    /// The slots that `place_arrivals` would add.
    pub fn strain_of_arrivals(&self) -> usize {
        let mut added = rustc_hash::FxHashMap::<Node, usize>::default();
        let ends = self.arrivals.iter().filter(|&&ends| self.is_inner(ends)).flatten();
        let moved = ends.map(|&end| {
            let added = added.entry(end).or_default();
            *added += 1;
            *added + self.pairs.spans.get(end).map_or(0, ExactSizeIterator::len)
        });
        moved.sum()
    }

    /// For an arc that has its place.
    pub fn set_capacity(&mut self, arc: ArcId, capacity: i64, touched: &mut IdSet<Node>) {
        let old = self.capacities.finite::<W>(arc);
        self.capacities.set(arc, capacity);
        self.add_capacity(self.places[arc].place(), self.capacities.finite::<W>(arc) - old);
        self.touch(self.ends(arc), touched);
    }

    fn touch(&self, ends: [Node; 2], touched: &mut IdSet<Node>) {
        ends.into_iter().filter(|&end| !self.is_terminal(end)).for_each(|end| _ = touched.insert(end));
    }
}

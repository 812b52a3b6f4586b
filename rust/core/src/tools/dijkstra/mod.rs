//! Negative-cycle detection by mending one arc at a time, in exact integer arithmetic.
//!
//! Each direction of an arc has a weight, and a reduced weight `weight + p[from] - p[to]`. To mend a
//! negative one, Dijkstra's algorithm runs from both of its ends on reduced weights clamped at
//! zero. Either the searches meet within the violation, which closes a negative cycle, or their
//! radii add up to it, and shifting the two balls' potentials removes it.
//!
//! Invariant: a shift makes no reduced weight negative, and no negative one worse.

mod passes;
mod search;
#[cfg(test)]
mod tests;

use crate::tools::Direction::{self, Forward};
use crate::tools::arena::{Arena, Id, IdSet, id_type};
use crate::tools::lists::Lists;
use crate::tools::word::Word;
use crate::tools::{ArcId, Dart, Node, TAIL};
use search::Front;

id_type!(
    /// A node's number inside the search, which changes now and then to keep neighbours together.
    Place
);

/// An open dart as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(8))]
struct Slot<W> {
    weight: W,
    other: Place,
    dart: Dart,
}

/// The positions of a dart that is not open.
const UNLISTED: [u32; 2] = [u32::MAX; 2];

/// The place that a dart leaves, and its positions among the darts that `[leave, arrive]`.
#[derive(Clone, Copy, Debug)]
struct Listing {
    tail: Place,
    positions: [u32; 2],
}

impl Default for Listing {
    fn default() -> Self {
        Self { tail: Place::NONE, positions: UNLISTED }
    }
}

#[derive(Clone, Copy, Debug)]
struct NodeState<W> {
    potential: W,
    /// From the mended arc's head, and to its tail.
    distances: [W; 2],
    /// The dart by which each search arrived.
    via: [Dart; 2],
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TwoWayDijkstra<W: Word = i128> {
    places: Arena<Node, Place>,
    nodes: Arena<Place, Node>,
    states: Arena<Place, NodeState<W>>,
    /// The open darts that `[leave, arrive]`.
    slots: [Lists<Place, Slot<W>>; 2],
    listings: Arena<Dart, Listing>,
    fronts: [Front<W>; 2],
    last_side: Direction,
    /// The current search looks for paths shorter than this, and has found the best through `meeting`.
    limit: W,
    meeting: Option<Place>,
    moved: IdSet<Place>,
    /// No search has moved a potential further from zero since they were centred.
    drift: W,
    /// The work of the searches since the potentials were last centred.
    wear: usize,
    /// How many darts there were at the last renumbering.
    renumbered_darts: usize,
}

impl<W: Word> TwoWayDijkstra<W> {
    /// The weight of a direction that cannot be taken. Weights and potentials stay below this, so that a
    /// distance plus a reduced weight fits.
    pub const CLOSED: W = W::HALF_HUGE;

    const FAR: W = W::MAX;

    /// Creates the node, and all before it, if it is new.
    #[inline]
    fn place(&mut self, node: Node) -> Place {
        while self.places.len() <= node.index() {
            self.places.push(self.nodes.push(self.places.next_id()));
            self.states.push(NodeState { potential: W::ZERO, distances: [Self::FAR; 2], via: [Dart::NONE; 2] });
            self.slots.iter_mut().for_each(|lists| lists.grow(self.places.len()));
        }
        self.places[node]
    }

    #[inline]
    pub fn potential(&self, node: Node) -> W {
        self.places.get(node).map_or(W::ZERO, |&place| self.states[place].potential)
    }

    pub fn set_potential(&mut self, node: Node, potential: W) {
        let place = self.place(node);
        self.states[place].potential = potential;
    }

    /// The potential of an arc's tail, less that of its head.
    #[inline]
    pub fn drop_along(&self, arc: ArcId) -> W {
        let [tail, head] = self.end_places(Dart::of(arc, false)).map(|end| self.states[end].potential);
        tail - head
    }

    pub fn drift(&self) -> W {
        self.drift
    }

    /// A node whose potential has changed since it was last returned.
    pub fn pop_moved(&mut self) -> Option<Node> {
        self.moved.pop().map(|place| self.nodes[place])
    }

    pub fn forget_moved(&mut self) {
        self.moved.clear();
    }

    /// The open darts that leave a node.
    pub fn leaving(&self, node: Node) -> impl ExactSizeIterator<Item = Dart> {
        self.places.get(node).map_or(&[][..], |&place| &self.slots[Forward][place]).iter().map(|slot| slot.dart)
    }

    /// The arcs that have an open dart at a node, some twice, each with its `drop_along`.
    #[inline]
    pub fn for_each_drop(&self, node: Node, mut visit: impl FnMut(ArcId, W)) {
        let Some(&place) = self.places.get(node) else { return };
        let potential = self.states[place].potential;
        for side in Direction::BOTH {
            for &Slot { other, dart, .. } in &self.slots[side][place] {
                let outwards = potential - self.states[other].potential;
                visit(dart.arc(), if dart.is_against() == (side == Forward) { -outwards } else { outwards });
            }
        }
    }

    /// Gives ends to an arc that is closed both ways.
    #[inline]
    pub fn attach(&mut self, arc: ArcId, ends: [Node; 2]) {
        for (dart, tail) in Dart::both(arc).into_iter().zip(ends) {
            self.listings.entry(dart).tail = self.place(tail);
        }
    }

    /// `weights` are `[along, against]`.
    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], weights: [W; 2]) {
        self.attach(arc, ends);
        self.reweigh(arc, weights);
    }

    pub fn remove(&mut self, arc: ArcId) {
        self.reweigh(arc, [Self::CLOSED; 2]);
    }

    pub fn reweigh(&mut self, arc: ArcId, weights: [W; 2]) {
        for (dart, weight) in Dart::both(arc).into_iter().zip(weights) {
            let (ends, positions) = (self.end_places(dart), self.listings[dart].positions);
            for side in Direction::BOTH {
                let (slots, position) = (&mut self.slots[side], positions[side]);
                match (positions != UNLISTED, weight != Self::CLOSED) {
                    (true, true) => slots[ends[side]][position as usize].weight = weight,
                    (false, true) => {
                        let slot = Slot { weight, other: ends[side.opposite()], dart };
                        self.listings[dart].positions[side] = slots.push(ends[side], slot);
                    }
                    (true, false) => {
                        if let Some(filler) = slots.swap_remove(ends[side], position) {
                            self.listings[filler.dart].positions[side] = position;
                        }
                        self.listings[dart].positions = UNLISTED;
                    }
                    (false, false) => {}
                }
            }
        }
    }

    pub fn ends(&self, dart: Dart) -> [Node; 2] {
        self.end_places(dart).map(|place| self.nodes[place])
    }

    #[inline]
    fn end_places(&self, dart: Dart) -> [Place; 2] {
        [self.listings[dart].tail, self.listings[dart.reversed()].tail]
    }

    fn reduced_weight(&self, dart: Dart) -> W {
        let ([tail, head], positions) = (self.end_places(dart), self.listings[dart].positions);
        if positions == UNLISTED {
            return Self::CLOSED;
        }
        let Slot { weight, .. } = self.slots[Forward][tail][positions[TAIL] as usize];
        weight + self.states[tail].potential - self.states[head].potential
    }
}

/// `value * 2^bits`, rounded down.
pub(crate) fn shift(value: i128, bits: i32) -> i128 {
    if bits >= 0 { value << bits.min(127) } else { value >> (-bits).min(127) }
}

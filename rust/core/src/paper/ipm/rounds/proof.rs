//! The proof of "not yet" between two rounds: the best potentials so far, and the bound that they give.
//!
//! For any potentials `p`, no flow costs less than `sum(p[v] demand[v]) + sum(u min(0, c + p[tail] - p[head]))`. All of
//! it is integer arithmetic, and priced costs are rounded down, so the bound holds whatever the tree and the steps did.

use crate::numbers::Total;
use crate::paper::ipm::fixed_point::to_cost;
use crate::paper::ipm::run::Run;
use crate::tools::arena::Arena;
use crate::tools::dijkstra::shift;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};

/// Potentials stay within this, so that a reduced cost fits.
pub(super) const LARGEST_POTENTIAL: i128 = 1 << 124;

/// A node with more arcs than this does not make room for a new one, which keeps an insertion O(1).
const MOST_NEIGHBOURS: usize = 32;

#[derive(Default)]
pub(super) struct Proof {
    pub potentials: Arena<Node, i128>,
    /// A cost times `2^price_bits` is in the unit of the potentials, as the total is.
    pub price_bits: i32,
    pub total: Total,
}

/// The darts that leave each node, as linked lists.
#[derive(Default)]
pub(super) struct Neighbours {
    first: Arena<Node, Dart>,
    next: Arena<Dart, Dart>,
}

impl Neighbours {
    pub fn add(&mut self, arc: ArcId, ends: [Node; 2]) {
        for (dart, end) in Dart::both(arc).into_iter().zip(ends) {
            *self.next.entry(dart) = std::mem::replace(self.first.entry(end), dart);
        }
    }

    fn leaving(&self, node: Node) -> impl Iterator<Item = Dart> {
        std::iter::successors(self.first.get(node).and_then(|dart| dart.get()), |&dart| self.next[dart].get())
    }
}

impl Proof {
    pub fn bound(&self) -> Total {
        to_cost(self.total, self.price_bits)
    }

    #[inline]
    pub fn reduced_cost(&self, ends: [Node; 2], cost: i64) -> i128 {
        shift(cost.into(), self.price_bits) + self.potentials[ends[TAIL]] - self.potentials[ends[HEAD]]
    }

    /// Counts an arc that is not yet among the `neighbours`. If it would lower the bound, its ends first move as far as
    /// their other arcs let them. The tree says little of a node that no flow can pass, and nothing of a new one.
    pub fn add_arc(&mut self, run: &Run, neighbours: &Neighbours, arc: ArcId) {
        let (ends, cost) = (run.arcs[arc].ends, run.arcs[arc].cost);
        self.potentials.grow(run.size.nodes);
        for (side, sign) in [(TAIL, 1), (HEAD, -1)] {
            let deficit = -self.reduced_cost(ends, cost);
            if deficit > 0 && ends[TAIL] != ends[HEAD] {
                self.potentials[ends[side]] += sign * self.room(run, neighbours, ends[side], sign).min(deficit);
            }
        }
        let reduced = self.reduced_cost(ends, cost);
        if reduced < 0 {
            self.total += Total::new(run.iterate.capacity(arc)) * Total::new(reduced);
        }
    }

    /// How far a potential can move in the direction of `sign` before the bound feels a loss.
    fn room(&self, run: &Run, neighbours: &Neighbours, node: Node, sign: i128) -> i128 {
        let mut room = LARGEST_POTENTIAL - sign * self.potentials[node];
        if run.demands.get(node).is_some_and(|&demand| demand != 0) {
            return 0;
        }
        for (count, dart) in neighbours.leaving(node).enumerate() {
            let arc = &run.arcs[dart.arc()];
            let reduced = self.reduced_cost(arc.ends, arc.cost);
            if count == MOST_NEIGHBOURS || reduced < 0 {
                return 0;
            }
            if dart.is_against() == (sign > 0) {
                room = room.min(reduced);
            }
        }
        room
    }
}

//! The proof of "not yet": for any potentials `p`, no flow costs less than
//! `sum(p[v] demand[v]) + sum(u min(0, c + p[tail] - p[head]))`. All of it is integer arithmetic,
//! and priced costs are rounded down, so the bound holds whatever the steps' rounding did.

use crate::numbers::Total;
use crate::paper::ipm::fixed_point::to_cost;
use crate::paper::ipm::run::Run;
use crate::tools::arena::Arena;
use crate::tools::dijkstra::{TwoWayDijkstra, shift};
use crate::tools::{ArcId, Node};

#[derive(Default)]
pub(super) struct DualBound {
    /// In the iterate's unit of gradients.
    total: Total,
    /// What is read of every arc at a moved node: its cost, and whether it has a deficit.
    costs: Arena<ArcId, i64>,
    has_deficit: Arena<ArcId, bool>,
    /// Each arc's capacity, and the negative part of its reduced cost as counted in `total`.
    deficits: Arena<ArcId, (i128, i128)>,
    /// The potentials as counted in `total`.
    potentials: Arena<Node, i128>,
}

impl DualBound {
    pub fn value(&self, run: &Run) -> Total {
        to_cost(self.total, run.iterate.price_bits())
    }

    /// The bound must be up to date.
    pub fn add_arc(&mut self, search: &TwoWayDijkstra, run: &Run, arc: ArcId) {
        self.costs.push(run.arcs[arc].cost);
        self.has_deficit.push(false);
        self.deficits.push((run.iterate.capacity(arc), 0));
        self.count_arc(arc, run.iterate.price_bits(), search.drop_along(arc));
    }

    #[inline]
    fn count_arc(&mut self, arc: ArcId, price_bits: i32, drop: i128) {
        let deficit = (shift(self.costs[arc].into(), price_bits) + drop).min(0);
        if deficit < 0 || self.has_deficit[arc] {
            let (capacity, counted) = &mut self.deficits[arc];
            self.total += Total::new(*capacity) * Total::new(deficit - *counted);
            (*counted, self.has_deficit[arc]) = (deficit, deficit < 0);
        }
    }

    fn count_node(&mut self, search: &TwoWayDijkstra, run: &Run, node: Node) {
        if let Some(&demand) = run.demands.get(node).filter(|&&demand| demand != 0) {
            let potential = search.potential(node);
            let counted = std::mem::replace(self.potentials.entry(node), potential);
            self.total += Total::new(demand) * Total::new(potential - counted);
        }
    }

    /// Takes in the potentials that have moved.
    pub fn update(&mut self, search: &mut TwoWayDijkstra, run: &Run) {
        let price_bits = run.iterate.price_bits();
        while let Some(node) = search.pop_moved() {
            self.count_node(search, run, node);
            search.for_each_drop(node, |arc, drop| self.count_arc(arc, price_bits, drop));
        }
    }

    /// Takes in a change of `t`.
    pub fn recount(&mut self, search: &mut TwoWayDijkstra, run: &Run) {
        search.forget_moved();
        run.demands.ids().for_each(|node| self.count_node(search, run, node));
        self.costs.ids().for_each(|arc| self.count_arc(arc, run.iterate.price_bits(), search.drop_along(arc)));
    }
}

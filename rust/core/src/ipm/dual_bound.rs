//! The proof of "not yet": for any potentials `p`, no flow costs less than
//! `sum(p[v] demand[v]) + sum(u min(0, c + p[tail] - p[head]))`. All of it is integer arithmetic,
//! and priced costs are rounded down, so the bound holds whatever the steps' rounding did.

use super::walk::Walk;
use crate::engine::Demands;
use crate::number::Total;
use crate::structures::arena::Arena;
use crate::structures::{ArcId, Node};

#[derive(Default)]
pub(super) struct DualBound {
    /// In the walk's unit of gradients.
    total: Total,
    /// Each arc's capacity, and the negative part of its reduced cost as counted in `total`.
    arcs: Arena<ArcId, (i128, i128)>,
    /// The potentials as counted in `total`.
    potentials: Arena<Node, i128>,
    incident: Vec<ArcId>,
}

impl DualBound {
    /// The bound in units of cost, rounded up, as optima are whole.
    pub fn value(&self, walk: &Walk) -> Total {
        match walk.price_bits() {
            bits @ 0.. => -(-self.total >> bits),
            bits => self.total << -bits,
        }
    }

    /// The bound must be up to date.
    pub fn add_arc(&mut self, walk: &mut Walk, capacity: i128) {
        let arc = self.arcs.push((capacity, 0));
        self.count_arc(walk, arc);
    }

    fn count_arc(&mut self, walk: &mut Walk, arc: ArcId) {
        let (capacity, counted) = &mut self.arcs[arc];
        let deficit = walk.reduced_cost(arc).min(0);
        if deficit != *counted {
            self.total += Total::new(*capacity) * Total::new(deficit - *counted);
            *counted = deficit;
        }
    }

    fn count_node(&mut self, walk: &mut Walk, node: Node, demands: &Demands) {
        if let Some(&demand) = demands.get(node).filter(|&&demand| demand != 0) {
            let potential = walk.proof().potential(node);
            let counted = std::mem::replace(self.potentials.entry(node), potential);
            self.total += Total::new(demand) * Total::new(potential - counted);
        }
    }

    /// Takes in the potentials that have moved.
    pub fn update(&mut self, walk: &mut Walk, demands: &Demands) {
        while let Some(node) = walk.proof().moved.pop() {
            self.count_node(walk, node, demands);
            self.incident.extend(walk.proof().leaving(node).map(|dart| dart.arc()));
            while let Some(arc) = self.incident.pop() {
                self.count_arc(walk, arc);
            }
        }
    }

    /// Takes in a change of `t`.
    pub fn recount(&mut self, walk: &mut Walk, demands: &Demands) {
        walk.proof().moved.clear();
        demands.ids().for_each(|node| self.count_node(walk, node, demands));
        self.arcs.ids().for_each(|arc| self.count_arc(walk, arc));
    }
}

//! New numbers for arcs of a warm basis.
//!
//! An empty arc off the tree just takes them. A new cost in the tree moves the potentials of one
//! subtree. An arc that loses capacity which it uses becomes very dear, until pivots have drained it.
//! If they cannot, or if the changes are many, one pass over the tree cuts it wherever flow no longer
//! fits, and leaves the rest to the artificial arcs.

use super::basis::{Branch, DOWN, UP, root};
use super::pricing::{Residual, Unpriced};
use super::{Simplex, Word, artificial_room};
use crate::Result;
use crate::engine::ArcNumbers;
use crate::numbers::Total;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};
use crate::work::{Work, effort};

/// A change in place costs about the square root of a pass over the tree, and this many are never worth that pass.
const ALWAYS_FEW: usize = 8;

impl<W: Word> Simplex<W> {
    pub(super) fn make_changes(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<()> {
        let mut in_use = Vec::new();
        for &(arc, numbers) in changes {
            if self.reversed[arc] || self.lower_end(arc).is_some() {
                in_use.push((arc, numbers));
            } else {
                self.set_cost(arc, numbers.cost.into());
                self.set_capacity(arc, W::of_capacity(numbers.capacity));
            }
        }
        let are_few = self.unmet == 0 && in_use.len() <= ALWAYS_FEW + self.arcs.len().isqrt() / 4;
        while are_few
            && let Some(&(arc, numbers)) = in_use.last()
            && self.change_in_place(arc, numbers, work)?
        {
            in_use.pop();
        }
        if in_use.is_empty() { Ok(()) } else { self.rebalance(&in_use, work) }
    }

    /// Returns whether the arc could take its new capacity. No demand may be unmet.
    fn change_in_place(&mut self, arc: ArcId, numbers: ArcNumbers, work: &mut Work) -> Result<bool> {
        let capacity = W::of_capacity(numbers.capacity);
        if capacity > self.capacities[arc] && self.reversed[arc] && self.lower_end(arc).is_none() {
            // Off the tree an arc must stay at a bound, so it is emptied or brought in.
            self.pivot(arc);
        }
        if !self.fits(arc, capacity) {
            self.set_cost(arc, W::DEAR);
            self.pivot_to_optimum(work)?;
        }
        if let Some(node) = self.lower_end(arc).filter(|_| capacity == W::ZERO && self.flow_on(arc) == W::ZERO) {
            self.basis.rehang(node, node, root(), root(), Dart::NONE, artificial_room(W::ZERO));
            self.point(Dart::of(arc, false));
            work.spend(self.shift_subtree(node, -self.height(node)))?;
        }
        work.spend(self.set_cost(arc, numbers.cost.into()))?;
        let fits = self.fits(arc, capacity);
        if fits {
            self.set_capacity(arc, capacity);
        }
        Ok(fits)
    }

    /// Whether the basis would still be strongly feasible with this capacity.
    fn fits(&self, arc: ArcId, capacity: W) -> bool {
        match self.lower_end(arc) {
            Some(node) if self.basis.darts[node].is_against() => self.flow_on(arc) <= capacity,
            Some(_) => self.flow_on(arc) < capacity,
            None => !self.reversed[arc] || capacity == self.capacities[arc],
        }
    }

    /// The capacity must fit.
    fn set_capacity(&mut self, arc: ArcId, capacity: W) {
        self.capacities[arc] = capacity;
        if let Some(node) = self.lower_end(arc) {
            let spare = capacity - self.flow_above(node);
            self.basis.branches[node].room[if self.basis.darts[node].is_against() { DOWN } else { UP }] = spare;
        } else if capacity == W::ZERO {
            self.arcs[arc] = Residual::retired();
        }
    }

    /// Returns the number of nodes whose potential moved.
    fn set_cost(&mut self, arc: ArcId, cost: W) -> usize {
        let signed = |cost: W| if self.reversed[arc] { -cost } else { cost };
        let rise = cost - signed(self.arcs[arc].cost);
        self.arcs[arc].cost = signed(cost);
        self.cost += Total::new(self.flow_on(arc).into()) * Total::new(rise.into());
        match self.lower_end(arc) {
            Some(node) if rise != W::ZERO => {
                self.shift_subtree(node, if self.basis.darts[node].is_against() { rise } else { -rise })
            }
            _ => {
                self.offer(arc);
                0
            }
        }
    }

    /// Makes any changes in O(n + m), before the pivots that follow.
    fn rebalance(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<()> {
        // What each node must send up the tree on top of what it does.
        let mut surplus = Arena::<Node, W>::filled(self.basis.len(), W::ZERO);
        for &(arc, numbers) in changes {
            let (flow, capacity) = (self.flow_on(arc), W::of_capacity(numbers.capacity));
            self.arcs[arc].cost = W::from(if self.reversed[arc] { -numbers.cost } else { numbers.cost });
            self.capacities[arc] = capacity;
            if self.lower_end(arc).is_none() {
                let new_flow = if flow > W::ZERO && capacity != W::HUGE { capacity } else { W::ZERO };
                let [tail, head] = self.original(arc).ends;
                surplus[tail] = surplus[tail] + (flow - new_flow);
                surplus[head] = surplus[head] - (flow - new_flow);
                self.leave_at(arc, new_flow);
            }
        }
        let order = self.basis.preorder();
        (self.unmet, self.moves) = (0, Default::default());
        for &node in order[1..].iter().rev() {
            let parent = self.basis.branches[node].parent;
            let passed = self.send_up(node, surplus[node]);
            surplus[parent] = surplus[parent] + passed;
            work.spend(effort::NODE / 2)?;
        }
        let preorder = self.basis.recount(&order);
        self.basis.follow(&preorder);
        self.potentials[root()] = W::ZERO;
        for &node in &order[1..] {
            let Branch { parent, room, .. } = self.basis.branches[node];
            self.potentials[node] = match self.basis.darts[node].get() {
                Some(up) => self.potentials[parent] - W::from_wide(up.signed(self.original(up.arc()).cost.into())),
                None if room[DOWN] == W::HUGE => W::HUGE,
                None => W::ZERO,
            };
        }
        let used = self.arcs.ids().map(|arc| (arc, self.flow_on(arc))).filter(|&(_, flow)| flow > W::ZERO);
        self.cost = used.map(|(arc, flow)| Total::new(flow.into()) * Total::from(self.original(arc).cost)).sum();
        self.pricing.moved = Unpriced::Sweeping;
        work.spend(self.arcs.len())
    }

    /// Passes a node's surplus to its parent, as far as it fits, and returns that much. An arc that
    /// blocks it leaves the tree, and an artificial arc takes the rest.
    fn send_up(&mut self, node: Node, surplus: W) -> W {
        let mut passed = W::ZERO;
        if let Some(up) = self.basis.darts[node].get() {
            let signed = |amount: W| if up.is_against() { -amount } else { amount };
            let (old, capacity) = (self.flow_above(node), self.capacities[up.arc()]);
            let flow = (old + signed(surplus)).clamp(W::ZERO, capacity);
            let room = up.orient([capacity - flow, flow]);
            passed = signed(flow - old);
            if passed == surplus && room[UP] > W::ZERO {
                self.basis.branches[node].room = room;
                return passed;
            }
            self.leave_at(up.arc(), flow);
        }
        let unmet = self.unmet_at(node) - (surplus - passed);
        self.basis.darts[node] = Dart::NONE;
        self.basis.branches[node] = Branch { parent: root(), size: 1, room: artificial_room(unmet) };
        self.unmet += unmet.into().max(0);
        passed
    }

    /// Leaves an arc off the tree, empty or full.
    fn leave_at(&mut self, arc: ArcId, flow: W) {
        self.point(Dart::of(arc, flow > W::ZERO));
        if self.capacities[arc] == W::ZERO {
            self.arcs[arc] = Residual::retired();
        }
    }
}

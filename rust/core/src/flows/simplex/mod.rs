//! A primal network simplex that stays warm under arc insertions, and lazy behind a dual bound.
//!
//! Artificial arcs tie every node to a root. Those that feed an unmet demand cost `HUGE`, more than
//! any real path, so a node's potential tells on which side of the cut around the unmet demand it
//! lies. A new arc with reduced cost `r < 0` and capacity `u` can lower the optimum by at most
//! `-r u`; arcs pile up until that bound no longer settles the question.

mod basis;
mod pricing;
#[cfg(test)]
mod tests;
mod word;

use super::augmenting::{Potential, WarmStart};
use crate::Result;
use crate::engine::{Arc, Cost, Demands, Dimensions, FlowSolver};
use crate::number::{INFINITE, Total};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use basis::{Basis, DOWN, UP, root};
use pricing::{Pricing, Residual};
pub(crate) use word::Word;

/// Cycles and hubs up to this many times the square root of the number of arcs are normal, as in a
/// grid. The simplex gives up once the excess has used up its patience.
const FAIR_SIZE: usize = 2;
const FIRST_PATIENCE: i64 = 1 << 20;
const PATIENCE_PER_ARC: i64 = 32;

/// Whether a network of this size needs `Simplex<i128>`.
pub(crate) fn needs_wide_words(size: &Dimensions) -> bool {
    let longest_path = i128::from(size.largest_cost) * (size.nodes as i128 + 1);
    (4 * longest_path).max(size.total_capacity) >= i128::from(i64::HALF_HUGE)
}

/// The basis numbers nodes from 1, after its root.
fn inner(node: Node) -> Node {
    Node::new(node.index() + 1)
}

#[derive(Clone, Debug)]
pub(crate) struct Simplex<W> {
    arcs: Arena<ArcId, Residual<W>>,
    capacities: Arena<ArcId, W>,
    /// Whether the residual points against the arc. Off the tree, that means that the arc is full.
    reversed: Arena<ArcId, bool>,
    basis: Basis<W>,
    potentials: Arena<Node, W>,
    pricing: Pricing,
    /// The cost of the flow on real arcs, and the demand that it leaves unmet.
    cost: Total,
    unmet: i128,
    /// Lower bounds on the two at the optimum. The first counts only once nothing is unmet.
    least_cost: Cost,
    least_unmet: i128,
    /// Once this is found all costs are zero, and only feasibility is left to decide.
    negative_cycle: Vec<ArcId>,
    /// The effort that pivots may still take beyond the fair size.
    patience: i64,
}

impl<W: Word> Simplex<W> {
    pub fn new(demands: &Demands) -> Self {
        let unmet = demands.values().iter().filter(|&&demand| demand > 0).sum();
        let mut simplex = Self {
            arcs: Arena::default(),
            capacities: Arena::default(),
            reversed: Arena::default(),
            basis: Basis::new(),
            potentials: Arena::filled(1, W::ZERO),
            pricing: Pricing::new(),
            cost: Total::ZERO,
            unmet,
            least_cost: Cost::Finite(Total::ZERO),
            least_unmet: unmet,
            negative_cycle: Vec::new(),
            patience: FIRST_PATIENCE,
        };
        demands.values().iter().for_each(|&demand| simplex.add_node(W::from_wide(demand)));
        simplex
    }

    fn add_node(&mut self, demand: W) {
        let (room, height) =
            if demand > W::ZERO { ([demand, W::HUGE], W::HUGE) } else { ([W::HUGE, -demand], W::ZERO) };
        self.basis.add_node(room);
        self.potentials.push(self.potentials[root()].wrapping_add(height));
    }

    fn height(&self, node: Node) -> W {
        self.potentials[node].wrapping_sub(self.potentials[root()])
    }

    /// Whether pivots have become too long. The last call may then have been left unfinished.
    pub fn has_given_up(&self) -> bool {
        self.patience < 0
    }

    pub(super) fn warm_start(&self) -> WarmStart {
        let flow = self.flow();
        let original = |(id, residual): (ArcId, &Residual<W>)| {
            let dart = Dart::of(id, self.reversed[id]);
            let ends = dart.orient(residual.ends).map(|end| Node::new(end.index() - 1));
            let capacity = i64::try_from(self.capacities[id].into()).ok().filter(|_| self.capacities[id] != W::HUGE);
            (
                Arc { ends, capacity: capacity.unwrap_or(INFINITE), cost: dart.signed(residual.cost.into()) as i64 },
                flow[id],
            )
        };
        let nodes = self.potentials.ids().skip(1);
        let is_high = |node| self.height(node) > W::HALF_HUGE;
        let unmet = |node| match (self.basis.darts[node].is_some(), self.basis.branches[node].room) {
            (true, _) => 0,
            (false, room) if is_high(node) => room[UP].into(),
            (false, room) => (-room[DOWN]).into(),
        };
        let potential = |node| Potential {
            real: (self.height(node) - if is_high(node) { W::HUGE } else { W::ZERO }).into(),
            is_penalised: is_high(node),
        };
        WarmStart {
            arcs: self.arcs.iter().map(original).collect(),
            unmet: nodes.clone().map(unmet).collect(),
            potentials: nodes.map(potential).collect(),
            negative_cycle: self.negative_cycle.clone(),
        }
    }

    /// Costs can wait while demand is unmet. The pivot that meets the last of it starts a sweep.
    fn overlooked(&self) -> W {
        if self.unmet > 0 { -W::HALF_HUGE } else { W::ZERO }
    }

    fn select(&mut self, effort: &mut usize) -> Option<ArcId> {
        self.pricing.select(&self.arcs, &self.potentials, self.overlooked(), effort)
    }

    fn optimise(&mut self, work: &mut Work) -> Result<()> {
        let mut effort = 0;
        while let Some(arc) = self.select(&mut effort) {
            effort += self.pivot(arc);
            work.stats.simplex_pivots += 1;
            work.spend(std::mem::take(&mut effort) / 4)?;
            if self.has_given_up() {
                return Ok(());
            }
        }
        (self.least_cost, self.least_unmet) = (Cost::Finite(self.cost), self.unmet);
        work.spend(effort / 4)
    }

    /// Returns the number of nodes that it touched.
    fn pivot(&mut self, arc: ArcId) -> usize {
        let ends @ [tail, head] = self.arcs[arc].ends;
        let (reduced, capacity) = (self.arcs[arc].reduced_cost(&self.potentials), self.capacities[arc]);
        let (cycle, length) = self.basis.cycle(ends, capacity);
        let size = length.max(std::mem::take(&mut self.pricing.largest_degree));
        if size > 64 {
            self.patience -= size.saturating_sub(FAIR_SIZE * self.arcs.len().isqrt()) as i64;
        }
        if cycle.room >= W::HALF_HUGE {
            self.record_negative_cycle(arc, cycle.apex);
            return self.arcs.len();
        }
        if cycle.room > W::ZERO {
            self.basis.augment(ends, cycle.apex, cycle.room);
            let meets_demand = reduced < -W::HALF_HUGE;
            let real_cost = if meets_demand { reduced + W::HUGE } else { reduced };
            self.cost += Total::new(cycle.room.into()) * Total::new(real_cost.into());
            self.unmet -= if meets_demand { cycle.room.into() } else { 0 };
            self.pricing.sweeping |= meets_demand && self.unmet == 0;
        }
        let entering = Dart::of(arc, self.reversed[arc]);
        let Some((top, on_head_side)) = cycle.blocking else {
            self.point(entering.reversed());
            return length;
        };
        if let Some(upwards) = self.basis.darts[top].get() {
            self.point(if on_head_side { upwards.reversed() } else { upwards });
        }
        let room = [capacity - cycle.room, cycle.room];
        if on_head_side {
            self.basis.rehang(top, head, tail, cycle.apex, entering.reversed(), [room[1], room[0]]);
            length + self.shift_subtree(head, reduced)
        } else {
            self.basis.rehang(top, tail, head, cycle.apex, entering, room);
            length + self.shift_subtree(tail, -reduced)
        }
    }

    /// Makes an arc's residual point along `dart`.
    fn point(&mut self, dart: Dart) {
        if std::mem::replace(&mut self.reversed[dart.arc()], dart.is_against()) != dart.is_against() {
            let residual = &mut self.arcs[dart.arc()];
            *residual = Residual { ends: [residual.ends[1], residual.ends[0]], cost: -residual.cost };
        }
    }

    /// Raises a subtree's potentials, or lowers all the others if they are fewer.
    fn shift_subtree(&mut self, top: Node, amount: W) -> usize {
        let inside = self.basis.branches[top].size as usize;
        let outside = self.basis.len() - inside;
        let (mut node, count, amount) = if inside <= outside {
            (top, inside, amount)
        } else {
            (self.basis.next[self.basis.last[top]], outside, -amount)
        };
        for _ in 0..count {
            self.potentials[node] = self.potentials[node].wrapping_add(amount);
            if !self.pricing.sweeping {
                self.pricing.moved.insert(node);
            }
            node = self.basis.next[node];
        }
        count
    }

    fn record_negative_cycle(&mut self, arc: ArcId, apex: Node) {
        let [tail, head] = self.arcs[arc].ends;
        let arcs_above = |node| self.basis.climb(node, apex).map(|node| self.basis.darts[node].arc());
        let descent: Vec<_> = arcs_above(tail).collect();
        self.negative_cycle = [arc].into_iter().chain(arcs_above(head)).chain(descent.into_iter().rev()).collect();
        self.arcs.values_mut().iter_mut().for_each(|residual| residual.cost = W::ZERO);
        let side = |node| if self.height(node) > W::HALF_HUGE { W::HUGE } else { W::ZERO };
        self.potentials = self.potentials.ids().map(side).collect();
        self.pricing.sweeping = true;
    }
}

impl<W: Word> FlowSolver for Simplex<W> {
    fn add_arc(&mut self, arc: Arc) {
        let ends = arc.ends.map(inner);
        while self.basis.len() <= ends[0].max(ends[1]).index() {
            self.add_node(W::ZERO);
        }
        let is_infinite = arc.capacity == INFINITE;
        let residual = Residual { ends, cost: if self.negative_cycle.is_empty() { arc.cost.into() } else { W::ZERO } };
        let id = self.arcs.push(residual);
        self.capacities.push(if is_infinite { W::HUGE } else { arc.capacity.into() });
        self.reversed.push(false);
        self.patience += PATIENCE_PER_ARC;

        let reduced = residual.reduced_cost(&self.potentials);
        if reduced >= self.overlooked() {
            return;
        }
        self.pricing.candidates.push(id);
        if reduced < -W::HALF_HUGE {
            self.least_unmet = if is_infinite { 0 } else { self.least_unmet - i128::from(arc.capacity) };
        }
        self.least_cost = match self.least_cost {
            Cost::Finite(least) if !is_infinite && self.unmet == 0 => {
                Cost::Finite(least + Total::from(arc.capacity) * Total::new(reduced.into()))
            }
            _ => Cost::Unbounded,
        };
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        if self.is_undecided(target) { self.optimise(work) } else { Ok(()) }
    }

    fn cost(&self) -> Cost {
        Cost::of_flow(self.cost, self.unmet, &self.negative_cycle)
    }

    fn bound(&self) -> Cost {
        match (self.least_unmet > 0, self.negative_cycle.is_empty()) {
            (true, _) => Cost::Infeasible,
            (false, true) => self.least_cost,
            (false, false) => Cost::Unbounded,
        }
    }

    fn flow(&self) -> Arena<ArcId, i128> {
        let off_tree = |(arc, &full): (ArcId, &bool)| if full { self.capacities[arc].into() } else { 0 };
        let mut flow: Arena<ArcId, i128> = self.reversed.iter().map(off_tree).collect();
        for (node, dart) in self.basis.darts.iter().filter(|(_, dart)| dart.is_some()) {
            flow[dart.arc()] = self.basis.branches[node].room[if dart.is_against() { UP } else { DOWN }].into();
        }
        flow
    }

    fn potentials(&mut self, _: &mut Work) -> Result<Arena<Node, i128>> {
        Ok(self.potentials.ids().skip(1).map(|node| self.height(node).into()).collect())
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.optimise(work)?;
        let nodes = (0..self.basis.len() - 1).map(Node::new);
        Ok(nodes.filter(|&node| self.height(inner(node)) < W::HALF_HUGE).collect())
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

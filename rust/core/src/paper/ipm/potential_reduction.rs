//! `alg:thresh_min_cost_flow`: from a feasible integer flow, step until rounding gives a flow that
//! meets the threshold, or the dual bound shows that none does.
//!
//! The fractional flow, the potentials and `t` carry over from one arc and one threshold to the
//! next. Only a network that outgrows its bit budget starts again, from the best integer flow.

use super::dual_bound::DualBound;
use super::fixed_point::Budget;
use super::iterate::{Advance, Iterate, LARGEST_SHARE, Scope};
use super::rounding::round;
use crate::engine::{Demands, Dimensions, NetworkArc};
use crate::numbers::{BEYOND_TOTALS, INFINITE, Total};
use crate::paper::effort::ENTRY_WORK;
use crate::paper::min_ratio::{Quality, oracle};
use crate::tools::arena::{Arena, Id};
use crate::tools::dijkstra::shift;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Error, Result, TracePoint};

/// `rho` over the number of arcs. Few arcs have their full share of the gap, so this mostly settles the
/// question. If not, the queue empties and `t` is doubled.
const RHO_PER_ARC: f64 = 8.0;

/// `t` follows the gap once that has moved by this many powers of two, as each move refreshes every arc.
const RETUNE_BITS: i32 = 4;

/// The work of searches, for each arc and node, that pays for centring the potentials.
const CENTRING_WORK: usize = 16;

/// An empty queue settles the question once `t` is this many powers of two above `rho` over the gap.
const SETTLING_BITS: i32 = ((LARGEST_SHARE / RHO_PER_ARC) as u32).ilog2() as i32 + 1;

/// Costs are integers, so within this gap rounding must meet the target.
const ROUNDING_GAP: f64 = 0.5;

/// The proof is looked for once the rounds have grown by one part in this many, which bounds the rounds wasted.
const PROOF_SPACING: usize = 8;

pub(super) struct PotentialReduction {
    engine: Engine,
    pub arcs: Arena<ArcId, NetworkArc>,
    demands: Demands,
    size: Dimensions,
    /// The best integer flow so far.
    pub flow: Arena<ArcId, i128>,
    pub cost: Total,
    /// The best proof since the last arc arrived.
    pub bound: Total,
    budget: Budget,
    iterate: Iterate,
    /// The cost of the iterate's flow, in fixed point.
    walk_cost: Total,
    dual: DualBound,
    restarts: u64,
}

impl PotentialReduction {
    /// `flow` must meet the demands. The arcs enter the iterate in `decide`, where that can be stopped.
    pub fn new(engine: Engine, demands: Demands, arcs: Arena<ArcId, NetworkArc>, flow: Arena<ArcId, i128>) -> Self {
        let mut size = Dimensions::of_demands(&demands);
        arcs.values().iter().for_each(|arc| size.add_arc(arc));
        // Flow may circle on infinite arcs beyond all need, and must still fit their stand-in.
        size.total_capacity = flow.values().iter().copied().fold(size.total_capacity, i128::max);
        let budget = Budget::new(&size);
        // With all the bits, the quality is 1.
        // An arc at its true bound has no share of the gap, so the search may skip that direction.
        let quality = Quality { bits: i128::BITS - 1, least_slack: budget.fixed_point.delta };
        let cost = cost_of(&arcs, &flow);
        let bound = if arcs.len() == 0 { Total::ZERO } else { -BEYOND_TOTALS };
        Self {
            engine,
            arcs,
            demands,
            size,
            flow,
            cost,
            bound,
            budget,
            iterate: Iterate::new(budget.fixed_point, 0, Scope::BothBounds, oracle(engine, quality)),
            walk_cost: cost << budget.fixed_point.fraction_bits,
            dual: DualBound::default(),
            restarts: 0,
        }
    }

    pub fn circulation(engine: Engine) -> Self {
        Self::new(engine, Demands::default(), Arena::default(), Arena::default())
    }

    fn enter(&mut self, id: ArcId) {
        let (arc, flow) = (self.arcs[id], self.flow[id] << self.budget.fixed_point.fraction_bits);
        let capacity = finite_capacity(&arc, &self.budget);
        self.iterate.insert(id, arc.ends, arc.cost, capacity, flow);
        self.dual.add_arc(&mut self.iterate, arc.cost, capacity);
        self.bound = self.dual.value(&self.iterate);
    }

    pub fn add_arc(&mut self, arc: NetworkArc) {
        let id = self.arcs.push(arc);
        self.flow.push(0);
        self.size.add_arc(&arc);
        if self.budget.covers(&self.size) {
            if self.iterate.arcs.len() == id.index() {
                self.enter(id);
            }
            return;
        }
        use std::mem::take;
        let fresh = Self::new(self.engine, take(&mut self.demands), take(&mut self.arcs), take(&mut self.flow));
        *self = Self { restarts: self.restarts + 1, ..fresh };
    }

    /// Works until `cost <= target` or `bound > target`.
    pub fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        work.stats.ipm_restarts += std::mem::take(&mut self.restarts);
        for arc in (self.iterate.arcs.len()..self.arcs.len()).map(ArcId::new) {
            self.enter(arc);
            work.spend(ENTRY_WORK)?;
        }
        let rho = RHO_PER_ARC * self.arcs.len() as f64;
        let (mut rounds, mut next_proof, mut idle) = (0, 0, false);
        let mut is_rounded = false;
        while self.bound <= target && target < self.cost {
            let gap = self.gap(target);
            let wanted = (rho / gap.max(ROUNDING_GAP)).log2().ceil() as i32;
            let rise = (wanted - self.iterate.log_t()).max(if idle { 1 } else { i32::MIN });
            let must_move = idle || rise >= RETUNE_BITS || (rounds == 0 && -rise > SETTLING_BITS + RETUNE_BITS);
            // Rounding gains most of what centring would, so it is tried before each rise of `t`.
            if !is_rounded && (gap < ROUNDING_GAP || (must_move && rise > 0)) {
                self.round(work)?;
                is_rounded = true;
                continue;
            }
            if gap < ROUNDING_GAP || (idle && self.iterate.log_t() > wanted + SETTLING_BITS) {
                return Err(Error::Stalled);
            }
            if must_move {
                self.iterate.retune(self.iterate.log_t() + rise, work)?;
                self.dual.recount(&mut self.iterate, &self.demands);
                work.spend(self.arcs.len())?;
            }
            if self.iterate.proof().is_worn(CENTRING_WORK) {
                self.iterate.proof().centre_potentials(work)?;
            }
            let advance = self.iterate.advance(work)?;
            if let Advance::Stepped { amount, unit_cost } = advance {
                self.walk_cost += Total::new(amount) * Total::new(unit_cost);
                is_rounded = false;
            }
            idle = matches!(advance, Advance::Idle);
            rounds += 1;
            if idle || rounds >= next_proof {
                self.prove();
                next_proof = rounds + rounds / PROOF_SPACING;
                self.record(rho, target, work);
            }
        }
        self.prove();
        Ok(())
    }

    /// How far the iterate's cost is above the target.
    fn gap(&self, target: Total) -> f64 {
        let bits = self.budget.fixed_point.fraction_bits;
        (self.walk_cost - (target << bits)).as_f64() / f64::from(bits).exp2()
    }

    fn record(&self, rho: f64, target: Total, work: &mut Work) {
        let Some(trace) = &mut work.trace else { return };
        trace.push(TracePoint {
            step: work.stats.ipm_steps,
            potential: rho * self.gap(target).ln() + self.iterate.barrier(),
            primal: self.gap(Total::ZERO),
            dual: self.bound.as_f64(),
        });
    }

    fn prove(&mut self) {
        self.dual.update(&mut self.iterate, &self.demands);
        self.bound = self.bound.max(self.dual.value(&self.iterate));
    }

    /// If the rounded flow is feasible, as checked in integers, keeps it as the best one and goes on from it,
    /// each if it is cheaper than what it would replace.
    fn round(&mut self, work: &mut Work) -> Result<()> {
        let capacity = |arc| finite_capacity(&self.arcs[arc], &self.budget);
        let flow = round(&mut self.iterate, capacity, work)?;
        let mut unmet = self.demands.clone();
        for (id, arc) in self.arcs.iter() {
            *unmet.entry(arc.ends[0]) += flow[id];
            *unmet.entry(arc.ends[1]) -= flow[id];
        }
        let within_bounds = flow.iter().all(|(arc, amount)| (0..=capacity(arc)).contains(amount));
        let cost = cost_of(&self.arcs, &flow);
        if !within_bounds || unmet.values().iter().any(|&amount| amount != 0) {
            return Ok(());
        }
        if cost << self.budget.fixed_point.fraction_bits < self.walk_cost {
            self.walk_cost = cost << self.budget.fixed_point.fraction_bits;
            self.iterate.move_to(&flow);
        }
        if cost < self.cost {
            (self.flow, self.cost) = (flow, cost);
        }
        Ok(())
    }

    /// The iterate's potentials in units of cost.
    pub fn rough_potentials(&mut self) -> Arena<Node, i128> {
        let bits = self.iterate.price_bits().max(0);
        (0..self.size.nodes).map(|node| shift(self.iterate.proof().potential(Node::new(node)), -bits)).collect()
    }
}

fn finite_capacity(arc: &NetworkArc, budget: &Budget) -> i128 {
    if arc.capacity == INFINITE { budget.stand_in } else { arc.capacity.into() }
}

fn cost_of(arcs: &Arena<ArcId, NetworkArc>, flow: &Arena<ArcId, i128>) -> Total {
    arcs.iter().map(|(id, arc)| Total::new(flow[id]) * Total::from(arc.cost)).sum()
}

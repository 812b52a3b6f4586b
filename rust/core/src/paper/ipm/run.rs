//! What one run of the threshold method knows, however it finds its cycles: the network, the fractional flow, the
//! best integer flow and the best proof.

use super::fixed_point::Budget;
use super::iterate::Iterate;
use super::rounding::round;
use crate::engine::{Demands, Dimensions, NetworkArc};
use crate::numbers::{BEYOND_TOTALS, INFINITE, Total};
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Result, TracePoint};

/// Costs are integers, so within this gap rounding must meet the target.
pub(super) const ROUNDING_GAP: f64 = 0.5;

/// A way to find cycles and proofs.
pub(super) trait Descent: Send + Sync {
    /// Follows the newest arc of the iterate, and returns the bound that holds with it.
    fn enter(&mut self, run: &Run, arc: ArcId) -> Total;

    /// Works until `cost <= target` or `bound > target`.
    fn decide(&mut self, run: &mut Run, target: Total, work: &mut Work) -> Result<()>;

    /// A potential of the proof, in units of cost.
    fn potential(&self, run: &Run, node: Node) -> i128;
}

pub(super) struct Run {
    pub arcs: Arena<ArcId, NetworkArc>,
    pub demands: Demands,
    pub size: Dimensions,
    /// The best integer flow so far.
    pub flow: Arena<ArcId, i128>,
    pub cost: Total,
    /// The best proof since the last arc arrived.
    pub bound: Total,
    pub budget: Budget,
    pub iterate: Iterate,
}

impl Run {
    /// `flow` must meet the demands. No arc has entered the iterate yet.
    pub fn new(demands: Demands, arcs: Arena<ArcId, NetworkArc>, flow: Arena<ArcId, i128>) -> Self {
        let mut size = Dimensions::of_demands(&demands);
        arcs.values().iter().for_each(|arc| size.add_arc(arc));
        // Flow may circle on infinite arcs beyond all need, and must still fit their stand-in.
        size.total_capacity = flow.values().iter().copied().fold(size.total_capacity, i128::max);
        let (budget, cost) = (Budget::new(&size), cost_of(&arcs, &flow));
        let bound = if arcs.len() == 0 { Total::ZERO } else { -BEYOND_TOTALS };
        Self { arcs, demands, size, flow, cost, bound, budget, iterate: Iterate::new(budget.fixed_point, 0) }
    }

    /// For a circulation on these arcs, from no flow.
    pub fn circulation(arcs: Arena<ArcId, NetworkArc>) -> Self {
        let no_flow = Arena::filled(arcs.len(), 0);
        Self::new(Demands::default(), arcs, no_flow)
    }

    pub fn enter(&mut self, id: ArcId) {
        let (arc, flow) = (self.arcs[id], self.flow[id] << self.budget.fixed_point.fraction_bits);
        let capacity = if arc.capacity == INFINITE { self.budget.stand_in } else { arc.capacity.into() };
        self.iterate.insert(id, arc.ends, arc.cost, capacity, flow);
    }

    pub fn is_open(&self, target: Total) -> bool {
        self.bound <= target && target < self.cost
    }

    /// How far the iterate's cost is above the target.
    pub fn gap(&self, target: Total) -> f64 {
        let bits = self.budget.fixed_point.fraction_bits;
        (self.iterate.cost - (target << bits)).as_f64() / f64::from(bits).exp2()
    }

    /// The logarithm of `rho` over a gap, rounded up.
    pub fn wanted_log_t(rho: f64, gap: f64) -> i32 {
        (rho / gap.max(ROUNDING_GAP)).log2().ceil() as i32
    }

    pub fn record(&self, rho: f64, target: Total, work: &mut Work) {
        let Some(trace) = &mut work.trace else { return };
        trace.push(TracePoint {
            step: work.stats.ipm_steps,
            potential: rho * self.gap(target).ln() + self.iterate.barrier(),
            primal: self.gap(Total::ZERO),
            dual: self.bound.as_f64(),
        });
    }

    /// Rounds the iterate's flow. If that is feasible, as checked in integers, it is kept unless a cheaper one is known,
    /// and returned with its cost.
    pub fn round(&mut self, work: &mut Work) -> Result<Option<(Arena<ArcId, i128>, Total)>> {
        let flow = round(&self.iterate, work)?;
        let mut unmet = self.demands.clone();
        for (id, arc) in self.arcs.iter() {
            *unmet.entry(arc.ends[0]) += flow[id];
            *unmet.entry(arc.ends[1]) -= flow[id];
        }
        let within_bounds = flow.iter().all(|(arc, amount)| (0..=self.iterate.capacity(arc)).contains(amount));
        if !within_bounds || unmet.values().iter().any(|&amount| amount != 0) {
            return Ok(None);
        }
        let cost = cost_of(&self.arcs, &flow);
        if cost < self.cost {
            (self.flow, self.cost) = (flow.clone(), cost);
        }
        Ok(Some((flow, cost)))
    }
}

fn cost_of(arcs: &Arena<ArcId, NetworkArc>, flow: &Arena<ArcId, i128>) -> Total {
    arcs.iter().map(|(id, arc)| Total::new(flow[id]) * Total::from(arc.cost)).sum()
}

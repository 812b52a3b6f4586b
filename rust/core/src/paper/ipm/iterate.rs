//! A fractional flow strictly inside its bounds, and the steps that move it.
//!
//! An arc's share of the duality gap is its reduced cost times the slack that this cost would like
//! to be zero. Invariant: every arc whose share exceeds `LARGEST_SHARE / t` is queued, so with an empty
//! queue the whole gap is at most m times that. Mending at quality 1 brings a share down to `2/t`.

use std::collections::BinaryHeap;

use super::fixed_point::FixedPoint;
use super::line_search::{LineSearch, Slacks};
use crate::paper::Slope;
use crate::paper::effort::{LOOK_WORK, REFRESH_WORK};
use crate::paper::min_ratio::{Oracle, Proposal, Report};
use crate::paper::slope::to_float;
use crate::tools::arena::{Arena, Id};
use crate::tools::dijkstra::{TwoWayDijkstra, shift};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Error, Result};

/// An arc is queued when its share of the gap exceeds this, over `t`. It is well above the 2 that mending
/// leaves, so that a mended arc is not soon queued again.
pub(super) const LARGEST_SHARE: f64 = 16.0;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Barrier {
    /// `NONE` while the arc is absent.
    pub ends: [Node; 2],
    pub cost: i64,
    /// `[x, y]`, as last reported by the oracle.
    slacks: [i128; 2],
    queued: bool,
}

/// Which arcs the caller's proof needs to be in order.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Scope {
    BothBounds,
    /// Only that no reduced cost is negative.
    UpperBound,
}

pub(super) enum Advance {
    /// The queue is empty.
    Idle,
    Mended,
    /// `amount` went around a cycle that costs `unit_cost`.
    Stepped {
        amount: i128,
        unit_cost: i128,
    },
}

pub(super) struct Iterate {
    pub fixed_point: FixedPoint,
    pub arcs: Arena<ArcId, Barrier>,
    /// The arcs whose flow changed in the last step.
    pub reports: Vec<Report>,
    /// `t` is a power of two, so that pricing a cost is a shift.
    log_t: i32,
    scope: Scope,
    oracle: Box<dyn Oracle>,
    /// By the share at the time of queueing, as the bits of a float.
    queue: BinaryHeap<(u32, ArcId)>,
    proposal: Proposal,
    line_search: LineSearch,
    /// `2^length_bits`.
    length_unit: f64,
}

impl Iterate {
    pub fn new(fixed_point: FixedPoint, log_t: i32, scope: Scope, oracle: Box<dyn Oracle>) -> Self {
        Self {
            fixed_point,
            arcs: Arena::default(),
            reports: Vec::new(),
            log_t,
            scope,
            oracle,
            queue: BinaryHeap::new(),
            proposal: Proposal::default(),
            line_search: LineSearch::default(),
            length_unit: f64::from(fixed_point.length_bits).exp2(),
        }
    }

    pub fn log_t(&self) -> i32 {
        self.log_t
    }

    /// A cost times `2^price_bits` is `t c` in the unit of gradients and potentials.
    pub fn price_bits(&self) -> i32 {
        self.log_t + self.fixed_point.length_bits as i32 - self.fixed_point.fraction_bits as i32
    }

    pub fn proof(&mut self) -> &mut TwoWayDijkstra {
        self.oracle.proof()
    }

    /// In fixed point, as last reported.
    pub fn flow(&self, arc: ArcId) -> i128 {
        self.arcs[arc].slacks[0] - self.fixed_point.delta
    }

    /// `-sum(ln x + ln y)`. All arcs must be present.
    pub fn barrier(&self) -> f64 {
        let unit = f64::from(self.fixed_point.fraction_bits).exp2();
        -self.arcs.values().iter().flat_map(|arc| arc.slacks).map(|slack| (slack as f64 / unit).ln()).sum::<f64>()
    }

    fn reduced_cost(&mut self, arc: ArcId) -> i128 {
        let Barrier { ends: [tail, head], cost, .. } = self.arcs[arc];
        let price = shift(cost.into(), self.price_bits());
        let proof = self.oracle.proof();
        price + proof.potential(tail) - proof.potential(head)
    }

    fn slope(&self, arc: ArcId) -> (Slope, i128) {
        let Barrier { cost, slacks, .. } = self.arcs[arc];
        let [below, above] = slacks.map(|slack| (self.length_unit / to_float(slack)) as i128);
        let gradient = shift(cost.into(), self.price_bits()) - below + above;
        (Slope { length: (below + above).max(1), gradient }, slacks[0].min(slacks[1]))
    }

    /// Both bounds are relaxed by `delta`, so any feasible flow is a place to start. `flow` is in
    /// fixed point.
    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], cost: i64, capacity: i128, flow: i128) {
        let FixedPoint { fraction_bits, delta, .. } = self.fixed_point;
        let barrier = self.arcs.entry(arc);
        *barrier =
            Barrier { ends, cost, slacks: [flow + delta, (capacity << fraction_bits) - flow + delta], ..*barrier };
        let (slope, slack) = self.slope(arc);
        self.oracle.insert(arc, ends, cost, slope, slack);
        self.inspect(arc);
    }

    /// Returns the arc's flow.
    pub fn remove(&mut self, arc: ArcId) -> i128 {
        self.arcs[arc].ends = [Node::NONE; 2];
        self.flow(arc) + self.oracle.remove(arc)
    }

    /// Forgets the arcs from `len` on, which must have been removed.
    pub fn truncate(&mut self, len: usize) {
        self.queue.retain(|(_, arc)| arc.index() < len);
        self.arcs.truncate(len);
    }

    /// The direction in which the arc wants flow, and its share of the gap times `t`, if that is too large.
    fn violation(&mut self, arc: ArcId) -> Option<(Dart, f64)> {
        let reduced = self.reduced_cost(arc);
        let wants_less = reduced > 0;
        if wants_less && self.scope == Scope::UpperBound {
            return None;
        }
        let share =
            to_float(reduced.abs()) * to_float(self.arcs[arc].slacks[usize::from(!wants_less)]) / self.length_unit;
        (share > LARGEST_SHARE).then(|| (Dart::of(arc, wants_less), share))
    }

    fn inspect(&mut self, arc: ArcId) {
        if !self.arcs[arc].queued
            && let Some((_, share)) = self.violation(arc)
        {
            self.arcs[arc].queued = true;
            self.queue.push(((share as f32).to_bits(), arc));
        }
    }

    fn refresh(&mut self, arc: ArcId) {
        let (slope, slack) = self.slope(arc);
        self.oracle.update(arc, slope, slack);
        self.inspect(arc);
    }

    fn take_reports(&mut self) {
        for &(arc, change) in &self.reports {
            let [below, above] = self.arcs[arc].slacks;
            self.arcs[arc].slacks = [below + change, above - change];
        }
        (0..self.reports.len()).for_each(|index| self.refresh(self.reports[index].0));
    }

    /// Makes `flow` exact for every arc.
    pub fn flush(&mut self) {
        self.reports.clear();
        self.oracle.flush(&mut self.reports);
        self.take_reports();
    }

    /// Moves to another flow that meets the same demands, given in whole units. All flow must be reported.
    pub fn move_to(&mut self, flow: &Arena<ArcId, i128>) {
        let changes =
            flow.iter().map(|(arc, &amount)| (arc, (amount << self.fixed_point.fraction_bits) - self.flow(arc)));
        self.reports = changes.filter(|&(_, change)| change != 0).collect();
        self.take_reports();
    }

    /// Changes `t`, and with it every gradient. All arcs must be present.
    pub fn retune(&mut self, log_t: i32, work: &mut Work) -> Result<()> {
        self.flush();
        self.oracle.proof().scale_potentials(log_t - self.log_t);
        self.log_t = log_t;
        self.arcs.ids().try_for_each(|arc| {
            self.refresh(arc);
            work.spend(REFRESH_WORK)
        })
    }

    /// Asks the oracle about the next queued arc, and steps along the cycle that it finds.
    pub fn advance(&mut self, work: &mut Work) -> Result<Advance> {
        let suspect = loop {
            let Some((_, arc)) = self.queue.pop() else { return Ok(Advance::Idle) };
            self.arcs[arc].queued = false;
            work.spend(LOOK_WORK)?;
            if let Some((dart, _)) = self.arcs[arc].ends[0].get().and_then(|_| self.violation(arc)) {
                break dart;
            }
        };
        self.proposal.darts.clear();
        self.proposal.folded = None;
        self.oracle.search(suspect, &mut self.proposal, work)?;
        if self.proposal.is_empty() {
            return Ok(Advance::Mended);
        }
        let (amount, unit_cost) = self.choose_step();
        if amount <= 0 {
            return Err(Error::Stalled);
        }
        self.reports.clear();
        self.oracle.push(&self.proposal, amount, &mut self.reports, work);
        self.take_reports();
        self.inspect(suspect.arc());
        work.stats.ipm_steps += 1;
        work.spend(REFRESH_WORK * (self.proposal.darts.len() + self.reports.len()))?;
        Ok(Advance::Stepped { amount, unit_cost })
    }

    /// The amount to send around the proposed cycle, and the cost of a unit. A folded cycle is spelled out
    /// only as far as the step changes its lengths; on the rest the potential counts as linear.
    fn choose_step(&mut self) -> (i128, i128) {
        loop {
            let darts = &self.proposal.darts;
            let listed_cost: i128 = darts.iter().map(|dart| dart.signed(self.arcs[dart.arc()].cost.into())).sum();
            let mut price = listed_cost as f64 * f64::from(self.log_t - self.fixed_point.fraction_bits as i32).exp2();
            if let Some(folded) = self.proposal.folded {
                let listed: Slope = darts.iter().map(|&dart| self.slope(dart.arc()).0.towards(dart)).sum();
                price += folded.gradient.saturating_sub(listed.gradient) as f64 / self.length_unit;
            }
            let slacks = darts.chunk_by(|a, b| a == b).map(|repeats| {
                let slacks = repeats[0].orient(self.arcs[repeats[0].arc()].slacks);
                let [growing, shrinking] =
                    if repeats.len() == 1 { slacks } else { slacks.map(|slack| slack / repeats.len() as i128) };
                Slacks { growing, shrinking }
            });
            let amount = self.line_search.step(price, slacks, 2.0 * self.oracle.staleness());
            match self.proposal.folded {
                None => return (amount, listed_cost),
                Some(folded) if !darts.is_empty() && amount < folded.reach => return (amount, folded.cost),
                Some(_) => self.oracle.unfold(&mut self.proposal),
            }
        }
    }
}

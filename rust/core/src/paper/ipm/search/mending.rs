//! The exact oracle at work: it mends the potentials at one arc after another, and steps along the cycles that stand
//! in the way. It misses no good cycle.
//!
//! Invariant: every arc whose share of the gap exceeds `LARGEST_SHARE / t` is queued, so with an empty queue the whole
//! gap is at most m times that. Mending at quality 1 brings a share down to `2/t`.

use std::collections::BinaryHeap;

use crate::paper::Slope;
use crate::paper::effort::{LOOK_WORK, REFRESH_WORK};
use crate::paper::ipm::iterate::{Barrier, Iterate};
use crate::paper::min_ratio::{HierarchySolver, Proposal, Report};
use crate::tools::arena::{Arena, Id};
use crate::tools::dijkstra::{TwoWayDijkstra, shift};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Engine, Error, Result};

/// An arc is queued when its share of the gap exceeds this, over `t`. It is well above the 2 that mending
/// leaves, so that a mended arc is not soon queued again.
pub(super) const LARGEST_SHARE: f64 = 16.0;

/// Which cycles are good: those whose ratio is below `-q`, where `q = 1 - 2^-bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    pub bits: u32,
    /// A cycle need not be found if it would shrink a slack that is this small.
    pub least_slack: i128,
}

impl Quality {
    /// Weights `[along, against]` an arc, under which exactly the good cycles are negative.
    fn weights(self, slope: Slope, slack: i128) -> [i128; 2] {
        let length = slope.length - (slope.length >> self.bits);
        let mut weights = [length + slope.gradient, length - slope.gradient];
        if slack <= self.least_slack {
            weights[usize::from(slope.gradient < 0)] = TwoWayDijkstra::CLOSED;
        }
        weights
    }
}

/// Which arcs the caller's proof needs to be in order.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Scope {
    BothBounds,
    /// Only that no reduced cost is negative.
    UpperBound,
}

#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Advance {
    /// The queue is empty.
    Idle,
    Mended,
    Stepped,
}

pub(crate) struct Mending {
    pub search: TwoWayDijkstra,
    /// The arcs whose flow changed in the last step.
    pub reports: Vec<Report>,
    quality: Quality,
    scope: Scope,
    /// It is asked first, and a cycle that only the search finds is a miss.
    hierarchy: Option<HierarchySolver>,
    /// By the share at the time of queueing, as the bits of a float.
    queue: BinaryHeap<(u32, ArcId)>,
    is_queued: Arena<ArcId, bool>,
    proposal: Proposal,
}

impl Mending {
    pub fn new(engine: Engine, quality: Quality, scope: Scope) -> Self {
        let hierarchy = (engine == Engine::IpmHierarchy).then(HierarchySolver::default);
        let (search, reports, queue, is_queued, proposal) = Default::default();
        Self { search, reports, quality, scope, hierarchy, queue, is_queued, proposal }
    }

    /// Follows an arc that the iterate has gained.
    pub fn insert(&mut self, iterate: &Iterate, arc: ArcId) {
        self.is_queued.entry(arc);
        self.search.attach(arc, iterate.arcs[arc].ends);
        self.refresh(iterate, arc);
    }

    /// Returns the arc's flow.
    pub fn remove(&mut self, iterate: &mut Iterate, arc: ArcId) -> i128 {
        iterate.arcs[arc].ends = [Node::NONE; 2];
        self.search.remove(arc);
        iterate.flow(arc) + self.hierarchy.as_mut().map_or(0, |hierarchy| hierarchy.remove(arc))
    }

    /// Forgets the arcs from `len` on, which must have been removed.
    pub fn truncate(&mut self, iterate: &mut Iterate, len: usize) {
        self.queue.retain(|(_, arc)| arc.index() < len);
        self.is_queued.truncate(len);
        iterate.arcs.truncate(len);
    }

    /// The direction in which the arc wants flow, and its share of the gap times `t`, if that is too large.
    fn violation(&self, iterate: &Iterate, arc: ArcId) -> Option<(Dart, f64)> {
        let reduced = shift(iterate.arcs[arc].cost.into(), iterate.price_bits()) + self.search.drop_along(arc);
        if reduced > 0 && self.scope == Scope::UpperBound {
            return None;
        }
        Some(iterate.share(arc, reduced)).filter(|&(_, share)| share > LARGEST_SHARE)
    }

    fn inspect(&mut self, iterate: &Iterate, arc: ArcId) {
        if !self.is_queued[arc]
            && let Some((_, share)) = self.violation(iterate, arc)
        {
            self.is_queued[arc] = true;
            self.queue.push(((share as f32).to_bits(), arc));
        }
    }

    fn refresh(&mut self, iterate: &Iterate, arc: ArcId) {
        let (slope, barrier @ Barrier { ends, .. }) = (iterate.slope(arc), iterate.arcs[arc]);
        self.search.reweigh(arc, self.quality.weights(slope, barrier.slack()));
        self.hierarchy.iter_mut().for_each(|hierarchy| hierarchy.set(arc, ends, slope, barrier.slack()));
        self.inspect(iterate, arc);
    }

    pub fn take_reports(&mut self, iterate: &mut Iterate) {
        self.reports.iter().for_each(|&report| iterate.take(report));
        self.refresh_reported(iterate);
    }

    fn refresh_reported(&mut self, iterate: &Iterate) {
        (0..self.reports.len()).for_each(|index| self.refresh(iterate, self.reports[index].0));
    }

    /// Takes in the flow that the hierarchy hides, and returns whether there was any.
    pub fn flush(&mut self, iterate: &mut Iterate) -> bool {
        self.reports.clear();
        self.hierarchy.iter_mut().for_each(|hierarchy| hierarchy.flush(&mut self.reports));
        self.take_reports(iterate);
        !self.reports.is_empty()
    }

    /// Multiplies `t` by `2^bits`, which changes every gradient. All arcs must be present, and no flow hidden.
    pub(super) fn retune(&mut self, iterate: &mut Iterate, bits: i32, work: &mut Work) -> Result<()> {
        self.search.scale_potentials(bits);
        iterate.log_t += bits;
        iterate.arcs.ids().try_for_each(|arc| {
            self.refresh(iterate, arc);
            work.spend(REFRESH_WORK)
        })
    }

    /// Mends the next queued arc, or steps along a cycle.
    pub fn advance(&mut self, iterate: &mut Iterate, work: &mut Work) -> Result<Advance> {
        let suspect = loop {
            let Some((_, arc)) = self.queue.pop() else { return Ok(Advance::Idle) };
            self.is_queued[arc] = false;
            work.spend(LOOK_WORK)?;
            if let Some((dart, _)) = iterate.arcs[arc].ends[0].get().and_then(|_| self.violation(iterate, arc)) {
                break dart;
            }
        };
        self.proposal.clear();
        if let Some(hierarchy) = &mut self.hierarchy {
            hierarchy.propose(&mut self.proposal, work)?;
        }
        if self.proposal.is_empty() {
            self.search.mend(suspect, &mut self.proposal.darts, work)?;
            if self.proposal.is_empty() {
                return Ok(Advance::Mended);
            }
        }
        if self.step(iterate, work) <= 0 {
            return Err(Error::Stalled);
        }
        self.inspect(iterate, suspect.arc());
        work.stats.ipm_steps += 1;
        work.stats.refreshed_edges += self.reports.len() as u64;
        work.spend(REFRESH_WORK * (self.proposal.darts.len() + self.reports.len()))?;
        Ok(Advance::Stepped)
    }

    /// Sends flow around the proposed cycle, and returns how much.
    fn step(&mut self, iterate: &mut Iterate, work: &mut Work) -> i128 {
        self.reports.clear();
        if let Some(hierarchy) = &mut self.hierarchy {
            let amount = iterate.step_for(&mut self.proposal, hierarchy, |_| 0.0);
            hierarchy.push(&self.proposal, amount, &mut self.reports, work);
            self.take_reports(iterate);
            return amount;
        }
        let darts = &self.proposal.darts;
        let amount = iterate.along(darts).step(0.0, 0.0);
        iterate.send(darts, amount);
        self.reports.extend(darts.iter().map(|dart| (dart.arc(), dart.signed(amount))));
        self.refresh_reported(iterate);
        amount
    }
}

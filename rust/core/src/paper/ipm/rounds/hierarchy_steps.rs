//! A round's steps on the hierarchy.
//!
//! Each candidate is judged by the present flow when its turn comes, so the hierarchy may lag behind. It takes in new
//! arcs at once, but new lengths only when a round is large enough to pay for that, or when it has missed too much.

use super::survey::{Suspect, least_descent};
use super::tree_steps::TreeSteps;
use crate::Result;
use crate::paper::effort::{REFRESH_WORK, REWEIGH_WORK};
use crate::paper::ipm::iterate::Iterate;
use crate::paper::min_ratio::{HierarchySolver, Proposal, Query, Report};
use crate::tools::ArcId;
use crate::tools::arena::Arena;
use crate::work::Work;

/// The proof's tree may take one step for this many of the hierarchy's. Beyond that the hierarchy must catch up.
const STEPS_PER_MISS: i64 = 10;

/// In a round where the hierarchy finds nothing at all, the tree may take this many steps on loan.
const LOANED_MISSES: u64 = 4;

/// An arc whose share of the gap is this many times the number of arcs breaks the proof nearly by itself.
const HEAVY_SHARE: f32 = 0.2;

/// A round pays for a catching up if one arc in this many is a suspect.
const LARGE_ROUND: usize = 8;

/// A dearer query follows if the cheaper ones gave a step for less than one suspect in this many.
const SUSPECTS_PER_STEP: usize = 10;

/// A cycle of the hierarchy is longer than the tree's, so this share of the tree's descent is worth a step.
const LENIENCY: f64 = 0.5;

#[derive(Default)]
pub(super) struct HierarchySteps {
    pub hierarchy: HierarchySolver,
    /// The steps that have not yet been set against a miss.
    credit: i64,
    /// The flow on each arc, and `t`, when the hierarchy last heard of it.
    told: Arena<ArcId, Option<(i128, i32)>>,
    proposal: Proposal,
    reports: Vec<Report>,
}

impl HierarchySteps {
    /// Steps around the hierarchy's cycles, and then around those of the tree that the proof cannot do without.
    pub fn take(
        &mut self,
        suspects: &[Suspect],
        tree: &mut TreeSteps,
        iterate: &mut Iterate,
        work: &mut Work,
    ) -> Result<()> {
        self.refresh_all(iterate, work)?;
        let is_heavy = |suspect: &Suspect| suspect.share > HEAVY_SHARE * iterate.arcs.len() as f32;
        let mut missed = Vec::from_iter(suspects.iter().copied().filter(is_heavy));
        let may_miss = !missed.is_empty() && self.credit >= STEPS_PER_MISS;
        let steps = self.step_on_queries(suspects, may_miss, iterate, work)?;
        let mut most = (self.credit / STEPS_PER_MISS).max(0) as u64;
        if steps == 0 {
            (missed, most) = (suspects.to_vec(), most.max(LOANED_MISSES));
        }
        missed.sort_by(|a, b| b.share.total_cmp(&a.share));
        let before = work.stats.ipm_steps;
        tree.unfold();
        tree.take(&missed, most, iterate, work)?;
        let misses = work.stats.ipm_steps - before;
        work.stats.hierarchy_misses += misses;
        self.credit -= misses as i64 * STEPS_PER_MISS;
        tree.shorten(iterate, work)
    }

    /// Follows the new arcs, the tree's steps and a new `t`.
    pub fn refresh_all(&mut self, iterate: &Iterate, work: &mut Work) -> Result<()> {
        self.told.grow(iterate.arcs.len());
        for arc in iterate.arcs.ids() {
            if self.told[arc] != Some((iterate.flow(arc), iterate.log_t)) {
                self.refresh(arc, iterate);
            }
        }
        work.spend(REWEIGH_WORK * iterate.arcs.len())
    }

    fn refresh(&mut self, arc: ArcId, iterate: &Iterate) {
        self.told[arc] = Some((iterate.flow(arc), iterate.log_t));
        self.hierarchy.set(arc, iterate.arcs[arc].ends, iterate.slope(arc), iterate.arcs[arc].slack());
    }

    /// Returns the number of steps, and leaves no flow hidden.
    fn step_on_queries(
        &mut self,
        suspects: &[Suspect],
        may_miss: bool,
        iterate: &mut Iterate,
        work: &mut Work,
    ) -> Result<usize> {
        let (is_large, mut steps) = (suspects.len() * LARGE_ROUND > iterate.arcs.len(), 0);
        for query in [Query::AsItWas, Query::OwnCycles, Query::SmallerGraphs] {
            let is_stuck = !may_miss && steps * SUSPECTS_PER_STEP < suspects.len();
            let is_wanted = match query {
                Query::AsItWas => !is_large,
                Query::OwnCycles => is_large || is_stuck,
                Query::SmallerGraphs => is_stuck,
            };
            if is_wanted {
                self.hierarchy.ask(query, suspects.iter().map(|suspect| suspect.dart), work)?;
                steps += self.step_on_candidates(iterate, work)?;
            }
        }
        self.reports.clear();
        self.hierarchy.flush(&mut self.reports);
        self.reports.iter().for_each(|&report| iterate.take(report));
        Ok(steps)
    }

    fn step_on_candidates(&mut self, iterate: &mut Iterate, work: &mut Work) -> Result<usize> {
        let mut steps = 0;
        while self.hierarchy.next_candidate(&mut self.proposal, work)? {
            let amount =
                iterate.step_for(&mut self.proposal, &mut self.hierarchy, |slacks| LENIENCY * least_descent(slacks));
            if amount == 0 && self.proposal.folded.is_none() {
                continue;
            }
            self.reports.clear();
            self.hierarchy.push(&self.proposal, amount, &mut self.reports, work);
            for index in 0..self.reports.len() {
                iterate.take(self.reports[index]);
                self.refresh(self.reports[index].0, iterate);
            }
            steps += usize::from(amount > 0);
            work.stats.refreshed_edges += self.reports.len() as u64;
            work.spend(REFRESH_WORK * self.reports.len())?;
        }
        work.stats.ipm_steps += steps as u64;
        self.credit += steps as i64;
        Ok(steps)
    }
}

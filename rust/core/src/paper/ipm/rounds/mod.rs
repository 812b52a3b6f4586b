//! Cycles and proofs without a search, in rounds.
//!
//! A round sums the gradients along a spanning tree, which gives potentials and with them a bound. Then it steps around
//! the cycles of the arcs that are out of balance. Near the centre the bound has a margin, and that lets most later arcs
//! enter in O(1).

mod folded_tree;
mod hierarchy_steps;
mod proof;
mod survey;
#[cfg(test)]
mod tests;
mod tree;
mod tree_steps;

use super::run::{Descent, ROUNDING_GAP, Run};
use crate::numbers::Total;
use crate::paper::effort::REWEIGH_WORK;
use crate::tools::dijkstra::shift;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Error, Result};
use hierarchy_steps::HierarchySteps;
use proof::{Neighbours, Proof};
use survey::Survey;
use tree_steps::TreeSteps;

/// `rho` over the number of arcs. It is twice the largest share, so a flow in balance settles the question.
const RHO_PER_ARC: f64 = 2.0 * survey::LARGEST_SHARE;

/// The rounds go on until the bound passes the target by this share of the gap.
const MARGIN: f64 = 0.3;

/// `t` follows the gap once that has shrunk by this many powers of two, as each rise puts most arcs out of balance.
const RETUNE_BITS: i32 = 2;

/// Rounding often meets the target early. It costs about a step for each arc, so it is tried only once `t` has risen by
/// this many powers of two.
const ROUNDING_BITS: i32 = 4;

/// An earlier question may have left `t` too high for a proof that lasts. It is lowered if it is this many powers of
/// two too high for a target that comes again.
const LOWERING_BITS: i32 = 4;

/// Rounded gradients can leave an arc out of balance for good, by a share that does not grow with `t`. This many powers
/// of two more make up for that, and still fit the fixed point.
const SETTLING_BITS: i32 = 6;

#[derive(Default)]
pub(super) struct Rounds {
    tree: TreeSteps,
    /// If there is one, it supplies the steps.
    hierarchy: Option<HierarchySteps>,
    survey: Survey,
    proof: Proof,
    neighbours: Neighbours,
    last_target: Option<Total>,
}

impl Rounds {
    pub fn new(engine: Engine) -> Self {
        Self { hierarchy: (engine == Engine::IpmHierarchy).then(HierarchySteps::default), ..Self::default() }
    }

    fn take_survey(&mut self, run: &mut Run, work: &mut Work) -> Result<()> {
        self.survey.take(run, &mut self.tree.tree);
        if self.survey.proof.bound() >= self.proof.bound() {
            std::mem::swap(&mut self.proof, &mut self.survey.proof);
        }
        run.bound = self.proof.bound();
        work.stats.ipm_rounds += 1;
        work.spend(REWEIGH_WORK * (run.arcs.len() + run.size.nodes))
    }

    /// Returns whether the flow or the tree has changed.
    fn take_steps(&mut self, run: &mut Run, work: &mut Work) -> Result<bool> {
        let changes = |work: &Work| work.stats.ipm_steps + work.stats.tree_swaps;
        let (before, suspects) = (changes(work), &self.survey.suspects);
        match &mut self.hierarchy {
            Some(hierarchy) => hierarchy.take(suspects, &mut self.tree, &mut run.iterate, work)?,
            None => self.tree.take(suspects, u64::MAX, &mut run.iterate, work)?,
        }
        Ok(changes(work) > before)
    }
}

impl Descent for Rounds {
    fn enter(&mut self, run: &Run, arc: ArcId) -> Total {
        let ends = run.arcs[arc].ends;
        self.tree.offer(arc, ends);
        self.proof.add_arc(run, &self.neighbours, arc);
        self.neighbours.add(arc, ends);
        self.proof.bound()
    }

    fn decide(&mut self, run: &mut Run, target: Total, work: &mut Work) -> Result<()> {
        if !run.is_open(target) {
            return Ok(());
        }
        let rho = RHO_PER_ARC * run.arcs.len() as f64;
        let wanted = Run::wanted_log_t(rho, run.gap(target));
        if self
            .last_target
            .replace(target)
            .is_none_or(|last| last == target && run.iterate.log_t > wanted + LOWERING_BITS)
        {
            run.iterate.log_t = wanted;
        }
        let (mut is_balanced, mut rounded_at) = (false, run.iterate.log_t);
        loop {
            let (gap, log_t) = (run.gap(target), run.iterate.log_t);
            if gap < ROUNDING_GAP || log_t >= rounded_at + ROUNDING_BITS {
                rounded_at = log_t;
                run.round(work)?;
            }
            let rise = Run::wanted_log_t(rho, gap) - log_t;
            if run.cost <= target || gap < ROUNDING_GAP || (is_balanced && -rise > SETTLING_BITS) {
                return if run.is_open(target) { Err(Error::Stalled) } else { Ok(()) };
            }
            if is_balanced || rise >= RETUNE_BITS {
                run.iterate.log_t += rise.max(1);
            }
            self.take_survey(run, work)?;
            run.record(rho, target, work);
            if (run.bound - target).as_f64() >= MARGIN * gap {
                return Ok(());
            }
            is_balanced =
                !self.take_steps(run, work)? || self.survey.suspects.iter().all(|suspect| suspect.share == 0.0);
        }
    }

    fn potential(&self, _: &Run, node: Node) -> i128 {
        shift(self.proof.potentials.get(node).copied().unwrap_or(0), -self.proof.price_bits.max(0))
    }
}

//! Lets a threshold look ahead in a batch of insertions, so that it needs only O(log m) solves on any stream.
//!
//! Insertions never make the optimum worse, so one solve on a longer prefix can clear all the edges before its end.
//! That prefix doubles each time that the batch has cost one more solve from nothing. Once one meets the threshold,
//! the deciding edge is found by bisection.

use super::Watch;
use crate::problems::{Optimiser, Reach};
use crate::store::Store;
use crate::work::Work;
use crate::{Engine, Goal, Result};

/// What is known of the batch under examination.
#[derive(Clone, Copy, Default)]
pub(super) struct Lookahead {
    /// So many slots do not meet the threshold.
    pub cleared: usize,
    /// Whether the next one after those does.
    has_found: bool,
    /// The work so far, in solves from nothing.
    solves: f64,
}

impl Watch {
    /// The paper's engines take their edges one by one, as the paper does.
    #[inline]
    pub(super) fn can_look_ahead(&self) -> bool {
        !self.lookahead.has_found
            && matches!(self.goal, Goal::Threshold(_))
            && self.formulation.engine == Engine::Auto
            && !self.formulation.can_worsen()
    }

    /// Clears the slots from `len` on as far as it can. The optimiser is left with at most one slot more.
    pub(super) fn look_ahead(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let target = self.target;
        let is_cleared =
            |optimiser: &mut (dyn Optimiser + 'static), _: &mut Work| Ok(optimiser.bound().rules_out(target));
        if self.solving.optimiser().is_some() && self.solving.ask(&self.formulation, store, len, work, is_cleared)? {
            self.lookahead.cleared = len;
            return Ok(());
        }
        let (before, stride) = (work.spent(), self.lookahead.solves.min(30.0).exp2() as usize);
        let (mut cleared, mut met) = (len - 1, store.len().min(len - 1 + stride));
        if self.reach_at(store, met, work)? == Reach::RuledOut {
            cleared = met;
        }
        let mut fed = met;
        while cleared + 1 < met {
            let middle = cleared.midpoint(met);
            self.truncate_optimiser(store, middle, middle.max(std::mem::replace(&mut fed, middle)));
            self.solving.suitable(&self.formulation, store);
            match self.reach_at(store, middle, work)? {
                Reach::Met => met = middle,
                Reach::RuledOut => cleared = middle,
            }
        }
        (self.lookahead.cleared, self.lookahead.has_found) = (cleared, cleared < met);
        self.lookahead.solves +=
            (work.spent() - before) as f64 / self.solving.budget(&self.formulation, store, met) as f64;
        Ok(())
    }

    fn reach_at(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<Reach> {
        let target = self.target;
        self.solving.ask(&self.formulation, store, len, work, |optimiser, work| optimiser.reach(store, target, work))
    }
}

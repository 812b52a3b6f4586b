//! Lets a threshold look ahead in a batch of insertions, so that it needs only O(log m) solves on any stream.
//!
//! Where insertions cannot make the optimum worse, the deciding edge can be found by bisection. That takes log m solves,
//! and most streams take fewer edge by edge. So a batch is bisected once it has cost that much.

use super::Watch;
use crate::problems::Reach;
use crate::store::Store;
use crate::work::Work;
use crate::{Engine, Goal, Result};

/// What is known of the batch under examination.
#[derive(Clone, Copy)]
pub(super) enum Lookahead {
    /// Its edges have taken this much work, one by one.
    NotYet { spent: u64 },
    /// So many slots do not meet the threshold. One more does, if the store has one.
    Cleared { len: usize },
}

impl Lookahead {
    pub const NEW: Self = Self::NotYet { spent: 0 };

    #[inline]
    pub fn clears(self, slots: usize) -> bool {
        matches!(self, Self::Cleared { len } if slots <= len)
    }
}

impl Watch {
    /// Hears that the first `len` slots have given no news for so much more work, and looks ahead if that is due.
    pub(super) fn note_quiet_solve(&mut self, store: &Store, len: usize, effort: u64, work: &mut Work) -> Result<()> {
        let Lookahead::NotYet { spent } = &mut self.lookahead else { return Ok(()) };
        *spent += effort;
        let bisection = self
            .solving
            .budget(&self.formulation, store, len)
            .saturating_mul(u64::from((store.len() - len).ilog2() + 1));
        if *spent > bisection && self.can_look_ahead(store, len) {
            self.lookahead = Lookahead::Cleared { len: self.bisect(store, len, work)? };
        }
        Ok(())
    }

    /// The paper's engines take their edges one by one, as the paper does.
    fn can_look_ahead(&self, store: &Store, len: usize) -> bool {
        matches!(self.goal, Goal::Threshold(_))
            && self.formulation.engine == Engine::Auto
            && !self.formulation.can_worsen(store, len)
    }

    /// The most slots that do not meet the threshold. The optimiser is left with at most one more.
    fn bisect(&mut self, store: &Store, mut cleared: usize, work: &mut Work) -> Result<usize> {
        let (target, mut fed, mut met) = (self.target, cleared, store.len() + 1);
        while cleared + 1 < met {
            // Most batches do not meet it at all.
            let middle = if met > store.len() { store.len() } else { cleared.midpoint(met) };
            self.truncate_optimiser(store, middle, middle.max(std::mem::replace(&mut fed, middle)));
            self.solving.suitable(&self.formulation, store);
            match self
                .solving
                .ask(&self.formulation, store, middle, work, |optimiser, work| optimiser.reach(store, target, work))?
            {
                Reach::Met => met = middle,
                Reach::RuledOut => cleared = middle,
            }
        }
        Ok(cleared)
    }
}

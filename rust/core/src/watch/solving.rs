//! Keeps a watch's optimiser, and holds the one rule against slow repairs.
//!
//! On the default engine, a repair may take as much work as the last solve from nothing did, in proportion to the size
//! of the graph. Then it gives way to a new optimiser. So no change costs much more than two such solves.

use crate::engine::Upkeep;
use crate::problems::{Formulation, Optimiser};
use crate::store::Store;
use crate::work::{Attempt, Budget, Work, effort};
use crate::{Engine, Problem, Result};

/// The work of booking one change, which takes a search tree and wide products. A batch is not booked if that alone
/// would use up the budget.
const BOOKING_WORK: u64 = 32;

#[derive(Default)]
pub(crate) struct Solving {
    optimiser: Option<Box<dyn Optimiser>>,
    budget: Budget,
}

/// A copy starts without an optimiser.
impl Clone for Solving {
    fn clone(&self) -> Self {
        Self::default()
    }
}

#[inline]
fn items(store: &Store, len: usize) -> usize {
    len.min(store.num_edges()) + store.vertex_slots()
}

impl Solving {
    pub fn discard(&mut self) {
        self.optimiser = None;
    }

    pub fn optimiser(&self) -> Option<&(dyn Optimiser + 'static)> {
        self.optimiser.as_deref()
    }

    pub fn optimiser_mut(&mut self) -> Option<&mut (dyn Optimiser + 'static)> {
        self.optimiser.as_deref_mut()
    }

    /// About the work of a solve from nothing on the first `len` slots. The paper's engines have no budget.
    #[inline]
    pub fn budget(&self, formulation: &Formulation, store: &Store, len: usize) -> u64 {
        match (formulation.engine, &*formulation.problem) {
            (Engine::Auto, Problem::ShortestPath { .. }) => self.budget.for_size(items(store, len), effort::PATH_SOLVE),
            (Engine::Auto, _) => self.budget.for_size(items(store, len), effort::FLOW_SOLVE),
            _ => u64::MAX,
        }
    }

    /// The optimiser, if there is one that suits the store.
    #[inline]
    pub fn suitable(&mut self, formulation: &Formulation, store: &Store) -> Option<&mut (dyn Optimiser + 'static)> {
        self.optimiser.take_if(|optimiser| optimiser.upkeep(formulation, store) == Upkeep::Restart);
        self.optimiser_mut()
    }

    /// Drops the optimiser if it is not worth telling of so many changes.
    pub fn expect_changes(&mut self, formulation: &Formulation, store: &Store, changes: usize) {
        if BOOKING_WORK * changes as u64 > self.budget(formulation, store, store.len()) {
            self.discard();
        }
    }

    /// Puts a question about the first `len` slots to the optimiser, which must be suitable, or else to a new one.
    #[inline(always)]
    pub fn ask<T>(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        len: usize,
        work: &mut Work,
        question: impl Fn(&mut (dyn Optimiser + 'static), &mut Work) -> Result<T>,
    ) -> Result<T> {
        loop {
            let (is_repair, before) = (self.optimiser.is_some(), work.spent());
            let budget = if is_repair { self.budget(formulation, store, len) } else { u64::MAX };
            let optimiser = &mut **self.optimiser.get_or_insert_with(|| formulation.optimiser(store, len));
            let attempt = work.attempt(budget, |work| match optimiser.feed(store, len, work)? {
                Upkeep::Followed => question(optimiser, work).map(Some),
                Upkeep::Restart => Ok(None),
            });
            match attempt {
                Ok(Attempt::Done(Some(answer))) if optimiser.confirm(store) == Upkeep::Followed => {
                    if !is_repair {
                        work.stats.fresh_solves += 1;
                        self.budget.learn(work.spent() - before, items(store, len));
                    }
                    return Ok(answer);
                }
                outcome => {
                    self.discard();
                    work.stats.abandoned_repairs += u64::from(matches!(outcome?, Attempt::OverBudget));
                }
            }
        }
    }
}

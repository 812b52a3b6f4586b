//! Keeps a watch's optimiser: builds one from the store when it is needed, and replaces one that is of no more use.

use crate::Result;
use crate::engine::Upkeep;
use crate::problems::{Formulation, Optimiser};
use crate::store::Store;
use crate::work::Work;

#[derive(Default)]
pub(crate) struct Solving {
    optimiser: Option<Box<dyn Optimiser>>,
}

/// A copy starts without an optimiser.
impl Clone for Solving {
    fn clone(&self) -> Self {
        Self::default()
    }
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

    /// The optimiser, if there is one that suits the store.
    #[inline]
    pub fn suitable(&mut self, formulation: &Formulation, store: &Store) -> Option<&mut (dyn Optimiser + 'static)> {
        self.optimiser.take_if(|optimiser| optimiser.upkeep(formulation, store) == Upkeep::Restart);
        self.optimiser_mut()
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
            let optimiser = &mut **self.optimiser.get_or_insert_with(|| formulation.optimiser(store, len));
            let fed = optimiser.feed(store, len, work);
            match fed.and_then(|upkeep| (upkeep == Upkeep::Followed).then(|| question(optimiser, work)).transpose()) {
                Ok(Some(answer)) if optimiser.confirm(store) == Upkeep::Followed => return Ok(answer),
                outcome => {
                    self.discard();
                    outcome?;
                }
            }
        }
    }
}

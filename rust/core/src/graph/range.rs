//! Keeps numbers within range, by what is present now.
//!
//! The store's extents only grow, so that a removal costs O(1). They are recounted when they would
//! refuse something.

use super::IncrementalGraph;
use crate::store::Checkpoint;
use crate::{Edge, Engine, Error, Result, Scale, WatchId};

impl IncrementalGraph {
    /// The scale of the weights and other costs that are present, and that of the capacities and other amounts. After
    /// an [`Error::Overflow`], they tell to how many places new numbers must be rounded. O(m) after a removal or an
    /// update, and otherwise O(1).
    pub fn scales(&mut self) -> [Scale; 2] {
        if self.store.is_loose {
            self.tighten();
        }
        [self.store.weight.extent.scale(), self.store.capacity.extent.scale()]
    }

    /// The decimal places for which the weights present surely leave room. O(1).
    #[doc(hidden)]
    pub fn room_for_weights(&self) -> u8 {
        self.store.weight.extent.scale().room
    }

    /// Runs a step, and once more if it was out of range only beside numbers that have gone.
    pub(super) fn within_range(&mut self, step: impl Fn(&mut Self) -> Result<()>) -> Result<()> {
        match step(self) {
            Err(Error::Overflow(_)) if self.store.is_loose => {
                self.tighten();
                step(self)
            }
            result => result,
        }
    }

    /// Appends an edge to the store, within range. After an error the caller must roll back.
    #[inline(always)]
    pub(super) fn push(&mut self, edge: Edge) -> Result<()> {
        self.store.push(edge).or_else(|_| self.push_again(edge))
    }

    #[cold]
    fn push_again(&mut self, edge: Edge) -> Result<()> {
        self.within_range(|graph| graph.store.push(edge))
    }

    /// Whether the engine can take the store for the watches that `select` lists.
    #[inline(always)]
    pub(super) fn check_range(&mut self, select: impl Fn(&Self) -> &[WatchId]) -> Result<()> {
        if self.engine == Engine::Auto {
            return Ok(());
        }
        self.within_range(|graph| {
            select(graph).iter().try_for_each(|id| graph.watches[id.0].formulation.check_range(&graph.store))
        })
    }

    /// O(m).
    pub(super) fn tighten(&mut self) {
        let problems = self.open.iter().map(|id| &self.watches[id.0].formulation.problem);
        let amounts = problems.clone().flat_map(|problem| problem.amounts()).map(|(_, amount)| amount);
        let costs = problems.flat_map(|problem| problem.costs()).map(|(_, cost)| cost);
        let of_sources = self.open.iter().flat_map(|id| self.watches[id.0].formulation.sources.finite_costs());
        self.store.tighten(amounts, costs.chain(of_sources));
    }

    /// Returns the store to where it was before a call that has been refused.
    pub(super) fn roll_back_store(&mut self, start: Checkpoint) {
        if !self.store.roll_back(start) {
            self.tighten();
        }
    }
}

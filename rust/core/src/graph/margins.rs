//! Finds the watches whose verdicts lie within the rounding of their inputs.

use super::IncrementalGraph;
use crate::engine::{Bound, Held};
use crate::{Error, Result, Rounding, Tolerance, Value, WatchId};

impl IncrementalGraph {
    /// Those of the `wanted` open watches that the latest change has left unbounded or infeasible by so
    /// little that `rounding` could be the only cause.
    ///
    /// An unbounded watch costs the length of its cycle. On [`Engine::Auto`](crate::Engine::Auto) an infeasible
    /// one costs O(1), and O(m) only if it is short by less than the errors of all edges together.
    pub fn marginal_watches(&mut self, rounding: Rounding, wanted: impl Fn(WatchId) -> bool) -> Result<Vec<WatchId>> {
        let mut marginal = Vec::new();
        if self.is_in_transaction() {
            return Ok(marginal);
        }
        for place in 0..self.open.len() {
            let watch = self.open[place];
            let is_marginal = match self.watches[watch.0].status.value {
                Some(Value::NEG_INFINITY) if wanted(watch) => self.has_marginal_cycle(watch, rounding),
                None if wanted(watch) => self.has_marginal_cut(watch, rounding)?,
                _ => false,
            };
            marginal.extend(is_marginal.then_some(watch));
        }
        Ok(marginal)
    }

    fn has_marginal_cycle(&self, watch: WatchId, rounding: Rounding) -> bool {
        let Some(optimiser) = self.watches[watch.0].solving.optimiser() else { return false };
        if rounding.weights == Tolerance::default() || optimiser.held() != Held::Unbounded {
            return false;
        }
        let cycle = optimiser.negative_cycle().into_iter().map(|edge| self.store.edge(edge));
        rounding.explains_cycle(cycle)
    }

    fn has_marginal_cut(&mut self, id: WatchId, rounding: Rounding) -> Result<bool> {
        let watch = &self.watches[id.0];
        let problem = watch.formulation.problem.clone();
        if !problem.is_min_cost_flow() {
            return Ok(false);
        }
        let Some(Bound::Infeasible { deficit }) = watch.solving.optimiser().map(|optimiser| optimiser.bound()) else {
            return Ok(false);
        };
        let extent = self.store.capacity.extent;
        let unit = 10f64.powi(-i32::from(extent.places));
        let terms = self.num_edges() + problem.demands().len() + problem.throughput().len();
        if deficit as f64 * unit > rounding.amounts.of_sum(terms, extent.sum as f64 * unit) {
            return Ok(false);
        }
        let is_explained = |graph: &Self| {
            let cut = &graph.watches[id.0].deficient_cut;
            Ok(rounding.explains_cut(cut, graph.shortfall(id, cut)?.amount, graph.edges(), &problem))
        };
        if !is_explained(self)? {
            return Ok(false);
        }
        match self.held_solution(id) {
            Err(Error::Infeasible { cut }) => {
                self.watches[id.0].deficient_cut = cut;
                is_explained(self)
            }
            Err(Error::Interrupted) => Err(Error::Interrupted),
            _ => Ok(false),
        }
    }
}

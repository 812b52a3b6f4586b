//! Warnings of watches that are unbounded or infeasible by no more than the rounding of their input.

use incgraph::WatchId;
use pyo3::prelude::*;

use super::state::State;
use crate::convert::precision::warn_of_rounding;

impl State {
    /// Warns once of each such watch.
    #[inline(always)]
    pub fn warn_of_marginal_verdicts(&mut self, py: Python<'_>) -> PyResult<()> {
        if self.reader.marks.are_exact() || self.handles.is_empty() { Ok(()) } else { self.find_marginal_verdicts(py) }
    }

    #[inline(never)]
    fn find_marginal_verdicts(&mut self, py: Python<'_>) -> PyResult<()> {
        self.forget_settled_verdicts();
        let (rounding, warned_of) = (self.reader.rounding(self.graph.room_for_weights()), &self.warned_of);
        let found = self.graph.marginal_watches(rounding, |watch| !warned_of.contains(&watch));
        for watch in self.checked(py, found)? {
            self.warned_of.push(watch);
            warn_of_rounding(py, self.value_is(watch, |_| true), self.reader.decimals)?;
        }
        Ok(())
    }

    /// A watch that has had an optimum again gets a warning of its own the next time.
    pub fn forget_settled_verdicts(&mut self) {
        let mut warned_of = std::mem::take(&mut self.warned_of);
        let is_open = |watch| self.graph.status(watch).is_ok_and(|status| !status.closed);
        warned_of.retain(|&watch| is_open(watch) && !self.value_is(watch, incgraph::Value::is_finite));
        self.warned_of = warned_of;
    }

    fn value_is(&self, watch: WatchId, holds: impl Fn(incgraph::Value) -> bool) -> bool {
        self.graph.status(watch).is_ok_and(|status| status.value.is_some_and(holds))
    }
}

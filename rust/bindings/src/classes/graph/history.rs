//! The events of the latest change, and of all.

use incgraph::Event;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::class::Graph;
use super::state::State;
use crate::convert::events::event_list;

#[pymethods]
impl Graph {
    /// Every event so far, or the newest `max_history` of them. Each reading builds the list anew, in time
    /// proportional to its length.
    #[getter]
    fn history<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let state = self.state.turn(py)?;
        state.events(py, state.graph.history())
    }
}

impl State {
    /// The events of the change that has just been made.
    #[inline(always)]
    pub fn latest_events<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.warn_of_marginal_verdicts(py)?;
        if self.graph.latest_events().is_empty() {
            Ok(PyList::empty(py))
        } else {
            self.events(py, self.graph.latest_events())
        }
    }

    /// `events` must end with the graph's newest.
    fn events<'py>(&self, py: Python<'py>, events: &[Event]) -> PyResult<Bound<'py, PyList>> {
        let whole = events.len().saturating_sub(self.graph.events_since_fractions());
        event_list(py, events, whole, &self.labels.shown, &self.handles)
    }
}

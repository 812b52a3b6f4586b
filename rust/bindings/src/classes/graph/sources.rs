//! The sources of assignments.

use pyo3::prelude::*;

use super::class::Graph;
use super::state::State;

#[pymethods]
impl Graph {
    fn _add_source(&self, index: usize, v: &Bound<'_, PyAny>, unassigned: Option<Bound<'_, PyAny>>) -> PyResult<()> {
        let py = v.py();
        self.state.turn(py)?.change_numbers(py, |state| {
            let (watch, source) = (state.watch(index)?, state.vertex("source", v)?);
            let cost = unassigned.as_ref().map(|cost| state.reader.read("unassigned", cost)).transpose()?;
            state.reader.warn(py)?;
            state.ask(py, |graph| graph.add_source(watch, source, cost))
        })
    }
}

impl State {
    /// Warns of the first source that was not declared, and has lost its last edge.
    #[inline(always)]
    pub fn warn_of_lapse(&mut self, py: Python<'_>) -> PyResult<()> {
        let Some(source) = self.graph.lapsed_source().filter(|_| !self.has_warned_of_lapse) else { return Ok(()) };
        self.has_warned_of_lapse = true;
        py.import("incgraph._watch")?.call_method1("warn_of_lapse", (self.labels.shown.object(py, source),)).map(drop)
    }
}

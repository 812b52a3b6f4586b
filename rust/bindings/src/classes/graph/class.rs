//! The class itself: its making, its settings and counters, and its part in garbage collection.

use incgraph::IncrementalGraph;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::state::State;
use crate::convert::names::{ENGINES, MODES, choice, engine_named, name_of};
use crate::runtime::exclusive::Exclusive;

#[pyclass(subclass, frozen, module = "incgraph._native")]
#[derive(Default)]
pub struct Graph {
    pub state: Exclusive<State>,
}

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyTuple>, _keywords: Option<&Bound<'_, PyDict>>) -> Self {
        Self::default()
    }

    fn _configure(
        &self,
        py: Python<'_>,
        engine: &str,
        cycles: &str,
        decimals: Option<u8>,
        max_history: Option<usize>,
    ) -> PyResult<()> {
        let graph = IncrementalGraph::new(engine_named(engine)?, choice("cycles", cycles, &MODES)?);
        let graph = max_history.into_iter().fold(graph, IncrementalGraph::with_max_history);
        *self.state.turn(py)? = State::new(graph, decimals);
        Ok(())
    }

    /// The engine's name.
    #[getter]
    fn engine(&self, py: Python<'_>) -> PyResult<&'static str> {
        Ok(name_of(self.state.turn(py)?.graph.engine(), &ENGINES))
    }

    /// What the graph does about cycles: "report", "reject" or "ignore".
    #[getter]
    fn cycles(&self, py: Python<'_>) -> PyResult<&'static str> {
        Ok(name_of(self.state.turn(py)?.graph.cycles(), &MODES))
    }

    /// The decimal places to which fractions are read.
    #[getter]
    fn decimals(&self, py: Python<'_>) -> PyResult<u8> {
        Ok(self.state.turn(py)?.reader.decimals)
    }

    /// The most events that `history` keeps, or `None` for all.
    #[getter]
    fn max_history(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        Ok(self.state.turn(py)?.graph.max_history())
    }

    /// A dict of work counters. O(1).
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        pyo3::types::IntoPyDict::into_py_dict(self.state.turn(py)?.graph.stats().counters(), py)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let Some(state) = self.state.if_free() else { return Ok(()) };
        state.labels.traverse(&visit)?;
        state.last_reading.traverse(&visit)?;
        state.handles.traverse(&visit)
    }

    fn __clear__(&self) {
        let old = self.state.if_free().map(|mut state| std::mem::take(&mut *state));
        drop(old);
    }
}

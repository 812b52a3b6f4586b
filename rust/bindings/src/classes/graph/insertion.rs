//! New edges and vertices.

use incgraph::Edge;
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::class::Graph;
use crate::convert::arguments::Given;
use crate::convert::columns::{Batch, RawBatch};
use crate::runtime::monitor::again;

#[pymethods]
impl Graph {
    /// Insert one edge and return the list of events that it causes. `lower` is the least that a min-cost flow sends along it.
    ///
    /// It takes O(1) if the edge agrees with the topological order and cannot give a watch news. Otherwise it searches
    /// from the edge's ends, which for cycles takes O(m^1.5 log n) over all insertions at worst.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> graph.insert_edge("a", "b")
    /// []
    /// >>> graph.insert_edge("b", "a")[0]
    /// CycleDetected(edge=1, cycle=('b', 'a'), edges=(1, 0))
    #[pyo3(signature = (source, target, capacity = Given(None), weight = Given(None), *, lower = Given(None)))]
    #[pyo3(text_signature = "($self, source, target, capacity=1, weight=1, *, lower=0)")]
    fn insert_edge<'py>(
        &self,
        py: Python<'py>,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        capacity: Given<'py>,
        weight: Given<'py>,
        lower: Given<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.change_numbers(py, |state| {
            let mut edge = Edge::new(state.vertex("source", source)?, state.vertex("target", target)?);
            if let Some(capacity) = &capacity.0 {
                edge.capacity = state.reader.read("capacity", capacity)?;
                state.reader.marks.has_capacities = true;
            }
            if let Some(weight) = &weight.0 {
                edge.weight = state.reader.read("weight", weight)?;
                state.reader.marks.knows_of_weights = true;
            }
            if let Some(lower) = &lower.0 {
                edge.lower = state.reader.read("lower", lower)?;
            }
            if !edge.lower.is_zero() {
                state.warn_max_flows(py)?;
            }
            state.reader.warn(py)?;
            state.ask(py, |graph| graph.insert_edge(edge).map(drop))?;
            state.latest_events(py)
        })
    }

    fn _insert_batch<'py>(
        &self,
        py: Python<'py>,
        batch: RawBatch<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.change_numbers(py, |state| {
            let batch =
                Batch::new(&batch, &mut state.labels, |vertex| state.graph.contains(vertex), &mut state.reader)?;
            state.reader.warn(py)?;
            if batch.lower.as_ref().is_some_and(|lower| !lower.is_zero()) {
                state.warn_max_flows(py)?;
            }
            state.run(py, again(py, &progress), |graph| graph.insert_edges(batch.edges()).map(drop))?;
            state.latest_events(py)
        })
    }

    /// Create a vertex, unless it exists. O(1).
    fn add_vertex(&self, py: Python<'_>, v: &Bound<'_, PyAny>) -> PyResult<()> {
        self.state.turn(py)?.change(py, |state| {
            let vertex = state.vertex("vertex", v)?;
            state.ask(py, |graph| graph.add_vertex(vertex))
        })
    }

    /// Notes which numbers a batch was given.
    fn _mark_numbers(&self, py: Python<'_>, has_capacities: bool, has_weights: bool) -> PyResult<()> {
        let mut state = self.state.turn(py)?;
        state.reader.marks.has_capacities |= has_capacities;
        state.reader.marks.knows_of_weights |= has_weights;
        Ok(())
    }

    /// Whether the edges have capacities and were never given a weight. It is true at most once.
    fn _lacks_weights(&self, py: Python<'_>) -> PyResult<bool> {
        let mut state = self.state.turn(py)?;
        if state.reader.marks.knows_of_weights || !std::mem::take(&mut state.reader.marks.has_capacities) {
            return Ok(false);
        }
        let plain = Edge::new(0, 0);
        let has_capacities = state.graph.edges().any(|edge| edge.capacity != plain.capacity);
        let has_weights = state.graph.edges().any(|edge| edge.weight != plain.weight);
        state.reader.marks.knows_of_weights = has_capacities || has_weights;
        Ok(has_capacities && !has_weights)
    }

    /// Whether the edges of an undirected graph have been inserted, each both ways.
    #[getter]
    fn _is_undirected(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.state.turn(py)?.reader.marks.is_undirected)
    }

    fn _mark_undirected(&self, py: Python<'_>) -> PyResult<()> {
        self.state.turn(py)?.reader.marks.is_undirected = true;
        Ok(())
    }
}

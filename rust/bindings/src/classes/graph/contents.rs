//! The vertices and edges that are present.

use pyo3::prelude::*;
use pyo3::types::PyList;

use super::class::Graph;
use crate::convert::columns::{self, EdgeTable, edge_table};

#[pymethods]
impl Graph {
    /// The number of vertices present. O(1).
    #[getter]
    fn num_vertices(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.num_vertices())
    }

    /// The number of edges present. O(1).
    #[getter]
    fn num_edges(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.num_edges())
    }

    /// The id that the next edge will get. O(1).
    #[getter]
    fn next_edge_id(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.next_edge_id())
    }

    /// The ids of the edges present, oldest first. O(m).
    fn edge_ids(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        Ok(self.state.turn(py)?.graph.edge_ids().collect())
    }

    /// The ids of the edges from source to target, oldest first. O(log m) and their number, once the first call
    /// has sorted all edges.
    fn edges_between(&self, source: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
        let state = self.state.turn(source.py())?;
        let ends = state.labels.find("source", source)?.zip(state.labels.find("target", target)?);
        Ok(ends.into_iter().flat_map(|(source, target)| state.graph.edges_between(source, target)).collect())
    }

    /// The vertices in order of first mention. O(n).
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let state = self.state.turn(py)?;
        state.labels.shown.list(py, state.graph.vertices())
    }

    fn __contains__(&self, py: Python<'_>, v: &Bound<'_, PyAny>) -> PyResult<bool> {
        let state = self.state.turn(py)?;
        Ok(state.labels.find("vertex", v)?.is_some_and(|vertex| state.graph.contains(vertex)))
    }

    fn _edge<'py>(&self, py: Python<'py>, id: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 4]> {
        let state = self.state.turn(py)?;
        let (edge, style) = (state.checked(py, state.graph.edge(columns::edge_id(id)?))?, state.style());
        let [source, target] = [edge.source, edge.target].map(|vertex| state.labels.shown.object(py, vertex));
        Ok([source, target, style.value(py, edge.capacity)?, style.value(py, edge.weight)?])
    }

    /// The first `count` edges present.
    fn _edges<'py>(&self, py: Python<'py>, count: usize) -> PyResult<EdgeTable<'py>> {
        let state = self.state.turn(py)?;
        let rows = || state.graph.edge_ids().zip(state.graph.edges()).take(count);
        edge_table(py, rows, &state.labels.shown, state.style())
    }

    /// Whether edges have only ever been inserted, and no demands have changed.
    #[getter]
    fn _has_only_grown(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.state.turn(py)?.graph.has_only_grown())
    }
}

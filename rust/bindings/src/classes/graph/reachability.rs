//! Neighbours, and the vertices that paths lead to.

use incgraph::{IncrementalGraph, Vertex};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::class::Graph;
use super::state::State;

#[pymethods]
impl Graph {
    /// The distinct vertices to which an edge leads from `v`, in order of first mention.
    ///
    /// It costs a sort of the edges at `v`. The first question about neighbours or paths also builds an index in
    /// O(m), which the graph keeps from then on. Raises `KeyError` if `v` is not in the graph.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b"), ("b", "c"), ("a", "b")])
    /// >>> graph.successors("a"), graph.descendants("a"), graph.reaches("c", "a")
    /// (['b'], ['b', 'c'], False)
    fn successors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::successors)
    }

    /// The distinct vertices from which an edge leads to `v`, in the order and at the cost of `successors`.
    fn predecessors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::predecessors)
    }

    /// The other vertices to which a path leads from `v`, in order of first mention. It costs their edges.
    fn descendants<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::descendants)
    }

    /// The other vertices from which a path leads to `v`, in order of first mention. It costs their edges.
    fn ancestors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::ancestors)
    }

    /// Whether a path leads from source to target. A vertex reaches itself, and an unknown one raises `KeyError`.
    ///
    /// It takes O(1) within a component, and against the order that the graph keeps. Otherwise it searches from both
    /// ends, among the vertices between them in that order. With `cycles="ignore"` there is no order to go by.
    fn reaches(&self, source: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<bool> {
        let mut state = self.state.turn(source.py())?;
        let ends = [state.known_vertex("source", source)?, state.known_vertex("target", target)?];
        state.ask(source.py(), |graph| graph.reaches(ends[0], ends[1]))
    }
}

impl State {
    /// The labels of the vertices that a query about one vertex gives.
    fn vertices_around<'py>(
        &self,
        label: &Bound<'py, PyAny>,
        query: fn(&IncrementalGraph, Vertex) -> incgraph::Result<Vec<Vertex>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let found = query(&self.graph, self.known_vertex("vertex", label)?);
        self.labels.shown.list(label.py(), &self.checked(label.py(), found)?)
    }
}

//! Changes that are tried and then undone.

use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};

use super::class::Graph;
use super::state::Scope;

#[pymethods]
impl Graph {
    /// A context in which to try changes: `with graph.what_if(): ...`
    ///
    /// On leaving it, by an exception too, the edges, vertices, ids, history and each watch's state are as
    /// before. Among solutions that tie, the one that was read before is read
    /// again. Watches made inside are closed, and those closed inside stay so. It nests, and its cost
    /// follows the changes inside. It undoes the changes of all threads that share the graph.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b", 1, 5), ("a", "b", 1, 8)])
    /// >>> trip = graph.watch_shortest_path("a", "b")
    /// >>> with graph.what_if():
    /// ...     _ = graph.remove_edge(0)
    /// ...     trip.value
    /// 8
    /// >>> trip.value
    /// 5
    fn what_if(graph: Py<Self>) -> WhatIf {
        WhatIf { graph, begun: Vec::new() }
    }
}

/// The context manager of `what_if`. It is native so that Ctrl-C cannot cut its entry or exit short.
#[pyclass(module = "incgraph._native")]
pub struct WhatIf {
    graph: Py<Graph>,
    /// One for each time that it has been entered and not left.
    begun: Vec<incgraph::WhatIf>,
}

#[pymethods]
impl WhatIf {
    fn __enter__(&mut self, py: Python<'_>) -> PyResult<Py<Graph>> {
        let mut state = self.graph.get().state.turn(py)?;
        let what_if = state.graph.begin_what_if();
        state.open_scope(Scope::WhatIf(what_if));
        self.begun.push(what_if);
        Ok(self.graph.clone_ref(py))
    }

    fn __exit__(
        &mut self,
        kind: &Bound<'_, PyAny>,
        _error: &Bound<'_, PyAny>,
        _traceback: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let py = kind.py();
        let state = &mut *self.graph.get().state.turn(py)?;
        let Some(what_if) = self.begun.pop() else { return Ok(()) };
        let Some(bookmark) = state.close_scope(Scope::WhatIf(what_if)) else { return Ok(()) };
        state.graph.end_what_if(what_if);
        state.follow_end_of_scope(py, bookmark)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.graph)
    }
}

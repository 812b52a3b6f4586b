//! Many changes that count as one.

use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{PyTraverseError, PyVisit};

use super::class::Graph;
use super::state::Scope;

#[pymethods]
impl Graph {
    /// A context whose changes count as one for the watches: `with graph.transaction() as events: ...`
    ///
    /// Each call inside returns its events about cycles and components, and none of a watch. A watch keeps its `value`,
    /// and a question that needs its solution raises `RuntimeError`. At the end each watch solves at most once, and
    /// `events` gets what differs from before, under the last id changed. An exception or Ctrl-C undoes it all, as
    /// leaving a `what_if` does. It nests with `what_if` and in itself, where only the outermost solves.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edge("a", "b", weight=5)
    /// >>> trip = graph.watch_shortest_path("a", "b")
    /// >>> with graph.transaction() as events:
    /// ...     _ = graph.remove_edge(0), graph.insert_edge("a", "b", weight=4)
    /// >>> events
    /// [Improved(edge=1, watch=<Watch 0: shortest_path>, value=4)]
    fn transaction(graph: Py<Self>) -> Transaction {
        Transaction { graph, begun: Vec::new() }
    }
}

/// The context manager of `transaction`. It is native so that Ctrl-C cannot cut its entry or exit short.
#[pyclass(module = "incgraph._native")]
pub struct Transaction {
    graph: Py<Graph>,
    /// One for each time that it has been entered and not left, with its list of events.
    begun: Vec<(incgraph::Transaction, Py<PyList>)>,
}

#[pymethods]
impl Transaction {
    fn __enter__<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (mut state, events) = (self.graph.get().state.turn(py)?, PyList::empty(py));
        let transaction = state.graph.begin_transaction();
        state.open_scope(Scope::Transaction(transaction));
        self.begun.push((transaction, events.clone().unbind()));
        Ok(events)
    }

    fn __exit__(
        &mut self,
        kind: &Bound<'_, PyAny>,
        _error: &Bound<'_, PyAny>,
        _traceback: &Bound<'_, PyAny>,
    ) -> PyResult<()> {
        let py = kind.py();
        let state = &mut *self.graph.get().state.turn(py)?;
        let Some((transaction, events)) = self.begun.pop() else { return Ok(()) };
        // A scope that was begun inside and is still open is undone even if this one is kept.
        let mut later = state.scopes.iter().skip_while(|&&(scope, _)| scope != Scope::Transaction(transaction)).skip(1);
        let later_bookmark = later.next().map(|&(_, bookmark)| bookmark);
        let Some(bookmark) = state.close_scope(Scope::Transaction(transaction)) else { return Ok(()) };
        if !kind.is_none() {
            state.graph.abort(transaction);
            return state.follow_end_of_scope(py, bookmark);
        }
        if let Err(error) = state.run(py, None, |graph| graph.commit(transaction).map(drop)) {
            return state.follow_end_of_scope(py, bookmark).and(Err(error));
        }
        state.follow_end_of_scope(py, later_bookmark.unwrap_or(state.labels.bookmark()))?;
        let news = state.latest_events(py);
        if state.scopes.is_empty() {
            state.labels.sweep(py, &state.graph);
        }
        let events = events.bind(py);
        events.set_slice(events.len(), events.len(), news?.as_any())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.graph)?;
        self.begun.iter().try_for_each(|(_, events)| visit.call(events))
    }
}

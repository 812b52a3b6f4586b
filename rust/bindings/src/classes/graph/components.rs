//! Cycles, components and topological orders.

use incgraph::{IncrementalGraph, Vertex};
use pyo3::exceptions::PyTypeError;
use pyo3::intern;
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList, PyString, PyTuple};

use super::class::Graph;
use super::state::State;
use crate::convert::columns;
use crate::convert::numbers::shown;

#[pymethods]
impl Graph {
    /// Whether there is a cycle, a self-loop included. O(1), but with `cycles="ignore"` O(m) after a change.
    #[getter]
    fn has_cycle(&self, py: Python<'_>) -> PyResult<bool> {
        self.state.turn(py)?.ask(py, IncrementalGraph::has_cycle)
    }

    /// The number of strongly connected components. O(1), but with `cycles="ignore"` O(m) after a change.
    #[getter]
    fn num_components(&self, py: Python<'_>) -> PyResult<usize> {
        self.state.turn(py)?.ask(py, IncrementalGraph::num_components)
    }

    /// The name of a vertex's component: its earliest-mentioned vertex. O(1), but with `cycles="ignore"` O(m)
    /// after a change.
    fn component<'py>(&self, py: Python<'py>, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let mut state = self.state.turn(py)?;
        let vertex = state.known_vertex("vertex", v)?;
        let name = state.ask(py, |graph| graph.component(vertex))?;
        Ok(state.labels.shown.object(py, name))
    }

    /// The strongly connected components as lists of vertices, in topological order. O(n log n).
    ///
    /// With `start`, only those of these vertices and their descendants, at the cost of their edges and a sort.
    #[pyo3(signature = (*, start = None))]
    fn components<'py>(&self, py: Python<'py>, start: Option<Bound<'py, PyAny>>) -> PyResult<Vec<Bound<'py, PyList>>> {
        let mut state = self.state.turn(py)?;
        let components = match start.map(|start| state.starting_vertices(&start)).transpose()? {
            Some(start) => state.ask(py, |graph| graph.components_from(start))?,
            None => state.run(py, None, IncrementalGraph::components)?,
        };
        components.iter().map(|members| state.labels.shown.list(py, members)).collect()
    }

    /// The vertices in an order in which every edge leads forwards. Raises `CycleError` if there is none.
    ///
    /// By default this is the order that the graph keeps, in O(n log n). With `stable=True`, each place has the
    /// earliest-mentioned vertex that may come next, so the order is the same on every engine and copy. That
    /// takes O(m + n log n).
    ///
    /// With `start`, it has only these vertices and their descendants, and costs their edges and a sort. Only a cycle
    /// among them raises.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("test", "ship"), ("build", "test"), ("build", "docs")])
    /// >>> graph.topological_order(stable=True)
    /// ['build', 'test', 'ship', 'docs']
    /// >>> graph.topological_order(start=["test"])
    /// ['test', 'ship']
    #[pyo3(signature = (stable = false, *, start = None))]
    fn topological_order<'py>(
        &self,
        py: Python<'py>,
        stable: bool,
        start: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let mut state = self.state.turn(py)?;
        let order = match start.map(|start| state.starting_vertices(&start)).transpose()? {
            Some(start) if stable => state.ask(py, |graph| graph.stable_topological_order_from(start))?,
            Some(start) => state.ask(py, |graph| graph.topological_order_from(start))?,
            None if stable => state.run(py, None, IncrementalGraph::stable_topological_order)?,
            None => state.run(py, None, IncrementalGraph::topological_order)?,
        };
        state.labels.shown.list(py, &order)
    }

    /// Lists of vertices that can run side by side, each vertex as early as it can be. O(m + n log n).
    ///
    /// Each list is in order of first mention. Raises `CycleError` if there is a cycle.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("test", "ship"), ("build", "test"), ("build", "docs")])
    /// >>> graph.generations()
    /// [['build'], ['test', 'docs'], ['ship']]
    fn generations<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        let mut state = self.state.turn(py)?;
        let generations = state.run(py, None, IncrementalGraph::generations)?;
        generations.iter().map(|members| state.labels.shown.list(py, members)).collect()
    }

    /// Whether an edge from source to target would lie on a cycle. Changes nothing. It costs what `reaches` does.
    fn would_close_cycle(
        &self,
        py: Python<'_>,
        source: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
    ) -> PyResult<bool> {
        let mut state = self.state.turn(py)?;
        match (state.labels.find("source", source)?, state.labels.find("target", target)?) {
            (Some(source), Some(target)) => Ok(state.graph.would_close_cycle(source, target)),
            (None, None) => Ok(source.is(target) || source.eq(target)?),
            _ => Ok(false),
        }
    }

    /// The edge ids of a shortest cycle that starts with this edge, or `None`. It searches within the edge's
    /// component, in O(m) at worst.
    fn find_cycle(&self, py: Python<'_>, edge_id: &Bound<'_, PyAny>) -> PyResult<Option<Vec<usize>>> {
        let id = columns::edge_id(edge_id)?;
        self.state.turn(py)?.ask(py, |graph| graph.find_cycle(id))
    }

    /// The ids of a few edges without which there is no cycle, oldest first. Changes nothing.
    ///
    /// None of them can be spared, though a smaller set may exist. It takes O(m log m), and one search for each edge
    /// that it considers.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("utils", "app"), ("app", "api"), ("api", "utils"), ("app", "utils")])
    /// >>> graph.feedback_edges()
    /// [0]
    fn feedback_edges(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        self.state.turn(py)?.run(py, None, IncrementalGraph::feedback_edges)
    }
}

impl State {
    fn starting_vertices(&self, start: &Bound<'_, PyAny>) -> PyResult<Vec<Vertex>> {
        let is_text = start.is_instance_of::<PyString>() || start.is_instance_of::<PyBytes>();
        // A tuple that is a vertex could mean that vertex or its parts.
        let is_vertex = start.is_instance_of::<PyTuple>() && self.known_vertex("start", start).is_ok();
        if is_text || is_vertex || !start.hasattr(intern!(start.py(), "__iter__"))? {
            let start = shown(start);
            return Err(PyTypeError::new_err(format!("start must be a collection of vertices, such as [{start}]")));
        }
        start.try_iter()?.map(|label| self.known_vertex("a vertex in start", &label?)).collect()
    }
}

//! Removals, updates and what-if on a Python graph.

use incgraph::Update;
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{PyTraverseError, PyVisit};

use crate::columns::{Column, edge_id, edge_ids};
use crate::graph::{Given, Graph};
use crate::numbers::shown;
use crate::state::State;

/// The arguments that name an edge: its id, by position or keyword, or its two ends.
pub struct EdgeArguments<'py> {
    pub source: Given<'py>,
    pub target: Given<'py>,
    pub id: Given<'py>,
}

/// A capacity and a weight, or a column of each. `None` leaves one as it is.
pub type NewNumbers<'py> = [Option<Bound<'py, PyAny>>; 2];

impl State {
    /// With two ends, it is the newest edge between them.
    fn chosen_edge(&self, EdgeArguments { source, target, id }: EdgeArguments<'_>) -> PyResult<usize> {
        match (source.0, target.0, id.0) {
            (Some(id), None, None) | (None, None, Some(id)) => edge_id(&id),
            (Some(source), Some(target), None) => {
                let ends = self.labels.find("source", &source)?.zip(self.labels.find("target", &target)?);
                ends.and_then(|(source, target)| self.graph.edges_between(source, target).next_back()).ok_or_else(
                    || PyKeyError::new_err(format!("there is no edge from {} to {}", shown(&source), shown(&target))),
                )
            }
            _ => Err(PyTypeError::new_err("give either an edge's id, or its source and target")),
        }
    }

    pub fn remove_edge<'py>(&mut self, py: Python<'py>, edge: EdgeArguments<'py>) -> PyResult<Bound<'py, PyList>> {
        let id = self.chosen_edge(edge)?;
        self.ask(py, |graph| graph.remove_edge(id).map(drop))?;
        self.latest_events(py)
    }

    pub fn remove_edges<'py>(
        &mut self,
        ids: &Bound<'py, PyAny>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, ids) = (ids.py(), edge_ids(ids)?);
        self.run(py, progress, |graph| graph.remove_edges(ids).map(drop))?;
        self.latest_events(py)
    }

    pub fn remove_vertex<'py>(&mut self, label: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        let (py, vertex) = (label.py(), self.known_vertex("vertex", label)?);
        self.ask(py, |graph| graph.remove_vertex(vertex).map(drop))?;
        self.labels.forget(py, vertex);
        let events = self.latest_events(py);
        if self.what_ifs.is_empty() {
            self.labels.sweep(py, &self.graph);
        }
        events
    }

    pub fn update_edge<'py>(
        &mut self,
        py: Python<'py>,
        edge: EdgeArguments<'py>,
        [capacity, weight]: NewNumbers<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (id, mut update) = (self.chosen_edge(edge)?, Update::new());
        update.capacity = capacity.map(|capacity| self.reader.read("capacity", &capacity)).transpose()?;
        update.weight = weight.map(|weight| self.reader.read("weight", &weight)).transpose()?;
        self.reader.warn(py)?;
        self.ask(py, |graph| graph.update_edge(id, update).map(drop))?;
        self.latest_events(py)
    }

    pub fn update_edges<'py>(
        &mut self,
        ids: &Bound<'py, PyAny>,
        [capacity, weight]: NewNumbers<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, ids) = (ids.py(), edge_ids(ids)?);
        let capacity = capacity.map(|column| Column::of_numbers("capacity", &column, &mut self.reader)).transpose()?;
        let weight = weight.map(|column| Column::of_numbers("weight", &column, &mut self.reader)).transpose()?;
        self.reader.warn(py)?;
        let [capacity, weight] = [&capacity, &weight].map(|column| column.as_ref().map(Column::view));
        let updates = ids.into_iter().enumerate().map(move |(row, id)| {
            let mut update = Update::new();
            [update.capacity, update.weight] = [capacity, weight].map(|column| column.map(|column| column.get(row)));
            (id, update)
        });
        self.run(py, progress, |graph| graph.update_edges(updates).map(drop))?;
        self.latest_events(py)
    }
}

/// The context manager of `what_if`. It is native so that Ctrl-C cannot cut its entry or exit short.
#[pyclass(module = "incgraph._native")]
pub struct WhatIf {
    graph: Py<Graph>,
    /// One for each time that it has been entered and not left.
    begun: Vec<incgraph::WhatIf>,
}

impl WhatIf {
    pub fn new(graph: Py<Graph>) -> Self {
        Self { graph, begun: Vec::new() }
    }
}

#[pymethods]
impl WhatIf {
    fn __enter__(&mut self, py: Python<'_>) -> PyResult<Py<Graph>> {
        let mut state = self.graph.get().state.turn(py)?;
        let begun = (state.graph.begin_what_if(), state.labels.bookmark());
        state.what_ifs.push(begun);
        self.begun.push(begun.0);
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
        let newest = self.begun.pop();
        if let Some(depth) = state.what_ifs.iter().rposition(|&(begun, _)| Some(begun) == newest) {
            let (begun, bookmark) = state.what_ifs[depth];
            state.what_ifs.truncate(depth);
            state.graph.end_what_if(begun);
            state.forget_settled_doubts();
            state.change(py, |state| {
                state.labels.roll_back(py, bookmark, &state.graph);
                Ok(())
            })?;
        }
        Ok(())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.graph)
    }
}

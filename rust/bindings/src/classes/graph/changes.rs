//! Removals and updates.

use incgraph::Update;
use pyo3::exceptions::{PyKeyError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::PyList;

use super::class::Graph;
use super::state::State;
use crate::convert::arguments::Given;
use crate::convert::columns::{Column, edge_id, edge_ids};
use crate::convert::numbers::shown;
use crate::runtime::monitor::again;

/// The arguments that name an edge: its id, by position or keyword, or its two ends.
struct EdgeArguments<'py> {
    source: Given<'py>,
    target: Given<'py>,
    id: Given<'py>,
}

/// A capacity, a weight and a lower bound, or a column of each. `None` leaves one as it is.
type NewNumbers<'py> = [Option<Bound<'py, PyAny>>; 3];

#[pymethods]
impl Graph {
    /// Remove an edge and return the list of events that this causes.
    ///
    /// Give its id, or a source and a target for the newest edge between them. Raises `IndexError` for an
    /// id that is not present, and `KeyError` for a pair.
    ///
    /// On "auto", an edge that lies on no cycle and carries no watch's solution goes in constant time,
    /// amortised. Otherwise the repair searches outwards from the edge.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b"), ("b", "a")])
    /// >>> graph.remove_edge("a", "b")[0]
    /// CyclesCleared(edge=0)
    #[pyo3(signature = (source = Given(None), target = Given(None), *, id = Given(None)))]
    fn remove_edge<'py>(
        &self,
        py: Python<'py>,
        source: Given<'py>,
        target: Given<'py>,
        id: Given<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.remove_edge(py, EdgeArguments { source, target, id })
    }

    /// Give an edge a new capacity, weight or lower bound, and return the list of events that this causes.
    ///
    /// The edge is named as in `remove_edge`, and keeps its id. What is left out stays as it is.
    ///
    /// It costs what `remove_edge` does for the watches, and nothing for cycles.
    #[pyo3(signature = (source = Given(None), target = Given(None), *, id = Given(None), capacity = None, weight = None, lower = None))]
    #[expect(clippy::too_many_arguments, reason = "they are Python's")]
    fn update_edge<'py>(
        &self,
        py: Python<'py>,
        source: Given<'py>,
        target: Given<'py>,
        id: Given<'py>,
        capacity: Option<Bound<'py, PyAny>>,
        weight: Option<Bound<'py, PyAny>>,
        lower: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (mut state, numbers) = (self.state.turn(py)?, [capacity, weight, lower]);
        let id = state.chosen_edge(EdgeArguments { source, target, id })?;
        state.change_numbers(py, |state| state.update_edge(py, id, &numbers))
    }

    fn _remove_batch<'py>(&self, ids: &Bound<'py, PyAny>, progress: Option<Py<PyAny>>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(ids.py())?.remove_edges(ids, progress)
    }

    fn _update_batch<'py>(
        &self,
        ids: &Bound<'py, PyAny>,
        numbers: NewNumbers<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let py = ids.py();
        self.state.turn(py)?.change_numbers(py, |state| state.update_edges(ids, &numbers, again(py, &progress)))
    }

    /// Remove a vertex's edges as one change, and then the vertex. Returns the list of events. It costs what
    /// `remove_edges` does.
    ///
    /// If it is mentioned again, it is the newest vertex. Raises `KeyError` if it is not present, and
    /// `ValueError` while an open watch names it.
    fn remove_vertex<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.change(v.py(), |state| state.remove_vertices(v.py(), std::slice::from_ref(v)))
    }

    fn _remove_vertices<'py>(&self, py: Python<'py>, labels: Vec<Bound<'py, PyAny>>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.change(py, |state| state.remove_vertices(py, &labels))
    }
}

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

    fn remove_edge<'py>(&mut self, py: Python<'py>, edge: EdgeArguments<'py>) -> PyResult<Bound<'py, PyList>> {
        let id = self.chosen_edge(edge)?;
        self.ask(py, |graph| graph.remove_edge(id).map(drop))?;
        self.latest_events(py)
    }

    fn remove_edges<'py>(
        &mut self,
        ids: &Bound<'py, PyAny>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, ids) = (ids.py(), edge_ids(ids)?);
        self.run(py, progress, |graph| graph.remove_edges(ids).map(drop))?;
        self.latest_events(py)
    }

    fn remove_vertices<'py>(&mut self, py: Python<'py>, labels: &[Bound<'py, PyAny>]) -> PyResult<Bound<'py, PyList>> {
        let vertices = labels.iter().map(|label| self.known_vertex("vertex", label)).collect::<PyResult<Vec<_>>>()?;
        self.ask(py, |graph| graph.remove_vertices(vertices.iter().copied()).map(drop))?;
        vertices.into_iter().for_each(|vertex| self.labels.forget(py, vertex));
        let events = self.latest_events(py);
        if self.scopes.is_empty() {
            self.labels.sweep(py, &self.graph);
        }
        events
    }

    fn update_edge<'py>(
        &mut self,
        py: Python<'py>,
        id: usize,
        [capacity, weight, lower]: &NewNumbers<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        let mut update = Update::new();
        update.capacity = capacity.as_ref().map(|capacity| self.reader.read("capacity", capacity)).transpose()?;
        update.weight = weight.as_ref().map(|weight| self.reader.read("weight", weight)).transpose()?;
        update.lower = lower.as_ref().map(|lower| self.reader.read("lower", lower)).transpose()?;
        if update.lower.is_some_and(|lower| !lower.is_zero()) {
            self.warn_max_flows(py)?;
        }
        self.reader.warn(py)?;
        self.ask(py, |graph| graph.update_edge(id, update).map(drop))?;
        self.latest_events(py)
    }

    fn update_edges<'py>(
        &mut self,
        ids: &Bound<'py, PyAny>,
        [capacity, weight, lower]: &NewNumbers<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let (py, ids) = (ids.py(), edge_ids(ids)?);
        let capacity =
            capacity.as_ref().map(|column| Column::of_numbers("capacity", column, &mut self.reader)).transpose()?;
        let weight =
            weight.as_ref().map(|column| Column::of_numbers("weight", column, &mut self.reader)).transpose()?;
        let lower = lower.as_ref().map(|column| Column::of_numbers("lower", column, &mut self.reader)).transpose()?;
        if lower.as_ref().is_some_and(|lower| !lower.is_zero()) {
            self.warn_max_flows(py)?;
        }
        self.reader.warn(py)?;
        let updates = ids.into_iter().enumerate().map(move |(row, id)| {
            let mut update = Update::new();
            update.capacity = capacity.as_ref().map(|column| column.get(row));
            update.weight = weight.as_ref().map(|column| column.get(row));
            update.lower = lower.as_ref().map(|column| column.get(row));
            (id, update)
        });
        self.run(py, progress, |graph| graph.update_edges(updates).map(drop))?;
        self.latest_events(py)
    }
}

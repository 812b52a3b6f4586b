//! The questions that a watch of distances answers.

use incgraph::{Error, Problem, Vertex};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::class::Graph;
use super::snapshots::Snapshot;
use super::state::State;
use crate::convert::label_objects::FIRST_PLAIN_INTEGER;

#[pymethods]
impl Graph {
    fn _distance<'py>(&self, index: usize, label: &Bound<'py, PyAny>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let py = label.py();
        let mut state = self.state.turn(py)?;
        let (watch, vertex) = (state.watch(index)?, state.known_vertex("vertex", label)?);
        let distance = state.ask(py, |graph| graph.distance(watch, vertex))?;
        distance.map(|distance| state.style().value(py, distance)).transpose()
    }

    /// `labels` is an array of int64, a list, or `None` for all vertices.
    fn _distances<'py>(&self, index: usize, labels: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyArray1<f64>>> {
        let py = labels.py();
        let mut state = self.state.turn(py)?;
        let (watch, vertices) = (state.watch(index)?, state.listed_vertices(labels)?);
        let is_longest = matches!(state.graph.problem(watch), Ok(Problem::Distances { longest: true, .. }));
        let no_path = if is_longest { f64::NEG_INFINITY } else { f64::INFINITY };
        let distances = state.ask(py, |graph| graph.distances(watch, vertices))?;
        Ok(PyArray1::from_iter(py, distances.into_iter().map(|distance| distance.unwrap_or(no_path))))
    }

    fn _num_reachable(&self, py: Python<'_>, index: usize) -> PyResult<usize> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        state.ask(py, |graph| graph.num_reachable(watch))
    }

    fn _path<'py>(&self, index: usize, label: &Bound<'py, PyAny>) -> PyResult<(Bound<'py, PyDict>, Snapshot)> {
        let py = label.py();
        let mut state = self.state.turn(py)?;
        let (watch, vertex) = (state.watch(index)?, state.known_vertex("vertex", label)?);
        match state.graph.path(watch, vertex) {
            Err(Error::Infeasible { cut }) => {
                let cut = state.labels.shown.tuple(py, &cut)?;
                Err(PyErr::from_value(py.import("incgraph._infeasibility")?.call_method1("of_distance", (cut, label))?))
            }
            path => {
                let path = state.checked(py, path)?;
                state.snapshot(py, watch, path)
            }
        }
    }
}

impl State {
    /// From the sources and the flags `reverse` and `longest`.
    pub(super) fn distances_problem(&mut self, arguments: &Bound<'_, PyTuple>) -> PyResult<Problem> {
        let (labels, reverse, longest): (Vec<Bound<'_, PyAny>>, bool, bool) = arguments.extract()?;
        let sources = labels.iter().map(|label| self.vertex("source", label)).collect::<PyResult<_>>()?;
        Ok(Problem::Distances { sources, reverse, longest })
    }

    fn listed_vertices(&self, labels: &Bound<'_, PyAny>) -> PyResult<Vec<Vertex>> {
        if labels.is_none() {
            return Ok(self.graph.vertices().to_vec());
        }
        if let Ok(integers) = labels.extract::<PyReadonlyArray1<'_, Vertex>>()
            && let vertices = integers.as_array().to_vec()
            && vertices.iter().all(|&vertex| vertex >= FIRST_PLAIN_INTEGER && self.graph.contains(vertex))
        {
            return Ok(vertices);
        }
        labels.try_iter()?.map(|label| self.known_vertex("vertex", &label?)).collect()
    }
}

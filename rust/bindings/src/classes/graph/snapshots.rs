//! The solutions of watches, which stay valid while the graph changes.

use incgraph::{IncrementalGraph, Solution, Vertex, WatchId};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::class::Graph;
use crate::convert::columns::{EdgeTable, edge_table};
use crate::convert::cuts::{CutIndex, cut};
use crate::convert::label_objects::LabelObjects;
use crate::convert::numbers::Style;
use crate::convert::solutions::{SparseFlow, fields, sparse_flow};

#[pymethods]
impl Graph {
    fn _solution<'py>(
        &self,
        py: Python<'py>,
        index: usize,
        optimal: bool,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<(Bound<'py, PyDict>, Snapshot)> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let solution = state
            .run(py, progress, |graph| if optimal { graph.solution(watch) } else { graph.held_solution(watch) })
            .or_else(|error| state.warn_of_marginal_verdicts(py).and(Err(error)))?;
        let snapshot = Snapshot {
            watch,
            solution,
            labels: state.labels.shown.copy(py),
            style: state.style(),
            cut_index: CutIndex::default(),
        };
        Ok((snapshot.fields(py, &state.graph)?, snapshot))
    }

    /// Runs the checker, and returns the fields that it has checked.
    fn _verified_fields<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<Bound<'py, PyDict>> {
        let mut state = self.state.turn(py)?;
        state.run(py, None, |graph| graph.verify(snapshot.watch, &snapshot.solution))?;
        snapshot.fields(py, &state.graph)
    }

    /// The edges that the graph had when it gave a solution.
    fn _edges_of<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<EdgeTable<'py>> {
        let state = self.state.turn(py)?;
        edge_table(py, || state.graph.edges_of(&snapshot.solution), &snapshot.labels, snapshot.style)
    }
}

/// A watch's exact solution, with the labels that the graph had. It is kept for the checker.
#[pyclass(frozen, module = "incgraph._native")]
pub struct Snapshot {
    watch: WatchId,
    solution: Solution,
    labels: LabelObjects,
    style: Style,
    cut_index: CutIndex,
}

impl Snapshot {
    fn fields<'py>(&self, py: Python<'py>, graph: &IncrementalGraph) -> PyResult<Bound<'py, PyDict>> {
        fields(py, &self.solution, self.style, &self.labels, graph.edges_of(&self.solution))
    }
}

#[pymethods]
impl Snapshot {
    fn sparse_flow<'py>(&self, py: Python<'py>) -> PyResult<SparseFlow<'py>> {
        sparse_flow(py, &self.solution, self.style)
    }

    fn cut<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        cut(py, &self.solution, &self.labels)
    }

    fn in_cut<'py>(&self, vertices: PyReadonlyArray1<'py, Vertex>) -> PyResult<Option<Bound<'py, PyArray1<bool>>>> {
        self.cut_index.marks(&self.solution, &vertices)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.labels.traverse(&visit)
    }
}

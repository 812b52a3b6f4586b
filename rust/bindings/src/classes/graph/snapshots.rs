//! The solutions of watches, which stay valid while the graph changes.

use incgraph::{Cycles, Engine, Error, Goal, IncrementalGraph, Problem, Solution, Vertex, WatchId, Witness};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::class::Graph;
use super::state::State;
use crate::convert::columns::{EdgeTable, edge_table};
use crate::convert::cuts::{CutIndex, cut};
use crate::convert::label_objects::LabelObjects;
use crate::convert::label_pages::LabelPages;
use crate::convert::numbers::Style;
use crate::convert::solutions::{SparseFlow, fields, paths, sparse_flow};
use crate::runtime::monitor::monitor;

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
        let read = if optimal { IncrementalGraph::solution } else { IncrementalGraph::held_solution };
        let solution = state.solve(py, watch, progress, |graph| read(graph, watch))?;
        state.snapshot(py, watch, solution)
    }

    /// Runs the checker, and returns the fields that it has checked.
    fn _verified_fields<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<Bound<'py, PyDict>> {
        let mut state = self.state.turn(py)?;
        state.run(py, None, |graph| snapshot.verify(graph))?;
        snapshot.fields(py, &state.graph, &snapshot.labels.labels(py)?)
    }

    fn _paths<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<Bound<'py, PyList>> {
        let state = self.state.turn(py)?;
        paths(py, &snapshot.solution, snapshot.style, state.graph.edges_of(&snapshot.solution))
    }

    /// The edges that the graph had when it gave a solution.
    fn _edges_of<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<EdgeTable<'py>> {
        let state = self.state.turn(py)?;
        edge_table(py, || state.graph.edges_of(&snapshot.solution), &snapshot.labels.labels(py)?, snapshot.style)
    }
}

impl State {
    /// A solution's fields, and what its other methods need.
    pub(super) fn snapshot<'py>(
        &mut self,
        py: Python<'py>,
        watch: WatchId,
        mut solution: Solution,
    ) -> PyResult<(Bound<'py, PyDict>, Snapshot)> {
        let lacks_proof = match &mut solution.witness {
            Witness::Path { potentials, .. } => potentials.take().is_some(),
            _ => false,
        };
        let (handle, labels) = (self.handles.object(watch)?.clone_ref(py), self.labels.share(py)?);
        let snapshot = Snapshot {
            watch,
            handle,
            solution,
            lacks_proof,
            labels,
            style: self.style(),
            cut_index: CutIndex::default(),
        };
        Ok((snapshot.fields(py, &self.graph, &self.labels.shown)?, snapshot))
    }
}

/// A watch's exact solution, with the labels that the graph had. It is kept for the checker.
#[pyclass(frozen, module = "incgraph._native")]
pub struct Snapshot {
    watch: WatchId,
    /// Keeps the graph from forgetting the watch.
    handle: Py<PyAny>,
    solution: Solution,
    /// Whether it is a shortest path without its potentials. They are far larger than the path, and only the checker
    /// reads them.
    lacks_proof: bool,
    labels: LabelPages,
    style: Style,
    cut_index: CutIndex,
}

impl Snapshot {
    fn fields<'py>(
        &self,
        py: Python<'py>,
        graph: &IncrementalGraph,
        labels: &LabelObjects,
    ) -> PyResult<Bound<'py, PyDict>> {
        fields(py, &self.solution, self.style, labels, graph.edges_of(&self.solution))
    }

    fn verify(&self, graph: &IncrementalGraph) -> incgraph::Result<()> {
        if self.lacks_proof {
            graph.verify(self.watch, &self.proven(graph)?)
        } else {
            graph.verify(self.watch, &self.solution)
        }
    }

    /// The path with potentials from a new solve. The checker trusts them no more than the first ones.
    fn proven(&self, graph: &IncrementalGraph) -> incgraph::Result<Solution> {
        let mut solution = self.solution.clone();
        if let Witness::Path { vertices, potentials, .. } = &mut solution.witness
            && let (Some(&source), Some(&target)) = (vertices.first(), vertices.last())
        {
            let mut then = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
            then.set_monitor(Some(monitor(None)));
            then.insert_edges(graph.edges_of(&self.solution).map(|(_, edge)| edge))?;
            let watch = then.watch(Problem::ShortestPath { source, target }, Goal::Exact)?;
            match then.solution(watch).map(|found| found.witness) {
                Ok(Witness::Path { potentials: found @ Some(_), .. }) => *potentials = found,
                Err(error @ (Error::Interrupted | Error::OutOfMemory)) => return Err(error),
                _ => return Err(Error::WrongWitness("no potentials prove the path".into())),
            }
        }
        Ok(solution)
    }
}

#[pymethods]
impl Snapshot {
    fn sparse_flow<'py>(&self, py: Python<'py>) -> PyResult<SparseFlow<'py>> {
        sparse_flow(py, &self.solution, self.style)
    }

    fn cut<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyTuple>>> {
        cut(py, &self.solution, &self.labels.labels(py)?)
    }

    fn in_cut<'py>(&self, vertices: PyReadonlyArray1<'py, Vertex>) -> PyResult<Option<Bound<'py, PyArray1<bool>>>> {
        self.cut_index.marks(&self.solution, &vertices)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.handle)?;
        self.labels.traverse(&visit)
    }
}

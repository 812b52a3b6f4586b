//! One solved static instance, kept for the checker.

use std::collections::HashSet;

use incgraph::{Edge, Engine, Error, FlowInstance, Solution, Vertex, Witness};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList};
use pyo3::{PyTraverseError, PyVisit};

use crate::convert::columns::{Batch, EdgeTable, RawBatch, edge_table};
use crate::convert::errors::exception;
use crate::convert::fitting::Receiver;
use crate::convert::infeasibility::{Infeasibility, isolated};
use crate::convert::label_objects::LabelObjects;
use crate::convert::labels::Labels;
use crate::convert::names::engine_named;
use crate::convert::numbers::{Reader, Style};
use crate::convert::plans::PlanReader;
use crate::convert::precision::warn_of_rounding;
use crate::convert::solutions::{SparseFlow, fields, paths, sparse_flow};
use crate::runtime::monitor::{again, monitor};

#[pyclass(frozen, module = "incgraph._native")]
pub struct StaticFlow {
    instance: FlowInstance,
    solution: Solution,
    labels: LabelObjects,
    style: Style,
}

#[pymethods]
impl StaticFlow {
    #[new]
    fn new<'py>(
        py: Python<'py>,
        batch: RawBatch<'py>,
        plan: Bound<'py, PyAny>,
        engine: &str,
        decimals: Option<u8>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let engine = engine_named(engine)?;
        Reader::new(decimals).fitted(py, |reader| Self::solve(&batch, &plan, engine, reader, again(py, &progress)))
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        fields(py, &self.solution, self.style, &self.labels, std::iter::empty())
    }

    fn sparse_flow<'py>(&self, py: Python<'py>) -> PyResult<SparseFlow<'py>> {
        sparse_flow(py, &self.solution, self.style)
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<EdgeTable<'py>> {
        edge_table(py, || self.instance.edges().iter().copied().enumerate(), &self.labels, self.style)
    }

    fn paths<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        paths(py, &self.solution, self.style, self.instance.edges().iter().copied().enumerate())
    }

    /// Runs the checker, and returns the fields that it has checked.
    fn verified_fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        py.detach(|| self.instance.verify(&self.solution)).map_err(|error| exception(py, error, &self.labels))?;
        self.fields(py)
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.labels.traverse(&visit)
    }
}

impl StaticFlow {
    fn solve(
        batch: &RawBatch<'_>,
        plan: &Bound<'_, PyAny>,
        engine: Engine,
        reader: &mut Reader,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (py, rows, mut labels) = (plan.py(), batch.0, Labels::default());
        let batch = Batch::new(batch, &mut labels, |_| false, reader)?;
        let plan = PlanReader { labels: &mut labels, numbers: reader, exists: |_| false }.plan(plan)?;
        reader.warn(py)?;
        // The instance is a copy of the edges. Its solve checks for more.
        let has_room = std::hint::black_box(&mut Vec::<Edge>::new()).try_reserve_exact(rows).is_ok();
        has_room.then_some(()).ok_or_else(|| exception(py, Error::OutOfMemory, &labels.shown))?;
        let instance = FlowInstance::of_plan(batch.edges(), plan);
        let solved = py.detach(|| instance.solve_monitored(engine, monitor(progress)));
        if let Err(error) = &solved
            && instance.is_marginal(error, reader.rounding(reader.fitting.cost_places))
        {
            warn_of_rounding(py, matches!(error, Error::Unbounded { .. }), reader.decimals)?;
        }
        let solution = solved.map_err(|error| match error {
            Error::Infeasible { cut } => infeasible(py, &instance, &cut, &labels.shown),
            error => exception(py, error, &labels.shown),
        })?;
        let whole = matches!(&solution.witness, Witness::MinCostFlow { flow, potentials: Some(prices) } if flow.places() + prices.amounts.places() == 0);
        Ok(Self { instance, solution, labels: labels.shown, style: Style { whole } })
    }
}

fn infeasible(py: Python<'_>, instance: &FlowInstance, cut: &[Vertex], labels: &LabelObjects) -> PyErr {
    let (problem, edges, mut seen) = (instance.problem(), instance.edges().iter().copied(), HashSet::new());
    let mentions = edges.clone().flat_map(|edge| [edge.source, edge.target]).chain(problem.vertices());
    let vertices = &Vec::from_iter(mentions.filter(|&vertex| seen.insert(vertex)));
    let (isolated, shortfall) = (isolated(problem, edges), Some(instance.shortfall(cut)));
    Infeasibility { problem, cut, vertices, isolated, shortfall }.exception(py, labels, Style { whole: true })
}

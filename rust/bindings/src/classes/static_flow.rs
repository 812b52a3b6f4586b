//! One solved static instance, kept for the checker.

use incgraph::{Edge, Error, FlowInstance, Number, Solution, Witness};
use pyo3::prelude::*;
use pyo3::types::PyDict;
use pyo3::{PyTraverseError, PyVisit};

use crate::convert::columns::{Batch, Column, RawBatch, demands, edge_columns};
use crate::convert::errors::exception;
use crate::convert::label_objects::LabelObjects;
use crate::convert::labels::Labels;
use crate::convert::names::engine_named;
use crate::convert::numbers::{Reader, Style};
use crate::convert::precision::warn_of_rounding;
use crate::convert::solutions::{SparseFlow, fields, sparse_flow};
use crate::runtime::monitor::monitor;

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
        lower: Option<Bound<'py, PyAny>>,
        amounts: Bound<'py, PyAny>,
        engine: &str,
        decimals: u8,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let (engine, rows) = (engine_named(engine)?, batch.0);
        let (mut labels, mut reader) = (Labels::default(), Reader::new(decimals));
        let batch = Batch::new(batch, &mut labels, |_| false, &mut reader)?;
        let lower = lower.map(|lower| Column::of_numbers("lower", &lower, &mut reader)).transpose()?;
        let lower: Vec<Number> =
            lower.iter().map(Column::view).flat_map(|lower| (0..rows).map(move |row| lower.get(row))).collect();
        let amounts = demands(&amounts, &mut labels, |_| false, &mut reader)?;
        reader.warn(py)?;
        // The instance is a copy of the edges. Its solve checks for more.
        let has_room = std::hint::black_box(&mut Vec::<Edge>::new()).try_reserve_exact(rows).is_ok();
        has_room.then_some(()).ok_or_else(|| exception(py, Error::OutOfMemory, &labels.shown))?;
        let instance = FlowInstance::new(batch.edges(), amounts).with_lower(lower);
        let solved = py.detach(|| instance.solve_monitored(engine, monitor(progress)));
        if let Err(error) = &solved
            && instance.is_marginal(error, reader.marks.rounding(decimals))
        {
            warn_of_rounding(py, matches!(error, Error::Unbounded { .. }), decimals)?;
        }
        let solution = solved.map_err(|error| exception(py, error, &labels.shown))?;
        let whole = matches!(&solution.witness, Witness::MinCostFlow { flow, potentials: Some(prices) } if flow.places() + prices.amounts.places() == 0);
        Ok(Self { instance, solution, labels: labels.shown, style: Style { whole } })
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        fields(py, &self.solution, self.style, &self.labels, std::iter::empty())
    }

    fn sparse_flow<'py>(&self, py: Python<'py>) -> PyResult<SparseFlow<'py>> {
        sparse_flow(py, &self.solution, self.style)
    }

    fn edges<'py>(&self, py: Python<'py>) -> PyResult<[Bound<'py, PyAny>; 4]> {
        edge_columns(py, || self.instance.edges().iter().copied(), &self.labels, self.style)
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

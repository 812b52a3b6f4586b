//! One solved matrix of costs, kept for the checker.

use incgraph::{CostMatrix, Number, Scale, Solution};
use numpy::PyReadonlyArray1;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use crate::convert::columns::{EdgeTable, edge_table};
use crate::convert::errors::{exception, in_row};
use crate::convert::fitting::Receiver;
use crate::convert::label_objects::LabelObjects;
use crate::convert::numbers::{Reader, Style};
use crate::convert::solutions::fields;
use crate::runtime::monitor::monitor;

/// Rows and columns are named by their positions.
#[pyclass(frozen, module = "incgraph._native")]
pub struct SolvedMatrix {
    matrix: CostMatrix,
    solution: Solution,
}

fn checked<T>(py: Python<'_>, result: incgraph::Result<T>) -> PyResult<T> {
    result.map_err(|error| exception(py, error, &LabelObjects::default()))
}

/// The core reads arrays itself, so the reader hears of their numbers only if they are refused.
fn note_all(costs: impl Iterator<Item = Number>, reader: &mut Reader) {
    costs.for_each(|cost| reader.note("cost", Scale::of(cost)));
}

/// `costs` come row by row, as an array of `float64` or `int64` or else as any numbers.
fn read(shape: [usize; 2], costs: &Bound<'_, PyAny>, unassigned: Number, reader: &mut Reader) -> PyResult<CostMatrix> {
    let py = costs.py();
    let matrix = if let Ok(floats) = costs.extract::<PyReadonlyArray1<f64>>() {
        let (floats, places) = (floats.as_slice()?, reader.places("cost"));
        let numbers = floats.iter().filter_map(|&cost| Number::from_f64(cost, places).ok());
        CostMatrix::from_f64(shape, floats, unassigned, places).inspect_err(|_| note_all(numbers, reader))
    } else if let Ok(integers) = costs.extract::<PyReadonlyArray1<i64>>() {
        let integers = integers.as_slice()?;
        let numbers = integers.iter().map(|&cost| cost.into());
        CostMatrix::from_i64(shape, integers, unassigned).inspect_err(|_| note_all(numbers, reader))
    } else {
        let number = |(cell, cost): (usize, PyResult<Bound<'_, PyAny>>)| {
            reader.read("cost", &cost?).map_err(|error| in_row(py, cell / shape[1].max(1), error))
        };
        CostMatrix::new(shape, &costs.try_iter()?.enumerate().map(number).collect::<PyResult<Vec<_>>>()?, unassigned)
    };
    let matrix = checked(py, matrix)?;
    matrix.vanished_cost().map(|cost| reader.read_float("cost", cost)).transpose()?;
    reader.warn(py)?;
    Ok(matrix)
}

#[pymethods]
impl SolvedMatrix {
    #[new]
    fn new(
        shape: [usize; 2],
        costs: &Bound<'_, PyAny>,
        unassigned: &Bound<'_, PyAny>,
        decimals: Option<u8>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Self> {
        let py = costs.py();
        let attempt = |reader: &mut Reader| read(shape, costs, reader.read("unassigned", unassigned)?, reader);
        let matrix = Reader::new(decimals).fitted(py, attempt)?;
        let solution = checked(py, py.detach(|| matrix.solve_monitored(monitor(progress))))?;
        Ok(Self { matrix, solution })
    }

    fn fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        fields(py, &self.solution, self.style(), &LabelObjects::default(), std::iter::empty())
    }

    /// The cells that are not forbidden.
    fn edges<'py>(&self, py: Python<'py>) -> PyResult<EdgeTable<'py>> {
        edge_table(py, || self.matrix.edges(), &LabelObjects::default(), self.style())
    }

    /// Runs the checker, and returns the fields that it has checked.
    fn verified_fields<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        checked(py, py.detach(|| self.matrix.verify(&self.solution)))?;
        self.fields(py)
    }
}

impl SolvedMatrix {
    fn style(&self) -> Style {
        Style { whole: self.matrix.is_whole() }
    }
}

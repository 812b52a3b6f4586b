//! The core's rules for columns, for `incgraph._interop.frames` to apply to a data frame.

use incgraph::io::{self, Column, LastRow, Options, Roles, TextColumn};
use incgraph::{Error, Number};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedStr;

use crate::convert::column_choices::{UnreadColumns, choosing};
use crate::convert::numbers::{Style, exact_array};

/// A frame's rows count from 0.
fn value_error(error: Error) -> PyErr {
    PyValueError::new_err(match error {
        Error::Format { line: Some(line), message } => format!("row {}: {message}", line - 1),
        other => other.to_string(),
    })
}

/// The positions of source, target, capacity, weight, lower and order_by, the warnings, and the unread columns.
#[pyfunction]
pub fn find_columns(
    names: Vec<String>,
    samples: Vec<Vec<String>>,
    columns: [Bound<'_, PyAny>; 6],
) -> PyResult<([Option<usize>; 6], Vec<String>, UnreadColumns)> {
    let (Roles { ends: [source, target], capacity, weight, lower, order_by, .. }, facts) =
        Roles::of_sample(&names, &samples, &choosing(&columns)?).map_err(value_error)?;
    Ok(([Some(source), Some(target), capacity, weight, lower, order_by], facts.warnings, facts.unread_columns))
}

/// It takes only as many of the cells as it needs.
#[pyfunction]
pub fn warning_of_unread(
    name: &str,
    cells: &Bound<'_, PyAny>,
    directed: Option<bool>,
    lacks_lower: bool,
) -> PyResult<Option<String>> {
    let (mut options, mut failure) = (Options::default(), Ok(()));
    (options.directed, options.lower) = (directed, if lacks_lower { Column::Auto } else { Column::Absent });
    let text = |cell: PyResult<Bound<'_, PyAny>>| cell?.extract::<String>();
    let cells = cells.try_iter()?.map_while(|cell| text(cell).map_err(|error| failure = Err(error)).ok());
    let warning = io::warning_of_unread(name, cells, &options);
    failure.map(|()| warning)
}

#[pyfunction]
pub fn warning_of_lists(sources: Vec<PyBackedStr>, targets: Vec<PyBackedStr>) -> Option<String> {
    io::warning_of_lists(&sources, &targets)
}

#[pyfunction]
pub fn warning_of_totals(
    ends: [String; 2],
    are_new: [bool; 2],
    rows_above: usize,
    numbers: Vec<[f64; 2]>,
) -> Option<String> {
    let mut row = LastRow::default();
    (row.ends, row.are_new, row.rows_above, row.numbers) = (ends, are_new, rows_above, numbers);
    row.warning_of_totals()
}

#[pyfunction]
pub fn list_items<'a>(cell: &'a str, separators: &str) -> Vec<&'a str> {
    io::list_items(cell, separators).collect()
}

/// The positions of the cells in order, and the warnings.
#[pyfunction]
pub fn order_of_text(cells: Vec<String>) -> PyResult<(Vec<usize>, Vec<String>)> {
    let mut column = TextColumn::new(&cells, &Options::default());
    Ok((column.order().map_err(value_error)?, column.warnings().into()))
}

/// An array of the numbers, and the warnings.
#[pyfunction]
pub fn numbers_of_text<'py>(
    py: Python<'py>,
    name: &str,
    cells: Vec<String>,
) -> PyResult<(Bound<'py, PyAny>, Vec<String>)> {
    let mut options = Options::default();
    options.decimals = Number::MAX_PLACES;
    let mut column = TextColumn::new(&cells, &options);
    let numbers = column.numbers(name).map_err(value_error)?;
    Ok((exact_array(py, &numbers, Style { whole: true })?, column.warnings().into()))
}

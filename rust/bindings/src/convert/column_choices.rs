//! Which columns of a table a caller has chosen, and which were left unread.

use incgraph::io::{Column, Options};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt, PyString};

/// `None`, `False`, a name or a position.
fn column(choice: &Bound<'_, PyAny>) -> PyResult<Column> {
    Ok(match choice {
        _ if choice.is_none() => Column::Auto,
        _ if choice.is_instance_of::<PyBool>() => Column::Absent,
        _ if choice.is_instance_of::<PyString>() => Column::Named(choice.extract()?),
        _ => Column::At(choice.extract()?),
    })
}

/// The choices for source, target, capacity, weight, lower and order_by.
pub fn choosing(columns: &[Bound<'_, PyAny>; 6]) -> PyResult<Options> {
    let mut options = Options::default();
    let Options { source, target, capacity, weight, lower, order_by, .. } = &mut options;
    for (option, choice) in [source, target, capacity, weight, lower, order_by].into_iter().zip(columns) {
        *option = column(choice)?;
    }
    Ok(options)
}

/// A name or a position.
pub fn identifier<'py>(py: Python<'py>, column: &Column) -> Option<Bound<'py, PyAny>> {
    match column {
        Column::Named(name) => Some(PyString::new(py, name).into_any()),
        &Column::At(position) => Some(PyInt::new(py, position).into_any()),
        _ => None,
    }
}

pub type UnreadColumns = Vec<(usize, Option<String>)>;

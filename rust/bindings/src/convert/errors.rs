//! The one place where the core's errors become exceptions.

use incgraph::{Error, ErrorKind};
use pyo3::exceptions::{PyIndexError, PyMemoryError, PyOverflowError, PyRuntimeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::label_objects::LabelObjects;

pub fn exception(py: Python<'_>, error: Error, labels: &LabelObjects) -> PyErr {
    let build = || {
        let class = |name: &str| py.import("incgraph._errors")?.getattr(name);
        let message = error.to_string();
        Ok(match error {
            Error::Invalid(_) if error.kind() == ErrorKind::UnbalancedDemands => PyValueError::new_err(format!(
                "{message}; with surplus=0 the sources may keep some, and with shortage=COST demands may go short"
            )),
            Error::Invalid(_) => PyValueError::new_err(message),
            Error::Overflow(_) | Error::Stalled => PyOverflowError::new_err(message),
            Error::UnknownEdge(_) => PyIndexError::new_err(message),
            Error::OutOfMemory => PyMemoryError::new_err(message),
            Error::Interrupted => crate::runtime::monitor::cause(),
            Error::Cycle { cycle, row } => {
                PyErr::from_value(class("CycleError")?.call1((labels.tuple(py, &cycle)?, row))?)
            }
            Error::Infeasible { cut } => {
                PyErr::from_value(class("InfeasibleError")?.call1((labels.tuple(py, &cut)?,))?)
            }
            Error::Unbounded { edges } => {
                PyErr::from_value(class("UnboundedError")?.call1((PyTuple::new(py, edges)?,))?)
            }
            Error::Format { line, message } => PyErr::from_value(class("FormatError")?.call1((message, line))?),
            Error::WrongWitness(_) => PyErr::from_value(class("VerificationError")?.call1((message,))?),
            _ => PyRuntimeError::new_err(message),
        })
    };
    build().unwrap_or_else(|failure: PyErr| failure)
}

/// Names the row of a batch in an error about its input.
pub fn in_row(py: Python<'_>, row: usize, error: PyErr) -> PyErr {
    let kind = error.get_type(py);
    let is_plain = [
        py.get_type::<PyValueError>(),
        py.get_type::<PyOverflowError>(),
        py.get_type::<pyo3::exceptions::PyTypeError>(),
    ]
    .iter()
    .any(|plain| plain.is(&kind));
    if is_plain { PyErr::from_type(kind, format!("row {row}: {}", error.value(py))) } else { error }
}

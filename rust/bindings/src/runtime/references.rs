//! Whether a Python object is still in a user's hands.

use pyo3::prelude::*;
use pyo3::types::PyList;

use super::imports::imported;

/// Whether the caller's reference is the only one. How many more a call adds depends on the interpreter, so the count is
/// compared with that of a new object.
pub fn is_unshared(object: &Bound<'_, PyAny>) -> PyResult<bool> {
    let py = object.py();
    let count = imported!(py, "sys", "getrefcount");
    count.call1((object,))?.eq(count.call1((PyList::empty(py).as_any(),))?)
}

//! From the core's integer vertices back to the labels that users gave.

use incgraph::Vertex;
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyInt, PyList, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use rustc_hash::FxHashMap;

pub const FIRST_PLAIN_INTEGER: Vertex = Vertex::MIN + (1 << 32);

/// Where the label of a vertex stands, unless it is an integer.
pub fn position(vertex: Vertex) -> Option<usize> {
    (vertex < FIRST_PLAIN_INTEGER).then(|| vertex.abs_diff(Vertex::MIN) as usize)
}

pub fn vertex_at(position: usize) -> Vertex {
    Vertex::MIN + position as Vertex
}

#[derive(Default)]
pub struct LabelObjects {
    /// The labels that are no integers.
    pub objects: Vec<Option<Py<PyAny>>>,
    /// Integers of a special kind, such as `True` and enum members.
    pub aliases: FxHashMap<Vertex, Py<PyAny>>,
}

impl LabelObjects {
    pub fn object<'py>(&self, py: Python<'py>, vertex: Vertex) -> Bound<'py, PyAny> {
        let label = match position(vertex) {
            Some(position) => self.objects.get(position).and_then(Option::as_ref),
            None => self.aliases.get(&vertex),
        };
        label.map_or_else(|| PyInt::new(py, vertex).into_any(), |label| label.bind(py).clone())
    }

    pub fn tuple<'py>(&self, py: Python<'py>, vertices: &[Vertex]) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, vertices.iter().map(|&vertex| self.object(py, vertex)))
    }

    pub fn list<'py>(&self, py: Python<'py>, vertices: &[Vertex]) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, vertices.iter().map(|&vertex| self.object(py, vertex)))
    }

    /// An array of `int64` if the labels are plain integers, or of objects if there are strings too. Others come as a
    /// list, for `incgraph._label_column` to look at.
    pub fn array<'py>(&self, py: Python<'py>, vertices: Vec<Vertex>) -> PyResult<Bound<'py, PyAny>> {
        if self.aliases.is_empty() && vertices.iter().all(|&vertex| vertex >= FIRST_PLAIN_INTEGER) {
            return Ok(vertices.into_pyarray(py).into_any());
        }
        let mut are_plain = true;
        let labels = Vec::from_iter(vertices.iter().map(|&vertex| {
            let label = self.object(py, vertex);
            are_plain &= label.is_exact_instance_of::<PyString>() || label.is_exact_instance_of::<PyInt>();
            label.unbind()
        }));
        if are_plain { Ok(labels.into_pyarray(py).into_any()) } else { PyList::new(py, labels).map(Bound::into_any) }
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.objects.iter().flatten().chain(self.aliases.values()).try_for_each(|label| visit.call(label))
    }
}

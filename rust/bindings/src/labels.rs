//! Any hashable label as one of the core's integer vertices.
//!
//! An integer stands for itself. Other labels are numbered from `i64::MIN`, so the few integers down
//! there count as other labels.

use incgraph::Vertex;
use numpy::IntoPyArray;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyDict, PyInt, PyList, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use rustc_hash::FxHashMap;

pub const FIRST_PLAIN_INTEGER: Vertex = Vertex::MIN + (1 << 32);

#[derive(Default)]
pub struct Labels {
    /// From label to vertex, for all labels but plain integers.
    vertices: Option<Py<PyDict>>,
    /// Those labels, in order of arrival, each with its vertex.
    objects: Vec<(Py<PyAny>, Vertex)>,
    /// Positions in `objects` of integers of a special kind, such as `True` and enum members.
    aliases: FxHashMap<Vertex, usize>,
}

enum Lookup<'py> {
    Known(Vertex),
    /// The label in its plain Python form, and the integer that it equals.
    New(Bound<'py, PyAny>, Option<Vertex>),
}

#[inline(always)]
fn plain_integer(label: &Bound<'_, PyAny>) -> Option<Vertex> {
    label.cast_exact::<PyInt>().ok()?.extract().ok().filter(|&vertex| vertex >= FIRST_PLAIN_INTEGER)
}

impl Labels {
    fn look_up<'py>(&self, name: &str, label: &Bound<'py, PyAny>) -> PyResult<Lookup<'py>> {
        static NUMPY_SCALAR: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        static EQUAL_INTEGER: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        let py = label.py();
        let is_plain = label.is_exact_instance_of::<PyString>() || label.is_exact_instance_of::<PyTuple>();
        let is_numpy = !is_plain && label.is_instance(NUMPY_SCALAR.import(py, "numpy", "generic")?)?;
        let label = if is_numpy { label.call_method0(pyo3::intern!(py, "item"))? } else { label.clone() };
        if let Some(vertex) = plain_integer(&label) {
            return Ok(Lookup::Known(vertex));
        }
        if let Err(error) = label.hash() {
            let is_unhashable = error.is_instance_of::<PyTypeError>(py);
            return Err(if is_unhashable {
                PyTypeError::new_err(format!("{name} must be hashable, got {}", crate::numbers::shown(&label)))
            } else {
                error
            });
        }
        if let Some(vertex) = self.vertices.as_ref().map(|known| known.bind(py).get_item(&label)).transpose()?.flatten()
        {
            return Ok(Lookup::Known(vertex.extract()?));
        }
        let integer = match is_plain {
            true => None,
            false => {
                plain_integer(&EQUAL_INTEGER.import(py, "incgraph._numbers", "equal_integer")?.call1((name, &label))?)
            }
        };
        Ok(Lookup::New(label, integer))
    }

    /// The label's vertex, if it has one.
    pub fn find(&self, name: &str, label: &Bound<'_, PyAny>) -> PyResult<Option<Vertex>> {
        Ok(match self.look_up(name, label)? {
            Lookup::Known(vertex) => Some(vertex),
            Lookup::New(_, integer) => integer,
        })
    }

    /// The label's vertex, made if need be. A vertex that `exists` keeps the label that it has.
    #[inline(always)]
    pub fn intern(
        &mut self,
        name: &str,
        label: &Bound<'_, PyAny>,
        exists: impl Fn(Vertex) -> bool,
    ) -> PyResult<Vertex> {
        match plain_integer(label) {
            Some(vertex) => Ok(vertex),
            None => self.intern_object(name, label, &exists),
        }
    }

    #[inline(never)]
    fn intern_object(
        &mut self,
        name: &str,
        label: &Bound<'_, PyAny>,
        exists: &dyn Fn(Vertex) -> bool,
    ) -> PyResult<Vertex> {
        let (label, integer) = match self.look_up(name, label)? {
            Lookup::Known(vertex) => return Ok(vertex),
            Lookup::New(label, integer) => (label, integer),
        };
        let vertex = integer.unwrap_or(Vertex::MIN + self.objects.len() as Vertex);
        self.vertices
            .get_or_insert_with(|| PyDict::new(label.py()).unbind())
            .bind(label.py())
            .set_item(&label, vertex)?;
        if integer.is_some() && label.is_instance_of::<PyInt>() && !exists(vertex) {
            self.aliases.entry(vertex).or_insert(self.objects.len());
        }
        self.objects.push((label.unbind(), vertex));
        Ok(vertex)
    }

    pub fn len(&self) -> usize {
        self.objects.len()
    }

    /// Forgets the newest labels, down to `len`, for as long as their vertices do not exist.
    pub fn roll_back(&mut self, py: Python<'_>, len: usize, exists: impl Fn(Vertex) -> bool) {
        while self.objects.len() > len {
            let Some((label, vertex)) = self.objects.pop_if(|(_, vertex)| !exists(*vertex)) else { return };
            self.aliases.remove(&vertex);
            self.vertices.iter().for_each(|known| _ = known.bind(py).del_item(&label));
        }
    }

    pub fn object<'py>(&self, py: Python<'py>, vertex: Vertex) -> Bound<'py, PyAny> {
        let position = if vertex < FIRST_PLAIN_INTEGER {
            Some(vertex.abs_diff(Vertex::MIN) as usize)
        } else {
            self.aliases.get(&vertex).copied()
        };
        match position.and_then(|position| self.objects.get(position)) {
            Some((label, _)) => label.bind(py).clone(),
            None => PyInt::new(py, vertex).into_any(),
        }
    }

    pub fn tuple<'py>(&self, py: Python<'py>, vertices: &[Vertex]) -> PyResult<Bound<'py, PyTuple>> {
        PyTuple::new(py, vertices.iter().map(|&vertex| self.object(py, vertex)))
    }

    pub fn list<'py>(&self, py: Python<'py>, vertices: &[Vertex]) -> PyResult<Bound<'py, PyList>> {
        PyList::new(py, vertices.iter().map(|&vertex| self.object(py, vertex)))
    }

    /// An array of `int64` if the labels are plain integers, or else of objects.
    pub fn array<'py>(&self, py: Python<'py>, vertices: Vec<Vertex>) -> Bound<'py, PyAny> {
        if self.aliases.is_empty() && vertices.iter().all(|&vertex| vertex >= FIRST_PLAIN_INTEGER) {
            return vertices.into_pyarray(py).into_any();
        }
        Vec::from_iter(vertices.iter().map(|&vertex| self.object(py, vertex).unbind())).into_pyarray(py).into_any()
    }

    /// What `restored` needs. A label that no vertex shows only holds its position, as a 0.
    pub fn saved<'py>(&self, py: Python<'py>, exists: impl Fn(Vertex) -> bool) -> PyResult<Bound<'py, PyList>> {
        let saved = |(position, (label, vertex)): (usize, &(Py<PyAny>, Vertex))| {
            let is_shown = *vertex < FIRST_PLAIN_INTEGER || self.aliases.get(vertex) == Some(&position);
            if is_shown && exists(*vertex) { label.bind(py).clone() } else { PyInt::new(py, 0).into_any() }
        };
        PyList::new(py, self.objects.iter().enumerate().map(saved))
    }

    /// `None` unless each of the vertices gets a label of its own.
    pub fn restored(saved: &Bound<'_, PyList>, vertices: &[Vertex]) -> PyResult<Option<Self>> {
        let mut labels = Self::default();
        for (position, label) in saved.iter().enumerate() {
            let vertex = labels.intern("label", &label, |_| false)?;
            if labels.len() == position {
                labels.objects.push((label.unbind(), vertex));
            }
        }
        let has_label = |&vertex: &Vertex| {
            let entry = || labels.objects.get(vertex.abs_diff(Vertex::MIN) as usize);
            vertex >= FIRST_PLAIN_INTEGER || entry().is_some_and(|&(_, labelled)| labelled == vertex)
        };
        Ok(vertices.iter().all(has_label).then_some(labels))
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.vertices)?;
        self.objects.iter().try_for_each(|(label, _)| visit.call(label))
    }
}

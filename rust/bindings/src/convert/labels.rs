//! Any hashable label as one of the core's integer vertices.
//!
//! An integer stands for itself. Other labels are numbered from `i64::MIN`, so the few integers down
//! there count as other labels. The label of a removed vertex stays until no event names it, and its
//! number is then used again.

use incgraph::{IncrementalGraph, Vertex};
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyList, PyString, PyTuple};
use pyo3::{PyTraverseError, PyVisit};
use rustc_hash::FxHashSet;

use super::label_objects::{FIRST_PLAIN_INTEGER, LabelObjects, position, vertex_at};
use super::label_pages::LabelPages;
use crate::runtime::imports::imported;

#[derive(Default)]
pub struct Labels {
    pub shown: LabelObjects,
    pages: LabelPages,
    /// From label to vertex, for all labels but plain integers and those of removed vertices.
    vertices: Option<Py<PyDict>>,
    /// Positions in `shown.objects` that are free.
    vacant: Vec<usize>,
    /// What has happened to `vertices` in the current call or what-if.
    journal: Vec<Entry>,
    /// The vertices removed since the last sweep.
    departures: usize,
}

struct Entry {
    label: Py<PyAny>,
    vertex: Vertex,
    /// Or else forgotten.
    is_learned: bool,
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

/// Only a time needs the rules in Python. A loop over an array of integers should not pay for them.
fn from_numpy<'py>(scalar: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = scalar.py();
    let kind = scalar.get_type();
    if kind.is(imported!(py, "numpy", "datetime64")) || kind.is(imported!(py, "numpy", "timedelta64")) {
        imported!(py, "incgraph._labels", "from_numpy_time").call1((scalar,))
    } else {
        scalar.call_method0(pyo3::intern!(py, "item"))
    }
}

/// What stands for a label in the dictionary. Python compares two times of one zone by their clocks alone, so the
/// hour that comes twice would be one.
#[inline]
fn key<'py>(label: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
    let py = label.py();
    let is_plain = label.is_exact_instance_of::<PyString>() || label.is_exact_instance_of::<PyTuple>();
    if is_plain || !label.is_instance(imported!(py, "datetime", "datetime"))? || label.getattr("tzinfo")?.is_none() {
        return Ok(label.clone());
    }
    imported!(py, "incgraph._labels", "at_fixed_offset").call1((label,))
}

impl Labels {
    fn look_up<'py>(&self, name: &str, label: &Bound<'py, PyAny>) -> PyResult<Lookup<'py>> {
        let py = label.py();
        let is_plain = label.is_exact_instance_of::<PyString>() || label.is_exact_instance_of::<PyTuple>();
        let is_numpy = !is_plain && label.is_instance(imported!(py, "numpy", "generic"))?;
        let label = if is_numpy { from_numpy(label)? } else { label.clone() };
        if let Some(vertex) = plain_integer(&label) {
            return Ok(Lookup::Known(vertex));
        }
        if let Err(error) = label.hash() {
            let is_unhashable = error.is_instance_of::<PyTypeError>(py);
            return Err(if is_unhashable {
                PyTypeError::new_err(format!("{name} must be hashable, got {}", super::numbers::shown(&label)))
            } else {
                error
            });
        }
        if let Some(vertex) = self.known(&key(&label)?)? {
            return Ok(Lookup::Known(vertex));
        }
        if is_plain {
            return Ok(Lookup::New(label, None));
        }
        let (label, twin): (Bound<'py, PyAny>, Bound<'py, PyAny>) =
            imported!(py, "incgraph._labels", "with_twin").call1((name, &label))?.extract()?;
        Ok(match plain_integer(&twin) {
            None if !twin.is_none() => self.known(&twin)?.map_or(Lookup::New(label, None), Lookup::Known),
            integer => Lookup::New(label, integer),
        })
    }

    fn known(&self, label: &Bound<'_, PyAny>) -> PyResult<Option<Vertex>> {
        let Some(vertices) = &self.vertices else { return Ok(None) };
        vertices.bind(label.py()).get_item(label)?.map(|vertex| vertex.extract()).transpose()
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
        let vertex =
            integer.unwrap_or_else(|| vertex_at(self.vacant.last().copied().unwrap_or(self.shown.objects.len())));
        let key = key(&label)?;
        self.dictionary(label.py()).set_item(&key, vertex)?;
        self.pages.note_change(vertex);
        match integer {
            None => match self.vacant.pop() {
                Some(position) => self.shown.objects[position] = Some(label.clone().unbind()),
                None => self.shown.objects.push(Some(label.clone().unbind())),
            },
            Some(_) if label.is_instance_of::<PyInt>() && !exists(vertex) => {
                self.shown.aliases.entry(vertex).or_insert_with(|| label.clone().unbind());
            }
            Some(_) => {}
        }
        self.journal.push(Entry { label: key.unbind(), vertex, is_learned: true });
        Ok(vertex)
    }

    fn dictionary<'py>(&mut self, py: Python<'py>) -> &Bound<'py, PyDict> {
        self.vertices.get_or_insert_with(|| PyDict::new(py).unbind()).bind(py)
    }

    /// Follows the removal of a vertex. Its label will get a new one if it is mentioned again.
    pub fn forget(&mut self, py: Python<'_>, vertex: Vertex) {
        self.departures += 1;
        if position(vertex).is_some() {
            let label = self.shown.object(py, vertex);
            let label = key(&label).unwrap_or(label);
            _ = self.dictionary(py).del_item(&label);
            self.journal.push(Entry { label: label.unbind(), vertex, is_learned: false });
        }
    }

    /// A place in the journal to roll back to.
    #[inline]
    pub fn bookmark(&self) -> usize {
        self.journal.len()
    }

    /// Makes all that has happened final.
    #[inline]
    pub fn commit(&mut self) {
        if !self.journal.is_empty() {
            self.journal.clear();
            self.journal.shrink_to(16);
        }
    }

    /// Undoes those entries since the bookmark that the graph has undone, or never followed.
    pub fn roll_back(&mut self, py: Python<'_>, bookmark: usize, graph: &IncrementalGraph) {
        let undone = self.journal.extract_if(bookmark.., |entry| entry.is_learned != graph.contains(entry.vertex));
        for Entry { label, vertex, is_learned } in Vec::from_iter(undone).into_iter().rev() {
            if is_learned {
                _ = self.dictionary(py).del_item(label);
                self.release(vertex);
            } else {
                _ = self.dictionary(py).set_item(label, vertex);
            }
        }
    }

    fn release(&mut self, vertex: Vertex) {
        self.pages.note_change(vertex);
        match position(vertex) {
            Some(position) => self.vacant.extend(self.shown.objects[position].take().map(|_| position)),
            None => _ = self.shown.aliases.remove(&vertex),
        }
    }

    /// Frees the labels that no vertex, event or unread change needs, once removals have paid for the pass.
    pub fn sweep(&mut self, py: Python<'_>, graph: &IncrementalGraph) {
        let Some(dictionary) = self.vertices.as_ref().map(|dictionary| dictionary.bind(py).clone()) else { return };
        if 2 * self.departures <= self.shown.objects.len().max(dictionary.len()) + graph.history().len() {
            return;
        }
        self.departures = 0;
        let (is_named, unreported) = (needed(graph), FxHashSet::from_iter(graph.departed_vertices()));
        let is_needed = |vertex| is_named(vertex) || unreported.contains(&vertex);
        let labelled = (0..self.shown.objects.len()).map(vertex_at).chain(self.shown.aliases.keys().copied());
        Vec::from_iter(labelled.filter(|&vertex| !is_needed(vertex)))
            .into_iter()
            .for_each(|vertex| self.release(vertex));
        let stale = dictionary.iter().filter(|(_, vertex)| vertex.extract().is_ok_and(|vertex| !is_needed(vertex)));
        Vec::from_iter(stale).into_iter().for_each(|(label, _)| _ = dictionary.del_item(label));
    }

    /// The labels as they are now, whatever happens later.
    pub fn share(&mut self, py: Python<'_>) -> PyResult<LabelPages> {
        self.pages.share(py, &self.shown)
    }

    /// What `restored` needs: the labels by position, with a 0 where none is needed, and then the aliases.
    pub fn saved<'py>(&self, py: Python<'py>, graph: &IncrementalGraph) -> PyResult<Bound<'py, PyList>> {
        let is_needed = needed(graph);
        let mut aliased = Vec::from_iter(self.shown.aliases.keys().copied().filter(|&vertex| is_needed(vertex)));
        aliased.sort_unstable();
        let last_needed = (0..self.shown.objects.len()).rfind(|&position| is_needed(vertex_at(position)));
        let vertices = (0..last_needed.map_or(0, |last| last + 1)).map(vertex_at).chain(aliased);
        let saved =
            |vertex| if is_needed(vertex) { self.shown.object(py, vertex) } else { PyInt::new(py, 0).into_any() };
        PyList::new(py, Vec::from_iter(vertices.map(saved)))
    }

    /// `None` unless each of the graph's vertices gets a label of its own.
    pub fn restored(saved: &Bound<'_, PyList>, graph: &IncrementalGraph) -> PyResult<Option<Self>> {
        let (py, mut labels) = (saved.py(), Self::default());
        for (position, label) in saved.iter().enumerate() {
            let vertex = vertex_at(position);
            let object = match Self::default().look_up("label", &label)? {
                Lookup::New(label, None) => Some(label),
                Lookup::New(label, Some(integer)) => {
                    labels.dictionary(py).set_item(&label, integer)?;
                    labels.shown.aliases.extend(label.is_instance_of::<PyInt>().then(|| (integer, label.unbind())));
                    None
                }
                Lookup::Known(_) => None,
            };
            match &object {
                Some(_) if !graph.contains(vertex) => labels.departures += 1,
                Some(label) if labels.dictionary(py).contains(key(label)?)? => return Ok(None),
                Some(label) => labels.dictionary(py).set_item(key(label)?, vertex)?,
                None => labels.vacant.push(position),
            }
            labels.shown.objects.push(object.map(Bound::unbind));
        }
        let has_label =
            |vertex| position(vertex).is_none_or(|at| labels.shown.objects.get(at).is_some_and(Option::is_some));
        Ok(graph.vertices().iter().copied().all(has_label).then_some(labels))
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.vertices)?;
        self.journal.iter().try_for_each(|entry| visit.call(&entry.label))?;
        self.pages.traverse(visit)?;
        self.shown.traverse(visit)
    }
}

/// Whether the graph or its history has a vertex.
fn needed(graph: &IncrementalGraph) -> impl Fn(Vertex) -> bool {
    let named = graph.history().iter().flat_map(|event| event.vertices());
    let departed: FxHashSet<_> = named.filter(|&vertex| !graph.contains(vertex)).collect();
    move |vertex| graph.contains(vertex) || departed.contains(&vertex)
}

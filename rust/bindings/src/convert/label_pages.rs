//! The labels as they were, for solutions. These share each page that has not changed between them.

use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use super::label_objects::{LabelObjects, position, vertex_at};

/// A solution costs a word for each page, and a new label costs one page. For 65,000 labels the two are level.
const PAGE: usize = 256;

/// A page is `None` if it has changed since it was last shared.
#[derive(Default)]
pub struct LabelPages {
    objects: Vec<Option<Py<PyTuple>>>,
    /// Pairs of a vertex and its label.
    aliases: Option<Py<PyList>>,
}

impl LabelPages {
    /// Must be called whenever a vertex gains or loses its label.
    pub fn note_change(&mut self, vertex: incgraph::Vertex) {
        match position(vertex) {
            Some(position) => self.objects.get_mut(position / PAGE).into_iter().for_each(|page| *page = None),
            None => self.aliases = None,
        }
    }

    /// Pages of the labels as they are now.
    pub fn share(&mut self, py: Python<'_>, labels: &LabelObjects) -> PyResult<Self> {
        let len = labels.objects.len();
        self.objects.resize_with(len.div_ceil(PAGE), || None);
        for (number, page) in self.objects.iter_mut().enumerate().filter(|(_, page)| page.is_none()) {
            let positions = number * PAGE..len.min((number + 1) * PAGE);
            *page = Some(PyTuple::new(py, positions.map(|position| labels.object(py, vertex_at(position))))?.unbind());
        }
        if self.aliases.is_none() && !labels.aliases.is_empty() {
            self.aliases = Some(PyList::new(py, &labels.aliases)?.unbind());
        }
        Ok(Self {
            objects: self.objects.iter().map(|page| page.as_ref().map(|page| page.clone_ref(py))).collect(),
            aliases: self.aliases.as_ref().map(|aliases| aliases.clone_ref(py)),
        })
    }

    /// The labels of pages that `share` has returned. O(n).
    pub fn labels(&self, py: Python<'_>) -> PyResult<LabelObjects> {
        let objects = self.objects.iter().flatten().flat_map(|page| page.bind(py).iter());
        let aliases = self.aliases.iter().flat_map(|aliases| aliases.bind(py).iter());
        Ok(LabelObjects {
            objects: objects.map(|label| Some(label.unbind())).collect(),
            aliases: aliases.map(|pair| pair.extract()).collect::<PyResult<_>>()?,
        })
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.aliases)?;
        self.objects.iter().try_for_each(|page| visit.call(page))
    }
}

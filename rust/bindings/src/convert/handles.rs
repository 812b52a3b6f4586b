//! The Python object of each watch.
//!
//! A closed watch stays while a user holds it or an event names it. After that nothing can ask about it, so a sweep lets
//! the graph forget it.

use std::collections::BTreeMap;

use incgraph::{IncrementalGraph, WatchId};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::{PyTraverseError, PyVisit};
use rustc_hash::FxHashSet;

use crate::runtime::references::is_unshared;

/// A sweep passes this many events in the time that it takes for one watch.
const EVENTS_PER_WATCH: usize = 64;

#[derive(Default)]
pub struct Handles {
    by_index: BTreeMap<usize, (WatchId, Py<PyAny>)>,
    /// How often a watch has been made or closed since the last sweep.
    turnover: usize,
}

impl Handles {
    pub fn is_empty(&self) -> bool {
        self.by_index.is_empty()
    }

    pub fn insert(&mut self, id: WatchId, handle: Py<PyAny>) {
        self.by_index.insert(id.index(), (id, handle));
        self.turnover += 1;
    }

    pub fn note_closing(&mut self) {
        self.turnover += 1;
    }

    pub fn get(&self, index: usize) -> PyResult<&(WatchId, Py<PyAny>)> {
        self.by_index.get(&index).ok_or_else(|| PyValueError::new_err(format!("the graph has no watch {index}")))
    }

    pub fn object(&self, id: WatchId) -> PyResult<&Py<PyAny>> {
        self.get(id.index()).map(|(_, handle)| handle)
    }

    /// A place for each watch ever made, which is empty if it has been forgotten.
    pub fn saved(&self, graph: &IncrementalGraph) -> Vec<Option<&Py<PyAny>>> {
        (0..graph.next_watch_index()).map(|index| self.by_index.get(&index).map(|(_, handle)| handle)).collect()
    }

    /// `None` unless each watch that is open or named by an event gets an object.
    pub fn restored(saved: Vec<Option<Py<PyAny>>>, graph: &mut IncrementalGraph) -> Option<Self> {
        let (ids, mut handles) = (Vec::from_iter(graph.watches().map(|(id, ..)| id)), Self::default());
        let needed = needed(graph);
        (ids.len() == saved.len()).then_some(())?;
        for (id, handle) in ids.into_iter().zip(saved) {
            match handle {
                Some(handle) => handles.insert(id, handle),
                None if needed.contains(&id) => return None,
                None => graph.forget_watch(id).ok()?,
            }
        }
        Some(handles)
    }

    /// Frees the watches that nothing needs, once making and closing them has paid for the pass. It must not run inside a
    /// what-if, whose end can bring events back.
    pub fn sweep(&mut self, py: Python<'_>, graph: &mut IncrementalGraph) {
        if 2 * self.turnover <= self.by_index.len() + graph.history().len() / EVENTS_PER_WATCH {
            return;
        }
        self.turnover = 0;
        let needed = needed(graph);
        self.by_index.retain(|_, (id, handle)| {
            let is_lost = !needed.contains(id) && is_unshared(handle.bind(py)).unwrap_or(false);
            !(is_lost && graph.forget_watch(*id).is_ok())
        });
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        self.by_index.values().try_for_each(|(_, handle)| visit.call(handle))
    }
}

fn needed(graph: &IncrementalGraph) -> FxHashSet<WatchId> {
    graph.open_watches().chain(graph.history().iter().filter_map(|event| event.watch())).collect()
}

//! The events of the latest change, and of all.

use incgraph::{Event, IncrementalGraph};
use pyo3::prelude::*;
use pyo3::types::PyList;
use pyo3::{PyTraverseError, PyVisit, intern};

use super::class::Graph;
use super::state::State;
use crate::convert::events::event_list;
use crate::runtime::imports::imported;
use crate::runtime::references::is_unshared;

#[pymethods]
impl Graph {
    /// A list of every event so far, or of the newest `max_history` of them. Later changes leave it alone.
    ///
    /// A reading takes O(1) for each event since the last one. It also copies the list if you still hold that one, and
    /// builds it anew if you have edited it.
    #[getter]
    fn history<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.history(py)
    }
}

/// The list that `history` returned last. Events are counted as by [`IncrementalGraph::num_events`].
#[derive(Default)]
pub struct LastReading {
    list: Option<Py<PyList>>,
    len: usize,
    /// The count before its first event, and after the last that no what-if has undone.
    start: usize,
    end: usize,
}

impl LastReading {
    /// Must be called at the end of each what-if.
    pub fn follow_undo(&mut self, graph: &IncrementalGraph) {
        self.end = self.end.min(graph.num_events());
    }

    /// A list that nobody else holds, with those of its events that still stand from the count `start` on.
    fn take_from<'py>(&mut self, py: Python<'py>, start: usize) -> PyResult<Bound<'py, PyList>> {
        let new_list = || PyResult::Ok(imported!(py, "incgraph._history", "History").call0()?.cast_into::<PyList>()?);
        let Some(list) = self.list.take().map(|list| list.into_bound(py)) else { return new_list() };
        if !(self.start..self.end).contains(&start)
            || list.len() != self.len
            || list.hasattr(intern!(py, "_is_edited"))?
        {
            return new_list();
        }
        let (first, last) = (start - self.start, self.end - self.start);
        if is_unshared(&list)? {
            // `del_slice` would count as an edit.
            list.set_slice(last, self.len, &PyList::empty(py))?;
            list.set_slice(0, first, &PyList::empty(py))?;
            return Ok(list);
        }
        let copy = new_list()?;
        copy.set_slice(0, 0, &list.get_slice(first, last))?;
        Ok(copy)
    }

    pub fn traverse(&self, visit: &PyVisit<'_>) -> Result<(), PyTraverseError> {
        visit.call(&self.list)
    }
}

impl State {
    fn history<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let (events, end) = (self.graph.history(), self.graph.num_events());
        let (len, start) = (events.len(), end - events.len());
        let list = self.last_reading.take_from(py, start)?;
        let known = list.len();
        list.set_slice(known, known, self.events(py, &events[known..])?.as_any())?;
        self.last_reading = LastReading { list: Some(list.clone().unbind()), len, start, end };
        Ok(list)
    }

    /// The events of the change that has just been made.
    #[inline(always)]
    pub fn latest_events<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.warn_of_marginal_verdicts(py)?;
        self.warn_of_lapse(py)?;
        if self.graph.latest_events().is_empty() {
            Ok(PyList::empty(py))
        } else {
            self.events(py, self.graph.latest_events())
        }
    }

    /// `events` must end with the graph's newest.
    fn events<'py>(&self, py: Python<'py>, events: &[Event]) -> PyResult<Bound<'py, PyList>> {
        let whole = events.len().saturating_sub(self.graph.events_since_fractions());
        event_list(py, events, whole, &self.labels.shown, &self.handles)
    }
}

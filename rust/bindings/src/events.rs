//! The core's events as instances of the classes in `incgraph._events`.

use incgraph::{Event, Vertex, WatchId};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use crate::imports::imported;
use crate::numbers::Style;
use crate::state::State;

const MANY_EVENTS: usize = 1000;

/// Making many objects in a row sets off full garbage collections that can free none of them.
#[cold]
fn without_collector(py: Python<'_>, build: impl FnOnce() -> PyResult<()>) -> PyResult<()> {
    let collector = py.import("gc")?;
    if !collector.call_method0("isenabled")?.is_truthy()? {
        return build();
    }
    collector.call_method0("disable")?;
    let built = build();
    collector.call_method0("enable").and(built)
}

#[allow(unsafe_code)]
fn is_unshared(object: &Bound<'_, PyAny>) -> bool {
    // SAFETY: a `Bound` keeps its object alive, and proves that this thread holds the GIL.
    unsafe { pyo3::ffi::Py_REFCNT(object.as_ptr()) == 1 }
}

impl State {
    /// An empty list. The last one serves again if its caller has let go of it untouched, which
    /// saves about 170 instructions a call.
    #[inline(always)]
    fn no_events<'py>(&mut self, py: Python<'py>) -> Bound<'py, PyList> {
        match self.spare_list.as_ref().map(|list| list.bind(py)) {
            Some(list) if is_unshared(list) && list.is_empty() => list.clone(),
            _ => self.spare_list.insert(PyList::empty(py).unbind()).bind(py).clone(),
        }
    }

    /// The events of the change that has just been made.
    #[inline(always)]
    pub fn latest_events<'py>(&mut self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        self.doubt_verdicts(py)?;
        if self.graph.latest_events().is_empty() {
            Ok(self.no_events(py))
        } else {
            self.events(py, self.graph.latest_events())
        }
    }

    /// `events` must end with the graph's newest.
    pub fn events<'py>(&self, py: Python<'py>, events: &[Event]) -> PyResult<Bound<'py, PyList>> {
        let (list, whole) = (PyList::empty(py), events.len().saturating_sub(self.graph.events_since_fractions()));
        let mut component = None;
        let mut fill = || {
            events.iter().enumerate().try_for_each(|(index, event)| {
                (index % MANY_EVENTS == MANY_EVENTS - 1).then(|| py.check_signals()).transpose()?;
                list.append(self.event(py, event, Style { whole: index < whole }, &mut component)?)
            })
        };
        if events.len() < MANY_EVENTS { fill() } else { without_collector(py, fill) }?;
        Ok(list)
    }

    /// Most merges in a row have the same component, and share its label in `last_component`.
    fn event<'py>(
        &self,
        py: Python<'py>,
        event: &Event,
        style: Style,
        last_component: &mut Option<(Vertex, Bound<'py, PyAny>)>,
    ) -> PyResult<Bound<'py, PyAny>> {
        let (labels, handle) = (&self.labels.shown, |watch: &WatchId| &self.handles[watch.index()].1);
        match event {
            Event::CycleDetected { edge, cycle, edges } => imported!(py, "incgraph._events", "CycleDetected").call1((
                edge,
                labels.tuple(py, cycle)?,
                PyTuple::new(py, edges)?,
            )),
            Event::SccMerged { edge, component, absorbed, size } => {
                last_component.take_if(|(last, _)| last != component);
                let (_, name) = last_component.get_or_insert_with(|| (*component, labels.object(py, *component)));
                imported!(py, "incgraph._events", "SccMerged").call1((edge, &*name, labels.tuple(py, absorbed)?, size))
            }
            Event::ThresholdReached { edge, watch, value } => imported!(py, "incgraph._events", "ThresholdReached")
                .call1((edge, handle(watch), style.value(py, *value)?)),
            Event::Improved { edge, watch, value } => {
                imported!(py, "incgraph._events", "Improved").call1((edge, handle(watch), style.value(py, *value)?))
            }
            Event::Unbounded { edge, watch, edges } => {
                imported!(py, "incgraph._events", "Unbounded").call1((edge, handle(watch), PyTuple::new(py, edges)?))
            }
            Event::CyclesCleared { edge } => imported!(py, "incgraph._events", "CyclesCleared").call1((edge,)),
            Event::SccSplit { edge, component, parts } => imported!(py, "incgraph._events", "SccSplit").call1((
                edge,
                labels.object(py, *component),
                labels.tuple(py, parts)?,
            )),
            Event::ThresholdLost { edge, watch } => {
                imported!(py, "incgraph._events", "ThresholdLost").call1((edge, handle(watch)))
            }
            Event::Worsened { edge, watch, value } => {
                let value = value.map(|value| style.value(py, value)).transpose()?;
                imported!(py, "incgraph._events", "Worsened").call1((edge, handle(watch), value))
            }
            _ => Err(PyRuntimeError::new_err(format!("no Python class for {event:?}"))),
        }
    }
}

//! The core's events as instances of the classes in `incgraph._events`.

use incgraph::{Event, Vertex, WatchId};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::{PyList, PyTuple};

use super::handles::Handles;
use super::label_objects::LabelObjects;
use super::numbers::Style;
use crate::runtime::collector::without_collector;
use crate::runtime::imports::imported;

/// Beside this many events, pausing the collector and looking for Ctrl-C cost next to nothing.
const MANY_EVENTS: usize = 1000;

/// The first `whole` of the events came before any fraction did.
pub fn event_list<'py>(
    py: Python<'py>,
    events: &[Event],
    whole: usize,
    labels: &LabelObjects,
    handles: &Handles,
) -> PyResult<Bound<'py, PyList>> {
    let (list, mut component) = (PyList::empty(py), None);
    let mut fill = || {
        events.iter().enumerate().try_for_each(|(index, event)| {
            (index % MANY_EVENTS == MANY_EVENTS - 1).then(|| py.check_signals()).transpose()?;
            list.append(event_object(py, event, Style { whole: index < whole }, labels, handles, &mut component)?)
        })
    };
    if events.len() < MANY_EVENTS { fill() } else { without_collector(py, fill) }?;
    Ok(list)
}

/// Most merges in a row have the same component, and share its label in `last_component`.
fn event_object<'py>(
    py: Python<'py>,
    event: &Event,
    style: Style,
    labels: &LabelObjects,
    handles: &Handles,
    last_component: &mut Option<(Vertex, Bound<'py, PyAny>)>,
) -> PyResult<Bound<'py, PyAny>> {
    let handle = |watch: &WatchId| handles.object(*watch);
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
            .call1((edge, handle(watch)?, style.value(py, *value)?)),
        Event::Improved { edge, watch, value } => {
            imported!(py, "incgraph._events", "Improved").call1((edge, handle(watch)?, style.value(py, *value)?))
        }
        Event::Unbounded { edge, watch, edges } => {
            imported!(py, "incgraph._events", "Unbounded").call1((edge, handle(watch)?, PyTuple::new(py, edges)?))
        }
        Event::CyclesCleared { edge } => imported!(py, "incgraph._events", "CyclesCleared").call1((edge,)),
        Event::SccSplit { edge, component, parts } => imported!(py, "incgraph._events", "SccSplit").call1((
            edge,
            labels.object(py, *component),
            labels.tuple(py, parts)?,
        )),
        Event::ThresholdLost { edge, watch } => {
            imported!(py, "incgraph._events", "ThresholdLost").call1((edge, handle(watch)?))
        }
        Event::Worsened { edge, watch, value } => {
            let value = value.map(|value| style.value(py, value)).transpose()?;
            imported!(py, "incgraph._events", "Worsened").call1((edge, handle(watch)?, value))
        }
        Event::DistancesChanged { edge, watch, count } => {
            imported!(py, "incgraph._events", "DistancesChanged").call1((edge, handle(watch)?, count))
        }
        _ => Err(PyRuntimeError::new_err(format!("no Python class for {event:?}"))),
    }
}

//! The core's events as instances of the classes in `incgraph._events`.

use incgraph::{Event, WatchId};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::sync::PyOnceLock;
use pyo3::types::{PyList, PyTuple};

use crate::graph::State;
use crate::numbers::Style;

macro_rules! class {
    ($py:expr, $name:literal) => {{
        static CLASS: PyOnceLock<Py<PyAny>> = PyOnceLock::new();
        CLASS.import($py, "incgraph._events", $name)?
    }};
}

impl State {
    /// The events of the history from `first` on.
    #[inline]
    pub fn events<'py>(&self, py: Python<'py>, first: usize) -> PyResult<Bound<'py, PyList>> {
        let list = PyList::empty(py);
        self.graph.history()[first..].iter().try_for_each(|event| list.append(self.event(py, event)?))?;
        Ok(list)
    }

    fn event<'py>(&self, py: Python<'py>, event: &Event) -> PyResult<Bound<'py, PyAny>> {
        let style = Style { whole: self.graph.edges_before_fractions().is_none_or(|count| event.edge() < count) };
        let (labels, handle) = (&self.labels, |watch: &WatchId| &self.handles[watch.index()].1);
        match event {
            Event::CycleDetected { edge, cycle, edges } => {
                class!(py, "CycleDetected").call1((edge, labels.tuple(py, cycle)?, PyTuple::new(py, edges)?))
            }
            Event::SccMerged { edge, component, absorbed, size } => {
                class!(py, "SccMerged").call1((edge, labels.object(py, *component), labels.tuple(py, absorbed)?, size))
            }
            Event::ThresholdReached { edge, watch, value } => {
                class!(py, "ThresholdReached").call1((edge, handle(watch), style.value(py, *value)?))
            }
            Event::Improved { edge, watch, value } => {
                class!(py, "Improved").call1((edge, handle(watch), style.value(py, *value)?))
            }
            Event::Unbounded { edge, watch, edges } => {
                class!(py, "Unbounded").call1((edge, handle(watch), PyTuple::new(py, edges)?))
            }
            _ => Err(PyRuntimeError::new_err(format!("no Python class for {event:?}"))),
        }
    }
}

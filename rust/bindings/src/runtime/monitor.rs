//! Lets Python in during long calls: for Ctrl-C, for other threads, and for progress bars.

use std::cell::RefCell;
use std::time::{Duration, Instant};

use incgraph::{Monitor, Progress};
use pyo3::exceptions::PyKeyboardInterrupt;
use pyo3::prelude::*;

const INTERVAL: Duration = Duration::from_millis(40);

thread_local! {
    /// The exception that stopped this thread's call, on its way past the core.
    static CAUSE: RefCell<Option<PyErr>> = const { RefCell::new(None) };
}

/// `progress` is called with the rows done and the solver's steps so far.
pub fn monitor(progress: Option<Py<PyAny>>) -> Monitor {
    let mut last = Instant::now();
    Box::new(move |Progress { rows, stats, .. }| {
        if last.elapsed() < INTERVAL {
            return true;
        }
        let outcome = Python::attach(|py| {
            py.detach(|| ());
            py.check_signals()?;
            progress
                .iter()
                .try_for_each(|report| report.call1(py, (rows, stats.ipm_steps + stats.simplex_pivots)).map(drop))
        });
        last = Instant::now();
        outcome.map_err(|error| CAUSE.set(Some(error))).is_ok()
    })
}

/// The same function of progress, for a call that may be tried more than once.
pub fn again(py: Python<'_>, progress: &Option<Py<PyAny>>) -> Option<Py<PyAny>> {
    progress.as_ref().map(|report| report.clone_ref(py))
}

/// The exception behind the core's `Interrupted`.
pub fn cause() -> PyErr {
    CAUSE.take().unwrap_or_else(|| PyKeyboardInterrupt::new_err(()))
}

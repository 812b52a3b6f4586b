//! Pauses Python's garbage collector, which belongs to the whole process.

use std::sync::atomic::{AtomicBool, Ordering};

use pyo3::prelude::*;

/// Whether the collector is off because of `without_collector`.
static IS_PAUSED: AtomicBool = AtomicBool::new(false);

/// Making many objects in a row sets off full garbage collections that can free none of them.
#[cold]
pub fn without_collector(py: Python<'_>, build: impl FnOnce() -> PyResult<()>) -> PyResult<()> {
    let collector = py.import("gc")?;
    if !collector.call_method0("isenabled")?.is_truthy()? {
        return build();
    }
    IS_PAUSED.store(true, Ordering::Relaxed);
    let built = collector.call_method0("disable").and_then(|_| build());
    resume_collector(py).and(built)
}

/// Also to be called in the child of a fork, where the thread that has paused the collector does not live on.
#[pyfunction]
pub fn resume_collector(py: Python<'_>) -> PyResult<()> {
    if IS_PAUSED.load(Ordering::Relaxed) {
        py.import("gc")?.call_method0("enable")?;
        IS_PAUSED.store(false, Ordering::Relaxed);
    }
    Ok(())
}

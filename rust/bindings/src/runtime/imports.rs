//! Python objects that calls need often, and so import only once.

/// The object of this name in a module. It returns from the caller if the import fails.
macro_rules! imported {
    ($py:expr, $module:literal, $name:literal) => {{
        static OBJECT: pyo3::sync::PyOnceLock<pyo3::Py<pyo3::PyAny>> = pyo3::sync::PyOnceLock::new();
        OBJECT.import($py, $module, $name)?
    }};
}

pub(crate) use imported;

//! The core's settings by the names that they have in Python.

use incgraph::{Cycles, Engine};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

pub const ENGINES: [(&str, Engine); 4] = [
    ("auto", Engine::Auto),
    ("ipm", Engine::Ipm),
    ("ipm-hierarchy", Engine::IpmHierarchy),
    ("ipm-tree", Engine::IpmTree),
];
pub const MODES: [(&str, Cycles); 3] =
    [("report", Cycles::Report), ("reject", Cycles::Reject), ("ignore", Cycles::Ignore)];

pub fn choice<T: Copy>(argument: &str, given: &str, choices: &[(&str, T)]) -> PyResult<T> {
    choices.iter().find(|(name, _)| *name == given).map(|&(_, value)| value).ok_or_else(|| {
        let names: Vec<_> = choices.iter().map(|(name, _)| format!("'{name}'")).collect();
        PyValueError::new_err(format!("{argument} must be one of {}, got '{given}'", names.join(", ")))
    })
}

pub fn name_of<T: PartialEq>(value: T, choices: &[(&'static str, T)]) -> &'static str {
    choices.iter().find(|(_, choice)| *choice == value).map_or("", |(name, _)| name)
}

pub fn engine_named(name: &str) -> PyResult<Engine> {
    choice("engine", name, &ENGINES)
}

//! What has changed in a solution, as a dictionary.

use incgraph::{Changes, DistanceChange, PairChange};
use pyo3::exceptions::PyRuntimeError;
use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::label_objects::LabelObjects;
use super::numbers::Style;

pub fn dictionary<'py>(
    py: Python<'py>,
    changes: &Changes,
    style: Style,
    labels: &LabelObjects,
) -> PyResult<Bound<'py, PyDict>> {
    match changes {
        Changes::Flows(flows) => {
            let table = PyDict::new(py);
            flows.iter().try_for_each(|&(id, flow)| table.set_item(id, style.value(py, flow)?))?;
            Ok(table)
        }
        Changes::Pairs(pairs) => by_label(
            py,
            pairs.iter().map(|&PairChange { source, old_target, target, .. }| {
                (labels.object(py, source), [old_target, target].map(|target| Some(labels.object(py, target?))))
            }),
        ),
        Changes::Distances(distances) => {
            let row = |&DistanceChange { vertex, old_distance, distance, .. }| {
                let [old, new] =
                    [old_distance, distance].map(|value| value.map(|value| style.value(py, value)).transpose());
                Ok((labels.object(py, vertex), [old?, new?]))
            };
            by_label(py, distances.iter().map(row).collect::<PyResult<Vec<_>>>()?.into_iter())
        }
        _ => Err(PyRuntimeError::new_err(format!("no Python form for {changes:?}"))),
    }
}

/// Each row has a label's `[old, new]` entry. A label that has been removed and mentioned again was two vertices, and so
/// may have two rows, which together may say nothing.
fn by_label<'py>(
    py: Python<'py>,
    rows: impl Iterator<Item = (Bound<'py, PyAny>, [Option<Bound<'py, PyAny>>; 2])>,
) -> PyResult<Bound<'py, PyDict>> {
    let [before, after] = [PyDict::new(py), PyDict::new(py)];
    for (label, [old, new]) in rows {
        old.map(|old| before.set_item(&label, old)).transpose()?;
        new.map(|new| after.set_item(&label, new)).transpose()?;
    }
    for (label, old) in before.iter() {
        match after.get_item(&label)? {
            None => after.set_item(label, py.None())?,
            Some(new) if new.eq(old)? => after.del_item(label)?,
            Some(_) => {}
        }
    }
    Ok(after)
}

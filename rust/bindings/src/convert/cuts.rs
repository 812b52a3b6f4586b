//! The cut of a max flow, which is converted only as far as it is read.

use std::sync::OnceLock;

use incgraph::{Solution, Vertex, Witness};
use numpy::{PyArray1, PyReadonlyArray1};
use pyo3::prelude::*;
use pyo3::types::PyTuple;

use super::label_objects::{FIRST_PLAIN_INTEGER, LabelObjects};

pub fn cut<'py>(py: Python<'py>, solution: &Solution, labels: &LabelObjects) -> PyResult<Option<Bound<'py, PyTuple>>> {
    let Witness::MaxFlow { cut: Some(cut), .. } = &solution.witness else { return Ok(None) };
    labels.tuple(py, cut).map(Some)
}

type Marker = Box<dyn Fn(&[Vertex]) -> Vec<bool> + Send + Sync>;

/// Tells which integers are in one solution's cut. It is made at the first question.
#[derive(Default)]
pub struct CutIndex(OnceLock<Option<Marker>>);

impl CutIndex {
    /// `None` if there is no cut, or if some of the integers are so low that they count as other labels.
    pub fn marks<'py>(
        &self,
        solution: &Solution,
        vertices: &PyReadonlyArray1<'py, Vertex>,
    ) -> PyResult<Option<Bound<'py, PyArray1<bool>>>> {
        let marker = self.0.get_or_init(|| {
            let in_cut = solution.in_cut()?;
            Some(Box::new(move |vertices| vertices.iter().map(|&vertex| in_cut(vertex)).collect()))
        });
        let integers = vertices.as_slice()?;
        let marker = marker.as_ref().filter(|_| integers.iter().all(|&vertex| vertex >= FIRST_PLAIN_INTEGER));
        Ok(marker.map(|marker| PyArray1::from_vec(vertices.py(), marker(integers))))
    }
}

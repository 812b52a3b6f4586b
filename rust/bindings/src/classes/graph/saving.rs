//! A graph as bytes. What only Python knows of it goes into a note, which `incgraph._files.saving`
//! writes and reads.

use incgraph::{Error, Goal, IncrementalGraph, Number, Problem, WatchId};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyList};

use super::class::Graph;
use super::state::State;
use crate::convert::errors::exception;
use crate::convert::handles::Handles;
use crate::convert::label_objects::LabelObjects;
use crate::convert::labels::Labels;
use crate::convert::precision::Marks;

/// A watch's problem, threshold and epsilon.
fn description((_, problem, goal): (WatchId, &Problem, Goal)) -> (&'static str, Option<String>, f64) {
    let name = match problem {
        Problem::MaxFlow { .. } | Problem::LimitedMaxFlow { .. } => "max_flow",
        Problem::ShortestPath { .. } => "shortest_path",
        Problem::Distances { .. } => "distances",
        Problem::Matching => "matching",
        Problem::Assignment { .. } => "assignment",
        _ => "min_cost_flow",
    };
    match goal {
        Goal::Threshold(threshold) => (name, Some(threshold.to_string()), 0.0),
        Goal::Within(epsilon) => (name, None, epsilon),
        _ => (name, None, 0.0),
    }
}

#[pymethods]
impl Graph {
    fn _to_bytes<'py>(&self, write_note: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.state.turn(write_note.py())?.to_bytes(write_note)
    }

    fn _restore(&self, saved: &[u8], read_note: &Bound<'_, PyAny>) -> PyResult<()> {
        let state = State::from_bytes(saved, read_note)?;
        *self.state.turn(read_note.py())? = state;
        Ok(())
    }
}

impl State {
    /// `write_note` turns the decimals, the labels, the watches and the marks into bytes.
    fn to_bytes<'py>(&self, write_note: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        let py = write_note.py();
        let labels = self.labels.saved(py, &self.graph)?;
        let handles = self.handles.saved(&self.graph);
        let note = write_note.call1((self.reader.decimals, labels, handles, self.reader.marks.to_byte()))?;
        let (graph, note) = (&self.graph, note.extract::<&[u8]>()?);
        Ok(PyBytes::new(py, &py.detach(|| graph.to_bytes(note))))
    }

    /// `read_note` gives those four back, from the note and a description of each watch.
    fn from_bytes(saved: &[u8], read_note: &Bound<'_, PyAny>) -> PyResult<Self> {
        let py = read_note.py();
        let refuse = |error| exception(py, error, &LabelObjects::default());
        let (mut graph, note) = py.detach(|| IncrementalGraph::from_bytes(saved)).map_err(refuse)?;
        let (decimals, labels, handles, marks): (u8, Bound<'_, PyList>, Vec<Option<Py<PyAny>>>, u8) =
            read_note.call1((note, Vec::from_iter(graph.watches().map(description))))?.extract()?;
        let parts = Labels::restored(&labels, &graph)?.zip(Handles::restored(handles, &mut graph));
        let (labels, handles) = parts.filter(|_| decimals <= Number::MAX_PLACES).ok_or_else(|| {
            refuse(Error::Format { line: None, message: "the saved graph is damaged: its note does not fit it".into() })
        })?;
        let mut state = Self { labels, handles, ..Self::new(graph, Some(decimals)) };
        state.reader.marks = Marks::from_byte(marks);
        state.sweep_watches(py);
        Ok(state)
    }
}

//! Making, steering and closing watches, and their values.

use incgraph::{Goal, Problem};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use super::class::Graph;
use super::state::warn_of_lower_bounds;
use crate::convert::changes::dictionary;
use crate::runtime::monitor::again;

#[pymethods]
impl Graph {
    /// The open watches, oldest first. It takes O(1) for each.
    #[getter]
    fn watches<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let state = self.state.turn(py)?;
        state.graph.open_watches().map(|id| Ok(state.handles.object(id)?.bind(py).clone())).collect()
    }

    /// Sets the handle's `_index` before any event can name it.
    fn _add_watch(
        &self,
        handle: Bound<'_, PyAny>,
        problem: &str,
        arguments: Bound<'_, PyTuple>,
        threshold: Option<&str>,
        epsilon: f64,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<()> {
        let py = handle.py();
        self.state.turn(py)?.change_numbers(py, |state| {
            let mut sources = Vec::new();
            let mut end = |name, position| state.vertex(name, &arguments.get_item(position)?);
            let problem = match problem {
                "max_flow" => {
                    let (source, target) = (end("source", 0)?, end("target", 1)?);
                    Problem::max_flow(
                        source,
                        target,
                        state.plan_reader().by_vertex("throughput", &arguments.get_item(2)?)?,
                    )
                }
                "shortest_path" => Problem::ShortestPath { source: end("source", 0)?, target: end("target", 1)? },
                "distances" => state.distances_problem(&arguments)?,
                "matching" => Problem::Matching,
                "assignment" => {
                    for label in arguments.get_item(1)?.try_iter()? {
                        sources.push(state.vertex("source", &label?)?);
                    }
                    Problem::Assignment { unassigned: state.reader.read("unassigned", &arguments.get_item(0)?)? }
                }
                _ => state.plan_reader().plan(&arguments)?.into(),
            };
            let goal = match threshold {
                Some(text) => Goal::Threshold(state.checked(py, text.parse())?),
                None if epsilon == 0.0 => Goal::Exact,
                None => Goal::Within(epsilon),
            };
            state.reader.warn(py)?;
            if problem.is_max_flow() && state.graph.has_lower_bounds() {
                warn_of_lower_bounds(py)?;
            }
            handle.setattr("_index", state.graph.next_watch_index())?;
            let id = state.run(py, again(py, &progress), |graph| match problem {
                Problem::Assignment { unassigned } => graph.watch_assignment(unassigned, sources, goal),
                problem => graph.watch(problem, goal),
            })?;
            state.handles.insert(id, handle.clone().unbind());
            state.warn_of_marginal_verdicts(py)
        })
    }

    /// The watch's value, `reached`, `reached_at` and `closed`.
    fn _status<'py>(&self, py: Python<'py>, index: usize) -> PyResult<Bound<'py, PyTuple>> {
        let state = self.state.turn(py)?;
        let status = state.checked(py, state.graph.status(state.watch(index)?))?;
        let value = status.value.map(|value| state.style().value(py, value)).transpose()?;
        (value, status.reached, status.reached_at, status.closed).into_pyobject(py)
    }

    fn _set_demands(&self, index: usize, pairs: &Bound<'_, PyAny>, progress: Option<Py<PyAny>>) -> PyResult<()> {
        let py = pairs.py();
        self.state.turn(py)?.change_numbers(py, |state| {
            let watch = state.watch(index)?;
            let demands = state.plan_reader().demands(pairs)?;
            state.reader.warn(py)?;
            state.run(py, again(py, &progress), |graph| graph.set_demands(watch, demands))?;
            state.warn_of_marginal_verdicts(py)
        })
    }

    fn _changes<'py>(
        &self,
        py: Python<'py>,
        index: usize,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyDict>> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let changes = state.solve(py, watch, progress, |graph| graph.changes(watch))?;
        dictionary(py, &changes, state.style(), &state.labels.shown)
    }

    fn _close(&self, py: Python<'_>, index: usize) -> PyResult<()> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        state.ask(py, |graph| graph.close(watch))?;
        state.handles.note_closing();
        state.sweep_watches(py);
        Ok(())
    }

    /// Rows of step, potential, primal and dual.
    fn _trace(&self, py: Python<'_>, index: usize, progress: Option<Py<PyAny>>) -> PyResult<Vec<(u64, f64, f64, f64)>> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let trace = state.solve(py, watch, progress, |graph| graph.trace(watch))?;
        Ok(trace.iter().map(|point| (point.step, point.potential, point.primal, point.dual)).collect())
    }

    /// Each number of edges at which the watch's optimum changed, with the new one.
    fn _optima(&self, py: Python<'_>, index: usize) -> PyResult<Vec<(usize, f64)>> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let optima = state.run(py, None, |graph| graph.optima(watch))?;
        Ok(optima.into_iter().map(|(edges, value)| (edges, value.to_f64())).collect())
    }

    fn _initial_value(&self, py: Python<'_>, index: usize) -> PyResult<Option<f64>> {
        let state = self.state.turn(py)?;
        Ok(state.checked(py, state.graph.initial_value(state.watch(index)?))?.map(incgraph::Value::to_f64))
    }
}

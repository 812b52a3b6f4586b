//! What a Python graph holds, and the ways in which its calls enter the core.

use incgraph::{Error, IncrementalGraph, Scale, Transaction, Vertex, WatchId, WhatIf};
use pyo3::exceptions::PyKeyError;
use pyo3::prelude::*;

use super::history::LastReading;
use crate::convert::errors::exception;
use crate::convert::fitting::Receiver;
use crate::convert::handles::Handles;
use crate::convert::infeasibility::{Infeasibility, isolated};
use crate::convert::labels::Labels;
use crate::convert::numbers::{Reader, Style, shown};
use crate::convert::plans::PlanReader;
use crate::runtime::monitor::monitor;

/// A block that is open.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Scope {
    WhatIf(WhatIf),
    Transaction(Transaction),
}

#[derive(Default)]
pub struct State {
    pub graph: IncrementalGraph,
    pub labels: Labels,
    pub reader: Reader,
    pub handles: Handles,
    pub last_reading: LastReading,
    /// Outermost first, each with its place in the labels' journal.
    pub scopes: Vec<(Scope, usize)>,
    /// The watches of whose marginal verdict there has been a warning.
    pub warned_of: Vec<WatchId>,
    pub has_warned_of_lapse: bool,
}

impl State {
    pub fn new(mut graph: IncrementalGraph, decimals: Option<u8>) -> Self {
        graph.set_monitor(Some(monitor(None)));
        Self { graph, reader: Reader::new(decimals), ..Self::default() }
    }

    pub fn style(&self) -> Style {
        Style { whole: self.graph.edges_before_fractions().is_none() }
    }

    pub fn checked<T>(&self, py: Python<'_>, result: incgraph::Result<T>) -> PyResult<T> {
        result.map_err(|error| exception(py, error, &self.labels.shown))
    }

    #[inline(always)]
    pub fn vertex(&mut self, name: &str, label: &Bound<'_, PyAny>) -> PyResult<Vertex> {
        self.labels.intern(name, label, |vertex| self.graph.contains(vertex))
    }

    /// Runs a change, and forgets the labels that it met if it fails.
    #[inline]
    pub fn change<T>(&mut self, py: Python<'_>, change: impl FnOnce(&mut Self) -> PyResult<T>) -> PyResult<T> {
        let bookmark = self.labels.bookmark();
        let outcome = change(self);
        if outcome.is_err() {
            self.labels.roll_back(py, bookmark, &self.graph);
            self.reader.forget_loss();
        }
        if self.scopes.is_empty() {
            self.labels.commit();
        }
        outcome
    }

    /// As `change`, for one that reads numbers. It is tried again if they fit only with fewer decimal places.
    #[inline(always)]
    pub fn change_numbers<T>(
        &mut self,
        py: Python<'_>,
        mut change: impl FnMut(&mut Self) -> PyResult<T>,
    ) -> PyResult<T> {
        let Reader { decimals, fitting, .. } = &mut self.reader;
        if fitting.cost_places < *decimals {
            fitting.cost_places = self.graph.room_for_weights().clamp(fitting.cost_places, *decimals);
        }
        self.fitted(py, |state| state.change(py, &mut change))
    }

    /// The vertex that a label names, or `KeyError`.
    pub fn known_vertex(&self, name: &str, label: &Bound<'_, PyAny>) -> PyResult<Vertex> {
        let vertex = self.labels.find(name, label)?.filter(|&vertex| self.graph.contains(vertex));
        vertex.ok_or_else(|| PyKeyError::new_err(format!("vertex {} is not in the graph", shown(label))))
    }

    /// Runs a call that is usually short with the GIL, which the monitor shares if it is not.
    pub fn ask<T>(
        &mut self,
        py: Python<'_>,
        call: impl FnOnce(&mut IncrementalGraph) -> incgraph::Result<T>,
    ) -> PyResult<T> {
        let result = call(&mut self.graph);
        self.checked(py, result)
    }

    /// Runs a call that may be long without the GIL.
    pub fn run<T: Send>(
        &mut self,
        py: Python<'_>,
        progress: Option<Py<PyAny>>,
        call: impl FnOnce(&mut IncrementalGraph) -> incgraph::Result<T> + Send,
    ) -> PyResult<T> {
        let graph = &mut self.graph;
        graph.set_monitor(Some(monitor(progress)));
        let result = py.detach(|| call(graph));
        graph.set_monitor(Some(monitor(None)));
        self.checked(py, result)
    }

    /// As `run`, for a call that needs a watch's solution. If there is none, the error says why.
    pub fn solve<T: Send>(
        &mut self,
        py: Python<'_>,
        watch: WatchId,
        progress: Option<Py<PyAny>>,
        call: impl FnOnce(&mut IncrementalGraph) -> incgraph::Result<T> + Send,
    ) -> PyResult<T> {
        let error = match self.run(py, progress, |graph| Ok(call(graph)))? {
            Ok(found) => return Ok(found),
            Err(Error::Infeasible { cut }) => self.infeasible(py, watch, &cut)?,
            Err(error) => exception(py, error, &self.labels.shown),
        };
        self.warn_of_marginal_verdicts(py).and(Err(error))
    }

    fn infeasible(&self, py: Python<'_>, watch: WatchId, cut: &[Vertex]) -> PyResult<PyErr> {
        let (graph, problem) = (&self.graph, self.checked(py, self.graph.problem(watch))?);
        let shortfall = graph.shortfall(watch, cut).ok();
        // Only a flow has a shortfall, whose pass over the edges pays for another.
        let is_alone = |&vertex: &Vertex| {
            [graph.successors(vertex), graph.predecessors(vertex)].iter().flatten().all(Vec::is_empty)
        };
        let isolated = match shortfall {
            Some(_) => isolated(problem, graph.edges()),
            None => problem.vertices().filter(is_alone).collect(),
        };
        let infeasibility = Infeasibility { problem, cut, vertices: graph.vertices(), isolated, shortfall };
        Ok(infeasibility.exception(py, &self.labels.shown, self.style()))
    }

    pub fn plan_reader(&mut self) -> PlanReader<'_, impl Fn(Vertex) -> bool> {
        PlanReader { labels: &mut self.labels, numbers: &mut self.reader, exists: |vertex| self.graph.contains(vertex) }
    }

    /// To be called before an edge gets a lower bound, as the warning may be raised as an error.
    #[cold]
    pub fn warn_max_flows(&self, py: Python<'_>) -> PyResult<()> {
        let is_max_flow = |watch| self.graph.problem(watch).is_ok_and(|problem| problem.is_max_flow());
        if self.graph.open_watches().any(is_max_flow) { warn_of_lower_bounds(py) } else { Ok(()) }
    }

    pub fn watch(&self, index: usize) -> PyResult<WatchId> {
        self.handles.get(index).map(|&(id, _)| id)
    }

    pub fn open_scope(&mut self, scope: Scope) {
        self.scopes.push((scope, self.labels.bookmark()));
    }

    /// Forgets a scope and all later ones, and returns its bookmark; or `None` if it has ended already.
    pub fn close_scope(&mut self, scope: Scope) -> Option<usize> {
        let depth = self.scopes.iter().rposition(|&(open, _)| open == scope)?;
        self.scopes.drain(depth..).next().map(|(_, bookmark)| bookmark)
    }

    /// Follows whatever the graph has undone at the end of a scope.
    pub fn follow_end_of_scope(&mut self, py: Python<'_>, bookmark: usize) -> PyResult<()> {
        self.last_reading.follow_undo(&self.graph);
        self.forget_settled_verdicts();
        self.sweep_watches(py);
        self.change(py, |state| {
            state.labels.roll_back(py, bookmark, &state.graph);
            Ok(())
        })
    }

    pub fn sweep_watches(&mut self, py: Python<'_>) {
        if self.scopes.is_empty() {
            self.handles.sweep(py, &mut self.graph);
        }
    }
}

impl Receiver for State {
    fn reader(&mut self) -> &mut Reader {
        &mut self.reader
    }

    fn held(&mut self) -> [Scale; 2] {
        self.graph.scales()
    }
}

pub fn warn_of_lower_bounds(py: Python<'_>) -> PyResult<()> {
    let message = "a max flow takes no notice of lower bounds; only a min-cost flow does";
    py.import("incgraph._text")?.call_method1("warn", (message,)).map(drop)
}

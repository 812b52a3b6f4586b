//! The base class of `incgraph.IncrementalGraph`. It holds the calls that must be fast, and private
//! ones for the Python class to build on.

use incgraph::{Edge, Goal, IncrementalGraph, Problem};
use pyo3::prelude::*;
use pyo3::types::{PyBytes, PyDict, PyList, PyTuple};
use pyo3::{PyTraverseError, PyVisit};

use crate::changes::{EdgeArguments, NewNumbers, WhatIf};
use crate::columns::{self, Batch, EdgeTable, RawBatch, demands, edge_table};
use crate::exclusive::Exclusive;
use crate::names::{ENGINES, MODES, choice, engine_named, name_of};
use crate::solutions::Snapshot;
use crate::state::State;

/// An argument that may be left out. Unlike with `Option`, `None` counts as given.
pub struct Given<'py>(pub Option<Bound<'py, PyAny>>);

impl<'py> FromPyObject<'_, 'py> for Given<'py> {
    type Error = std::convert::Infallible;

    fn extract(object: Borrowed<'_, 'py, PyAny>) -> Result<Self, Self::Error> {
        Ok(Self(Some(object.to_owned())))
    }
}

#[pyclass(subclass, frozen, module = "incgraph._native")]
#[derive(Default)]
pub struct Graph {
    pub state: Exclusive<State>,
}

#[pymethods]
impl Graph {
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<'_, PyTuple>, _keywords: Option<&Bound<'_, PyDict>>) -> Self {
        Self::default()
    }

    fn _configure(
        &self,
        py: Python<'_>,
        engine: &str,
        cycles: &str,
        decimals: u8,
        max_history: Option<usize>,
    ) -> PyResult<()> {
        let graph = IncrementalGraph::new(engine_named(engine)?, choice("cycles", cycles, &MODES)?);
        let graph = max_history.into_iter().fold(graph, IncrementalGraph::with_max_history);
        *self.state.turn(py)? = State::new(graph, decimals);
        Ok(())
    }

    /// The engine's name.
    #[getter]
    fn engine(&self, py: Python<'_>) -> PyResult<&'static str> {
        Ok(name_of(self.state.turn(py)?.graph.engine(), &ENGINES))
    }

    /// What the graph does about cycles: "report", "reject" or "ignore".
    #[getter]
    fn cycles(&self, py: Python<'_>) -> PyResult<&'static str> {
        Ok(name_of(self.state.turn(py)?.graph.cycles(), &MODES))
    }

    /// The decimal places to which fractions are read.
    #[getter]
    fn decimals(&self, py: Python<'_>) -> PyResult<u8> {
        Ok(self.state.turn(py)?.reader.decimals)
    }

    /// The most events that `history` keeps, or `None` for all.
    #[getter]
    fn max_history(&self, py: Python<'_>) -> PyResult<Option<usize>> {
        Ok(self.state.turn(py)?.graph.max_history())
    }

    /// Insert one edge and return the list of events that it causes.
    ///
    /// It takes O(1) if the edge agrees with the topological order and cannot give a watch news. Otherwise it searches
    /// from the edge's ends, which for cycles takes O(m^1.5 log n) over all insertions at worst.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> graph.insert_edge("a", "b")
    /// []
    /// >>> graph.insert_edge("b", "a")[0]
    /// CycleDetected(edge=1, cycle=('b', 'a'), edges=(1, 0))
    #[pyo3(signature = (source, target, capacity = Given(None), weight = Given(None)))]
    #[pyo3(text_signature = "($self, source, target, capacity=1, weight=1)")]
    fn insert_edge<'py>(
        &self,
        py: Python<'py>,
        source: &Bound<'py, PyAny>,
        target: &Bound<'py, PyAny>,
        capacity: Given<'py>,
        weight: Given<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.change(py, |state| {
            let mut edge = Edge::new(state.vertex("source", source)?, state.vertex("target", target)?);
            if let Some(capacity) = capacity.0 {
                edge.capacity = state.reader.read("capacity", &capacity)?;
            }
            if let Some(weight) = weight.0 {
                edge.weight = state.reader.read("weight", &weight)?;
            }
            state.reader.warn(py)?;
            state.ask(py, |graph| graph.insert_edge(edge).map(drop))?;
            state.latest_events(py)
        })
    }

    fn _insert_batch<'py>(
        &self,
        py: Python<'py>,
        batch: RawBatch<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.change(py, |state| {
            let batch = Batch::new(batch, &mut state.labels, |vertex| state.graph.contains(vertex), &mut state.reader)?;
            state.reader.warn(py)?;
            let edges = batch.edges();
            state.run(py, progress, |graph| graph.insert_edges(edges).map(drop))?;
            state.latest_events(py)
        })
    }

    /// Remove an edge and return the list of events that this causes.
    ///
    /// Give its id, or a source and a target for the newest edge between them. Raises `IndexError` for an
    /// id that is not present, and `KeyError` for a pair.
    ///
    /// On "auto", an edge that lies on no cycle and carries no watch's solution goes in constant time,
    /// amortised. Otherwise the repair searches outwards from the edge.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b"), ("b", "a")])
    /// >>> graph.remove_edge("a", "b")[0]
    /// CyclesCleared(edge=0)
    #[pyo3(signature = (source = Given(None), target = Given(None), *, id = Given(None)))]
    fn remove_edge<'py>(
        &self,
        py: Python<'py>,
        source: Given<'py>,
        target: Given<'py>,
        id: Given<'py>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(py)?.remove_edge(py, EdgeArguments { source, target, id })
    }

    /// Give an edge a new capacity or weight, and return the list of events that this causes.
    ///
    /// The edge is named as in `remove_edge`, and keeps its id. What is left out stays as it is.
    ///
    /// It costs what `remove_edge` does for the watches, and nothing for cycles.
    #[pyo3(signature = (source = Given(None), target = Given(None), *, id = Given(None), capacity = None, weight = None))]
    fn update_edge<'py>(
        &self,
        py: Python<'py>,
        source: Given<'py>,
        target: Given<'py>,
        id: Given<'py>,
        capacity: Option<Bound<'py, PyAny>>,
        weight: Option<Bound<'py, PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        let edge = EdgeArguments { source, target, id };
        self.state.turn(py)?.change(py, |state| state.update_edge(py, edge, [capacity, weight]))
    }

    fn _remove_batch<'py>(&self, ids: &Bound<'py, PyAny>, progress: Option<Py<PyAny>>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(ids.py())?.remove_edges(ids, progress)
    }

    fn _update_batch<'py>(
        &self,
        ids: &Bound<'py, PyAny>,
        numbers: NewNumbers<'py>,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(ids.py())?.change(ids.py(), |state| state.update_edges(ids, numbers, progress))
    }

    /// Remove a vertex's edges as one change, and then the vertex. Returns the list of events. It costs what
    /// `remove_edges` does.
    ///
    /// If it is mentioned again, it is the newest vertex. Raises `KeyError` if it is not present, and
    /// `ValueError` while an open watch names it.
    fn remove_vertex<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.change(v.py(), |state| state.remove_vertex(v))
    }

    /// A context in which to try changes: `with graph.what_if(): ...`
    ///
    /// On leaving it, by an exception too, the edges, vertices, ids, history and each watch's state are as
    /// before. Watches made inside are closed, and those closed inside stay so. It nests, and its cost
    /// follows the changes inside. It undoes the changes of all threads that share the graph.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b", 1, 5), ("a", "b", 1, 8)])
    /// >>> trip = graph.watch_shortest_path("a", "b")
    /// >>> with graph.what_if():
    /// ...     _ = graph.remove_edge(0)
    /// ...     trip.value
    /// 8
    /// >>> trip.value
    /// 5
    fn what_if(graph: Py<Self>) -> WhatIf {
        WhatIf::new(graph)
    }

    /// Create a vertex, unless it exists. O(1).
    fn add_vertex(&self, py: Python<'_>, v: &Bound<'_, PyAny>) -> PyResult<()> {
        self.state.turn(py)?.change(py, |state| {
            let vertex = state.vertex("vertex", v)?;
            state.ask(py, |graph| graph.add_vertex(vertex))
        })
    }

    /// The number of vertices present. O(1).
    #[getter]
    fn num_vertices(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.num_vertices())
    }

    /// The number of edges present. O(1).
    #[getter]
    fn num_edges(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.num_edges())
    }

    /// The id that the next edge will get. O(1).
    #[getter]
    fn next_edge_id(&self, py: Python<'_>) -> PyResult<usize> {
        Ok(self.state.turn(py)?.graph.next_edge_id())
    }

    /// The ids of the edges present, oldest first. O(m).
    fn edge_ids(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        Ok(self.state.turn(py)?.graph.edge_ids().collect())
    }

    /// The ids of the edges from source to target, oldest first. O(log m) and their number, once the first call
    /// has sorted all edges.
    fn edges_between(&self, source: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
        let state = self.state.turn(source.py())?;
        let ends = state.labels.find("source", source)?.zip(state.labels.find("target", target)?);
        Ok(ends.into_iter().flat_map(|(source, target)| state.graph.edges_between(source, target)).collect())
    }

    /// The vertices in order of first mention. O(n).
    fn vertices<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let state = self.state.turn(py)?;
        state.labels.shown.list(py, state.graph.vertices())
    }

    fn __contains__(&self, py: Python<'_>, v: &Bound<'_, PyAny>) -> PyResult<bool> {
        let state = self.state.turn(py)?;
        Ok(state.labels.find("vertex", v)?.is_some_and(|vertex| state.graph.contains(vertex)))
    }

    fn _edge<'py>(&self, py: Python<'py>, id: &Bound<'py, PyAny>) -> PyResult<[Bound<'py, PyAny>; 4]> {
        let state = self.state.turn(py)?;
        let (edge, style) = (state.checked(py, state.graph.edge(columns::edge_id(id)?))?, state.style());
        let [source, target] = [edge.source, edge.target].map(|vertex| state.labels.shown.object(py, vertex));
        Ok([source, target, style.value(py, edge.capacity)?, style.value(py, edge.weight)?])
    }

    /// Whether there is a cycle, a self-loop included. O(1), but with `cycles="ignore"` O(m) after a change.
    #[getter]
    fn has_cycle(&self, py: Python<'_>) -> PyResult<bool> {
        self.state.turn(py)?.ask(py, IncrementalGraph::has_cycle)
    }

    /// The number of strongly connected components. O(1), but with `cycles="ignore"` O(m) after a change.
    #[getter]
    fn num_components(&self, py: Python<'_>) -> PyResult<usize> {
        self.state.turn(py)?.ask(py, IncrementalGraph::num_components)
    }

    /// The name of a vertex's component: its earliest-mentioned vertex. O(1), but with `cycles="ignore"` O(m)
    /// after a change.
    fn component<'py>(&self, py: Python<'py>, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyAny>> {
        let mut state = self.state.turn(py)?;
        let vertex = state.known_vertex("vertex", v)?;
        let name = state.ask(py, |graph| graph.component(vertex))?;
        Ok(state.labels.shown.object(py, name))
    }

    /// The strongly connected components as lists of vertices, in topological order. O(n log n).
    fn components<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        let mut state = self.state.turn(py)?;
        let components = state.run(py, None, IncrementalGraph::components)?;
        components.iter().map(|members| state.labels.shown.list(py, members)).collect()
    }

    /// The vertices in an order in which every edge leads forwards. Raises `CycleError` if there is none.
    ///
    /// By default this is the order that the graph keeps, in O(n log n). With `stable=True`, each place has the
    /// earliest-mentioned vertex that may come next, so the order is the same on every engine and copy. That
    /// takes O(m + n log n).
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("test", "ship"), ("build", "test"), ("build", "docs")])
    /// >>> graph.topological_order(stable=True)
    /// ['build', 'test', 'ship', 'docs']
    #[pyo3(signature = (stable = false))]
    fn topological_order<'py>(&self, py: Python<'py>, stable: bool) -> PyResult<Bound<'py, PyList>> {
        let mut state = self.state.turn(py)?;
        let order =
            if stable { IncrementalGraph::stable_topological_order } else { IncrementalGraph::topological_order };
        let order = state.run(py, None, order)?;
        state.labels.shown.list(py, &order)
    }

    /// Lists of vertices that can run side by side, each vertex as early as it can be. O(m + n log n).
    ///
    /// Each list is in order of first mention. Raises `CycleError` if there is a cycle.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("test", "ship"), ("build", "test"), ("build", "docs")])
    /// >>> graph.generations()
    /// [['build'], ['test', 'docs'], ['ship']]
    fn generations<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyList>>> {
        let mut state = self.state.turn(py)?;
        let generations = state.run(py, None, IncrementalGraph::generations)?;
        generations.iter().map(|members| state.labels.shown.list(py, members)).collect()
    }

    /// The distinct vertices to which an edge leads from `v`, in order of first mention.
    ///
    /// It costs a sort of the edges at `v`. The first question about neighbours or paths also builds an index in
    /// O(m), which the graph keeps from then on. Raises `KeyError` if `v` is not in the graph.
    ///
    /// >>> graph = ig.IncrementalGraph()
    /// >>> _ = graph.insert_edges([("a", "b"), ("b", "c"), ("a", "b")])
    /// >>> graph.successors("a"), graph.descendants("a"), graph.reaches("c", "a")
    /// (['b'], ['b', 'c'], False)
    fn successors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::successors)
    }

    /// The distinct vertices from which an edge leads to `v`, in the order and at the cost of `successors`.
    fn predecessors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::predecessors)
    }

    /// The other vertices to which a path leads from `v`, in order of first mention. It costs their edges.
    fn descendants<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::descendants)
    }

    /// The other vertices from which a path leads to `v`, in order of first mention. It costs their edges.
    fn ancestors<'py>(&self, v: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyList>> {
        self.state.turn(v.py())?.vertices_around(v, IncrementalGraph::ancestors)
    }

    /// Whether a path leads from source to target. A vertex reaches itself, and an unknown one raises `KeyError`.
    ///
    /// It takes O(1) within a component, and against the order that the graph keeps. Otherwise it searches from both
    /// ends, among the vertices between them in that order. With `cycles="ignore"` there is no order to go by.
    fn reaches(&self, source: &Bound<'_, PyAny>, target: &Bound<'_, PyAny>) -> PyResult<bool> {
        let mut state = self.state.turn(source.py())?;
        let ends = [state.known_vertex("source", source)?, state.known_vertex("target", target)?];
        state.ask(source.py(), |graph| graph.reaches(ends[0], ends[1]))
    }

    /// Whether an edge from source to target would lie on a cycle. Changes nothing. It costs what `reaches` does.
    fn would_close_cycle(
        &self,
        py: Python<'_>,
        source: &Bound<'_, PyAny>,
        target: &Bound<'_, PyAny>,
    ) -> PyResult<bool> {
        let mut state = self.state.turn(py)?;
        match (state.labels.find("source", source)?, state.labels.find("target", target)?) {
            (Some(source), Some(target)) => Ok(state.graph.would_close_cycle(source, target)),
            (None, None) => Ok(source.is(target) || source.eq(target)?),
            _ => Ok(false),
        }
    }

    /// The edge ids of a shortest cycle that starts with this edge, or `None`. It searches within the edge's
    /// component, in O(m) at worst.
    fn find_cycle(&self, py: Python<'_>, edge_id: &Bound<'_, PyAny>) -> PyResult<Option<Vec<usize>>> {
        let id = columns::edge_id(edge_id)?;
        self.state.turn(py)?.ask(py, |graph| graph.find_cycle(id))
    }

    /// Every event so far, or the newest `max_history` of them. Each reading builds the list anew, in time
    /// proportional to its length.
    #[getter]
    fn history<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyList>> {
        let state = self.state.turn(py)?;
        state.events(py, state.graph.history())
    }

    /// A dict of work counters. O(1).
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        pyo3::types::IntoPyDict::into_py_dict(self.state.turn(py)?.graph.stats().counters(), py)
    }

    /// The open watches, oldest first. It takes O(1) for each watch ever made.
    #[getter]
    fn watches<'py>(&self, py: Python<'py>) -> PyResult<Vec<Bound<'py, PyAny>>> {
        let state = self.state.turn(py)?;
        let open = state.handles.iter().filter(|(id, _)| state.graph.status(*id).is_ok_and(|status| !status.closed));
        Ok(open.map(|(_, handle)| handle.bind(py).clone()).collect())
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
        self.state.turn(py)?.change(py, |state| {
            let mut end = |name, position| state.vertex(name, &arguments.get_item(position)?);
            let problem = match problem {
                "max_flow" => Problem::MaxFlow { source: end("source", 0)?, target: end("target", 1)? },
                "shortest_path" => Problem::ShortestPath { source: end("source", 0)?, target: end("target", 1)? },
                "matching" => Problem::Matching,
                "assignment" => {
                    Problem::Assignment { unassigned: state.reader.read("unassigned", &arguments.get_item(0)?)? }
                }
                _ => {
                    let exists = |vertex| state.graph.contains(vertex);
                    Problem::MinCostFlow { demands: demands(&arguments, &mut state.labels, exists, &mut state.reader)? }
                }
            };
            let goal = match threshold {
                Some(text) => Goal::Threshold(state.checked(py, text.parse())?),
                None if epsilon == 0.0 => Goal::Exact,
                None => Goal::Within(epsilon),
            };
            state.reader.warn(py)?;
            handle.setattr("_index", state.handles.len())?;
            let id = state.run(py, progress, |graph| graph.watch(problem, goal))?;
            state.handles.push((id, handle.unbind()));
            state.doubt_verdicts(py)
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
        self.state.turn(py)?.change(py, |state| {
            let watch = state.watch(index)?;
            let demands = demands(pairs, &mut state.labels, |vertex| state.graph.contains(vertex), &mut state.reader)?;
            state.reader.warn(py)?;
            state.run(py, progress, |graph| graph.set_demands(watch, demands))?;
            state.doubt_verdicts(py)
        })
    }

    fn _close(&self, py: Python<'_>, index: usize) -> PyResult<()> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        state.ask(py, |graph| graph.close(watch))
    }

    fn _solution<'py>(
        &self,
        py: Python<'py>,
        index: usize,
        optimal: bool,
        progress: Option<Py<PyAny>>,
    ) -> PyResult<(Bound<'py, PyDict>, Snapshot)> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let solution = state
            .run(py, progress, |graph| if optimal { graph.solution(watch) } else { graph.held_solution(watch) })
            .or_else(|error| state.doubt_verdicts(py).and(Err(error)))?;
        let snapshot = Snapshot { watch, solution, labels: state.labels.shown.copy(py), style: state.style() };
        Ok((state.fields(py, &snapshot)?, snapshot))
    }

    /// Runs the checker, and returns the fields that it has checked.
    fn _verified_fields<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<Bound<'py, PyDict>> {
        let mut state = self.state.turn(py)?;
        state.run(py, None, |graph| graph.verify(snapshot.watch, &snapshot.solution))?;
        state.fields(py, snapshot)
    }

    /// The first `count` edges present.
    fn _edges<'py>(&self, py: Python<'py>, count: usize) -> PyResult<EdgeTable<'py>> {
        let state = self.state.turn(py)?;
        let rows = || state.graph.edge_ids().zip(state.graph.edges()).take(count);
        edge_table(py, rows, &state.labels.shown, state.style())
    }

    /// The edges that the graph had when it gave a solution.
    fn _edges_of<'py>(&self, py: Python<'py>, snapshot: &Snapshot) -> PyResult<EdgeTable<'py>> {
        let state = self.state.turn(py)?;
        edge_table(py, || state.graph.edges_of(&snapshot.solution), &snapshot.labels, snapshot.style)
    }

    /// Rows of step, potential, primal and dual.
    fn _trace(&self, py: Python<'_>, index: usize, progress: Option<Py<PyAny>>) -> PyResult<Vec<(u64, f64, f64, f64)>> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let trace = state.run(py, progress, |graph| graph.trace(watch))?;
        Ok(trace.iter().map(|point| (point.step, point.potential, point.primal, point.dual)).collect())
    }

    /// Each number of edges at which the watch's optimum changed, with the new one.
    fn _optima(&self, py: Python<'_>, index: usize) -> PyResult<Vec<(usize, f64)>> {
        let mut state = self.state.turn(py)?;
        let watch = state.watch(index)?;
        let optima = state.run(py, None, |graph| graph.optima(watch))?;
        Ok(optima.into_iter().map(|(edges, value)| (edges, value.to_f64())).collect())
    }

    /// Whether edges have only ever been inserted, and no demands have changed.
    #[getter]
    fn _has_only_grown(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.state.turn(py)?.graph.has_only_grown())
    }

    /// Whether the edges of an undirected graph have been inserted, each both ways.
    #[getter]
    fn _is_undirected(&self, py: Python<'_>) -> PyResult<bool> {
        Ok(self.state.turn(py)?.reader.marks.is_undirected)
    }

    fn _mark_undirected(&self, py: Python<'_>) -> PyResult<()> {
        self.state.turn(py)?.reader.marks.is_undirected = true;
        Ok(())
    }

    fn _initial_value(&self, py: Python<'_>, index: usize) -> PyResult<Option<f64>> {
        let state = self.state.turn(py)?;
        Ok(state.checked(py, state.graph.initial_value(state.watch(index)?))?.map(incgraph::Value::to_f64))
    }

    fn _to_bytes<'py>(&self, write_note: &Bound<'py, PyAny>) -> PyResult<Bound<'py, PyBytes>> {
        self.state.turn(write_note.py())?.to_bytes(write_note)
    }

    fn _restore(&self, saved: &[u8], read_note: &Bound<'_, PyAny>) -> PyResult<()> {
        let state = State::from_bytes(saved, read_note)?;
        *self.state.turn(read_note.py())? = state;
        Ok(())
    }

    fn __traverse__(&self, visit: PyVisit<'_>) -> Result<(), PyTraverseError> {
        let Some(state) = self.state.if_free() else { return Ok(()) };
        visit.call(&state.spare_list)?;
        state.labels.traverse(&visit)?;
        state.handles.iter().try_for_each(|(_, handle)| visit.call(handle))
    }

    fn __clear__(&self) {
        let old = self.state.if_free().map(|mut state| std::mem::take(&mut *state));
        drop(old);
    }
}

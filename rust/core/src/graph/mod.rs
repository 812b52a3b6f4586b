//! The graph that users hold: a store, a keeper of cycles, the watches and the history.

mod changes;
mod dependencies;
mod distances;
mod history;
mod insertion;
mod margins;
mod queries;
mod range;
mod saving;
mod sources;
mod transaction;
mod watch_table;
mod watches;
mod what_if;

use crate::components::CycleKeeper;
use crate::store::{Store, Versions};
use crate::work::Work;
use crate::{Cycles, Edge, Engine, Event, Monitor, Result, Stats, Vertex, WatchId};
use history::History;
use sources::Lapses;
pub use transaction::Transaction;
use watch_table::WatchTable;
use what_if::Journal;
pub use what_if::WhatIf;

/// A directed graph that reports the moment that a change makes something true.
///
/// Edges get the ids 0, 1, 2... and keep them for life. Parallel edges and loops are ordinary. A call
/// that fails on its input changes nothing. Queries take `&mut self` because they reuse search buffers.
/// In the costs of its methods, n is the number of vertices and m that of edges. The costs are those of
/// [`Engine::Auto`].
///
/// ```
/// use incgraph::{Event, IncrementalGraph};
///
/// let mut graph = IncrementalGraph::default();
/// assert!(graph.insert_edges([(1, 2), (2, 3)])?.is_empty());
/// let events = graph.insert_edge((3, 1))?;
/// assert_eq!(events[0], Event::CycleDetected { edge: 2, cycle: vec![3, 1, 2], edges: vec![2, 0, 1] });
/// assert_eq!(graph.component(3)?, 1);
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Default)]
pub struct IncrementalGraph {
    engine: Engine,
    store: Store,
    cycles: CycleKeeper,
    watches: WatchTable,
    /// The watches that are not closed, and those of them that an insertion can concern now; oldest first.
    open: Vec<WatchId>,
    active: Vec<WatchId>,
    history: History,
    journal: Journal,
    versions: Versions,
    lapses: Lapses,
    /// Whether there has been a change that was no insertion.
    has_changed: bool,
    work: Work,
}

impl IncrementalGraph {
    /// An empty graph. O(1).
    pub fn new(engine: Engine, cycles: Cycles) -> Self {
        Self { engine, cycles: CycleKeeper::new(engine, cycles), ..Self::default() }
    }

    /// The same graph, with a history of only the newest events. An endless stream needs one. O(1).
    pub fn with_max_history(mut self, limit: usize) -> Self {
        self.history.limit = Some(limit);
        self
    }

    /// The engine that the graph was made with. O(1).
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// What the graph does about cycles. O(1).
    pub fn cycles(&self) -> Cycles {
        self.cycles.mode
    }

    /// Sets the hook through which long calls report and can be stopped. O(1).
    pub fn set_monitor(&mut self, monitor: Option<Monitor>) {
        self.work.monitor = monitor;
    }

    /// The number of vertices present. O(1).
    pub fn num_vertices(&self) -> usize {
        self.store.labels.len()
    }

    /// The number of edges present. O(1).
    pub fn num_edges(&self) -> usize {
        self.store.num_edges()
    }

    /// The id that the next edge will get. O(1).
    pub fn next_edge_id(&self) -> usize {
        self.store.next_id()
    }

    /// The ids of the edges present, oldest first. O(m) in all.
    pub fn edge_ids(&self) -> impl Iterator<Item = usize> {
        self.store.edges().map(|edge| self.store.id(edge))
    }

    /// Whether edges have only ever been inserted, and no demands have changed. O(1).
    pub fn has_only_grown(&self) -> bool {
        !self.has_changed
    }

    /// The vertices in order of first mention. O(1), or O(n) if one has been removed since the last call.
    pub fn vertices(&self) -> &[Vertex] {
        self.store.labels.all()
    }

    /// Whether the vertex is present. O(1).
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.store.labels.find(vertex).is_some()
    }

    /// The edge with this id. O(1), or O(log m) once many edges have been removed.
    pub fn edge(&self, id: usize) -> Result<Edge> {
        Ok(self.store.edge(self.store.find_edge(id)?))
    }

    /// The edges present, in order of id. O(m) in all.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.store.edges().map(|edge| self.store.edge(edge))
    }

    /// Whether any edge present has a lower bound. O(1).
    pub fn has_lower_bounds(&self) -> bool {
        !self.store.lower.is_empty()
    }

    /// How many ids had been given out before the first capacity, weight or demand that was not whole; `None`
    /// while all are. O(1).
    pub fn edges_before_fractions(&self) -> Option<usize> {
        self.store.first_fraction
    }

    /// Every event so far, or the newest [`Self::max_history`] of them. O(1).
    pub fn history(&self) -> &[Event] {
        self.history.kept()
    }

    /// How many events there have been, with those that [`Self::max_history`] has dropped, but without those that a
    /// what-if has undone. A loaded graph counts on from the length of its history. O(1).
    pub fn num_events(&self) -> usize {
        self.history.total()
    }

    /// The events of the latest change, all of them whatever [`Self::max_history`] is. O(1).
    pub fn latest_events(&self) -> &[Event] {
        self.history.latest()
    }

    /// How many of the newest events came after the first number that was not whole. O(1).
    pub fn events_since_fractions(&self) -> usize {
        self.history.fractional()
    }

    /// The most events that the history keeps, if there is a limit. O(1).
    pub fn max_history(&self) -> Option<usize> {
        self.history.limit
    }

    /// The work done so far. O(1).
    pub fn stats(&self) -> Stats {
        self.work.stats
    }

    /// Must come before the store loses the slots from `len` on.
    fn truncate_watches(&mut self, len: usize) {
        self.open.iter().for_each(|id| self.watches[id.0].truncate(&self.store, len));
    }

    fn list_active_watches(&mut self) {
        self.wake_watches(self.store.len());
    }

    /// Lists the watches that the edges from this slot on, or later ones, can concern.
    fn wake_watches(&mut self, slot: usize) {
        self.active.clear();
        if !self.is_in_transaction() {
            self.active.extend(self.open.iter().filter(|id| self.watches[id.0].is_active(&self.store, slot)));
        }
    }
}

/// The copy has the same vertices, edges, ids, watches and history, as a saved and loaded graph does. It has no monitor
/// and counts its work from zero, and each of its watches solves once more when next needed. Inside a what-if or a
/// transaction, it keeps the changes made so far. O(n + m).
///
/// ```
/// let mut plan = incgraph::IncrementalGraph::default();
/// plan.insert_edge((1, 2))?;
/// let mut draft = plan.clone();
/// draft.insert_edge((2, 1))?;
/// assert!(draft.has_cycle()? && !plan.has_cycle()?);
/// # Ok::<(), incgraph::Error>(())
/// ```
impl Clone for IncrementalGraph {
    fn clone(&self) -> Self {
        let store = self.store.compacted();
        let mut copy = Self {
            engine: self.engine,
            cycles: self.cycles.renumbered(&self.store, &store),
            store,
            watches: self.watches.clone(),
            open: self.open.clone(),
            active: self.active.clone(),
            history: self.history.clone(),
            has_changed: self.has_changed,
            ..Self::default()
        };
        // A solve that fails here leaves the watch's value to the next change.
        _ = if self.is_in_transaction() { copy.settle_quietly() } else { copy.recall_distances() };
        copy
    }
}

impl std::fmt::Debug for IncrementalGraph {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.debug_struct("IncrementalGraph")
            .field("engine", &self.engine)
            .field("cycles", &self.cycles())
            .field("vertices", &self.num_vertices())
            .field("edges", &self.num_edges())
            .finish_non_exhaustive()
    }
}

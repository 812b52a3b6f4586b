//! The graph that users hold: an edge store, a keeper of cycles, and the watches.

mod insertion;
mod queries;
mod saving;
mod watches;

use crate::components::CycleKeeper;
use crate::store::{EdgeId, Store};
use crate::tools::arena::Id;
use crate::watch::Watch;
use crate::work::Work;
use crate::{Cycles, Edge, Engine, Error, Event, Monitor, Result, Stats, Vertex, WatchId};

/// A directed graph that only grows, and reports the moment that something becomes true.
///
/// Edges get the ids 0, 1, 2... Parallel edges and loops are ordinary. A call that fails on its
/// input changes nothing. Queries take `&mut self` because they reuse search buffers.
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
    watches: Vec<Watch>,
    /// The watches that can still report, oldest first.
    active: Vec<WatchId>,
    history: Vec<Event>,
    work: Work,
}

impl IncrementalGraph {
    /// An empty graph.
    pub fn new(engine: Engine, cycles: Cycles) -> Self {
        Self { engine, cycles: CycleKeeper::new(engine, cycles), ..Self::default() }
    }

    /// The engine that the graph was made with.
    pub fn engine(&self) -> Engine {
        self.engine
    }

    /// What the graph does about cycles.
    pub fn cycles(&self) -> Cycles {
        self.cycles.mode
    }

    /// Sets the hook through which long calls report and can be stopped.
    pub fn set_monitor(&mut self, monitor: Option<Monitor>) {
        self.work.monitor = monitor;
    }

    /// The number of vertices mentioned so far.
    pub fn num_vertices(&self) -> usize {
        self.store.num_vertices()
    }

    /// The number of edges.
    pub fn num_edges(&self) -> usize {
        self.store.len()
    }

    /// The vertices in order of first mention.
    pub fn vertices(&self) -> &[Vertex] {
        self.store.labels.all()
    }

    /// Whether the vertex has been mentioned.
    pub fn contains(&self, vertex: Vertex) -> bool {
        self.store.labels.find(vertex).is_some()
    }

    /// The edge with this id.
    pub fn edge(&self, id: usize) -> Result<Edge> {
        Ok(self.store.edge(self.edge_id(id)?))
    }

    /// The edges in order of insertion.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        self.store.ends.ids().map(|id| self.store.edge(id))
    }

    /// How many edges came before the first capacity, weight or demand that was not whole; `None`
    /// while all are.
    pub fn edges_before_fractions(&self) -> Option<usize> {
        self.store.first_fraction
    }

    /// Every event so far.
    pub fn history(&self) -> &[Event] {
        &self.history
    }

    /// The work done so far.
    pub fn stats(&self) -> Stats {
        self.work.stats
    }

    fn edge_id(&self, id: usize) -> Result<EdgeId> {
        if id < self.store.len() { Ok(EdgeId::new(id)) } else { Err(Error::UnknownEdge(id)) }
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

//! Cycles and components: turns an engine's findings into events, and answers the queries.

mod offline_scc;
mod order_list;
mod ordered;
mod partition;
mod tarjan;
mod two_way;

use crate::engine::ComponentTracker;
use crate::paper::ipm::ContractedComponents;
use crate::store::paths::{PathFinder, way_back_among};
use crate::store::{EdgeId, Store, VertexId, public_ids};
use crate::tools::arena::{Arena, Id};
use crate::work::Work;
use crate::{Engine, Error, Event, Result};
use ordered::OrderedComponents;
use partition::Partition;

/// What a graph does about cycles.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Cycles {
    /// Keep the components and send their events.
    #[default]
    Report,
    /// Stay acyclic: an edge that would close a cycle fails with [`Error::Cycle`].
    Reject,
    /// No events and no upkeep; queries compute on demand.
    Ignore,
}

/// Topological ranks, and how many edges they and the partition reflect.
#[derive(Default)]
struct StaticOrder {
    rank: Arena<VertexId, u32>,
    edges: usize,
}

#[derive(Default)]
pub(crate) struct CycleKeeper {
    pub mode: Cycles,
    engine: Engine,
    /// Built from the store and the partition when first needed, and again after an interruption.
    tracker: Option<Box<dyn ComponentTracker>>,
    partition: Partition,
    has_cycle: bool,
    /// Only when cycles are ignored.
    on_demand: StaticOrder,
    /// A vertex of each component that the edge under examination merges.
    merged: Vec<VertexId>,
    paths: PathFinder,
}

impl CycleKeeper {
    pub fn new(engine: Engine, mode: Cycles) -> Self {
        Self { engine, mode, ..Self::default() }
    }

    #[cold]
    fn start_tracker(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let (sets, rejects) = (self.partition.sets.clone(), self.mode == Cycles::Reject);
        self.tracker = Some(match self.engine {
            Engine::Auto => Box::new(OrderedComponents::new(store, len, sets, rejects, work)?),
            engine => Box::new(ContractedComponents::new(engine, store, len, sets, rejects, work)?),
        });
        Ok(())
    }

    /// Finds out what the next edge does, without publishing it. Returns whether it closes a cycle
    /// between components.
    #[inline(always)]
    pub fn examine(&mut self, store: &Store, edge: EdgeId, work: &mut Work) -> Result<bool> {
        self.merged.clear();
        let [tail, head] = store.ends[edge];
        if tail == head {
            return Ok(false);
        }
        if self.tracker.is_none() {
            self.start_tracker(store, edge.index(), work)?;
        }
        let Some(tracker) = &mut self.tracker else { return Ok(false) };
        tracker.insert(store, edge, &mut self.merged, work).inspect_err(|_| self.tracker = None)
    }

    /// Publishes the events of the edge just examined.
    #[inline(always)]
    pub fn publish(&mut self, store: &Store, edge: EdgeId, history: &mut Vec<Event>) {
        let [tail, head] = store.ends[edge];
        if tail == head || !self.merged.is_empty() {
            self.publish_cycle(store, edge, history);
        }
    }

    fn publish_cycle(&mut self, store: &Store, edge: EdgeId, history: &mut Vec<Event>) {
        if !self.has_cycle {
            self.has_cycle = true;
            let cycle = closed_by(edge, way_back_among(store, edge, &self.merged).unwrap_or_default());
            history.push(Event::CycleDetected {
                edge: edge.index(),
                cycle: store.tails_of(&cycle),
                edges: public_ids(cycle),
            });
        }
        if !self.merged.is_empty() {
            let size = self.partition.merge(&mut self.merged);
            let (component, absorbed) =
                (store.labels.label(self.merged[0]), store.labels_of(self.merged[1..].iter().copied()));
            history.push(Event::SccMerged { edge: edge.index(), component, absorbed, size });
        }
    }

    /// Examines all the edges from `first` on, and fails at the first that closes a cycle.
    pub fn reject_cycles(&mut self, store: &Store, first: usize, work: &mut Work) -> Result<()> {
        for edge in (first..store.len()).map(EdgeId::new) {
            work.rows = edge.index() - first;
            work.spend(4)?;
            let [tail, head] = store.ends[edge];
            if tail == head || self.examine(store, edge, work)? {
                self.forget(store, edge.index());
                let cycle = closed_by(edge, self.path(store, edge.index(), [head, tail]).unwrap_or_default());
                return Err(Error::Cycle { cycle: store.tails_of(&cycle), row: Some(work.rows) });
            }
        }
        Ok(())
    }

    /// Must be called before the store drops the edges from `len` on, none of them published.
    pub fn forget(&mut self, store: &Store, len: usize) {
        self.paths.adjacency.truncate(store, len);
        self.tracker.take_if(|tracker| !tracker.retract(store, EdgeId::new(len)));
    }

    /// Brings the partition up to date where nothing keeps it so.
    pub fn partition(&mut self, store: &Store, work: &mut Work) -> Result<&mut Partition> {
        let StaticOrder { rank, edges } = &self.on_demand;
        if self.mode == Cycles::Ignore && (rank.len(), *edges) != (store.num_vertices(), store.len()) {
            self.on_demand = StaticOrder { rank: self.recompute(store, work)?, edges: store.len() };
        }
        Ok(&mut self.partition)
    }

    /// Returns a topological rank for each vertex.
    fn recompute(&mut self, store: &Store, work: &mut Work) -> Result<Arena<VertexId, u32>> {
        let (partition, rank) = Partition::of(store, work)?;
        self.has_cycle = partition.merges > 0 || store.ends.values().iter().any(|[tail, head]| tail == head);
        self.partition = partition;
        Ok(rank)
    }

    /// Catches up with a store that was loaded, and returns whether it is known to have a cycle.
    pub fn restore(&mut self, store: &Store, work: &mut Work) -> Result<bool> {
        if self.mode != Cycles::Ignore {
            self.recompute(store, work)?;
        }
        Ok(self.has_cycle)
    }

    pub fn has_cycle(&mut self, store: &Store, work: &mut Work) -> Result<bool> {
        if !self.has_cycle {
            self.partition(store, work)?;
        }
        Ok(self.has_cycle)
    }

    /// Every vertex with its component's name, in topological order.
    pub fn ordered(&mut self, store: &Store, work: &mut Work) -> Result<Vec<[VertexId; 2]>> {
        self.partition(store, work)?;
        if self.mode != Cycles::Ignore && self.tracker.is_none() {
            self.start_tracker(store, store.len(), work)?;
        }
        let mut keys: Vec<_> = (0..store.num_vertices())
            .map(VertexId::new)
            .map(|vertex| {
                let rank = self
                    .tracker
                    .as_mut()
                    .map_or_else(|| self.on_demand.rank[vertex].into(), |tracker| tracker.rank(vertex));
                (rank, self.partition.name(vertex), vertex)
            })
            .collect();
        keys.sort_unstable();
        Ok(keys.into_iter().map(|(_, name, vertex)| [vertex, name]).collect())
    }

    /// A path along the first `len` edges, which must be all that the tracker holds.
    fn path(&mut self, store: &Store, len: usize, ends: [VertexId; 2]) -> Option<Vec<EdgeId>> {
        let Some(tracker) = &mut self.tracker else { return self.paths.path(store, len, ends, |_| true) };
        let between = tracker.rank(ends[0])..=tracker.rank(ends[1]);
        let allowed = |edge| store.ends[edge].iter().all(|&end| between.contains(&tracker.rank(end)));
        if between.is_empty() { None } else { self.paths.path(store, len, ends, allowed) }
    }

    pub fn reaches(&mut self, store: &Store, ends: [VertexId; 2]) -> bool {
        self.partition.name(ends[0]) == self.partition.name(ends[1]) || self.path(store, store.len(), ends).is_some()
    }

    pub fn find_cycle(&mut self, store: &Store, edge: EdgeId) -> Option<Vec<EdgeId>> {
        let [tail, head] = store.ends[edge];
        self.path(store, store.len(), [head, tail]).map(|path| closed_by(edge, path))
    }
}

fn closed_by(edge: EdgeId, mut path: Vec<EdgeId>) -> Vec<EdgeId> {
    path.insert(0, edge);
    path
}

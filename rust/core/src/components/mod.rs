//! Cycles and components: turns an engine's findings into events, and answers the queries.

mod descent;
mod feedback;
mod offline_scc;
mod order_list;
mod ordered;
mod partition;
mod queries;
mod removal;
mod splitting;
mod tarjan;
mod two_way;

use crate::engine::{ComponentTracker, Insertion, Split, Upkeep};
use crate::paper::ipm::ContractedComponents;
use crate::store::paths::{PathFinder, path_among};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::work::{Work, effort};
use crate::{Engine, Error, Event, Result};
pub(crate) use descent::Descent;
pub(crate) use feedback::feedback_edges;
use ordered::OrderedComponents;
use partition::Partition;
pub(crate) use removal::Parts;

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

/// Topological ranks, and how many edge slots they and the partition reflect.
#[derive(Default)]
struct StaticOrder {
    ranks: Arena<VertexId, u32>,
    edges: usize,
}

/// An insertion that merged components, and how to take them apart again.
struct Merge {
    edge: EdgeId,
    undoing: Split,
}

#[derive(Default)]
pub(crate) struct CycleKeeper {
    pub mode: Cycles,
    engine: Engine,
    /// Built from the store and the partition when first needed, and again whenever it could not follow.
    tracker: Option<Box<dyn ComponentTracker>>,
    partition: Partition,
    loops: usize,
    /// Only when cycles are ignored.
    on_demand: StaticOrder,
    /// A vertex of each component that the edge under examination merges.
    merged: Vec<VertexId>,
    /// Kept while insertions may have to be undone.
    journal: Option<Vec<Merge>>,
    paths: PathFinder,
}

impl CycleKeeper {
    pub fn new(engine: Engine, mode: Cycles) -> Self {
        Self { engine, mode, ..Self::default() }
    }

    fn knows_a_cycle(&self) -> bool {
        self.loops > 0 || self.partition.merges > 0
    }

    #[cold]
    fn start_tracker(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let rejects = self.mode == Cycles::Reject;
        self.tracker = Some(match self.engine {
            Engine::Auto => Box::new(OrderedComponents::new(store, len, rejects, work)?),
            engine => {
                let sets = self.partition.to_sets(store.vertex_slots());
                Box::new(ContractedComponents::new(engine, store, len, sets, rejects, work)?)
            }
        });
        Ok(())
    }

    /// Finds out what the next edge does, without publishing it.
    #[inline(always)]
    pub fn examine(&mut self, store: &Store, edge: EdgeId, work: &mut Work) -> Result<Insertion> {
        self.merged.clear();
        let [tail, head] = store.ends[edge];
        if tail == head {
            return Ok(Insertion::InOrder);
        }
        if self.tracker.is_none() {
            self.start_tracker(store, edge.index(), work)?;
        }
        let Some(tracker) = &mut self.tracker else { return Ok(Insertion::InOrder) };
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
        let id = store.id(edge);
        if !self.knows_a_cycle() {
            let cycle = closed_by(edge, self.way_back(store, edge).unwrap_or_default());
            history.push(Event::CycleDetected { edge: id, cycle: store.tails_of(&cycle), edges: store.ids_of(cycle) });
        }
        if self.merged.is_empty() {
            self.loops += 1;
            return;
        }
        if let Some(journal) = &mut self.journal {
            journal.push(Merge { edge, undoing: self.partition.undoing(&self.merged) });
        }
        let size = self.partition.merge(&mut self.merged);
        let (component, absorbed) =
            (store.labels.label(self.merged[0]), store.labels_of(self.merged[1..].iter().copied()));
        history.push(Event::SccMerged { edge: id, component, absorbed, size });
    }

    /// A shortest path from the head to the tail of an edge that has ended the graph's acyclicity.
    fn way_back(&mut self, store: &Store, edge: EdgeId) -> Option<Vec<EdgeId>> {
        let [tail, head] = store.ends[edge];
        if tail == head {
            return None;
        }
        if store.has_adjacency() {
            self.merged.sort_unstable();
            let allowed = |other, end| other < edge && self.merged.binary_search(&end).is_ok();
            return self.paths.path(store, [head, tail], allowed);
        }
        // A graph that only grows gets here once, and is spared an index of all its edges.
        let mut members = IdSet::default();
        self.merged.iter().for_each(|&vertex| _ = members.insert(vertex));
        let is_inner = |&other: &EdgeId| store.ends[other].iter().all(|&end| members.contains(end));
        path_among(store, &Vec::from_iter(store.edges_in(0..edge.index()).filter(is_inner)), [head, tail])
    }

    /// Examines all the edges from `first` on, and fails at the first that closes a cycle.
    pub fn reject_cycles(&mut self, store: &Store, first: usize, work: &mut Work) -> Result<()> {
        for edge in (first..store.len()).map(EdgeId::new) {
            work.rows = edge.index() - first;
            work.spend(effort::EDGE)?;
            let [tail, head] = store.ends[edge];
            if tail == head || self.examine(store, edge, work)? == Insertion::ClosesCycle {
                self.forget(store, edge.index());
                let cycle = closed_by(edge, self.path(store, edge.index(), [head, tail]).unwrap_or_default());
                return Err(Error::Cycle { cycle: store.tails_of(&cycle), row: Some(work.rows) });
            }
        }
        Ok(())
    }

    /// Must be called before the store drops the edges from `len` on, none of them published.
    pub fn forget(&mut self, store: &Store, len: usize) {
        self.tracker.take_if(|tracker| tracker.retract(store, EdgeId::new(len)) == Upkeep::Restart);
    }
}

/// What finding the components from nothing costs, in steps of a search. All repairs give way at about this.
/// The constant stands for setting up, so that small graphs are repaired as large ones are.
fn steps_of_a_pass(store: &Store) -> usize {
    store.len() + store.vertex_slots() + 256
}

/// Moving a vertex to another component takes as long as this many steps: it is hashed, sorted and listed anew.
const STEPS_OF_A_MOVE: usize = 8;

fn closed_by(edge: EdgeId, mut path: Vec<EdgeId>) -> Vec<EdgeId> {
    path.insert(0, edge);
    path
}

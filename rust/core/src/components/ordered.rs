//! The default engine's components: online search, until a batch has cost as much as looking at its
//! whole future would.

use super::offline_scc::{Merges, TimedEdge, merge_times};
use super::tarjan::Tarjan;
use super::two_way::TwoWaySearch;
use super::{STEPS_OF_A_MOVE, steps_of_a_pass};
use crate::Result;
use crate::engine::{ComponentTracker, Insertion, Split, Upkeep};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::work::{Stats, Work};

/// With fewer edges left in a batch, going offline cannot pay.
const SHORTEST_OFFLINE_RUN: usize = 32;

/// An edge enters or leaves a list at each of its ends, and touches its neighbours there.
const STEPS_OF_A_LINK: usize = 4;

pub(crate) struct OrderedComponents {
    search: TwoWaySearch,
    rejects: bool,
    /// The search holds the edges below this, and may be ahead of the caller.
    known: usize,
    /// The merges among the known edges that the caller has yet to hear of.
    foreseen: Merges,
    batch: BatchEffort,
    /// The steps of all repairs since the last insertion or removal began, undoing included.
    repairs: usize,
}

/// The search steps spent on the batch that ends at the slot `end`.
#[derive(Default)]
struct BatchEffort {
    end: usize,
    steps: u64,
}

impl OrderedComponents {
    /// Starts with the edges in the store's first `len` slots.
    pub fn new(store: &Store, len: usize, rejects: bool, work: &mut Work) -> Result<Self> {
        let vertices = store.pairs(len).flatten().max().map_or(0, |vertex| vertex.index() + 1);
        let ranks = Tarjan::default().components(vertices, store.pairs(len), work)?.clone();
        let search = TwoWaySearch::new(&ranks, work)?;
        Ok(Self { search, rejects, known: len, foreseen: Merges::new(), batch: BatchEffort::default(), repairs: 0 })
    }

    /// Makes a repair of at least so many steps, unless a new start is cheaper than the repairs so far.
    fn repair(
        &mut self,
        store: &Store,
        least_steps: usize,
        stats: &mut Stats,
        repair: impl FnOnce(&mut TwoWaySearch, &mut Work) -> Result<()>,
    ) -> Upkeep {
        self.repairs += least_steps;
        let is_done = self.repairs <= steps_of_a_pass(store) && repair(&mut self.search, &mut Work::default()).is_ok();
        let steps = std::mem::take(&mut self.search.steps);
        stats.search_steps += steps;
        self.repairs += steps as usize;
        Upkeep::followed_if(is_done)
    }

    /// Takes in the rest of the store at once.
    #[cold]
    fn foresee(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        work.stats.offline_switches += 1;
        let partition = std::mem::take(&mut self.search).partition;
        let ranks = Tarjan::default().components(store.vertex_slots(), store.pairs(store.len()), work)?.clone();
        let mut merging = Vec::new();
        for arrival in store.edges() {
            work.spend(1)?;
            let [tail, head] = store.ends[arrival];
            if ranks[tail] == ranks[head] {
                let ends @ [tail, head] = [partition.name(tail), partition.name(head)];
                merging.extend((tail != head).then_some(TimedEdge { ends, arrival }));
            }
        }
        if !merging.is_empty() {
            self.foreseen = merge_times(merging, EdgeId::new(self.known), &mut partition.to_sets(ranks.len()), work)?;
        }
        drop(partition);
        self.search = TwoWaySearch::new(&ranks, work)?;
        self.known = store.len();
        Ok(())
    }
}

impl ComponentTracker for OrderedComponents {
    fn insert(
        &mut self,
        store: &Store,
        edge: EdgeId,
        merged: &mut Vec<VertexId>,
        work: &mut Work,
    ) -> Result<Insertion> {
        if edge.index() < self.known {
            while let Some(&(_, root)) = self.foreseen.front().filter(|(time, _)| *time == edge) {
                merged.push(root);
                self.foreseen.pop_front();
            }
            if edge.index() + 1 == self.known {
                self.foreseen = Merges::new();
            }
            return Ok(Insertion::closing_if(!merged.is_empty()));
        }
        let closes = self.search.insert(store, edge, edge.index(), (!self.rejects).then_some(merged), work)?;
        if closes && self.rejects {
            return Ok(Insertion::ClosesCycle);
        }
        (self.known, self.repairs) = (edge.index() + 1, 0);
        let steps = std::mem::take(&mut self.search.steps);
        if steps > 0 {
            work.stats.search_steps += steps;
            let earlier = if self.batch.end == store.len() { self.batch.steps } else { 0 };
            self.batch = BatchEffort { end: store.len(), steps: earlier + steps };
            if self.batch.steps > steps_of_a_pass(store) as u64 && store.len() - self.known >= SHORTEST_OFFLINE_RUN {
                self.foresee(store, work)?;
            }
        }
        Ok(Insertion::closing_if(closes))
    }

    fn retract(&mut self, store: &Store, first: EdgeId) -> Upkeep {
        // Looking ahead merges components even in a tracker that rejects.
        if !self.foreseen.is_empty() || (self.rejects && self.search.partition.merges > 0) {
            return Upkeep::Restart;
        }
        self.search.truncate(store, first.index());
        (self.known, self.batch) = (self.known.min(first.index()), BatchEffort::default());
        Upkeep::Followed
    }

    fn remove(&mut self, store: &Store, edges: &[EdgeId]) -> Upkeep {
        self.repairs = STEPS_OF_A_LINK * edges.len();
        if self.repairs > steps_of_a_pass(store) {
            return Upkeep::Restart;
        }
        edges.iter().for_each(|&edge| self.search.unlink(store, edge));
        Upkeep::Followed
    }

    fn split(&mut self, store: &Store, split: &Split, stats: &mut Stats) -> Upkeep {
        let moves = split.pieces.vertices.len() + 1;
        self.repair(store, STEPS_OF_A_MOVE * moves, stats, |search, work| search.split(store, split, work))
    }

    fn revive(&mut self, store: &Store, edge: EdgeId, stats: &mut Stats) -> Upkeep {
        self.repair(store, STEPS_OF_A_LINK, stats, |search, work| search.revive(store, edge, work))
    }

    fn rank(&mut self, vertex: VertexId) -> i128 {
        self.search.key(vertex).into()
    }
}

//! The keeper's side of every change that is no insertion: removal, undoing and compaction.

use super::partition::Partition;
use super::splitting::{find_splits, splits_into};
use super::{CycleKeeper, Cycles, STEPS_OF_A_MOVE, steps_of_a_pass};
use crate::engine::{Pieces, Split, Upkeep};
use crate::paper::ipm::ContractedComponents;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::tools::union_find::UnionFind;
use crate::work::{Stats, Work};
use crate::{Engine, Event, Result};

/// The names of the parts into which one component fell, earliest first.
pub(crate) type Parts = Vec<VertexId>;

impl CycleKeeper {
    /// Follows the store's loss of `edges`, and publishes the events under the id `cause`. After an
    /// error nothing has changed.
    pub fn remove(
        &mut self,
        store: &Store,
        edges: &[EdgeId],
        cause: usize,
        history: &mut Vec<Event>,
        work: &mut Work,
    ) -> Result<Vec<Parts>> {
        if self.mode == Cycles::Ignore {
            self.forget_components();
            return Ok(Vec::new());
        }
        let is_inner =
            |&[tail, head]: &[VertexId; 2]| tail != head && self.partition.name(tail) == self.partition.name(head);
        let lost = Vec::from_iter(edges.iter().map(|&edge| store.ends[edge]).filter(is_inner));
        let splits = if lost.is_empty() { Vec::new() } else { self.find_splits(store, &lost, work)? };

        let had_cycle = self.knows_a_cycle();
        self.loops -= edges.iter().filter(|&&edge| store.is_loop(edge)).count();
        self.tracker.take_if(|tracker| tracker.remove(store, edges) == Upkeep::Restart);
        let parts: Vec<_> = splits.iter().map(|split| self.split(store, split, &mut work.stats)).collect();
        if had_cycle && !self.knows_a_cycle() {
            history.push(Event::CyclesCleared { edge: cause });
        }
        history.extend(parts.iter().map(|names| Event::SccSplit {
            edge: cause,
            component: store.labels.label(names[0]),
            parts: store.labels_of(names.iter().copied()),
        }));
        Ok(parts)
    }

    /// `lost` has the ends of the edges that were within components.
    fn find_splits(&mut self, store: &Store, lost: &[[VertexId; 2]], work: &mut Work) -> Result<Vec<Split>> {
        if self.engine == Engine::Auto {
            return find_splits(store, &self.partition, lost, &mut self.paths, work);
        }
        // The interior point method only takes insertions, so it starts again from single vertices.
        let mut afresh = ContractedComponents::new(self.engine, store, store.len(), UnionFind::default(), false, work)?;
        let vertices = store.labels.present().filter(|&vertex| self.partition.size(vertex) > 1);
        let rooted = Vec::from_iter(vertices.map(|vertex| (afresh.root(vertex).index(), vertex)));
        Ok(splits_into(&self.partition, &Pieces::grouped(store.vertex_slots(), rooted.into_iter())))
    }

    fn split(&mut self, store: &Store, split: &Split, stats: &mut Stats) -> Parts {
        self.tracker.take_if(|tracker| tracker.split(store, split, stats) == Upkeep::Restart);
        let mut names = self.partition.split(split);
        // All but the last are mostly in order, which this sort makes use of.
        names.sort();
        names
    }

    /// For a keeper that computes on demand, as what it knows only outlives insertions.
    fn forget_components(&mut self) {
        (self.partition, self.loops, self.on_demand) = Default::default();
    }

    /// Follows the return of one removed edge. After the last of a change, `rejoin` must be called.
    pub fn revive(&mut self, store: &Store, edge: EdgeId, stats: &mut Stats) {
        if self.mode == Cycles::Ignore {
            return self.forget_components();
        }
        self.loops += usize::from(store.is_loop(edge));
        self.tracker.take_if(|tracker| tracker.revive(store, edge, stats) == Upkeep::Restart);
    }

    /// Undoes the splits that `remove` returned.
    pub fn rejoin(&mut self, splits: Vec<Parts>) {
        splits.into_iter().for_each(|mut names| _ = self.partition.merge(&mut names));
    }

    /// Starts or stops keeping what `undo_merges` needs.
    pub fn keep_journal(&mut self, keeps: bool) {
        self.journal = keeps.then(Vec::new);
    }

    /// Must be called before the store drops the published edges from `len` on, and `undo_merges` after.
    pub fn retract(&mut self, store: &Store, len: usize) {
        match self.mode {
            Cycles::Ignore => self.forget_components(),
            _ => self.loops -= store.edges_in(len..store.len()).filter(|&edge| store.is_loop(edge)).count(),
        }
        self.forget(store, len);
    }

    /// Takes apart what was merged by edges that the store has dropped.
    pub fn undo_merges(&mut self, store: &Store, stats: &mut Stats) {
        let Some(journal) = &mut self.journal else { return };
        let merges = journal.split_off(journal.partition_point(|merge| merge.edge.index() < store.len()));
        let moves: usize = merges.iter().map(|merge| merge.undoing.pieces.vertices.len()).sum();
        if STEPS_OF_A_MOVE * moves > steps_of_a_pass(store) && self.recompute(store, &mut Work::default()).is_ok() {
            stats.search_steps += store.num_edges() as u64;
            self.tracker = None;
        } else {
            merges.iter().rev().for_each(|merge| _ = self.split(store, &merge.undoing, stats));
        }
    }

    /// The same components, for the compacted twin of a store.
    pub fn renumbered(&self, old: &Store, new: &Store) -> Self {
        let mut fresh = Self::new(self.engine, self.mode);
        let slot = |vertex| new.labels.find(old.labels.label(vertex)).unwrap_or_default();
        fresh.partition = Partition::from_names(old.labels.present().map(|vertex| slot(self.partition.name(vertex))));
        fresh.loops = self.loops;
        fresh
    }
}

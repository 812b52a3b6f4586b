//! The keeper's side of every change that is no insertion: removal, undoing and compaction.

use std::collections::BTreeMap;

use super::partition::Partition;
use super::splitting::{find_split, grouped};
use super::{CycleKeeper, Cycles};
use crate::engine::{Split, Upkeep};
use crate::paper::ipm::ContractedComponents;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::tools::union_find::UnionFind;
use crate::work::Work;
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
        let mut losses = BTreeMap::<VertexId, Vec<_>>::new();
        for ends @ [tail, head] in edges.iter().map(|&edge| store.ends[edge]) {
            if tail != head && self.partition.name(tail) == self.partition.name(head) {
                losses.entry(self.partition.name(tail)).or_default().push(ends);
            }
        }
        let splits = if losses.is_empty() { Vec::new() } else { self.find_splits(store, losses, work)? };

        let had_cycle = self.knows_a_cycle();
        self.loops -= edges.iter().filter(|&&edge| store.is_loop(edge)).count();
        self.tracker.take_if(|tracker| tracker.remove(store, edges) == Upkeep::Restart);
        let parts: Vec<_> = splits.iter().map(|split| self.split(store, split)).collect();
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

    /// `losses` has the inner edges that each component has lost.
    fn find_splits(
        &mut self,
        store: &Store,
        losses: BTreeMap<VertexId, Vec<[VertexId; 2]>>,
        work: &mut Work,
    ) -> Result<Vec<Split>> {
        let mut splits = Vec::new();
        if self.engine == Engine::Auto {
            for (name, lost) in losses {
                splits.push(find_split(store, &self.partition, name, lost, &mut self.paths, work)?);
            }
        } else {
            // The interior point method only takes insertions, so it starts again from single vertices.
            let mut afresh =
                ContractedComponents::new(self.engine, store, store.len(), UnionFind::default(), false, work)?;
            for name in losses.into_keys() {
                let members = self.partition.members(name).into_iter();
                let mut pieces = grouped(members.map(|vertex| (afresh.root(vertex), vertex)));
                pieces.pop();
                splits.push(Split { name, pieces });
            }
        }
        splits.retain(|split| !split.pieces.is_empty());
        Ok(splits)
    }

    fn split(&mut self, store: &Store, split: &Split) -> Parts {
        self.tracker.take_if(|tracker| tracker.split(store, split) == Upkeep::Restart);
        let mut names = self.partition.split(split);
        names.sort_unstable();
        names
    }

    /// For a keeper that computes on demand, as what it knows only outlives insertions.
    fn forget_components(&mut self) {
        (self.partition, self.loops, self.on_demand) = Default::default();
    }

    /// Follows the return of one removed edge. After the last of a change, `rejoin` must be called.
    pub fn revive(&mut self, store: &Store, edge: EdgeId) {
        if self.mode == Cycles::Ignore {
            return self.forget_components();
        }
        self.loops += usize::from(store.is_loop(edge));
        self.tracker.take_if(|tracker| tracker.revive(store, edge) == Upkeep::Restart);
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
    pub fn undo_merges(&mut self, store: &Store) {
        let is_dropped = |merge: &mut super::Merge| merge.edge.index() >= store.len();
        while let Some(merge) = self.journal.as_mut().and_then(|journal| journal.pop_if(is_dropped)) {
            self.split(store, &merge.undoing);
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

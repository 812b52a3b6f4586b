//! The keeper's answers about components, order and paths.

use super::partition::Partition;
use super::tarjan::Tarjan;
use super::{CycleKeeper, Cycles, StaticOrder, closed_by};
use crate::Result;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::work::Work;

/// A vertex, and the name of its component.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) struct Member {
    pub component: VertexId,
    pub vertex: VertexId,
}

impl CycleKeeper {
    /// Brings the partition up to date where nothing keeps it so.
    pub fn partition(&mut self, store: &Store, work: &mut Work) -> Result<&Partition> {
        let StaticOrder { ranks, edges } = &self.on_demand;
        if self.mode == Cycles::Ignore && (ranks.len(), *edges) != (store.vertex_slots(), store.len()) {
            self.on_demand = StaticOrder { ranks: self.recompute(store, work)?, edges: store.len() };
        }
        Ok(&self.partition)
    }

    /// Returns a topological rank for each vertex.
    pub(super) fn recompute(&mut self, store: &Store, work: &mut Work) -> Result<Arena<VertexId, u32>> {
        let ranks = Tarjan::default().components(store.vertex_slots(), store.pairs(store.len()), work)?.clone();
        self.partition = Partition::from_ranks(&ranks);
        self.loops = store.edges().filter(|&edge| store.is_loop(edge)).count();
        Ok(ranks)
    }

    /// Catches up with a store that was loaded, and returns whether it is known to have a cycle.
    pub fn restore(&mut self, store: &Store, work: &mut Work) -> Result<bool> {
        if self.mode != Cycles::Ignore {
            self.recompute(store, work)?;
        }
        Ok(self.knows_a_cycle())
    }

    pub fn has_cycle(&mut self, store: &Store, work: &mut Work) -> Result<bool> {
        if !self.knows_a_cycle() {
            self.partition(store, work)?;
        }
        Ok(self.knows_a_cycle())
    }

    /// Every vertex, in topological order.
    pub fn ordered(&mut self, store: &Store, work: &mut Work) -> Result<Vec<Member>> {
        self.partition(store, work)?;
        if self.mode != Cycles::Ignore && self.tracker.is_none() {
            self.start_tracker(store, store.len(), work)?;
        }
        let ranked = |vertex| {
            let rank = match &mut self.tracker {
                Some(tracker) => tracker.rank(vertex),
                None => self.on_demand.ranks[vertex].into(),
            };
            (rank, Member { component: self.partition.name(vertex), vertex })
        };
        let mut members: Vec<_> = store.labels.present().map(ranked).collect();
        members.sort_unstable();
        Ok(members.into_iter().map(|(_, member)| member).collect())
    }

    /// A shortest path along the edges in the first `len` slots, which must be all that the tracker holds.
    pub(super) fn path(&mut self, store: &Store, len: usize, ends: [VertexId; 2]) -> Option<Vec<EdgeId>> {
        let is_held = |edge: EdgeId| edge.index() < len;
        let Some(tracker) = &mut self.tracker else { return self.paths.path(store, ends, |edge, _| is_held(edge)) };
        let [first, last] = ends.map(|end| tracker.rank(end));
        let allowed = |edge, end| is_held(edge) && (first..=last).contains(&tracker.rank(end));
        if first > last { None } else { self.paths.path(store, ends, allowed) }
    }

    pub fn reaches(&mut self, store: &Store, ends @ [from, to]: [VertexId; 2]) -> bool {
        self.partition.name(from) == self.partition.name(to) || self.path(store, store.len(), ends).is_some()
    }

    pub fn find_cycle(&mut self, store: &Store, edge: EdgeId) -> Option<Vec<EdgeId>> {
        let [tail, head] = store.ends[edge];
        self.path(store, store.len(), [head, tail]).map(|path| closed_by(edge, path))
    }
}

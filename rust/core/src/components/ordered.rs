//! The default engine's components: online search, until a batch has cost as much as looking at its
//! whole future would.

use super::offline_scc::{Merges, TimedEdge, merge_times};
use super::tarjan::Tarjan;
use super::two_way::TwoWaySearch;
use crate::Result;
use crate::engine::ComponentTracker;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::tools::union_find::UnionFind;
use crate::work::Work;

/// With fewer edges left in a batch, going offline cannot pay.
const SHORTEST_OFFLINE_RUN: usize = 32;

pub(crate) struct OrderedComponents {
    search: TwoWaySearch,
    rejects: bool,
    /// The search holds the edges below this, and may be ahead of the caller.
    known: usize,
    /// The merges among the known edges that the caller has yet to hear of.
    foreseen: Merges,
    /// The end of the current batch, and the search steps spent on it.
    batch: (usize, u64),
}

impl OrderedComponents {
    /// Starts with the store's first `len` edges, whose components are `sets`.
    pub fn new(
        store: &Store,
        len: usize,
        mut sets: UnionFind<VertexId>,
        rejects: bool,
        work: &mut Work,
    ) -> Result<Self> {
        let edges = &store.ends.values()[..len];
        sets.grow(edges.iter().flatten().max().map_or(0, |vertex| vertex.index() + 1));
        let rank = Tarjan::default().components(sets.len(), edges.iter().copied(), work)?.clone();
        let search = ordered_search(sets, rank.values(), work)?;
        Ok(Self { search, rejects, known: len, foreseen: Merges::new(), batch: (0, 0) })
    }

    /// Takes in the rest of the store at once.
    #[cold]
    fn foresee(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        work.stats.offline_switches += 1;
        let mut sets = std::mem::take(&mut self.search).sets;
        sets.grow(store.num_vertices());
        let edges = store.ends.values();
        let rank = Tarjan::default().components(sets.len(), edges.iter().copied(), work)?.clone();
        let mut merging = Vec::new();
        for (arrival, &[tail, head]) in store.ends.iter() {
            work.spend(1)?;
            if rank[tail] == rank[head] {
                let ends = [sets.find(tail), sets.find(head)];
                merging.extend((ends[0] != ends[1]).then_some(TimedEdge { ends, arrival }));
            }
        }
        self.foreseen = merge_times(merging, EdgeId::new(self.known), &mut sets, work)?;
        self.search = ordered_search(sets, rank.values(), work)?;
        self.known = store.len();
        Ok(())
    }
}

/// A search that starts from the components `sets`, given a topological rank for each vertex.
fn ordered_search(mut sets: UnionFind<VertexId>, rank: &[u32], work: &mut Work) -> Result<TwoWaySearch> {
    // Ranks count down from the greatest, one for each component of the graph.
    let mut roots = vec![VertexId::NONE; rank.iter().min().map_or(0, |least| (u32::MAX - least) as usize + 1)];
    for vertex in (0..sets.len()).map(VertexId::new) {
        work.spend(1)?;
        roots[(u32::MAX - rank[vertex.index()]) as usize] = sets.find(vertex);
    }
    roots.reverse();
    Ok(TwoWaySearch::new(sets, &roots))
}

impl ComponentTracker for OrderedComponents {
    fn insert(&mut self, store: &Store, edge: EdgeId, merged: &mut Vec<VertexId>, work: &mut Work) -> Result<bool> {
        if edge.index() < self.known {
            while let Some(&(_, root)) = self.foreseen.front().filter(|(time, _)| *time == edge) {
                merged.push(root);
                self.foreseen.pop_front();
            }
            if edge.index() + 1 == self.known {
                self.foreseen = Merges::new();
            }
            return Ok(!merged.is_empty());
        }
        let closes =
            self.search.insert(&store.ends.values()[..=edge.index()], (!self.rejects).then_some(merged), work)?;
        if closes && self.rejects {
            return Ok(true);
        }
        self.known = edge.index() + 1;
        let steps = std::mem::take(&mut self.search.steps);
        if steps > 0 {
            work.stats.search_steps += steps;
            self.batch = (store.len(), steps + if self.batch.0 == store.len() { self.batch.1 } else { 0 });
            let budget = (store.len() + store.num_vertices()) as u64;
            if self.batch.1 > budget && store.len() - self.known >= SHORTEST_OFFLINE_RUN {
                self.foresee(store, work)?;
            }
        }
        Ok(closes)
    }

    fn retract(&mut self, store: &Store, first: EdgeId) -> bool {
        if self.known <= first.index() {
            return true;
        }
        // Looking ahead merges components even in a tracker that rejects.
        let merged_ahead = store.ends.values()[first.index()..self.known]
            .iter()
            .any(|&[tail, head]| self.search.key(tail) == self.search.key(head));
        if !self.rejects || merged_ahead {
            return false;
        }
        self.search.truncate(store.ends.values(), first.index());
        (self.known, self.batch) = (first.index(), (0, 0));
        true
    }

    fn rank(&mut self, vertex: VertexId) -> i128 {
        self.search.key(vertex).into()
    }
}

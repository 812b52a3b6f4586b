//! The edges as they were, for the solutions that are still in use.
//!
//! A version leads to the next by the old rows of one change, and the last leads to the store itself or to a copy of it.
//! Insertions leave no rows: they only add higher ids, and a solution knows how many edges it had. Nothing is written
//! while no version is held. A chain that has grown long ends in a copy, so holding a version for ever takes O(m)
//! memory, and holding all of them takes amortised O(1) for each edge that changes.

use std::sync::{Arc, OnceLock};

use super::{Edge, EdgeId, Numbers, Store, Vertex};

/// A row takes two or three times the room of an edge in a copy. So with a row for this many edges, a chain adds about
/// a third to the copy that ends it.
const EDGES_PER_ROW: usize = 8;

/// Even the copy of an empty store takes the room of several rows.
const FREE_ROWS: usize = 16;

/// An id and what it stood for, if it was present.
type Row = (usize, Option<([Vertex; 2], Numbers)>);

#[derive(Default)]
pub(crate) struct Version {
    /// Empty until the store changes by more than an insertion.
    end: OnceLock<End>,
}

enum End {
    Change { old: Box<[Row]>, next: Arc<Version> },
    Copy(Box<Store>),
}

impl Version {
    pub fn is_past(&self) -> bool {
        self.end.get().is_some()
    }

    /// This version's edges with their ids, and then some that were inserted later. O(m).
    pub fn edges<'a>(&'a self, current: &'a Store) -> impl Iterator<Item = (usize, Edge)> {
        let (mut version, mut rows) = (self, Vec::<&Row>::new());
        let base = loop {
            match version.end.get() {
                None => break current,
                Some(End::Copy(copy)) => break copy,
                Some(End::Change { old, next }) => {
                    rows.extend(old);
                    version = next;
                }
            }
        };
        // The sort is stable, so the oldest row of each id stays.
        rows.sort_by_key(|(id, _)| id);
        rows.dedup_by_key(|(id, _)| id);
        let (mut rows, mut edges) = (rows.into_iter().peekable(), base.edges_with_ids().peekable());
        std::iter::from_fn(move || {
            while let Some(&(id, old)) = rows.next_if(|row| edges.peek().is_none_or(|&(id, _)| row.0 <= id)) {
                edges.next_if(|edge| edge.0 == id);
                if let Some((ends, numbers)) = old {
                    return Some((id, numbers.between(ends)));
                }
            }
            edges.next()
        })
    }
}

/// Frees a chain link by link, as recursion would overflow the stack.
impl Drop for Version {
    fn drop(&mut self) {
        let mut end = self.end.take();
        while let Some(End::Change { next, .. }) = end {
            end = Arc::into_inner(next).and_then(|mut next| next.end.take());
        }
    }
}

/// The graph's end of the chain.
#[derive(Default)]
pub(crate) struct Versions {
    newest: Option<Arc<Version>>,
    /// The length of the chain. A link counts as one more row.
    rows: usize,
}

impl Versions {
    pub fn current(&mut self) -> Arc<Version> {
        self.newest.get_or_insert_default().clone()
    }

    /// Must come before the store loses these edges, gets them back or changes their numbers.
    pub fn preserve(&mut self, store: &Store, edges: impl ExactSizeIterator<Item = EdgeId>) {
        let Self { newest, rows } = std::mem::take(self);
        let Some(held) = newest.filter(|newest| Arc::strong_count(newest) > 1) else { return };
        let rows = rows + edges.len() + 1;
        held.end.get_or_init(|| {
            if rows > FREE_ROWS + store.num_edges() / EDGES_PER_ROW {
                return End::Copy(Box::new(store.compacted()));
            }
            let row =
                |edge| (store.id(edge), store.is_present(edge).then(|| (store.ends_of(edge), store.numbers(edge))));
            self.rows = rows;
            End::Change { old: edges.map(row).collect(), next: self.current() }
        });
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::{Cycles, Engine, Goal, IncrementalGraph, Number, Problem, Update};

    fn path(edges: i64) -> Store {
        let mut store = Store::default();
        (0..edges).for_each(|tail| store.push(Edge::new(tail, tail + 1)).unwrap());
        store
    }

    /// The rows and the copies that a version keeps alive.
    fn weight(mut version: &Version) -> (usize, usize) {
        let mut rows = 0;
        while let Some(End::Change { old, next }) = version.end.get() {
            (rows, version) = (rows + old.len(), next);
        }
        (rows, version.is_past().into())
    }

    #[test]
    fn a_version_costs_its_changes_and_at_most_one_copy() {
        let (store, mut versions) = (path(400_000), Versions::default());
        let oldest = versions.current();
        store.edges().take(100).for_each(|edge| versions.preserve(&store, [edge].into_iter()));
        assert_eq!(weight(&oldest), (100, 0));
        store.edges().for_each(|edge| versions.preserve(&store, [edge].into_iter()));
        assert!(matches!(weight(&oldest), (..50_000, 1)) && versions.newest.is_none());
    }

    #[test]
    fn old_solutions_keep_their_edges_through_every_change() {
        let mut random = fastrand::Rng::with_seed(1);
        let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
        let watch = graph.watch(Problem::MaxFlow { source: 0, target: 1 }, Goal::Exact).unwrap();
        let (mut kept, mut what_ifs) = (Vec::new(), Vec::new());
        for step in 0..6000 {
            let mut ids = Vec::from_iter(graph.edge_ids());
            random.shuffle(&mut ids);
            let some = ids.iter().copied().take(if random.u8(..30) == 0 { 40 } else { random.usize(1..4) });
            let number = Number::decimal(random.i64(0..1000), random.u8(..2)).unwrap();
            match random.u8(..16) {
                0..5 => {
                    let edges = (0..4).map(|_| Edge::new(random.i64(0..20), random.i64(0..20)).with_capacity(number));
                    _ = graph.insert_edges(edges).unwrap();
                }
                5..8 => _ = graph.remove_edges(some).unwrap(),
                8..10 => _ = graph.update_edges(some.map(|id| (id, Update::new().with_capacity(number)))).unwrap(),
                10 => assert!(
                    graph.update_edges(some.map(|id| (id, Update::new().with_capacity(-1)))).is_err() || ids.is_empty()
                ),
                11 if what_ifs.len() < 2 => what_ifs.push(graph.begin_what_if()),
                11..14 => what_ifs.pop().into_iter().for_each(|what_if| graph.end_what_if(what_if)),
                14 if step % 8 == 0 => _ = graph.remove_vertex(random.i64(2..20)),
                _ => kept.push((graph.solution(watch).unwrap(), Vec::from_iter(graph.edge_ids().zip(graph.edges())))),
            }
            if kept.len() > 12 {
                let (solution, edges) = kept.swap_remove(random.usize(..kept.len()));
                assert_eq!(Vec::from_iter(graph.edges_of(&solution)), edges);
                graph.verify(watch, &solution).unwrap();
            }
        }
    }
}

//! Passes over the store that keep nothing: orders by Kahn's algorithm, and what a vertex reaches.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashSet;

use super::{Store, VertexId};
use crate::Result;
use crate::tools::Direction::{self, Forward};
use crate::tools::arena::Arena;
use crate::work::Work;

/// How many edges into each vertex come from vertices that have not been placed.
struct Blockers(Arena<VertexId, u32>);

impl Blockers {
    fn count(store: &Store) -> Self {
        let mut counts = Arena::filled(store.vertex_slots(), 0);
        store.pairs(store.len()).for_each(|[_, head]| counts[head] += 1);
        Self(counts)
    }

    fn unblocked(&self, store: &Store) -> Vec<VertexId> {
        store.labels.present().filter(|&vertex| self.0[vertex] == 0).collect()
    }

    fn place(
        &mut self,
        store: &Store,
        vertex: VertexId,
        work: &mut Work,
        mut unblock: impl FnMut(VertexId),
    ) -> Result<()> {
        for (_, head) in store.adjacency().edges(vertex, Forward) {
            self.0[head] -= 1;
            if self.0[head] == 0 {
                unblock(head);
            }
            work.spend(1)?;
        }
        Ok(())
    }
}

/// The store must have no cycle.
pub(crate) fn earliest_first(store: &Store, work: &mut Work) -> Result<Vec<VertexId>> {
    let (mut blockers, mut order) = (Blockers::count(store), Vec::new());
    let mut ready = BinaryHeap::from_iter(blockers.unblocked(store).into_iter().map(Reverse));
    while let Some(Reverse(vertex)) = ready.pop() {
        order.push(vertex);
        blockers.place(store, vertex, work, |next| ready.push(Reverse(next)))?;
    }
    Ok(order)
}

/// The store must have no cycle.
pub(crate) fn generations(store: &Store, work: &mut Work) -> Result<Vec<Vec<VertexId>>> {
    let (mut blockers, mut generations) = (Blockers::count(store), Vec::new());
    let mut ready = blockers.unblocked(store);
    while !ready.is_empty() {
        let mut next = Vec::new();
        ready.iter().try_for_each(|&vertex| blockers.place(store, vertex, work, |head| next.push(head)))?;
        next.sort_unstable();
        generations.push(std::mem::replace(&mut ready, next));
    }
    Ok(generations)
}

/// The other vertices that `start` reaches in a direction. A hash set keeps the cost to what is reached.
pub(crate) fn beyond(store: &Store, start: VertexId, direction: Direction) -> Vec<VertexId> {
    let (mut seen, mut reached, mut scanned) = (FxHashSet::from_iter([start]), vec![start], 0);
    while let Some(&vertex) = reached.get(scanned) {
        reached.extend(store.adjacency().edges(vertex, direction).map(|(_, end)| end).filter(|&end| seen.insert(end)));
        scanned += 1;
    }
    reached.split_off(1)
}

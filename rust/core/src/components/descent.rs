//! Some vertices and all that they reach, put in order at a cost that follows their edges.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::FxHashMap;

use super::tarjan::Tarjan;
use crate::Result;
use crate::store::paths::path_among;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::Forward;
use crate::tools::arena::{Arena, Id};
use crate::work::{Work, effort};

/// A part of the graph that no edge leaves. It numbers its vertices from 0, in the order in which they were found.
#[derive(Default)]
pub(crate) struct Descent {
    /// The store's slot for each of those numbers.
    slots: Arena<VertexId, VertexId>,
    numbers: FxHashMap<VertexId, VertexId>,
    /// In order of their tails' numbers, with the numbers of their ends.
    edges: Vec<(EdgeId, [VertexId; 2])>,
    /// Equal within a component, and growing along every other edge.
    ranks: Arena<VertexId, u32>,
}

impl Descent {
    pub fn new(store: &Store, start: &[VertexId], work: &mut Work) -> Result<Self> {
        let (mut descent, mut tail) = (Self::default(), VertexId::new(0));
        start.iter().for_each(|&vertex| _ = descent.number(vertex));
        while let Some(&vertex) = descent.slots.get(tail) {
            for (edge, head) in store.adjacency().edges(vertex, Forward) {
                let head = descent.number(head);
                descent.edges.push((edge, [tail, head]));
                work.spend(effort::LOOKUP)?;
            }
            tail = VertexId::new(tail.index() + 1);
        }
        let pairs = descent.edges.iter().map(|&(_, ends)| ends);
        descent.ranks = Tarjan::default().components(descent.slots.len(), pairs, work)?.clone();
        Ok(descent)
    }

    fn number(&mut self, vertex: VertexId) -> VertexId {
        *self.numbers.entry(vertex).or_insert_with(|| self.slots.push(vertex))
    }

    /// Each vertex after the rank of its component, sorted.
    pub fn ranked(&self) -> Vec<(u32, VertexId)> {
        let mut ranked = Vec::from_iter(self.slots.iter().map(|(number, &slot)| (self.ranks[number], slot)));
        ranked.sort_unstable();
        ranked
    }

    /// The edges of a cycle, if there is one.
    pub fn cycle(&self, store: &Store) -> Option<Vec<EdgeId>> {
        let inner = self.edges.iter().filter(|(_, [tail, head])| self.ranks[*tail] == self.ranks[*head]);
        let inner = Vec::from_iter(inner.map(|&(edge, _)| edge));
        let newest = *inner.iter().max()?;
        let [tail, head] = store.ends[newest];
        let way_back = if tail == head { Vec::new() } else { path_among(store, &inner, [head, tail])? };
        Some(super::closed_by(newest, way_back))
    }

    /// At each place the earliest-mentioned vertex that may come next. There must be no cycle.
    pub fn earliest_first(&self, work: &mut Work) -> Result<Vec<VertexId>> {
        let (mut blockers, mut order) = (Arena::filled(self.slots.len(), 0u32), Vec::new());
        self.edges.iter().for_each(|&(_, [_, head])| blockers[head] += 1);
        let entry = |number| Reverse((self.slots[number], number));
        let mut ready = BinaryHeap::from_iter(self.slots.ids().filter(|&number| blockers[number] == 0).map(entry));
        while let Some(Reverse((slot, number))) = ready.pop() {
            order.push(slot);
            let first = self.edges.partition_point(|&(_, [tail, _])| tail < number);
            for &(_, [_, head]) in self.edges[first..].iter().take_while(|&&(_, [tail, _])| tail == number) {
                blockers[head] -= 1;
                ready.extend((blockers[head] == 0).then(|| entry(head)));
                work.spend(effort::NODE)?;
            }
        }
        Ok(order)
    }
}

//! The edges at each vertex, for a prefix of the store.

use super::{EdgeId, Store, VertexId};
use crate::tools::Direction;
use crate::tools::arena::{Arena, Id};

#[derive(Clone, Debug, Default)]
pub(crate) struct Adjacency {
    newest: Arena<VertexId, [EdgeId; 2]>,
    older: Arena<EdgeId, [EdgeId; 2]>,
}

impl Adjacency {
    /// Must be called before the store drops the edges from `len` on.
    pub fn truncate(&mut self, store: &Store, len: usize) {
        for edge in (len..self.older.len()).rev().map(EdgeId::new) {
            for direction in Direction::BOTH {
                self.newest[store.ends[edge][direction]][direction] = self.older[edge][direction];
            }
        }
        self.older.truncate(len);
    }

    /// Takes in the store's first `len` edges.
    pub fn extend(&mut self, store: &Store, len: usize) {
        self.newest.grow(store.num_vertices());
        for edge in (self.older.len()..len).map(EdgeId::new) {
            let ends = store.ends[edge];
            self.older.push(Direction::BOTH.map(|way| std::mem::replace(&mut self.newest[ends[way]][way], edge)));
        }
    }

    /// Newest first.
    pub fn edges(&self, vertex: VertexId, direction: Direction) -> impl Iterator<Item = EdgeId> {
        std::iter::successors(self.newest[vertex][direction].get(), move |&edge| self.older[edge][direction].get())
    }
}

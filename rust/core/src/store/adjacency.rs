//! The edges at each vertex, in lists that gain an edge, lose one, or join in O(1).

use super::{EdgeId, VertexId};
use crate::tools::Direction;
use crate::tools::arena::Arena;

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Link {
    /// `NONE` while the edge is in no list.
    pub far_end: VertexId,
    pub next: EdgeId,
    /// For the first of a list, the last.
    previous: EdgeId,
}

/// The lists of one direction.
#[derive(Clone, Debug, Default)]
pub(crate) struct EdgeLists {
    first: Arena<VertexId, EdgeId>,
    links: Arena<EdgeId, Link>,
}

impl EdgeLists {
    #[inline]
    pub fn first(&self, owner: VertexId) -> EdgeId {
        self.first.get(owner).copied().unwrap_or_default()
    }

    #[inline]
    pub fn link(&self, edge: EdgeId) -> Link {
        self.links[edge]
    }

    /// Each edge with its far end, the one added last first.
    pub fn iter(&self, owner: VertexId) -> impl Iterator<Item = (EdgeId, VertexId)> {
        std::iter::successors(self.first(owner).get(), |&edge| self.links[edge].next.get())
            .map(|edge| (edge, self.links[edge].far_end))
    }

    #[inline]
    fn add(&mut self, owner: VertexId, edge: EdgeId, far_end: VertexId) {
        let next = std::mem::replace(self.first.entry(owner), edge);
        let previous = next.get().map_or(edge, |next| std::mem::replace(&mut self.links[next].previous, edge));
        *self.links.entry(edge) = Link { far_end, next, previous };
    }

    /// Does nothing if the edge is in no list.
    pub fn remove(&mut self, owner: VertexId, edge: EdgeId) {
        let Some(&Link { next, previous, .. }) = self.links.get(edge).filter(|link| link.far_end.is_some()) else {
            return;
        };
        self.links[edge].far_end = VertexId::NONE;
        *if self.first[owner] == edge { &mut self.first[owner] } else { &mut self.links[previous].next } = next;
        if let Some(after) = next.get().or(self.first[owner].get()) {
            self.links[after].previous = previous;
        }
    }

    fn absorb(&mut self, kept: VertexId, absorbed: VertexId) {
        let Some(moved) = self.first(absorbed).get() else { return };
        self.first[absorbed] = EdgeId::NONE;
        let Some(first) = self.first(kept).get() else { return *self.first.entry(kept) = moved };
        let last = self.links[first].previous;
        self.links[first].previous = std::mem::replace(&mut self.links[moved].previous, last);
        self.links[last].next = moved;
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Adjacency {
    pub lists: [EdgeLists; 2],
}

impl Adjacency {
    /// Lists an edge with its `owners`: its ends, or what stands for them.
    #[inline]
    pub fn add(&mut self, edge: EdgeId, ends: [VertexId; 2], owners: [VertexId; 2]) {
        for direction in Direction::BOTH {
            self.lists[direction].add(owners[direction], edge, ends[direction.opposite()]);
        }
    }

    /// `owners` hold the lists that the edge is in, if it is in any.
    pub fn remove(&mut self, edge: EdgeId, owners: [VertexId; 2]) {
        Direction::BOTH.into_iter().for_each(|direction| self.lists[direction].remove(owners[direction], edge));
    }

    /// Moves all of one vertex's edges to the end of another's lists.
    pub fn absorb(&mut self, kept: VertexId, absorbed: VertexId) {
        self.lists.iter_mut().for_each(|lists| lists.absorb(kept, absorbed));
    }

    pub fn edges(&self, vertex: VertexId, direction: Direction) -> impl Iterator<Item = (EdgeId, VertexId)> {
        self.lists[direction].iter(vertex)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::arena::Id;

    #[test]
    fn agrees_with_vectors() {
        let (mut random, mut lists) = (fastrand::Rng::with_seed(2), EdgeLists::default());
        let mut naive = vec![Vec::new(); 5];
        for edge in (0..3000).map(EdgeId::new) {
            let [one, other] = [(); 2].map(|()| random.usize(..5));
            match random.u8(..7) {
                0 if one != other => {
                    lists.absorb(VertexId::new(one), VertexId::new(other));
                    let moved = std::mem::take(&mut naive[other]);
                    naive[one].extend(moved);
                }
                1..5 if !naive[one].is_empty() => {
                    let place = random.usize(..naive[one].len());
                    lists.remove(VertexId::new(one), naive[one].remove(place));
                }
                _ => {
                    lists.add(VertexId::new(one), edge, VertexId::new(other));
                    naive[one].insert(0, edge);
                }
            }
            for (owner, expected) in naive.iter().enumerate() {
                assert!(lists.iter(VertexId::new(owner)).map(|(edge, _)| edge).eq(expected.iter().copied()));
                assert_eq!(expected.first().map(|&first| lists.link(first).previous), expected.last().copied());
            }
        }
    }
}

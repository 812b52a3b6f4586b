//! A list of vertices that compares positions in O(1), by keeping increasing 64-bit keys.
//!
//! Where keys run out, a window around the spot doubles until its keys span the square of its
//! size, and is spread evenly (after Dietz and Sleator): O(log n) amortised per insertion.

use crate::store::VertexId;
use crate::tools::arena::Arena;

/// The distance between keys at either end of the list, where growth tends to continue.
const STRIDE: u64 = 1 << 32;

#[derive(Clone, Debug, Default)]
pub(super) struct OrderList {
    keys: Arena<VertexId, u64>,
    /// `[previous, next]`.
    links: Arena<VertexId, [VertexId; 2]>,
    /// `[first, last]`.
    ends: [VertexId; 2],
}

impl OrderList {
    #[inline]
    pub fn key(&self, vertex: VertexId) -> u64 {
        self.keys[vertex]
    }

    /// The number of vertices, listed or not.
    #[inline]
    pub fn len(&self) -> usize {
        self.keys.len()
    }

    pub fn previous(&self, vertex: VertexId) -> VertexId {
        self.links[vertex][0]
    }

    /// Makes room for the vertices below `len`, without listing them.
    #[inline]
    pub fn grow(&mut self, len: usize) {
        self.keys.grow(len);
        self.links.grow(len);
    }

    fn after(&self, vertex: VertexId) -> VertexId {
        vertex.get().map_or(self.ends[0], |vertex| self.links[vertex][1])
    }

    #[inline]
    fn join(&mut self, left: VertexId, right: VertexId) {
        *if left.is_some() { &mut self.links[left][1] } else { &mut self.ends[0] } = right;
        *if right.is_some() { &mut self.links[right][0] } else { &mut self.ends[1] } = left;
    }

    pub fn remove(&mut self, vertex: VertexId) {
        let [previous, next] = self.links[vertex];
        self.join(previous, next);
    }

    /// Lists the next new vertex first or last.
    #[inline(always)]
    pub fn push(&mut self, at_front: bool) {
        let vertex = self.keys.push(0);
        self.links.push([VertexId::NONE; 2]);
        self.list_at_end(vertex, at_front);
    }

    /// Moves a listed vertex to the first or the last place.
    pub fn move_to_end(&mut self, vertex: VertexId, at_front: bool) {
        self.remove(vertex);
        self.list_at_end(vertex, at_front);
    }

    #[inline(always)]
    fn list_at_end(&mut self, vertex: VertexId, at_front: bool) {
        let [first, last] = self.ends;
        let (key, [left, right]) = match first.get() {
            Some(_) if at_front => (self.keys[first].checked_sub(STRIDE), [VertexId::NONE, first]),
            Some(_) => (self.keys[last].checked_add(STRIDE), [last, VertexId::NONE]),
            None => (None, self.ends),
        };
        let Some(key) = key else { return self.insert_after(left, &[vertex]) };
        self.keys[vertex] = key;
        self.join(left, vertex);
        self.join(vertex, right);
    }

    /// Lists `block` right after `anchor`, or at the front if that is `NONE`.
    pub fn insert_after(&mut self, anchor: VertexId, block: &[VertexId]) {
        let (mut left, mut right) = (anchor, self.after(anchor));
        let mut previous = left;
        for &vertex in block {
            self.join(previous, vertex);
            previous = vertex;
        }
        self.join(previous, right);

        let (mut count, mut needed) = (block.len() as u64, block.len() as u64);
        loop {
            let low = left.get().map_or(0, |vertex| self.keys[vertex]);
            let high = right.get().map_or(u64::MAX, |vertex| self.keys[vertex]);
            if high - low > needed {
                return self.spread([left, right], [low, high], count);
            }
            for _ in 0..count.div_ceil(2) {
                for (side, edge) in [&mut left, &mut right].into_iter().enumerate() {
                    if edge.is_some() {
                        *edge = self.links[*edge][side];
                        count += 1;
                    }
                }
            }
            needed = count.saturating_mul(count).saturating_mul(16);
        }
    }

    /// Gives new keys to the `count` vertices strictly between two others.
    fn spread(&mut self, [left, right]: [VertexId; 2], [low, high]: [u64; 2], count: u64) {
        let mut step = (high - low) / (count + 1);
        if !left.is_some() || !right.is_some() {
            step = step.min(STRIDE);
        }
        let unused = high - low - step * (count + 1);
        let mut key = match (left.is_some(), right.is_some()) {
            (true, _) => low,
            (false, true) => unused,
            (false, false) => unused / 2,
        };
        let mut vertex = self.after(left);
        while vertex != right {
            key += step;
            self.keys[vertex] = key;
            vertex = self.links[vertex][1];
        }
    }

    /// The list, after checking its links and keys.
    #[cfg(test)]
    pub fn checked(&self) -> Vec<VertexId> {
        let list: Vec<_> = std::iter::successors(self.ends[0].get(), |&v| self.links[v][1].get()).collect();
        assert!(list.windows(2).all(|w| self.key(w[0]) < self.key(w[1]) && self.previous(w[1]) == w[0]));
        assert_eq!(list.last().copied(), self.ends[1].get());
        list
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::arena::Id;

    #[test]
    fn agrees_with_a_vector_when_insertions_crowd() {
        let (mut random, mut list, mut naive) = (fastrand::Rng::with_seed(3), OrderList::default(), Vec::new());
        list.grow(6000);
        for first in (0..6000).step_by(3) {
            let block = [0, 1, 2].map(|offset| VertexId::new(first + offset));
            let place = [0, naive.len(), naive.len().min(4), naive.len() / 2][random.usize(..4)];
            list.insert_after(place.checked_sub(1).map_or(VertexId::NONE, |before| naive[before]), &block);
            naive.splice(place..place, block);
            list.remove(naive.remove(random.usize(..naive.len())));
            assert_eq!(list.checked(), naive);
        }
    }
}

//! Sets of vertices that no edge leaves. They only grow, so after a removal they may hold more than they must.

use super::view::View;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction;
use crate::tools::arena::{Arena, Id};

/// All that one vertex has reached in one direction.
#[derive(Clone, Debug)]
pub(super) struct Reach {
    pub direction: Direction,
    is_reached: Arena<VertexId, bool>,
}

impl Reach {
    /// Also returns its effort.
    pub fn new(view: View, start: VertexId, direction: Direction) -> (Self, usize) {
        let mut reach = Self { direction, is_reached: Arena::default() };
        let effort = reach.spread(view, start, |_| {});
        (reach, effort)
    }

    #[inline(always)]
    pub fn contains(&self, vertex: VertexId) -> bool {
        self.is_reached.get(vertex) == Some(&true)
    }

    /// Takes in an edge of the view, tells of each vertex that is new, and returns its effort.
    #[inline]
    pub fn follow(&mut self, view: View, edge: EdgeId, on_arrival: impl FnMut(VertexId)) -> usize {
        let [near, far] = [self.direction, self.direction.opposite()].map(|side| view.store.ends[edge][side]);
        if self.contains(near) && !self.contains(far) { self.spread(view, far, on_arrival) } else { 0 }
    }

    fn spread(&mut self, view: View, start: VertexId, mut on_arrival: impl FnMut(VertexId)) -> usize {
        self.is_reached.grow(view.store.vertex_slots());
        self.is_reached[start] = true;
        let (mut open, mut effort) = (vec![start], 0);
        while let Some(vertex) = open.pop() {
            on_arrival(vertex);
            let ends = view.steps(vertex, self.direction).map(|(_, end, _)| end);
            open.extend(ends.filter(|&end| !std::mem::replace(&mut self.is_reached[end], true)));
            effort += 1 + view.degree(vertex, self.direction);
        }
        effort
    }
}

/// The vertices that the source has reached, and that have reached the target. A negative cycle elsewhere does no harm.
#[derive(Clone, Debug)]
pub(super) struct Corridor([Reach; 2]);

impl Corridor {
    /// Also returns its effort.
    pub fn new(store: &Store, len: usize, ends: [VertexId; 2]) -> (Self, usize) {
        let [(ahead, there), (behind, back)] =
            Direction::BOTH.map(|side| Reach::new(View::new(store, len, None), ends[side], side));
        (Self([ahead, behind]), there + back)
    }

    #[inline(always)]
    pub fn contains(&self, vertex: VertexId) -> bool {
        self.0.iter().all(|reach| reach.contains(vertex))
    }

    /// Takes in one of the edges in the first `len` slots, and returns the vertices that it has brought in.
    pub fn follow(&mut self, store: &Store, len: usize, edge: EdgeId) -> Vec<VertexId> {
        debug_assert!(edge.index() < len);
        let mut reached = Vec::new();
        for reach in &mut self.0 {
            reach.follow(View::new(store, len, None), edge, |vertex| reached.push(vertex));
        }
        reached.retain(|&vertex| self.contains(vertex));
        reached
    }
}

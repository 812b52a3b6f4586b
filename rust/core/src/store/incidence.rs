//! The edges at each vertex, side by side in memory, so that every search can share one index.

use super::{EdgeId, VertexId};
use crate::tools::Direction;
use crate::tools::arena::{Arena, Id};
use crate::tools::lists::Lists;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Step {
    pub edge: EdgeId,
    pub far_end: VertexId,
}

/// An edge comes and goes in O(1), amortised.
#[derive(Clone, Debug, Default)]
pub(crate) struct Incidence {
    /// The edges that `[leave, arrive]`.
    lists: [Lists<VertexId, Step>; 2],
    /// Where each edge stands in its two lists.
    positions: Arena<EdgeId, [u32; 2]>,
}

impl Incidence {
    pub fn new(vertices: usize, edges: impl Iterator<Item = (EdgeId, [VertexId; 2])> + Clone) -> Self {
        let mut degrees = Arena::<VertexId, [u32; 2]>::filled(vertices, [0; 2]);
        for (_, ends) in edges.clone() {
            Direction::BOTH.into_iter().for_each(|side| degrees[ends[side]][side] += 1);
        }
        let lists = Direction::BOTH.map(|side| Lists::with_room(degrees.values().iter().map(|degree| degree[side])));
        let mut incidence = Self { lists, positions: Arena::default() };
        incidence.positions.reserve(degrees.values().iter().map(|degree| degree[0] as usize).sum());
        edges.for_each(|(edge, ends)| incidence.add(edge, ends));
        incidence
    }

    #[inline]
    pub fn add(&mut self, edge: EdgeId, ends: [VertexId; 2]) {
        *self.positions.entry(edge) = Direction::BOTH.map(|side| {
            self.lists[side].grow(ends[side].index() + 1);
            self.lists[side].push(ends[side], Step { edge, far_end: ends[side.opposite()] })
        });
    }

    pub fn remove(&mut self, edge: EdgeId, ends: [VertexId; 2]) {
        for side in Direction::BOTH {
            let position = self.positions[edge][side];
            if let Some(filler) = self.lists[side].swap_remove(ends[side], position) {
                self.positions[filler.edge][side] = position;
            }
        }
    }

    #[inline(always)]
    pub fn steps(&self, vertex: VertexId, direction: Direction) -> &[Step] {
        self.lists[direction].get(vertex)
    }

    /// Each edge with its far end. While none has been removed, the newest comes first.
    pub fn edges(&self, vertex: VertexId, direction: Direction) -> impl Iterator<Item = (EdgeId, VertexId)> {
        self.steps(vertex, direction).iter().rev().map(|step| (step.edge, step.far_end))
    }

    /// The edges at any of the vertices, each once and in order.
    pub fn incident(&self, vertices: impl IntoIterator<Item = VertexId>) -> Vec<EdgeId> {
        let at = |vertex| self.lists.iter().flat_map(move |lists| lists.get(vertex)).map(|step| step.edge);
        let mut edges: Vec<_> = vertices.into_iter().flat_map(at).collect();
        edges.sort_unstable();
        edges.dedup();
        edges
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_a_list_of_edges() {
        let (mut random, mut incidence) = (fastrand::Rng::with_seed(2), Incidence::default());
        let mut naive = Vec::new();
        for edge in (0..3000).map(EdgeId::new) {
            match random.u8(..100) {
                0 => incidence = Incidence::new(9, naive.iter().copied()),
                1..48 if !naive.is_empty() => {
                    let (edge, ends) = naive.remove(random.usize(..naive.len()));
                    incidence.remove(edge, ends);
                }
                _ => {
                    let ends = [(); 2].map(|()| VertexId::new(random.usize(..9)));
                    naive.push((edge, ends));
                    incidence.add(edge, ends);
                }
            }
            for (vertex, side) in
                (0..10).map(VertexId::new).flat_map(|vertex| Direction::BOTH.map(|side| (vertex, side)))
            {
                let mut listed = Vec::from_iter(incidence.edges(vertex, side));
                listed.sort();
                let own = naive.iter().filter(|(_, ends)| ends[side] == vertex);
                assert_eq!(listed, Vec::from_iter(own.map(|&(edge, ends)| (edge, ends[side.opposite()]))));
            }
        }
    }
}

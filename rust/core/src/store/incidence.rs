//! The edges at each vertex, side by side in memory, so that every search can share one index.

use super::{EdgeId, VertexId};
use crate::tools::Direction;
use crate::tools::arena::{Arena, Id};
use crate::tools::lists::Lists;
use crate::tools::patches::in_patches;

/// The lists of so many edges stay in the processor's cache in any order.
const CACHED_EDGES: usize = 1 << 17;

/// The steps of searches, for each edge, that pay for arranging the lists.
const ARRANGING_WORK: u64 = 4;

/// A new edge can move two lists away from their neighbours, so the order is worn once one edge in this many is new.
const NEW_SHARE: usize = 16;

/// An edge as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Step {
    pub edge: EdgeId,
    pub far_end: VertexId,
    /// A copy, which saves a search a wait for memory at each edge.
    pub weight: i64,
}

/// An edge comes and goes in O(1), amortised.
#[derive(Clone, Debug, Default)]
pub(crate) struct Incidence {
    /// The edges that `[leave, arrive]`.
    lists: [Lists<VertexId, Step>; 2],
    /// Where each edge stands in its two lists.
    positions: Arena<EdgeId, [u32; 2]>,
    /// The decimal places of the weights.
    pub places: u8,
    /// The graph's search steps and its edges when the lists were last arranged.
    arranged_at: (u64, usize),
}

impl Incidence {
    pub fn new(vertices: usize, places: u8, edges: impl Iterator<Item = (EdgeId, [VertexId; 2], i64)> + Clone) -> Self {
        let mut degrees = Arena::<VertexId, [u32; 2]>::filled(vertices, [0; 2]);
        for (_, ends, _) in edges.clone() {
            Direction::BOTH.into_iter().for_each(|side| degrees[ends[side]][side] += 1);
        }
        let lists = Direction::BOTH.map(|side| Lists::with_room(degrees.values().iter().map(|degree| degree[side])));
        let mut incidence = Self { lists, positions: Arena::default(), places, arranged_at: (0, 0) };
        incidence.positions.reserve(degrees.values().iter().map(|degree| degree[0] as usize).sum());
        edges.for_each(|(edge, ends, weight)| incidence.add(edge, ends, weight));
        incidence
    }

    #[inline]
    pub fn add(&mut self, edge: EdgeId, ends: [VertexId; 2], weight: i64) {
        *self.positions.entry(edge) = Direction::BOTH.map(|side| {
            self.lists[side].grow(ends[side].index() + 1);
            self.lists[side].push(ends[side], Step { edge, far_end: ends[side.opposite()], weight })
        });
    }

    #[inline]
    pub fn reweigh(&mut self, edge: EdgeId, ends: [VertexId; 2], weight: i64) {
        for side in Direction::BOTH {
            self.lists[side][ends[side]][self.positions[edge][side] as usize].weight = weight;
        }
    }

    pub fn reweigh_all(&mut self, weight: impl Fn(EdgeId) -> i64) {
        for lists in &mut self.lists {
            for vertex in (0..lists.len()).map(VertexId::new) {
                lists[vertex].iter_mut().for_each(|step| step.weight = weight(step.edge));
            }
        }
    }

    pub fn remove(&mut self, edge: EdgeId, ends: [VertexId; 2]) {
        for side in Direction::BOTH {
            let position = self.positions[edge][side];
            if let Some(filler) = self.lists[side].swap_remove(ends[side], position) {
                self.positions[filler.edge][side] = position;
            }
        }
    }

    /// Puts the lists of neighbours side by side, if searches have paid for that and enough of the edges are new.
    #[inline]
    pub fn arrange_if_worn(&mut self, steps: u64, edges: usize) {
        let (earlier_steps, earlier_edges) = self.arranged_at;
        if edges > CACHED_EDGES
            && edges > earlier_edges + earlier_edges / NEW_SHARE
            && steps > earlier_steps + ARRANGING_WORK * edges as u64
        {
            self.arranged_at = (steps, edges);
            self.arrange();
        }
    }

    #[cold]
    fn arrange(&mut self) {
        let vertices = self.lists[0].len().max(self.lists[1].len());
        let neighbours = |vertex| self.lists.iter().flat_map(move |lists| lists.get(vertex)).map(|step| step.far_end);
        let order = in_patches(vertices, neighbours);
        for lists in &mut self.lists {
            lists.grow(vertices);
            lists.arrange(&order);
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
                0 => incidence = Incidence::new(9, 0, naive.iter().copied()),
                1 => incidence.arrange(),
                99 => {
                    naive.iter_mut().for_each(|(edge, _, weight)| *weight = edge.index() as i64);
                    incidence.reweigh_all(|edge| edge.index() as i64);
                }
                2..48 if !naive.is_empty() => {
                    let (edge, ends, _) = naive.remove(random.usize(..naive.len()));
                    incidence.remove(edge, ends);
                }
                _ => {
                    let ends = [(); 2].map(|()| VertexId::new(random.usize(..9)));
                    naive.push((edge, ends, random.i64(..)));
                    incidence.add(edge, ends, 0);
                    incidence.reweigh(edge, ends, naive[naive.len() - 1].2);
                }
            }
            for (vertex, side) in
                (0..10).map(VertexId::new).flat_map(|vertex| Direction::BOTH.map(|side| (vertex, side)))
            {
                let mut listed = Vec::from_iter(
                    incidence.steps(vertex, side).iter().map(|step| (step.edge, step.far_end, step.weight)),
                );
                listed.sort();
                let own = naive.iter().filter(|(_, ends, _)| ends[side] == vertex);
                assert_eq!(
                    listed,
                    Vec::from_iter(own.map(|&(edge, ends, weight)| (edge, ends[side.opposite()], weight)))
                );
            }
        }
    }
}

//! Plain searches in the store, for witnesses and queries.

use super::adjacency::Adjacency;
use super::{EdgeId, Store, VertexId};
use crate::Edge;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id, IdSet};

/// Indexes the store only when it is asked something.
#[derive(Clone, Debug, Default)]
pub(crate) struct PathFinder {
    pub adjacency: Adjacency,
    reached: [IdSet<VertexId>; 2],
    via: Arena<VertexId, [EdgeId; 2]>,
}

impl PathFinder {
    /// A simple path between `ends` along the first `len` edges, of which it uses only those that
    /// are `allowed`. Searches from both ends in turn, so it stops when either side is exhausted.
    pub fn path(
        &mut self,
        store: &Store,
        len: usize,
        ends: [VertexId; 2],
        mut allowed: impl FnMut(EdgeId) -> bool,
    ) -> Option<Vec<EdgeId>> {
        self.adjacency.extend(store, len);
        self.via.grow(store.num_vertices());
        for direction in Direction::BOTH {
            self.reached[direction].clear();
            self.reached[direction].insert(ends[direction]);
            self.via[ends[direction]][direction] = EdgeId::NONE;
        }
        let mut edges = Direction::BOTH.map(|direction| self.adjacency.edges(ends[direction], direction));
        let (mut scanned, mut direction, mut newest) = ([0; 2], Backward, ends[0]);
        while !self.reached.iter().all(|reached| reached.contains(newest)) {
            direction = direction.opposite();
            let Some(edge) = edges[direction].next() else {
                scanned[direction] += 1;
                edges[direction] =
                    self.adjacency.edges(*self.reached[direction].members().get(scanned[direction])?, direction);
                continue;
            };
            let far_end = store.ends[edge][direction.opposite()];
            if allowed(edge) && self.reached[direction].insert(far_end) {
                (self.via[far_end][direction], newest) = (edge, far_end);
            }
        }
        let way_back = |direction: Direction| {
            let via = &self.via;
            std::iter::successors(via[newest][direction].get(), move |&edge| {
                via[store.ends[edge][direction]][direction].get()
            })
        };
        let mut path: Vec<_> = way_back(Forward).collect();
        path.reverse();
        path.extend(way_back(Backward));
        Some(path)
    }
}

/// A simple path from an edge's head to its tail, along earlier edges between `vertices`. It indexes
/// only those edges, which suits a search that happens once.
pub(crate) fn way_back_among(store: &Store, edge: EdgeId, vertices: &[VertexId]) -> Option<Vec<EdgeId>> {
    let (mut members, mut part, mut origins) = (IdSet::default(), Store::default(), Vec::new());
    vertices.iter().for_each(|&vertex| _ = members.insert(vertex));
    let label = |vertex: VertexId| vertex.index() as i64;
    for (id, &[tail, head]) in store.ends.iter().take(edge.index()) {
        if members.contains(tail) && members.contains(head) {
            part.push(Edge::new(label(tail), label(head))).ok()?;
            origins.push(id);
        }
    }
    let [tail, head] = store.ends[edge].map(|end| part.labels.find(label(end)));
    let path = PathFinder::default().path(&part, part.len(), [head?, tail?], |_| true)?;
    Some(path.into_iter().map(|id| origins[id.index()]).collect())
}

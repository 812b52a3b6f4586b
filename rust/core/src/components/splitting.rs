//! Finds how a component falls apart when it loses edges, by searches near the loss.
//!
//! Each lost edge leaves an obligation: its tail must still reach its head. Invariant: the rest of the
//! component is strongly connected once the open obligations count as edges. A search from both ends
//! mostly meets at once. If one side runs out instead, what it reached is closed, and is peeled off.
//! Contracting it into the obligation's other end keeps the invariant, and turns the edges on its
//! border into new obligations. Tarjan's algorithm then divides only what was peeled, or the whole
//! component once the searches have cost as much.

use rustc_hash::FxHashMap;

use super::partition::Partition;
use super::tarjan::Tarjan;
use crate::Result;
use crate::engine::Split;
use crate::store::paths::{Outcome, PathFinder, Route};
use crate::store::{Store, VertexId};
use crate::tools::Direction::Forward;
use crate::tools::arena::Id;
use crate::work::{Work, effort};

/// For each peeled vertex, the vertex that it was contracted into.
#[derive(Default)]
struct Peeled(FxHashMap<VertexId, VertexId>);

impl Peeled {
    fn contains(&self, vertex: VertexId) -> bool {
        self.0.contains_key(&vertex)
    }

    /// The vertex of the rest that stands for this one.
    fn stand_in(&mut self, mut vertex: VertexId) -> VertexId {
        while let Some(&next) = self.0.get(&vertex) {
            let after = self.0.get(&next).copied().unwrap_or(next);
            self.0.insert(vertex, after);
            vertex = after;
        }
        vertex
    }
}

/// `obligations` are the ends of the edges that the component `name` has lost.
pub(super) fn find_split(
    store: &Store,
    partition: &Partition,
    name: VertexId,
    mut obligations: Vec<[VertexId; 2]>,
    paths: &mut PathFinder,
    work: &mut Work,
) -> Result<Split> {
    let mut peeled = Peeled::default();
    let mut budget = 2 * partition.size(name) * (1 + store.len() / store.vertex_slots());
    while let Some(ends) = obligations.pop() {
        if budget == 0 {
            let mut pieces = strong_parts(store, &partition.members(name), work)?;
            pieces.sort_by_key(Vec::len);
            pieces.pop();
            return Ok(Split { name, pieces });
        }
        let ends = ends.map(|end| peeled.stand_in(end));
        let is_in_rest = |vertex, peeled: &Peeled| partition.name(vertex) == name && !peeled.contains(vertex);
        paths.steps = 1;
        if let Outcome::Exhausted(side) = paths.search(store, ends, Route::Any, |_, end| is_in_rest(end, &peeled)) {
            let (closed, stand_in) = (paths.reached(side), ends[side.opposite()]);
            peeled.0.extend(closed.iter().map(|&vertex| (vertex, stand_in)));
            let border = closed.iter().flat_map(|&vertex| store.adjacency().edges(vertex, side.opposite()));
            for (_, outside) in border.filter(|&(_, end)| is_in_rest(end, &peeled)) {
                obligations.push(if side == Forward { [outside, stand_in] } else { [stand_in, outside] });
            }
        }
        budget = budget.saturating_sub(paths.steps);
        work.stats.search_steps += paths.steps as u64;
        work.spend(paths.steps)?;
    }
    let mut vertices = Vec::from_iter(peeled.0.into_keys());
    vertices.sort_unstable();
    Ok(Split { name, pieces: strong_parts(store, &vertices, work)? })
}

/// The strong components of the graph between these vertices, which must be sorted.
fn strong_parts(store: &Store, vertices: &[VertexId], work: &mut Work) -> Result<Vec<Vec<VertexId>>> {
    if vertices.len() <= 1 {
        return Ok(vertices.iter().map(|&vertex| vec![vertex]).collect());
    }
    let local: FxHashMap<_, _> = vertices.iter().copied().zip((0..).map(VertexId::new)).collect();
    let mut edges = Vec::new();
    for (&vertex, tail) in vertices.iter().zip((0..).map(VertexId::new)) {
        let heads = store.adjacency().edges(vertex, Forward).filter_map(|(_, head)| local.get(&head));
        edges.extend(heads.map(|&head| [tail, head]));
        work.spend(2 * effort::LOOKUP)?;
    }
    work.stats.search_steps += edges.len() as u64;
    let mut tarjan = Tarjan::default();
    let ranks = tarjan.components(vertices.len(), edges.iter().copied(), work)?;
    Ok(grouped(ranks.values().iter().copied().zip(vertices.iter().copied())))
}

/// The vertices of each key.
pub(super) fn grouped<Key: Ord>(keyed: impl Iterator<Item = (Key, VertexId)>) -> Vec<Vec<VertexId>> {
    let mut keyed: Vec<_> = keyed.collect();
    keyed.sort_unstable();
    keyed
        .chunk_by(|(key, _), (next, _)| key == next)
        .map(|run| run.iter().map(|&(_, vertex)| vertex).collect())
        .collect()
}

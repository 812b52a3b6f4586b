//! Finds how a component falls apart when it loses edges, by searches near the loss.
//!
//! Each lost edge leaves an obligation: its tail must still reach its head. Invariant: the rest of the
//! component is strongly connected once the open obligations count as edges. A search from both ends
//! mostly meets at once. If one side runs out instead, what it reached is closed, and is peeled off.
//! Contracting it into the obligation's other end keeps the invariant, and turns the edges on its
//! border into new obligations. Tarjan's algorithm then divides only what was peeled, or the whole
//! component once the searches have cost as much. Once a change has cost as much as a pass over the
//! whole graph, or is sure to, that pass is made instead.

use std::collections::BTreeMap;

use rustc_hash::FxHashMap;

use super::partition::Partition;
use super::tarjan::Tarjan;
use super::{STEPS_OF_A_MOVE, steps_of_a_pass};
use crate::Result;
use crate::engine::{Pieces, Split};
use crate::store::paths::{Outcome, PathFinder, Route};
use crate::store::{Store, VertexId};
use crate::tools::Direction::Forward;
use crate::tools::arena::{Arena, Id};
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

/// The splits that follow from the loss of edges within components, in order of name.
pub(super) fn find_splits(
    store: &Store,
    partition: &Partition,
    lost: &[[VertexId; 2]],
    paths: &mut PathFinder,
    work: &mut Work,
) -> Result<Vec<Split>> {
    // A search jumps about in memory, so each of its steps takes about two of a pass.
    let budget = steps_of_a_pass(store) / 2;
    if STEPS_OF_A_MOVE * lost.len() <= budget {
        let (mut splitter, mut losses) = (Splitter::new(store, partition, budget), BTreeMap::<_, Vec<_>>::new());
        lost.iter().for_each(|&ends @ [tail, _]| losses.entry(partition.name(tail)).or_default().push(ends));
        let splits = losses.into_iter().map(|(name, lost)| splitter.find_split(name, lost, paths, work));
        if let Some(mut splits) = splits.collect::<Result<Option<Vec<_>>>>()? {
            splits.retain(|split| !split.pieces.is_empty());
            return Ok(splits);
        }
    }
    work.stats.search_steps += store.num_edges() as u64;
    let mut tarjan = Tarjan::default();
    let ranks = tarjan.components(store.vertex_slots(), store.pairs(store.len()), work)?;
    Ok(splits_into(partition, &pieces_of(ranks, ranks.ids())))
}

/// The splits that lead from a partition to finer `components`, in order of name.
pub(super) fn splits_into(partition: &Partition, components: &Pieces) -> Vec<Split> {
    let mut parts = FxHashMap::<VertexId, Pieces>::default();
    for piece in components.iter().filter(|piece| piece.len() < partition.size(piece[0])) {
        parts.entry(partition.name(piece[0])).or_default().push(piece);
    }
    let mut splits = Vec::from_iter(parts.into_iter().map(|(name, all)| Split { name, pieces: all.without_largest() }));
    splits.sort_unstable_by_key(|split| split.name);
    splits
}

/// Groups vertices by the numbers that `Tarjan` has given to their positions.
fn pieces_of(ranks: &Arena<VertexId, u32>, vertices: impl Iterator<Item = VertexId> + Clone) -> Pieces {
    Pieces::grouped(ranks.len(), ranks.values().iter().map(|rank| (u32::MAX - rank) as usize).zip(vertices))
}

/// The searches of one change.
pub(super) struct Splitter<'a> {
    store: &'a Store,
    partition: &'a Partition,
    /// The steps that are left.
    budget: usize,
}

impl<'a> Splitter<'a> {
    pub fn new(store: &'a Store, partition: &'a Partition, budget: usize) -> Self {
        Self { store, partition, budget }
    }

    /// `obligations` are the ends of the edges that the component `name` has lost. `None` if the budget runs out.
    pub fn find_split(
        &mut self,
        name: VertexId,
        mut obligations: Vec<[VertexId; 2]>,
        paths: &mut PathFinder,
        work: &mut Work,
    ) -> Result<Option<Split>> {
        let Self { store, partition, .. } = *self;
        let allowance = self.budget.min(self.steps_to_divide(partition.size(name)));
        let (mut peeled, mut spent) = (Peeled::default(), 0);
        while spent < allowance
            && let Some(ends) = obligations.pop()
        {
            let (ends, mut steps) = (ends.map(|end| peeled.stand_in(end)), 1);
            let is_in_rest = |vertex, peeled: &Peeled| partition.name(vertex) == name && !peeled.contains(vertex);
            let outcome = paths.search(store, ends, Route::Any, |_, end| {
                steps += 1;
                spent + steps < allowance && is_in_rest(end, &peeled)
            });
            if let Outcome::Exhausted(side) = outcome {
                let (closed, stand_in) = (paths.reached(side), ends[side.opposite()]);
                spent += STEPS_OF_A_MOVE * closed.len();
                if spent + steps < allowance {
                    peeled.0.extend(closed.iter().map(|&vertex| (vertex, stand_in)));
                    let border = closed.iter().flat_map(|&vertex| store.adjacency().edges(vertex, side.opposite()));
                    for (_, outside) in border.inspect(|_| steps += 1).filter(|&(_, end)| is_in_rest(end, &peeled)) {
                        obligations.push(if side == Forward { [outside, stand_in] } else { [stand_in, outside] });
                    }
                }
            }
            spent += steps;
            work.stats.search_steps += steps as u64;
            work.spend(steps)?;
        }
        let is_finished = spent < allowance;
        spent += self.steps_to_divide(if is_finished { peeled.0.len() } else { partition.size(name) });
        let Some(left) = self.budget.checked_sub(spent) else { return Ok(None) };
        self.budget = left;
        let pieces = if is_finished {
            let mut vertices = Vec::from_iter(peeled.0.into_keys());
            vertices.sort_unstable();
            strong_parts(store, &vertices, work)?
        } else {
            strong_parts(store, &partition.members(name), work)?.without_largest()
        };
        Ok(Some(Split { name, pieces }))
    }

    /// About what `strong_parts` takes on so many vertices of average degree.
    fn steps_to_divide(&self, vertices: usize) -> usize {
        vertices * (STEPS_OF_A_MOVE + self.store.len() / self.store.vertex_slots())
    }
}

/// The strong components of the graph between these vertices.
fn strong_parts(store: &Store, vertices: &[VertexId], work: &mut Work) -> Result<Pieces> {
    if vertices.len() <= 1 {
        return Ok(vertices.chunks(1).collect());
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
    Ok(pieces_of(ranks, vertices.iter().copied()))
}

//! The part of the store that a search may use.

use super::reach::Corridor;
use crate::store::{EdgeId, Incidence, Store, VertexId};
use crate::tools::Direction;
use crate::tools::arena::Id;

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub store: &'a Store,
    incidence: &'a Incidence,
    /// The edges are those in the first `len` slots,
    len: usize,
    /// and with a corridor only those within it.
    corridor: Option<&'a Corridor>,
}

impl<'a> View<'a> {
    pub fn new(store: &'a Store, len: usize, corridor: Option<&'a Corridor>) -> Self {
        Self { store, incidence: store.adjacency(), len, corridor }
    }

    /// A search between two vertices has one wherever a weight is negative.
    pub fn has_corridor(&self) -> bool {
        self.corridor.is_some()
    }

    #[inline(always)]
    pub fn has_vertex(&self, vertex: VertexId) -> bool {
        self.corridor.is_none_or(|corridor| corridor.contains(vertex))
    }

    #[inline]
    pub fn has_edge(&self, edge: EdgeId) -> bool {
        edge.index() < self.len
            && self.store.is_present(edge)
            && self.store.ends[edge].iter().all(|&end| self.has_vertex(end))
    }

    pub fn edges(&self) -> impl Iterator<Item = EdgeId> {
        (0..self.len).map(EdgeId::new).filter(|&edge| self.has_edge(edge))
    }

    /// At least the number of `steps`.
    #[inline(always)]
    pub fn degree(&self, vertex: VertexId, direction: Direction) -> usize {
        self.incidence.steps(vertex, direction).len()
    }

    /// Starts to load the edges of a vertex that will be scanned later, so that the waits for memory overlap.
    #[inline(always)]
    pub fn fetch(&self, vertex: VertexId, direction: Direction) {
        std::hint::black_box(self.incidence.steps(vertex, direction).first().map(|step| step.edge));
    }

    /// Each edge at a vertex of the view, with its far end and its weight.
    #[inline(always)]
    pub fn steps(self, vertex: VertexId, direction: Direction) -> impl Iterator<Item = (EdgeId, VertexId, i64)> + 'a {
        let steps = self.incidence.steps(vertex, direction).iter();
        steps
            .filter(move |step| step.edge.index() < self.len && self.has_vertex(step.far_end))
            .map(move |step| (step.edge, step.far_end, step.weight))
    }
}

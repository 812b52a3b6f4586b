//! The part of the store that a search may use.

use std::collections::VecDeque;

use super::reach::Corridor;
use crate::store::{EdgeId, Incidence, Store, VertexId};
use crate::tools::Direction::{self, Forward};
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::tools::{HEAD, TAIL};
use crate::work::Work;
use crate::{Result, Value};

/// A pass straight through memory takes this many items in the time that a search takes one.
pub(super) const PASS_SPEED: usize = 4;

/// Turns paths to the sources, and longest paths, into shortest paths from the sources.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Orientation {
    pub reverse: bool,
    pub longest: bool,
}

impl Orientation {
    #[inline(always)]
    pub(super) fn sign(self) -> i64 {
        if self.longest { -1 } else { 1 }
    }

    pub(super) fn signed(self, value: Value) -> Value {
        if self.longest { value.negated() } else { value }
    }

    /// Puts a walk of the view into the direction of its edges.
    pub(super) fn order(self, walk: &mut [EdgeId]) {
        if self.reverse {
            walk.reverse();
        }
    }

    #[inline(always)]
    fn turn(self, direction: Direction) -> Direction {
        if self.reverse { direction.opposite() } else { direction }
    }
}

/// Whether every path weighs far less than potentials may drift.
#[inline]
pub(super) fn fits<W: Word>(store: &Store) -> bool {
    i128::from(store.weight.extent.largest) * (store.vertex_slots() as i128) < (W::HUGE >> 8).into()
}

#[derive(Clone, Copy)]
pub(super) struct View<'a> {
    pub store: &'a Store,
    incidence: &'a Incidence,
    /// The edges are those in the first `len` slots,
    len: usize,
    /// and with a corridor only those within it.
    corridor: Option<&'a Corridor>,
    orientation: Orientation,
}

impl<'a> View<'a> {
    pub fn new(store: &'a Store, len: usize, corridor: Option<&'a Corridor>) -> Self {
        Self { store, incidence: store.adjacency(), len, corridor, orientation: Orientation::default() }
    }

    pub fn oriented(self, orientation: Orientation) -> Self {
        Self { orientation, ..self }
    }

    #[inline(always)]
    pub fn ends(&self, edge: EdgeId) -> [VertexId; 2] {
        let ends = self.store.ends[edge];
        if self.orientation.reverse { [ends[HEAD], ends[TAIL]] } else { ends }
    }

    #[inline(always)]
    pub fn weight(&self, edge: EdgeId) -> i64 {
        self.orientation.sign() * self.store.weight.get(edge)
    }

    pub fn has_negative_weight(&self, work: &mut Work) -> Result<bool> {
        work.spend((self.len + self.store.vertex_slots()) / PASS_SPEED)?;
        Ok(self.store.edges_in(0..self.len).any(|edge| self.weight(edge) < 0))
    }

    /// The edges of a path to a vertex that some source reaches, last first.
    pub fn way_to(&self, sources: &[VertexId], vertex: VertexId, work: &mut Work) -> Result<Vec<EdgeId>> {
        let mut arrivals = Arena::<VertexId, Option<EdgeId>>::filled(self.store.vertex_slots(), None);
        sources.iter().for_each(|&source| arrivals[source] = Some(EdgeId::NONE));
        let mut waiting = VecDeque::from_iter(sources.iter().copied());
        while let Some(near) = waiting.pop_front().filter(|_| arrivals[vertex].is_none()) {
            for (edge, far, _) in self.steps(near, Forward) {
                if arrivals[far].is_none() {
                    arrivals[far] = Some(edge);
                    waiting.push_back(far);
                }
            }
            work.spend(1 + self.degree(near, Forward))?;
        }
        let via = |vertex: VertexId| arrivals[vertex]?.get();
        Ok(std::iter::successors(via(vertex), |&edge| via(self.ends(edge)[TAIL])).collect())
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
        self.incidence.steps(vertex, self.orientation.turn(direction)).len()
    }

    /// Starts to load the edges of a vertex that will be scanned later, so that the waits for memory overlap.
    #[inline(always)]
    pub fn fetch(&self, vertex: VertexId, direction: Direction) {
        std::hint::black_box(
            self.incidence.steps(vertex, self.orientation.turn(direction)).first().map(|step| step.edge),
        );
    }

    /// Each edge at a vertex of the view, with its far end and its weight.
    #[inline(always)]
    pub fn steps(self, vertex: VertexId, direction: Direction) -> impl Iterator<Item = (EdgeId, VertexId, i64)> + 'a {
        let steps = self.incidence.steps(vertex, self.orientation.turn(direction)).iter();
        steps
            .filter(move |step| step.edge.index() < self.len && self.has_vertex(step.far_end))
            .map(move |step| (step.edge, step.far_end, self.orientation.sign() * step.weight))
    }
}

//! The store: the one record of the graph. Every engine state can be rebuilt from it.
//!
//! Edges lie in slots in order of id, and vertices in order of first mention. A removal leaves a gap,
//! so it is undone in O(1). Compaction closes the gaps once they outnumber what is present.

pub(crate) mod adjacency;
mod column;
mod edge;
mod ids;
mod incidence;
mod labels;
mod lower_bounds;
pub(crate) mod paths;
pub(crate) mod traversals;
mod versions;

use std::collections::BTreeSet;
use std::sync::OnceLock;

use crate::tools::TAIL;
use crate::tools::arena::{Arena, Id, id_type};
use crate::{Error, ErrorKind, Number, Result};
pub(crate) use column::NumberColumn;
pub use edge::{Edge, Update, Vertex};
pub(crate) use ids::EdgeIds;
pub(crate) use incidence::Incidence;
use labels::Labels;
use lower_bounds::LowerBounds;
pub(crate) use versions::{Version, Versions};

/// If more than one edge in this many has new numbers, one pass over the index is faster than a visit for each.
const REWEIGHING_SHARE: usize = 4;

id_type!(
    /// The slot of a vertex.
    VertexId
);
id_type!(
    /// The slot of an edge.
    EdgeId
);

/// The most edges, and the most vertices, of a graph. Solvers add arcs of their own and index both
/// directions of each with 32 bits.
pub(crate) const MAX_ITEMS: usize = 500_000_000;

/// This many gaps are never worth a compaction.
const TOLERATED_GAPS: usize = 32;

/// The numbers of an edge.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Numbers {
    pub capacity: Number,
    pub weight: Number,
    pub lower: Number,
}

impl Numbers {
    fn between(self, [source, target]: [Vertex; 2]) -> Edge {
        Edge { source, target, capacity: self.capacity, weight: self.weight, lower: self.lower }
    }

    #[inline(always)]
    fn check(self) -> Result<()> {
        if self.capacity.units < 0 {
            return Err(ErrorKind::Negative.error(&[&"capacity", &self.capacity]));
        }
        if self.weight == Number::INFINITY {
            return Err(ErrorKind::Infinite.error(&[&"weight", &self.weight]));
        }
        Ok(())
    }
}

/// The decimal places at which each column counts.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Places {
    pub capacity: u8,
    pub weight: u8,
}

#[derive(Debug, Default)]
pub(crate) struct Store {
    pub labels: Labels,
    /// Also of the edges that have been removed.
    pub ends: Arena<EdgeId, [VertexId; 2]>,
    pub capacity: NumberColumn,
    pub weight: NumberColumn,
    pub lower: LowerBounds,
    /// The next edge id at the time of the first number that was not whole.
    pub first_fraction: Option<usize>,
    /// Whether the columns' extents may still count numbers that have gone.
    pub is_loose: bool,
    pub ids: EdgeIds,
    is_gap: Arena<EdgeId, bool>,
    gaps: usize,
    /// Two indexes of the edges present. Each is built when first asked for, and then kept up.
    adjacency: OnceLock<Incidence>,
    by_ends: OnceLock<BTreeSet<([VertexId; 2], EdgeId)>>,
}

/// How far the store has grown.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Size {
    pub vertices: usize,
    pub edges: usize,
}

/// A state of the store to return to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub size: Size,
    places: Places,
    first_fraction: Option<usize>,
}

impl Store {
    /// The number of edge slots, gaps included.
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn vertex_slots(&self) -> usize {
        self.labels.slots()
    }

    pub fn num_edges(&self) -> usize {
        self.len() - self.gaps
    }

    pub fn next_id(&self) -> usize {
        self.id(self.ends.next_id())
    }

    /// The id by which users know an edge.
    pub fn id(&self, edge: EdgeId) -> usize {
        self.ids.id(edge)
    }

    pub fn ids_of(&self, edges: impl IntoIterator<Item = EdgeId>) -> Vec<usize> {
        edges.into_iter().map(|edge| self.id(edge)).collect()
    }

    pub fn find_edge(&self, id: usize) -> Result<EdgeId> {
        self.ids.slot(id, self.len()).filter(|&edge| self.is_present(edge)).ok_or(Error::UnknownEdge(id))
    }

    /// As `find_edge`, in O(1) if the edge lies in the slot after `previous`.
    #[inline]
    pub fn find_edge_after(&self, previous: EdgeId, id: usize) -> Result<EdgeId> {
        let next = EdgeId::new(previous.index() + 1);
        if next.index() < self.len() && self.id(next) == id && self.is_present(next) {
            Ok(next)
        } else {
            self.find_edge(id)
        }
    }

    pub fn find_vertex(&self, label: Vertex) -> Result<VertexId> {
        self.labels.find(label).ok_or(Error::UnknownVertex(label))
    }

    /// The slot of a vertex that an open watch names, and that is therefore present.
    pub fn slot(&self, label: Vertex) -> VertexId {
        self.labels.find(label).expect("the problem has been admitted to the store")
    }

    #[inline]
    pub fn is_present(&self, edge: EdgeId) -> bool {
        self.is_gap.get(edge) != Some(&true)
    }

    /// The edges present, in order of id.
    pub fn edges(&self) -> impl DoubleEndedIterator<Item = EdgeId> + Clone {
        self.edges_in(0..self.len())
    }

    pub fn edges_in(&self, slots: std::ops::Range<usize>) -> impl DoubleEndedIterator<Item = EdgeId> + Clone {
        slots.map(EdgeId::new).filter(|&edge| self.is_present(edge))
    }

    /// The ends of the edges present in the first `len` slots.
    pub fn pairs(&self, len: usize) -> impl Iterator<Item = [VertexId; 2]> + Clone {
        self.edges_in(0..len).map(|edge| self.ends[edge])
    }

    pub fn is_loop(&self, edge: EdgeId) -> bool {
        let [tail, head] = self.ends[edge];
        tail == head
    }

    #[inline]
    pub fn adjacency(&self) -> &Incidence {
        let edges = || self.edges().map(|edge| (edge, self.ends[edge], self.weight.get(edge)));
        self.adjacency.get_or_init(|| Incidence::new(self.vertex_slots(), self.places().weight, edges()))
    }

    /// Speeds the index up, if the graph's searches have taken so many `steps` that this pays.
    #[inline]
    pub fn tend_adjacency(&mut self, steps: u64) {
        self.adjacency.get_mut().into_iter().for_each(|adjacency| adjacency.arrange_if_worn(steps, self.ends.len()));
    }

    pub fn has_adjacency(&self) -> bool {
        self.adjacency.get().is_some()
    }

    /// Oldest first, in O(log m).
    pub fn edges_between(&self, ends: [VertexId; 2]) -> impl DoubleEndedIterator<Item = EdgeId> {
        let index = self.by_ends.get_or_init(|| self.edges().map(|edge| (self.ends[edge], edge)).collect());
        index.range((ends, EdgeId::new(0))..(ends, EdgeId::NONE)).map(|&(_, edge)| edge)
    }

    pub fn places(&self) -> Places {
        Places { capacity: self.capacity.extent.places, weight: self.weight.extent.places }
    }

    #[inline]
    pub fn numbers(&self, edge: EdgeId) -> Numbers {
        Numbers { capacity: self.capacity.number(edge), weight: self.weight.number(edge), lower: self.lower.get(edge) }
    }

    pub fn ends_of(&self, edge: EdgeId) -> [Vertex; 2] {
        self.ends[edge].map(|end| self.labels.label(end))
    }

    pub fn edge(&self, edge: EdgeId) -> Edge {
        self.numbers(edge).between(self.ends_of(edge))
    }

    pub fn edges_with_ids(&self) -> impl Iterator<Item = (usize, Edge)> {
        self.edges().map(|edge| (self.id(edge), self.edge(edge)))
    }

    pub fn labels_of(&self, vertices: impl IntoIterator<Item = VertexId>) -> Vec<Vertex> {
        vertices.into_iter().map(|vertex| self.labels.label(vertex)).collect()
    }

    /// The labels of those of the vertices that are present, in order of first mention.
    pub fn labels_in_order(&self, mut vertices: Vec<VertexId>) -> Vec<Vertex> {
        vertices.sort_unstable();
        self.labels_of(vertices.into_iter().filter(|&vertex| self.labels.is_present(vertex)))
    }

    /// The labels of the tails of a walk's edges.
    pub fn tails_of(&self, walk: &[EdgeId]) -> Vec<Vertex> {
        self.labels_of(walk.iter().map(|&edge| self.ends[edge][TAIL]))
    }

    #[inline(always)]
    pub fn add_vertex(&mut self, label: Vertex) -> Result<VertexId> {
        if self.vertex_slots() == MAX_ITEMS && self.labels.find(label).is_none() {
            return Err(Error::Overflow(format!("a graph holds at most {MAX_ITEMS} vertices")));
        }
        Ok(self.labels.intern(label))
    }

    /// Makes room for a batch. An index that would more than double is quicker to build again.
    pub fn reserve(&mut self, edges: usize) {
        if edges > self.len() {
            self.adjacency.take();
        }
        self.ends.reserve(edges);
        self.capacity.reserve(edges);
        self.weight.reserve(edges);
    }

    /// Appends an edge. After an error the caller must roll back, or try the same edge again.
    #[inline(always)]
    pub fn push(&mut self, edge: Edge) -> Result<()> {
        self.push_numbers(Numbers { capacity: edge.capacity, weight: edge.weight, lower: edge.lower })?;
        let ends = [self.add_vertex(edge.source)?, self.add_vertex(edge.target)?];
        self.push_ends(ends);
        Ok(())
    }

    /// As `push`, between vertices that are present. It saves looking up their labels.
    pub fn push_between(&mut self, ends: [VertexId; 2], numbers: Numbers) -> Result<()> {
        self.push_numbers(numbers).map(|()| self.push_ends(ends))
    }

    #[inline(always)]
    fn push_numbers(&mut self, numbers: Numbers) -> Result<()> {
        numbers.check()?;
        if self.len() == MAX_ITEMS {
            return Err(Error::Overflow(format!("a graph holds at most {MAX_ITEMS} edges")));
        }
        let slot = self.ends.next_id();
        self.capacity.push("capacity", slot, numbers.capacity)?;
        self.weight.push("weight", slot, numbers.weight)?;
        self.note_places(numbers.capacity.places | numbers.weight.places);
        if numbers.lower.is_zero() { Ok(()) } else { self.set_lower(slot, numbers.lower) }
    }

    #[inline(always)]
    fn push_ends(&mut self, ends: [VertexId; 2]) {
        let slot = self.ends.push(ends);
        if self.has_adjacency() || self.by_ends.get().is_some() {
            self.index(slot);
        }
    }

    #[inline(never)]
    fn index(&mut self, edge: EdgeId) {
        let ends = self.ends[edge];
        self.adjacency.get_mut().into_iter().for_each(|adjacency| adjacency.add(edge, ends, self.weight.get(edge)));
        self.follow_places();
        self.by_ends.get_mut().into_iter().for_each(|index| _ = index.insert((ends, edge)));
    }

    #[inline]
    fn follow_weight(&mut self, edge: EdgeId) {
        if let (true, Some(adjacency)) = (self.is_present(edge), self.adjacency.get_mut()) {
            adjacency.reweigh(edge, self.ends[edge], self.weight.get(edge));
        }
    }

    /// Must follow whatever can rescale the weights.
    fn follow_places(&mut self) {
        let places = self.places().weight;
        if let Some(adjacency) = self.adjacency.get_mut().filter(|adjacency| adjacency.places != places) {
            adjacency.places = places;
            adjacency.reweigh_all(|edge| self.weight.get(edge));
        }
    }

    fn unindex(&mut self, edge: EdgeId) {
        let ends = self.ends[edge];
        self.adjacency.get_mut().into_iter().for_each(|adjacency| adjacency.remove(edge, ends));
        self.by_ends.get_mut().into_iter().for_each(|index| _ = index.remove(&(ends, edge)));
    }

    /// Returns the edge's numbers, which a gap does not keep.
    pub fn remove(&mut self, edge: EdgeId) -> Numbers {
        self.unindex(edge);
        (*self.is_gap.entry(edge), self.gaps, self.is_loose) = (true, self.gaps + 1, true);
        self.capacity.release(edge);
        self.weight.release(edge);
        let numbers = self.numbers(edge);
        self.clear_lower(edge);
        numbers
    }

    /// Fills a gap with its old edge, whose numbers must have been written.
    pub fn revive(&mut self, edge: EdgeId) {
        (self.is_gap[edge], self.gaps) = (false, self.gaps - 1);
        self.index(edge);
    }

    /// Takes an edge's numbers out of the extents, and makes them zero.
    pub fn erase(&mut self, edge: EdgeId) {
        self.is_loose = true;
        self.clear_lower(edge);
        for column in [&mut self.capacity, &mut self.weight] {
            column.release(edge);
            column.set_units(edge, 0);
        }
    }

    /// Gives numbers to a gap or to an erased edge.
    pub fn write(&mut self, edge: EdgeId, numbers: Numbers) -> Result<()> {
        numbers.check()?;
        self.capacity.set("capacity", edge, numbers.capacity)?;
        self.weight.set("weight", edge, numbers.weight)?;
        self.follow_places();
        self.follow_weight(edge);
        self.note_places(numbers.capacity.places | numbers.weight.places);
        if numbers.lower.is_zero() { Ok(()) } else { self.set_lower(edge, numbers.lower) }
    }

    /// Swaps the numbers of edges with others, for as long as those are valid and fit the columns as they are, and neither
    /// have a lower bound. Returns how many it has swapped.
    pub fn exchange_all(&mut self, edges: &[EdgeId], numbers: &mut [Numbers]) -> usize {
        let detached = (REWEIGHING_SHARE * edges.len() > self.len()).then(|| self.adjacency.take()).flatten();
        let done = (0..edges.len()).take_while(|&row| self.exchange(edges[row], &mut numbers[row])).count();
        if let Some(mut adjacency) = detached {
            adjacency.reweigh_all(|edge| self.weight.get(edge));
            self.adjacency = adjacency.into();
        }
        done
    }

    #[inline]
    fn exchange(&mut self, edge: EdgeId, numbers: &mut Numbers) -> bool {
        let units = self.capacity.fitted(numbers.capacity).zip(self.weight.fitted(numbers.weight));
        let is_plain = numbers.lower.is_zero() && self.lower.get(edge).is_zero();
        let Some((capacity, weight)) = units.filter(|_| is_plain && numbers.check().is_ok()) else { return false };
        self.note_places(numbers.capacity.places | numbers.weight.places);
        (*numbers, self.is_loose) = (self.numbers(edge), true);
        self.capacity.replace(edge, capacity);
        if weight != self.weight.get(edge) {
            self.weight.replace(edge, weight);
            self.follow_weight(edge);
        }
        true
    }

    /// Makes room for a demand, a throughput or a lower bound, which share the capacities' unit.
    pub fn admit_amount(&mut self, name: &str, amount: Number) -> Result<()> {
        if amount == Number::INFINITY {
            return Err(ErrorKind::Infinite.error(&[&name, &amount]));
        }
        self.capacity.admit(name, amount)?;
        self.note_places(amount.places);
        Ok(())
    }

    /// Makes room for a number that shares the weights' unit.
    pub fn admit_cost(&mut self, name: &str, cost: Number) -> Result<()> {
        self.weight.admit(name, cost)?;
        self.follow_places();
        self.note_places(cost.places);
        Ok(())
    }

    #[inline(always)]
    fn note_places(&mut self, places: u8) {
        if places != 0 && self.first_fraction.is_none() {
            self.first_fraction = Some(self.next_id());
        }
    }

    /// Makes the extents those of the edges present and of these amounts and costs. O(m).
    pub fn tighten(&mut self, amounts: impl Iterator<Item = Number>, costs: impl Iterator<Item = Number>) {
        let capacity = self.capacity.extent_of(self.edges(), amounts.chain(self.lower.iter().map(|(_, lower)| lower)));
        let weight = self.weight.extent_of(self.edges(), costs);
        self.capacity.rescale(capacity);
        self.weight.rescale(weight);
        self.follow_places();
        self.is_loose = false;
    }

    pub fn size(&self) -> Size {
        Size { vertices: self.vertex_slots(), edges: self.len() }
    }

    /// Drops what came after `size`, all of which must be present.
    pub fn truncate(&mut self, size: Size) {
        for edge in (size.edges..self.len()).map(EdgeId::new) {
            self.unindex(edge);
            self.capacity.release(edge);
            self.weight.release(edge);
        }
        self.truncate_lower(size.edges);
        self.labels.truncate(size.vertices);
        self.ends.truncate(size.edges);
        self.capacity.truncate(size.edges);
        self.weight.truncate(size.edges);
        self.is_loose = true;
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint { size: self.size(), places: self.places(), first_fraction: self.first_fraction }
    }

    /// Returns to a checkpoint, once all changes but growth have been undone. Returns whether the
    /// decimal places are as they were; if not, they stay as they are, which saves a pass over all edges.
    pub fn roll_back(&mut self, to: Checkpoint) -> bool {
        self.truncate(to.size);
        self.first_fraction = to.first_fraction;
        self.places() == to.places
    }

    pub fn is_worth_compacting(&self) -> bool {
        let gaps = self.gaps + self.vertex_slots() - self.labels.len();
        gaps > TOLERATED_GAPS + self.num_edges() + self.labels.len()
    }

    /// The same graph without gaps and indexes. O(n + m).
    pub fn compacted(&self) -> Self {
        let (labels, slots) = self.labels.compacted();
        let mut edges = Vec::with_capacity(self.num_edges());
        edges.extend(self.edges());
        Self {
            labels,
            ends: edges.iter().map(|&edge| self.ends[edge].map(|end| slots[end])).collect(),
            capacity: self.capacity.selection(&edges),
            weight: self.weight.selection(&edges),
            lower: self.lower.selection(&edges),
            ids: EdgeIds::new(self.ids_of(edges), self.next_id()),
            first_fraction: self.first_fraction,
            is_loose: self.is_loose,
            ..Self::default()
        }
    }
}

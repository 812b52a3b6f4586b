//! The edge store: the one record of the graph. Every engine state can be rebuilt from it.

pub(crate) mod adjacency;
mod column;
mod labels;
pub(crate) mod paths;

use crate::tools::arena::{Arena, Id, id_type};
use crate::{Error, Number, Result};
use column::{Extent, NumberColumn};
use labels::Labels;

/// A vertex is any integer, and is created on first mention.
pub type Vertex = i64;

id_type!(
    /// A vertex by its rank of first mention.
    VertexId
);
id_type!(
    /// An edge by its rank of insertion.
    EdgeId
);

/// The most edges, and the most vertices, of a graph. Solvers add arcs of their own and index both
/// directions of each with 32 bits.
pub(crate) const MAX_ITEMS: usize = 500_000_000;

/// A directed edge. `weight` is the cost per unit in a flow, the length in a path and the value in
/// a matching. Only flows read `capacity`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Edge {
    /// Where the edge starts.
    pub source: Vertex,
    /// Where the edge ends.
    pub target: Vertex,
    /// At least zero, or [`Number::INFINITY`].
    pub capacity: Number,
    /// Any finite number.
    pub weight: Number,
}

impl Edge {
    /// An edge of capacity 1 and weight 1.
    pub fn new(source: Vertex, target: Vertex) -> Self {
        Self { source, target, capacity: 1.into(), weight: 1.into() }
    }

    /// The same edge with another capacity.
    pub fn with_capacity(self, capacity: impl Into<Number>) -> Self {
        Self { capacity: capacity.into(), ..self }
    }

    /// The same edge with another weight.
    pub fn with_weight(self, weight: impl Into<Number>) -> Self {
        Self { weight: weight.into(), ..self }
    }
}

impl From<(Vertex, Vertex)> for Edge {
    fn from((source, target): (Vertex, Vertex)) -> Self {
        Self::new(source, target)
    }
}

impl From<(Vertex, Vertex, i64, i64)> for Edge {
    fn from((source, target, capacity, weight): (Vertex, Vertex, i64, i64)) -> Self {
        Self::new(source, target).with_capacity(capacity).with_weight(weight)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Store {
    pub labels: Labels,
    pub ends: Arena<EdgeId, [VertexId; 2]>,
    pub capacity: NumberColumn,
    pub weight: NumberColumn,
    /// How many edges came before the first number that is not whole.
    pub first_fraction: Option<usize>,
}

/// A state of the store to return to.
#[derive(Clone, Copy)]
pub(crate) struct Checkpoint {
    pub vertices: usize,
    pub edges: usize,
    extents: [Extent; 2],
    first_fraction: Option<usize>,
}

impl Store {
    pub fn len(&self) -> usize {
        self.ends.len()
    }

    pub fn num_vertices(&self) -> usize {
        self.labels.len()
    }

    /// The decimal places of `[capacities, weights]`.
    pub fn places(&self) -> [u8; 2] {
        [self.capacity.extent.places, self.weight.extent.places]
    }

    pub fn edge(&self, id: EdgeId) -> Edge {
        let [source, target] = self.ends[id].map(|end| self.labels.label(end));
        Edge { source, target, capacity: self.capacity.number(id), weight: self.weight.number(id) }
    }

    pub fn labels_of(&self, vertices: impl IntoIterator<Item = VertexId>) -> Vec<Vertex> {
        vertices.into_iter().map(|vertex| self.labels.label(vertex)).collect()
    }

    /// The labels of a set of vertices, in order of first mention.
    pub fn labels_in_order(&self, mut vertices: Vec<VertexId>) -> Vec<Vertex> {
        vertices.sort_unstable();
        self.labels_of(vertices)
    }

    /// The labels of the tails of a walk's edges.
    pub fn tails_of(&self, walk: &[EdgeId]) -> Vec<Vertex> {
        self.labels_of(walk.iter().map(|&edge| self.ends[edge][0]))
    }

    #[inline(always)]
    pub fn add_vertex(&mut self, label: Vertex) -> Result<VertexId> {
        if self.num_vertices() == MAX_ITEMS && self.labels.find(label).is_none() {
            return Err(Error::Overflow(format!("a graph holds at most {MAX_ITEMS} vertices")));
        }
        Ok(self.labels.intern(label))
    }

    /// Appends an edge. After an error the caller must roll back.
    #[inline(always)]
    pub fn push(&mut self, edge: Edge) -> Result<()> {
        if edge.capacity.units < 0 {
            return Err(Error::Invalid(format!("capacity must not be negative, got {}", edge.capacity)));
        }
        if edge.weight == Number::INFINITY {
            return Err(Error::Invalid("weight must be finite, got inf".into()));
        }
        if self.len() == MAX_ITEMS {
            return Err(Error::Overflow(format!("a graph holds at most {MAX_ITEMS} edges")));
        }
        let id = self.ends.next_id();
        self.capacity.push("capacity", id, edge.capacity)?;
        self.weight.push("weight", id, edge.weight)?;
        self.note_fractions();
        let ends = [self.add_vertex(edge.source)?, self.add_vertex(edge.target)?];
        self.ends.push(ends);
        Ok(())
    }

    /// Makes room for a demand or a lower bound, which share the capacities' unit.
    pub fn admit_amount(&mut self, name: &str, amount: Number) -> Result<()> {
        if amount == Number::INFINITY {
            return Err(Error::Invalid(format!("{name} must be finite, got inf")));
        }
        self.capacity.admit(name, amount)?;
        self.note_fractions();
        Ok(())
    }

    fn note_fractions(&mut self) {
        if self.places() != [0, 0] && self.first_fraction.is_none() {
            self.first_fraction = Some(self.len());
        }
    }

    pub fn checkpoint(&self) -> Checkpoint {
        Checkpoint {
            vertices: self.num_vertices(),
            edges: self.len(),
            extents: [self.capacity.extent, self.weight.extent],
            first_fraction: self.first_fraction,
        }
    }

    /// Returns to a checkpoint, but keeps the first `kept` edges that came after it.
    pub fn roll_back(&mut self, to: Checkpoint, kept: usize) {
        let kept: Vec<Edge> = (to.edges..to.edges + kept).map(|id| self.edge(EdgeId::new(id))).collect();
        self.labels.truncate(to.vertices);
        self.ends.truncate(to.edges);
        self.capacity.restore(to.edges, to.extents[0]);
        self.weight.restore(to.edges, to.extents[1]);
        self.first_fraction = to.first_fraction;
        for edge in kept {
            self.push(edge).expect("the edge was accepted before, in the same state");
        }
    }
}

/// Edge ids as users see them.
pub(crate) fn public_ids(edges: impl IntoIterator<Item = EdgeId>) -> Vec<usize> {
    edges.into_iter().map(Id::index).collect()
}

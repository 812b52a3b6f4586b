//! Vertices and edges as users give them.

use crate::Number;

/// A vertex is any integer, and is created on first mention.
pub type Vertex = i64;

/// A directed edge. `weight` is the cost per unit in a flow, the length in a path and the value in
/// a matching. Only flows read `capacity`, and only min-cost flows `lower`.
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
    /// The least flow: finite, and from zero to the capacity.
    pub lower: Number,
}

impl Edge {
    /// An edge of capacity 1 and weight 1, without a lower bound.
    pub fn new(source: Vertex, target: Vertex) -> Self {
        Self { source, target, capacity: 1.into(), weight: 1.into(), lower: 0.into() }
    }

    /// The same edge with another capacity.
    pub fn with_capacity(self, capacity: impl Into<Number>) -> Self {
        Self { capacity: capacity.into(), ..self }
    }

    /// The same edge with another weight.
    pub fn with_weight(self, weight: impl Into<Number>) -> Self {
        Self { weight: weight.into(), ..self }
    }

    /// The same edge with another lower bound.
    pub fn with_lower(self, lower: impl Into<Number>) -> Self {
        Self { lower: lower.into(), ..self }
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

/// New numbers for an edge. What is left out stays as it is.
///
/// ```
/// let toll = incgraph::Update::new().with_weight(40);
/// assert_eq!((toll.capacity, toll.weight), (None, Some(40.into())));
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Update {
    /// At least zero, or [`Number::INFINITY`].
    pub capacity: Option<Number>,
    /// Any finite number.
    pub weight: Option<Number>,
    /// Finite, and from zero to the capacity.
    pub lower: Option<Number>,
}

impl Update {
    /// An update that changes nothing.
    pub fn new() -> Self {
        Self::default()
    }

    /// The same update with a capacity.
    pub fn with_capacity(self, capacity: impl Into<Number>) -> Self {
        Self { capacity: Some(capacity.into()), ..self }
    }

    /// The same update with a weight.
    pub fn with_weight(self, weight: impl Into<Number>) -> Self {
        Self { weight: Some(weight.into()), ..self }
    }

    /// The same update with a lower bound.
    pub fn with_lower(self, lower: impl Into<Number>) -> Self {
        Self { lower: Some(lower.into()), ..self }
    }
}

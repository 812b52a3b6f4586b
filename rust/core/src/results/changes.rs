//! What has changed in a watch's optimal solution.

use crate::{Value, Vertex};

/// What [`IncrementalGraph::changes`](crate::IncrementalGraph::changes) returns. What has not changed is not listed.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Changes {
    /// For flows and paths: edge ids in order, each with its flow now. That is 1 on a path, and 0 on a removed edge.
    Flows(Vec<(usize, Value)>),
    /// For matchings and assignments.
    Pairs(Vec<PairChange>),
    /// For distances: the vertices that have gone, and then the others in order of first mention.
    Distances(Vec<DistanceChange>),
}

/// A source that has another target.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct PairChange {
    /// The source, which may have left the graph.
    pub source: Vertex,
    /// The target that it had, if any.
    pub old_target: Option<Vertex>,
    /// The one that it has now, if any.
    pub target: Option<Vertex>,
}

/// A vertex that has another distance.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct DistanceChange {
    /// The vertex, which may have left the graph.
    pub vertex: Vertex,
    /// The distance that it had, if a path led there.
    pub old_distance: Option<Value>,
    /// The one that it has now, likewise.
    pub distance: Option<Value>,
}

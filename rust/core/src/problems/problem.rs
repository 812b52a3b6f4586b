//! The problems as users state them.

use crate::{Number, Vertex};

/// What a watch optimises.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// The least cost of a flow that meets the demands.
    MinCostFlow {
        /// What each vertex must receive: negative at sources, summing to zero. With none, the
        /// problem is a circulation.
        demands: Vec<(Vertex, Number)>,
    },
    /// The greatest flow between two different vertices.
    MaxFlow {
        /// Where the flow starts.
        source: Vertex,
        /// Where it ends.
        target: Vertex,
    },
    /// The least length of a path. Only a negative cycle on the way makes it unbounded.
    ShortestPath {
        /// Where the path starts.
        source: Vertex,
        /// Where it ends.
        target: Vertex,
    },
    /// The greatest weight of a matching between sources and targets. A vertex that is both counts
    /// as two.
    Matching,
    /// The least weight with which each source, a vertex with an edge out, gets a target of its own. A
    /// vertex that is both counts as two. An edge from a new source can make the optimum worse.
    Assignment {
        /// The cost of leaving a source without a target; [`Number::INFINITY`] if none may be.
        unassigned: Number,
    },
}

impl Problem {
    /// [`Problem::MinCostFlow`] from any list of demands.
    pub fn min_cost_flow<N: Into<Number>>(demands: impl IntoIterator<Item = (Vertex, N)>) -> Self {
        Self::MinCostFlow { demands: demands.into_iter().map(|(vertex, amount)| (vertex, amount.into())).collect() }
    }

    pub(crate) fn demands(&self) -> &[(Vertex, Number)] {
        if let Self::MinCostFlow { demands } = self { demands } else { &[] }
    }

    /// The problem's own number in the unit of weights, if it has one.
    pub(crate) fn penalty(&self) -> Option<Number> {
        match *self {
            Self::Assignment { unassigned } if unassigned != Number::INFINITY => Some(unassigned),
            _ => None,
        }
    }

    /// Whether a vertex counts as two, one as a source and one as a target.
    pub(crate) fn is_two_sided(&self) -> bool {
        matches!(self, Self::Matching | Self::Assignment { .. })
    }

    /// The vertices that the problem names.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let ends = match *self {
            Self::MaxFlow { source, target } | Self::ShortestPath { source, target } => Some([source, target]),
            _ => None,
        };
        ends.into_iter().flatten().chain(self.demands().iter().map(|&(vertex, _)| vertex))
    }
}

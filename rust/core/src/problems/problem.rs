//! The problems as users state them.

use super::plan::{Slack, by_vertex};
use crate::{Number, Plan, Vertex};

/// What a watch optimises.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Problem {
    /// The least cost of a flow that meets the demands. An edge with a lower bound can make the optimum worse.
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
    /// vertex that is both counts as two. An edge from a new source can make the optimum worse. For sources without
    /// edges, see [`IncrementalGraph::watch_assignment`](crate::IncrementalGraph::watch_assignment).
    Assignment {
        /// The cost of leaving a source without a target; [`Number::INFINITY`] if none may be.
        unassigned: Number,
    },
    /// A min-cost flow with shortage, surplus or throughputs.
    Plan(Plan),
    /// A max flow with limits on its vertices.
    LimitedMaxFlow {
        /// Where the flow starts.
        source: Vertex,
        /// Where it ends.
        target: Vertex,
        /// The most that may arrive at a vertex along its edges. Each is listed at most once.
        throughput: Vec<(Vertex, Number)>,
    },
    /// The distance of each vertex from the nearest source. Its value is their sum, and its goal must be
    /// [`Goal::Exact`](crate::Goal::Exact). All engines share one method for it.
    Distances {
        /// At least one.
        sources: Vec<Vertex>,
        /// Whether the paths lead to the sources.
        reverse: bool,
        /// Whether they are the longest paths.
        longest: bool,
    },
}

impl Problem {
    /// [`Problem::Distances`] along shortest paths from the sources.
    pub fn distances(sources: impl IntoIterator<Item = Vertex>) -> Self {
        Self::Distances { sources: sources.into_iter().collect(), reverse: false, longest: false }
    }

    #[inline]
    pub(crate) fn is_distances(&self) -> bool {
        matches!(self, Self::Distances { .. })
    }

    /// [`Problem::MinCostFlow`] from any list of demands.
    pub fn min_cost_flow<N: Into<Number>>(demands: impl IntoIterator<Item = (Vertex, N)>) -> Self {
        Self::MinCostFlow { demands: by_vertex(demands) }
    }

    /// [`Problem::LimitedMaxFlow`] from any list of throughputs, or [`Problem::MaxFlow`] if that is empty.
    pub fn max_flow<N: Into<Number>>(
        source: Vertex,
        target: Vertex,
        throughput: impl IntoIterator<Item = (Vertex, N)>,
    ) -> Self {
        match by_vertex(throughput) {
            throughput if throughput.is_empty() => Self::MaxFlow { source, target },
            throughput => Self::LimitedMaxFlow { source, target, throughput },
        }
    }

    /// Whether it is a [`Problem::MinCostFlow`] or a [`Problem::Plan`].
    #[inline]
    pub fn is_min_cost_flow(&self) -> bool {
        matches!(self, Self::MinCostFlow { .. } | Self::Plan(_))
    }

    /// Whether it is a [`Problem::MaxFlow`] or a [`Problem::LimitedMaxFlow`].
    pub fn is_max_flow(&self) -> bool {
        self.max_flow_ends().is_some()
    }

    pub(crate) fn max_flow_ends(&self) -> Option<[Vertex; 2]> {
        match *self {
            Self::MaxFlow { source, target } | Self::LimitedMaxFlow { source, target, .. } => Some([source, target]),
            _ => None,
        }
    }

    fn plan(&self) -> Option<&Plan> {
        if let Self::Plan(plan) = self { Some(plan) } else { None }
    }

    #[inline]
    pub(crate) fn demands(&self) -> &[(Vertex, Number)] {
        match self {
            Self::MinCostFlow { demands } | Self::Plan(Plan { demands, .. }) => demands,
            _ => &[],
        }
    }

    /// The same min-cost flow with other demands.
    pub(crate) fn with_demands<N: Into<Number>>(&self, demands: impl IntoIterator<Item = (Vertex, N)>) -> Self {
        match self {
            Self::Plan(plan) => Self::Plan(Plan { demands: by_vertex(demands), ..plan.clone() }),
            _ => Self::min_cost_flow(demands),
        }
    }

    /// Whether a shortage or a surplus is given, so that the demands need not sum to zero.
    #[inline]
    pub(crate) fn has_slack(&self) -> bool {
        self.plan().is_some_and(|plan| plan.shortage.is_some() || plan.surplus.is_some())
    }

    pub(crate) fn slack(&self) -> impl Iterator<Item = Slack> {
        self.plan().into_iter().flat_map(Plan::slack)
    }

    #[inline]
    pub(crate) fn throughput(&self) -> &[(Vertex, Number)] {
        match self {
            Self::LimitedMaxFlow { throughput, .. } | Self::Plan(Plan { throughput, .. }) => throughput,
            _ => &[],
        }
    }

    /// The throughputs that are finite.
    pub(crate) fn limits(&self) -> impl Iterator<Item = (Vertex, Number)> {
        self.throughput().iter().copied().filter(|&(_, limit)| limit != Number::INFINITY)
    }

    /// Its numbers in the unit of capacities, each with its name.
    pub(crate) fn amounts(&self) -> impl Iterator<Item = (&'static str, Number)> {
        let demands = self.demands().iter().map(|&(_, amount)| ("demand", amount));
        demands.chain(self.limits().map(|(_, limit)| ("throughput", limit)))
    }

    /// Its finite numbers in the unit of weights, each with its name.
    pub(crate) fn costs(&self) -> impl Iterator<Item = (&'static str, Number)> {
        let penalties = self.plan().into_iter().flat_map(Plan::penalties);
        let of_plan = penalties.flat_map(|(name, penalties)| penalties.costs().map(move |cost| (name, cost)));
        of_plan.chain(self.penalty().map(|penalty| ("unassigned", penalty)))
    }

    /// What a source of an assignment pays to go without, if it may.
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

    /// The vertices that the problem names. One may come more than once.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let ends = match *self {
            Self::ShortestPath { source, target } => Some([source, target]),
            _ => self.max_flow_ends(),
        };
        let priced = self.plan().into_iter().flat_map(Plan::penalties).flat_map(|(_, penalties)| &penalties.listed);
        let listed = self.demands().iter().chain(priced).chain(self.throughput());
        let sources = if let Self::Distances { sources, .. } = self { &sources[..] } else { &[] };
        ends.into_iter().flatten().chain(sources.iter().copied()).chain(listed.map(|&(vertex, _)| vertex))
    }
}

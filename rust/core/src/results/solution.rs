//! Solutions with their witnesses.

use std::sync::Arc;

use super::flow_paths::{FlowPath, FlowPaths};
use super::vertex_set::VertexSet;
use crate::store::Version;
use crate::{Amounts, Edge, ErrorKind, Number, Problem, Result, Value, Vertex};

/// A snapshot of a feasible solution. It reads and verifies the same after any later change.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Solution {
    /// Its cost, amount, length or weight.
    pub value: Value,
    /// How many edges the graph had.
    pub num_edges: usize,
    /// The solution itself, and the proof of optimality if one was asked for.
    pub witness: Witness,
    /// For a [`Problem::Plan`], the demand that is not delivered, where there is any. `value` includes its cost.
    pub shortage: Vec<(Vertex, Value)>,
    /// Likewise, the supply that is kept.
    pub surplus: Vec<(Vertex, Value)>,
    pub(crate) origin: Origin,
}

impl Solution {
    /// One that leaves no demand unmet, and has no origin yet.
    pub(crate) fn new(value: Value, num_edges: usize, witness: Witness) -> Self {
        Self { value, num_edges, witness, shortage: Vec::new(), surplus: Vec::new(), origin: Origin::default() }
    }

    /// For a max flow with its cut, a function that tells whether a vertex is on the source's side. Making it takes
    /// O(1) for each vertex of that side, and so does each call.
    ///
    /// ```
    /// use incgraph::{Goal, IncrementalGraph, Problem};
    ///
    /// let mut pipes = IncrementalGraph::default();
    /// pipes.insert_edges([(0, 1, 9, 0), (1, 2, 4, 0)])?;
    /// let watch = pipes.watch(Problem::MaxFlow { source: 0, target: 2 }, Goal::Exact)?;
    /// let in_cut = pipes.solution(watch)?.in_cut().expect("an optimal max flow has a cut");
    /// assert_eq!([0, 1, 2].map(in_cut), [true, true, false]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn in_cut(&self) -> Option<impl Fn(Vertex) -> bool + Send + Sync + use<>> {
        let Witness::MaxFlow { cut: Some(cut), .. } = &self.witness else { return None };
        let side = VertexSet::of(cut);
        Some(move |vertex| side.contains(vertex))
    }

    /// A flow as simple paths from a source to a sink, and then any cycles. `edges` are those that it is for, each with
    /// its id. It takes O(m log m), and the length of the paths.
    ///
    /// ```
    /// use incgraph::{Goal, IncrementalGraph, Problem};
    ///
    /// let mut pipes = IncrementalGraph::default();
    /// pipes.insert_edges([(0, 1, 9, 0), (1, 2, 4, 0), (1, 2, 3, 0)])?;
    /// let watch = pipes.watch(Problem::MaxFlow { source: 0, target: 2 }, Goal::Exact)?;
    /// let best = pipes.solution(watch)?;
    /// assert_eq!(Vec::from_iter(best.paths(pipes.edges_of(&best))?), [(4.into(), vec![0, 1]), (3.into(), vec![0, 2])]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn paths(&self, edges: impl IntoIterator<Item = (usize, Edge)>) -> Result<impl Iterator<Item = FlowPath>> {
        match &self.witness {
            Witness::MinCostFlow { flow, .. } | Witness::MaxFlow { flow, .. } => {
                FlowPaths::new(flow, edges.into_iter())
            }
            _ => Err(ErrorKind::WrongProblem.error(&[&"a flow", &"paths"])),
        }
    }
}

/// By how much a cut of a min-cost flow is short.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Shortfall {
    /// How much more must leave the cut than can; zero if it is not short.
    pub amount: Value,
    /// The vertices outside the cut whose throughput is part of the cause.
    pub bottlenecks: Vec<Vertex>,
}

/// What a solution of a watch answers, for when the graph has moved on.
#[derive(Clone, Default)]
pub(crate) struct Origin {
    pub edges: Arc<Version>,
    pub problem: Option<Arc<Problem>>,
    pub sources: Arc<[(Vertex, Number)]>,
}

/// Solutions are compared and shown without it.
impl PartialEq for Origin {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Origin {}

impl std::fmt::Debug for Origin {
    fn fmt(&self, f: &mut std::fmt::Formatter<'_>) -> std::fmt::Result {
        f.write_str("..")
    }
}

/// A solution, with an optional proof that it is optimal.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Witness {
    /// For [`Problem::MinCostFlow`] and [`Problem::Plan`].
    MinCostFlow {
        /// By edge id, with zeros for removed edges.
        flow: Amounts,
        /// `weight + p[source] - p[target]` is at least 0 below capacity, and at most 0 above the
        /// lower bound. A vertex that is at its throughput may add a toll to the edges into it. A shortage counts as
        /// an edge from a vertex of potential 0, and a surplus as one to it.
        potentials: Option<Prices>,
    },
    /// For [`Problem::MaxFlow`] and [`Problem::LimitedMaxFlow`].
    MaxFlow {
        /// By edge id, with zeros for removed edges.
        flow: Amounts,
        /// The smallest source side of a minimum cut. A vertex outside it takes no more than its throughput.
        cut: Option<Vec<Vertex>>,
    },
    /// For [`Problem::ShortestPath`], and for one of the paths of [`Problem::Distances`].
    Path {
        /// From source to target.
        vertices: Vec<Vertex>,
        /// From source to target.
        edges: Vec<usize>,
        /// `weight + p[source] - p[target]` is at least 0 for every edge on the way.
        potentials: Option<Prices>,
    },
    /// For [`Problem::Matching`].
    Matching {
        /// In order of insertion.
        edges: Vec<usize>,
        /// For sources and for targets: at least 0, together at least each edge's weight, and
        /// adding up to the value.
        prices: Option<[Prices; 2]>,
    },
    /// For [`Problem::Assignment`].
    Assignment {
        /// In order of insertion.
        edges: Vec<usize>,
        /// The source and the target of each.
        pairs: Vec<[Vertex; 2]>,
        /// The sources that go without, in order of first mention.
        unassigned: Vec<Vertex>,
        /// For sources, at most the cost of going without, and for targets at most 0. Together they
        /// are at most each edge's weight, and they add up to the value.
        prices: Option<[Prices; 2]>,
    },
    /// For [`Problem::Distances`].
    Distances {
        /// Those of the vertices that have one. They are their own proof.
        distances: Prices,
    },
}

/// A number for each vertex, in the unit of weights.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Prices {
    /// The vertices, in order of first mention.
    pub vertices: Vec<Vertex>,
    /// Their numbers.
    pub amounts: Amounts,
}

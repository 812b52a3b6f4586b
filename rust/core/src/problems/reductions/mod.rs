//! Each problem, written once as a min-cost flow, so that every engine can solve it.

mod arc_map;
mod assignment;
mod layout;
mod matching;
mod max_flow;
mod min_cost_flow;
mod network;
mod reduced;
mod shortest_path;

use std::sync::Arc;

use super::witnesses::amounts;
use super::{Formulation, Wanted};
use crate::engine::{Demands, Dimensions, Shape, Upkeep};
use crate::numbers::Total;
use crate::store::{EdgeId, Store, VertexId};
use crate::work::Work;
use crate::{Amounts, Number, Problem, Result, Witness};
pub(super) use min_cost_flow::exact_dimensions;
use network::Network;
pub(super) use reduced::ReducedProblem;

/// Translates edges into arcs, and a flow back into a solution.
trait Reduction: Send + Sync {
    /// Those that hold for the edges in the first `len` slots.
    fn demands(&mut self, _: &Store, _len: usize) -> Demands {
        Demands::default()
    }

    /// Adds the arcs that come before any edge.
    fn start(&mut self, _: &Store, _: &mut Network) {}

    /// Takes in an edge that is new, or is back, or has new numbers. It is one of the first `len`.
    fn feed(&mut self, store: &Store, edge: EdgeId, len: usize, network: &mut Network);

    /// Hears that an edge has gone, whose arc is about to be retired. It may hear so twice.
    fn note_removal(&mut self, _: &Store, _: EdgeId, _: &mut Network) {}

    /// Takes on another problem of the same kind.
    fn restate(&mut self, _: &Store, _: &Arc<Problem>, _: &mut Network) {}

    /// Hears that a source is declared with this cost of going without, or with `None` withdrawn.
    fn declare(&mut self, _: &Store, _: VertexId, _: Option<Number>, _: &mut Network) {}

    /// Whether the problem is an assignment, and the vertex none of its sources.
    fn lacks_source(&self, _: VertexId) -> bool {
        false
    }

    /// Whether the solver's negative cycle makes the problem unbounded. If not, the reduction has
    /// kept arcs that it should not have.
    fn confirm_cycle(&mut self, _: &Store, _len: usize, _: &Network) -> Upkeep {
        Upkeep::Followed
    }

    /// The cost of the solution inside a held flow that may not be optimal.
    fn refine_cost(&mut self, _: &Store, _: &Network, flow_cost: Total) -> Total {
        flow_cost
    }

    /// The solution in the held flow, by edge id.
    fn flows(&mut self, store: &Store, network: &Network) -> Amounts {
        amounts(store, |edge| self.flow(store, network, edge))
    }

    /// One number of `flows`.
    fn flow(&self, _: &Store, network: &Network, edge: EdgeId) -> i128 {
        network.flow(edge)
    }

    /// Where `flows` may have moved since the last call.
    fn drain_moved(&mut self, network: &mut Network) -> Option<Vec<EdgeId>> {
        network.drain_moved()
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness>;

    /// Why there is no solution, for the problems that can have none.
    fn cut(&self, _: &Store, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(Vec::new())
    }
}

fn reduction(formulation: &Formulation, store: &Store) -> Box<dyn Reduction> {
    let problem = &formulation.problem;
    match **problem {
        Problem::MinCostFlow { .. } | Problem::Plan(_) => Box::new(min_cost_flow::MinCostFlow::new(problem, store)),
        Problem::MaxFlow { source, target } | Problem::LimitedMaxFlow { source, target, .. } => {
            Box::new(max_flow::MaxFlow::new(problem, store, [source, target]))
        }
        Problem::ShortestPath { source, target } => Box::new(shortest_path::ShortestPath::new([source, target])),
        Problem::Matching => Box::new(matching::Matching::default()),
        Problem::Assignment { .. } => Box::new(assignment::Assignment::new(formulation, store)),
        Problem::Distances { .. } => unreachable!("a watch of distances has no optimiser"),
    }
}

/// Bounds on the size of a problem's network.
#[inline]
pub(super) fn dimensions(problem: &Problem, store: &Store) -> Dimensions {
    let plain = Dimensions {
        nodes: store.vertex_slots() + problem.throughput().len(),
        arcs: store.num_edges() + problem.throughput().len(),
        largest_cost: store.weight.extent.largest,
        largest_capacity: store.capacity.extent.largest.into(),
        total_capacity: store.capacity.extent.sum,
        has_infinite: store.capacity.extent.has_infinite,
        shape: Shape::General,
    };
    match problem {
        Problem::MinCostFlow { .. } | Problem::Plan(_) => min_cost_flow::dimensions(plain, problem, store),
        Problem::MaxFlow { .. } | Problem::LimitedMaxFlow { .. } => max_flow::dimensions(plain),
        Problem::ShortestPath { .. } | Problem::Distances { .. } => shortest_path::dimensions(plain),
        Problem::Matching => matching::dimensions(plain),
        Problem::Assignment { .. } => assignment::dimensions(plain),
    }
}

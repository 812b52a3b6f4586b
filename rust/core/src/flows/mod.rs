//! The default engine's flow solvers: exact methods that stay warm, most of them behind one lazy front.

mod ascent;
mod augmenting;
mod feasibility;
mod hungarian;
mod lazy;
mod max_flow;
mod simplex;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::engine::{ArcNumbers, Cost, Demands, Dimensions, FlowSolver, NetworkArc, Shape};
use crate::tools::arena::Arena;
use crate::tools::word::Word;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use augmenting::Augmenting;
use feasibility::FeasibilityFirst;
use hungarian::Hungarian;
use lazy::LazySolver;
use max_flow::CutKeeper;
use simplex::Simplex;

/// Whether a network of this size needs a method on `i128`.
#[inline]
pub(crate) fn needs_wide_words(size: &Dimensions) -> bool {
    let longest_path = i128::from(size.largest_cost) * (size.nodes as i128 + 1);
    let limit = if matches!(size.shape, Shape::UnitFlows | Shape::Assignment) { i64::PENALTY } else { i64::HALF_HUGE };
    // While changes are being made, old numbers stand beside the new.
    (8 * longest_path).max(4 * size.total_capacity) >= i128::from(limit)
}

/// The network simplex is the fastest on most networks. Where each arc carries one unit at most, a
/// change is mended by a single cycle, which the augmenting method finds sooner.
pub(crate) fn solver(size: &Dimensions, demands: &Demands) -> Box<dyn FlowSolver> {
    let is_wide = needs_wide_words(size);
    let method: Box<dyn ExactMethod> = match size.shape {
        Shape::Assignment if is_wide => return Box::new(Hungarian::<i128>::new(size.arcs, demands)),
        Shape::Assignment => return Box::new(Hungarian::<i64>::new(size.arcs, demands)),
        Shape::MaxFlow => Box::new(CutKeeper::default()),
        Shape::UnitFlows if is_wide => Box::new(Augmenting::<i128>::new(demands)),
        Shape::UnitFlows => Box::new(Augmenting::<i64>::new(demands)),
        Shape::General if is_wide => Box::new(Simplex::<i128>::new(demands)),
        Shape::General => Box::new(Simplex::<i64>::new(demands)),
    };
    let solver = LazySolver::new(method);
    if size.shape == Shape::General { Box::new(FeasibilityFirst::new(solver, demands)) } else { Box::new(solver) }
}

/// An arc as a method has it.
#[derive(Clone, Copy, Debug, Default)]
struct ArcState {
    numbers: ArcNumbers,
    flow: i128,
    reduced_cost: i128,
}

/// The demand that a method's flow leaves unmet.
#[derive(Clone, Copy, Debug)]
struct Shortfall {
    /// No flow exists until capacities have grown by this much,
    amount: i128,
    /// on arcs whose reduced cost is below this.
    reduced_cost: i128,
}

/// An exact method for min-cost flow. Its flow and potentials move only in `optimise`, and all that
/// it reports is as of the last call of that.
trait ExactMethod: Send + Sync {
    /// Returns the arc's reduced cost. A full arc moves demand, so as to keep the flow balanced.
    fn add_arc(&mut self, arc: NetworkArc, is_full: bool) -> i128;

    fn numbers(&self, arc: ArcId) -> ArcNumbers;

    fn flow(&self, arc: ArcId) -> i128;

    fn reduced_cost(&self, arc: ArcId) -> i128;

    fn arc(&self, arc: ArcId) -> ArcState {
        ArcState { numbers: self.numbers(arc), flow: self.flow(arc), reduced_cost: self.reduced_cost(arc) }
    }

    fn ends(&self, arc: ArcId) -> [Node; 2];

    /// The potential from which reduced costs are taken; 0 for a node that has no arc yet.
    fn potential(&self, node: Node) -> i128;

    /// Whether a dual ascent would be cheaper than this method's solves.
    fn wants_ascent(&self) -> bool {
        false
    }

    /// Makes the changes, and finds the optimum or proves that there is none. A method that gives up
    /// returns another, which has the changes and is to go on.
    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Option<Box<dyn ExactMethod>>>;

    fn cost(&self) -> Cost;

    fn shortfall(&self) -> Shortfall;

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>>;

    fn cut(&self) -> Vec<Node>;

    fn negative_cycle(&self) -> &[ArcId];
}

//! What the lazy solver needs of an exact method for min-cost flow.

use crate::Result;
use crate::engine::{ArcNumbers, Moved, NetworkArc};
use crate::numbers::Total;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// An arc as a method has it.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct ArcState {
    pub numbers: ArcNumbers,
    pub flow: i128,
    pub reduced_cost: i128,
}

/// The flow with which an arc arrives. A full one moves demand, so as to keep the flow balanced.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Load {
    Empty,
    Full,
}

/// What a method's last solve has proved.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Optimum {
    Finite(Total),
    /// The demands are met, and there is a negative cycle without a limit.
    Unbounded,
    /// No flow exists until capacities have grown by `deficit`, on arcs whose reduced cost is below `relieved_below`.
    Infeasible {
        deficit: i128,
        relieved_below: i128,
    },
}

impl Optimum {
    /// For a flow that meets the demands.
    pub fn of_flow(cost: Total, negative_cycle: &[ArcId]) -> Self {
        if negative_cycle.is_empty() { Self::Finite(cost) } else { Self::Unbounded }
    }
}

/// How a solve ends.
#[must_use]
pub(super) enum Solve {
    Finished,
    /// The method has given up. This one has the changes, and is to go on.
    HandedOver(Box<dyn Method>),
}

/// Its flow and potentials move only in `optimise`, and all that it reports is as of the last call of that.
pub(super) trait Method: Send + Sync {
    /// Returns the arc's reduced cost.
    fn add_arc(&mut self, arc: NetworkArc, load: Load) -> i128;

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

    /// Makes the changes, and finds the optimum or proves that there is none.
    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve>;

    fn optimum(&self) -> Optimum;

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>>;

    fn cut(&self) -> Vec<Node>;

    fn negative_cycle(&self) -> &[ArcId];

    /// For a max flow, the nodes that the source can still reach.
    fn source_side(&self) -> Option<Vec<Node>> {
        None
    }

    /// Where the flow differs from that at the last call on this method.
    fn drain_moved(&mut self) -> Moved {
        Moved::Unknown
    }
}

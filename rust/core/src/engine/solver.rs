//! What every engine offers for min-cost flow, and the words in which it answers.

use super::{ArcNumbers, NetworkArc, Upkeep};
use crate::Result;
use crate::numbers::Total;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// The best solution that a solver has in hand, best first. A better one may exist.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Held {
    /// A solution, and a cycle along which it gets cheaper without limit.
    Unbounded,
    /// A solution of this cost.
    Finite(Total),
    /// None has been found, or changes have spoilt the last one.
    Nothing,
}

impl Held {
    #[inline]
    pub fn meets(self, target: Total) -> bool {
        self <= Self::Finite(target)
    }
}

/// What a solver has proved about all solutions.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Bound {
    /// Nothing.
    Unknown,
    /// None costs less.
    AtLeast(Total),
    /// There is none, as at least so much demand stays unmet.
    Infeasible { deficit: i128 },
}

impl Bound {
    #[inline]
    pub fn rules_out(self, target: Total) -> bool {
        match self {
            Self::Unknown => false,
            Self::AtLeast(least) => least > target,
            Self::Infeasible { .. } => true,
        }
    }
}

/// Where a flow has moved.
#[derive(Clone, Debug, PartialEq, Eq)]
pub(crate) enum Moved {
    /// On none but these, which may repeat.
    Arcs(Vec<ArcId>),
    Unknown,
}

/// Min-cost flow in a network that changes. With no demands, a circulation.
///
/// A solver holds an integer flow and a proven bound, and works only when asked about a target between the two.
/// After an error or an [`Upkeep::Restart`] it is of no more use.
pub(crate) trait FlowSolver: Send + Sync {
    /// Arcs are numbered in order of arrival.
    fn add_arc(&mut self, arc: NetworkArc);

    /// Gives other numbers to an arc that is not retired.
    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> Upkeep;

    /// Makes one node supply `amount` more, and the other demand as much more. This takes the next
    /// arc number, as of a full arc between them that is retired at once.
    fn shift_demand(&mut self, _ends: [Node; 2], _amount: i64) -> Upkeep {
        Upkeep::Restart
    }

    /// Works until what is held meets the target, or the bound rules it out.
    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()>;

    fn held(&self) -> Held;

    fn bound(&self) -> Bound;

    /// The flow that is held, while that is `Finite`.
    fn flow(&self, arc: ArcId) -> i128;

    /// The arcs that carry flow, if the solver knows them without a pass over all arcs.
    fn arcs_in_use(&self) -> Option<Vec<ArcId>> {
        None
    }

    /// Where the flow differs from that at the last call. The first call starts the record, which costs nothing until then.
    fn drain_moved(&mut self) -> Moved {
        Moved::Unknown
    }

    /// The smallest source side of a minimum cut, if the solver is one for max flow, and the flow has no greater value
    /// to reach. The flow may move.
    fn source_side(&mut self, _: &mut Work) -> Result<Option<Vec<Node>>> {
        Ok(None)
    }

    /// Potentials that prove the flow optimal, once its cost equals the bound.
    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>>;

    /// Nodes that must send out more than they can, once the bound is `Infeasible`.
    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>>;

    /// A negative cycle of infinite capacity, once what is held is `Unbounded`.
    fn negative_cycle(&self) -> &[ArcId];
}

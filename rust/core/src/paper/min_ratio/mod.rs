//! Min-ratio cycle oracles. The ratio of a cycle is its gradient over its length.
//!
//! The interior point method knows an oracle only through [`Oracle`], which is the paper's solver
//! (`def:solver_ds`) with one change: where the paper's solver merely states that no good cycle is
//! left, ours hands over vertex potentials that prove it.

mod best_cycle;
mod exact;
mod hierarchy;

use crate::paper::Slope;
use crate::tools::dijkstra::TwoWayDijkstra;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Engine, Result};
pub(crate) use best_cycle::BestCycle;
pub(crate) use hierarchy::Hierarchy;
pub use hierarchy::Settings;

/// Which cycles are good: those whose ratio is below `-q`, where `q = 1 - 2^-bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    pub bits: u32,
    /// A cycle need not be found if it would shrink a slack that is this small.
    pub least_slack: i128,
}

impl Quality {
    /// Weights `[along, against]` an arc, under which exactly the good cycles are negative.
    fn weights(self, slope: Slope, slack: i128) -> [i128; 2] {
        let length = slope.length - (slope.length >> self.bits);
        let mut weights = [length + slope.gradient, length - slope.gradient];
        if slack <= self.least_slack {
            weights[usize::from(slope.gradient < 0)] = TwoWayDijkstra::CLOSED;
        }
        weights
    }
}

/// Flow that has moved along an arc since the arc was last reported.
pub(crate) type Report = (ArcId, i128);

/// A cycle worth a step. It may be any circulation.
#[derive(Debug, Default)]
pub(crate) struct Proposal {
    /// A dart that is used more than once is repeated in a row, and none comes with its reverse.
    pub darts: Vec<Dart>,
    /// Present if `darts` leaves out some of the cycle.
    pub folded: Option<Folded>,
}

/// What is known of a cycle that runs along paths which have not been spelled out.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Folded {
    /// The sums around the whole cycle.
    pub gradient: i128,
    pub cost: i128,
    /// A smaller step leaves the lengths and gradients of the darts left out good enough.
    pub reach: i128,
}

impl Proposal {
    pub fn is_empty(&self) -> bool {
        self.darts.is_empty() && self.folded.is_none()
    }
}

pub(crate) trait Oracle: Send + Sync {
    /// `slack` is the arc's distance to its nearer bound.
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], cost: i64, slope: Slope, slack: i128);

    /// Only for an arc whose flow is fully reported.
    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128);

    /// Returns the arc's unreported flow.
    fn remove(&mut self, arc: ArcId) -> i128;

    /// Puts a cycle into the empty `proposal`, or else moves the potentials until the weight of `suspect`
    /// is no longer negative.
    fn search(&mut self, suspect: Dart, proposal: &mut Proposal, work: &mut Work) -> Result<()>;

    /// Spells out more of a folded proposal, so that its reach grows.
    fn unfold(&mut self, _: &mut Proposal) {}

    /// Sends flow around the cycle that `search` just found.
    fn push(&mut self, proposal: &Proposal, amount: i128, reports: &mut Vec<Report>, work: &mut Work);

    /// Reports all flow that is still unreported.
    fn flush(&mut self, reports: &mut Vec<Report>);

    /// Unreported flow stays below this share of an arc's slack.
    fn staleness(&self) -> f64;

    /// The potentials, and the network that they belong to.
    fn proof(&mut self) -> &mut TwoWayDijkstra;
}

pub(crate) fn oracle(engine: Engine, quality: Quality) -> Box<dyn Oracle> {
    match engine {
        #[cfg(test)]
        _ if hierarchy::baseline::IS_IN_USE.get() => Box::new(hierarchy::baseline::SpanningTree::new(quality)),
        Engine::IpmHierarchy => Box::new(hierarchy::HierarchySolver::new(quality)),
        _ => Box::new(exact::ExactOracle::new(quality)),
    }
}

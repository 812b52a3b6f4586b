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

/// A cycle is good if its ratio is below `-q`, where `q = 1 - 2^-bits`.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Quality {
    pub bits: u32,
}

impl Quality {
    pub const ONE: Self = Self { bits: 127 };

    /// Weights `[along, against]` an arc, under which exactly the good cycles are negative.
    fn weights(self, slope: Slope) -> [i128; 2] {
        let length = slope.length - (slope.length >> self.bits);
        [length + slope.gradient, length - slope.gradient]
    }
}

/// Flow that has moved along an arc since the arc was last reported.
pub(crate) type Report = (ArcId, i128);

pub(crate) trait Oracle: Send + Sync {
    /// `slack` is the arc's distance to its nearer bound.
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], slope: Slope, slack: i128);

    /// Only for an arc whose flow is fully reported.
    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128);

    /// Returns the arc's unreported flow.
    fn remove(&mut self, arc: ArcId) -> i128;

    /// Puts a cycle worth a step into `cycle`, or else leaves it empty and moves the potentials
    /// until the weight of `suspect` is no longer negative. The cycle may be any circulation: a dart
    /// that it uses more than once is repeated in a row, and none comes with its reverse.
    fn search(&mut self, suspect: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()>;

    /// Sends flow around the cycle that `search` just found.
    fn push(&mut self, cycle: &[Dart], amount: i128, reports: &mut Vec<Report>, work: &mut Work);

    /// Reports all flow that is still unreported.
    fn flush(&mut self, reports: &mut Vec<Report>);

    /// Unreported flow stays below this share of an arc's slack.
    fn staleness(&self) -> f64;

    /// The potentials, and the network that they belong to.
    fn proof(&mut self) -> &mut TwoWayDijkstra;
}

pub(crate) fn oracle(engine: Engine, quality: Quality) -> Box<dyn Oracle> {
    match engine {
        Engine::IpmHierarchy => Box::new(hierarchy::HierarchySolver::new(quality)),
        _ => Box::new(exact::ExactOracle::new(quality)),
    }
}

//! Min-ratio cycle oracles. The ratio of a cycle is its gradient over its length.

mod best_cycle;
mod hierarchy;

use crate::tools::dijkstra::TwoWayDijkstra;
use crate::tools::{ArcId, Dart};
pub(crate) use best_cycle::BestCycle;
pub use hierarchy::Settings;
pub(crate) use hierarchy::{Hierarchy, HierarchySolver, Query, STALENESS};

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
    /// The sum around the whole cycle.
    pub gradient: i128,
    /// A smaller step leaves the lengths and gradients of the darts left out good enough.
    pub reach: i128,
}

impl Proposal {
    pub fn is_empty(&self) -> bool {
        self.darts.is_empty() && self.folded.is_none()
    }

    pub fn clear(&mut self) {
        self.darts.clear();
        self.folded = None;
    }
}

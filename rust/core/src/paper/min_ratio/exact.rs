//! The exact oracle: it misses no good cycle, and reports all flow at once.

use super::{Oracle, Proposal, Quality, Report, TwoWayDijkstra};
use crate::Result;
use crate::paper::Slope;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

pub(super) struct ExactOracle {
    search: TwoWayDijkstra,
    quality: Quality,
}

impl ExactOracle {
    pub fn new(quality: Quality) -> Self {
        Self { search: TwoWayDijkstra::default(), quality }
    }
}

impl Oracle for ExactOracle {
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], _: i64, slope: Slope, slack: i128) {
        self.search.insert(arc, ends, self.quality.weights(slope, slack));
    }

    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128) {
        self.search.reweigh(arc, self.quality.weights(slope, slack));
    }

    fn remove(&mut self, arc: ArcId) -> i128 {
        self.search.remove(arc);
        0
    }

    fn search(&mut self, suspect: Dart, proposal: &mut Proposal, work: &mut Work) -> Result<()> {
        self.search.mend(suspect, &mut proposal.darts, work)
    }

    fn push(&mut self, proposal: &Proposal, amount: i128, reports: &mut Vec<Report>, _: &mut Work) {
        reports.extend(proposal.darts.iter().map(|dart| (dart.arc(), dart.signed(amount))));
    }

    fn flush(&mut self, _: &mut Vec<Report>) {}

    fn staleness(&self) -> f64 {
        0.0
    }

    fn proof(&mut self) -> &mut TwoWayDijkstra {
        &mut self.search
    }
}

//! The exact oracle: it misses no good cycle, and reports all flow at once.

use super::{Oracle, Quality, Repair, Report};
use crate::Result;
use crate::structures::{ArcId, Dart, Node, Slope};
use crate::work::Work;

pub(super) struct ExactOracle {
    repair: Repair,
    quality: Quality,
}

impl ExactOracle {
    pub fn new(quality: Quality) -> Self {
        Self { repair: Repair::default(), quality }
    }
}

impl Oracle for ExactOracle {
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], slope: Slope, _: i128) {
        self.repair.insert(arc, ends, self.quality.weights(slope));
    }

    fn update(&mut self, arc: ArcId, slope: Slope, _: i128) {
        self.repair.reweigh(arc, self.quality.weights(slope));
    }

    fn remove(&mut self, arc: ArcId) -> i128 {
        self.repair.remove(arc);
        0
    }

    fn search(&mut self, suspect: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        self.repair.mend(suspect, cycle, work)
    }

    fn push(&mut self, cycle: &[Dart], amount: i128, reports: &mut Vec<Report>, _: &mut Work) {
        reports.extend(cycle.iter().map(|dart| (dart.arc(), dart.signed(amount))));
    }

    fn flush(&mut self, _: &mut Vec<Report>) {}

    fn staleness(&self) -> f64 {
        0.0
    }

    fn proof(&mut self) -> &mut Repair {
        &mut self.repair
    }
}

//! How good a cycle of an approximate oracle must be for a step.

use crate::work::Work;

/// The highest is the quality of the exact search. The lowest is well above the staleness of the slacks, so that
/// every step is real progress.
const HIGHEST: f64 = 1.0;
const LOWEST: f64 = 0.15;

/// Misses lower the bar and steps raise it, so that it settles where at most one step in 25 is a miss.
const AFTER_MISS: f64 = 0.9;
const AFTER_STEP: f64 = 1.0044;

/// The counter of quality is an integer, and so counts in thousandths.
const FULL_QUALITY: f64 = 1000.0;

pub(super) struct Bar {
    /// A cycle is taken if its ratio is below minus this.
    pub height: f64,
}

impl Default for Bar {
    fn default() -> Self {
        Self { height: HIGHEST }
    }
}

impl Bar {
    pub fn note_step(&mut self, ratio: f64, work: &mut Work) {
        self.height = (self.height * AFTER_STEP).min(HIGHEST);
        work.stats.hierarchy_steps += 1;
        work.stats.hierarchy_quality += (-FULL_QUALITY * ratio).min(FULL_QUALITY) as u64;
    }

    pub fn note_miss(&mut self, work: &mut Work) {
        self.height = (self.height * AFTER_MISS).max(LOWEST);
        work.stats.hierarchy_misses += 1;
    }
}

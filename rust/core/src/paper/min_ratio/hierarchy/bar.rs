//! How good a cycle of the hierarchy must be for a step, where the exact search stands behind it.

/// The highest is the quality of the exact search. The lowest is well above the staleness of the slacks, so that
/// every step is real progress.
const HIGHEST: f64 = 1.0;
pub(super) const LOWEST: f64 = 0.15;

/// Misses lower the bar and steps raise it, so that it settles where at most one step in 25 is a miss.
const AFTER_MISS: f64 = 0.9;
const AFTER_STEP: f64 = 1.0044;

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
    pub fn note_step(&mut self) {
        self.height = (self.height * AFTER_STEP).min(HIGHEST);
    }

    pub fn note_miss(&mut self) {
        self.height = (self.height * AFTER_MISS).max(LOWEST);
    }
}

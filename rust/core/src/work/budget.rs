//! How much work a repair may take before it gives way to a solve from nothing.

/// A repair of a tenth of a millisecond is never worth giving up.
const LEAST_BUDGET: u64 = 1 << 14;

/// The work of the last solve from nothing, for each edge and vertex that it had.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Budget {
    work_per_item: f64,
}

impl Budget {
    pub fn learn(&mut self, work: u64, items: usize) {
        self.work_per_item = work as f64 / items.max(1) as f64;
    }

    /// For a graph of so many edges and vertices. The last solve may have been lucky, or have had hardly a graph, so
    /// it counts as at least `usual_work` for each.
    #[inline]
    pub fn for_size(self, items: usize, usual_work: usize) -> u64 {
        LEAST_BUDGET.max((self.work_per_item.max(usual_work as f64) * items as f64) as u64)
    }
}

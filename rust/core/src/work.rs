//! Work counters, and the hook through which long calls report and are stopped.

use crate::{Error, Result};

/// Work done so far by one graph.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Stats {
    /// Edges scanned by the default engine's searches.
    pub search_steps: u64,
    /// Pivots of the network simplex.
    pub simplex_pivots: u64,
    /// Times that a batch switched to an offline algorithm.
    pub offline_switches: u64,
    /// Cycles along which the interior point method moved flow.
    pub ipm_steps: u64,
    /// Fractional flows rounded to integers.
    pub ipm_roundings: u64,
    /// Times that the input outgrew the method's fixed-point format.
    pub ipm_restarts: u64,
    /// Those of the `ipm_steps` whose cycle came from the hierarchy.
    pub hierarchy_steps: u64,
    /// Those of the `ipm_steps` whose cycle the hierarchy failed to find.
    pub hierarchy_misses: u64,
}

impl Stats {
    /// Every counter with its name.
    pub fn counters(&self) -> Vec<(&'static str, u64)> {
        vec![
            ("search_steps", self.search_steps),
            ("simplex_pivots", self.simplex_pivots),
            ("offline_switches", self.offline_switches),
            ("ipm_steps", self.ipm_steps),
            ("ipm_roundings", self.ipm_roundings),
            ("ipm_restarts", self.ipm_restarts),
            ("hierarchy_steps", self.hierarchy_steps),
            ("hierarchy_misses", self.hierarchy_misses),
        ]
    }
}

/// How far a long call has come.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress {
    /// Rows of the current batch that are fully processed.
    pub rows: usize,
    /// The counters so far.
    pub stats: Stats,
}

/// Called about once a millisecond during long calls. Returning `false` ends the call with
/// [`Error::Interrupted`].
pub type Monitor = Box<dyn FnMut(Progress) -> bool + Send + Sync>;

/// Units of work, each of some nanoseconds, between two calls of the monitor.
const MONITOR_INTERVAL: u64 = 1 << 16;

#[derive(Default)]
pub(crate) struct Work {
    pub stats: Stats,
    pub rows: usize,
    pub monitor: Option<Monitor>,
    spent: u64,
    last_report: u64,
}

impl Work {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Accounts for work at a point where the caller can stop.
    #[inline]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.spent += units as u64;
        if self.spent < self.last_report + MONITOR_INTERVAL { Ok(()) } else { self.report() }
    }

    #[cold]
    fn report(&mut self) -> Result<()> {
        self.last_report = self.spent;
        let progress = Progress { rows: self.rows, stats: self.stats };
        if self.monitor.as_mut().is_none_or(|monitor| monitor(progress)) { Ok(()) } else { Err(Error::Interrupted) }
    }
}

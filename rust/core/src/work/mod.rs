//! Work counters, and the hook through which long calls report and are stopped.

pub(crate) mod effort;
pub(crate) mod memory;
mod stats;

use crate::{Error, Result, TracePoint};
pub use stats::Stats;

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
    /// While this is set, the interior point method records its state, in the solver's units.
    pub trace: Option<Vec<TracePoint>>,
    spent: u64,
    last_report: u64,
}

impl Work {
    pub fn spent(&self) -> u64 {
        self.spent
    }

    /// Runs a call under the same monitor, but with counters of its own.
    pub fn aside<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        let mut aside = Self { monitor: self.monitor.take(), ..Self::default() };
        let result = call(&mut aside);
        self.monitor = aside.monitor;
        result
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

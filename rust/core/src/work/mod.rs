//! The count of work, through which long calls report, are stopped, and keep to a budget.

mod budget;
pub(crate) mod effort;
pub(crate) mod memory;
mod stats;

use std::any::Any;

use crate::{Error, Result, TracePoint};
pub(crate) use budget::Budget;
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

/// How a call on a budget has ended.
pub(crate) enum Attempt<T> {
    Done(T),
    /// It was stopped as by an interruption, so what it worked on is of no more use.
    OverBudget,
}

pub(crate) struct Work {
    pub stats: Stats,
    pub rows: usize,
    pub monitor: Option<Monitor>,
    /// While this is set, the interior point method records its state, in the solver's units.
    pub trace: Option<Vec<TracePoint>>,
    /// The work at which the monitor is next called, at which the budget ends, and the lesser of the two.
    next_report: u64,
    deadline: u64,
    next_stop: u64,
    /// At most one of each type.
    buffers: Vec<Box<dyn Any + Send + Sync>>,
}

impl Default for Work {
    fn default() -> Self {
        let (stats, rows, monitor, trace, buffers) = Default::default();
        let (next_report, next_stop) = (MONITOR_INTERVAL, MONITOR_INTERVAL);
        Self { stats, rows, monitor, trace, next_report, deadline: u64::MAX, next_stop, buffers }
    }
}

impl Work {
    #[inline]
    pub fn spent(&self) -> u64 {
        self.stats.work
    }

    /// Runs a call under the same monitor, but with counters of its own.
    pub fn aside<T>(&mut self, call: impl FnOnce(&mut Self) -> T) -> T {
        let mut aside = Self { monitor: self.monitor.take(), ..Self::default() };
        let result = call(&mut aside);
        self.monitor = aside.monitor;
        result
    }

    /// Runs a call, and stops it once it has spent more than `budget`. Budgets nest.
    #[inline(always)]
    pub fn attempt<T>(&mut self, budget: u64, call: impl FnOnce(&mut Self) -> Result<T>) -> Result<Attempt<T>> {
        let (outer, own) = (self.deadline, self.spent().saturating_add(budget));
        self.set_deadline(outer.min(own));
        let result = call(self);
        self.set_deadline(outer);
        match result {
            Err(Error::Interrupted) if self.spent() > own => Ok(Attempt::OverBudget),
            result => result.map(Attempt::Done),
        }
    }

    #[inline(always)]
    fn set_deadline(&mut self, deadline: u64) {
        (self.deadline, self.next_stop) = (deadline, deadline.min(self.next_report));
    }

    /// Accounts for work at a point where the caller can stop.
    #[inline]
    pub fn spend(&mut self, units: usize) -> Result<()> {
        self.stats.work += units as u64;
        if self.spent() < self.next_stop { Ok(()) } else { self.pause() }
    }

    /// The monitor is not asked past a deadline, so an interruption there is the budget's.
    #[cold]
    fn pause(&mut self) -> Result<()> {
        if self.spent() > self.deadline {
            return Err(Error::Interrupted);
        }
        self.next_report = self.spent() + MONITOR_INTERVAL;
        self.set_deadline(self.deadline);
        let progress = Progress { rows: self.rows, stats: self.stats };
        if self.monitor.as_mut().is_none_or(|monitor| monitor(progress)) { Ok(()) } else { Err(Error::Interrupted) }
    }

    /// Buffers that all watches share. They are new unless they have been returned, so an error cannot leave them dirty.
    pub fn take_buffer<T: Any + Default + Send + Sync>(&mut self) -> Box<T> {
        let position = self.buffers.iter().position(|buffer| buffer.is::<T>());
        position.and_then(|position| self.buffers.swap_remove(position).downcast().ok()).unwrap_or_default()
    }

    pub fn return_buffer<T: Any + Send + Sync>(&mut self, buffer: Box<T>) {
        self.buffers.push(buffer);
    }
}

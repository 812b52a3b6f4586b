//! A standing question: one state machine for thresholds, epsilon and exact tracking.
//!
//! In every mode the watch has a target cost, and nothing happens while the solver's lower bound
//! stays above it. For a threshold the target is fixed. Otherwise it is the next rung of the
//! paper's ladder (`thm:approx_mincost`): the best cost that the reported value is too far from.

use crate::engine::Cost;
use crate::number::{BEYOND_TOTALS, Total};
use crate::problems::{Formulation, Optimiser};
use crate::store::Store;
use crate::work::Work;
use crate::{Error, Event, Result, Solution, Value, WatchId};

/// When a watch reports.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// Each time that the optimum changes.
    #[default]
    Exact,
    /// Often enough that `|value - optimum| <= epsilon * min(|value|, |optimum|)`.
    Within(f64),
    /// Once, when the optimum is at most this (at least this, for max flow and matching).
    Threshold(Value),
}

/// What a watch knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WatchStatus {
    /// The value last reported, or found when the watch was made. `None` while there is no
    /// solution, or none that meets the threshold.
    pub value: Option<Value>,
    /// Whether the threshold has been met.
    pub reached: bool,
    /// The insertion that met it, unless it held when the watch was made.
    pub reached_at: Option<usize>,
    /// Whether the watch has been closed.
    pub closed: bool,
}

/// Epsilon is rounded down to a multiple of `2^-EPSILON_BITS`.
const EPSILON_BITS: u32 = 40;

/// A batch is bisected once it has cost this much work for each edge of the graph.
const ONLINE_BUDGET: u64 = 64;

pub(crate) struct Watch {
    pub formulation: Formulation,
    pub goal: Goal,
    pub status: WatchStatus,
    /// Built from the store when first needed, and again whenever it no longer suits.
    optimiser: Option<Optimiser>,
    target: Total,
    /// What the edge under examination achieved.
    finding: Option<Cost>,
    /// Work spent on the current batch.
    spent: u64,
}

impl Watch {
    pub fn new(formulation: Formulation, goal: Goal) -> Result<Self> {
        match goal {
            Goal::Within(epsilon) if !(0.0..f64::INFINITY).contains(&epsilon) => {
                Err(Error::Invalid(format!("epsilon must be finite and at least 0, got {epsilon}")))
            }
            _ => Ok(Self {
                formulation,
                goal,
                status: WatchStatus::default(),
                optimiser: None,
                target: Total::ZERO,
                finding: None,
                spent: 0,
            }),
        }
    }

    /// Whether it can still have something to report.
    pub fn is_active(&self) -> bool {
        !self.status.closed && !self.status.reached && self.status.value.is_none_or(Value::is_finite)
    }

    pub fn close(&mut self) {
        (self.status.closed, self.optimiser) = (true, None);
    }

    /// Must be called once the store has grown, before its new edges are examined.
    pub fn prepare(&mut self, store: &Store) {
        self.spent = 0;
        if !self.optimiser.as_ref().is_some_and(|optimiser| optimiser.suits(&self.formulation, store)) {
            self.optimiser = Some(Optimiser::new(&self.formulation, store));
            self.aim(store);
        }
    }

    fn aim(&mut self, store: &Store) {
        self.target = match (self.goal, self.status.value) {
            (Goal::Threshold(threshold), _) => self.formulation.cost_of(store, threshold),
            (goal, Some(value)) => rung_below(self.formulation.cost_of(store, value), goal),
            (_, None) => BEYOND_TOTALS,
        };
    }

    /// Drops an optimiser that has seen more than the first `len` edges.
    pub fn forget(&mut self, len: usize) {
        self.optimiser.take_if(|optimiser| optimiser.fed > len);
    }

    /// Finds out what holds for the first `len` edges, without publishing it.
    #[inline]
    pub fn examine(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let before = work.spent();
        self.finding = self.find(store, len, work).inspect_err(|_| self.optimiser = None)?;
        self.spent += work.spent() - before;
        Ok(())
    }

    fn find(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<Option<Cost>> {
        let Some(optimiser) = &mut self.optimiser else { return Ok(None) };
        let (goal, target) = (self.goal, self.target);
        let is_threshold = matches!(goal, Goal::Threshold(_));
        let is_worth_skipping = self.spent > ONLINE_BUDGET * store.len() as u64 && len + 32 < store.len();
        if is_threshold && is_worth_skipping && optimiser.fed < len {
            skip_to_threshold(optimiser, store, target, work)?;
        }
        optimiser.feed(store, len, work)?;
        if optimiser.fed > len || !optimiser.reach(target, work)? {
            return Ok(None);
        }
        if !is_threshold {
            optimiser.descend(|cost| rung_below(cost, goal), work)?;
        }
        Ok(Some(optimiser.cost(store)))
    }

    /// Takes on what was just examined, and returns its event. `edge` is `None` for a new watch.
    #[inline]
    pub fn publish(&mut self, store: &Store, watch: WatchId, edge: Option<usize>) -> Option<Event> {
        let value = self.formulation.value_of(store, self.finding.take()?)?;
        self.status.value = Some(value);
        self.aim(store);
        if matches!(self.goal, Goal::Threshold(_)) {
            (self.status.reached, self.status.reached_at) = (true, edge);
            return Some(Event::ThresholdReached { edge: edge?, watch, value });
        }
        Some(match value.is_finite() {
            true => Event::Improved { edge: edge?, watch, value },
            false => Event::Unbounded { edge: edge?, watch, edges: self.optimiser.as_ref()?.negative_cycle() },
        })
    }

    pub fn solution(&mut self, store: &Store, optimal: bool, work: &mut Work) -> Result<Solution> {
        if self.status.closed {
            return Err(Error::Invalid("the watch is closed".into()));
        }
        self.formulation.check_range(store)?;
        self.prepare(store);
        let reported = self.status.value.map_or(BEYOND_TOTALS, |value| self.formulation.cost_of(store, value));
        let mut optimiser = self.optimiser.take().unwrap_or_else(|| Optimiser::new(&self.formulation, store));
        let solution = optimiser.solution(&self.formulation, store, (!optimal).then_some(reported), work);
        self.optimiser = (!matches!(solution, Err(Error::Interrupted | Error::Stalled))).then_some(optimiser);
        solution
    }
}

/// The greatest optimum that `cost` would misreport.
fn rung_below(cost: Total, goal: Goal) -> Total {
    let Goal::Within(epsilon) = goal else { return cost - 1 };
    let one = Total::ONE << EPSILON_BITS;
    let factor = one + (epsilon.min(1e6) * f64::from(EPSILON_BITS).exp2()) as i128;
    if cost > 0 { (cost * one - 1) / factor } else { cost * factor / one - 1 }
}

/// Bisects the rest of the store from a warm state. Leaves the optimiser at the first edge that meets
/// the target, or at the end if none does.
fn skip_to_threshold(optimiser: &mut Optimiser, store: &Store, target: Total, work: &mut Work) -> Result<()> {
    let (mut enough, mut first_met) = (store.len() + 1, None);
    while optimiser.fed + 1 < enough {
        let Some(mut probe) = optimiser.fork() else { return Ok(()) };
        let middle = (optimiser.fed + enough) / 2;
        probe.feed(store, middle, work)?;
        if probe.reach(target, work)? {
            (enough, first_met) = (middle, Some(probe));
        } else {
            *optimiser = probe;
        }
    }
    work.stats.offline_switches += 1;
    if let Some(probe) = first_met {
        *optimiser = probe;
    }
    Ok(())
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rung_is_the_first_optimum_out_of_tolerance() {
        for cost in -50..50i128 {
            let is_close = |optimum: i128| 4 * (cost - optimum) <= cost.abs().min(optimum.abs());
            let rung = rung_below(cost.into(), Goal::Within(0.25)).as_i128();
            assert!(!is_close(rung) && (rung + 1..=cost).all(is_close), "{cost} {rung}");
        }
    }
}

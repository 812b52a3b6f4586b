//! A standing question: one state machine for thresholds, epsilon and exact tracking.
//!
//! In every mode the watch has a target cost, and nothing happens while the solver's lower bound
//! stays above it. For a threshold the target is fixed. Otherwise it is the next rung of the
//! paper's ladder (`thm:approx_mincost`): the best cost that the reported value is too far from.
//! After a change that can make the optimum worse, the watch also asks whether its value can still be had.

use std::sync::Arc;

use crate::engine::Cost;
use crate::numbers::{BEYOND_TOTALS, Total};
use crate::problems::{Formulation, Optimiser};
use crate::store::{EdgeId, Store};
use crate::work::Work;
use crate::{Error, ErrorKind, Event, Problem, Result, Solution, Value, Vertex, WatchId};

/// When a watch reports.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// Each time that the optimum changes.
    #[default]
    Exact,
    /// Often enough that `|value - optimum| <= epsilon * min(|value|, |optimum|)`.
    Within(f64),
    /// Each time that the optimum comes to be at most this (at least this, for max flow and matching),
    /// and each time that it ceases to.
    Threshold(Value),
}

/// What a watch knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WatchStatus {
    /// The value last reported, or found when the watch was made. `None` while there is no
    /// solution, or none that meets the threshold. If a change rules out the value that met a threshold,
    /// but not the threshold, this becomes the value of another solution that meets it.
    pub value: Option<Value>,
    /// Whether the threshold is met now.
    pub reached: bool,
    /// The edge whose change met it, unless it held when the watch was made or got its demands.
    pub reached_at: Option<usize>,
    /// Whether the watch has been closed.
    pub closed: bool,
}

/// Epsilon is rounded down to a multiple of `2^-EPSILON_BITS`.
const EPSILON_BITS: u32 = 40;

/// With an epsilon, a solve that has taken this much work is reported if it has found anything better.
const DEAR_SOLVE: u64 = 1 << 19;

pub(crate) struct Watch {
    pub formulation: Formulation,
    pub goal: Goal,
    pub status: WatchStatus,
    /// The value when the watch was made.
    pub initial_value: Option<Value>,
    /// The last cut that was short by more than rounding. While it stays so, no other need be found.
    pub deficient_cut: Vec<Vertex>,
    /// Built from the store when first needed, and again whenever it no longer suits.
    optimiser: Option<Optimiser>,
    /// The value as a cost, rounded down, and the cost at which there is news.
    standing: Total,
    target: Total,
    /// The cost that the change under examination has led to, if that is news.
    finding: Option<Cost>,
}

impl Watch {
    pub fn new(formulation: Formulation, goal: Goal) -> Result<Self> {
        match goal {
            Goal::Within(epsilon) if !(0.0..f64::INFINITY).contains(&epsilon) => {
                Err(ErrorKind::InvalidEpsilon.error(&[&epsilon]))
            }
            _ => Ok(Self {
                formulation,
                goal,
                status: WatchStatus::default(),
                initial_value: None,
                deficient_cut: Vec::new(),
                optimiser: None,
                standing: Total::ZERO,
                target: Total::ZERO,
                finding: None,
            }),
        }
    }

    /// Whether an insertion can give it something to report.
    pub fn is_active(&self) -> bool {
        let can_improve = !self.status.reached && self.status.value.is_none_or(Value::is_finite);
        !self.status.closed && (can_improve || self.formulation.can_worsen())
    }

    pub fn check_open(&self) -> Result<()> {
        if self.status.closed { Err(ErrorKind::ClosedWatch.error(&[])) } else { Ok(()) }
    }

    pub fn close(&mut self) {
        self.status.closed = true;
        self.drop_optimiser();
    }

    pub fn drop_optimiser(&mut self) {
        self.optimiser = None;
    }

    pub fn optimiser(&self) -> Option<&Optimiser> {
        self.optimiser.as_ref()
    }

    /// The optimiser, if there is one that suits the store.
    #[inline]
    fn suitable(&mut self, store: &Store) -> Option<&mut Optimiser> {
        self.optimiser.take_if(|optimiser| !optimiser.suits(&self.formulation, store));
        self.optimiser.as_mut()
    }

    /// Must be called once the store has grown, before its new edges are examined.
    pub fn prepare(&mut self, store: &Store) {
        if self.suitable(store).is_none() {
            self.optimiser = Some(Optimiser::new(&self.formulation, store, 0));
            self.aim(store);
        }
    }

    fn aim(&mut self, store: &Store) {
        self.standing = self.status.value.map_or(BEYOND_TOTALS, |value| self.formulation.cost_of(store, value));
        self.target = match (self.goal, self.status.value) {
            (Goal::Threshold(threshold), _) => self.formulation.cost_of(store, threshold),
            (goal, Some(_)) => rung_below(self.standing, goal),
            (_, None) => BEYOND_TOTALS,
        };
    }

    /// Forgets the slots from `len` on.
    pub fn truncate(&mut self, store: &Store, len: usize) {
        self.optimiser.iter_mut().for_each(|optimiser| optimiser.truncate(store, len));
    }

    /// Follows the removal, the return or the new numbers of some edges, without solving.
    pub fn refresh(&mut self, store: &Store, edges: &[EdgeId]) {
        if let Some(optimiser) = self.suitable(store) {
            edges.iter().for_each(|&edge| optimiser.refresh(store, edge));
        }
    }

    /// Takes on other demands without solving, and returns the old ones. The store must have the
    /// vertices of both.
    pub fn swap_demands(&mut self, store: &Store, problem: Arc<Problem>) -> Arc<Problem> {
        let old = self.formulation.problem.clone();
        self.formulation = Formulation::new(problem, self.formulation.engine);
        self.suitable(store);
        self.optimiser.iter_mut().for_each(|optimiser| optimiser.change_demands(store, &old, &self.formulation));
        old
    }

    /// Returns to a status that is true of the store as it is.
    pub fn restore(&mut self, store: &Store, status: WatchStatus) {
        (self.status, self.finding) = (WatchStatus { closed: self.status.closed, ..status }, None);
        self.suitable(store);
        self.aim(store);
    }

    /// Puts a question about the first `len` slots to a prepared optimiser, or to a new one if the
    /// answer turns out unsound.
    #[inline(always)]
    fn ask<T>(
        &mut self,
        store: &Store,
        len: usize,
        work: &mut Work,
        question: impl Fn(&mut Optimiser, &mut Work) -> Result<T>,
    ) -> Result<T> {
        loop {
            let optimiser = self.optimiser.get_or_insert_with(|| Optimiser::new(&self.formulation, store, len));
            let fed = optimiser.feed(store, len, work);
            match fed.and_then(|()| optimiser.follows().then(|| question(optimiser, work)).transpose()) {
                Ok(Some(answer)) if optimiser.is_sound(store) => return Ok(answer),
                outcome => {
                    self.optimiser = None;
                    outcome?;
                }
            }
        }
    }

    /// Finds out what holds once insertions have filled the first `len` slots, without publishing it.
    #[inline]
    pub fn examine(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let Self { goal, standing, target, .. } = *self;
        if self.formulation.can_worsen() && self.status.value.is_some() {
            if !self.ask(store, len, work, |optimiser, _| Ok(optimiser.holds(Cost::Finite(standing))))? {
                return self.assess(store, len, work);
            }
            if self.status.reached {
                self.finding = None;
                return Ok(());
            }
        }
        self.finding = self.ask(store, len, work, |optimiser, work| {
            let before = work.spent();
            if !optimiser.reach(target, work)? {
                // Each such solve would be followed by a nearer one, so a dear one is worth a report.
                let is_dear = matches!(goal, Goal::Within(_)) && work.spent() - before > DEAR_SOLVE;
                if !is_dear || !optimiser.is_optimal_below(standing) {
                    return Ok(None);
                }
            }
            if !matches!(goal, Goal::Threshold(_)) {
                optimiser.descend(|cost| rung_below(cost, goal), work)?;
            }
            Ok(Some(optimiser.cost(store)))
        })?;
        Ok(())
    }

    /// Finds out what holds after any other change, without publishing it.
    pub fn reassess(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        self.prepare(store);
        self.assess(store, store.len(), work)
    }

    fn assess(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let (goal, target) = (self.goal, self.target);
        // The value as a cost, unless the store no longer counts finely enough for it.
        let standing = self.status.value.and_then(|value| self.formulation.exact_cost_of(store, value));
        self.finding = self.ask(store, len, work, |optimiser, work| {
            if matches!(goal, Goal::Threshold(_)) {
                if standing.is_some_and(|standing| optimiser.holds(standing)) {
                    return Ok(None);
                }
                let cost = if optimiser.reach(target, work)? { optimiser.cost(store) } else { Cost::Infeasible };
                return Ok(standing.is_none_or(|standing| cost > standing).then_some(cost));
            }
            if let Some(Cost::Finite(standing)) = standing
                && !optimiser.reach(target, work)?
                && optimiser.reach(standing, work)?
            {
                return Ok(None);
            }
            if !optimiser.reach(BEYOND_TOTALS, work)? {
                return Ok(Some(Cost::Infeasible));
            }
            optimiser.descend(|cost| rung_below(cost, goal), work)?;
            Ok(Some(optimiser.cost(store)))
        })?;
        Ok(())
    }

    /// Takes on what was just found, and returns its event. Without an `edge` there is none.
    #[inline]
    pub fn publish(&mut self, store: &Store, watch: WatchId, edge: Option<usize>) -> Option<Event> {
        let cost = self.finding.take()?;
        let new = self.formulation.value_of(store, cost);
        let old = std::mem::replace(&mut self.status.value, new);
        self.aim(store);
        if matches!(self.goal, Goal::Threshold(_)) {
            if self.status.reached == new.is_some() {
                return None;
            }
            (self.status.reached, self.status.reached_at) = (new.is_some(), new.and(edge));
            return Some(match new {
                Some(value) => Event::ThresholdReached { edge: edge?, watch, value },
                None => Event::ThresholdLost { edge: edge?, watch },
            });
        }
        let edge = edge.filter(|_| new != old)?;
        let is_better = old.is_none_or(|old| cost <= Cost::Finite(self.formulation.cost_of(store, old)));
        Some(match new {
            _ if cost == Cost::Unbounded => {
                Event::Unbounded { edge, watch, edges: self.optimiser.as_ref()?.negative_cycle(store) }
            }
            Some(value) if is_better => Event::Improved { edge, watch, value },
            value => Event::Worsened { edge, watch, value },
        })
    }

    pub fn solution(&mut self, store: &Store, optimal: bool, work: &mut Work) -> Result<Solution> {
        self.prepare(store);
        let good_enough = (!optimal).then_some(self.standing);
        self.ask(store, store.len(), work, |optimiser, work| optimiser.solve(store, good_enough, work))?;
        let mut optimiser = self.optimiser.take().expect("the question has been answered");
        let solution = optimiser.solution(&self.formulation, store, optimal, work);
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

//! A standing question: one state machine for thresholds, epsilon and exact tracking.
//!
//! In every mode the watch has a target cost, and nothing happens while the solver's lower bound
//! stays above it. For a threshold the target is fixed. Otherwise it is the next rung of the
//! paper's ladder (`thm:approx_mincost`): the best cost that the reported value is too far from.
//! After a change that can make the optimum worse, the watch also asks whether its value can still be had.

mod distances;
mod goal;
mod lookahead;
mod reading;
mod solutions;
mod solving;

use std::sync::Arc;

use crate::engine::Held;
use crate::numbers::{BEYOND_TOTALS, Total};
use crate::problems::{Formulation, Optimiser, Reach};
use crate::store::{EdgeId, Store};
use crate::work::{Work, effort};
use crate::{ErrorKind, Event, Number, Problem, Result, Value, Vertex, WatchId};
use distances::DistanceState;
use goal::rung_below;
pub use goal::{Goal, WatchStatus};
use lookahead::Lookahead;
use solutions::LastReading;
use solving::Solving;

/// With an epsilon, a solve that has taken this much work, some milliseconds, is reported if it has found anything
/// better. It would otherwise be followed by ever nearer ones.
const DEAR_SOLVE: u64 = 1 << 19;

/// What the change under examination means for the watch.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Finding {
    /// Its value stands.
    NoNews,
    /// This is to be its value. It is `Nothing` if there is no solution, or none that meets the threshold.
    Now(Held),
}

#[derive(Clone)]
pub(crate) struct Watch {
    pub formulation: Formulation,
    pub goal: Goal,
    pub status: WatchStatus,
    /// The value when the watch was made.
    pub initial_value: Option<Value>,
    /// The last cut that was short by more than rounding. While it stays so, no other need be found.
    pub deficient_cut: Vec<Vertex>,
    pub solving: Solving,
    /// The value as a cost, rounded down, and the cost at which there is news.
    standing: Total,
    target: Total,
    finding: Finding,
    lookahead: Lookahead,
    reading: LastReading,
    table: DistanceState,
}

impl Watch {
    pub fn new(formulation: Formulation, goal: Goal) -> Result<Self> {
        match goal {
            Goal::Within(epsilon) if !(0.0..f64::INFINITY).contains(&epsilon) => {
                Err(ErrorKind::InvalidEpsilon.error(&[&epsilon]))
            }
            Goal::Within(_) | Goal::Threshold(_) if formulation.problem.is_distances() => {
                Err(ErrorKind::WrongProblem.error(&[&"a problem with one optimum", &"a threshold or an epsilon"]))
            }
            _ => Ok(Self {
                formulation,
                goal,
                status: WatchStatus::default(),
                initial_value: None,
                deficient_cut: Vec::new(),
                solving: Solving::default(),
                standing: Total::ZERO,
                target: Total::ZERO,
                finding: Finding::NoNews,
                lookahead: Lookahead::NEW,
                reading: LastReading::default(),
                table: DistanceState::default(),
            }),
        }
    }

    /// Whether the edges from this slot on, or any that come later without a lower bound, can give it news.
    pub fn is_active(&self, store: &Store, slot: usize) -> bool {
        !self.status.closed && (self.can_improve() || self.formulation.can_worsen(store, slot))
    }

    #[inline]
    fn can_improve(&self) -> bool {
        !self.status.reached && self.status.value.is_none_or(Value::is_finite)
    }

    pub fn check_open(&self) -> Result<()> {
        if self.status.closed { Err(ErrorKind::ClosedWatch.error(&[])) } else { Ok(()) }
    }

    pub fn close(&mut self) {
        (self.status.closed, self.reading, self.table) = (true, LastReading::default(), DistanceState::default());
        self.solving.discard();
    }

    /// Must be called once the store has changed, before anything is examined.
    #[inline]
    pub fn prepare(&mut self, store: &Store) {
        self.lookahead = Lookahead::NEW;
        if self.solving.suitable(&self.formulation, store).is_none() {
            self.aim(store);
        }
    }

    fn aim(&mut self, store: &Store) {
        let scale = self.formulation.scale(store);
        self.standing = self.status.value.map_or(BEYOND_TOTALS, |value| scale.cost(value));
        self.target = match (self.goal, self.status.value) {
            (Goal::Threshold(threshold), _) => scale.cost(threshold),
            (goal, Some(_)) => rung_below(self.standing, goal),
            (_, None) => BEYOND_TOTALS,
        };
    }

    /// Forgets the slots from `len` on.
    pub fn truncate(&mut self, store: &Store, len: usize) {
        self.reading.note_removals(store, len);
        self.table.truncate(len);
        self.truncate_optimiser(store, len, store.len());
    }

    /// The optimiser has at most `fed` slots.
    fn truncate_optimiser(&mut self, store: &Store, len: usize, fed: usize) {
        self.solving.expect_changes(&self.formulation, store, fed - len);
        if let Some(optimiser) = self.solving.optimiser_mut() {
            optimiser.truncate(store, len);
        }
    }

    /// Follows the removal, the return or the new numbers of some edges, without solving.
    pub fn refresh(&mut self, store: &Store, edges: &[EdgeId]) {
        self.solving.expect_changes(&self.formulation, store, edges.len());
        if let Some(optimiser) = self.solving.suitable(&self.formulation, store) {
            optimiser.refresh(store, edges);
        }
        self.reading.note_changes(store, edges, self.solving.optimiser());
        self.table.distances.iter_mut().for_each(|distances| distances.refresh(store, edges));
    }

    /// Hears that the what-if or transaction of this depth begins.
    pub fn begin_scope(&mut self, depth: usize) {
        self.table.distances.iter_mut().for_each(|distances| distances.begin_scope(depth));
    }

    /// Hears that it ends, and that its changes stay.
    pub fn keep_scope(&mut self, depth: usize) {
        self.table.distances.iter_mut().for_each(|distances| distances.keep_scope(depth));
    }

    /// Goes back to its start, where the watch had this status, as the store has.
    pub fn undo_scopes(&mut self, store: &Store, depth: usize, status: WatchStatus) {
        self.restore(store, status);
        self.reading.end_what_if(depth);
        self.table.distances.iter_mut().for_each(|distances| distances.undo_scopes(depth));
    }

    /// Moves from a store to its compacted twin, outside all scopes.
    pub fn renumber(&mut self, old: &Store, new: &Store) {
        self.solving.discard();
        self.table.distances.iter_mut().for_each(|distances| distances.renumber(old, new));
    }

    /// Takes on another problem of the same kind without solving, and returns the old one. The store must have the
    /// vertices of both.
    pub fn restate(&mut self, store: &Store, problem: Arc<Problem>) -> Arc<Problem> {
        let old = self.formulation.problem.clone();
        self.formulation = Formulation::new(problem, self.formulation.engine);
        if let Some(optimiser) = self.solving.suitable(&self.formulation, store) {
            optimiser.restate(store, &self.formulation);
        }
        old
    }

    /// Declares a source with its cost of going without, or with `None` withdraws it, without solving. Returns the cost
    /// that it had. The store must have the vertex and the cost.
    pub fn declare(&mut self, store: &Store, source: Vertex, cost: Option<Number>) -> Option<Number> {
        if let Some(optimiser) = self.solving.suitable(&self.formulation, store) {
            optimiser.declare(store, store.slot(source), cost);
        }
        self.reading.note_source(source);
        self.formulation.sources.set(source, cost)
    }

    /// Returns to a status that is true of the store as it is.
    pub fn restore(&mut self, store: &Store, status: WatchStatus) {
        (self.status, self.finding) = (WatchStatus { closed: self.status.closed, ..status }, Finding::NoNews);
        self.table.drop_unpublished();
        self.solving.suitable(&self.formulation, store);
        self.aim(store);
    }

    /// Finds out what holds once insertions have filled the first `len` slots, without publishing it.
    #[inline]
    pub fn examine(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        if self.formulation.problem.is_distances() {
            return self.examine_distances(store, len, work);
        }
        let Self { goal, standing, target, .. } = *self;
        if self.formulation.can_worsen(store, len.saturating_sub(1)) && self.status.value.is_some() {
            let held = self.solving.ask(&self.formulation, store, len, work, |optimiser, _| Ok(optimiser.held()))?;
            if !held.meets(standing) {
                return self.assess(store, len, work);
            }
        }
        if !self.can_improve() || self.lookahead.clears(len) {
            self.finding = Finding::NoNews;
            return Ok(());
        }
        let start = work.spent();
        self.finding = self.solving.ask(&self.formulation, store, len, work, |optimiser, work| {
            let before = work.spent();
            if optimiser.reach(store, target, work)? == Reach::RuledOut {
                let is_dear = matches!(goal, Goal::Within(_)) && work.spent() - before > DEAR_SOLVE;
                if !is_dear || optimiser.proven_optimum().is_none_or(|optimum| optimum >= standing) {
                    return Ok(Finding::NoNews);
                }
            }
            settle(optimiser, store, goal, work)
        })?;
        if self.finding == Finding::NoNews && len < store.len() && work.spent() - start > effort::ARC as u64 {
            self.note_quiet_solve(store, len, work.spent() - start, work)?;
        }
        Ok(())
    }

    /// Finds out what holds after any other change, without publishing it.
    pub fn reassess(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        if self.formulation.problem.is_distances() {
            return self.examine_distances(store, store.len(), work);
        }
        self.prepare(store);
        self.assess(store, store.len(), work)
    }

    fn assess(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let (goal, target) = (self.goal, self.target);
        let standing = self.status.value.and_then(|value| self.formulation.scale(store).exactly(value));
        self.finding = self.solving.ask(&self.formulation, store, len, work, |optimiser, work| {
            if matches!(goal, Goal::Threshold(_)) {
                let stands = |held| standing.is_some_and(|standing| held <= standing);
                if stands(optimiser.held()) {
                    return Ok(Finding::NoNews);
                }
                return Ok(match optimiser.reach(store, target, work)? {
                    Reach::Met if stands(optimiser.found(store)) => Finding::NoNews,
                    Reach::Met => Finding::Now(optimiser.found(store)),
                    Reach::RuledOut => Finding::Now(Held::Nothing),
                });
            }
            if let Some(Held::Finite(standing)) = standing
                && optimiser.reach(store, target, work)? == Reach::RuledOut
                && optimiser.reach(store, standing, work)? == Reach::Met
            {
                return Ok(Finding::NoNews);
            }
            match optimiser.reach(store, BEYOND_TOTALS, work)? {
                Reach::Met => settle(optimiser, store, goal, work),
                Reach::RuledOut => Ok(Finding::Now(Held::Nothing)),
            }
        })?;
        Ok(())
    }

    /// Takes on what was just found, and returns its event. Without an `edge` there is none.
    #[inline]
    pub fn publish(&mut self, store: &Store, watch: WatchId, edge: Option<usize>) -> Option<Event> {
        if self.table.is_examined {
            return self.publish_distances(store, watch, edge);
        }
        let Finding::Now(found) = std::mem::replace(&mut self.finding, Finding::NoNews) else { return None };
        let scale = self.formulation.scale(store);
        let new = scale.value_of(found);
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
        Some(match new {
            _ if found == Held::Unbounded => {
                Event::Unbounded { edge, watch, edges: store.ids_of(self.solving.optimiser()?.negative_cycle()) }
            }
            Some(value) if old.is_none_or(|old| found.meets(scale.cost(old))) => Event::Improved { edge, watch, value },
            value => Event::Worsened { edge, watch, value },
        })
    }
}

/// Improves the solution that an optimiser holds for as long as the goal asks.
fn settle(optimiser: &mut (dyn Optimiser + 'static), store: &Store, goal: Goal, work: &mut Work) -> Result<Finding> {
    if !matches!(goal, Goal::Threshold(_)) {
        optimiser.descend(store, |cost| rung_below(cost, goal), work)?;
    }
    Ok(Finding::Now(optimiser.found(store)))
}

//! Lifts the lower bound between two solves, and decides when that is worth its work.

use super::relaxation::Relaxation;
use crate::Result;
use crate::flows::method::Method;
use crate::numbers::Total;
use crate::work::Work;

/// The work of solves, for each arc, that pays for the pass over all arcs with which an ascent starts.
const START_WORK: u64 = 3;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum State {
    /// It has yet to start from the last solve.
    #[default]
    Stale,
    Running,
    /// Since the last solve, arcs have changed and not only arrived.
    Useless,
}

#[derive(Default)]
pub(super) struct Ascent {
    relaxation: Relaxation,
    state: State,
    /// The work of the solves since it last started.
    solve_effort: u64,
}

/// A method's last optimum.
#[derive(Clone, Copy)]
pub(super) struct LastSolve {
    pub arcs: usize,
    pub cost: Total,
}

impl Ascent {
    pub fn note_change(&mut self) {
        self.state = State::Useless;
    }

    pub fn note_solve(&mut self, effort: u64) {
        if std::mem::take(&mut self.state) == State::Useless {
            self.relaxation = Relaxation::default();
        }
        self.solve_effort += effort;
    }

    /// A bound for the method's first `arcs` arcs, if there is hope that it lies above `target`.
    pub fn bound(
        &mut self,
        method: &dyn Method,
        last: LastSolve,
        arcs: usize,
        target: Total,
        work: &mut Work,
    ) -> Result<Option<Total>> {
        let is_paid = self.solve_effort > START_WORK * arcs as u64;
        if self.state == State::Stale && is_paid && method.wants_ascent() && last.cost > target + 1 {
            (self.state, self.solve_effort) = (State::Running, 0);
            self.relaxation.restart(method, last.arcs, last.cost, work)?;
        }
        if self.state != State::Running {
            return Ok(None);
        }
        while self.relaxation.len() < arcs {
            self.relaxation.add_arc(method, work)?;
            // Far below the target, as after a large batch, a solve is needed anyway.
            if self.relaxation.bound().is_none_or(|bound| bound < 2 * target - last.cost) {
                return Ok(None);
            }
        }
        Ok(self.relaxation.bound())
    }
}

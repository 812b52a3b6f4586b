//! Lets changes pile up in front of an exact method, for as long as they leave the question settled.
//!
//! The method's potentials give a lower bound for any numbers: each arc adds its capacity times its
//! reduced cost, where that is negative. Its flow stays good unless a change takes away capacity that
//! it uses. So each change costs O(1) here, and a change that is undone has never happened. Where that
//! bound fails after insertions, a dual ascent tries to lift it before a solve is called.

use std::collections::BTreeMap;

use rustc_hash::FxHashSet;

use super::ascent::{Ascent, Optimum};
use super::{ArcState, ExactMethod};
use crate::Result;
use crate::engine::{ArcNumbers, Cost, FlowSolver, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// More than all demands together.
const UNLIMITED: i128 = 1 << 96;

/// A solver starts afresh once its changes, or the demand that they have moved, pass these limits.
/// Within them neither its potentials nor its flows can drift out of their words.
const MOST_CHANGES: u32 = 1 << 28;
const MOST_SHIFTED: i128 = 1 << 56;

/// What the changes since the last solve do to its result.
#[derive(Clone, Copy, Debug, Default)]
struct Ledger {
    cost: Total,
    bound: Total,
    /// The changes that could save any amount.
    unlimited: i64,
    /// The changes that spoil the flow or the negative cycle.
    spoiling: i64,
    /// The new capacity that could meet unmet demand.
    relief: i128,
}

pub(super) struct LazySolver {
    method: Box<dyn ExactMethod>,
    /// The method's cost.
    solved: Cost,
    cycle: FxHashSet<ArcId>,
    /// ArcNumbers that the method has yet to hear of.
    pending: BTreeMap<ArcId, ArcNumbers>,
    ledger: Ledger,
    arcs: usize,
    changes: u32,
    /// How many arcs the last solve had.
    solved_arcs: usize,
    ascent: Ascent,
    /// The ascent's bound, for as long as nothing has changed since.
    tight_bound: Option<Total>,
    shifted: i128,
}

impl LazySolver {
    pub fn new(method: Box<dyn ExactMethod>) -> Self {
        let (cycle, pending, ledger) = Default::default();
        Self {
            solved: method.cost(),
            method,
            cycle,
            pending,
            ledger,
            arcs: 0,
            changes: 0,
            shifted: 0,
            solved_arcs: 0,
            ascent: Ascent::default(),
            tight_bound: None,
        }
    }

    /// Every arc with its latest numbers.
    pub fn arcs(&self) -> impl Iterator<Item = NetworkArc> {
        (0..self.arcs).map(ArcId::new).map(|id| {
            let ArcNumbers { capacity, cost } =
                self.pending.get(&id).copied().unwrap_or_else(|| self.method.numbers(id));
            NetworkArc { ends: self.method.ends(id), capacity, cost }
        })
    }

    /// Enters an arc's change from the method's numbers to `new`, or with the sign -1 strikes it out.
    fn book(&mut self, arc: ArcId, old: ArcState, new: ArcNumbers, sign: i64) {
        let rise = i128::from(new.cost) - i128::from(old.numbers.cost);
        self.book_saving(old.numbers.capacity, old.reduced_cost, -sign);
        self.book_saving(new.capacity, old.reduced_cost + rise, sign);
        self.book_relief(old, new.capacity, sign);
        self.ledger.cost += Total::new(old.flow) * (rise * i128::from(sign));
        let spoils = match new.capacity {
            // Flow may circle on such arcs, and a cheaper circle would hide that there is no optimum.
            INFINITE => (old.flow > 0 && rise < 0) || (rise > 0 && self.cycle.contains(&arc)),
            capacity => old.flow > i128::from(capacity) || self.cycle.contains(&arc),
        };
        self.ledger.spoiling += sign * i64::from(spoils);
    }

    #[inline]
    fn book_saving(&mut self, capacity: i64, reduced_cost: i128, sign: i64) {
        match capacity {
            _ if reduced_cost >= 0 => {}
            INFINITE => self.ledger.unlimited += sign,
            _ => self.ledger.bound += Total::from(sign * capacity) * reduced_cost,
        }
    }

    #[inline]
    fn book_relief(&mut self, old: ArcState, capacity: i64, sign: i64) {
        if self.solved == Cost::Infeasible && old.reduced_cost < self.method.shortfall().reduced_cost {
            let wide = |capacity| if capacity == INFINITE { UNLIMITED } else { i128::from(capacity) };
            self.ledger.relief += i128::from(sign) * (wide(capacity) - wide(old.numbers.capacity)).max(0);
        }
    }

    fn optimise(&mut self, work: &mut Work) -> Result<()> {
        if self.pending.is_empty() && self.arcs == self.solved_arcs {
            return Ok(());
        }
        work.stats.warm_solves += 1;
        let before = work.spent();
        let mut changes = Vec::from_iter(std::mem::take(&mut self.pending));
        while let Some(heir) = self.method.optimise(&changes, work)? {
            work.stats.solver_hand_overs += 1;
            (self.method, changes) = (heir, Vec::new());
        }
        (self.solved, self.ledger) = (self.method.cost(), Ledger::default());
        self.cycle = self.method.negative_cycle().iter().copied().collect();
        self.ascent.note_solve(work.spent() - before);
        (self.solved_arcs, self.tight_bound) = (self.arcs, None);
        Ok(())
    }

    fn is_undecided(&self, target: Total) -> bool {
        self.bound() <= Cost::Finite(target) && Cost::Finite(target) < self.cost()
    }
}

impl FlowSolver for LazySolver {
    fn add_arc(&mut self, arc: NetworkArc) {
        (self.arcs, self.tight_bound) = (self.arcs + 1, None);
        let reduced_cost = self.method.add_arc(arc, false);
        if reduced_cost < 0 {
            self.book_saving(arc.capacity, reduced_cost, 1);
            self.book_relief(ArcState { reduced_cost, ..ArcState::default() }, arc.capacity, 1);
        }
    }

    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> bool {
        let old = self.method.arc(arc);
        if let Some(earlier) = self.pending.remove(&arc) {
            self.book(arc, old, earlier, -1);
        }
        if numbers != old.numbers {
            self.book(arc, old, numbers, 1);
            self.pending.insert(arc, numbers);
        }
        self.ascent.note_change();
        self.tight_bound = None;
        self.changes += 1;
        self.changes < MOST_CHANGES
    }

    fn shift_demand(&mut self, ends: [Node; 2], amount: i64) -> bool {
        self.shifted += i128::from(amount);
        if self.shifted > MOST_SHIFTED {
            return false;
        }
        self.method.add_arc(NetworkArc { ends, capacity: amount, cost: 0 }, true);
        self.arcs += 1;
        self.ledger.unlimited += 1;
        self.ledger.relief += UNLIMITED;
        self.change_arc(ArcId::new(self.arcs - 1), ArcNumbers::default())
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        if let (true, Cost::Finite(cost)) = (self.is_undecided(target), self.solved) {
            let last = Optimum { arcs: self.solved_arcs, cost };
            self.tight_bound = self.ascent.bound(&*self.method, last, self.arcs, target, work)?;
        }
        if self.is_undecided(target) { self.optimise(work) } else { Ok(()) }
    }

    fn cost(&self) -> Cost {
        match self.solved {
            _ if self.ledger.spoiling > 0 => Cost::Infeasible,
            Cost::Finite(cost) => Cost::Finite(cost + self.ledger.cost),
            other => other,
        }
    }

    fn bound(&self) -> Cost {
        if let Some(bound) = self.tight_bound {
            return Cost::Finite(bound);
        }
        match self.solved {
            Cost::Finite(cost) if self.ledger.unlimited == 0 => Cost::Finite(cost + self.ledger.bound),
            Cost::Infeasible if self.ledger.relief < self.method.shortfall().amount => Cost::Infeasible,
            _ => Cost::Unbounded,
        }
    }

    fn deficit(&self) -> i128 {
        self.method.shortfall().amount - self.ledger.relief
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.method.flow(arc)
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        self.optimise(work)?;
        self.method.potentials(work)
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.optimise(work)?;
        Ok(self.method.cut())
    }

    fn negative_cycle(&self) -> &[ArcId] {
        self.method.negative_cycle()
    }
}

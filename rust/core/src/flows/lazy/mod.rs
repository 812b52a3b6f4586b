//! Lets changes pile up in front of an exact method, for as long as they leave the question settled.
//!
//! The ledger follows each change in O(1), and a change that is undone has never happened. Once it no longer settles a
//! question, two cheaper proofs are tried before the method must solve: a max flow where the demands may not be met,
//! and a dual ascent after insertions. Where solves are long, a discount makes their proofs last.

mod ascent;
mod discount;
mod feasibility;
mod ledger;
pub(super) mod relaxation;

use std::collections::BTreeMap;

use super::method::{Load, Method, Optimum, Solve};
use crate::Result;
use crate::engine::{ArcNumbers, Bound, Demands, FlowSolver, Held, Moved, NetworkArc, Upkeep};
use crate::numbers::Total;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use ascent::{Ascent, LastSolve};
use discount::Discount;
use feasibility::Feasibility;
use ledger::{Entry, Ledger};

/// A solver starts afresh once its changes, or the demand that they have moved, pass these limits.
/// Within them neither the ledger's sums nor the demands can outgrow their words.
const MOST_CHANGES: u32 = 1 << 28;
const MOST_SHIFTED: i128 = 1 << 56;

/// A batch that closes so many arcs, one with flow among them, may have cut the network. A max flow finds that out much
/// sooner.
const CUTTING_ARCS: usize = 32;

/// The work of solves, for each arc, that pays for one such max flow. It takes about a quarter of their time.
const CHECKING_WORK: u64 = 32;

pub(super) struct LazySolver {
    method: Box<dyn Method>,
    /// Numbers that the method has yet to hear of.
    pending: BTreeMap<ArcId, ArcNumbers>,
    ledger: Ledger,
    /// How many arcs there are, and how many the last solve had.
    arcs: usize,
    solved_arcs: usize,
    ascent: Ascent,
    /// The ascent's bound, for as long as nothing has changed since.
    lifted_bound: Option<Total>,
    /// Kept for a `feasibility`, until they shift.
    demands: Option<Demands>,
    feasibility: Option<Box<Feasibility>>,
    /// The work of the solves since the last `feasibility` was made, or `None` before the first solve.
    unchecked_work: Option<u64>,
    /// Only where the method takes any costs.
    discount: Option<Discount>,
    changes: u32,
    shifted: i128,
}

impl LazySolver {
    pub fn new(method: Box<dyn Method>) -> Self {
        Self {
            ledger: Ledger::open(&*method),
            method,
            pending: BTreeMap::new(),
            arcs: 0,
            solved_arcs: 0,
            ascent: Ascent::default(),
            lifted_bound: None,
            demands: None,
            feasibility: None,
            unchecked_work: None,
            discount: None,
            changes: 0,
            shifted: 0,
        }
    }

    /// The same solver, for a method that has these demands and takes any costs.
    pub fn for_min_cost_flow(self, demands: &Demands) -> Self {
        Self {
            demands: Feasibility::suits(demands).then(|| demands.clone()),
            discount: Some(Discount::default()),
            ..self
        }
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        self.pending.get(&arc).copied().unwrap_or_else(|| self.method.numbers(arc))
    }

    /// Every arc with its latest numbers.
    fn arcs(&self) -> impl Iterator<Item = NetworkArc> {
        (0..self.arcs).map(ArcId::new).map(|id| {
            let ArcNumbers { capacity, cost } = self.numbers(id);
            NetworkArc { ends: self.method.ends(id), capacity, cost }
        })
    }

    fn optimise(&mut self, work: &mut Work) -> Result<()> {
        if self.pending.is_empty() && self.arcs == self.solved_arcs {
            return Ok(());
        }
        work.stats.warm_solves += 1;
        let cycles = |work: &Work| work.stats.augmentations + work.stats.simplex_pivots;
        let (before, cycles_before) = (work.spent(), cycles(work));
        let mut changes = Vec::from_iter(std::mem::take(&mut self.pending));
        while let Solve::HandedOver(heir) = self.method.optimise(&changes, work)? {
            work.stats.solver_hand_overs += 1;
            (self.method, changes) = (heir, Vec::new());
        }
        *self.unchecked_work.get_or_insert(0) += work.spent() - before;
        self.ascent.note_solve(work.spent() - before);
        if let Some(discount) = &mut self.discount {
            discount.note_solve(work.spent() - before, cycles(work) - cycles_before, self.arcs);
        }
        (self.ledger, self.solved_arcs, self.lifted_bound) = (Ledger::open(&*self.method), self.arcs, None);
        Ok(())
    }

    fn may_be_cut(&self) -> bool {
        let closed = || self.pending.iter().filter(|(_, numbers)| numbers.capacity == 0);
        self.demands.is_some()
            && self.unchecked_work > Some(CHECKING_WORK * self.arcs as u64)
            && closed().count() >= CUTTING_ARCS
            && closed().any(|(&arc, _)| self.method.flow(arc) > 0)
    }

    fn follow_feasibility(&mut self) {
        self.feasibility = self.demands.as_ref().map(|demands| Box::new(Feasibility::new(demands, self.arcs())));
        self.unchecked_work = Some(0);
    }

    /// Keeps the max flow only if it proves a deficit.
    fn decide_feasibility(&mut self, work: &mut Work) -> Result<()> {
        self.feasibility.iter_mut().try_for_each(|feasibility| feasibility.decide(work))?;
        self.feasibility.take_if(|feasibility| feasibility.deficit().is_none());
        Ok(())
    }

    /// Solves with ever smaller discounts until the target is ruled out. Otherwise it leaves the optimum.
    fn try_discounts(&mut self, target: Total, work: &mut Work) -> Result<()> {
        let Some(arc) = self.discount.as_mut().and_then(Discount::candidate) else { return Ok(()) };
        let (real, mut has_tried) = (self.numbers(arc), false);
        while let (Held::Finite(cost), Some(discount)) = (self.held(), &mut self.discount)
            && let Some(numbers) = discount.applied(real, (cost - target).clamp(Total::ZERO, i64::MAX.into()).as_i64())
        {
            self.book(arc, numbers);
            self.optimise(work)?;
            self.book(arc, real);
            if self.bound().rules_out(target) {
                self.discount.iter_mut().for_each(Discount::note_success);
                return Ok(());
            }
            self.discount.iter_mut().for_each(Discount::note_failure);
            has_tried = true;
        }
        if has_tried { self.optimise(work) } else { Ok(()) }
    }

    fn book(&mut self, arc: ArcId, numbers: ArcNumbers) {
        let old = self.method.arc(arc);
        if let Some(earlier) = self.pending.remove(&arc) {
            self.ledger.book_change(arc, old, earlier, Entry::Strike);
        }
        if numbers != old.numbers {
            self.ledger.book_change(arc, old, numbers, Entry::Make);
            self.pending.insert(arc, numbers);
        }
        self.ascent.note_change();
        self.lifted_bound = None;
    }

    #[inline]
    fn ledger_bound(&self) -> Bound {
        self.lifted_bound.map_or_else(|| self.ledger.bound(), Bound::AtLeast)
    }

    fn is_undecided(&self, target: Total) -> bool {
        !self.bound().rules_out(target) && !self.held().meets(target)
    }
}

impl FlowSolver for LazySolver {
    fn add_arc(&mut self, arc: NetworkArc) {
        self.feasibility.iter_mut().for_each(|feasibility| feasibility.add_arc(arc));
        (self.arcs, self.lifted_bound) = (self.arcs + 1, None);
        let reduced_cost = self.method.add_arc(arc, Load::Empty);
        self.ledger.book_arrival(arc.capacity, reduced_cost);
        if let Some(discount) = &mut self.discount {
            discount.note_arrival(ArcId::new(self.arcs - 1), arc.cost, reduced_cost);
        }
    }

    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> Upkeep {
        self.feasibility.take_if(|feasibility| feasibility.change_arc(arc, numbers) == Upkeep::Restart);
        self.book(arc, numbers);
        self.changes += 1;
        Upkeep::followed_if(self.changes < MOST_CHANGES)
    }

    fn shift_demand(&mut self, ends: [Node; 2], amount: i64) -> Upkeep {
        self.shifted += i128::from(amount);
        if self.shifted > MOST_SHIFTED {
            return Upkeep::Restart;
        }
        (self.demands, self.feasibility) = (None, None);
        self.method.add_arc(NetworkArc { ends, capacity: amount, cost: 0 }, Load::Full);
        self.arcs += 1;
        self.ledger.book_new_demands();
        self.change_arc(ArcId::new(self.arcs - 1), ArcNumbers::default())
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        let is_first = self.unchecked_work.is_none();
        self.decide_feasibility(work)?;
        if let (true, Optimum::Finite(cost)) = (self.is_undecided(target), self.ledger.solved) {
            let last = LastSolve { arcs: self.solved_arcs, cost };
            self.lifted_bound = self.ascent.bound(&*self.method, last, self.arcs, target, work)?;
        }
        if self.is_undecided(target) && self.may_be_cut() {
            self.follow_feasibility();
            self.decide_feasibility(work)?;
        }
        if self.is_undecided(target) {
            self.try_discounts(target, work)?;
        }
        if self.is_undecided(target) {
            self.optimise(work)?;
        }
        // The first solve may be the only one, and so goes straight to the costs.
        if is_first && self.feasibility.is_none() && matches!(self.bound(), Bound::Infeasible { .. }) {
            self.follow_feasibility();
        }
        Ok(())
    }

    fn held(&self) -> Held {
        self.ledger.held()
    }

    fn bound(&self) -> Bound {
        let deficit = self.feasibility.as_ref().and_then(|feasibility| feasibility.deficit());
        deficit.map_or_else(|| self.ledger_bound(), |deficit| Bound::Infeasible { deficit })
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.method.flow(arc)
    }

    fn drain_moved(&mut self) -> Moved {
        self.method.drain_moved()
    }

    fn source_side(&mut self, work: &mut Work) -> Result<Option<Vec<Node>>> {
        self.optimise(work)?;
        Ok(self.method.source_side())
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

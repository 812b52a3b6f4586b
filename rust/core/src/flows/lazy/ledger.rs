//! What the changes since a method's last solve do to its result, at O(1) for each.
//!
//! The method's potentials give a lower bound for any numbers: each arc adds its capacity times its reduced cost,
//! where that is negative. Its flow stays good unless a change takes away capacity that it uses.

use rustc_hash::FxHashSet;

use crate::engine::{ArcNumbers, Bound, Held};
use crate::flows::method::{ArcState, Method, Optimum};
use crate::numbers::{INFINITE, Total};
use crate::tools::ArcId;

/// More than all demands together.
const UNLIMITED: i128 = 1 << 96;

/// An entry is made, or struck out again.
#[derive(Clone, Copy)]
pub(super) enum Entry {
    Make = 1,
    Strike = -1,
}

#[derive(Clone, Debug)]
pub(super) struct Ledger {
    pub solved: Optimum,
    negative_cycle: FxHashSet<ArcId>,
    /// What the changes add to the flow's cost, and to the bound.
    cost: Total,
    bound: Total,
    /// The changes that could save any amount.
    unlimited: i64,
    /// The changes that spoil the flow or the negative cycle.
    spoiling: i64,
    /// The new capacity that could meet unmet demand.
    relief: i128,
}

impl Ledger {
    pub fn open(method: &dyn Method) -> Self {
        let (solved, negative_cycle) = (method.optimum(), method.negative_cycle().iter().copied().collect());
        Self { solved, negative_cycle, cost: Total::ZERO, bound: Total::ZERO, unlimited: 0, spoiling: 0, relief: 0 }
    }

    #[inline]
    pub fn book_arrival(&mut self, capacity: i64, reduced_cost: i128) {
        if reduced_cost < 0 {
            self.book_saving(capacity, reduced_cost, 1);
            self.book_relief(ArcState { reduced_cost, ..ArcState::default() }, capacity, 1);
        }
    }

    /// An arc's change from what the method has to `new`.
    pub fn book_change(&mut self, arc: ArcId, old: ArcState, new: ArcNumbers, entry: Entry) {
        let (sign, rise) = (entry as i64, i128::from(new.cost) - i128::from(old.numbers.cost));
        self.book_saving(old.numbers.capacity, old.reduced_cost, -sign);
        self.book_saving(new.capacity, old.reduced_cost + rise, sign);
        self.book_relief(old, new.capacity, sign);
        self.cost += Total::new(old.flow) * (rise * i128::from(sign));
        let spoils = match new.capacity {
            // Flow may circle on such arcs, and a cheaper circle would hide that there is no optimum.
            INFINITE => (old.flow > 0 && rise < 0) || (rise > 0 && self.negative_cycle.contains(&arc)),
            capacity => old.flow > i128::from(capacity) || self.negative_cycle.contains(&arc),
        };
        self.spoiling += sign * i64::from(spoils);
    }

    /// Other demands void every proof.
    pub fn book_new_demands(&mut self) {
        self.unlimited += 1;
        self.relief += UNLIMITED;
    }

    #[inline]
    fn book_saving(&mut self, capacity: i64, reduced_cost: i128, sign: i64) {
        match capacity {
            _ if reduced_cost >= 0 => {}
            INFINITE => self.unlimited += sign,
            _ => self.bound += Total::from(sign * capacity) * reduced_cost,
        }
    }

    #[inline]
    fn book_relief(&mut self, old: ArcState, capacity: i64, sign: i64) {
        if matches!(self.solved, Optimum::Infeasible { relieved_below, .. } if old.reduced_cost < relieved_below) {
            let wide = |capacity| if capacity == INFINITE { UNLIMITED } else { i128::from(capacity) };
            self.relief += i128::from(sign) * (wide(capacity) - wide(old.numbers.capacity)).max(0);
        }
    }

    #[inline]
    pub fn held(&self) -> Held {
        match self.solved {
            Optimum::Finite(cost) if self.spoiling == 0 => Held::Finite(cost + self.cost),
            Optimum::Unbounded if self.spoiling == 0 => Held::Unbounded,
            _ => Held::Nothing,
        }
    }

    #[inline]
    pub fn bound(&self) -> Bound {
        match self.solved {
            Optimum::Finite(cost) if self.unlimited == 0 => Bound::AtLeast(cost + self.bound),
            Optimum::Infeasible { deficit, .. } if self.relief < deficit => {
                Bound::Infeasible { deficit: deficit - self.relief }
            }
            _ => Bound::Unknown,
        }
    }
}

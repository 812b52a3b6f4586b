//! Leaves room in a proof, where each new arc gains a little and takes a long way to mend.
//!
//! Optimal potentials are tight, so the next such arc breaks them again. But any potentials give a valid bound. So the
//! method solves a network in which the most violated new arc is cheaper than it really is, and a little wider. Its real
//! numbers then wait in the ledger like any other change. The discount doubles after each proof that holds, and is
//! quartered until one does.

use crate::engine::ArcNumbers;
use crate::numbers::INFINITE;
use crate::tools::ArcId;

/// A solve counts as long if each of its cycles has taken this share of a pass over the arcs. Others are better served
/// by the dual ascent.
const LONG_SHARE: u64 = 16;

/// In a network this small, no solve is long enough to matter.
const SMALL_NETWORK: usize = 256;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Discount {
    /// The most violated arc since the last solve, with its reduced cost.
    worst: Option<(i128, ArcId)>,
    /// The most to try next, and what was tried last.
    amount: i64,
    tried: i64,
    /// No discount is larger than this, so the words of the method still hold every path.
    largest_cost: i64,
    are_solves_long: bool,
}

impl Discount {
    #[inline]
    pub fn note_arrival(&mut self, arc: ArcId, cost: i64, reduced_cost: i128) {
        self.largest_cost = self.largest_cost.max(cost.abs());
        if reduced_cost < self.worst.map_or(0, |(least, _)| least) {
            self.worst = Some((reduced_cost, arc));
        }
    }

    pub fn note_solve(&mut self, effort: u64, cycles: u64, arcs: usize) {
        self.worst = None;
        self.are_solves_long = arcs > SMALL_NETWORK && LONG_SHARE * effort > (1 + cycles) * arcs as u64;
    }

    /// The arc that is worth a discount, if any is.
    pub fn candidate(&mut self) -> Option<ArcId> {
        self.amount = self.amount.max(1);
        self.worst.filter(|_| self.are_solves_long).map(|(_, arc)| arc)
    }

    /// The numbers to try, until no discount is left. None can be of use that is past the `slack` of the bound.
    pub fn applied(&mut self, real: ArcNumbers, slack: i64) -> Option<ArcNumbers> {
        self.tried = self.amount.min(self.largest_cost).min(slack / 2);
        let capacity = if real.capacity == INFINITE { INFINITE } else { real.capacity + 1 };
        (self.tried > 0 && real.capacity > 0).then_some(ArcNumbers { capacity, cost: real.cost - self.tried })
    }

    pub fn note_success(&mut self) {
        self.amount = self.amount.max(2 * self.tried);
    }

    pub fn note_failure(&mut self) {
        self.amount = self.tried / 4;
    }
}

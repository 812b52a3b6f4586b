//! Bertsekas's auction with a shrinking step, which finds nearly optimal prices where shortest paths are long.
//!
//! After each round every source is within one step of its best choice, and each free target has the price 0. The
//! auction only proposes: its prices are rounded, and what they do not prove is left to the exact method.

use std::collections::VecDeque;
use std::hint::select_unpredictable;

use super::super::{SourceId, TargetId};
use super::market::Market;
use super::pairing::{Moves, Pairing};
use super::table::Table;
use crate::Result;
use crate::tools::arena::Arena;
use crate::tools::word::Word;
use crate::work::{Work, effort};

/// Each round divides the step by this. Less takes more rounds, and more takes longer ones.
const SHRINKING: f64 = 6.0;

/// About this share of the sources lose their place when the prices are rounded.
const LAST_STEP: f64 = 1.0 / 256.0;

/// A step must be this share of the largest cost, to tell in sums of floats.
const PRECISION: f64 = 1.0 / (1u64 << 44) as f64;

/// A round mostly takes a few passes. This many mean a price war along a chain, which searches end sooner.
const MOST_PASSES: usize = 100;

/// Among so few offers, a branch that skips the poor ones is mispredicted too often to pay.
const SHORT_LINE: usize = 32;

struct Auction<'a> {
    table: &'a Table,
    without: Arena<SourceId, f64>,
    /// What each source's present place costs it.
    paid: Arena<SourceId, f64>,
    seats: Arena<SourceId, TargetId>,
    prices: Arena<TargetId, f64>,
    owners: Arena<TargetId, SourceId>,
    /// How far costs differ, which is as much as one bid needs to move a price.
    spread: f64,
    step: f64,
}

/// The least of some offers with its maker, and the second least.
#[inline]
fn best_two<T: Copy>(first: (f64, T), offers: impl ExactSizeIterator<Item = (f64, T)>) -> ((f64, T), f64) {
    let ((mut least, mut maker), mut second, is_short) = (first, f64::INFINITY, offers.len() <= SHORT_LINE);
    for (offer, other) in offers {
        if is_short || offer < second {
            let loser = if offer < least { least } else { offer };
            second = if loser < second { loser } else { second };
            maker = select_unpredictable(offer < least, other, maker);
            least = if offer < least { offer } else { least };
        }
    }
    ((least, maker), second)
}

impl Auction<'_> {
    /// A source takes its best target, at a price that makes it one step worse than the next. Returns who loses it.
    fn bid(&mut self, source: SourceId) -> Option<SourceId> {
        let offers =
            self.table.rows[source].iter().map(|slot| (slot.cost as f64 - self.prices[slot.far_end], slot.far_end));
        let ((least, target), second) = best_two((self.without[source], TargetId::NONE), offers);
        (self.seats[source], self.paid[source]) = (target, least);
        let rise = (second - least).min(self.spread) + self.step;
        self.prices[target.get()?] -= rise;
        self.paid[source] += rise;
        std::mem::replace(&mut self.owners[target], source).get()
    }

    /// A free target raises its price to 0, or as far as wins it just one source. Returns the target which that leaves.
    fn lure(&mut self, target: TargetId) -> Option<TargetId> {
        let offers =
            self.table.columns[target].iter().map(|slot| (slot.cost as f64 - self.paid[slot.far_end], slot.far_end));
        let ((least, source), second) = best_two((-self.step, SourceId::NONE), offers);
        self.prices[target] = (second + self.step).min(0.0);
        self.paid[source.get()?] += least - self.prices[target];
        self.owners[target] = source;
        let left = std::mem::replace(&mut self.seats[source], target).get()?;
        self.owners[left] = SourceId::NONE;
        Some(left)
    }

    /// Places all bidders anew. Returns whether that has ended in time.
    fn round(&mut self, bidders: &[SourceId], work: &mut Work) -> Result<bool> {
        let deadline = work.spent() + (MOST_PASSES * self.table.pass) as u64;
        let mut is_in_time = |arcs: usize| {
            work.stats.search_steps += arcs as u64;
            // A bid reads its arcs in a row, at twice the pace of a search, but must wait for the bid before.
            work.spend(arcs / 2 + effort::LOOKUP).map(|()| work.spent() < deadline)
        };
        self.owners.values_mut().fill(SourceId::NONE);
        let mut waiting = VecDeque::from_iter(bidders.iter().copied());
        while let Some(source) = waiting.pop_front() {
            waiting.extend(self.bid(source));
            if !is_in_time(self.table.rows[source].len())? {
                return Ok(false);
            }
        }
        let mut free = VecDeque::from_iter(self.owners.ids().filter(|&target| !self.owners[target].is_some()));
        while let Some(target) = free.pop_front() {
            if self.prices[target] < 0.0 {
                free.extend(self.lure(target));
                if !is_in_time(self.table.columns[target].len())? {
                    return Ok(false);
                }
            }
        }
        Ok(true)
    }
}

impl<W: Word> Market<W> {
    /// Replaces the market by the outcome of an auction among all the sources, unless that takes too long.
    pub fn hold_auction(&mut self, table: &Table, bidders: &[SourceId], work: &mut Work) -> Result<()> {
        let as_float = |&cost: &W| if cost == W::PENALTY { f64::INFINITY } else { cost.into() as f64 };
        let without: Arena<SourceId, f64> = self.prices.without.values().iter().map(as_float).collect();
        let costs = table.costs().map(|cost| cost as f64).chain(without.values().iter().copied());
        let [low, high] = (costs.filter(|cost| cost.is_finite()))
            .fold([f64::INFINITY, f64::NEG_INFINITY], |[low, high], cost| [low.min(cost), high.max(cost)]);
        let (targets, spread) = (self.prices.targets.len(), (high - low).max(1.0));
        let mut auction = Auction {
            table,
            without,
            paid: Arena::filled(table.sources, 0.0),
            seats: Arena::filled(table.sources, TargetId::NONE),
            prices: Arena::filled(targets, 0.0),
            owners: Arena::filled(targets, SourceId::NONE),
            spread,
            step: spread,
        };
        while auction.step > LAST_STEP.max(PRECISION * high.max(-low)) {
            auction.step /= SHRINKING;
            if !auction.round(bidders, work)? {
                return Ok(());
            }
        }
        self.adopt(auction, bidders, work)
    }

    /// Keeps the places that are tight at the rounded prices.
    fn adopt(&mut self, auction: Auction, bidders: &[SourceId], work: &mut Work) -> Result<()> {
        let Auction { table, seats, prices, owners, .. } = auction;
        let rounded = |price: &f64| W::from_wide((price.round() as i128).max(-W::PENALTY.into()));
        self.prices.targets = prices.values().iter().map(rounded).collect();
        self.pairing = Pairing { owners, waiting: Vec::new() };
        for &source in bidders {
            self.prices.fit(table, source, work)?;
            let is_tight = match seats[source].get() {
                Some(seat) => self.prices.tight_arc(table, source, seat).is_some(),
                None => self.prices.may_go_without(source),
            };
            if !is_tight {
                seats[source].get().into_iter().for_each(|seat| self.pairing.owners[seat] = SourceId::NONE);
                self.pairing.waiting.push(source);
            }
        }
        Ok(())
    }
}

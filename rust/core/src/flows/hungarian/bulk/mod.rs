//! Places many waiting sources, by whichever method makes headway.
//!
//! One search for each source is fastest while searches stay short. They do not where costs tie, where targets are
//! too few, or where all sources want the same ones. Passes over the whole network then take over: one to find out
//! whether there is any assignment, phases for the ties, and an auction for the rest.

mod auction;
mod market;
mod pairing;
mod shortage;
mod table;

use super::search::FIRST_WAKING;
use super::{Hungarian, Placement, Source, SourceId};
use crate::Result;
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::work::{Work, effort};
use market::{Market, Prices};
use pairing::Pairing;
pub(super) use shortage::Shortage;
use table::Table;

/// So few searches, or phases, cost no more than an auction. Each takes a pass or two at worst.
pub(super) const FEW_SOURCES: usize = 16;

/// An auction takes about as long as so many passes of searches, or so many phases.
const PASSES_OF_AN_AUCTION: usize = 16;
const PHASES_OF_AN_AUCTION: usize = 6;

impl<W: Word> Hungarian<W> {
    /// Mostly ends with no source waiting, or with a shortage.
    pub(super) fn place_many(&mut self, work: &mut Work) -> Result<()> {
        // Searches go first unless they would wake all arcs anyway.
        if self.links.len() > FIRST_WAKING * self.waiting.len() {
            self.search_while_cheap(work)?;
            if self.waiting.len() <= FEW_SOURCES {
                return Ok(());
            }
        }
        self.place_by_passes(work)
    }

    pub(super) fn place_by_passes(&mut self, work: &mut Work) -> Result<()> {
        work.stats.bulk_solves += 1;
        let is_active = |source: SourceId| source.is_some() && self.sources[source].placement != Placement::Idle;
        let links = self.links.iter().filter(|(_, link)| link.target.is_some() && is_active(link.source));
        let table = Table::new([self.sources.len(), self.targets.len()], links.map(|(arc, &link)| (arc, link)), work)?;
        let active = Vec::from_iter(self.sources.ids().filter(|&source| is_active(source)));
        self.shortage = self.find_shortage(&table, work)?;
        if self.shortage.is_none() {
            let mut market = self.market(&table, work)?;
            run_phases(&mut market, &table, work)?;
            if !market.pairing.waiting.is_empty() {
                market.hold_auction(&table, &active, work)?;
                run_phases(&mut market, &table, work)?;
            }
            self.adopt(market, &table, &active, work)?;
        }
        Ok(())
    }

    /// Places sources one by one, until few are left or the rest would take too long at the latest pace.
    fn search_while_cheap(&mut self, work: &mut Work) -> Result<()> {
        let pass = (self.links.len() + self.sources.len()) as u64;
        loop {
            let (start, before) = (work.spent(), self.waiting.len());
            while work.spent() - start < pass && self.place_next(work)? {}
            let left = self.waiting.len();
            if left <= FEW_SOURCES || left > PASSES_OF_AN_AUCTION * (before - left) {
                return Ok(());
            }
        }
    }

    fn pairing(&self, waits: impl Fn(Placement) -> bool) -> Pairing {
        Pairing {
            owners: self.targets.values().iter().map(|target| target.owner).collect(),
            waiting: self.sources.iter().filter(|(_, source)| waits(source.placement)).map(|(id, _)| id).collect(),
        }
    }

    fn find_shortage(&self, table: &Table, work: &mut Work) -> Result<Option<Shortage>> {
        let pairing = self.pairing(|placement| matches!(placement, Placement::Waiting | Placement::Stranded));
        Shortage::find(table, pairing, self.sources.values().iter().map(|own| own.to_hub.is_some()).collect(), work)
    }

    fn market(&self, table: &Table, work: &mut Work) -> Result<Market<W>> {
        let without = |source: &Source<W>| source.to_hub.get().map_or(W::PENALTY, |arc| self.links[arc].cost.into());
        let mut prices = Prices {
            sources: self.sources.values().iter().map(|source| source.price).collect(),
            targets: self.targets.values().iter().map(|target| target.price).collect(),
            without: self.sources.values().iter().map(without).collect(),
        };
        let mut unplaced = self.sources.iter().filter(|(_, source)| !source.is_placed());
        unplaced.try_for_each(|(source, _)| prices.fit(table, source, work))?;
        Ok(Market { prices, pairing: self.pairing(|placement| placement == Placement::Waiting) })
    }

    /// Takes on a market's places and prices.
    fn adopt(&mut self, market: Market<W>, table: &Table, active: &[SourceId], work: &mut Work) -> Result<()> {
        let (seats, Market { prices, mut pairing }) = (market.pairing.seats(table), market);
        let mut waits = Arena::filled(table.sources, false);
        pairing.waiting.iter().for_each(|&source| waits[source] = true);
        active.iter().for_each(|&source| self.place(source, Placement::Waiting));
        for &source in active.iter().filter(|&&source| !waits[source]) {
            let without = self.sources[source].to_hub.get().map_or(Placement::Stranded, Placement::Along);
            let arc = prices.tight_arc(table, source, seats[source]);
            self.place(source, arc.map_or(without, Placement::Along));
            self.sources[source].price = prices.sources[source];
            work.spend(table.rows[source].len() / 2 + effort::LOOKUP)?;
        }
        self.targets.ids().for_each(|target| self.targets[target].price = prices.targets[target]);
        // Along a chain, searches stay short if their order is unrelated to the input's.
        pairing.waiting.sort_unstable_by_key(|source| source.index().reverse_bits());
        self.waiting = pairing.waiting;
        self.vacated = self.targets.ids().filter(|&target| self.is_vacant(target)).collect();
        self.has_overslept = true;
        Ok(())
    }
}

/// Goes on until no source waits, or an auction would be sooner done than phases at the latest pace.
fn run_phases<W: Word>(market: &mut Market<W>, table: &Table, work: &mut Work) -> Result<()> {
    market.move_along_tight_arcs(table, work)?;
    while let before @ 1.. = market.pairing.waiting.len() {
        market.raise_prices(table, work)?;
        market.move_along_tight_arcs(table, work)?;
        let left = market.pairing.waiting.len() as u64;
        if (0..PHASES_OF_AN_AUCTION).fold(left, |later, _| later * left / before as u64) > FEW_SOURCES as u64 {
            break;
        }
    }
    Ok(())
}

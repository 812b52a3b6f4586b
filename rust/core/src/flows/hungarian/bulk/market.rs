//! Phases of the primal-dual method: one search prices all nodes, and then sources move along tight arcs.
//!
//! A phase costs a few passes however many sources it places, and where costs tie it places most.

use super::super::{SourceId, TargetId};
use super::pairing::{Moves, Pairing};
use super::table::Table;
use crate::Result;
use crate::tools::ArcId;
use crate::tools::arena::Arena;
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::{Work, effort};

/// No arc costs less than the prices of its ends, and no source's price is above its cost of going without.
pub(super) struct Prices<W> {
    pub sources: Arena<SourceId, W>,
    pub targets: Arena<TargetId, W>,
    /// The penalty, for a source that has no arc to the hub.
    pub without: Arena<SourceId, W>,
}

/// The moves that cost exactly their price.
impl<W: Word> Moves for Prices<W> {
    #[inline]
    fn may_take(&self, source: SourceId, target: TargetId, cost: i64) -> bool {
        W::from(cost) == self.sources[source] + self.targets[target]
    }

    #[inline]
    fn may_go_without(&self, source: SourceId) -> bool {
        self.sources[source] == self.without[source]
    }
}

impl<W: Word> Prices<W> {
    pub fn tight_arc(&self, table: &Table, source: SourceId, target: TargetId) -> Option<ArcId> {
        let mut arcs = table.rows[source].iter().filter(|slot| slot.far_end == target);
        arcs.find(|slot| self.may_take(source, target, slot.cost)).map(|slot| slot.arc)
    }

    /// Gives a source the highest price that its arcs allow.
    pub fn fit(&mut self, table: &Table, source: SourceId, work: &mut Work) -> Result<()> {
        let offers = table.rows[source].iter().map(|slot| W::from(slot.cost) - self.targets[slot.far_end]);
        self.sources[source] = offers.fold(self.without[source], W::min);
        work.spend(table.rows[source].len() + 1)
    }
}

/// Each source that does not wait has made a tight move.
pub(super) struct Market<W> {
    pub prices: Prices<W>,
    pub pairing: Pairing,
}

impl<W: Word> Market<W> {
    pub fn move_along_tight_arcs(&mut self, table: &Table, work: &mut Work) -> Result<()> {
        self.pairing.extend(table, &self.prices, work)
    }

    /// Gives every waiting source a tight path to a free target or to the hub, by Dijkstra's algorithm backwards
    /// from those. Their own prices stay.
    pub fn raise_prices(&mut self, table: &Table, work: &mut Work) -> Result<()> {
        let Self { prices, pairing } = self;
        let (seats, mut heap) = (pairing.seats(table), RadixHeap::default());
        let mut rises: Arena<SourceId, W> = prices.without.iter().map(|(id, &cap)| cap - prices.sources[id]).collect();
        let mut is_waiting = Arena::filled(table.sources, false);
        pairing.waiting.iter().for_each(|&source| is_waiting[source] = true);
        heap.restart(W::ZERO);
        rises
            .iter()
            .filter(|&(id, _)| is_waiting[id] || seats[id].is_some())
            .for_each(|(id, &rise)| heap.push(rise, id));

        let mut free = pairing.owners.iter().filter(|(_, owner)| !owner.is_some()).map(|(target, _)| target);
        let (mut unreached, mut rise) = (pairing.waiting.len(), W::ZERO);
        while unreached > 0 {
            let Some(target) = free.next().or_else(|| {
                let source;
                (rise, source) = std::iter::from_fn(|| heap.pop()).find(|&(rise, source)| rise == rises[source])?;
                unreached -= usize::from(is_waiting[source]);
                Some(seats[source])
            }) else {
                break;
            };
            let column = target.get().map_or(&[][..], |target| &table.columns[target]);
            for slot in column {
                let onward = rise + W::from(slot.cost) - prices.targets[target] - prices.sources[slot.far_end];
                if onward < rises[slot.far_end] {
                    rises[slot.far_end] = onward;
                    heap.push(onward, slot.far_end);
                }
            }
            work.stats.search_steps += column.len() as u64;
            work.spend(column.len() + 2 * effort::LOOKUP)?;
        }
        for (source, &own) in rises.iter() {
            prices.sources[source] = prices.sources[source] + own.min(rise);
            if let Some(seat) = seats[source].get() {
                prices.targets[seat] = prices.targets[seat] - own.min(rise);
            }
        }
        work.spend(table.sources)
    }
}

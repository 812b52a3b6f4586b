//! Chooses the arc that enters the basis.
//!
//! Invariant: every arc with a negative reduced cost is a candidate or touches a moved node, unless
//! `moved` says otherwise or the caller has asked to overlook it. A small repair therefore never looks
//! at the whole network, and takes the best of all candidates, which needs the fewest pivots.

use std::ops::Range;

use super::basis::root;
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::lists::Lists;
use crate::tools::word::Word;
use crate::tools::{ArcId, HEAD, Node, TAIL};

/// Where violated arcs are rare, as along a chain, sweeping for each is quadratic. So a sweep ends
/// once its searches beyond a few blocks add up to this many passes over all arcs.
const FRUITLESS_SWEEPS: usize = 8;
const FAIR_BLOCKS: usize = 16;

/// More candidates than this start a sweep, as each pivot would have to price them all.
const MOST_CANDIDATES: usize = 4096;

/// A sweep keeps this many of the best arcs that it has passed, to choose from again.
const SHORTLIST: usize = 16;

/// Once one node in this many has moved, a pass over all arcs is faster than visiting each.
const MOVED_SHARE: usize = 5;

/// An arc in the direction in which it has room. A tree arc has reduced cost zero either way.
#[derive(Clone, Copy, Debug)]
pub(super) struct Residual<W> {
    pub ends: [Node; 2],
    pub cost: W,
}

impl<W: Word> Residual<W> {
    /// A retired arc is a free loop at the root, which pricing never chooses.
    pub fn retired() -> Self {
        Self { ends: [root(); 2], cost: W::ZERO }
    }

    fn is_retired(&self) -> bool {
        self.ends[TAIL] == root()
    }

    #[inline(always)]
    pub fn reduced_cost(&self, potentials: &Arena<Node, W>) -> W {
        self.cost.wrapping_add(potentials[self.ends[TAIL]]).wrapping_sub(potentials[self.ends[HEAD]])
    }
}

/// What pricing reads of the simplex.
#[derive(Clone, Copy)]
pub(super) struct Prices<'a, W> {
    pub arcs: &'a Arena<ArcId, Residual<W>>,
    pub potentials: &'a Arena<Node, W>,
    /// Reduced costs from this up do not count, or in a sweep those from `overlooked_in_sweeps` up.
    pub overlooked: W,
    pub overlooked_in_sweeps: W,
}

impl<W: Word> Prices<'_, W> {
    #[inline(always)]
    fn reduced_cost(&self, arc: ArcId) -> W {
        self.arcs[arc].reduced_cost(self.potentials)
    }

    /// Lists the arcs whose reduced cost is below `bar`.
    #[inline(never)]
    fn scan(&self, range: Range<usize>, bar: W, found: &mut Vec<ArcId>) {
        let potentials = self.potentials.values();
        for (arc, index) in self.arcs.values()[range.clone()].iter().zip(range) {
            let [tail, head] = arc.ends.map(|end| potentials[end.index()]);
            if arc.cost.wrapping_add(tail).wrapping_sub(head) < bar {
                found.push(ArcId::new(index));
            }
        }
    }

    /// Drops the arcs that are not below `bar`, and returns the best.
    #[inline(never)]
    fn best(&self, arcs: &mut Vec<ArcId>, bar: W) -> Option<ArcId> {
        let (mut kept, mut least, mut best) = (0, bar, ArcId::NONE);
        for index in 0..arcs.len() {
            let (arc, reduced) = (arcs[index], self.reduced_cost(arcs[index]));
            arcs[kept] = arc;
            kept += usize::from(reduced < bar);
            if reduced < least {
                (least, best) = (reduced, arc);
            }
        }
        arcs.truncate(kept);
        best.get()
    }
}

/// Which nodes have moved since their arcs were priced.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Unpriced {
    Listed,
    /// Too many to list.
    Many,
    /// Too much has changed to keep track of: search block by block until a whole sweep is clean. The
    /// first solve does so, as it may be the only one.
    #[default]
    Sweeping,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pricing {
    pub candidates: Vec<ArcId>,
    pub moved: Unpriced,
    pub moved_nodes: IdSet<Node>,
    /// The most arcs at a moved node since the caller last reset this.
    pub largest_degree: usize,
    position: usize,
    /// The arcs that this sweep has looked at beyond the fair number for each pivot.
    fruitless: usize,
    /// The arcs at each node, among the first `indexed`. A solve that only sweeps never needs them.
    incident: Lists<Node, ArcId>,
    indexed: usize,
}

impl Pricing {
    /// Hears that `count` more of all `nodes` are about to move, and returns whether to list them.
    #[inline]
    pub fn lists(&mut self, count: usize, nodes: usize) -> bool {
        if self.moved == Unpriced::Listed && MOVED_SHARE * (count + self.moved_nodes.members().len()) > nodes {
            self.moved = Unpriced::Many;
        }
        self.moved == Unpriced::Listed
    }

    /// The next arc, or `None` at the optimum. Adds the number of arcs looked at to `effort`.
    pub fn select<W: Word>(&mut self, prices: Prices<W>, effort: &mut usize) -> Option<ArcId> {
        let block = (prices.arcs.len().isqrt() / 2).max(SHORTLIST);
        while self.moved != Unpriced::Sweeping {
            if self.candidates.len() > MOST_CANDIDATES {
                self.moved = Unpriced::Sweeping;
                break;
            }
            *effort += self.candidates.len();
            let best = prices.best(&mut self.candidates, prices.overlooked);
            if best.is_some() || (self.moved == Unpriced::Listed && self.moved_nodes.members().is_empty()) {
                return best;
            }
            *effort += self.rescan_moved(prices);
        }
        let before = *effort;
        let found = self.sweep(prices, block, effort);
        self.fruitless += (*effort - before).saturating_sub(FAIR_BLOCKS * block);
        if found.is_none() || self.fruitless > FRUITLESS_SWEEPS * prices.arcs.len() {
            (self.moved, self.fruitless) = (if found.is_some() { Unpriced::Many } else { Unpriced::Listed }, 0);
            self.moved_nodes.clear();
        }
        found
    }

    /// Follows a renumbering of the nodes. `order` has their old numbers, and `place` the new.
    pub fn renumber(&mut self, order: &[Node], place: &Arena<Node, Node>) {
        if self.indexed > 0 {
            self.incident.grow(order.len());
            self.incident.reorder(order, |arc| arc);
        }
        let moved = Vec::from_iter(std::iter::from_fn(|| self.moved_nodes.pop()));
        moved.into_iter().for_each(|node| _ = self.moved_nodes.insert(place[node]));
    }

    fn rescan_moved<W: Word>(&mut self, prices: Prices<W>) -> usize {
        let arcs = prices.arcs;
        if std::mem::replace(&mut self.moved, Unpriced::Listed) == Unpriced::Many {
            self.moved_nodes.clear();
            prices.scan(0..arcs.len(), prices.overlooked, &mut self.candidates);
            return arcs.len();
        }
        self.incident.grow(prices.potentials.len());
        for arc in (self.indexed..arcs.len()).map(ArcId::new) {
            arcs[arc].ends.into_iter().for_each(|end| _ = self.incident.push(end, arc));
        }
        self.indexed = arcs.len();
        let mut scanned = 0;
        while let Some(node) = self.moved_nodes.pop() {
            let (incident, mut has_retired) = (&self.incident[node], false);
            scanned += incident.len();
            self.largest_degree = self.largest_degree.max(incident.len());
            for &arc in incident {
                has_retired |= arcs[arc].is_retired();
                if prices.reduced_cost(arc) < prices.overlooked {
                    self.candidates.push(arc);
                }
            }
            if has_retired {
                self.incident.retain(node, |arc| !arcs[arc].is_retired());
            }
        }
        scanned
    }

    /// The best arc of the shortlist and the next block, or of the first later block that has one.
    fn sweep<W: Word>(&mut self, prices: Prices<W>, block: usize, effort: &mut usize) -> Option<ArcId> {
        let (arcs, bar, list) = (prices.arcs.len(), prices.overlooked_in_sweeps, &mut self.candidates);
        prices.best(list, bar);
        // Once the shortlist is half full, an arc must beat its worst.
        let worst = list.iter().map(|&arc| prices.reduced_cost(arc)).max().filter(|_| 2 * list.len() >= SHORTLIST);
        let mut scanned = 0;
        while scanned < arcs && (scanned == 0 || list.is_empty()) {
            let range = self.position..arcs.min(self.position + block);
            (scanned, self.position) = (scanned + range.len(), range.end % arcs);
            prices.scan(range, worst.unwrap_or(bar), list);
        }
        *effort += scanned + list.len();
        if list.len() > SHORTLIST {
            list.select_nth_unstable_by_key(SHORTLIST, |&arc| prices.reduced_cost(arc));
            list.truncate(SHORTLIST);
        }
        prices.best(list, bar)
    }
}

//! Chooses the arc that enters the basis.
//!
//! Invariant: every arc with a negative reduced cost is a candidate or touches a moved node, unless
//! `sweeping` is set or the caller has asked to overlook it. A small repair therefore never looks at
//! the whole network.

use super::basis::root;
use super::word::Word;
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::{ArcId, HEAD, Node, TAIL};

/// Where violated arcs are rare, as along a chain, sweeping for each is quadratic. So a sweep ends
/// once its searches beyond a few blocks add up to this many passes over all arcs.
const FRUITLESS_SWEEPS: usize = 64;
const FAIR_BLOCKS: usize = 8;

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

    #[inline]
    pub fn reduced_cost(&self, potentials: &Arena<Node, W>) -> W {
        self.cost.wrapping_add(potentials[self.ends[TAIL]]).wrapping_sub(potentials[self.ends[HEAD]])
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Pricing {
    pub candidates: Vec<ArcId>,
    pub moved: IdSet<Node>,
    /// Too much has changed to keep track of: search block by block until a whole sweep is clean.
    pub sweeping: bool,
    /// The most arcs at a moved node since the caller last reset this.
    pub largest_degree: usize,
    position: usize,
    /// The arcs that this sweep has looked at beyond the fair number for each pivot.
    fruitless: usize,
    /// The arcs at each node, among the first `indexed`. A solve that only sweeps never needs them.
    incident: Arena<Node, Vec<ArcId>>,
    indexed: usize,
}

impl Pricing {
    /// The first solve sweeps, as it may be the only one.
    pub fn new() -> Self {
        Self { sweeping: true, ..Self::default() }
    }

    /// The next arc, or `None` at the optimum. Reduced costs from `overlooked` up do not count, or in
    /// a sweep those from `in_sweeps` up. Adds the number of arcs looked at to `effort`.
    pub fn select<W: Word>(
        &mut self,
        arcs: &Arena<ArcId, Residual<W>>,
        potentials: &Arena<Node, W>,
        overlooked: W,
        in_sweeps: W,
        effort: &mut usize,
    ) -> Option<ArcId> {
        let block = arcs.len().isqrt().max(16);
        while !self.sweeping {
            if self.candidates.len() > 4 * block {
                self.sweeping = true;
                break;
            }
            *effort += self.candidates.len();
            let mut best = (overlooked, None);
            self.candidates.retain(|&arc| {
                let reduced = arcs[arc].reduced_cost(potentials);
                if reduced < best.0 {
                    best = (reduced, Some(arc));
                }
                reduced < overlooked
            });
            if best.1.is_some() || self.moved.members().is_empty() {
                return best.1;
            }
            *effort += self.rescan_moved(arcs, potentials, overlooked);
        }
        let before = *effort;
        let found = self.sweep(arcs, potentials, in_sweeps, block, effort);
        self.fruitless += (*effort - before).saturating_sub(FAIR_BLOCKS * block);
        if found.is_none() || self.fruitless > FRUITLESS_SWEEPS * arcs.len() {
            (self.sweeping, self.fruitless) = (false, 0);
            self.moved.clear();
            self.candidates.clear();
            if found.is_some() {
                self.candidates.extend(arcs.ids().filter(|&arc| arcs[arc].reduced_cost(potentials) < overlooked));
            }
        }
        found
    }

    fn rescan_moved<W: Word>(
        &mut self,
        arcs: &Arena<ArcId, Residual<W>>,
        potentials: &Arena<Node, W>,
        overlooked: W,
    ) -> usize {
        let is_violated = |arc: &ArcId| arcs[*arc].reduced_cost(potentials) < overlooked;
        if 4 * self.moved.members().len() > potentials.len() {
            self.moved.clear();
            self.candidates.extend(arcs.ids().filter(is_violated));
            return arcs.len();
        }
        self.incident.grow(potentials.len());
        for arc in (self.indexed..arcs.len()).map(ArcId::new) {
            arcs[arc].ends.into_iter().for_each(|end| self.incident[end].push(arc));
        }
        self.indexed = arcs.len();
        let mut scanned = 0;
        while let Some(node) = self.moved.pop() {
            scanned += self.incident[node].len();
            self.largest_degree = self.largest_degree.max(self.incident[node].len());
            self.incident[node].retain(|arc| {
                self.candidates.extend(is_violated(arc).then_some(*arc));
                !arcs[*arc].is_retired()
            });
        }
        scanned
    }

    /// The best arc of the next block that has a violated one.
    fn sweep<W: Word>(
        &mut self,
        arcs: &Arena<ArcId, Residual<W>>,
        potentials: &Arena<Node, W>,
        overlooked: W,
        block: usize,
        effort: &mut usize,
    ) -> Option<ArcId> {
        let mut scanned = 0;
        while scanned < arcs.len() {
            let range = self.position..arcs.len().min(self.position + block);
            let mut best = (overlooked, 0);
            for (offset, arc) in arcs.values()[range.clone()].iter().enumerate() {
                let reduced = arc.reduced_cost(potentials);
                if reduced < best.0 {
                    best = (reduced, offset);
                }
            }
            scanned += range.len();
            *effort += range.len();
            self.position = range.end % arcs.len();
            if best.0 < overlooked {
                return Some(ArcId::new(range.start + best.1));
            }
        }
        None
    }
}

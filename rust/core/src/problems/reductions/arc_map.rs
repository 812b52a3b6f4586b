//! Which edge each arc stands for, and which arc each edge has now.
//!
//! Most networks start with one arc for each edge, in order, but for edges that have none. That regular part takes
//! a few bits an edge. From the first exception on, both directions are listed.

use rustc_hash::FxHashMap;

use crate::store::EdgeId;
use crate::tools::ArcId;
use crate::tools::arena::Id;

const BLOCK: usize = u64::BITS as usize;

/// So many edges of the regular part, with a bit for each.
#[derive(Clone, Copy)]
struct Block {
    /// Those that were given an arc, which count on from `first_arc`.
    given: u64,
    /// Those of them that still have it.
    kept: u64,
    first_arc: usize,
}

#[derive(Default)]
pub(super) struct ArcMap {
    blocks: Vec<Block>,
    /// Where the regular part ends.
    regular_edges: usize,
    regular_arcs: usize,
    /// For the arcs and the edges after that. `NONE` where one has no partner.
    origins: Vec<EdgeId>,
    arcs: Vec<ArcId>,
    /// The edges of the regular part that have a later arc.
    latecomers: FxHashMap<EdgeId, ArcId>,
}

impl ArcMap {
    /// The number of arcs.
    pub fn len(&self) -> usize {
        self.regular_arcs + self.origins.len()
    }

    /// Counts an arc that stands for no edge.
    pub fn skip(&mut self) {
        if self.blocks.is_empty() {
            self.regular_arcs += 1;
        } else {
            self.origins.push(EdgeId::NONE);
        }
    }

    /// Gives the next arc to an edge that has none.
    #[inline]
    pub fn push(&mut self, edge: EdgeId) {
        if edge.index() < self.regular_edges || !self.origins.is_empty() {
            return self.push_listed(edge);
        }
        while self.blocks.len() <= edge.index() / BLOCK {
            self.blocks.push(Block { given: 0, kept: 0, first_arc: self.regular_arcs });
        }
        let (block, bit) = (&mut self.blocks[edge.index() / BLOCK], 1 << (edge.index() % BLOCK));
        (block.given, block.kept) = (block.given | bit, block.kept | bit);
        (self.regular_edges, self.regular_arcs) = (edge.index() + 1, self.regular_arcs + 1);
    }

    fn push_listed(&mut self, edge: EdgeId) {
        let arc = ArcId::new(self.len());
        self.origins.push(edge);
        match edge.index().checked_sub(self.regular_edges) {
            Some(index) => {
                self.arcs.resize(self.arcs.len().max(index + 1), ArcId::NONE);
                self.arcs[index] = arc;
            }
            None => _ = self.latecomers.insert(edge, arc),
        }
    }

    #[inline(always)]
    pub fn arc(&self, edge: EdgeId) -> Option<ArcId> {
        if let Some(index) = edge.index().checked_sub(self.regular_edges) {
            return self.arcs.get(index)?.get();
        }
        let (block, bit) = (self.blocks[edge.index() / BLOCK], 1 << (edge.index() % BLOCK));
        match block.kept & bit {
            0 => self.latecomers.get(&edge).copied(),
            _ => Some(ArcId::new(block.first_arc + (block.given & (bit - 1)).count_ones() as usize)),
        }
    }

    /// Parts an edge from its arc, and returns that.
    pub fn take(&mut self, edge: EdgeId) -> Option<ArcId> {
        let arc = self.arc(edge)?;
        match edge.index().checked_sub(self.regular_edges) {
            Some(index) => self.arcs[index] = ArcId::NONE,
            None if arc.index() < self.regular_arcs => {
                self.blocks[edge.index() / BLOCK].kept ^= 1 << (edge.index() % BLOCK)
            }
            None => _ = self.latecomers.remove(&edge),
        }
        Some(arc)
    }

    /// The edge that an arc was given to, even if they have parted since. O(log m).
    pub fn origin(&self, arc: ArcId) -> Option<EdgeId> {
        if let Some(index) = arc.index().checked_sub(self.regular_arcs) {
            return self.origins[index].get();
        }
        let index = self.blocks.partition_point(|block| block.first_arc <= arc.index()).checked_sub(1)?;
        let Block { given, first_arc, .. } = self.blocks[index];
        let rest = (first_arc..arc.index()).fold(given, |rest, _| rest & (rest - 1));
        Some(EdgeId::new(index * BLOCK + rest.trailing_zeros() as usize))
    }

    /// The edge that has this arc now.
    pub fn edge(&self, arc: ArcId) -> Option<EdgeId> {
        self.origin(arc).filter(|&edge| self.arc(edge) == Some(arc))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_agrees_with_two_plain_lists() {
        for seed in 0..100 {
            let (mut random, mut map) = (fastrand::Rng::with_seed(seed), ArcMap::default());
            let (mut origins, mut arcs) = (Vec::new(), vec![None; 2000]);
            let (regular_steps, mut next) = (random.usize(..300), 0);
            for step in 0..400 {
                next += if random.u8(..100) == 0 { 140 } else { random.usize(1..3) };
                let index = if step < regular_steps { next.min(1999) } else { random.usize(..2000) };
                if step < seed as usize % 3 || (step >= regular_steps && random.u8(..8) == 0) {
                    map.skip();
                    origins.push(None);
                } else if arcs[index].is_none() {
                    map.push(EdgeId::new(index));
                    arcs[index] = Some(ArcId::new(origins.len()));
                    origins.push(Some(EdgeId::new(index)));
                }
                let index = random.usize(..2000);
                assert_eq!(map.take(EdgeId::new(index)), arcs[index].take());
            }
            assert_eq!(Vec::from_iter((0..map.len()).map(|arc| map.origin(ArcId::new(arc)))), origins);
            assert_eq!(Vec::from_iter((0..2000).map(|edge| map.arc(EdgeId::new(edge)))), arcs);
        }
    }
}

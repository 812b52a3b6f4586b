//! The arcs with the best scores, under changes of score: a heap whose stale entries are skipped.

use std::collections::BinaryHeap;

use crate::tools::ArcId;
use crate::tools::arena::Arena;

#[derive(Default)]
pub(super) struct Ranking {
    /// The bits of a float that is not negative order as the float does.
    scores: Arena<ArcId, u64>,
    heap: BinaryHeap<(u64, ArcId)>,
}

impl Ranking {
    /// A score of zero takes the arc out.
    pub fn set(&mut self, arc: ArcId, score: f64) {
        let score = score.abs().to_bits();
        if std::mem::replace(self.scores.entry(arc), score) != score && score > 0 {
            self.heap.push((score, arc));
        }
    }

    pub fn best(&mut self, count: usize) -> Vec<ArcId> {
        let mut best = Vec::new();
        while best.len() < count {
            let Some((score, arc)) = self.heap.pop() else { break };
            if self.scores[arc] == score && best.last() != Some(&arc) {
                best.push(arc);
            }
        }
        self.heap.extend(best.iter().map(|&arc| (self.scores[arc], arc)));
        best
    }
}

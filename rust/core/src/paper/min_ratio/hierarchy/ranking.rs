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
        let score = f64::from(score.abs() as f32).to_bits();
        if std::mem::replace(self.scores.entry(arc), score) != score && score > 0 {
            self.heap.push((score, arc));
        }
    }

    /// Up to `count` arcs that score above `least`, best first, with their scores.
    pub fn best(&mut self, count: usize, least: f64) -> Vec<(f64, ArcId)> {
        let mut best = Vec::new();
        while best.len() < count && self.heap.peek().is_some_and(|&(score, _)| score > least.to_bits()) {
            best.extend(
                self.heap
                    .pop()
                    .filter(|&entry @ (score, arc)| self.scores[arc] == score && best.last() != Some(&entry)),
            );
        }
        self.heap.extend(&best);
        best.into_iter().map(|(score, arc)| (f64::from_bits(score), arc)).collect()
    }
}

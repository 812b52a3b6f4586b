//! The forest of `lem:dyn_trees`: edges have a length and a gradient, and `Detect` names those that have carried much.

use super::{CellId, LinkCutForest, Load, Sums};
use crate::paper::Slope;

/// An allowance that never runs out.
pub(crate) const UNLIMITED: i128 = 1 << 126;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Watched {
    pub slope: Slope,
    /// The least traffic left before an edge is detected. It starts at the lemma's epsilon over the length.
    pub allowance: i128,
}

impl Sums for Watched {
    const EMPTY: Self = Self { slope: Slope { length: 0, gradient: 0 }, allowance: UNLIMITED };

    fn join(self, other: &Self) -> Self {
        Self { slope: self.slope + other.slope, allowance: self.allowance.min(other.allowance) }
    }

    fn mirror(&mut self) {
        self.slope = self.slope.reversed();
    }

    fn carry(&mut self, load: Load) {
        self.allowance = self.allowance.saturating_sub(load.traffic);
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct DetectingForest {
    pub trees: LinkCutForest<Watched>,
    detected: Vec<CellId>,
}

impl DetectingForest {
    /// Joins two vertices of different trees.
    pub fn link(&mut self, tail: CellId, head: CellId, slope: Slope, allowance: i128) -> CellId {
        self.trees.link(tail, head, Watched { slope, allowance })
    }

    /// Removes an edge and returns what it carried.
    pub fn cut(&mut self, edge: CellId) -> Load {
        self.detected.retain(|&other| other != edge);
        self.trees.cut(edge)
    }

    /// Changes an edge's length and gradient, and starts its allowance afresh.
    pub fn update(&mut self, edge: CellId, slope: Slope, allowance: i128) {
        self.trees.edit(edge, |sums, _| *sums = Watched { slope, allowance });
    }

    /// `None` unless the vertices are connected.
    pub fn slope(&mut self, from: CellId, to: CellId) -> Option<Slope> {
        Some(self.trees.path(from, to)?.sums().slope)
    }

    /// Sends flow along the path between two connected vertices.
    pub fn push(&mut self, from: CellId, to: CellId, amount: i128) {
        let mut path = self.trees.between(from, to);
        path.push(amount);
        path.edges_where(|sums| sums.allowance <= 0).into_iter().for_each(|(edge, _)| self.mark_detected(edge));
    }

    /// Stops watching an edge, as if its allowance had run out.
    pub fn mark_detected(&mut self, edge: CellId) {
        if self.trees.edit(edge, |sums, _| std::mem::replace(&mut sums.allowance, UNLIMITED)) < UNLIMITED / 2 {
            self.detected.push(edge);
        }
    }

    /// The edges whose allowance has run out. Each is watched again after its next `update`.
    pub fn detect(&mut self) -> Vec<CellId> {
        std::mem::take(&mut self.detected)
    }
}

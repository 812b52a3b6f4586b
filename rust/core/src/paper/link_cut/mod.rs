//! The dynamic trees of `lem:dyn_trees` (Sleator and Tarjan), on an arena.
//!
//! Edges carry a length, a gradient, signed flow and absolute flow ("traffic"). Every operation
//! takes O(log n) amortised time, plus O(log n) for each edge that it lists. Beyond the lemma,
//! edges have room in both directions, which rounding needs.

mod splay;
#[cfg(test)]
mod tests;

use super::Slope;
use splay::{Cell, Splays, Summary};
pub(crate) use splay::{CellId, Load, UNLIMITED};

#[derive(Clone, Copy, Debug)]
pub(crate) struct TreeEdge {
    pub slope: Slope,
    /// The flow that fits `[along, against]` the edge.
    pub room: [i128; 2],
    /// The traffic at which `detect` returns the edge: the lemma's epsilon over the length.
    pub allowance: i128,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct LinkCutForest {
    splays: Splays,
    detected: Vec<CellId>,
}

impl LinkCutForest {
    pub fn add_vertex(&mut self) -> CellId {
        self.splays.cells.add(Cell::new([CellId::NONE; 2], Summary::EMPTY))
    }

    /// Joins two vertices of different trees.
    pub fn link(&mut self, tail: CellId, head: CellId, edge: TreeEdge) -> CellId {
        let own = Summary { slope: edge.slope, room: edge.room, allowance: edge.allowance };
        let id = self.splays.cells.add(Cell::new([tail, head], own));
        self.splays.make_root(head);
        self.splays.expose(tail);
        self.splays.cells[head].parent = id;
        self.splays.cells[id].parent = tail;
        id
    }

    /// Removes an edge and returns what it carried.
    pub fn cut(&mut self, edge: CellId) -> Load {
        let [tail, head] = self.splays.cells[edge].ends;
        self.expose_path(tail, head);
        let load = self.load(edge);
        for end in [tail, head] {
            self.splays.cells[end].parent = CellId::NONE;
        }
        self.detected.retain(|&other| other != edge);
        self.splays.cells.release(edge);
        load
    }

    /// The edge's flow from tail to head, and its traffic.
    pub fn load(&mut self, edge: CellId) -> Load {
        self.splays.splay(edge);
        let Cell { load, leftwards, .. } = self.splays.cells[edge];
        Load { flow: if leftwards { -load.flow } else { load.flow }, ..load }
    }

    /// Changes an edge's length and gradient, and starts its allowance afresh.
    pub fn update(&mut self, edge: CellId, slope: Slope, allowance: i128) {
        self.splays.splay(edge);
        let cell = &mut self.splays.cells[edge];
        cell.own.slope = if cell.leftwards { slope.reversed() } else { slope };
        cell.own.allowance = allowance;
        self.splays.summarise(edge);
    }

    /// Leaves the path in one splay tree under `to`, if there is a path.
    fn expose_path(&mut self, from: CellId, to: CellId) -> bool {
        self.splays.make_root(from);
        self.splays.expose(to);
        from == to || self.splays.cells[from].parent.is_some()
    }

    /// The path's length and gradient, and the flow that fits `[along, against]` it.
    pub fn path(&mut self, from: CellId, to: CellId) -> Option<(Slope, [i128; 2])> {
        let connected = self.expose_path(from, to);
        let sum = self.splays.cells[to].subtree;
        connected.then_some((sum.slope, sum.room))
    }

    /// Sends flow along the path between two connected vertices.
    pub fn push(&mut self, from: CellId, to: CellId, amount: i128) {
        self.expose_path(from, to);
        self.splays.cells[to].carry(Load { flow: amount, traffic: amount.abs() });
        self.splays.collect(to, |sum| sum.allowance <= 0).into_iter().for_each(|edge| self.mark_detected(edge));
    }

    /// Stops watching an edge, as if its allowance had run out.
    pub fn mark_detected(&mut self, edge: CellId) {
        self.splays.splay(edge);
        if std::mem::replace(&mut self.splays.cells[edge].own.allowance, UNLIMITED) < UNLIMITED / 2 {
            self.detected.push(edge);
        }
        self.splays.summarise(edge);
    }

    /// The least allowance between two connected vertices.
    pub fn allowance(&mut self, from: CellId, to: CellId) -> i128 {
        self.expose_path(from, to);
        self.splays.cells[to].subtree.allowance
    }

    /// The edges between two connected vertices whose allowance is at most `traffic`, each with whether the
    /// path runs against it.
    pub fn edges_within(&mut self, from: CellId, to: CellId, traffic: i128) -> Vec<(CellId, bool)> {
        self.expose_path(from, to);
        let edges = self.splays.collect(to, |sum| sum.allowance <= traffic);
        edges.into_iter().map(|edge| (edge, self.splays.cells[edge].leftwards)).collect()
    }

    /// The edges whose allowance has run out. Each is watched again after its next `update`.
    pub fn detect(&mut self) -> Vec<CellId> {
        std::mem::take(&mut self.detected)
    }

    /// The edges between two connected vertices that have no room left in some direction.
    pub fn full_edges(&mut self, from: CellId, to: CellId) -> Vec<CellId> {
        self.expose_path(from, to);
        self.splays.collect(to, |sum| sum.room.contains(&0))
    }
}

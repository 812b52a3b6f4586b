//! The splay trees under the link-cut forest, one for each preferred path.
//!
//! Vertices and edges are both cells. Directed values are stored as seen from left to right, and a
//! cell's own values and sums are current once its ancestors have handed down what they owe.

use crate::paper::Slope;
use crate::tools::arena::{Pool, id_type};

id_type!(
    /// A vertex or an edge of the link-cut forest.
    CellId
);

/// A room or an allowance that never runs out.
pub(crate) const UNLIMITED: i128 = 1 << 126;

/// What is combined along a path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Summary {
    pub slope: Slope,
    /// The least flow that still fits, `[rightwards, leftwards]`.
    pub room: [i128; 2],
    /// The least traffic left before an edge is detected.
    pub allowance: i128,
}

impl Summary {
    pub const EMPTY: Self =
        Self { slope: Slope { length: 0, gradient: 0 }, room: [UNLIMITED; 2], allowance: UNLIMITED };

    fn join(self, other: &Self) -> Self {
        Self {
            slope: self.slope + other.slope,
            room: [0, 1].map(|side| self.room[side].min(other.room[side])),
            allowance: self.allowance.min(other.allowance),
        }
    }

    fn mirror(&mut self) {
        self.slope = self.slope.reversed();
        self.room.reverse();
    }

    fn carry(&mut self, load: Load) {
        self.room = [self.room[0].saturating_sub(load.flow), self.room[1].saturating_add(load.flow)];
        self.allowance = self.allowance.saturating_sub(load.traffic);
    }
}

/// Signed flow, and the sum of the absolute amounts that made it up.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Load {
    pub flow: i128,
    pub traffic: i128,
}

impl Load {
    fn add(&mut self, other: Self) {
        self.flow = self.flow.wrapping_add(other.flow);
        self.traffic = self.traffic.saturating_add(other.traffic);
    }
}

#[derive(Clone, Debug)]
pub(super) struct Cell {
    pub children: [CellId; 2],
    pub parent: CellId,
    /// An edge's `[tail, head]`; `NONE` for a vertex.
    pub ends: [CellId; 2],
    /// Whether the edge's head lies to its left.
    pub leftwards: bool,
    pub own: Summary,
    pub load: Load,
    pub subtree: Summary,
    owes_mirror: bool,
    owed_load: Load,
}

impl Cell {
    pub fn new(ends: [CellId; 2], own: Summary) -> Self {
        Self {
            children: [CellId::NONE; 2],
            parent: CellId::NONE,
            ends,
            leftwards: false,
            own,
            load: Load::default(),
            subtree: own,
            owes_mirror: false,
            owed_load: Load::default(),
        }
    }

    pub fn is_edge(&self) -> bool {
        self.ends[0].is_some()
    }

    pub fn mirror(&mut self) {
        self.children.reverse();
        self.own.mirror();
        self.subtree.mirror();
        self.load.flow = -self.load.flow;
        self.owed_load.flow = -self.owed_load.flow;
        self.leftwards ^= true;
        self.owes_mirror ^= true;
    }

    pub fn carry(&mut self, load: Load) {
        if self.is_edge() {
            self.own.carry(load);
            self.load.add(load);
        } else if self.children == [CellId::NONE; 2] {
            return;
        }
        self.subtree.carry(load);
        self.owed_load.add(load);
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Splays {
    pub cells: Pool<CellId, Cell>,
    ancestors: Vec<CellId>,
}

impl Splays {
    pub fn hand_down(&mut self, id: CellId) {
        let cell = &mut self.cells[id];
        let (mirror, load) = (std::mem::take(&mut cell.owes_mirror), std::mem::take(&mut cell.owed_load));
        for child in cell.children.into_iter().filter_map(CellId::get) {
            if mirror {
                self.cells[child].mirror();
            }
            if load.traffic != 0 {
                self.cells[child].carry(load);
            }
        }
    }

    pub fn summarise(&mut self, id: CellId) {
        let cell = &self.cells[id];
        let children = cell.children.into_iter().filter_map(CellId::get);
        self.cells[id].subtree = children.fold(cell.own, |sum, child| sum.join(&self.cells[child].subtree));
    }

    /// Which child of its parent a cell is; `None` at the top of a splay tree.
    fn side(&self, id: CellId) -> Option<usize> {
        let parent = self.cells[id].parent.get()?;
        self.cells[parent].children.iter().position(|&child| child == id)
    }

    fn rotate(&mut self, id: CellId, side: usize) {
        let parent = self.cells[id].parent;
        let grandparent = self.cells[parent].parent;
        if let Some(parent_side) = self.side(parent) {
            self.cells[grandparent].children[parent_side] = id;
        }
        let inner = std::mem::replace(&mut self.cells[id].children[1 - side], parent);
        self.cells[parent].children[side] = inner;
        if inner.is_some() {
            self.cells[inner].parent = parent;
        }
        self.cells[parent].parent = id;
        self.cells[id].parent = grandparent;
        self.summarise(parent);
    }

    pub fn splay(&mut self, id: CellId) {
        let mut top = id;
        while self.side(top).is_some() {
            self.ancestors.push(top);
            top = self.cells[top].parent;
        }
        self.hand_down(top);
        while let Some(cell) = self.ancestors.pop() {
            self.hand_down(cell);
        }
        while let Some(side) = self.side(id) {
            let parent = self.cells[id].parent;
            match self.side(parent) {
                None => self.rotate(id, side),
                Some(parent_side) => {
                    self.rotate(if parent_side == side { parent } else { id }, side);
                    self.rotate(id, parent_side);
                }
            }
        }
        self.summarise(id);
    }

    /// Makes the path from the tree's root to `id` one splay tree, with `id` on top.
    pub fn expose(&mut self, id: CellId) {
        let (mut below, mut cell) = (CellId::NONE, id);
        while cell.is_some() {
            self.splay(cell);
            self.cells[cell].children[1] = below;
            self.summarise(cell);
            (below, cell) = (cell, self.cells[cell].parent);
        }
        self.splay(id);
    }

    pub fn make_root(&mut self, id: CellId) {
        self.expose(id);
        self.cells[id].mirror();
    }

    /// Lists from left to right the edges under `top` whose own summary is `wanted`, entering only
    /// subtrees whose summary is.
    pub fn collect(&mut self, top: CellId, wanted: impl Fn(&Summary) -> bool) -> Vec<CellId> {
        let (mut found, mut stack, mut next) = (Vec::new(), Vec::new(), top);
        loop {
            while next.is_some() && wanted(&self.cells[next].subtree) {
                self.hand_down(next);
                stack.push(next);
                next = self.cells[next].children[0];
            }
            let Some(id) = stack.pop() else { return found };
            if self.cells[id].is_edge() && wanted(&self.cells[id].own) {
                found.push(id);
            }
            next = self.cells[id].children[1];
        }
    }

    /// Checks the links and sums of the splay tree under `top`.
    #[cfg(test)]
    pub fn check(&mut self, top: CellId) {
        let mut stack = vec![top];
        while let Some(id) = stack.pop() {
            self.hand_down(id);
            let stored = self.cells[id].subtree;
            self.summarise(id);
            assert_eq!(stored, self.cells[id].subtree);
            for child in self.cells[id].children.into_iter().filter_map(CellId::get) {
                assert_eq!(self.cells[child].parent, id);
                stack.push(child);
            }
        }
    }
}

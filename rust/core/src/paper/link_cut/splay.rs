//! The splay trees under the link-cut forest, one for each preferred path.
//!
//! Vertices and edges are both cells. Directed values are stored as seen from left to right, and a
//! cell's own values and sums are current once its ancestors have handed down what they owe.

use super::Sums;
use crate::tools::arena::{Pool, id_type};

id_type!(
    /// A vertex or an edge of the link-cut forest.
    CellId
);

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
pub(super) struct Cell<S> {
    pub children: [CellId; 2],
    pub parent: CellId,
    /// An edge's `[tail, head]`; `NONE` for a vertex.
    pub ends: [CellId; 2],
    /// Whether the edge's head lies to its left.
    pub leftwards: bool,
    pub own: S,
    pub load: Load,
    pub subtree: S,
    owes_mirror: bool,
    owed_load: Load,
}

impl<S: Sums> Cell<S> {
    pub fn new(ends: [CellId; 2], own: S) -> Self {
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

    /// Shows an edge's sums and load as from its tail to its head.
    #[inline]
    pub fn edit<T>(&mut self, change: impl FnOnce(&mut S, Load) -> T) -> T {
        if !self.leftwards {
            return change(&mut self.own, self.load);
        }
        self.own.mirror();
        let result = change(&mut self.own, Load { flow: -self.load.flow, ..self.load });
        self.own.mirror();
        result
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

    #[inline]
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

#[derive(Clone, Debug)]
pub(super) struct Splays<S> {
    pub cells: Pool<CellId, Cell<S>>,
    ancestors: Vec<CellId>,
    /// The cells that `edit_under` is within, each with its next child.
    descent: Vec<(CellId, usize)>,
}

impl<S> Default for Splays<S> {
    fn default() -> Self {
        Self { cells: Pool::default(), ancestors: Vec::new(), descent: Vec::new() }
    }
}

impl<S: Sums> Splays<S> {
    #[inline(always)]
    pub fn hand_down(&mut self, id: CellId) {
        let cell = &mut self.cells[id];
        if !cell.owes_mirror && cell.owed_load.traffic == 0 {
            return;
        }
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

    #[inline]
    pub fn summarise(&mut self, id: CellId) {
        let cell = &self.cells[id];
        let mut sums = cell.own;
        for child in cell.children {
            if child.is_some() {
                sums = sums.join(&self.cells[child].subtree);
            }
        }
        self.cells[id].subtree = sums;
    }

    /// Which child of its parent a cell is; `None` at the top of a splay tree.
    pub fn side(&self, id: CellId) -> Option<usize> {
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

    /// Lists from left to right the edges under `top` whose own sums are `wanted`, each with whether it leads
    /// leftwards. It enters only subtrees whose sums are.
    pub fn collect(&mut self, top: CellId, wanted: impl Fn(&S) -> bool) -> Vec<(CellId, bool)> {
        let (mut found, mut stack, mut next) = (Vec::new(), Vec::new(), top);
        loop {
            while next.is_some() && wanted(&self.cells[next].subtree) {
                self.hand_down(next);
                stack.push(next);
                next = self.cells[next].children[0];
            }
            let Some(id) = stack.pop() else { return found };
            if self.cells[id].is_edge() && wanted(&self.cells[id].own) {
                found.push((id, self.cells[id].leftwards));
            }
            next = self.cells[id].children[1];
        }
    }

    /// Lets `change` alter the edges under `top`. It enters only subtrees whose sums are `wanted`, and returns the deepest
    /// cell that it came to. One descent does it all, while the cells are in the cache.
    pub fn edit_under(
        &mut self,
        top: CellId,
        wanted: impl Fn(&S) -> bool,
        mut change: impl FnMut(CellId, &mut Cell<S>),
    ) -> CellId {
        let mut deepest = (0, top);
        self.descent.extend(wanted(&self.cells[top].subtree).then_some((top, 0)));
        while let Some((id, side)) = self.descent.pop() {
            if side == 0 {
                self.hand_down(id);
                deepest = deepest.max((self.descent.len(), id));
            }
            let Some(&child) = self.cells[id].children.get(side) else {
                if self.cells[id].is_edge() {
                    change(id, &mut self.cells[id]);
                }
                self.summarise(id);
                continue;
            };
            self.descent.push((id, side + 1));
            if child.is_some() && wanted(&self.cells[child].subtree) {
                self.descent.push((child, 0));
            }
        }
        deepest.1
    }

    /// Checks the links and sums of the splay tree under `top`.
    #[cfg(test)]
    pub fn check(&mut self, top: CellId)
    where
        S: PartialEq + std::fmt::Debug,
    {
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

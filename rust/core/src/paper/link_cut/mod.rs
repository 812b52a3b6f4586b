//! The dynamic trees of Sleator and Tarjan, on an arena. `detection` makes them those of `lem:dyn_trees`.
//!
//! Edges carry signed flow, absolute flow ("traffic"), and whatever their user sums along paths. Every operation
//! takes O(log n) amortised time, plus O(log n) for each edge that it lists.

mod detection;
mod splay;
#[cfg(test)]
mod tests;

pub(crate) use detection::{DetectingForest, UNLIMITED};
use splay::{Cell, Splays};
pub(crate) use splay::{CellId, Load};

/// What is known of an edge or a path, as seen in one direction.
pub(crate) trait Sums: Copy {
    /// Of a path without edges.
    const EMPTY: Self;

    fn join(self, other: &Self) -> Self;

    /// Turns to the other direction.
    fn mirror(&mut self);

    /// Follows flow along the whole path.
    fn carry(&mut self, load: Load);
}

#[derive(Clone, Debug)]
pub(crate) struct LinkCutForest<S> {
    splays: Splays<S>,
}

impl<S> Default for LinkCutForest<S> {
    fn default() -> Self {
        Self { splays: Splays::default() }
    }
}

impl<S: Sums> LinkCutForest<S> {
    pub fn add_vertex(&mut self) -> CellId {
        self.splays.cells.add(Cell::new([CellId::NONE; 2], S::EMPTY))
    }

    /// Joins two vertices of different trees.
    pub fn link(&mut self, tail: CellId, head: CellId, sums: S) -> CellId {
        self.splays.make_root(head);
        self.splays.expose(tail);
        self.hang(head, tail, true, sums)
    }

    /// Puts a vertex that has no edge yet under another, in O(1). The edge leads upwards unless it `descends`.
    pub fn hang(&mut self, lower: CellId, upper: CellId, descends: bool, sums: S) -> CellId {
        let mut cell = Cell::new(if descends { [upper, lower] } else { [lower, upper] }, sums);
        if !descends {
            cell.mirror();
        }
        cell.parent = upper;
        let edge = self.splays.cells.add(cell);
        self.splays.cells[lower].parent = edge;
        edge
    }

    /// Removes an edge and returns what it carried.
    pub fn cut(&mut self, edge: CellId) -> Load {
        let [tail, head] = self.splays.cells[edge].ends;
        self.path(tail, head);
        let load = self.load(edge);
        for end in [tail, head] {
            self.splays.cells[end].parent = CellId::NONE;
        }
        self.splays.cells[edge] = Cell::new([CellId::NONE; 2], S::EMPTY);
        self.splays.cells.release(edge);
        load
    }

    /// The edge's flow from tail to head, and its traffic.
    pub fn load(&mut self, edge: CellId) -> Load {
        self.edit(edge, |_, load| load)
    }

    /// Lets `change` see an edge's load and alter its sums, both from tail to head.
    pub fn edit<T>(&mut self, edge: CellId, change: impl FnOnce(&mut S, Load) -> T) -> T {
        self.splays.splay(edge);
        let result = self.splays.cells[edge].edit(change);
        self.splays.summarise(edge);
        result
    }

    /// The same for all edges, in O(1) each.
    pub fn edit_all(&mut self, mut change: impl FnMut(CellId, &mut S, Load)) {
        for top in self.splays.cells.ids() {
            if self.splays.side(top).is_none() {
                self.splays.edit_under(top, |_| true, |id, cell| cell.edit(|sums, load| change(id, sums, load)));
            }
        }
    }

    /// The path between two vertices, if there is one.
    pub fn path(&mut self, from: CellId, to: CellId) -> Option<Path<'_, S>> {
        self.splays.make_root(from);
        self.splays.expose(to);
        (from == to || self.splays.cells[from].parent.is_some()).then_some(Path { splays: &mut self.splays, top: to })
    }

    /// The path between two vertices that are known to be connected.
    pub fn between(&mut self, from: CellId, to: CellId) -> Path<'_, S> {
        self.path(from, to).expect("the vertices are connected")
    }
}

/// A path that lies in one splay tree.
pub(crate) struct Path<'a, S> {
    splays: &'a mut Splays<S>,
    top: CellId,
}

impl<S: Sums> Path<'_, S> {
    pub fn sums(&self) -> S {
        self.splays.cells[self.top].subtree
    }

    pub fn push(&mut self, amount: i128) {
        self.splays.cells[self.top].carry(Load { flow: amount, traffic: amount.abs() });
    }

    /// Its edges whose sums are `wanted`, in order, each with whether the path runs against it. A part of the path
    /// must be wanted if one of its edges is.
    pub fn edges_where(&mut self, wanted: impl Fn(&S) -> bool) -> Vec<(CellId, bool)> {
        self.splays.collect(self.top, wanted)
    }

    /// Lets `change` see each such edge, whether the path runs against it, and its load, and alter its sums. Neighbours
    /// share the cost.
    pub fn edit_where(&mut self, wanted: impl Fn(&S) -> bool, mut change: impl FnMut((CellId, bool), &mut S, Load)) {
        self.top = self.splays.edit_under(self.top, &wanted, |id, cell| {
            if wanted(&cell.own) {
                let edge = (id, cell.leftwards);
                cell.edit(|sums, load| change(edge, sums, load));
            }
        });
        // That pays for the descent.
        self.splays.splay(self.top);
    }
}

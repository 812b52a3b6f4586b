//! One routing tree as a flat forest (`def:lift`) in the link-cut forest, with the flow on it.
//!
//! Each arc of the tree becomes copies of the edges of its walk, and a linking edge, whose walk is empty,
//! joins its ends into one vertex. An edge's copies share its tolerance, and each is detected once its
//! traffic has used up its part.

use super::layers::Layers;
use super::rooted_forest::RootedForest;
use crate::paper::Slope;
use crate::paper::link_cut::{CellId, DetectingForest, Sums, UNLIMITED};
use crate::tools::arena::{Arena, Id};
use crate::tools::lists::Lists;
use crate::tools::{ArcId, Dart, Node};

/// What the interior point method has last said of an edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct EdgeState {
    pub is_present: bool,
    pub slope: Slope,
    /// The flow that one forest may hide.
    pub tolerance: i128,
}

#[derive(Clone, Copy)]
struct EdgeCopy {
    cell: CellId,
    /// The flow on it that has been reported.
    reported: i128,
}

#[derive(Default)]
pub(super) struct FlatForest {
    forest: DetectingForest,
    vertices: Arena<Node, CellId>,
    copies: Lists<ArcId, EdgeCopy>,
    originals: Arena<CellId, ArcId>,
}

impl FlatForest {
    pub fn new(layers: &Layers, tree: &RootedForest, edges: &Arena<ArcId, EdgeState>) -> Self {
        let mut flat = Self { vertices: Arena::filled(tree.places.len(), CellId::NONE), ..Self::default() };
        flat.copies.grow(edges.len());
        for &node in &tree.preorder {
            let place = tree.places[node];
            let Some(up) = place.up.get().filter(|&up| layers.arcs[up].slope.is_some()) else {
                flat.vertices[node] = flat.forest.trees.add_vertex();
                continue;
            };
            let upper = flat.vertices[place.parent];
            flat.vertices[node] = layers.walk(up).iter().rev().fold(upper, |upper, &dart| flat.hang(dart, upper));
        }
        edges.iter().for_each(|(arc, state)| flat.update(arc, state));
        flat
    }

    /// Adds a vertex from which a copy of `dart` leads to `upper`.
    fn hang(&mut self, dart: Dart, upper: CellId) -> CellId {
        let lower = self.forest.trees.add_vertex();
        let cell = self.forest.trees.hang(lower, upper, dart.is_against(), Sums::EMPTY);
        self.copies.push(dart.arc(), EdgeCopy { cell, reported: 0 });
        *self.originals.entry(cell) = dart.arc();
        lower
    }

    /// The edge's flow must be reported.
    pub fn update(&mut self, arc: ArcId, state: &EdgeState) {
        self.copies.grow(arc.index() + 1);
        let copies = &self.copies[arc];
        for copy in copies {
            self.forest.update(copy.cell, state.slope, (state.tolerance / copies.len() as i128).max(1));
        }
    }

    /// The edge's unreported flow, which counts as reported from now on.
    pub fn settle(&mut self, arc: ArcId) -> i128 {
        self.copies.grow(arc.index() + 1);
        let unreported = self.copies[arc].iter_mut().map(|copy| {
            let flow = self.forest.trees.load(copy.cell).flow;
            flow.wrapping_sub(std::mem::replace(&mut copy.reported, flow))
        });
        unreported.fold(0, i128::wrapping_add)
    }

    /// Returns the edge's unreported flow.
    pub fn remove(&mut self, arc: ArcId) -> i128 {
        let unreported = self.settle(arc);
        self.copies[arc].iter().for_each(|copy| _ = self.forest.cut(copy.cell));
        self.copies.retain(arc, |_| false);
        unreported
    }

    /// The ends of a tree path in this forest. `None` if it has no edge.
    pub fn path(&self, [from, to]: [Node; 2]) -> Option<[CellId; 2]> {
        Some([*self.vertices.get(from)?, *self.vertices.get(to)?]).filter(|[from, to]| from != to)
    }

    /// `None` if the path has lost an edge.
    pub fn slope(&mut self, [from, to]: [CellId; 2]) -> Option<Slope> {
        self.forest.slope(from, to)
    }

    /// No step around `paths` that is smaller than this gets another edge detected.
    pub fn reach(&mut self, paths: &[[CellId; 2]]) -> i128 {
        let least = paths.iter().map(|&[from, to]| self.forest.trees.between(from, to).sums().allowance).min();
        // The paths may overlap.
        least.filter(|&least| least < UNLIMITED / 2).map_or(i128::MAX, |least| least / paths.len() as i128)
    }

    /// Lists the darts of `paths` that a step of `amount` might get detected, and counts them as detected.
    pub fn spell_out(&mut self, paths: &[[CellId; 2]], amount: i128, darts: &mut Vec<Dart>) {
        let traffic = amount.saturating_mul(paths.len() as i128).min(UNLIMITED / 2);
        let within = |&[from, to]: &[CellId; 2]| {
            self.forest.trees.between(from, to).edges_where(|sums| sums.allowance <= traffic)
        };
        let found = Vec::from_iter(paths.iter().flat_map(within));
        for (cell, is_against) in found {
            self.forest.mark_detected(cell);
            darts.push(Dart::of(self.originals[cell], is_against));
        }
    }

    /// Sends flow along the paths, and returns the edges that are detected.
    pub fn push(&mut self, paths: &[[CellId; 2]], amount: i128) -> impl Iterator<Item = ArcId> {
        paths.iter().for_each(|&[from, to]| self.forest.push(from, to, amount));
        self.forest.detect().into_iter().map(|cell| self.originals[cell])
    }
}

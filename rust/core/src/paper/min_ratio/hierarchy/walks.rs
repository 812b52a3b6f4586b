//! Closed walks: as a few paths on a routing tree, and spelled out.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Graph;
use super::layers::Layers;
use super::rooted_forest::RootedForest;
use crate::tools::arena::Id;
use crate::tools::{Dart, HEAD, Node, TAIL};

/// The form of `thm:ds_query`: darts of the routing graph that lie off one tree, in order of travel. A path
/// on that tree leads from each to the next.
#[derive(Clone, Debug, Default)]
pub(super) struct TreeWalk {
    pub tree: usize,
    /// Most walks have only a few, and so need no allocation.
    pub off_tree: SmallVec<[Dart; 6]>,
}

impl TreeWalk {
    /// The ends of the path that follows each off-tree dart.
    pub fn paths(&self, layers: &Layers) -> impl Iterator<Item = [Node; 2]> {
        let ends = |dart: Dart| dart.orient(layers.arcs[dart.arc()].ends);
        let following = self.off_tree.iter().cycle().skip(1);
        self.off_tree.iter().zip(following).map(move |(&dart, &next)| [ends(dart)[HEAD], ends(next)[TAIL]])
    }

    /// The number of the graph's edges on its paths if that is above `limit`, in O(log n) for each path.
    pub fn hops_beyond(&self, limit: usize, layers: &Layers, forest: &RootedForest) -> Option<usize> {
        let by_way_of_roots: usize = self.paths(layers).flatten().map(|node| forest.hops_to_root(node)).sum();
        let hops = || self.paths(layers).map(|[from, to]| forest.hops(from, to)).sum();
        (by_way_of_roots > limit).then(hops).filter(|&hops| hops > limit)
    }

    /// Adds its darts in the graph, in order of travel, and without those that only lead there and back.
    pub fn spell_out(&self, layers: &Layers, forest: &RootedForest, darts: &mut Vec<Dart>) {
        let mut follow = |step: Dart| {
            for dart in step.orient_path(layers.walk(step.arc())) {
                if darts.pop_if(|last| *last == dart.reversed()).is_none() {
                    darts.push(dart);
                }
            }
        };
        for (&off_tree, ends) in self.off_tree.iter().zip(self.paths(layers)) {
            follow(off_tree);
            forest.path(ends, &mut follow);
        }
    }

    pub fn spelled_out(&self, layers: &Layers, forest: &RootedForest) -> Vec<Dart> {
        let mut darts = Vec::new();
        self.spell_out(layers, forest, &mut darts);
        darts
    }
}

/// Puts darts in order of arcs, and cancels opposite ones.
pub(super) fn net(mut darts: Vec<Dart>) -> Vec<Dart> {
    darts.sort_unstable_by_key(|dart| dart.index());
    let mut kept = 0;
    for position in 0..darts.len() {
        if kept > 0 && darts[kept - 1] == darts[position].reversed() {
            kept -= 1;
        } else {
            (darts[kept], kept) = (darts[position], kept + 1);
        }
    }
    darts.truncate(kept);
    darts
}

/// Splits a circulation into simple cycles. One of them has a ratio at least as good as the whole.
pub(super) fn simple_cycles(graph: &Graph, darts: &[Dart]) -> Vec<Vec<Dart>> {
    let ends = |dart: Dart| dart.orient(graph.edge(dart.arc()).unwrap_or_default().0);
    let mut unused = FxHashMap::<Node, Vec<Dart>>::default();
    darts.iter().for_each(|&dart| unused.entry(ends(dart)[0]).or_default().push(dart));
    let (mut cycles, mut trail, mut position) = (Vec::new(), Vec::new(), FxHashMap::default());
    for mut node in darts.iter().map(|&dart| ends(dart)[0]) {
        while let Some(dart) = unused.get_mut(&node).and_then(Vec::pop) {
            position.insert(node, trail.len());
            trail.push(dart);
            node = ends(dart)[1];
            if let Some(&start) = position.get(&node) {
                trail[start..].iter().for_each(|&dart| _ = position.remove(&ends(dart)[0]));
                cycles.push(trail.split_off(start));
            }
        }
    }
    cycles
}

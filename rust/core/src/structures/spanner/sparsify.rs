//! `Sparsify`, in place of `thm:batch_spanner`: a greedy spanner of the projected edges.
//!
//! An edge whose path is broken keeps the stretches that are intact at its two ends. It is projected
//! onto the gap between them, and the way round through the edge itself bridges that gap. An edge is
//! kept unless the bridges kept before it span its gap within the hop limit. So the kept ones have
//! high girth or long bridges; the paper's bound on congestion is lost.

use super::distances::HopDistances;
use crate::structures::arena::Arena;
use crate::structures::multigraph::Multigraph;
use crate::structures::{ArcId, Dart};

/// Returns a whole path of at most `3 hops` for each edge, the edge itself if it is kept. The edges
/// come with their old paths, shortest length class first.
pub(super) fn sparsify<'a>(
    graph: &Multigraph,
    hops: usize,
    edges: impl Iterator<Item = (ArcId, &'a [Dart])>,
) -> Vec<Vec<Dart>> {
    let (mut gaps, mut bridges) = (HopDistances::default(), Arena::<ArcId, Vec<Dart>>::default());
    let mend = |(arc, old): (ArcId, &[Dart])| {
        let [along, against] = Dart::both(arc);
        let intact =
            [intact_start(graph, along, old.iter().copied()), intact_start(graph, against, against.orient_path(old))];
        let gap = [0, 1].map(|side| intact[side].last().map_or(graph.ends(arc)[side], |&dart| graph.head(dart)));
        let detour = gaps.path(gap, hops, |_| true).map(|across| {
            let middle = across.into_iter().flat_map(|dart| dart.orient_path(&bridges[dart.arc()]));
            without_loops(graph, along.orient_path(&intact[0]).chain(middle).chain(against.orient_path(&intact[1])))
        });
        detour.filter(|path| path.len() <= 3 * hops).unwrap_or_else(|| {
            gaps.graph.add(gap, 1);
            bridges.push(against.orient_path(&intact[0]).chain([along]).chain(along.orient_path(&intact[1])).collect());
            vec![along]
        })
    };
    edges.map(mend).collect()
}

/// As much of a path from the edge's tail as still exists and joins up.
fn intact_start(graph: &Multigraph, edge: Dart, path: impl Iterator<Item = Dart>) -> Vec<Dart> {
    let mut node = graph.tail(edge);
    path.take_while(|&dart| std::mem::replace(&mut node, graph.head(dart)) == graph.tail(dart)).collect()
}

fn without_loops(graph: &Multigraph, walk: impl Iterator<Item = Dart>) -> Vec<Dart> {
    let mut path: Vec<Dart> = Vec::new();
    for dart in walk {
        path.push(dart);
        if let Some(earlier) = path.iter().position(|&other| graph.tail(other) == graph.head(dart)) {
            path.truncate(earlier);
        }
    }
    path
}

//! `Sparsify`, in place of `thm:batch_spanner`: a greedy spanner of the projected edges.
//!
//! An edge whose path is broken keeps the stretches that are intact at its two ends, and is projected
//! onto the gap between them. The gap is spanned by bridges built before, or by a new bridge through
//! the incremental spanner. Only if neither is short enough is the edge kept, and the way round
//! through it becomes a bridge. The paper's bound on congestion is lost.

use super::distances::HopDistances;
use super::{Path, may_use};
use crate::paper::multigraph::Multigraph;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};

/// Returns a whole path of at most `3 hops` for each edge, the edge itself if it is kept. The edges
/// come with their old paths, shortest length class first. `search` finds a path of at most `hops`
/// that an edge may use.
pub(super) fn sparsify<'a>(
    graph: &Multigraph,
    hops: usize,
    edges: impl Iterator<Item = (ArcId, &'a [Dart])>,
    mut search: impl FnMut(ArcId, [Node; 2]) -> Option<Path>,
) -> Vec<Path> {
    let (mut gaps, mut bridges) = (HopDistances::default(), Arena::<ArcId, Path>::default());
    let mend = |(arc, old): (ArcId, &[Dart])| {
        let ([along, against], ends) = (Dart::both(arc), graph.ends(arc));
        let start = &old[..intact_hops(graph, along, along.orient_path(old))];
        let end = &old[old.len() - intact_hops(graph, against, against.orient_path(old))..];
        let gap = [
            start.last().map_or(ends[0], |&dart| graph.head(dart)),
            end.first().map_or(ends[1], |&dart| graph.tail(dart)),
        ];
        let through = |middle: &mut dyn Iterator<Item = Dart>| {
            let path = without_loops(graph, along.orient_path(start).chain(middle).chain(along.orient_path(end)));
            // The bound of the spanner's invariant.
            (path.len() <= 3 * hops).then_some(path)
        };
        let across = gaps.path(gap, hops, |_| true);
        if let Some(path) = across
            .and_then(|across| through(&mut across.iter().flat_map(|dart| dart.orient_path(&bridges[dart.arc()]))))
        {
            return path;
        }
        let found = search(arc, gap).and_then(|bridge| Some((through(&mut bridge.iter().copied())?, bridge)));
        let (path, bridge) = found.unwrap_or_else(|| {
            let path = search(arc, ends).unwrap_or_else(|| smallvec::smallvec![along]);
            let bridge = against.orient_path(start).chain(path.clone()).chain(against.orient_path(end)).collect();
            (path, bridge)
        });
        gaps.graph.add(gap, 1);
        bridges.push(bridge);
        path
    };
    edges.map(mend).collect()
}

/// How much of a path from the edge's tail still exists, joins up and is short enough.
fn intact_hops(graph: &Multigraph, edge: Dart, path: impl Iterator<Item = Dart>) -> usize {
    let mut node = graph.tail(edge);
    let usable = path.take_while(|dart| may_use(graph, edge.arc(), dart.arc()));
    usable.take_while(|&dart| std::mem::replace(&mut node, graph.head(dart)) == graph.tail(dart)).count()
}

fn without_loops(graph: &Multigraph, walk: impl Iterator<Item = Dart>) -> Path {
    let mut path: Path = Path::new();
    for dart in walk {
        path.push(dart);
        if let Some(earlier) = path.iter().position(|&other| graph.tail(other) == graph.head(dart)) {
            path.truncate(earlier);
        }
    }
    path
}

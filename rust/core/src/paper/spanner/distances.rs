//! Dynamic distances, in place of `thm:mainTheoremAPSP`: breadth-first search from both ends,
//! bounded in hops.
//!
//! Updates take O(1) and paths are exactly shortest. A query costs as much as the two balls that it
//! explores, which is O(n) in a sparse graph at worst.

use super::Path;
use crate::paper::multigraph::Multigraph;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Debug, Default)]
pub(super) struct HopDistances {
    pub graph: Multigraph,
    reached: [IdSet<Node>; 2],
    /// The dart by which each search arrived.
    via: Arena<Node, [Dart; 2]>,
}

impl HopDistances {
    /// A path with the fewest hops along `usable` arcs, if one has at most `limit`.
    pub fn path(&mut self, ends: [Node; 2], limit: usize, usable: impl Fn(ArcId) -> bool) -> Option<Path> {
        for side in [0, 1] {
            self.reached[side].clear();
            self.reached[side].insert(ends[side]);
            self.via.entry(ends[side])[side] = Dart::NONE;
        }
        let meeting = if ends[0] == ends[1] { ends[0] } else { self.meet(limit, usable)? };
        let way_back = |side: usize| {
            let (via, graph) = (&self.via, &self.graph);
            std::iter::successors(via[meeting][side].get(), move |&dart| via[graph.tail(dart)][side].get())
        };
        let mut path: Path = way_back(0).collect();
        path.reverse();
        path.extend(way_back(1).map(Dart::reversed));
        Some(path)
    }

    fn meet(&mut self, limit: usize, usable: impl Fn(ArcId) -> bool) -> Option<Node> {
        let mut frontiers = [0..1, 0..1];
        for _ in 0..limit {
            let side = usize::from(frontiers[1].len() < frontiers[0].len());
            for position in frontiers[side].clone() {
                for &dart in self.graph.leaving(self.reached[side].members()[position]) {
                    let next = self.graph.head(dart);
                    if usable(dart.arc()) && self.reached[side].insert(next) {
                        self.via.entry(next)[side] = dart;
                        if self.reached[1 - side].contains(next) {
                            return Some(next);
                        }
                    }
                }
            }
            frontiers[side] = frontiers[side].end..self.reached[side].members().len();
            if frontiers[side].is_empty() {
                break;
            }
        }
        None
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::arena::Id;

    #[test]
    fn agrees_with_a_full_search() {
        let mut random = fastrand::Rng::with_seed(6);
        let mut distances = HopDistances { graph: Multigraph::with_nodes(30), ..HopDistances::default() };
        for _ in 0..2000 {
            let (arc, ends) = (ArcId::new(random.usize(..70)), [0, 1].map(|_| Node::new(random.usize(..30))));
            let expected = distances.graph.distances(ends[0], |_| true)[ends[1]];
            let path = distances.path(ends, 5, |_| true);
            assert_eq!(path.as_ref().map(|path| path.len() as i128), (expected <= 5).then_some(expected));
            assert!(path.is_none_or(|path| distances.graph.follow(ends[0], &path) == Some(ends[1])));
            if distances.graph.contains(arc) {
                distances.graph.remove(arc);
            } else {
                distances.graph.insert(arc, ends, 1);
            }
        }
    }
}

//! A neighborhood cover under deletions, in place of `thm:dec_snc`: ball growing with local repair.
//!
//! Each piece is a tree with an inner core, and reaches `2 r` beyond it. Every node is owned by one
//! core, and a piece avoids the cores of earlier pieces. So the earliest core that a ball of radius
//! `r` touches belongs to a piece that holds the whole ball. A piece grows until it is at most
//! `GROWTH` times its core, so at first there are at most `GROWTH n` memberships, and radii are
//! O(r log n). A node that a deletion pushes out of its core starts a new piece.

use super::trees::{TreeId, Trees};
use crate::Result;
use crate::paper::effort::ENTRY_WORK;
use crate::paper::multigraph::Multigraph;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// A larger factor gives smaller radii, but more pieces at each node.
pub(super) const GROWTH: usize = 4;

#[derive(Clone, Debug, Default)]
struct Territory {
    radius: i128,
    /// Arcs from this one on came after the cover, which ignores them.
    horizon: ArcId,
    /// `NONE` counts as later than every piece.
    owners: Arena<Node, TreeId>,
}

impl Territory {
    /// An arc longer than the radius lies in no ball.
    fn allows(&self, graph: &Multigraph) -> impl Fn(TreeId, Dart) -> bool {
        |tree, dart| {
            dart.arc() < self.horizon
                && graph.length(dart.arc()) <= self.radius
                && self.owners[graph.head(dart)] >= tree
        }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct DecrementalCover {
    pub pieces: Trees,
    /// No piece, present or future, has a larger radius.
    pub widest: i128,
    territory: Territory,
}

impl DecrementalCover {
    pub fn new(graph: &Multigraph, radius: i128, work: &mut Work) -> Result<Self> {
        let territory = Territory { radius, horizon: graph.next_arc(), owners: Arena::default() };
        let mut cover = Self { pieces: Trees::default(), widest: i128::MAX, territory };
        cover.admit_nodes(graph, work)?;
        // The least piece has a core of one radius, and reaches two beyond it.
        cover.widest = cover.pieces.radii.values().iter().copied().fold(3 * radius, i128::max);
        Ok(cover)
    }

    /// Covers the nodes that the graph has gained.
    pub fn admit_nodes(&mut self, graph: &Multigraph, work: &mut Work) -> Result<()> {
        let known = self.territory.owners.len();
        self.territory.owners.grow(graph.num_nodes());
        graph.nodes().skip(known).try_for_each(|node| work.spend(ENTRY_WORK * self.house(graph, node).len()))
    }

    /// Grows a piece around the node unless it has an owner. Returns the piece's members.
    fn house(&mut self, graph: &Multigraph, centre: Node) -> Vec<Node> {
        if self.territory.owners[centre].is_some() {
            return Vec::new();
        }
        let (piece, step) = (self.pieces.plant(centre), self.territory.radius);
        let (mut members, mut core_radius) = (vec![centre], step);
        loop {
            let radius = core_radius + 2 * step;
            self.pieces.widen(graph, piece, radius, &mut members, self.territory.allows(graph));
            let core = members.partition_point(|&node| self.is_in_core(piece, node));
            if members.len() <= GROWTH * core || radius + step > self.widest {
                members[..core].iter().for_each(|&node| self.territory.owners[node] = piece);
                return members;
            }
            core_radius += step;
        }
    }

    fn is_in_core(&self, piece: TreeId, node: Node) -> bool {
        let core_radius = self.pieces.radii[piece] - 2 * self.territory.radius;
        self.pieces.entry(piece, node).is_some_and(|entry| entry.distance <= core_radius)
    }

    /// Follows the removal of an arc from the graph. Returns the nodes that have moved, each with its piece.
    pub fn delete(&mut self, graph: &Multigraph, arc: ArcId, ends: [Node; 2]) -> Vec<(TreeId, Node)> {
        let mut moved = self.pieces.delete(graph, arc, ends, self.territory.allows(graph));
        let is_evicted =
            |&&(piece, node): &&(TreeId, Node)| self.territory.owners[node] == piece && !self.is_in_core(piece, node);
        let evicted = Vec::from_iter(moved.iter().filter(is_evicted).map(|&(_, node)| node));
        evicted.iter().for_each(|&node| self.territory.owners[node] = TreeId::NONE);
        for dart in evicted.iter().flat_map(|&node| graph.leaving(node)) {
            moved.extend(self.pieces.open(graph, dart.reversed(), self.territory.allows(graph)));
        }
        for centre in evicted {
            let members = self.house(graph, centre);
            moved.extend(members.into_iter().map(|node| (self.territory.owners[centre], node)));
        }
        moved
    }

    /// Checks the trees, the cores, and that each ball of the old arcs lies in a piece.
    #[cfg(test)]
    pub fn check(&self, graph: &Multigraph) {
        self.pieces.check(graph, self.territory.allows(graph));
        assert!(self.pieces.radii.values().iter().all(|&radius| radius <= self.widest));
        for (node, &owner) in self.territory.owners.iter() {
            assert!(self.is_in_core(owner, node));
            let distances = graph.distances(node, |dart| dart.arc() < self.territory.horizon);
            let ball = || graph.nodes().filter(|&other| distances[other] <= self.territory.radius);
            assert!(
                self.pieces
                    .at(node)
                    .iter()
                    .any(|entry| ball().all(|other| self.pieces.entry(entry.tree, other).is_some()))
            );
        }
    }
}

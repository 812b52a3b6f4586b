//! The fully dynamic sparse neighborhood cover of `sec:SNC`, with two levels.
//!
//! Level 0 is a decremental cover of the graph as it was at the last rebuild. The ends of arcs that
//! came later are *touched*, and the centre of each piece that holds a touched node is a terminal.
//! Level 1 covers a vertex sparsifier of the terminals, and is rebuilt after every change. Gluing to
//! each of its pieces the pieces of its terminals gives a flat forest in which every ball of the
//! radius lies in one tree. Level 0 is rebuilt once `sqrt(m)` nodes are touched.

mod decremental;
mod sparsifier;
#[cfg(test)]
mod tests;
mod trees;

use super::multigraph::Multigraph;
use crate::Result;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use decremental::DecrementalCover;
use sparsifier::VertexSparsifier;
pub(crate) use trees::TreeId;

/// Leaves room for the multiples of the radius that the two levels use.
pub(crate) const LARGEST_RADIUS: i128 = 1 << 116;

/// Level 0 is also rebuilt once one arc in this many has gone, as local repairs add ever more pieces.
const DELETIONS_SHARE: usize = 8;

/// Added to both allowances, so that a tiny graph is not rebuilt at every change.
const SPARE_CHANGES: usize = 3;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Level {
    Base,
    Terminals,
}

/// The caller owns the graph, reports each change, and calls `settle` before reading. Its arcs must
/// get ever higher ids.
#[derive(Clone, Debug, Default)]
pub(crate) struct Cover {
    radius: i128,
    base: DecrementalCover,
    touched: IdSet<Node>,
    sparsifier: VertexSparsifier,
    top: DecrementalCover,
    /// Level 0 is rebuilt when either of these runs out. Until then changes can be ignored.
    touches_left: usize,
    deletions_left: usize,
    is_settled: bool,
}

impl Cover {
    pub fn new(radius: i128) -> Self {
        Self { radius, ..Self::default() }
    }

    /// If so, it ignores changes until the next `settle`.
    pub fn is_due(&self) -> bool {
        self.touches_left == 0 || self.deletions_left == 0
    }

    /// Follows the insertion of an arc into the graph.
    pub fn insert(&mut self, graph: &Multigraph, arc: ArcId) {
        self.is_settled = false;
        if graph.length(arc) <= self.radius && !self.is_due() {
            let new = graph.ends(arc).into_iter().filter(|&end| self.touched.insert(end)).count();
            self.touches_left = self.touches_left.saturating_sub(new);
            self.sparsifier.insert(graph, arc);
        }
    }

    /// Follows the removal of an arc from the graph. Returns the nodes that have moved in level 0, each with its piece.
    pub fn delete(&mut self, graph: &Multigraph, arc: ArcId, ends: [Node; 2], work: &mut Work) -> Vec<(TreeId, Node)> {
        if graph.length(arc) > self.radius || self.is_due() {
            return Vec::new();
        }
        (self.is_settled, self.deletions_left) = (false, self.deletions_left - 1);
        self.sparsifier.delete(graph, arc, ends);
        let moved = self.base.delete(graph, arc, ends);
        work.stats.cover_recourse += moved.len() as u64;
        moved
    }

    pub fn settle(&mut self, graph: &Multigraph, work: &mut Work) -> Result<()> {
        if self.is_settled {
            return Ok(());
        }
        if self.is_due() {
            work.stats.cover_rebuilds += 1;
            self.base = DecrementalCover::new(graph, self.radius, work)?;
            self.sparsifier = VertexSparsifier::new(self.radius + self.base.widest, self.radius);
            self.touched.clear();
            self.touches_left = graph.num_arcs().isqrt() + SPARE_CHANGES;
            self.deletions_left = graph.num_arcs() / DELETIONS_SHARE + SPARE_CHANGES;
        }
        self.base.admit_nodes(graph, work)?;
        let known = self.sparsifier.terminals.len();
        for entry in self.touched.members().iter().flat_map(|&node| self.base.pieces.at(node)) {
            self.sparsifier.add_terminal(self.base.pieces.roots[entry.tree]);
        }
        self.sparsifier.settle(graph);
        self.top = DecrementalCover::new(&self.sparsifier.graph, self.sparsifier.reach(), work)?;
        work.stats.cover_terminals += (self.sparsifier.terminals.len() - known) as u64;
        work.stats.sparsifier_recourse += std::mem::take(&mut self.sparsifier.recourse);
        self.is_settled = true;
        Ok(())
    }

    /// Those that have pieces.
    pub fn levels(&self) -> impl Iterator<Item = Level> + use<> {
        [Level::Base, Level::Terminals].into_iter().take(1 + usize::from(self.sparsifier.terminals.len() > 0))
    }

    /// The pieces of a level that hold a node, earliest first.
    pub fn pieces(&self, level: Level, node: Node) -> impl Iterator<Item = TreeId> {
        let entries = match level {
            Level::Base => self.base.pieces.at(node),
            Level::Terminals => {
                self.sparsifier.positions.get(&node).map_or(&[][..], |&position| self.top.pieces.at(position))
            }
        };
        entries.iter().map(|entry| entry.tree)
    }

    pub fn centre(&self, level: Level, piece: TreeId) -> Node {
        match level {
            Level::Base => self.base.pieces.roots[piece],
            Level::Terminals => self.sparsifier.terminals[self.top.pieces.roots[piece]],
        }
    }

    /// A node's parent in a piece, unless it is the centre. `route` receives the way there.
    pub fn parent(
        &self,
        graph: &Multigraph,
        level: Level,
        piece: TreeId,
        node: Node,
        route: &mut Vec<Dart>,
    ) -> Option<Node> {
        match level {
            Level::Base => route.push(self.base.pieces.entry(piece, node)?.up.get()?),
            Level::Terminals => {
                let up = self.top.pieces.entry(piece, self.sparsifier.positions[&node])?.up.get()?;
                route.extend(self.sparsifier.route(graph, up));
            }
        }
        route.last().map(|&dart| graph.head(dart))
    }

    /// The nodes of each tree of the flat forest, in increasing order.
    pub fn clusters(&self, graph: &Multigraph) -> Vec<Vec<Node>> {
        let mut alone = Arena::<TreeId, _>::filled(self.base.pieces.roots.len(), Vec::new());
        let mut glued = Arena::<TreeId, _>::filled(self.top.pieces.roots.len(), Vec::new());
        for (node, piece) in
            graph.nodes().flat_map(|node| self.pieces(Level::Base, node).map(move |piece| (node, piece)))
        {
            let mut tops = self.pieces(Level::Terminals, self.centre(Level::Base, piece)).peekable();
            if tops.peek().is_none() {
                alone[piece].push(node);
            }
            tops.for_each(|top| glued[top].push(node));
        }
        glued.values_mut().iter_mut().for_each(Vec::dedup);
        alone.into_values().into_iter().chain(glued.into_values()).filter(|cluster| !cluster.is_empty()).collect()
    }

    /// No node of a cluster is further than this from its centre, along its tree.
    pub fn greatest_depth(&self) -> i128 {
        self.base.widest + if self.sparsifier.terminals.len() > 0 { self.top.widest } else { 0 }
    }
}

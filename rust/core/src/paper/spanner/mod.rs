//! The fully dynamic spanner of `thm:newSpanner`, with an explicit embedding.
//!
//! Insertions go to the incremental spanner, layer 0 here. Deletions and splits break paths, which
//! the repair layers 1 to K mend: at the t-th repair, the first layer `j` whose period
//! `n^(1 - j/K)` divides `t` is rebuilt, and the later ones are emptied.
//!
//! Invariant: an edge's path in its highest layer is whole, has at most `3 hops` arcs, and uses only
//! members of no longer class. Lengths in a class differ by less than 2, so the stretch is below
//! `6 hops`.

mod distances;
mod incremental;
mod sparsify;
#[cfg(test)]
mod tests;

use super::multigraph::Multigraph;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use incremental::IncrementalSpanner;

/// The paper's K.
const REPAIR_LAYERS: u32 = 6;

pub(crate) fn length_class(length: i128) -> u32 {
    i128::BITS - length.leading_zeros()
}

#[derive(Clone, Debug, Default)]
struct Embedding {
    first: Vec<Dart>,
    /// Paths in the repair layers, lowest first.
    repaired: Vec<(u32, Vec<Dart>)>,
}

impl Embedding {
    fn path(&self) -> &[Dart] {
        self.repaired.last().map_or(&self.first, |(_, path)| path)
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Spanner {
    pub graph: Multigraph,
    /// The edges whose path has changed since the caller last emptied this.
    pub rerouted: IdSet<ArcId>,
    incremental: IncrementalSpanner,
    embeddings: Arena<ArcId, Embedding>,
    /// The edges whose path uses each member, and some whose path once did.
    users: Arena<ArcId, Vec<ArcId>>,
    /// The edges that have a path in each repair layer.
    layers: [Vec<ArcId>; REPAIR_LAYERS as usize],
    broken: IdSet<ArcId>,
    repairs: u64,
    hops: usize,
}

impl Spanner {
    /// First paths have at most `hops` arcs. `max_degree` scales the congestion that is allowed.
    pub fn new(nodes: usize, hops: usize, max_degree: usize) -> Self {
        let (graph, incremental) = (Multigraph::with_nodes(nodes), IncrementalSpanner::new(hops, max_degree));
        Self { graph, incremental, hops, ..Self::default() }
    }

    /// The logarithm of the number of nodes, at which a spanner has linear size.
    pub fn usual_hops(nodes: usize) -> usize {
        nodes.max(4).next_power_of_two().ilog2() as usize
    }

    /// From the edge's tail to its head.
    pub fn path(&self, arc: ArcId) -> &[Dart] {
        self.embeddings[arc].path()
    }

    pub fn is_member(&self, arc: ArcId) -> bool {
        self.path(arc) == [Dart::of(arc, false)]
    }

    /// The edges whose path uses a member, itself included.
    pub fn users(&mut self, member: ArcId) -> &[ArcId] {
        let users = &mut self.users[member];
        users.sort_unstable();
        users.dedup();
        users.retain(|&user| self.embeddings[user].path().iter().any(|dart| dart.arc() == member));
        users
    }

    pub fn insert(&mut self, ends: [Node; 2], length: i128) -> ArcId {
        let arc = self.graph.add(ends, length);
        self.embeddings.push(Embedding { first: self.incremental.insert(arc, ends, length), repaired: Vec::new() });
        self.users.push(Vec::new());
        self.note_path(arc);
        arc
    }

    fn note_path(&mut self, arc: ArcId) {
        self.embeddings[arc].path().iter().for_each(|dart| self.users[dart.arc()].push(arc));
        self.rerouted.insert(arc);
    }

    fn suspect_users(&mut self, member: ArcId) {
        self.users(member);
        self.users[member].iter().for_each(|&user| _ = self.broken.insert(user));
    }

    /// Paths may be broken until the next `repair`.
    pub fn delete(&mut self, arc: ArcId) {
        self.graph.remove(arc);
        self.incremental.delete(arc);
        self.embeddings[arc] = Embedding::default();
        self.suspect_users(arc);
    }

    /// Moves darts that leave `node` to a new node. Paths may be broken until the next `repair`.
    pub fn split(&mut self, node: Node, moved: &[Dart]) -> Node {
        let new = self.graph.add_node();
        self.incremental.split(node, new, moved);
        for &dart in moved {
            self.graph.move_tail(dart, new);
            self.broken.insert(dart.arc());
            self.suspect_users(dart.arc());
        }
        new
    }

    fn is_whole(&self, arc: ArcId) -> bool {
        let [tail, head] = self.graph.ends(arc);
        self.graph.follow(tail, self.path(arc)) == Some(head)
    }

    /// Mends all broken paths as one step of the schedule. Returns how many edges it rerouted.
    pub fn repair(&mut self) -> usize {
        let mut affected = Vec::from_iter(std::iter::from_fn(|| self.broken.pop()));
        affected.retain(|&arc| self.graph.contains(arc) && !self.is_whole(arc));
        if affected.is_empty() {
            return 0;
        }
        self.repairs += 1;
        let log_n = self.graph.num_nodes().ilog2();
        let is_due = |layer: &u32| self.repairs.trailing_zeros() >= log_n * (REPAIR_LAYERS - layer) / REPAIR_LAYERS;
        let layer = (1..REPAIR_LAYERS).find(is_due).unwrap_or(REPAIR_LAYERS);
        for arc in self.layers[layer as usize - 1..].iter_mut().flat_map(std::mem::take) {
            self.embeddings[arc].repaired.retain(|&(held_in, _)| held_in < layer);
            affected.extend(self.graph.contains(arc).then_some(arc));
        }
        affected.sort_unstable_by_key(|&arc| (length_class(self.graph.length(arc)), arc));
        affected.dedup();
        let old_paths = affected.iter().map(|&arc| (arc, self.embeddings[arc].path()));
        let search = |arc, ends| self.incremental.search(ends, self.graph.length(arc));
        let paths = sparsify::sparsify(&self.graph, self.hops, old_paths, search);
        for (&arc, path) in affected.iter().zip(paths) {
            self.embeddings[arc].repaired.push((layer, path));
            self.note_path(arc);
        }
        let count = affected.len();
        self.layers[layer as usize - 1] = affected;
        count
    }
}

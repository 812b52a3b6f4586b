//! The fully dynamic spanner of `thm:newSpanner`, with an explicit embedding.
//!
//! Insertions go to the incremental spanner, layer 0 here. Deletions and splits break paths, which
//! the repair layers 1 to K mend: at the t-th repair, the first layer `j` whose period
//! `n^(1 - j/K)` divides `t` is rebuilt, and the later ones are emptied. A mended path that lies
//! wholly in layer 0 leaves the schedule.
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
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::lists::Lists;
use crate::tools::{ArcId, Dart, Node};
use incremental::IncrementalSpanner;

/// Most paths are short, and so need no allocation.
type Path = smallvec::SmallVec<[Dart; 6]>;

/// The paper's K. With more layers each rebuild is smaller, but a path may be held in more of them.
const REPAIR_LAYERS: u32 = 6;

/// A list of users may grow by this much more before it is pruned, as pruning a short one frees nothing.
const SPARE_USERS: usize = 8;

pub(crate) fn length_class(length: i128) -> u32 {
    i128::BITS - length.leading_zeros()
}

fn may_use(graph: &Multigraph, edge: ArcId, member: ArcId) -> bool {
    length_class(graph.length(member)) <= length_class(graph.length(edge))
}

#[derive(Clone, Debug, Default)]
struct Embedding {
    first: Path,
    /// Paths in the repair layers, lowest first.
    repaired: Vec<(u32, Path)>,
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
    users: Lists<ArcId, ArcId>,
    /// The edges that have a path in each repair layer.
    layers: [Vec<ArcId>; REPAIR_LAYERS as usize],
    broken: IdSet<ArcId>,
    seen: IdSet<ArcId>,
    pruned_sizes: Arena<ArcId, usize>,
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

    /// The edges whose path uses a member, itself included, and some whose path once did.
    pub fn users(&self, member: ArcId) -> &[ArcId] {
        &self.users[member]
    }

    /// Drops a member's former users each time that its list has doubled.
    fn prune_users(&mut self, member: ArcId) {
        if self.users[member].len() > 2 * *self.pruned_sizes.entry(member) + SPARE_USERS {
            let is_user = |user: ArcId| self.embeddings[user].path().iter().any(|dart| dart.arc() == member);
            self.users.retain(member, |user| is_user(user) && self.seen.insert(user));
            self.seen.clear();
            self.pruned_sizes[member] = self.users[member].len();
        }
    }

    pub fn insert(&mut self, ends: [Node; 2], length: i128) -> ArcId {
        let arc = self.graph.add(ends, length);
        self.embeddings.push(Embedding { first: self.incremental.insert(arc, ends, length), repaired: Vec::new() });
        self.users.grow(arc.index() + 1);
        self.note_path(arc);
        arc
    }

    fn note_path(&mut self, arc: ArcId) {
        for step in 0..self.path(arc).len() {
            let member = self.path(arc)[step].arc();
            self.users.push(member, arc);
            self.prune_users(member);
        }
        self.rerouted.insert(arc);
    }

    fn suspect_users(&mut self, member: ArcId) {
        self.users[member].iter().for_each(|&user| _ = self.broken.insert(user));
    }

    /// Paths may be broken until the next `repair`.
    pub fn delete(&mut self, arc: ArcId) {
        self.graph.remove(arc);
        self.incremental.delete(arc);
        self.embeddings[arc] = Embedding::default();
        self.suspect_users(arc);
    }

    /// Changes a member's length. It stays a member, and only the paths of shorter edges are broken, until
    /// the next `repair`.
    pub fn set_length(&mut self, member: ArcId, length: i128) {
        let (old, new) = (length_class(self.graph.length(member)), length_class(length));
        self.graph.set_length(member, length);
        self.incremental.set_class(member, new);
        if new > old {
            let shorter = self.users[member].iter().filter(|&&user| length_class(self.graph.length(user)) < new);
            shorter.for_each(|&user| _ = self.broken.insert(user));
        }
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
        let ([tail, head], path) = (self.graph.ends(arc), self.path(arc));
        self.graph.follow(tail, path) == Some(head) && path.iter().all(|dart| may_use(&self.graph, arc, dart.arc()))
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
            let repaired = &mut self.embeddings[arc].repaired;
            while repaired.pop_if(|&mut (held_in, _)| held_in >= layer).is_some() {
                affected.push(arc);
            }
        }
        affected.sort_unstable_by_key(|&arc| (length_class(self.graph.length(arc)), arc));
        affected.dedup();
        let old_paths = affected.iter().map(|&arc| (arc, self.embeddings[arc].path()));
        let search = |arc, ends| self.incremental.search(ends, self.graph.length(arc));
        let paths = sparsify::sparsify(&self.graph, self.hops, old_paths, search);
        for (&arc, path) in affected.iter().zip(paths) {
            // A path within the incremental spanner keeps no edge alive, so no rebuild need look at it again.
            let is_lasting = |dart: &Dart| self.embeddings[dart.arc()].first[..] == [Dart::of(dart.arc(), false)];
            if path.iter().all(is_lasting) {
                self.embeddings[arc] = Embedding { first: path, repaired: Vec::new() };
            } else {
                self.embeddings[arc].repaired.push((layer, path));
                self.layers[layer as usize - 1].push(arc);
            }
            self.note_path(arc);
        }
        affected.len()
    }
}

//! Degree reduction (`fac:dynlowdeg`): each vertex becomes a complete binary tree of nodes, joined
//! by arcs of length zero, and each edge plugs into a free socket of that tree.
//!
//! Every node has sockets, not only the leaves, so an update changes at most three arcs and never
//! moves one. The degree is at most `sockets + 3`, where the paper has 3.

use super::multigraph::Multigraph;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};

/// A node's arcs within its tree: to its parent and its two children.
pub(crate) const TREE_DEGREE: usize = 3;

#[derive(Clone, Debug, Default)]
struct Gadget {
    /// In heap order.
    nodes: Vec<Node>,
    /// A node for each free socket.
    free: Vec<Node>,
}

#[derive(Clone, Debug)]
pub(crate) struct DegreeReduction {
    /// Its arcs get ever higher ids.
    pub graph: Multigraph,
    /// The edge that each arc of `graph` stands for; `NONE` inside a gadget.
    pub origins: Arena<ArcId, ArcId>,
    /// The original vertex of each node.
    pub owners: Arena<Node, Node>,
    images: Arena<ArcId, ArcId>,
    gadgets: Arena<Node, Gadget>,
    sockets: usize,
}

impl DegreeReduction {
    pub fn new(sockets: usize) -> Self {
        let (origins, owners, images, gadgets) = Default::default();
        Self { graph: Multigraph::default(), origins, owners, images, gadgets, sockets }
    }

    pub fn image(&self, edge: ArcId) -> Option<ArcId> {
        self.images.get(edge)?.get()
    }

    /// The top node of a vertex that has had an edge.
    pub fn root(&self, vertex: Node) -> Option<Node> {
        self.gadgets.get(vertex)?.nodes.first().copied()
    }

    pub fn insert(&mut self, edge: ArcId, ends: [Node; 2], length: i128) {
        let ends = ends.map(|vertex| self.take_socket(vertex));
        *self.images.entry(edge) = self.graph.add(ends, length);
        self.origins.push(edge);
    }

    /// Returns the ends that the edge's image had.
    pub fn remove(&mut self, edge: ArcId) -> [Node; 2] {
        let ends = self.graph.remove(std::mem::take(&mut self.images[edge]));
        ends.into_iter().for_each(|node| self.gadgets[self.owners[node]].free.push(node));
        ends
    }

    fn take_socket(&mut self, vertex: Node) -> Node {
        let gadget = self.gadgets.entry(vertex);
        gadget.free.pop().unwrap_or_else(|| {
            let node = self.graph.add_node();
            self.owners.push(vertex);
            if let Some(position) = gadget.nodes.len().checked_sub(1) {
                self.graph.add([node, gadget.nodes[position / 2]], 0);
                self.origins.push(ArcId::NONE);
            }
            gadget.nodes.push(node);
            gadget.free.resize(self.sockets - 1, node);
            node
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::arena::Id;

    impl DegreeReduction {
        fn check(&self, original: &Multigraph) {
            assert!(self.graph.nodes().all(|node| self.graph.leaving(node).len() <= self.sockets + TREE_DEGREE));
            for vertex in original.nodes() {
                let Some(root) = self.root(vertex) else { continue };
                let (near, expected) = (self.graph.distances(root, |_| true), original.distances(vertex, |_| true));
                assert!(self.owners.iter().all(|(node, &owner)| near[node] == expected[owner]));
            }
            let images = original.arcs().map(|edge| (edge, self.image(edge).unwrap()));
            assert!(images.into_iter().all(|(edge, arc)| self.origins[arc] == edge));
        }
    }

    #[test]
    fn keeps_distances_at_a_low_degree() {
        for sockets in [1, 3] {
            let (mut random, mut original) = (fastrand::Rng::with_seed(4), Multigraph::with_nodes(9));
            let mut reduction = DegreeReduction::new(sockets);
            for _ in 0..200 {
                let edge = ArcId::new(random.usize(..40));
                if original.contains(edge) {
                    original.remove(edge);
                    reduction.remove(edge);
                } else {
                    let (ends, length) = ([2, 9].map(|n| Node::new(random.usize(..n))), random.i128(1..9));
                    original.insert(edge, ends, length);
                    reduction.insert(edge, ends, length);
                }
                reduction.check(&original);
            }
        }
    }
}

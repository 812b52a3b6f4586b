//! A routing tree as it was when its portals were chosen: ancestors in O(1), lowest common
//! ancestors in O(log n), by jump pointers (Myers).

use smallvec::SmallVec;

use super::layers::Layers;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, Node};

/// Room for so many darts spares most paths an allocation.
const USUAL_HOPS: usize = 32;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub parent: Node,
    /// The arc from the node to its parent.
    pub up: ArcId,
    /// The node's position in `preorder`, and the size of its subtree.
    pub position: usize,
    pub size: usize,
    depth: u32,
    /// The edges of the original graph on the way to the root.
    hops: u32,
    jump: Node,
    /// The highest node that linking edges alone lead to. It is a copy of the same vertex.
    summit: Node,
    /// The length that the arc to its parent had when the tree was made.
    pub first_length: i128,
}

#[derive(Default)]
pub(super) struct RootedForest {
    pub places: Arena<Node, Place>,
    pub preorder: Vec<Node>,
}

impl RootedForest {
    pub fn new(layers: &Layers, ups: &Arena<Node, ArcId>) -> Self {
        let place = |&up: &ArcId| Place {
            parent: up.get().map_or(Node::NONE, |up| layers.arcs[up].ends[1]),
            up,
            size: 1,
            ..Place::default()
        };
        let mut places: Arena<Node, Place> = ups.values().iter().map(place).collect();
        let (mut first_child, mut sibling) =
            (Arena::<Node, Node>::filled(ups.len(), Node::NONE), Arena::<Node, Node>::default());
        let (mut stack, mut preorder) = (Vec::new(), Vec::new());
        for (node, place) in places.iter() {
            sibling.push(
                place.parent.get().map_or(Node::NONE, |parent| std::mem::replace(&mut first_child[parent], node)),
            );
            stack.extend((!place.parent.is_some()).then_some(node));
        }
        while let Some(node) = stack.pop() {
            stack.extend(sibling[node].get().into_iter().chain(first_child[node].get()));
            places[node] = Place { position: preorder.len(), jump: node, summit: node, ..places[node] };
            preorder.push(node);
            if let Some(parent) = places[node].parent.get() {
                let (above, jump) = (places[parent], places[places[parent].jump]);
                let is_even = above.depth - jump.depth == jump.depth - places[jump.jump].depth;
                let place = &mut places[node];
                (place.depth, place.jump) = (above.depth + 1, if is_even { jump.jump } else { parent });
                place.hops = above.hops + layers.walk(place.up).len() as u32;
                place.summit = if place.hops == above.hops { above.summit } else { node };
                place.first_length = layers.arcs[place.up].slope.unwrap_or_default().length;
            }
        }
        for &node in preorder.iter().rev() {
            if let Some(parent) = places[node].parent.get() {
                places[parent].size += places[node].size;
            }
        }
        Self { places, preorder }
    }

    pub fn add_root(&mut self) -> Node {
        let node = self.places.next_id();
        self.places.push(Place { position: node.index(), size: 1, jump: node, summit: node, ..Place::default() });
        self.preorder.push(node);
        node
    }

    /// A node counts as under itself.
    #[inline]
    pub fn is_under(&self, node: Node, ancestor: Node) -> bool {
        self.places[node].position.wrapping_sub(self.places[ancestor].position) < self.places[ancestor].size
    }

    /// The two nodes must share a tree.
    pub fn common_ancestor(&self, mut a: Node, b: Node) -> Node {
        while !self.is_under(b, a) {
            let Place { parent, jump, .. } = self.places[a];
            a = if self.is_under(b, jump) { parent } else { jump };
        }
        a
    }

    pub fn hops_to_root(&self, node: Node) -> usize {
        self.places[node].hops as usize
    }

    /// The number of the original graph's edges between two nodes.
    pub fn hops(&self, a: Node, b: Node) -> usize {
        let [a, b, top] = [a, b, self.common_ancestor(a, b)].map(|node| self.places[node].hops as usize);
        a + b - 2 * top
    }

    /// The naive twin of `path`, with the linking edges.
    #[cfg(test)]
    pub fn whole_path(&self, from: Node, to: Node) -> Vec<Dart> {
        let top = self.common_ancestor(from, to);
        let climb = |node| {
            let nodes = std::iter::successors(Some(node), |&node| Some(self.places[node].parent));
            Vec::from_iter(nodes.take_while(|&node| node != top).map(|node| Dart::of(self.places[node].up, false)))
        };
        climb(from).into_iter().chain(climb(to).into_iter().rev().map(Dart::reversed)).collect()
    }

    /// Lists the arcs between two nodes of one tree, but for linking edges.
    pub fn path(&self, ends: [Node; 2], mut visit: impl FnMut(Dart)) {
        let summit = |node: Node| &self.places[self.places[node].summit];
        let ([mut from, mut to], mut descent) = (ends.map(summit), SmallVec::<[Dart; USUAL_HOPS]>::new());
        while from.position != to.position {
            if from.hops >= to.hops {
                visit(Dart::of(from.up, false));
                from = summit(from.parent);
            } else {
                descent.push(Dart::of(to.up, true));
                to = summit(to.parent);
            }
        }
        descent.iter().rev().for_each(|&dart| visit(dart));
    }
}

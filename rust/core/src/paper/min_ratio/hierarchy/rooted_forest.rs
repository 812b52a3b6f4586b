//! A routing tree as it was when its portals were chosen: ancestors in O(1), lowest common
//! ancestors and path sums in O(log n), by jump pointers (Myers).

use super::layers::Layers;
use crate::paper::Slope;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Place {
    pub parent: Node,
    /// The arc from the node to its parent.
    pub up: ArcId,
    /// The node's position in `preorder`, and the size of its subtree.
    pub position: usize,
    pub size: usize,
    depth: u32,
    jump: Node,
    to_root: Slope,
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
            places[node] = Place { position: preorder.len(), jump: node, ..places[node] };
            preorder.push(node);
            if let Some(parent) = places[node].parent.get() {
                let (above, jump) = (places[parent], places[places[parent].jump]);
                let is_even = above.depth - jump.depth == jump.depth - places[jump.jump].depth;
                let place = &mut places[node];
                (place.depth, place.jump) = (above.depth + 1, if is_even { jump.jump } else { parent });
                place.to_root = layers.arcs[place.up].slope.unwrap_or_default() + above.to_root;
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
        self.places.push(Place { position: node.index(), size: 1, jump: node, ..Place::default() });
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

    pub fn distance(&self, a: Node, b: Node) -> i128 {
        let [a, b, top] = [a, b, self.common_ancestor(a, b)].map(|node| self.places[node].to_root.length);
        (a - top).saturating_add(b - top)
    }

    /// An arc's gradient less that of the tree's way between its ends, through the roots if need be.
    /// It is zero on the tree's arcs and sums to the same around every cycle (`rem:gradient`).
    pub fn reduced_gradient(&self, [tail, head]: [Node; 2], gradient: i128) -> i128 {
        gradient.saturating_add(self.places[head].to_root.gradient.saturating_sub(self.places[tail].to_root.gradient))
    }

    pub fn path(&self, from: Node, to: Node) -> Vec<Dart> {
        let top = self.common_ancestor(from, to);
        let climb = |node, against| {
            let nodes = std::iter::successors(Some(node), |&node| Some(self.places[node].parent));
            nodes.take_while(move |&node| node != top).map(move |node| Dart::of(self.places[node].up, against))
        };
        let descent: Vec<_> = climb(to, true).collect();
        climb(from, false).chain(descent.into_iter().rev()).collect()
    }
}

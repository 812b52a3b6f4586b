//! Low-diameter trees, in place of `thm:mainTheoremLowDiamTree`: shortest-path trees of bounded
//! radius over one graph, each repaired locally.
//!
//! Invariant: a tree holds exactly the nodes within its radius of its root, along the darts that it
//! is allowed, with their distances. It is a subgraph, so its stretch from the root and its
//! congestion are 1. A deletion costs as much as the subtree that hung under the arc.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::paper::multigraph::Multigraph;
use crate::tools::arena::{Arena, id_type};
use crate::tools::{ArcId, Dart, Node};

id_type!(
    /// One of the trees, numbered in order of planting.
    TreeId
);

#[derive(Clone, Copy, Debug)]
pub(crate) struct Entry {
    pub tree: TreeId,
    pub distance: i128,
    /// Towards the root; `NONE` there.
    pub up: Dart,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Trees {
    pub roots: Arena<TreeId, Node>,
    pub radii: Arena<TreeId, i128>,
    /// Each node's trees, oldest first.
    entries: Arena<Node, Vec<Entry>>,
    waiting: BinaryHeap<Reverse<(i128, Node)>>,
}

impl Trees {
    pub fn at(&self, node: Node) -> &[Entry] {
        self.entries.get(node).map_or(&[], Vec::as_slice)
    }

    pub fn entry(&self, tree: TreeId, node: Node) -> Option<&Entry> {
        self.at(node).iter().rfind(|entry| entry.tree == tree)
    }

    /// The darts from a node of the tree to its root.
    pub fn way_up(&self, graph: &Multigraph, tree: TreeId, node: Node) -> impl Iterator<Item = Dart> {
        let up = move |node| self.entry(tree, node)?.up.get();
        std::iter::successors(up(node), move |&dart| up(graph.head(dart)))
    }

    /// Starts a tree that holds only its root. `widen` makes it grow.
    pub fn plant(&mut self, root: Node) -> TreeId {
        self.radii.push(0);
        let tree = self.roots.push(root);
        self.entries.entry(root).push(Entry { tree, distance: 0, up: Dart::NONE });
        tree
    }

    /// Gives a tree with these `members` a larger radius, and lists its members anew.
    pub fn widen(
        &mut self,
        graph: &Multigraph,
        tree: TreeId,
        radius: i128,
        members: &mut Vec<Node>,
        allowed: impl Fn(TreeId, Dart) -> bool,
    ) {
        self.radii[tree] = radius;
        for node in members.drain(..) {
            self.waiting.extend(self.entry(tree, node).map(|entry| Reverse((entry.distance, node))));
        }
        self.spread(graph, tree, &allowed, |node| members.push(node));
    }

    /// Lets the trees at a dart's tail grow along it, once it is new or newly allowed. Returns the nodes placed.
    pub fn open(
        &mut self,
        graph: &Multigraph,
        dart: Dart,
        allowed: impl Fn(TreeId, Dart) -> bool,
    ) -> Vec<(TreeId, Node)> {
        let mut placed = Vec::new();
        for entry in self.at(graph.tail(dart)).to_vec() {
            self.relax(graph, entry, dart, &allowed);
            self.spread(graph, entry.tree, &allowed, |node| placed.push((entry.tree, node)));
        }
        placed
    }

    /// Mends the trees after an arc has left the graph. Returns the nodes that hung under it.
    pub fn delete(
        &mut self,
        graph: &Multigraph,
        arc: ArcId,
        ends: [Node; 2],
        allowed: impl Fn(TreeId, Dart) -> bool,
    ) -> Vec<(TreeId, Node)> {
        let mut orphans = Vec::new();
        for (end, up) in ends.into_iter().zip(Dart::both(arc)) {
            while let Some(&Entry { tree, .. }) = self.at(end).iter().find(|entry| entry.up == up) {
                let subtree = self.uproot(graph, tree, end);
                for inwards in subtree.iter().flat_map(|&node| graph.leaving(node)).map(|dart| dart.reversed()) {
                    if let Some(&entry) = self.entry(tree, graph.tail(inwards)) {
                        self.relax(graph, entry, inwards, &allowed);
                    }
                }
                self.spread(graph, tree, &allowed, |_| ());
                orphans.extend(subtree.into_iter().map(|node| (tree, node)));
            }
        }
        orphans
    }

    fn uproot(&mut self, graph: &Multigraph, tree: TreeId, top: Node) -> Vec<Node> {
        let (mut subtree, mut scanned) = (vec![top], 0);
        while let Some(&node) = subtree.get(scanned) {
            scanned += 1;
            self.entries[node].retain(|entry| entry.tree != tree);
            let leads_down =
                |dart: &&Dart| self.entry(tree, graph.head(**dart)).is_some_and(|entry| entry.up == dart.reversed());
            subtree.extend(graph.leaving(node).iter().filter(leads_down).map(|&dart| graph.head(dart)));
        }
        subtree
    }

    #[inline]
    fn relax(&mut self, graph: &Multigraph, from: Entry, dart: Dart, allowed: &impl Fn(TreeId, Dart) -> bool) {
        let offer =
            Entry { distance: from.distance.saturating_add(graph.length(dart.arc())), up: dart.reversed(), ..from };
        if offer.distance > self.radii[from.tree] || !allowed(from.tree, dart) {
            return;
        }
        let entries = self.entries.entry(graph.head(dart));
        match entries.binary_search_by_key(&from.tree, |entry| entry.tree) {
            Ok(position) if entries[position].distance <= offer.distance => return,
            Ok(position) => entries[position] = offer,
            Err(position) => entries.insert(position, offer),
        }
        self.waiting.push(Reverse((offer.distance, graph.head(dart))));
    }

    fn spread(
        &mut self,
        graph: &Multigraph,
        tree: TreeId,
        allowed: &impl Fn(TreeId, Dart) -> bool,
        mut settled: impl FnMut(Node),
    ) {
        while let Some(Reverse((distance, node))) = self.waiting.pop() {
            if let Some(&entry) = self.entry(tree, node).filter(|entry| entry.distance == distance) {
                settled(node);
                graph.leaving(node).iter().for_each(|&dart| self.relax(graph, entry, dart, allowed));
            }
        }
    }

    #[cfg(test)]
    pub fn check(&self, graph: &Multigraph, allowed: impl Fn(TreeId, Dart) -> bool) {
        for (tree, &root) in self.roots.iter() {
            for (node, &distance) in graph.distances(root, |dart| allowed(tree, dart)).iter() {
                let expected = (distance <= self.radii[tree]).then_some(distance);
                assert_eq!(self.entry(tree, node).map(|entry| entry.distance), expected);
                let way: Vec<_> = self.way_up(graph, tree, node).collect();
                assert!(expected.is_none() || graph.follow(node, &way) == Some(root));
                assert_eq!(way.iter().map(|dart| graph.length(dart.arc())).sum::<i128>(), expected.unwrap_or(0));
            }
        }
    }
}

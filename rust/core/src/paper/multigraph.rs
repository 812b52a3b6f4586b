//! An undirected graph with lengths, under O(1) insertions, deletions and moves of an edge's end.

use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Debug, Default)]
pub(crate) struct Multigraph {
    leaving: Arena<Node, Vec<Dart>>,
    /// The node that each dart leaves, or `NONE`, and its position in that node's list.
    places: Arena<Dart, (Node, u32)>,
    lengths: Arena<ArcId, i128>,
    len: usize,
}

impl Multigraph {
    pub fn with_nodes(count: usize) -> Self {
        Self { leaving: Arena::filled(count, Vec::new()), ..Self::default() }
    }

    pub fn num_nodes(&self) -> usize {
        self.leaving.len()
    }

    pub fn num_arcs(&self) -> usize {
        self.len
    }

    /// An id above all that were ever used.
    pub fn next_arc(&self) -> ArcId {
        self.lengths.next_id()
    }

    pub fn add_node(&mut self) -> Node {
        self.leaving.push(Vec::new())
    }

    pub fn nodes(&self) -> impl Iterator<Item = Node> + use<> {
        self.leaving.ids()
    }

    pub fn arcs(&self) -> impl Iterator<Item = ArcId> {
        self.lengths.ids().filter(|&arc| self.contains(arc))
    }

    pub fn contains(&self, arc: ArcId) -> bool {
        arc.index() < self.lengths.len() && self.places[Dart::of(arc, false)].0.is_some()
    }

    pub fn leaving(&self, node: Node) -> &[Dart] {
        self.leaving.get(node).map_or(&[], Vec::as_slice)
    }

    #[inline]
    pub fn tail(&self, dart: Dart) -> Node {
        self.places[dart].0
    }

    #[inline]
    pub fn head(&self, dart: Dart) -> Node {
        self.tail(dart.reversed())
    }

    pub fn ends(&self, arc: ArcId) -> [Node; 2] {
        Dart::both(arc).map(|dart| self.tail(dart))
    }

    pub fn length(&self, arc: ArcId) -> i128 {
        self.lengths[arc]
    }

    pub fn set_length(&mut self, arc: ArcId, length: i128) {
        self.lengths[arc] = length;
    }

    pub fn add(&mut self, ends: [Node; 2], length: i128) -> ArcId {
        let arc = self.next_arc();
        self.insert(arc, ends, length);
        arc
    }

    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], length: i128) {
        *self.lengths.entry(arc) = length;
        Dart::both(arc).into_iter().zip(ends).for_each(|(dart, node)| self.attach(dart, node));
        self.len += 1;
    }

    /// Returns the arc's ends.
    pub fn remove(&mut self, arc: ArcId) -> [Node; 2] {
        self.len -= 1;
        Dart::both(arc).map(|dart| self.detach(dart))
    }

    pub fn move_tail(&mut self, dart: Dart, node: Node) {
        self.detach(dart);
        self.attach(dart, node);
    }

    fn attach(&mut self, dart: Dart, node: Node) {
        let list = self.leaving.entry(node);
        *self.places.entry(dart) = (node, list.len() as u32);
        list.push(dart);
    }

    fn detach(&mut self, dart: Dart) -> Node {
        let (node, position) = std::mem::take(&mut self.places[dart]);
        self.leaving[node].swap_remove(position as usize);
        if let Some(&filler) = self.leaving[node].get(position as usize) {
            self.places[filler].1 = position;
        }
        node
    }

    /// Where a walk from `start` ends, if all its darts exist and join up.
    pub fn follow(&self, start: Node, walk: &[Dart]) -> Option<Node> {
        walk.iter().try_fold(start, |node, &dart| (self.tail(dart) == node).then(|| self.head(dart)))
    }

    /// The naive twin of every search: Bellman and Ford over the arcs that are `usable`.
    #[cfg(test)]
    pub fn distances(&self, start: Node, usable: impl Fn(Dart) -> bool) -> Arena<Node, i128> {
        let mut distances = Arena::filled(self.num_nodes(), i128::MAX);
        let mut improved = vec![(start, 0)];
        while let Some((node, distance)) = improved.pop() {
            if distance < distances[node] {
                distances[node] = distance;
                let onward = self.leaving(node).iter().filter(|&&dart| usable(dart));
                improved.splice(0..0, onward.map(|&dart| (self.head(dart), distance + self.length(dart.arc()))));
            }
        }
        distances
    }
}

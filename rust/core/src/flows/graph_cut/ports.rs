//! The arcs between each node and a terminal. They fill in order of arrival, so one number gives the flow on all.

use rustc_hash::FxHashMap;

use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};

#[derive(Default)]
pub(super) struct Ports {
    first: Arena<Node, ArcId>,
    /// For the few nodes that have more: each further arc, with the capacity of all before it.
    further: FxHashMap<Node, Vec<(ArcId, i128)>>,
}

impl Ports {
    /// `recount` must follow, unless this returns that it is the node's only arc.
    #[inline]
    pub fn add(&mut self, node: Node, arc: ArcId) -> bool {
        let is_first = !self.first.entry(node).is_some();
        if is_first {
            self.first[node] = arc;
        } else {
            self.further.entry(node).or_default().push((arc, 0));
        }
        is_first
    }

    /// Follows new capacities at a node, and forgets the arcs that have none. Returns how many further arcs it saw.
    pub fn recount(&mut self, node: Node, capacity: impl Fn(ArcId) -> i128) -> usize {
        let further = self.further.remove(&node).unwrap_or_default();
        let arcs = self.first.entry(node).get().into_iter().chain(further.iter().map(|&(arc, _)| arc));
        let mut open = arcs.filter(|&arc| capacity(arc) > 0).scan(0, |before, arc| {
            *before += capacity(arc);
            Some((arc, *before - capacity(arc)))
        });
        self.first[node] = open.next().map_or(ArcId::NONE, |(arc, _)| arc);
        let rest = Vec::from_iter(open);
        if !rest.is_empty() {
            self.further.insert(node, rest);
        }
        further.len()
    }

    fn further(&self, node: Node) -> &[(ArcId, i128)] {
        self.further.get(&node).map_or(&[], Vec::as_slice)
    }

    pub fn arcs(&self, node: Node) -> impl Iterator<Item = ArcId> {
        let first = self.first.get(node).and_then(|arc| arc.get());
        first.into_iter().chain(self.further(node).iter().map(|&(arc, _)| arc))
    }

    /// The capacity of a node's arcs that come after this one.
    #[inline]
    pub fn capacity_after(&self, node: Node, arc: ArcId, capacity: impl Fn(ArcId) -> i128) -> i128 {
        let further = self.further(node);
        let Some(&(last, before_last)) = further.last() else { return 0 };
        let next = further.get(further.partition_point(|&(other, _)| other <= arc));
        next.map_or(0, |(_, before)| before_last + capacity(last) - before)
    }

    pub fn total(&self, node: Node, capacity: impl Fn(ArcId) -> i128) -> i128 {
        let first = self.first.get(node).and_then(|arc| arc.get());
        first.map_or(0, |first| capacity(first) + self.capacity_after(node, first, capacity))
    }
}

//! The incremental spanner of `thm:incremental_spanner`, with its congestion layers.
//!
//! An edge passes down the layers until one has a short path for it, or has room for it at both
//! ends. Each layer allows twice the degree and half the congestion of the one before, and an edge
//! that reaches its congestion carries no further paths. Unlike in the paper, a path may use the
//! earlier layers and the shorter length classes too, which keeps the spanner smaller.

use super::distances::HopDistances;
use super::{Path, length_class};
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};

/// The degree that layer 0 allows. The paper's 32 would let most sparse graphs keep every edge.
const FIRST_DEGREE: usize = 8;

#[derive(Clone, Copy, Debug, Default)]
struct Member {
    layer: usize,
    class: u32,
    congestion: usize,
}

#[derive(Clone, Debug, Default)]
pub(super) struct IncrementalSpanner {
    /// Holds the members that may still carry paths.
    distances: HopDistances,
    members: Arena<ArcId, Member>,
    /// The node that each node was split from, or `NONE`.
    masters: Arena<Node, Node>,
    /// For each layer, the members ever added at each master node.
    degrees: Vec<Arena<Node, usize>>,
    hops: usize,
    first_congestion: usize,
}

impl IncrementalSpanner {
    /// `max_degree` is the paper's Delta.
    pub fn new(hops: usize, max_degree: usize) -> Self {
        Self { hops, first_congestion: (2 * hops).saturating_mul(max_degree), ..Self::default() }
    }

    fn master(&self, node: Node) -> Node {
        self.masters.get(node).and_then(|master| master.get()).unwrap_or(node)
    }

    fn congestion_limit(&self, layer: usize) -> usize {
        (self.first_congestion >> layer).max(1)
    }

    /// Returns the edge's path, which is the edge itself if it joins the spanner.
    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], length: i128) -> Path {
        let (class, masters) = (length_class(length), ends.map(|end| self.master(end)));
        let mut layer = 0;
        loop {
            let usable = |member: Member| member.layer <= layer && member.class <= class;
            if let Some(path) = self.distances.path(ends, self.hops, |arc| usable(self.members[arc])) {
                path.iter().for_each(|dart| self.load(dart.arc()));
                return path;
            }
            self.degrees.resize_with(self.degrees.len().max(layer + 1), Arena::default);
            if masters.iter().all(|&master| *self.degrees[layer].entry(master) < FIRST_DEGREE << layer) {
                masters.iter().for_each(|&master| self.degrees[layer][master] += 1);
                *self.members.entry(arc) = Member { layer, class, congestion: 0 };
                self.distances.graph.insert(arc, ends, length);
                return smallvec::smallvec![Dart::of(arc, false)];
            }
            layer += 1;
        }
    }

    /// A short path for an edge of this length in any layer, which is not counted as congestion.
    pub fn search(&mut self, ends: [Node; 2], length: i128) -> Option<Path> {
        self.distances.path(ends, self.hops, |arc| self.members[arc].class <= length_class(length))
    }

    fn load(&mut self, arc: ArcId) {
        self.members[arc].congestion += 1;
        if self.members[arc].congestion >= self.congestion_limit(self.members[arc].layer) {
            self.delete(arc);
        }
    }

    pub fn set_class(&mut self, arc: ArcId, class: u32) {
        self.members.entry(arc).class = class;
    }

    /// Paths that were handed out stay as they are, even if they break.
    pub fn delete(&mut self, arc: ArcId) {
        if self.distances.graph.contains(arc) {
            self.distances.graph.remove(arc);
        }
    }

    pub fn split(&mut self, node: Node, new: Node, moved: &[Dart]) {
        *self.masters.entry(new) = self.master(node);
        for &dart in moved {
            if self.distances.graph.contains(dart.arc()) {
                self.distances.graph.move_tail(dart, new);
            }
        }
    }

    /// The layer that a member joined.
    #[cfg(test)]
    pub fn layer_of(&self, member: ArcId) -> usize {
        self.members[member].layer
    }
}

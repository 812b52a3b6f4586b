//! The dynamic portal routed graph (`lem:DynPRG`).
//!
//! The portals hold every root and are closed under common ancestors, so they are branch-free: they
//! cut the tree into pieces with a portal on top and at most one below. An off-tree arc is moved to
//! the first and last portal of its tree path, and is a loop if there are not two. A portal's arc to
//! its parent stands for the whole tree path to the portal above.
//!
//! Invariant: both ends of a tree arc that has changed are portals, so the pieces' sums stay true.

use super::layers::Layers;
use super::rooted_forest::RootedForest;
use crate::paper::Slope;
use crate::tools::arena::{Arena, Id, IdSet, id_type};
use crate::tools::{ArcId, Dart, Node};

id_type!(
    /// A subtree between portals.
    PieceId
);

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// The piece's highest node, a child of the portal on top.
    head: Node,
    bottom: Node,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub(super) struct PortalEdge {
    /// The two are the same for a tree cycle that passes fewer than two portals.
    pub ends: [Node; 2],
    pub slope: Slope,
}

pub(super) struct PortalGraph {
    pub forest: RootedForest,
    /// The arcs whose portal edge may have changed since the caller last emptied this.
    pub changed: IdSet<ArcId>,
    pub count: usize,
    /// `NONE` at portals.
    piece_of: Arena<Node, PieceId>,
    pieces: Arena<PieceId, Piece>,
    /// The off-tree darts that leave each node, as linked lists.
    first_dart: Arena<Node, Dart>,
    next_dart: Arena<Dart, Dart>,
}

impl PortalGraph {
    /// Cuts the forest into about `pieces` parts of equal weight (`lemma:treeDecomp`), where nodes
    /// and ends of off-tree arcs weigh one each.
    pub fn new(layers: &Layers, forest: RootedForest, pieces: usize) -> Self {
        let nodes = forest.places.len();
        let mut portals = Self {
            forest,
            changed: IdSet::default(),
            count: 0,
            piece_of: Arena::filled(nodes, PieceId::new(0)),
            pieces: Arena::default(),
            first_dart: Arena::filled(nodes, Dart::NONE),
            next_dart: Arena::filled(2 * layers.arcs.len(), Dart::NONE),
        };
        let (mut weights, mut total) = (Arena::<Node, (usize, u32)>::filled(nodes, (1, 0)), nodes);
        for (arc, flat) in layers.arcs.iter() {
            if portals.is_tree_arc(layers, arc) {
                continue;
            }
            for (dart, end) in Dart::both(arc).into_iter().zip(flat.ends) {
                portals.next_dart[dart] = std::mem::replace(&mut portals.first_dart[end], dart);
                weights[end].0 += 1;
            }
            portals.changed.insert(arc);
            total += 2;
        }
        for &node in portals.forest.preorder.iter().rev() {
            let ((weight, branches), parent) = (weights[node], portals.forest.places[node].parent);
            let is_portal = !parent.is_some() || weight * pieces >= total || branches > 1;
            if is_portal {
                portals.piece_of[node] = PieceId::NONE;
            }
            if parent.is_some() {
                weights[parent].0 += if is_portal { 0 } else { weight };
                weights[parent].1 += u32::from(is_portal || branches > 0);
                portals.count += usize::from(is_portal);
            }
        }
        (0..nodes).for_each(|position| portals.assign(portals.forest.preorder[position]));
        portals
    }

    pub fn is_portal(&self, node: Node) -> bool {
        !self.piece_of[node].is_some()
    }

    pub fn is_tree_arc(&self, layers: &Layers, arc: ArcId) -> bool {
        self.forest.places[layers.arcs[arc].ends[0]].up == arc
    }

    /// Puts a node into its parent's piece, or starts one. Nodes must come in preorder.
    fn assign(&mut self, node: Node) {
        let place = self.forest.places[node];
        let above = place.parent.get().and_then(|parent| self.piece_of[parent].get());
        if !self.is_portal(node) {
            self.piece_of[node] = above.unwrap_or_else(|| self.pieces.push(Piece { head: node, bottom: Node::NONE }));
            return;
        }
        above.into_iter().for_each(|piece| self.pieces[piece].bottom = node);
        place.up.get().into_iter().for_each(|up| _ = self.changed.insert(up));
    }

    /// The nodes of a piece and its bottom portal, in preorder.
    fn nodes_of(&self, Piece { head, bottom }: Piece) -> Vec<Node> {
        let span = |node: Node| {
            self.forest.places[node].position..self.forest.places[node].position + self.forest.places[node].size
        };
        let (all, hole) = (span(head), bottom.get().map(span));
        let hole = hole.map_or(all.end..all.end, |below| below.start + 1..below.end);
        [&self.forest.preorder[all.start..hole.start], &self.forest.preorder[hole.end..all.end]].concat()
    }

    /// Adds the node, and the branching above it if there is one (`claim:BranchFreeAddPortal`), in
    /// time proportional to the piece's weight.
    fn add_portal(&mut self, node: Node) {
        let Some(piece) = self.piece_of[node].get().map(|piece| self.pieces[piece]) else { return };
        let branching = piece.bottom.get().map_or(node, |bottom| self.forest.common_ancestor(node, bottom));
        self.count += 1 + usize::from(branching != node);
        (self.piece_of[node], self.piece_of[branching]) = (PieceId::NONE, PieceId::NONE);
        for member in self.nodes_of(piece) {
            self.assign(member);
            let darts = std::iter::successors(self.first_dart[member].get(), |&dart| self.next_dart[dart].get());
            darts.filter(|_| member != piece.bottom).for_each(|dart| _ = self.changed.insert(dart.arc()));
        }
    }

    /// Follows an arc of the routing graph that changed, went or came.
    pub fn update(&mut self, layers: &Layers, arc: ArcId) {
        while self.piece_of.len() < layers.exits.len() {
            self.forest.add_root();
            self.piece_of.push(PieceId::NONE);
        }
        let is_new = 2 * arc.index() >= self.next_dart.len();
        if is_new || self.is_tree_arc(layers, arc) {
            layers.arcs[arc].ends.into_iter().for_each(|end| self.add_portal(end));
        }
        self.changed.insert(arc);
    }

    /// The first portal on the way out of a node's piece towards another node.
    fn exit(&self, node: Node, towards: Node) -> Node {
        match self.piece_of[node].get().map(|piece| self.pieces[piece]) {
            None => node,
            Some(Piece { bottom, .. }) if bottom.is_some() && self.forest.is_under(towards, bottom) => bottom,
            Some(Piece { head, .. }) => self.forest.places[head].parent,
        }
    }

    /// What an arc stands for between portals, if anything (`def:PRG`).
    pub fn edge(&self, layers: &Layers, arc: ArcId) -> Option<PortalEdge> {
        let (ends @ [tail, head], slope) = (layers.arcs[arc].ends, layers.arcs[arc].slope?);
        let portals = match self.is_tree_arc(layers, arc) {
            true => self.is_portal(tail).then(|| [tail, self.exit(head, head)])?,
            false => [self.exit(tail, head), self.exit(head, tail)],
        };
        let around = match portals {
            [a, b] if a == b => self.forest.distance(head, tail),
            [a, b] => self.forest.distance(a, tail).saturating_add(self.forest.distance(head, b)),
        };
        let gradient = self.forest.reduced_gradient(ends, slope.gradient);
        Some(PortalEdge { ends: portals, slope: Slope { length: slope.length.saturating_add(around), gradient } })
    }

    /// The tree paths before and after an arc in its portal edge (`def:PortalRouting`).
    pub fn routing(&self, layers: &Layers, arc: ArcId) -> [Vec<Dart>; 2] {
        let [tail, head] = layers.arcs[arc].ends;
        match self.edge(layers, arc).map(|edge| edge.ends) {
            Some([a, b]) if a != b => [self.forest.path(a, tail), self.forest.path(head, b)],
            _ => [Vec::new(), self.forest.path(head, tail)],
        }
    }
}

//! The dynamic portal routed graph (`lem:DynPRG`).
//!
//! The portals hold every root and are closed under common ancestors, so they are branch-free: they
//! cut the tree into pieces with a portal on top and at most one below. An off-tree arc is moved to
//! the first and last portal of its tree path, and is a loop if there are not two. A portal's arc to
//! its parent stands for the whole tree path to the portal above.
//!
//! Both ends of a tree arc that has gone, or has grown much longer, become portals. After any other change
//! of a tree arc, only the sums of its piece are made anew. A tree arc that a cover's repair has brought is a *graft*:
//! it joins two portals, and is in no piece.

use super::layers::{FlatArc, Layers};
use super::rooted_forest::RootedForest;
use crate::paper::Slope;
use crate::tools::arena::{Arena, Id, IdSet, id_type};
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};

id_type!(
    /// A subtree between portals.
    PieceId
);

/// An arc gets portals at its ends if it has grown this much longer on the tree, or if off the tree it is
/// this much shorter than its way between portals. It is large, as every portal makes the smaller graph grow.
const LARGEST_STRETCH: i128 = 1 << 16;

#[derive(Clone, Copy, Debug)]
struct Piece {
    /// The piece's highest node, a child of the portal on top.
    head: Node,
    bottom: Node,
    /// The sums from the portal below to the one on top.
    through: Slope,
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
    /// The sums from each node to the portal on top of its piece; zero at portals.
    to_top: Arena<Node, Slope>,
    /// A node of each piece whose sums are out of date.
    stale: IdSet<Node>,
    grafts: IdSet<ArcId>,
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
            to_top: Arena::filled(nodes, Slope::default()),
            stale: IdSet::default(),
            grafts: IdSet::default(),
            first_dart: Arena::filled(nodes, Dart::NONE),
            next_dart: Arena::filled(2 * layers.arcs.len(), Dart::NONE),
        };
        let (mut weights, mut total) = (Arena::<Node, (usize, u32)>::filled(nodes, (1, 0)), nodes);
        for (arc, flat) in layers.arcs.iter() {
            if portals.is_tree_arc(layers, arc) {
                continue;
            }
            portals.list(arc, flat.ends);
            flat.ends.into_iter().for_each(|end| weights[end].0 += 1);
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
        (0..nodes).for_each(|position| portals.assign(layers, portals.forest.preorder[position]));
        portals
    }

    pub fn is_portal(&self, node: Node) -> bool {
        !self.piece_of[node].is_some()
    }

    pub fn is_tree_arc(&self, layers: &Layers, arc: ArcId) -> bool {
        self.forest.places[layers.arcs[arc].ends[0]].up == arc
    }

    pub fn is_graft(&self, arc: ArcId) -> bool {
        self.grafts.contains(arc)
    }

    /// Makes a new arc, which `update` has seen, part of the tree.
    pub fn graft(&mut self, layers: &Layers, arc: ArcId) {
        self.grafts.insert(arc);
        // A new node has been a portal all along, but only now adds to the smaller graph.
        self.count += usize::from(!self.forest.places[layers.arcs[arc].ends[TAIL]].up.is_some());
        layers.arcs[arc].ends.into_iter().for_each(|end| self.add_portal(layers, end));
    }

    /// Puts a node into its parent's piece, or starts one. Nodes must come in preorder.
    fn assign(&mut self, layers: &Layers, node: Node) {
        let place = self.forest.places[node];
        let Some(up) = place.up.get() else { return };
        let above = self.piece_of[place.parent].get();
        let sum = layers.arcs[up].slope.unwrap_or_default() + self.to_top[place.parent];
        if !self.is_portal(node) {
            let fresh = Piece { head: node, bottom: Node::NONE, through: Slope::default() };
            let own =
                self.piece_of[node].get().filter(|&own| self.pieces.get(own).is_some_and(|piece| piece.head == node));
            self.piece_of[node] = above.or(own).unwrap_or_else(|| self.pieces.push(fresh));
            self.to_top[node] = sum;
            return;
        }
        if let Some(piece) = above {
            self.pieces[piece] = Piece { bottom: node, through: sum, ..self.pieces[piece] };
        }
        self.to_top[node] = Slope::default();
        self.changed.insert(up);
    }

    /// The nodes of a piece and its bottom portal, in preorder.
    fn nodes_of(&self, Piece { head, bottom, .. }: Piece) -> Vec<Node> {
        let span = |node: Node| {
            self.forest.places[node].position..self.forest.places[node].position + self.forest.places[node].size
        };
        let (all, hole) = (span(head), bottom.get().map(span));
        let hole = hole.map_or(all.end..all.end, |below| below.start + 1..below.end);
        [&self.forest.preorder[all.start..hole.start], &self.forest.preorder[hole.end..all.end]].concat()
    }

    /// Adds the node, and the branching above it if there is one (`claim:BranchFreeAddPortal`), in
    /// time proportional to the piece's weight.
    fn add_portal(&mut self, layers: &Layers, node: Node) {
        let Some(piece) = self.piece_of[node].get().map(|piece| self.pieces[piece]) else { return };
        let branching = piece.bottom.get().map_or(node, |bottom| self.forest.common_ancestor(node, bottom));
        self.pieces[self.piece_of[node]].head = Node::NONE;
        self.count += 1 + usize::from(branching != node);
        (self.piece_of[node], self.piece_of[branching]) = (PieceId::NONE, PieceId::NONE);
        for member in self.nodes_of(piece) {
            self.assign(layers, member);
            if member != piece.bottom {
                self.touch_darts(member);
            }
        }
    }

    fn touch_darts(&mut self, node: Node) {
        let darts = std::iter::successors(self.first_dart[node].get(), |&dart| self.next_dart[dart].get());
        darts.for_each(|dart| _ = self.changed.insert(dart.arc()));
    }

    /// Makes the sums anew in the pieces whose arcs have changed. Must follow a run of updates.
    pub fn settle(&mut self, layers: &Layers) {
        let mut pieces =
            Vec::from_iter(std::iter::from_fn(|| self.stale.pop()).filter_map(|node| self.piece_of[node].get()));
        pieces.sort_unstable();
        pieces.dedup();
        for id in pieces {
            let piece = self.pieces[id];
            let (members, mut moved) = (self.nodes_of(piece), Vec::new());
            for &member in &members {
                let before = self.to_top[member];
                self.assign(layers, member);
                moved.extend((self.to_top[member] != before).then_some(member));
            }
            let touched = if self.pieces[id].through == piece.through { moved } else { members };
            touched.into_iter().filter(|&member| member != piece.bottom).for_each(|member| self.touch_darts(member));
        }
    }

    /// Follows an arc of the routing graph that changed, went or came.
    pub fn update(&mut self, layers: &Layers, arc: ArcId) {
        while self.piece_of.len() < layers.exits.len() {
            self.forest.add_root();
            self.piece_of.push(PieceId::NONE);
        }
        self.first_dart.grow(self.piece_of.len());
        self.to_top.grow(self.piece_of.len());
        let FlatArc { ends, slope, .. } = layers.arcs[arc];
        if 2 * arc.index() >= self.next_dart.len() {
            self.list(arc, ends);
        }
        let is_tree_arc = self.is_tree_arc(layers, arc);
        let needs_portals = match slope {
            None => is_tree_arc,
            Some(own) if is_tree_arc => own.length / LARGEST_STRETCH > self.forest.places[ends[TAIL]].first_length,
            Some(own) => {
                self.edge(layers, arc).is_some_and(|routed| routed.slope.length / LARGEST_STRETCH > own.length)
            }
        };
        if needs_portals {
            ends.into_iter().for_each(|end| self.add_portal(layers, end));
        } else if is_tree_arc {
            self.stale.insert(if self.is_portal(ends[TAIL]) { ends[HEAD] } else { ends[TAIL] });
        }
        self.changed.insert(arc);
    }

    fn list(&mut self, arc: ArcId, ends: [Node; 2]) {
        for (dart, end) in Dart::both(arc).into_iter().zip(ends) {
            *self.next_dart.entry(dart) = std::mem::replace(&mut self.first_dart[end], dart);
        }
    }

    /// The first portal on the way out of a node's piece towards another node.
    fn exit(&self, node: Node, towards: Node) -> Node {
        match self.piece_of[node].get().map(|piece| self.pieces[piece]) {
            None => node,
            Some(Piece { bottom, .. }) if bottom.is_some() && self.forest.is_under(towards, bottom) => bottom,
            Some(Piece { head, .. }) => self.forest.places[head].parent,
        }
    }

    /// The sums along the tree from one node to another of its piece, or to one of that piece's portals.
    fn within_piece(&self, from: Node, to: Node) -> Slope {
        let Some(id) = self.piece_of[from].get() else { return Slope::default() };
        let (piece, up) = (&self.pieces[id], self.to_top[from]);
        let down = match self.is_portal(to) {
            true if to != piece.bottom => return up,
            true => piece.through,
            false => self.to_top[to],
        };
        let shared = self.to_top[self.forest.common_ancestor(from, to)].length;
        up + down.reversed() + Slope { length: -2 * shared, gradient: 0 }
    }

    /// What an arc stands for between portals, if anything (`def:PRG`).
    pub fn edge(&self, layers: &Layers, arc: ArcId) -> Option<PortalEdge> {
        let ([tail, head], slope) = (layers.arcs[arc].ends, layers.arcs[arc].slope?);
        if self.is_tree_arc(layers, arc) {
            let edge = PortalEdge { ends: [tail, self.exit(head, head)], slope: slope + self.to_top[head] };
            return self.is_portal(tail).then_some(edge);
        }
        let ends @ [first, last] = [self.exit(tail, head), self.exit(head, tail)];
        let around = match self.piece_of[tail].get() {
            Some(piece) if piece == self.piece_of[head] => self.within_piece(head, tail),
            _ => self.within_piece(tail, first).reversed() + self.within_piece(head, last),
        };
        Some(PortalEdge { ends, slope: slope + around })
    }

    /// The tree paths before and after an arc in its portal edge (`def:PortalRouting`).
    #[cfg(test)]
    pub fn routing(&self, layers: &Layers, arc: ArcId) -> [Vec<Dart>; 2] {
        let [tail, head] = layers.arcs[arc].ends;
        match self.edge(layers, arc).map(|edge| edge.ends) {
            Some([a, b]) if a != b => [self.forest.whole_path(a, tail), self.forest.whole_path(head, b)],
            _ => [Vec::new(), self.forest.whole_path(head, tail)],
        }
    }
}

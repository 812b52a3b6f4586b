//! The routing graph (`def:HRG`) written out, as far as it can be reached upwards from layer 0.
//!
//! A *port* is a node's copy in a layer. Its out-edges lead to its copies in the pieces that hold
//! it, and from there arcs lead up each piece to its centre, whose copy is the port in the next
//! layer. Graph edges join ports of layer 0. A tree keeps one out-edge of each port, and the others
//! are its pair edges (`def:off_tree_edges`).
//!
//! The graph is flat: each arc stands for a walk in the original, and has that walk's length and
//! gradient. So a linking edge has length zero, where the paper pads it for the analysis.

use std::ops::Range;

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::Graph;
use super::routing::{Repair, Routing};
use crate::Result;
use crate::paper::Slope;
use crate::paper::cover::{Level, TreeId};
use crate::paper::effort::ENTRY_WORK;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, HEAD, Node};
use crate::work::Work;

#[derive(Clone, Debug)]
pub(super) struct FlatArc {
    /// `[lower, upper]`, unless it is a graph edge.
    pub ends: [Node; 2],
    /// `None` once an edge of its walk is gone, or a repair has replaced it.
    pub slope: Option<Slope>,
    walk: Range<u32>,
}

/// The ways up from a node.
#[derive(Clone, Debug, Default)]
pub(super) struct Exits {
    pub arcs: Range<u32>,
    pub layer: usize,
    /// The paper's identifier, whose bits decide between two choices.
    pub identifier: usize,
}

impl Exits {
    pub fn ids(&self) -> impl ExactSizeIterator<Item = ArcId> + use<> {
        self.arcs.clone().map(|arc| ArcId::new(arc as usize))
    }
}

/// A node of the reduced graph in a layer: within a piece, or with `TreeId::NONE` as a port.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Position {
    layer: u32,
    piece: TreeId,
    node: Node,
}

/// Where the covers lead from a position. Only a way within a piece has a walk.
#[derive(Default)]
struct Ways {
    ends: SmallVec<[Position; 2]>,
    walk: Vec<Dart>,
}

/// What is kept for an edge of the original.
#[derive(Clone, Default)]
struct Copies {
    ends: [Node; 2],
    /// The graph edge.
    own: ArcId,
    /// All arcs whose walk uses it.
    arcs: SmallVec<[ArcId; 4]>,
}

#[derive(Default)]
pub(super) struct Layers {
    pub arcs: Arena<ArcId, FlatArc>,
    pub exits: Arena<Node, Exits>,
    /// Each layer's cover, and its level in that.
    levels: Vec<(usize, Level)>,
    nodes: FxHashMap<Position, Node>,
    /// The nodes whose exits are still to be made.
    unfinished: Vec<(Position, Node)>,
    out_degree: usize,
    darts: Vec<Dart>,
    copies: Arena<ArcId, Copies>,
    /// A port of layer 0 for each vertex of the original.
    entrances: Arena<Node, Node>,
}

impl Layers {
    /// A port gets at most `out_degree` out-edges, to its earliest pieces.
    pub fn new(graph: &Graph, routing: &Routing, out_degree: usize, work: &mut Work) -> Result<Self> {
        let levels = routing
            .covers
            .iter()
            .enumerate()
            .flat_map(|(scale, cover)| cover.levels().map(move |level| (scale, level)));
        let (mut layers, reduced) =
            (Self { levels: levels.collect(), out_degree, ..Self::default() }, &routing.reduced);
        layers.nodes.reserve(2 * reduced.graph.num_nodes());
        layers.arcs.reserve(2 * graph.len);
        layers.copies.grow(graph.edges.len());
        // So a node of the reduced graph has the same number as its first port.
        reduced.graph.nodes().for_each(|node| _ = layers.node_at(Position { layer: 0, piece: TreeId::NONE, node }));
        for &vertex in reduced.owners.values() {
            *layers.entrances.entry(vertex) = reduced.root(vertex).unwrap_or_default();
        }
        layers.finish(graph, routing, |_| work.spend(ENTRY_WORK))?;
        for (edge, ..) in graph.edges() {
            let ports = reduced.image(edge).map(|image| reduced.graph.ends(image)).unwrap_or_default();
            layers.copies[edge].own = layers.add_arc(graph, ports, &[Dart::of(edge, false)]);
        }
        Ok(layers)
    }

    fn node_at(&mut self, position: Position) -> Node {
        *self.nodes.entry(position).or_insert_with(|| {
            let identifier = if position.piece.is_some() { 0 } else { position.node.index() };
            let node = self.exits.push(Exits { arcs: 0..0, layer: position.layer as usize, identifier });
            self.unfinished.push((position, node));
            node
        })
    }

    fn find_ways(&self, routing: &Routing, Position { layer, piece, node }: Position, ways: &mut Ways) {
        ways.ends.clear();
        ways.walk.clear();
        let Some(&(scale, level)) = self.levels.get(layer as usize) else { return };
        let (cover, reduced) = (&routing.covers[scale], &routing.reduced);
        let next_port = |node| Position { layer: layer + 1, piece: TreeId::NONE, node };
        // A piece's centre is its port in the next layer, whichever piece it belongs to.
        let within = |piece, node| {
            if cover.centre(level, piece) == node { next_port(node) } else { Position { layer, piece, node } }
        };
        if piece.is_some() {
            ways.ends.extend(
                cover.parent(&reduced.graph, level, piece, node, &mut ways.walk).map(|parent| within(piece, parent)),
            );
            ways.walk.retain_mut(|dart| {
                let origin = reduced.origins[dart.arc()].get();
                origin.map(|edge| *dart = Dart::of(edge, dart.is_against())).is_some()
            });
            return;
        }
        // Below the top, a terminal's piece also stays in the forest unglued.
        let is_top = scale + 1 == routing.covers.len();
        let passes = level == Level::Terminals && !(is_top && cover.pieces(level, node).next().is_some());
        let pieces = cover.pieces(level, node).filter(|&piece| !passes || cover.centre(level, piece) != node);
        let ends = passes.then(|| next_port(node)).into_iter().chain(pieces.map(|piece| within(piece, node)));
        ways.ends.extend(ends.take(self.out_degree));
    }

    /// Gives exits to the unfinished nodes, and to those that they lead to.
    fn finish(&mut self, graph: &Graph, routing: &Routing, mut finished: impl FnMut(Node) -> Result<()>) -> Result<()> {
        let mut ways = Ways::default();
        while let Some((position, node)) = self.unfinished.pop() {
            self.find_ways(routing, position, &mut ways);
            let first = self.arcs.len() as u32;
            for &end in &ways.ends {
                let upper = self.node_at(end);
                self.add_arc(graph, [node, upper], &ways.walk);
            }
            self.exits[node].arcs = first..self.arcs.len() as u32;
            finished(node)?;
        }
        Ok(())
    }

    fn add_arc(&mut self, graph: &Graph, ends: [Node; 2], walk: &[Dart]) -> ArcId {
        let (arc, start) = (self.arcs.next_id(), self.darts.len() as u32);
        for dart in walk {
            let copies = self.copies.entry(dart.arc());
            copies.ends = graph.edge(dart.arc()).unwrap_or_default().0;
            copies.arcs.push(arc);
        }
        self.darts.extend(walk);
        self.arcs.push(FlatArc { ends, slope: Some(graph.slope_of(walk)), walk: start..self.darts.len() as u32 })
    }

    #[inline]
    pub fn walk(&self, arc: ArcId) -> &[Dart] {
        let walk = &self.arcs[arc].walk;
        &self.darts[walk.start as usize..walk.end as usize]
    }

    /// The arc that stands for an edge of the original alone.
    pub fn graph_edge(&self, edge: ArcId) -> Option<ArcId> {
        self.copies.get(edge)?.own.get()
    }

    /// How many arcs an edge of the original is part of.
    pub fn congestion(&self, edge: ArcId) -> usize {
        self.copies
            .get(edge)
            .map_or(0, |copies| copies.arcs.iter().filter(|&&arc| self.arcs[arc].slope.is_some()).count())
    }

    /// Follows the changed edges of the original, and returns the arcs that changed, went or came.
    pub fn update(&mut self, graph: &Graph, edges: &[ArcId]) -> Vec<ArcId> {
        let mut changed = Vec::new();
        for &edge in edges {
            let (ends, copies) = (graph.edge(edge).map(|(ends, _)| ends), self.copies.entry(edge));
            changed.extend(copies.arcs.iter().filter(|&&arc| self.arcs[arc].slope.is_some()));
            if ends != Some(copies.ends) {
                std::mem::take(copies).arcs.into_iter().for_each(|arc| self.arcs[arc].slope = None);
                if let Some(ends) = ends {
                    let ports = ends.map(|vertex| self.entrance(vertex));
                    self.copies[edge].own = self.add_arc(graph, ports, &[Dart::of(edge, false)]);
                    changed.push(self.copies[edge].own);
                }
            }
        }
        for &arc in &changed {
            self.arcs[arc].slope = self.arcs[arc].slope.map(|_| graph.slope_of(self.walk(arc)));
        }
        changed
    }

    fn entrance(&mut self, vertex: Node) -> Node {
        let port = self.entrances.entry(vertex);
        *port = port.get().unwrap_or_else(|| self.exits.push(Exits::default()));
        *port
    }

    /// Whether a node's exits are other than the ways that the covers now have for it.
    fn is_outdated(&self, routing: &Routing, position: Position, node: Node, ways: &mut Ways) -> bool {
        self.find_ways(routing, position, ways);
        let is_same = |(arc, end): (ArcId, &Position)| {
            let flat = &self.arcs[arc];
            flat.slope.is_some() && self.nodes.get(end) == Some(&flat.ends[HEAD]) && self.walk(arc) == ways.walk
        };
        let exits = self.exits[node].ids();
        !ways.ends.is_empty() && (exits.len() != ways.ends.len() || !exits.zip(&ways.ends).all(is_same))
    }

    /// Follows the covers' repairs. Adds the arcs that went or came to `changed`, and returns the nodes with new exits.
    pub fn reroute(
        &mut self,
        graph: &Graph,
        routing: &Routing,
        repairs: &[Repair],
        changed: &mut Vec<ArcId>,
        work: &mut Work,
    ) -> Result<Vec<Node>> {
        let (first_new, mut ways, mut rerouted) = (self.arcs.len(), Ways::default(), Vec::new());
        for &Repair { scale, piece, node } in repairs {
            let layer = self.levels.partition_point(|&(other, _)| other < scale) as u32;
            for position in [piece, TreeId::NONE].map(|piece| Position { layer, piece, node }) {
                let Some(&node) = self.nodes.get(&position) else { continue };
                if self.is_outdated(routing, position, node, &mut ways) {
                    changed.extend(self.exits[node].ids().filter(|&arc| self.arcs[arc].slope.take().is_some()));
                    self.unfinished.push((position, node));
                    self.finish(graph, routing, |node| work.spend(ENTRY_WORK).map(|()| rerouted.push(node)))?;
                }
            }
        }
        changed.extend(self.arcs.ids().skip(first_new));
        Ok(rerouted)
    }

    /// Level 0 of each cover must be written out as it is now.
    #[cfg(test)]
    pub fn check(&self, routing: &Routing) {
        for (&position, &node) in &self.nodes {
            let is_base = self.levels.get(position.layer as usize).is_some_and(|&(_, level)| level == Level::Base);
            assert!(!is_base || !self.is_outdated(routing, position, node, &mut Ways::default()), "{position:?}");
        }
    }
}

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

use super::Graph;
use super::routing::Routing;
use crate::Result;
use crate::paper::Slope;
use crate::paper::cover::{Cover, Level};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

#[derive(Clone, Debug)]
pub(super) struct FlatArc {
    /// `[lower, upper]`, unless it is a graph edge.
    pub ends: [Node; 2],
    /// `None` once an edge of its walk is gone.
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

#[derive(Default)]
pub(super) struct Layers {
    pub arcs: Arena<ArcId, FlatArc>,
    pub exits: Arena<Node, Exits>,
    /// The arcs from this one on are graph edges.
    pub first_graph_edge: usize,
    out_degree: usize,
    darts: Vec<Dart>,
    /// For each edge of the original, its ends, and the arcs whose walk uses it.
    copies: Arena<ArcId, ([Node; 2], Vec<ArcId>)>,
    /// A port of layer 0 for each vertex of the original.
    entrances: Arena<Node, Node>,
}

/// Each node of the reduced graph that has a port in a layer, with that port.
type Ports = Vec<(Node, Node)>;

impl Layers {
    /// A port gets at most `out_degree` out-edges, to its earliest pieces.
    pub fn new(graph: &Graph, routing: &Routing, out_degree: usize, work: &mut Work) -> Result<Self> {
        let (mut layers, reduced) = (Self { out_degree, ..Self::default() }, &routing.reduced);
        let mut ports: Ports = reduced.graph.nodes().map(|node| (node, layers.exits.push(Exits::default()))).collect();
        reduced
            .owners
            .values()
            .iter()
            .for_each(|&vertex| *layers.entrances.entry(vertex) = reduced.root(vertex).unwrap_or_default());
        let levels = routing.covers.iter().flat_map(|cover| [(cover, Level::Base), (cover, Level::Terminals)]);
        for (layer, (cover, level)) in levels.enumerate() {
            ports = layers.add_layer(graph, routing, (layer, cover, level), &ports);
            work.spend(layers.arcs.len())?;
        }
        layers.first_graph_edge = layers.arcs.len();
        for (edge, ..) in graph.edges() {
            let ends = reduced.image(edge).map(|image| reduced.graph.ends(image)).unwrap_or_default();
            layers.add_arc(graph, ends, [Dart::of(edge, false)]);
        }
        Ok(layers)
    }

    fn add_layer(
        &mut self,
        graph: &Graph,
        routing: &Routing,
        (layer, cover, level): (usize, &Cover, Level),
        ports: &Ports,
    ) -> Ports {
        if ports.iter().all(|&(node, _)| cover.pieces(level, node).next().is_none()) {
            return ports.clone();
        }
        let (reduced, mut next_ports, mut copies) = (&routing.reduced, Ports::new(), FxHashMap::default());
        let (mut unfinished, mut route) = (Vec::new(), Vec::new());
        // A piece's centre is its port in the next layer, whichever piece it belongs to.
        let mut copy_of = |exits: &mut Arena<Node, Exits>, unfinished: &mut Vec<_>, piece: Option<_>, node: Node| {
            let piece = piece.filter(|&piece| cover.centre(level, piece) != node);
            *copies.entry((piece, node)).or_insert_with(|| {
                let copy = exits.push(Exits::default());
                match piece {
                    Some(piece) => unfinished.push((piece, node, copy)),
                    None => next_ports.push((node, copy)),
                }
                copy
            })
        };
        for &(node, port) in ports {
            // Below the top, a terminal's piece also stays in the forest unglued.
            let is_top = layer + 1 == 2 * routing.covers.len();
            let passes = level == Level::Terminals && !(is_top && cover.pieces(level, node).next().is_some());
            let pieces = cover.pieces(level, node).filter(|&piece| !passes || cover.centre(level, piece) != node);
            let first = self.arcs.len() as u32;
            for piece in passes.then_some(None).into_iter().chain(pieces.map(Some)).take(self.out_degree) {
                let copy = copy_of(&mut self.exits, &mut unfinished, piece, node);
                self.add_arc(graph, [port, copy], []);
            }
            self.exits[port] = Exits { arcs: first..self.arcs.len() as u32, layer, identifier: node.index() };
        }
        while let Some((piece, node, copy)) = unfinished.pop() {
            let Some(parent) = cover.parent(&reduced.graph, level, piece, node, &mut route) else { continue };
            let upper = copy_of(&mut self.exits, &mut unfinished, Some(piece), parent);
            let walk = route
                .drain(..)
                .filter_map(|dart| Some(Dart::of(reduced.origins[dart.arc()].get()?, dart.is_against())));
            let arc = self.add_arc(graph, [copy, upper], walk).index() as u32;
            self.exits[copy] = Exits { arcs: arc..arc + 1, layer, identifier: 0 };
        }
        next_ports
    }

    fn add_arc(&mut self, graph: &Graph, ends: [Node; 2], walk: impl IntoIterator<Item = Dart>) -> ArcId {
        let (arc, start) = (self.arcs.next_id(), self.darts.len() as u32);
        for dart in walk {
            self.darts.push(dart);
            let (known_ends, copies) = self.copies.entry(dart.arc());
            *known_ends = graph.edge(dart.arc()).unwrap_or_default().0;
            copies.push(arc);
        }
        let walk = start..self.darts.len() as u32;
        self.arcs.push(FlatArc { ends, slope: Some(graph.slope_of(&self.darts[start as usize..])), walk })
    }

    pub fn walk(&self, arc: ArcId) -> &[Dart] {
        let walk = &self.arcs[arc].walk;
        &self.darts[walk.start as usize..walk.end as usize]
    }

    /// How many arcs an edge of the original is part of.
    pub fn congestion(&self, edge: ArcId) -> usize {
        self.copies.get(edge).map_or(0, |(_, copies)| copies.len())
    }

    /// Follows the changed edges of the original, and returns the arcs that changed, went or came.
    pub fn update(&mut self, graph: &Graph, edges: &[ArcId]) -> Vec<ArcId> {
        let mut changed = Vec::new();
        for &edge in edges {
            let ends = graph.edge(edge).map(|(ends, _)| ends);
            let (known_ends, copies) = self.copies.entry(edge);
            changed.extend(copies.iter().filter(|&&arc| self.arcs[arc].slope.is_some()));
            if ends != Some(*known_ends) {
                copies.drain(..).for_each(|arc| self.arcs[arc].slope = None);
                *known_ends = [Node::NONE; 2];
                if let Some(ends) = ends {
                    let ports = ends.map(|vertex| self.entrance(vertex));
                    changed.push(self.add_arc(graph, ports, [Dart::of(edge, false)]));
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
}

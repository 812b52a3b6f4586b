//! A vertex sparsifier for one distance scale, in place of `thm:mainTheoremVSExt`.
//!
//! Some terminals are hubs, and every terminal lies within `rho / 2` of one. A hub keeps a fully
//! dynamic shortest-path tree of radius `5 rho / 2`, and the sparsifier joins it to each terminal in
//! that tree. So distances never shrink, and the terminals within `rho` of any node share a hub.
//! Unlike the paper's, it says nothing of distances far below or above `rho`.

use rustc_hash::FxHashMap;

use super::trees::{TreeId, Trees};
use crate::paper::multigraph::Multigraph;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Debug, Default)]
pub(super) struct VertexSparsifier {
    pub hubs: Trees,
    /// Its nodes are positions in `terminals`, and its arcs lead from a terminal to a hub.
    pub graph: Multigraph,
    pub terminals: Arena<Node, Node>,
    pub positions: FxHashMap<Node, Node>,
    hub_of_arc: Arena<ArcId, TreeId>,
    /// How often a repair has had to place a node anew.
    pub recourse: u64,
    rho: i128,
    /// Longer arcs are ignored.
    longest: i128,
}

fn is_short(graph: &Multigraph, longest: i128) -> impl Fn(TreeId, Dart) -> bool {
    move |_, dart| graph.length(dart.arc()) <= longest
}

impl VertexSparsifier {
    pub fn new(rho: i128, longest: i128) -> Self {
        Self { rho, longest, ..Self::default() }
    }

    /// The radius of a hub's tree, and so the greatest length of an arc of the sparsifier.
    pub fn reach(&self) -> i128 {
        2 * self.rho + self.rho / 2
    }

    pub fn insert(&mut self, graph: &Multigraph, arc: ArcId) {
        for dart in Dart::both(arc) {
            self.recourse += self.hubs.open(graph, dart, is_short(graph, self.longest)).len() as u64;
        }
    }

    pub fn delete(&mut self, graph: &Multigraph, arc: ArcId, ends: [Node; 2]) {
        self.recourse += self.hubs.delete(graph, arc, ends, is_short(graph, self.longest)).len() as u64;
    }

    pub fn add_terminal(&mut self, node: Node) {
        self.positions.entry(node).or_insert_with(|| self.terminals.push(node));
    }

    /// Brings the sparsifier up to date, in time proportional to its size plus any new hub's tree.
    pub fn settle(&mut self, graph: &Multigraph) {
        for &terminal in self.terminals.values() {
            if self.hubs.at(terminal).iter().all(|entry| entry.distance > self.rho / 2) {
                let (hub, reach) = (self.hubs.plant(terminal), self.reach());
                self.hubs.widen(graph, hub, reach, &mut vec![terminal], is_short(graph, self.longest));
            }
        }
        (self.graph, self.hub_of_arc) = (Multigraph::with_nodes(self.terminals.len()), Arena::default());
        for (position, &terminal) in self.terminals.iter() {
            for entry in self.hubs.at(terminal).iter().filter(|entry| entry.up.is_some()) {
                self.graph.add([position, self.positions[&self.hubs.roots[entry.tree]]], entry.distance);
                self.hub_of_arc.push(entry.tree);
            }
        }
    }

    /// The path in the graph that a dart of the sparsifier stands for.
    pub fn route(&self, graph: &Multigraph, dart: Dart) -> Vec<Dart> {
        let terminal = self.terminals[self.graph.ends(dart.arc())[0]];
        dart.orient_path(&Vec::from_iter(self.hubs.way_up(graph, self.hub_of_arc[dart.arc()], terminal))).collect()
    }

    #[cfg(test)]
    pub fn check(&self, graph: &Multigraph) {
        self.hubs.check(graph, is_short(graph, self.longest));
        for dart in self.graph.arcs().flat_map(Dart::both) {
            let route = self.route(graph, dart);
            assert_eq!(
                graph.follow(self.terminals[self.graph.tail(dart)], &route),
                Some(self.terminals[self.graph.head(dart)])
            );
            assert_eq!(route.iter().map(|dart| graph.length(dart.arc())).sum::<i128>(), self.graph.length(dart.arc()));
        }
        for (position, &terminal) in self.terminals.iter() {
            let real = graph.distances(terminal, |dart| graph.length(dart.arc()) <= self.longest);
            for (other, &sparse) in self.graph.distances(position, |_| true).iter() {
                let real = real[self.terminals[other]];
                assert!(real <= sparse && (real > 2 * self.rho || sparse <= real + self.rho));
            }
        }
    }
}

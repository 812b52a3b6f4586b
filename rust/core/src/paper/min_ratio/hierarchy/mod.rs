//! The paper's dynamic min-ratio cycle data structure (`thm:ds_query`): two reductions in turn.
//!
//! ```text
//! graph -> routing -> layers -> family      cycles to tree cycles   (thm:CycleToTreeCycle)
//! tree  -> portals -> auxiliary -> smaller  tree cycles to cycles   (thm:TreeCycleToCycle)
//! ```
//!
//! The recursion ends in the exact method. Changes are collected and applied at the next query.
//! The trees are rebuilt after m/k changes to them, as in the paper. In between they follow every
//! change of the graph, but not the covers' repairs, which reach them with the next rebuild: that
//! keeps their recourse at the number of an edge's copies.

mod auxiliary;
mod family;
mod flat_flow;
mod flat_walk;
mod layers;
mod portals;
mod ranking;
mod rooted_forest;
mod routing;
mod solver;
#[cfg(test)]
mod tests;
mod tree_cycles;

use super::BestCycle;
use crate::paper::Slope;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Error, Result};
use family::Family;
use flat_walk::{FlatWalk, net_darts, off_forest, simple_cycles};
use layers::Layers;
use portals::PortalGraph;
use rooted_forest::RootedForest;
use routing::Routing;
pub(super) use solver::HierarchySolver;
use tree_cycles::TreeCycles;

/// The constants of the hierarchy.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Settings {
    /// How many trees of the routing graph's family are kept, and how many out-edges of each vertex
    /// (at least two). Each smaller graph keeps half as many trees.
    pub trees: usize,
    /// The most distance scales, each with a cover: the paper's kappa.
    pub scales: usize,
    /// The degree to which the graph is reduced, at least 4.
    pub degree: usize,
    /// The edges for each portal: the paper's k. By default the square root of the edge count, up to 64.
    pub reduction: Option<usize>,
    /// A smaller graph with at most this many edges is solved exactly.
    pub base: usize,
    /// The recursion also ends at a graph with more edges than this, which has failed to shrink.
    ceiling: Option<usize>,
}

impl Default for Settings {
    fn default() -> Self {
        Self { trees: 2, scales: 5, degree: 16, reduction: None, base: 48, ceiling: None }
    }
}

/// Beyond this, mending the spanner after a new portal costs more than the smaller graph saves.
const LARGEST_REDUCTION: usize = 64;

/// The exact method at the bottom may be this much off, as the paper's may be by a factor of two.
const BOTTOM_TOLERANCE: f64 = 0.25;

/// Lengths and gradients are scaled down to this, so that sums along walks cannot overflow.
const LARGEST_BITS: u32 = 100;

#[derive(Default)]
struct Graph {
    edges: Arena<ArcId, Option<([Node; 2], Slope)>>,
    len: usize,
}

impl Graph {
    fn edge(&self, arc: ArcId) -> Option<([Node; 2], Slope)> {
        *self.edges.get(arc)?
    }

    fn edges(&self) -> impl Iterator<Item = (ArcId, [Node; 2], Slope)> {
        self.edges.iter().filter_map(|(arc, edge)| edge.map(|(ends, slope)| (arc, ends, slope)))
    }

    fn slope_of(&self, walk: &[Dart]) -> Slope {
        walk.iter().filter_map(|&dart| Some(self.edge(dart.arc())?.1.towards(dart))).sum()
    }
}

struct Reductions {
    routing: Routing,
    /// The edges that have changed since the routing was last updated.
    unrouted: IdSet<ArcId>,
    layers: Layers,
    trees: Vec<TreeCycles>,
    changes_left: usize,
}

enum Method {
    Exact(Box<BestCycle>),
    Reduced(Box<Reductions>),
}

pub(crate) struct Hierarchy {
    settings: Settings,
    graph: Graph,
    /// The edges that have changed since the last query.
    changed: IdSet<ArcId>,
    method: Option<Method>,
}

impl Hierarchy {
    pub fn new(settings: Settings) -> Self {
        Self { settings, graph: Graph::default(), changed: IdSet::default(), method: None }
    }

    /// Inserts, changes or removes an edge. Returns whether that made a difference.
    pub fn set(&mut self, arc: ArcId, edge: Option<([Node; 2], Slope)>) -> bool {
        let edge = edge.map(|(ends, Slope { length, gradient })| {
            let excess = (length.unsigned_abs() | gradient.unsigned_abs() | 1).ilog2().saturating_sub(LARGEST_BITS);
            (ends, Slope { length: (length >> excess).max(1), gradient: gradient >> excess })
        });
        let old = std::mem::replace(self.graph.edges.entry(arc), edge);
        self.graph.len = self.graph.len + usize::from(edge.is_some()) - usize::from(old.is_some());
        if old != edge {
            self.changed.insert(arc);
        }
        old != edge
    }

    /// Walks with negative gradients, among them the best that the hierarchy knows: up to `count`
    /// from each tree, and some from each smaller graph.
    fn candidates(&mut self, count: usize, work: &mut Work) -> Result<Vec<FlatWalk>> {
        let mut found = Vec::new();
        let method = self.catch_up(work)?;
        match self.method.insert(method) {
            Method::Exact(exact) => {
                let with_ends = |&dart: &Dart| Some((dart, dart.orient(self.graph.edge(dart.arc())?.0)));
                match exact.find(BOTTOM_TOLERANCE, work) {
                    // Potentials that have drifted out of range cost this one answer.
                    Err(Error::Stalled) => self.method = None,
                    cycle => found.extend(cycle?.map(|cycle| off_forest(cycle.iter().filter_map(with_ends)))),
                }
            }
            Method::Reduced(reductions) => {
                let Reductions { layers, trees, .. } = &mut **reductions;
                trees.iter_mut().try_for_each(|tree| tree.candidates(layers, count, &mut found, work))?;
            }
        }
        Ok(found)
    }

    /// The best simple cycle within the best few candidates.
    pub fn best_cycle(&mut self, work: &mut Work) -> Result<Option<Vec<Dart>>> {
        let walks = self.candidates(8, work)?;
        let cycles = walks.iter().flat_map(|walk| simple_cycles(&self.graph, &net_darts(walk)));
        let rated = cycles.map(|cycle| (self.graph.slope_of(&cycle).ratio(), cycle)).filter(|(ratio, _)| *ratio < 0.0);
        Ok(rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cycle)| cycle))
    }

    /// Applies the collected changes, and hands over the method.
    fn catch_up(&mut self, work: &mut Work) -> Result<Method> {
        let changed = self.changed.members().to_vec();
        self.changed.clear();
        let is_bottom = self
            .settings
            .ceiling
            .is_some_and(|ceiling| self.graph.len <= self.settings.base || self.graph.len > ceiling);
        let routing = match self.method.take() {
            Some(Method::Exact(mut exact)) => {
                changed.iter().for_each(|&arc| exact.set(arc, self.graph.edge(arc)));
                return Ok(Method::Exact(exact));
            }
            None if is_bottom => {
                let mut exact = Box::<BestCycle>::default();
                self.graph.edges().for_each(|(arc, ends, slope)| exact.set(arc, Some((ends, slope))));
                return Ok(Method::Exact(exact));
            }
            None => Routing::new(&self.graph, &self.settings, work)?,
            Some(Method::Reduced(mut reductions)) => {
                let Reductions { routing, unrouted, layers, trees, changes_left } = &mut *reductions;
                changed.iter().for_each(|&arc| _ = unrouted.insert(arc));
                let tree_changes: usize = changed.iter().map(|&arc| layers.congestion(arc).max(1)).sum();
                if let Some(left) = changes_left.checked_sub(tree_changes) {
                    let arcs = layers.update(&self.graph, &changed);
                    trees.iter_mut().try_for_each(|tree| tree.update(layers, &arcs, work))?;
                    *changes_left = left;
                    return Ok(Method::Reduced(reductions));
                }
                routing.update(&self.graph, unrouted, &self.settings, work)?;
                reductions.routing
            }
        };
        Ok(Method::Reduced(Box::new(self.plant_trees(routing, work)?)))
    }

    fn plant_trees(&self, routing: Routing, work: &mut Work) -> Result<Reductions> {
        let (settings, len) = (self.settings, self.graph.len);
        let pieces = (len / settings.reduction.unwrap_or(len.isqrt().min(LARGEST_REDUCTION)).max(1)).max(1);
        let layers = Layers::new(&self.graph, &routing, settings.trees.max(2), work)?;
        let family = Family::of(&layers);
        let smaller = Settings { trees: settings.trees.div_ceil(2), ceiling: Some(len / 2), ..settings };
        let plant = |index| {
            work.stats.tree_rebuilds += 1;
            work.stats.smaller_tree_rebuilds += u64::from(settings.ceiling.is_some());
            let portals = PortalGraph::new(&layers, RootedForest::new(&layers, &family.tree(&layers, index)), pieces);
            let mut tree =
                TreeCycles::new(portals, 4 * layers.arcs.len().div_ceil(pieces), smaller, work.stats.tree_rebuilds);
            let recourse = work.stats.hierarchy_recourse;
            tree.update(&layers, &[], work)?;
            work.stats.hierarchy_recourse = recourse;
            Ok(tree)
        };
        let trees = (0..settings.trees.min(family.len())).map(plant).collect::<Result<_>>()?;
        Ok(Reductions { routing, unrouted: IdSet::default(), layers, trees, changes_left: pieces })
    }

    fn reductions(&self) -> Option<&Reductions> {
        if let Some(Method::Reduced(reductions)) = &self.method { Some(reductions) } else { None }
    }

    /// The present sizes and the quality of the first tree, for study.
    pub fn measures(&self) -> Vec<(&'static str, f64)> {
        let Some(top) = self.reductions() else { return Vec::new() };
        let (tree, edges) = (&top.trees[0], self.graph.len.max(1) as f64);
        let stretch =
            |arc| Some((tree.portals.edge(&top.layers, arc)?.slope.length, top.layers.arcs[arc].slope?.length));
        let graph_edges = top.layers.arcs.ids().skip(top.layers.first_graph_edge);
        let congestion = || self.graph.edges().map(|(arc, ..)| top.layers.congestion(arc) as f64);
        vec![
            ("levels", std::iter::successors(Some(top), |level| level.trees[0].smaller.reductions()).count() as f64),
            ("scales", top.routing.covers.len() as f64),
            ("reduced_vertices", top.routing.reduced.graph.num_nodes() as f64),
            ("routing_edges", top.layers.arcs.len() as f64),
            ("mean_congestion", congestion().sum::<f64>() / edges),
            ("max_congestion", congestion().fold(0.0, f64::max)),
            (
                "mean_stretch",
                graph_edges.filter_map(stretch).map(|(routed, own)| routed as f64 / own as f64).sum::<f64>() / edges,
            ),
            ("portals", tree.portals.count as f64),
            ("smaller_edges", tree.smaller.graph.len as f64),
        ]
    }
}

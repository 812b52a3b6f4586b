//! The paper's dynamic min-ratio cycle data structure (`thm:ds_query`): two reductions in turn.
//!
//! ```text
//! graph -> routing -> layers -> family      cycles to tree cycles   (thm:CycleToTreeCycle)
//! tree  -> portals -> auxiliary -> smaller  tree cycles to cycles   (thm:TreeCycleToCycle)
//! ```
//!
//! The recursion ends in the exact method. Changes are collected and applied at the next query.
//! Between rebuilds the trees follow every change of the graph, and every repair that it causes in a cover.

mod auxiliary;
mod bar;
mod family;
mod flat_flow;
mod flat_forest;
mod layers;
mod portals;
mod ranking;
mod rooted_forest;
mod routing;
mod solver;
#[cfg(test)]
mod tests;
mod tree_cycles;
mod walks;

use smallvec::SmallVec;

use super::BestCycle;
use crate::paper::Slope;
use crate::paper::effort::REFRESH_WORK;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Error, Result};
use family::Family;
use layers::Layers;
use portals::PortalGraph;
use rooted_forest::RootedForest;
use routing::Routing;
pub(crate) use solver::{HierarchySolver, Query, STALENESS};
use tree_cycles::TreeCycles;
use walks::{TreeWalk, net, simple_cycles};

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
        // Each tree and each scale adds to the cost of every change, so there are few. With this degree most vertices
        // of a sparse graph stay whole, and at this base an exact search is cheaper than another level.
        Self { trees: 2, scales: 5, degree: 16, reduction: None, base: 48, ceiling: None }
    }
}

/// Beyond this, mending the spanner after a new portal costs more than the smaller graph saves.
const LARGEST_REDUCTION: usize = 64;

/// The trees are rebuilt once they have gained this many times m/k portals each, or once one edge in this
/// many has changed. So a rebuild, which visits every edge, is spread over many changes.
const SPARE_PORTALS: usize = 4;
const CHANGES_SHARE: usize = 8;

/// A portal is split once it has this many times the arcs of an average piece, so that only hubs are.
const PORTAL_DEGREE: usize = 4;

/// The best cycle is sought in this many candidates, as the best walk need not hold the best simple cycle.
const FINALISTS: usize = 8;

/// A cycle that descends less than this is not worth spelling out, even if the hierarchy knows its slope only roughly.
const FLATTEST_RATIO: f64 = 0.05;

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
    /// The trees are rebuilt once they have this many portals, or the changes have run out.
    most_portals: usize,
    changes_left: usize,
}

/// Where a query looks for cycles.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Source {
    /// The cycle that each off-tree edge closes with its tree, or with the spanner.
    OwnCycles,
    SmallerGraphs,
}

impl Reductions {
    /// Brings the trees up to date, unless they are due to be rebuilt.
    fn follow(&mut self, graph: &Graph, changed: &[ArcId], work: &mut Work) -> Result<bool> {
        changed.iter().for_each(|&arc| _ = self.unrouted.insert(arc));
        let Some(changes_left) = self.changes_left.checked_sub(changed.len()) else { return Ok(false) };
        self.changes_left = changes_left;
        let Some(repairs) = self.routing.cut(graph, changed, work)? else { return Ok(false) };
        let mut arcs = self.layers.update(graph, changed);
        let rerouted = self.layers.reroute(graph, &self.routing, &repairs, &mut arcs, work)?;
        work.stats.rerouted_nodes += rerouted.len() as u64;
        let mut portals = 0;
        for (index, tree) in self.trees.iter_mut().enumerate() {
            let before = tree.portals.count;
            arcs.iter().for_each(|&arc| tree.portals.update(&self.layers, arc));
            for mut exits in rerouted.iter().map(|&node| self.layers.exits[node].ids()) {
                let choice = index.checked_rem(exits.len()).and_then(|choice| exits.nth(choice));
                choice.into_iter().for_each(|arc| tree.portals.graft(&self.layers, arc));
            }
            tree.portals.settle(&self.layers);
            work.stats.portals_added += (tree.portals.count - before) as u64;
            portals += tree.portals.count;
        }
        if portals > self.most_portals {
            return Ok(false);
        }
        self.trees.iter_mut().try_for_each(|tree| tree.follow_portals(&self.layers, work)).map(|()| true)
    }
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

    /// The best cycles that a source knows of, as of the last `catch_up`, each with the size of its ratio:
    /// up to `count` from each tree, and none whose ratio is above `-least`.
    fn candidates(
        &mut self,
        source: Source,
        count: usize,
        least: f64,
        work: &mut Work,
    ) -> Result<Vec<(f64, TreeWalk)>> {
        let mut found = Vec::new();
        if let Some(Method::Reduced(reductions)) = &mut self.method {
            for tree in &mut reductions.trees {
                found.extend(match source {
                    Source::OwnCycles => tree.own_cycles(&reductions.layers, count, least),
                    Source::SmallerGraphs => tree.smaller_cycles(&reductions.layers, count, least, work)?,
                });
            }
        }
        work.spend(REFRESH_WORK * found.len()).map(|()| found)
    }

    /// Adds the descending own cycles of an edge in this direction, the best first.
    fn own_cycles_along(&self, dart: Dart, walks: &mut Vec<TreeWalk>) {
        let Some(Reductions { layers, trees, .. }) = self.reductions() else { return };
        let Some(routed) = layers.graph_edge(dart.arc()).map(|arc| Dart::of(arc, dart.is_against())) else { return };
        let ratio = |tree: &TreeCycles| tree.own_slope(layers, routed.arc()).towards(routed).ratio();
        let mut rated: SmallVec<[_; 2]> =
            trees.iter().map(|tree| (ratio(tree), tree)).filter(|&(ratio, _)| ratio < -FLATTEST_RATIO).collect();
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        walks.extend(rated.into_iter().map(|(_, tree)| tree.own_cycle_along(routed)));
    }

    /// Catches up, and spells out the candidates of all sources.
    fn spelled_candidates(&mut self, count: usize, least: f64, work: &mut Work) -> Result<Vec<Vec<Dart>>> {
        self.catch_up(work)?;
        if let Some(Method::Exact(exact)) = &mut self.method {
            let cycle = exact.find(BOTTOM_TOLERANCE, work).map(|cycle| Vec::from_iter(cycle.map(<[_]>::to_vec)));
            if !matches!(cycle, Err(Error::Stalled)) {
                return cycle;
            }
            // Potentials that have drifted out of range cost this one answer.
            self.method = None;
        }
        let mut walks = self.candidates(Source::OwnCycles, count, least, work)?;
        walks.extend(self.candidates(Source::SmallerGraphs, count, least, work)?);
        let Some(Reductions { layers, trees, .. }) = self.reductions() else { return Ok(Vec::new()) };
        Ok(walks.iter().map(|(_, walk)| walk.spelled_out(layers, &trees[walk.tree].portals.forest)).collect())
    }

    /// The best simple cycle within the best few candidates.
    pub fn best_cycle(&mut self, work: &mut Work) -> Result<Option<Vec<Dart>>> {
        let walks = self.spelled_candidates(FINALISTS, 0.0, work)?;
        let cycles = walks.into_iter().flat_map(|walk| simple_cycles(&self.graph, &net(walk)));
        let rated = cycles.map(|cycle| (self.graph.slope_of(&cycle).ratio(), cycle)).filter(|(ratio, _)| *ratio < 0.0);
        Ok(rated.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, cycle)| cycle))
    }

    /// Whether the next `catch_up` is sure to rebuild the trees.
    fn is_due(&self) -> bool {
        self.reductions().is_none_or(|top| self.changed.members().len() > top.changes_left)
    }

    /// Applies only those changes that bring a new edge. Returns whether that could be done without a rebuild.
    fn admit_new_edges(&mut self, work: &mut Work) -> Result<bool> {
        let Some(Method::Reduced(top)) = &mut self.method else { return Ok(false) };
        let (new, old): (Vec<_>, Vec<_>) =
            self.changed.members().iter().partition(|&&arc| top.layers.graph_edge(arc).is_none());
        self.changed.clear();
        old.into_iter().for_each(|arc| _ = self.changed.insert(arc));
        if !top.follow(&self.graph, &new, work)? {
            self.method = None;
        }
        Ok(self.method.is_some())
    }

    /// Applies the collected changes.
    fn catch_up(&mut self, work: &mut Work) -> Result<()> {
        work.stats.hierarchy_queries += u64::from(self.settings.ceiling.is_none());
        self.method = Some(self.updated_method(work)?);
        Ok(())
    }

    fn updated_method(&mut self, work: &mut Work) -> Result<Method> {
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
                if reductions.follow(&self.graph, &changed, work)? {
                    return Ok(Method::Reduced(reductions));
                }
                reductions.routing.update(&self.graph, &reductions.unrouted, &self.settings, work)?;
                reductions.routing
            }
        };
        work.stats.hierarchy_rebuilds += u64::from(self.settings.ceiling.is_none());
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
            let max_degree = PORTAL_DEGREE * layers.arcs.len().div_ceil(pieces);
            let mut tree = TreeCycles::new(portals, max_degree, smaller, index);
            let recourse = work.stats.hierarchy_recourse;
            tree.follow_portals(&layers, work)?;
            work.stats.hierarchy_recourse = recourse;
            Ok(tree)
        };
        let trees: Vec<_> = (0..settings.trees.min(family.len())).map(plant).collect::<Result<_>>()?;
        let most_portals = trees.iter().map(|tree| tree.portals.count + SPARE_PORTALS * pieces).sum();
        Ok(Reductions {
            routing,
            unrouted: IdSet::default(),
            layers,
            trees,
            most_portals,
            changes_left: len / CHANGES_SHARE + pieces,
        })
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
        let graph_edges = self.graph.edges().filter_map(|(edge, ..)| top.layers.graph_edge(edge));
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

//! The spanner of the auxiliary portal routed graph (`def:Paux`).
//!
//! A portal is split into several nodes of bounded degree. When a new portal takes over edges, the
//! nodes that they came from are split (`claim:paux`), and the new nodes all count as that portal:
//! the paper's split and merge.

use std::collections::BTreeMap;

use super::portals::PortalEdge;
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::PATH_WORK;
use crate::paper::spanner::Spanner;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// The spanner keeps an edge's first length until the edge is this many times longer or shorter, as a new
/// length means a new path.
const MOST_LENGTHENING: i128 = 2;
const MOST_SHORTENING: i128 = 4;

pub(super) struct Auxiliary {
    spanner: Spanner,
    /// The portal edges between different portals, by their arc of the routing graph.
    edges: Arena<ArcId, Option<(PortalEdge, ArcId)>>,
    /// For each edge of the spanner's graph.
    origins: Arena<ArcId, ArcId>,
    slopes: Arena<ArcId, Slope>,
    /// The node that takes each portal's next edge.
    open_nodes: rustc_hash::FxHashMap<Node, Node>,
    max_degree: usize,
}

impl Auxiliary {
    pub fn new(portals: usize, max_degree: usize) -> Self {
        let spanner = Spanner::new(0, Spanner::usual_hops(portals), max_degree);
        let (edges, origins, slopes, open_nodes) = Default::default();
        Self { spanner, edges, origins, slopes, open_nodes, max_degree }
    }

    pub fn edge(&self, arc: ArcId) -> Option<PortalEdge> {
        Some((*self.edges.get(arc)?)?.0)
    }

    pub fn is_member(&self, arc: ArcId) -> bool {
        self.edges[arc].is_some_and(|(_, inner)| self.spanner.is_member(inner))
    }

    /// The edge, and the way back along its path in the spanner (`lem:MinRatioCycleSpanner`), if it has one.
    pub fn cycle(&self, arc: ArcId) -> impl Iterator<Item = Dart> {
        let path = self.edges.get(arc).copied().flatten().map_or(&[][..], |(_, inner)| self.spanner.path(inner));
        let way_back = path.iter().rev().map(|dart| Dart::of(self.origins[dart.arc()], !dart.is_against()));
        [Dart::of(arc, false)].into_iter().chain(way_back)
    }

    /// The sums around the cycle of an edge that is present.
    pub fn cycle_slope(&self, arc: ArcId) -> Slope {
        let Some((edge, inner)) = self.edges[arc] else { return Slope::default() };
        self.spanner
            .path(inner)
            .iter()
            .fold(edge.slope, |sum, &dart| sum + self.slopes[dart.arc()].towards(dart.reversed()))
    }

    fn node_of(&mut self, portal: Node) -> Node {
        let graph = &mut self.spanner.graph;
        let node = self.open_nodes.entry(portal).or_insert_with(|| graph.add_node());
        if graph.leaving(*node).len() >= self.max_degree {
            *node = graph.add_node();
        }
        *node
    }

    /// Sets or removes portal edges. Adds to `affected` every arc whose spanner cycle has changed.
    pub fn update(
        &mut self,
        changes: Vec<(ArcId, Option<PortalEdge>)>,
        affected: &mut IdSet<ArcId>,
        work: &mut Work,
    ) -> Result<()> {
        let (mut arrivals, mut moves) = (Vec::new(), BTreeMap::<[Node; 2], Vec<Dart>>::new());
        for (arc, new) in changes {
            let old = self.edges.entry(arc).take();
            let is_close = |new: PortalEdge, inner| {
                let length = new.slope.length;
                (length / MOST_LENGTHENING..=length.saturating_mul(MOST_SHORTENING))
                    .contains(&self.spanner.graph.length(inner))
            };
            match (old, new) {
                (Some((old, inner)), Some(new)) if is_close(new, inner) || self.spanner.is_member(inner) => {
                    if !is_close(new, inner) {
                        self.spanner.set_length(inner, new.slope.length);
                    }
                    (self.edges[arc], self.slopes[inner]) = (Some((new, inner)), new.slope);
                    for (side, dart) in
                        Dart::both(inner).into_iter().enumerate().filter(|&(side, _)| old.ends[side] != new.ends[side])
                    {
                        moves.entry([self.spanner.graph.tail(dart), new.ends[side]]).or_default().push(dart);
                    }
                    if old.slope != new.slope {
                        self.spanner.users(inner).iter().for_each(|&user| _ = affected.insert(self.origins[user]));
                    }
                    affected.insert(arc);
                }
                _ => {
                    old.into_iter().for_each(|(_, inner)| self.spanner.delete(inner));
                    arrivals.extend(new.map(|edge| (arc, edge)));
                    affected.insert(arc);
                }
            }
        }
        for ([node, portal], darts) in moves {
            let new = self.spanner.split(node, &darts);
            self.open_nodes.entry(portal).or_insert(new);
            work.stats.spanner_splits += 1;
        }
        work.stats.spanner_repairs += self.spanner.repair() as u64;
        arrivals.sort_unstable_by_key(|&(arc, edge)| (edge.slope.length, arc));
        for (arc, edge) in arrivals {
            let ends = edge.ends.map(|portal| self.node_of(portal));
            self.edges[arc] = Some((edge, self.spanner.insert(ends, edge.slope.length)));
            self.origins.push(arc);
            self.slopes.push(edge.slope);
            work.spend(PATH_WORK)?;
        }
        while let Some(inner) = self.spanner.rerouted.pop() {
            affected.insert(self.origins[inner]);
        }
        Ok(())
    }

    /// Checks the spanner, and that each of its nodes stands for one portal.
    #[cfg(test)]
    pub fn check(&self) {
        self.spanner.check();
        let mut portal_of = BTreeMap::new();
        for &(edge, inner) in self.edges.values().iter().flatten() {
            for (node, portal) in self.spanner.graph.ends(inner).into_iter().zip(edge.ends) {
                assert_eq!(*portal_of.entry(node).or_insert(portal), portal);
                assert!(self.spanner.graph.leaving(node).len() <= self.max_degree);
            }
        }
    }
}

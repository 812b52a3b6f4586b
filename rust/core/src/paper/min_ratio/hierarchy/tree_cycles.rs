//! The good cycles of one routing tree, from those of a smaller graph (`algo:TreeCycleToCycle`).
//!
//! A candidate is a tree cycle that passes fewer than two portals, the spanner cycle of a portal
//! edge, or a cycle of the smaller graph: the tree paths between portals, and the spanner.

use rustc_hash::FxHashMap;
use smallvec::SmallVec;

use super::auxiliary::Auxiliary;
use super::layers::Layers;
use super::portals::{PortalEdge, PortalGraph};
use super::ranking::Ranking;
use super::walks::TreeWalk;
use super::{Hierarchy, Settings};
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::REFRESH_WORK;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// The smaller graph gives one candidate for this many of the tree's own, as each must be spelled out and lifted.
const SMALLER_SHARE: usize = 4;

pub(super) struct TreeCycles {
    pub portals: PortalGraph,
    pub auxiliary: Auxiliary,
    pub smaller: Hierarchy,
    /// Scores each off-tree arc by the ratio of its own cycle.
    ranking: Ranking,
    /// The smaller graph numbers its vertices and edges compactly.
    vertices: FxHashMap<Node, Node>,
    images: Arena<ArcId, ArcId>,
    origins: Arena<ArcId, ArcId>,
    affected: IdSet<ArcId>,
    /// Its position among the trees of its level.
    index: usize,
}

impl TreeCycles {
    pub fn new(portals: PortalGraph, max_degree: usize, smaller: Settings, index: usize) -> Self {
        Self {
            auxiliary: Auxiliary::new(portals.count, max_degree),
            portals,
            smaller: Hierarchy::new(smaller),
            ranking: Ranking::default(),
            vertices: FxHashMap::default(),
            images: Arena::default(),
            origins: Arena::default(),
            affected: IdSet::default(),
            index,
        }
    }

    /// Follows the portal edges that have changed, down to the smaller graph.
    pub fn follow_portals(&mut self, layers: &Layers, work: &mut Work) -> Result<()> {
        let mut routed = Vec::new();
        while let Some(arc) = self.portals.changed.pop() {
            work.spend(REFRESH_WORK)?;
            let edge = self.portals.edge(layers, arc);
            if self.portals.is_tree_arc(layers, arc) || self.portals.is_graft(arc) {
                self.pass_down(arc, edge, work);
                continue;
            }
            let (looped, crossing) =
                (edge.filter(|edge| edge.ends[0] == edge.ends[1]), edge.filter(|edge| edge.ends[0] != edge.ends[1]));
            if crossing.is_none() {
                self.ranking.set(arc, looped.map_or(0.0, |edge| edge.slope.ratio()));
            }
            if crossing != self.auxiliary.edge(arc) {
                routed.push((arc, crossing));
            }
        }
        self.auxiliary.update(routed, &mut self.affected, work)?;
        while let Some(arc) = self.affected.pop() {
            work.spend(REFRESH_WORK)?;
            let edge = self.auxiliary.edge(arc);
            self.pass_down(arc, edge.filter(|_| self.auxiliary.is_member(arc)), work);
            if edge.is_some() {
                self.ranking.set(arc, self.own_slope(layers, arc).ratio());
            }
        }
        Ok(())
    }

    fn pass_down(&mut self, arc: ArcId, edge: Option<PortalEdge>, work: &mut Work) {
        if edge.is_some() || self.images.entry(arc).is_some() {
            let image = self.images.entry(arc).get().unwrap_or_else(|| self.origins.push(arc));
            self.images[arc] = image;
            let mut vertex = |portal| {
                let next = crate::tools::arena::Id::new(self.vertices.len());
                *self.vertices.entry(portal).or_insert(next)
            };
            let edge = edge.map(|edge| (edge.ends.map(&mut vertex), edge.slope));
            work.stats.hierarchy_recourse += u64::from(self.smaller.set(image, edge));
        }
    }

    /// The length and gradient of an off-tree arc's own cycle.
    pub fn own_slope(&self, layers: &Layers, arc: ArcId) -> Slope {
        if self.auxiliary.edge(arc).is_none() {
            return self.portals.edge(layers, arc).map_or_else(Slope::default, |edge| edge.slope);
        }
        self.auxiliary.cycle_slope(arc)
    }

    /// The own cycle of an off-tree dart.
    pub fn own_cycle_along(&self, dart: Dart) -> TreeWalk {
        let mut walk = TreeWalk { tree: self.index, off_tree: self.auxiliary.cycle(dart.arc()).collect() };
        if dart.is_against() {
            walk.off_tree.reverse();
            walk.off_tree.iter_mut().for_each(|step| *step = step.reversed());
        }
        walk
    }

    /// Up to `count` own cycles whose ratio is below `-least`, each with the size of its ratio.
    pub fn own_cycles(&mut self, layers: &Layers, count: usize, least: f64) -> Vec<(f64, TreeWalk)> {
        let best = self.ranking.best(count, least);
        let descending = |(score, arc)| {
            let is_against = self.own_slope(layers, arc).gradient > 0;
            (score, self.own_cycle_along(Dart::of(arc, is_against)))
        };
        best.into_iter().map(descending).collect()
    }

    /// The same from the smaller graph. Its edges that are tree paths merge with the paths beside them.
    pub fn smaller_cycles(
        &mut self,
        layers: &Layers,
        count: usize,
        least: f64,
        work: &mut Work,
    ) -> Result<Vec<(f64, TreeWalk)>> {
        let walks = self.smaller.spelled_candidates(count.div_ceil(SMALLER_SHARE), least, work)?;
        let lifted = |darts: Vec<Dart>| {
            let arcs = darts.iter().map(|dart| Dart::of(self.origins[dart.arc()], dart.is_against()));
            let off_tree: SmallVec<_> = arcs.filter(|dart| !self.portals.is_tree_arc(layers, dart.arc())).collect();
            let score = -self.smaller.graph.slope_of(&darts).ratio();
            (!off_tree.is_empty()).then_some((score, TreeWalk { tree: self.index, off_tree }))
        };
        Ok(walks.into_iter().filter_map(lifted).collect())
    }
}

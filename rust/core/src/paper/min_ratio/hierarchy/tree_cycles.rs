//! The good cycles of one routing tree, from those of a smaller graph (`algo:TreeCycleToCycle`).
//!
//! A candidate is a tree cycle that passes fewer than two portals, the spanner cycle of a portal
//! edge, or a cycle of the smaller graph: the tree paths between portals, and the spanner.

use rustc_hash::FxHashMap;

use super::auxiliary::Auxiliary;
use super::flat_walk::{FlatWalk, Hop, Lift, Name, off_forest};
use super::layers::Layers;
use super::portals::{PortalEdge, PortalGraph};
use super::ranking::Ranking;
use super::{Hierarchy, Settings};
use crate::Result;
use crate::paper::Slope;
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

pub(super) struct TreeCycles {
    pub portals: PortalGraph,
    pub auxiliary: Auxiliary,
    pub smaller: Hierarchy,
    /// Scores each off-tree arc by the ratio of its own cycle.
    ranking: Ranking,
    /// The smaller graph numbers its vertices and edges compactly.
    vertices: FxHashMap<Node, Node>,
    images: FxHashMap<ArcId, ArcId>,
    origins: Arena<ArcId, ArcId>,
    affected: IdSet<ArcId>,
    salt: Name,
}

impl TreeCycles {
    pub fn new(portals: PortalGraph, max_degree: usize, smaller: Settings, salt: Name) -> Self {
        Self {
            auxiliary: Auxiliary::new(portals.count, max_degree),
            portals,
            smaller: Hierarchy::new(smaller),
            ranking: Ranking::default(),
            vertices: FxHashMap::default(),
            images: FxHashMap::default(),
            origins: Arena::default(),
            affected: IdSet::default(),
            salt,
        }
    }

    /// Follows the changed arcs of the routing graph, down to the smaller graph.
    pub fn update(&mut self, layers: &Layers, changed: &[ArcId], work: &mut Work) -> Result<()> {
        let portals_before = self.portals.count;
        changed.iter().for_each(|&arc| self.portals.update(layers, arc));
        work.stats.portals_added += (self.portals.count - portals_before) as u64;

        let mut routed = Vec::new();
        while let Some(arc) = self.portals.changed.pop() {
            work.spend(16)?;
            let edge = self.portals.edge(layers, arc);
            if self.portals.is_tree_arc(layers, arc) {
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
            work.spend(16)?;
            let edge = self.auxiliary.edge(arc);
            self.pass_down(arc, edge.filter(|_| self.auxiliary.is_member(arc)), work);
            if edge.is_some() {
                self.ranking.set(arc, self.own_slope(layers, arc).ratio());
            }
        }
        Ok(())
    }

    fn pass_down(&mut self, arc: ArcId, edge: Option<PortalEdge>, work: &mut Work) {
        if edge.is_some() || self.images.contains_key(&arc) {
            let image = *self.images.entry(arc).or_insert_with(|| self.origins.push(arc));
            let mut vertex = |portal| {
                let next = crate::tools::arena::Id::new(self.vertices.len());
                *self.vertices.entry(portal).or_insert(next)
            };
            let edge = edge.map(|edge| (edge.ends.map(&mut vertex), edge.slope));
            work.stats.hierarchy_recourse += u64::from(self.smaller.set(image, edge));
        }
    }

    /// The length and gradient of an off-tree arc's own cycle.
    fn own_slope(&self, layers: &Layers, arc: ArcId) -> Slope {
        if self.auxiliary.edge(arc).is_none() {
            return self.portals.edge(layers, arc).map_or_else(Slope::default, |edge| edge.slope);
        }
        self.auxiliary.cycle(arc).filter_map(|dart| Some(self.auxiliary.edge(dart.arc())?.slope.towards(dart))).sum()
    }

    /// An off-tree arc's own cycle, in the direction of its negative gradient.
    pub fn own_cycle(&self, layers: &Layers, arc: ArcId) -> FlatWalk {
        let cycle: Vec<_> = if self.auxiliary.edge(arc).is_some() {
            self.auxiliary.cycle(arc).collect()
        } else {
            vec![Dart::of(arc, false)]
        };
        let descent = Dart::of(arc, self.own_slope(layers, arc).gradient > 0);
        let with_ends = |dart: Dart| Some((dart, dart.orient(self.portals.edge(layers, dart.arc())?.ends)));
        self.lift(layers, 0).walk(off_forest(descent.orient_path(&cycle).filter_map(with_ends)))
    }

    fn lift<'a>(&'a self, layers: &'a Layers, kind: u64) -> Lift<'a> {
        Lift { layers, portals: &self.portals, salt: 2 * self.salt + kind }
    }

    /// Adds the `count` best own cycles, and the smaller graph's candidates.
    pub fn candidates(
        &mut self,
        layers: &Layers,
        count: usize,
        found: &mut Vec<FlatWalk>,
        work: &mut Work,
    ) -> Result<()> {
        for arc in self.ranking.best(count) {
            found.push(self.own_cycle(layers, arc));
            work.spend(256)?;
        }
        for walk in self.smaller.candidates(count.div_ceil(4), work)? {
            let as_arc = |dart: Dart| Dart::of(self.origins[dart.arc()], dart.is_against());
            found.push(
                self.lift(layers, 1)
                    .walk(walk.into_iter().map(|hop| Hop { dart: hop.dart.get().map_or(hop.dart, as_arc), ..hop })),
            );
        }
        Ok(())
    }
}

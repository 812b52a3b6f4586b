//! The dynamic hierarchical routing graph (`thm:dyn_hrg`): a cover of the degree-reduced graph at
//! each distance scale, each of which gives two layers.

use super::{Graph, Settings};
use crate::Result;
use crate::paper::cover::{Cover, LARGEST_RADIUS};
use crate::paper::degree_reduction::{DegreeReduction, TREE_DEGREE};
use crate::paper::effort::{COVER_REPAIR_WORK, ENTRY_WORK};
use crate::paper::spanner::length_class;
use crate::tools::arena::{Id, IdSet};
use crate::tools::union_find::UnionFind;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// The scales are chosen anew once one edge in this many has been replaced, as they follow the lengths.
const REPLACED_SHARE: usize = 4;

pub(super) struct Routing {
    pub reduced: DegreeReduction,
    /// By increasing radius. The last one holds whole components.
    pub covers: Vec<Cover>,
    /// The scales are chosen anew once this many edges have been replaced.
    changes_left: usize,
}

impl Routing {
    pub fn new(graph: &Graph, settings: &Settings, work: &mut Work) -> Result<Self> {
        let mut edges: Vec<_> = graph.edges().collect();
        edges.sort_unstable_by_key(|&(arc, _, slope)| (slope.length, arc));
        let mut reduced = DegreeReduction::new(settings.degree - TREE_DEGREE);
        for &(arc, ends, slope) in &edges {
            reduced.insert(arc, ends, slope.length);
            work.spend(ENTRY_WORK)?;
        }
        let mut covers: Vec<_> = radii(edges.iter().map(|&(_, ends, slope)| (ends, slope.length)), settings.scales)
            .map(Cover::new)
            .collect();
        covers.iter_mut().try_for_each(|cover| cover.settle(&reduced.graph, work))?;
        Ok(Self { reduced, covers, changes_left: edges.len() / REPLACED_SHARE + 1 })
    }

    /// Catches up with the edges that have `changed`. A length that stays within a factor of two
    /// counts as the same.
    pub fn update(
        &mut self,
        graph: &Graph,
        changed: &IdSet<ArcId>,
        settings: &Settings,
        work: &mut Work,
    ) -> Result<()> {
        let is_as_before = |&arc: &ArcId| match (self.reduced.image(arc), graph.edge(arc)) {
            (Some(image), Some((ends, slope))) => {
                let length = self.reduced.graph.length(image);
                self.reduced.graph.ends(image).map(|node| self.reduced.owners[node]) == ends
                    && (length / 2..=2 * length).contains(&slope.length)
            }
            (image, edge) => image.is_none() && edge.is_none(),
        };
        let replaced: Vec<_> = changed.members().iter().copied().filter(|arc| !is_as_before(arc)).collect();
        self.changes_left = self.changes_left.saturating_sub(replaced.len());
        if self.changes_left == 0 {
            *self = Self::new(graph, settings, work)?;
            return Ok(());
        }
        for arc in replaced {
            work.spend(COVER_REPAIR_WORK)?;
            if let Some(image) = self.reduced.image(arc) {
                let ends = self.reduced.remove(arc);
                self.covers.iter_mut().for_each(|cover| cover.delete(&self.reduced.graph, image, ends, work));
            }
            let first_new = self.reduced.graph.next_arc().index();
            graph.edge(arc).into_iter().for_each(|(ends, slope)| self.reduced.insert(arc, ends, slope.length));
            for new in (first_new..self.reduced.graph.next_arc().index()).map(ArcId::new) {
                self.covers.iter_mut().for_each(|cover| cover.insert(&self.reduced.graph, new));
            }
        }
        self.covers.iter_mut().try_for_each(|cover| cover.settle(&self.reduced.graph, work))
    }
}

/// At most `scales` radii, given the edges by increasing length. They are powers of the least base
/// that makes them few enough, leaving out those at which no components join.
fn radii(edges: impl Iterator<Item = ([Node; 2], i128)>, scales: usize) -> impl Iterator<Item = i128> {
    let (mut sets, mut classes) = (UnionFind::default(), Vec::new());
    for (ends, length) in edges {
        sets.grow(ends[0].max(ends[1]).index() + 1);
        let [a, b] = ends.map(|end| sets.find(end));
        if a != b {
            sets.union(a, b);
            classes.push(length_class(length));
        }
    }
    let mut step = 2;
    loop {
        let mut rounded: Vec<_> = classes.iter().map(|class| class.next_multiple_of(step)).collect();
        rounded.dedup();
        if rounded.len() <= scales {
            // The top cover takes the place of the last.
            rounded.pop();
            return rounded.into_iter().map(|class| 1 << class).chain([LARGEST_RADIUS]);
        }
        step += 1;
    }
}

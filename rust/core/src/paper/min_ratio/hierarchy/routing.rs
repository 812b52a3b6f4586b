//! The dynamic hierarchical routing graph (`thm:dyn_hrg`): a cover of the degree-reduced graph at
//! each distance scale, each of which gives two layers.

use super::{Graph, Settings};
use crate::Result;
use crate::paper::cover::{Cover, LARGEST_RADIUS, TreeId};
use crate::paper::degree_reduction::{DegreeReduction, TREE_DEGREE};
use crate::paper::effort::{COVER_REPAIR_WORK, ENTRY_WORK};
use crate::paper::spanner::length_class;
use crate::tools::arena::{Id, IdSet};
use crate::tools::union_find::UnionFind;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// The scales are chosen anew once one edge in this many has been replaced, as they follow the lengths.
const REPLACED_SHARE: usize = 4;

/// Between rebuilds, an edge leaves the covers once it is this many times as long as they think. At 16 the repairs
/// bring so many portals that the trees are rebuilt half again as often.
const LARGEST_GROWTH: i128 = 256;

/// A node that level 0 of a cover has placed anew in a piece, or has taken out of it.
#[derive(Clone, Copy)]
pub(super) struct Repair {
    pub scale: usize,
    pub piece: TreeId,
    pub node: Node,
}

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

    /// Takes out those of the `changed` edges that have gone or grown much longer. Returns the repairs, or `None` if a
    /// cover is due to be rebuilt.
    pub fn cut(&mut self, graph: &Graph, changed: &[ArcId], work: &mut Work) -> Result<Option<Vec<Repair>>> {
        let mut repairs = Vec::new();
        for &edge in changed {
            let Some(image) = self.reduced.image(edge) else { continue };
            let longest = self.reduced.graph.length(image).saturating_mul(LARGEST_GROWTH);
            if graph.edge(edge).is_none_or(|(ends, slope)| ends != self.ends(image) || slope.length > longest) {
                self.remove(edge, |repair| repairs.push(repair), work);
                work.spend(COVER_REPAIR_WORK)?;
            }
        }
        Ok(self.covers.iter().all(|cover| !cover.is_due()).then_some(repairs))
    }

    fn ends(&self, image: ArcId) -> [Node; 2] {
        self.reduced.graph.ends(image).map(|node| self.reduced.owners[node])
    }

    fn remove(&mut self, edge: ArcId, mut note: impl FnMut(Repair), work: &mut Work) {
        let Some(image) = self.reduced.image(edge) else { return };
        let ends = self.reduced.remove(edge);
        for (scale, cover) in self.covers.iter_mut().enumerate() {
            let moved = cover.delete(&self.reduced.graph, image, ends, work);
            moved.into_iter().for_each(|(piece, node)| note(Repair { scale, piece, node }));
        }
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
                self.ends(image) == ends && (length / 2..=2 * length).contains(&slope.length)
            }
            (image, edge) => image.is_none() && edge.is_none(),
        };
        let replaced: Vec<_> = changed.members().iter().copied().filter(|arc| !is_as_before(arc)).collect();
        self.changes_left = self.changes_left.saturating_sub(replaced.len());
        // With so many, each cover would be rebuilt anyway.
        if self.changes_left == 0 || replaced.len() > graph.len.isqrt() {
            *self = Self::new(graph, settings, work)?;
            return Ok(());
        }
        for arc in replaced {
            work.spend(COVER_REPAIR_WORK)?;
            self.remove(arc, drop, work);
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

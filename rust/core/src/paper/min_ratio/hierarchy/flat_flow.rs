//! Flow on the flat forests (`thm:flow_maint`), so that a step need not touch every edge of its cycle.
//!
//! A tree enters the link-cut forest once long cycles on it have paid for that, and leaves when it is rebuilt.

use super::Reductions;
use super::flat_forest::{EdgeState, FlatForest};
use super::walks::{TreeWalk, net};
use crate::paper::Slope;
use crate::paper::link_cut::CellId;
use crate::paper::min_ratio::{Folded, Proposal, Report};
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart};
use crate::work::Work;

/// Each unfolding makes room for a step this many times as large, so that a long step takes few of them.
const UNFOLDING: i128 = 4;

/// A cycle as paths on one flat forest, and the graph's darts between them.
#[derive(Clone, Debug, Default)]
pub(super) struct FoldedCycle {
    tree: usize,
    paths: Vec<[CellId; 2]>,
    off_forest: Vec<Dart>,
    pub slope: Slope,
    hops: usize,
}

#[derive(Default)]
pub(super) struct FlatFlow {
    pub edges: Arena<ArcId, EdgeState>,
    forests: Vec<Option<FlatForest>>,
    /// For each tree, the edges on its long cycles so far.
    credit: Vec<usize>,
    /// Unreported flow that is on no forest. Its edges are `due` to be reported after the next step.
    loose: Arena<ArcId, i128>,
    due: IdSet<ArcId>,
}

impl FlatFlow {
    pub fn slope_of(&self, darts: &[Dart]) -> Slope {
        darts.iter().map(|&dart| self.edges[dart.arc()].slope.towards(dart)).sum()
    }

    /// The edge's flow must be reported.
    pub fn update(&mut self, arc: ArcId, state: EdgeState) {
        *self.edges.entry(arc) = state;
        self.loose.entry(arc);
        self.forests.iter_mut().flatten().for_each(|forest| forest.update(arc, &state));
    }

    /// Returns the edge's unreported flow.
    pub fn remove(&mut self, arc: ArcId) -> i128 {
        self.edges[arc].is_present = false;
        self.forests.iter_mut().flatten().map(|forest| forest.remove(arc)).sum::<i128>() + self.settle(arc)
    }

    fn settle(&mut self, arc: ArcId) -> i128 {
        let on_forests: i128 = self.forests.iter_mut().flatten().map(|forest| forest.settle(arc)).sum();
        on_forests + std::mem::take(&mut self.loose[arc])
    }

    fn add_loose(&mut self, arc: ArcId, amount: i128) {
        self.loose[arc] += amount;
        self.due.insert(arc);
    }

    /// Takes the flow off the forests, and drops them.
    pub fn clear_forests(&mut self) {
        self.credit.clear();
        for mut forest in std::mem::take(&mut self.forests).into_iter().flatten() {
            let unreported = self.edges.ids().map(|arc| (arc, forest.settle(arc)));
            unreported.filter(|&(_, amount)| amount != 0).for_each(|(arc, amount)| self.add_loose(arc, amount));
        }
    }

    /// Reports the edges that are due.
    pub fn report(&mut self, reports: &mut Vec<Report>) {
        while let Some(arc) = self.due.pop() {
            if self.edges[arc].is_present {
                reports.push((arc, self.settle(arc)));
            }
        }
    }

    /// Hears of a long cycle, and returns whether those so far have had as many edges as the tree.
    pub fn affords_forest(&mut self, top: &Reductions, tree: usize, hops: usize) -> bool {
        self.credit.resize(top.trees.len(), 0);
        self.credit[tree] += hops;
        self.credit[tree] > top.layers.exits.len()
    }

    /// Finds a walk's present sums, in O(log n) for each path. `None` if it has lost an edge.
    pub fn fold(&mut self, top: &Reductions, walk: &TreeWalk, hops: usize) -> Option<FoldedCycle> {
        let steps = walk.off_tree.iter().flat_map(|step| step.orient_path(top.layers.walk(step.arc())));
        let off_forest = Vec::from_iter(steps);
        let slope = self.slope_of(&off_forest);
        let mut cycle = FoldedCycle { tree: walk.tree, paths: Vec::new(), off_forest, slope, hops };
        self.forests.resize_with(top.trees.len(), || None);
        let tree = &top.trees[walk.tree].portals.forest;
        let forest = self.forests[walk.tree].get_or_insert_with(|| FlatForest::new(&top.layers, tree, &self.edges));
        for ends in walk.paths(&top.layers) {
            let Some(path) = forest.path(ends) else { continue };
            cycle.paths.push(path);
            cycle.slope = cycle.slope + forest.slope(path)?;
        }
        Some(cycle)
    }

    fn forest_of(&mut self, cycle: &FoldedCycle) -> &mut FlatForest {
        self.forests[cycle.tree].as_mut().expect("the cycle has been folded on it")
    }

    pub fn propose(&mut self, cycle: &FoldedCycle) -> Proposal {
        let reach = self.forest_of(cycle).reach(&cycle.paths);
        let folded = Folded { gradient: cycle.slope.gradient, reach };
        Proposal { darts: net(cycle.off_forest.clone()), folded: Some(folded) }
    }

    pub fn unfold(&mut self, cycle: &FoldedCycle, proposal: &mut Proposal) {
        let (forest, Some(folded)) = (self.forest_of(cycle), &mut proposal.folded) else { return };
        forest.spell_out(&cycle.paths, (folded.reach + 1).saturating_mul(UNFOLDING), &mut proposal.darts);
        folded.reach = forest.reach(&cycle.paths);
        proposal.darts = net(std::mem::take(&mut proposal.darts));
    }

    /// Sends flow along darts that are spelled out.
    pub fn push_darts(&mut self, darts: &[Dart], amount: i128) {
        darts.iter().for_each(|dart| self.add_loose(dart.arc(), dart.signed(amount)));
    }

    /// Sends flow around a folded cycle: one operation for each path, and one for each edge detected.
    pub fn push(&mut self, cycle: &FoldedCycle, amount: i128, work: &mut Work) {
        self.push_darts(&cycle.off_forest, amount);
        let detected = Vec::from_iter(self.forest_of(cycle).push(&cycle.paths, amount));
        work.stats.forest_paths += cycle.paths.len() as u64;
        work.stats.forest_edges += cycle.hops as u64;
        work.stats.detected_edges += detected.len() as u64;
        detected.into_iter().for_each(|arc| _ = self.due.insert(arc));
    }
}

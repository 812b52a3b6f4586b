//! The paper's solver (`thm:solver_ds`): the hierarchy proposes cycles, and flow moves along them.
//!
//! One query yields many candidates, and each is judged by the current lengths and gradients when its
//! turn comes, so the hierarchy catches up only when they have run out. When it has nothing good enough,
//! the exact search works on the proof. A cycle found there is a miss.

use super::bar::Bar;
use super::flat_flow::{FlatFlow, FoldedCycle};
use super::flat_forest::EdgeState;
use super::walks::{TreeWalk, net};
use super::{Hierarchy, Settings, Source};
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::PATH_WORK;
use crate::paper::min_ratio::exact::ExactOracle;
use crate::paper::min_ratio::{Oracle, Proposal, Quality, Report, TwoWayDijkstra};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// The flow that an arc may hide, as a share of its slack. The forests have half of it, and those that they
/// have replaced the other half. It is small, so that lengths stay nearly right.
const STALENESS: i128 = 32;

/// A query asks each tree for many candidates, so that several steps share its cost. It asks for more the more of
/// the last ones were taken, as each step spoils some of the others.
const FEWEST_CANDIDATES: usize = 24;
const CANDIDATES_PER_TAKEN: usize = 4;

/// A candidate's ratio must come to this share of the bar. It is below 1, as the hierarchy knows slopes only roughly.
const SHORTLISTING: f64 = 0.8;

/// A cycle with at most this many edges for each path is spelled out, which is faster.
const SHORT_PATH: usize = 16;

pub(crate) struct HierarchySolver {
    hierarchy: Hierarchy,
    exact: ExactOracle,
    flow: FlatFlow,
    /// The best last.
    candidates: Vec<TreeWalk>,
    /// The sources that may have something new to say, the first last.
    unasked: Vec<Source>,
    /// The last proposal, if it was not spelled out.
    folded: Option<FoldedCycle>,
    /// How many of the last candidates have been taken.
    taken: usize,
    bar: Bar,
}

impl HierarchySolver {
    pub fn new(quality: Quality) -> Self {
        Self {
            hierarchy: Hierarchy::new(Settings::default()),
            exact: ExactOracle::new(quality),
            flow: FlatFlow::default(),
            candidates: Vec::new(),
            unasked: Vec::new(),
            folded: None,
            taken: 0,
            bar: Bar::default(),
        }
    }

    /// Proposes a candidate if it passes the bar, and returns its ratio.
    fn judge(&mut self, walk: &TreeWalk, proposal: &mut Proposal) -> Option<f64> {
        let top = self.hierarchy.reductions()?;
        let tree = &top.trees[walk.tree].portals.forest;
        let (hops, passes) = (walk.hops(&top.layers, tree), |slope: Slope| {
            Some(slope.ratio()).filter(|&ratio| ratio < -self.bar.height)
        });
        if hops <= SHORT_PATH * walk.off_tree.len() || !self.flow.affords_forest(top, walk.tree, hops) {
            let darts = net(walk.spelled_out(&top.layers, tree));
            let ratio = passes(self.flow.slope_of(&darts))?;
            proposal.darts = darts;
            return Some(ratio);
        }
        let cycle = self.flow.fold(top, walk, hops)?;
        let ratio = passes(cycle.slope)?;
        *proposal = self.flow.propose(&cycle);
        self.folded = Some(cycle);
        Some(ratio)
    }

    fn ask_hierarchy(&mut self, source: Source, work: &mut Work) -> Result<()> {
        let rebuilds = work.stats.hierarchy_rebuilds;
        if source == Source::OwnCycles {
            self.hierarchy.catch_up(work)?;
        }
        if work.stats.hierarchy_rebuilds > rebuilds {
            self.flow.clear_forests();
        }
        let count = FEWEST_CANDIDATES + CANDIDATES_PER_TAKEN * std::mem::take(&mut self.taken);
        let mut rated = self.hierarchy.candidates(source, count, self.bar.height * SHORTLISTING, work)?;
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.candidates = rated.into_iter().map(|(_, walk)| walk).collect();
        Ok(())
    }

    fn note_change(&mut self) {
        self.unasked.clear();
        self.unasked.extend([Source::SmallerGraphs, Source::OwnCycles]);
    }

    fn set(&mut self, arc: ArcId, ends: [Node; 2], state: EdgeState) {
        let (slope, known) = (state.slope, self.hierarchy.graph.edge(arc));
        // The hierarchy hears only of a length that has doubled or halved, or a gradient that has moved as far.
        let is_close = |(_, known): (_, Slope)| {
            let drift = slope.length.abs_diff(known.length).max(slope.gradient.abs_diff(known.gradient));
            drift < known.length.min(slope.length).unsigned_abs()
        };
        if !known.is_some_and(is_close) && self.hierarchy.set(arc, Some((ends, slope))) {
            self.note_change();
        }
        self.flow.update(arc, state);
    }

    fn tolerance(&self, slack: i128) -> i128 {
        slack / (2 * STALENESS * self.hierarchy.settings.trees as i128)
    }
}

impl Oracle for HierarchySolver {
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], cost: i64, slope: Slope, slack: i128) {
        self.exact.insert(arc, ends, cost, slope, slack);
        self.set(arc, ends, EdgeState { is_present: true, slope, cost, tolerance: self.tolerance(slack) });
    }

    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128) {
        self.exact.update(arc, slope, slack);
        let state = EdgeState { slope, tolerance: self.tolerance(slack), ..self.flow.edges[arc] };
        self.set(arc, self.hierarchy.graph.edge(arc).unwrap_or_default().0, state);
    }

    fn remove(&mut self, arc: ArcId) -> i128 {
        self.exact.remove(arc);
        self.hierarchy.set(arc, None);
        self.note_change();
        self.candidates.clear();
        self.flow.remove(arc)
    }

    fn search(&mut self, suspect: Dart, proposal: &mut Proposal, work: &mut Work) -> Result<()> {
        self.folded = None;
        loop {
            while let Some(walk) = self.candidates.pop() {
                work.spend(PATH_WORK)?;
                if let Some(ratio) = self.judge(&walk, proposal) {
                    self.bar.note_step(ratio, work);
                    self.taken += 1;
                    return Ok(());
                }
            }
            let Some(source) = self.unasked.pop() else { break };
            self.ask_hierarchy(source, work)?;
        }
        self.exact.search(suspect, proposal, work)?;
        if !proposal.is_empty() {
            self.bar.note_miss(work);
        }
        Ok(())
    }

    fn unfold(&mut self, proposal: &mut Proposal) {
        self.folded.iter().for_each(|cycle| self.flow.unfold(cycle, proposal));
    }

    fn push(&mut self, proposal: &Proposal, amount: i128, reports: &mut Vec<Report>, work: &mut Work) {
        match self.folded.take() {
            Some(cycle) => self.flow.push(&cycle, amount, work),
            None => self.flow.push_darts(&proposal.darts, amount),
        }
        self.flow.report(reports);
        work.stats.refreshed_edges += reports.len() as u64;
    }

    fn flush(&mut self, reports: &mut Vec<Report>) {
        self.flow.clear_forests();
        self.flow.report(reports);
    }

    fn staleness(&self) -> f64 {
        1.0 / STALENESS as f64
    }

    fn proof(&mut self) -> &mut TwoWayDijkstra {
        self.exact.proof()
    }
}

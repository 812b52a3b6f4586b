//! The paper's solver (`thm:solver_ds`): the hierarchy proposes cycles, and flow moves along them.
//!
//! One query yields many candidates, and each is judged by the current lengths and gradients when its turn comes.

use super::bar::{self, Bar};
use super::flat_flow::{FlatFlow, FoldedCycle};
use super::flat_forest::EdgeState;
use super::walks::{TreeWalk, net};
use super::{Hierarchy, Settings, Source};
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::PATH_WORK;
use crate::paper::min_ratio::{Proposal, Report};
use crate::tools::arena::IdSet;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// The flow that an arc may hide, as a share of its slack. The forests have half of it, and those that they
/// have replaced the other half. It is small, so that lengths stay nearly right.
pub(crate) const STALENESS: i128 = 32;

/// A query asks each tree for many candidates, so that several steps share its cost. It asks for more the more of
/// the last ones were taken, as each step spoils some of the others.
const FEWEST_CANDIDATES: usize = 24;
const CANDIDATES_PER_TAKEN: usize = 4;

/// Beside the own cycles of the darts that a round names, it gets one of the best for this many of them.
const DARTS_PER_CANDIDATE: usize = 5;

/// A candidate's ratio must come to this share of the bar. It is below 1, as the hierarchy knows slopes only roughly.
const SHORTLISTING: f64 = 0.8;

/// A cycle with at most this many edges for each path is spelled out, which is faster.
const SHORT_PATH: usize = 64;

/// The counter of quality is an integer, and so counts in thousandths.
const FULL_QUALITY: f64 = 1000.0;

/// What a round asks of the hierarchy, from the cheapest to the dearest.
#[derive(Clone, Copy, PartialEq)]
pub(crate) enum Query {
    /// The own cycles of some arcs, with no news taken in but new arcs.
    AsItWas,
    /// The same and the best of all own cycles, with all news taken in.
    OwnCycles,
    SmallerGraphs,
}

pub(crate) struct HierarchySolver {
    hierarchy: Hierarchy,
    flow: FlatFlow,
    /// The best last.
    candidates: Vec<TreeWalk>,
    /// The sources that may have something new to say, the first last.
    unasked: Vec<Source>,
    /// The last proposal, if it was not spelled out.
    folded: Option<FoldedCycle>,
    /// Whether the next step is along one of the hierarchy's cycles.
    has_proposed: bool,
    /// How many of the last candidates have been taken.
    taken: usize,
    bar: Bar,
    seen: IdSet<ArcId>,
}

impl Default for HierarchySolver {
    fn default() -> Self {
        let (flow, candidates, unasked, folded, has_proposed, taken, bar, seen) = Default::default();
        let hierarchy = Hierarchy::new(Settings::default());
        Self { hierarchy, flow, candidates, unasked, folded, has_proposed, taken, bar, seen }
    }
}

impl HierarchySolver {
    /// Inserts or changes an arc whose flow is fully reported. `slack` is its distance to the nearer bound.
    pub fn set(&mut self, arc: ArcId, ends: [Node; 2], slope: Slope, slack: i128) {
        // The hierarchy hears only of a length that has doubled or halved, or a gradient that has moved as far.
        let is_close = |(_, known): (_, Slope)| {
            let drift = slope.length.abs_diff(known.length).max(slope.gradient.abs_diff(known.gradient));
            drift < known.length.min(slope.length).unsigned_abs()
        };
        if !self.hierarchy.graph.edge(arc).is_some_and(is_close) && self.hierarchy.set(arc, Some((ends, slope))) {
            self.note_change();
        }
        let tolerance = slack >> (2 * STALENESS * self.hierarchy.settings.trees as i128).ilog2();
        self.flow.update(arc, EdgeState { is_present: true, slope, tolerance });
    }

    /// Returns the arc's unreported flow.
    pub fn remove(&mut self, arc: ArcId) -> i128 {
        self.hierarchy.set(arc, None);
        self.note_change();
        self.candidates.clear();
        self.flow.remove(arc)
    }

    fn note_change(&mut self) {
        self.unasked.clear();
        self.unasked.extend([Source::SmallerGraphs, Source::OwnCycles]);
    }

    /// Brings the hierarchy up to date, in all or only in its new arcs.
    fn catch_up(&mut self, is_whole: bool, work: &mut Work) -> Result<()> {
        let rebuilds = work.stats.hierarchy_rebuilds;
        if !is_whole && self.hierarchy.admit_new_edges(work)? {
            return Ok(());
        }
        if self.hierarchy.is_due() {
            // A rebuild costs the same however much has changed.
            for (arc, state) in self.flow.edges.iter() {
                self.hierarchy.set(arc, self.hierarchy.graph.edge(arc).map(|(ends, _)| (ends, state.slope)));
            }
        }
        self.hierarchy.catch_up(work)?;
        if work.stats.hierarchy_rebuilds > rebuilds {
            self.flow.clear_forests();
        }
        Ok(())
    }

    fn list_best(&mut self, source: Source, count: usize, work: &mut Work) -> Result<()> {
        let count = FEWEST_CANDIDATES + count;
        let mut rated = self.hierarchy.candidates(source, count, self.bar.height * SHORTLISTING, work)?;
        rated.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.candidates.extend(rated.into_iter().map(|(_, walk)| walk));
        Ok(())
    }

    /// Lists candidates for `next_candidate`, for a caller who would like flow along these darts.
    pub fn ask(&mut self, query: Query, darts: impl ExactSizeIterator<Item = Dart>, work: &mut Work) -> Result<()> {
        let count = darts.len() / DARTS_PER_CANDIDATE;
        if query == Query::SmallerGraphs {
            return self.list_best(Source::SmallerGraphs, count, work);
        }
        self.catch_up(query == Query::OwnCycles, work)?;
        darts.for_each(|dart| self.hierarchy.own_cycles_along(dart, &mut self.candidates));
        self.candidates.reverse();
        if query == Query::OwnCycles { self.list_best(Source::OwnCycles, count, work) } else { Ok(()) }
    }

    /// Puts the next candidate into `proposal`, unless they have run out.
    pub fn next_candidate(&mut self, proposal: &mut Proposal, work: &mut Work) -> Result<bool> {
        self.has_proposed = false;
        while !self.has_proposed
            && let Some(walk) = self.candidates.pop()
        {
            work.spend(PATH_WORK)?;
            self.has_proposed = self.open(&walk, proposal).is_some();
        }
        Ok(self.has_proposed)
    }

    /// Spells a walk out, or folds it. A folded one is known only roughly, and so must descend clearly.
    fn open(&mut self, walk: &TreeWalk, proposal: &mut Proposal) -> Option<()> {
        self.folded = None;
        proposal.clear();
        let top = self.hierarchy.reductions()?;
        let tree = &top.trees[walk.tree].portals.forest;
        let hops = walk.hops_beyond(SHORT_PATH * walk.off_tree.len(), &top.layers, tree);
        if let Some(hops) = hops.filter(|&hops| self.flow.affords_forest(top, walk.tree, hops)) {
            let cycle = self.flow.fold(top, walk, hops).filter(|cycle| cycle.slope.ratio() < -bar::LOWEST)?;
            *proposal = self.flow.propose(&cycle);
            self.folded = Some(cycle);
            return Some(());
        }
        walk.spell_out(&top.layers, tree, &mut proposal.darts);
        self.seen.clear();
        if !proposal.darts.iter().all(|dart| self.seen.insert(dart.arc())) {
            proposal.darts = net(std::mem::take(&mut proposal.darts));
        }
        (!proposal.is_empty()).then_some(())
    }

    fn ratio(&self, proposal: &Proposal) -> f64 {
        self.folded.as_ref().map_or_else(|| self.flow.slope_of(&proposal.darts), |cycle| cycle.slope).ratio()
    }

    /// Puts a cycle that passes the bar into `proposal`, or leaves that empty. It queries the hierarchy only when the
    /// candidates have run out.
    pub fn propose(&mut self, proposal: &mut Proposal, work: &mut Work) -> Result<()> {
        loop {
            while self.next_candidate(proposal, work)? {
                if self.ratio(proposal) < -self.bar.height {
                    self.bar.note_step();
                    self.taken += 1;
                    return Ok(());
                }
            }
            self.folded = None;
            proposal.clear();
            let Some(source) = self.unasked.pop() else { return Ok(()) };
            if source == Source::OwnCycles {
                self.catch_up(true, work)?;
            }
            let count = CANDIDATES_PER_TAKEN * std::mem::take(&mut self.taken);
            self.list_best(source, count, work)?;
        }
    }

    /// Spells out more of a folded proposal, so that its reach grows.
    pub fn unfold(&mut self, proposal: &mut Proposal) {
        self.folded.iter().for_each(|cycle| self.flow.unfold(cycle, proposal));
    }

    /// Sends flow around the last proposal. If there was none, the cycle must be spelled out, and is a miss.
    pub fn push(&mut self, proposal: &Proposal, amount: i128, reports: &mut Vec<Report>, work: &mut Work) {
        if !self.has_proposed {
            self.bar.note_miss();
            work.stats.hierarchy_misses += 1;
        } else if amount > 0 {
            work.stats.hierarchy_steps += 1;
            work.stats.hierarchy_quality += (-FULL_QUALITY * self.ratio(proposal)).min(FULL_QUALITY) as u64;
        }
        match self.folded.take() {
            Some(cycle) => self.flow.push(&cycle, amount, work),
            None => self.flow.push_darts(&proposal.darts, amount),
        }
        self.flow.report(reports);
    }

    /// Reports all flow that is still unreported.
    pub fn flush(&mut self, reports: &mut Vec<Report>) {
        self.flow.clear_forests();
        self.flow.report(reports);
    }
}

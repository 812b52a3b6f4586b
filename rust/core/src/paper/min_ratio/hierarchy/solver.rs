//! The paper's solver (`thm:solver_ds`): the hierarchy proposes cycles, and flow moves along them on
//! the flat forest.
//!
//! One query yields many candidates, and each is judged by the current lengths and gradients when
//! its turn comes, so the hierarchy catches up only when they have run out. When it has nothing good
//! enough, the exact repair works on the proof. A cycle found there is a miss, and lowers the bar.

use super::flat_flow::FlatFlow;
use super::flat_walk::{FlatWalk, net_darts, off_forest};
use super::{Hierarchy, Settings};
use crate::Result;
use crate::paper::Slope;
use crate::paper::min_ratio::exact::ExactOracle;
use crate::paper::min_ratio::{Oracle, Quality, Report, TwoWayDijkstra};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// An arc is reported once its traffic reaches `2^-STALENESS_BITS` of its slack.
const STALENESS_BITS: u32 = 5;

/// A cycle is taken if its ratio is below minus the bar. The lowest is well above the staleness, so
/// that every step is real progress.
const FIRST_BAR: f64 = 0.9;
const LOWEST_BAR: f64 = 0.15;
const BAR_AFTER_MISS: f64 = 0.9;

pub(crate) struct HierarchySolver {
    hierarchy: Hierarchy,
    exact: ExactOracle,
    flow: FlatFlow,
    /// The best last, each with its net darts.
    candidates: Vec<(FlatWalk, Vec<Dart>)>,
    /// Whether the hierarchy may have something new to say.
    is_stale: bool,
    chosen: FlatWalk,
    bar: f64,
}

impl HierarchySolver {
    pub fn new(quality: Quality) -> Self {
        Self {
            hierarchy: Hierarchy::new(Settings::default()),
            exact: ExactOracle::new(quality),
            flow: FlatFlow::default(),
            candidates: Vec::new(),
            is_stale: true,
            chosen: FlatWalk::new(),
            bar: FIRST_BAR,
        }
    }

    fn next_good_candidate(&mut self) -> Option<(FlatWalk, Vec<Dart>)> {
        std::iter::from_fn(|| self.candidates.pop())
            .find(|(_, net)| self.hierarchy.graph.slope_of(net).ratio() < -self.bar)
    }

    fn ask_hierarchy(&mut self, work: &mut Work) -> Result<()> {
        let walks = self.hierarchy.candidates(8 + self.hierarchy.graph.len / 16, work)?;
        let rate = |walk: FlatWalk| {
            let net = net_darts(&walk);
            (self.hierarchy.graph.slope_of(&net).ratio(), walk, net)
        };
        let mut rated: Vec<_> = walks.into_iter().map(rate).collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        self.candidates = rated.into_iter().map(|(_, walk, net)| (walk, net)).collect();
        self.is_stale = false;
        Ok(())
    }

    fn ends(&self, dart: Dart) -> [Node; 2] {
        dart.orient(self.hierarchy.graph.edge(dart.arc()).unwrap_or_default().0)
    }

    fn set(&mut self, arc: ArcId, ends: [Node; 2], slope: Slope, slack: i128) {
        self.is_stale |= self.hierarchy.set(arc, Some((ends, slope)));
        self.flow.update(arc, slope, slack >> STALENESS_BITS);
    }
}

impl Oracle for HierarchySolver {
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], slope: Slope, slack: i128) {
        self.exact.insert(arc, ends, slope, slack);
        self.set(arc, ends, slope, slack);
    }

    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128) {
        self.exact.update(arc, slope, slack);
        self.set(arc, self.ends(Dart::of(arc, false)), slope, slack);
    }

    fn remove(&mut self, arc: ArcId) -> i128 {
        self.exact.remove(arc);
        self.is_stale |= self.hierarchy.set(arc, None);
        self.candidates.clear();
        self.flow.remove(arc)
    }

    fn search(&mut self, suspect: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        let mut found = self.next_good_candidate();
        if found.is_none() && self.is_stale {
            self.ask_hierarchy(work)?;
            found = self.next_good_candidate();
        }
        if let Some((walk, net)) = found {
            (self.chosen, *cycle) = (walk, net);
            work.stats.hierarchy_steps += 1;
            return Ok(());
        }
        self.exact.search(suspect, cycle, work)?;
        if !cycle.is_empty() {
            self.chosen = off_forest(cycle.iter().map(|&dart| (dart, self.ends(dart))));
            self.bar = (self.bar * BAR_AFTER_MISS).max(LOWEST_BAR);
            work.stats.hierarchy_misses += 1;
        }
        Ok(())
    }

    fn push(&mut self, _: &[Dart], amount: i128, reports: &mut Vec<Report>, work: &mut Work) {
        work.stats.forest_paths += self.flow.push(&self.hierarchy.graph, &self.chosen, amount, reports) as u64;
        work.stats.refreshed_edges += reports.len() as u64;
        // Most of a large forest is left over from trees that have since been rebuilt.
        if self.flow.len() > 1024 + 8 * self.hierarchy.graph.len {
            self.flow.flush(reports);
        }
    }

    fn flush(&mut self, reports: &mut Vec<Report>) {
        self.flow.flush(reports);
    }

    fn staleness(&self) -> f64 {
        0.5f64.powi(STALENESS_BITS as i32)
    }

    fn proof(&mut self) -> &mut TwoWayDijkstra {
        self.exact.proof()
    }
}

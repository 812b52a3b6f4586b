//! The simplest rival of the hierarchy inside the interior point method: one minimum spanning tree, made
//! anew at each query, and the cycles that the other edges close with it. It has the same bar, and the
//! same exact search behind it.

use std::cell::Cell;
use std::time::Instant;

use super::Graph;
use super::bar::Bar;
use super::walks::net;
use crate::paper::Slope;
use crate::paper::min_ratio::exact::ExactOracle;
use crate::paper::min_ratio::{Oracle, Proposal, Quality, Report, TwoWayDijkstra};
use crate::tools::arena::{Arena, Id};
use crate::tools::union_find::UnionFind;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::Work;
use crate::{Cycles, Engine, Goal, IncrementalGraph, Problem, Result};

thread_local! {
    /// Whether this takes the hierarchy's place.
    pub static IS_IN_USE: Cell<bool> = const { Cell::new(false) };
}

pub struct SpanningTree {
    exact: ExactOracle,
    graph: Graph,
    nodes: usize,
    candidates: Vec<Vec<Dart>>,
    is_stale: bool,
    bar: Bar,
}

impl SpanningTree {
    pub fn new(quality: Quality) -> Self {
        let (graph, nodes, candidates, bar) = Default::default();
        Self { exact: ExactOracle::new(quality), graph, nodes, candidates, is_stale: true, bar }
    }

    /// Each node's dart to its parent, with that parent.
    fn tree(&self) -> Arena<Node, Option<(Dart, Node)>> {
        let (mut edges, mut sets) = (Vec::from_iter(self.graph.edges()), UnionFind::default());
        edges.sort_unstable_by_key(|&(arc, _, slope)| (slope.length, arc));
        sets.grow(self.nodes);
        let mut arriving = Arena::<Node, Vec<_>>::filled(self.nodes, Vec::new());
        for (arc, ends, _) in edges {
            let [a, b] = ends.map(|end| sets.find(end));
            if a != b {
                sets.union(a, b);
                for dart in Dart::both(arc) {
                    arriving[dart.orient(ends)[HEAD]].push((dart, dart.orient(ends)[TAIL]));
                }
            }
        }
        let mut ups = Arena::filled(self.nodes, None);
        let mut stack = Vec::from_iter(arriving.ids().filter(|&node| sets.find(node) == node));
        while let Some(node) = stack.pop() {
            let parent = ups[node].map(|(_, parent)| parent);
            for &(dart, child) in arriving[node].iter().filter(|&&(_, child)| Some(child) != parent) {
                ups[child] = Some((dart, node));
                stack.push(child);
            }
        }
        ups
    }

    fn query(&mut self) {
        let ups = self.tree();
        let way_up = |node: Node| std::iter::successors(ups[node], |&(_, parent)| ups[parent]).map(|(dart, _)| dart);
        let rated = |(arc, [tail, head], _): (ArcId, [Node; 2], Slope)| {
            let around = way_up(head).chain(way_up(tail).map(Dart::reversed));
            let cycle = net([Dart::of(arc, false)].into_iter().chain(around).collect());
            let ratio = self.graph.slope_of(&cycle).ratio();
            let descending = || if ratio < 0.0 { cycle } else { cycle.into_iter().map(Dart::reversed).collect() };
            (ratio.abs() > self.bar.height).then(|| (ratio.abs(), descending()))
        };
        let mut cycles = Vec::from_iter(self.graph.edges().filter_map(rated));
        cycles.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.candidates = cycles.into_iter().map(|(_, cycle)| cycle).collect();
    }
}

impl Oracle for SpanningTree {
    fn insert(&mut self, arc: ArcId, ends: [Node; 2], cost: i64, slope: Slope, slack: i128) {
        self.exact.insert(arc, ends, cost, slope, slack);
        self.nodes = self.nodes.max(ends[TAIL].max(ends[HEAD]).index() + 1);
        (*self.graph.edges.entry(arc), self.is_stale) = (Some((ends, slope)), true);
    }

    fn update(&mut self, arc: ArcId, slope: Slope, slack: i128) {
        self.exact.update(arc, slope, slack);
        (self.graph.edges[arc], self.is_stale) = (self.graph.edge(arc).map(|(ends, _)| (ends, slope)), true);
    }

    fn remove(&mut self, _: ArcId) -> i128 {
        unreachable!("flows only gain arcs")
    }

    fn search(&mut self, suspect: Dart, proposal: &mut Proposal, work: &mut Work) -> Result<()> {
        loop {
            while let Some(cycle) = self.candidates.pop() {
                let ratio = self.graph.slope_of(&cycle).ratio();
                if ratio < -self.bar.height {
                    proposal.darts = cycle;
                    self.bar.note_step(ratio, work);
                    return Ok(());
                }
            }
            if !std::mem::take(&mut self.is_stale) {
                break;
            }
            work.stats.hierarchy_queries += 1;
            work.stats.hierarchy_rebuilds += 1;
            self.query();
        }
        self.exact.search(suspect, proposal, work)?;
        if !proposal.is_empty() {
            self.bar.note_miss(work);
        }
        Ok(())
    }

    fn push(&mut self, proposal: &Proposal, amount: i128, reports: &mut Vec<Report>, work: &mut Work) {
        self.exact.push(proposal, amount, reports, work);
    }

    fn flush(&mut self, _: &mut Vec<Report>) {}

    fn staleness(&self) -> f64 {
        0.0
    }

    fn proof(&mut self) -> &mut TwoWayDijkstra {
        self.exact.proof()
    }
}

/// Prints the table of `docs/algorithm.md`. The threshold is the optimum on nine tenths of the edges.
#[test]
#[ignore = "a benchmark: cargo test --release -p incgraph baseline -- --ignored --nocapture"]
fn beside_one_spanning_tree() -> Result<()> {
    println!("| edges | oracle | s | steps | not from the exact search | mean quality | queries | rebuilds |");
    for m in [2000, 8000] {
        let (mut random, n) = (fastrand::Rng::with_seed(1), m / 8);
        let ring = (0..n).map(|vertex| (vertex, (vertex + 1) % n, 100_000, 10_000));
        let extra = (n..m).map(|_| (random.i64(0..n), random.i64(0..n), random.i64(1..1000), random.i64(1..10_000)));
        let edges = Vec::from_iter(ring.chain(extra));
        let problem =
            Problem::min_cost_flow((0..n / 32 * 2).map(|index| (15 * index, [-500, 500][index as usize % 2])));
        let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
        graph.insert_edges(edges[..edges.len() * 9 / 10].iter().copied())?;
        let watch = graph.watch(problem.clone(), Goal::Exact)?;
        let (goal, mut answers) = (Goal::Threshold(graph.solution(watch)?.value), Vec::new());
        for (name, engine) in
            [("exact", Engine::Ipm), ("hierarchy", Engine::IpmHierarchy), ("one tree", Engine::IpmHierarchy)]
        {
            IS_IN_USE.set(name == "one tree");
            let (mut graph, start) = (IncrementalGraph::new(engine, Cycles::Ignore), Instant::now());
            let watch = graph.watch(problem.clone(), goal)?;
            graph.insert_edges(edges.iter().copied())?;
            answers.push(graph.status(watch)?.reached_at);
            let (stats, seconds) = (graph.stats(), start.elapsed().as_secs_f64());
            let share = 100.0 * stats.hierarchy_steps as f64 / stats.ipm_steps as f64;
            let quality = stats.hierarchy_quality as f64 / 1000.0 / stats.hierarchy_steps.max(1) as f64;
            let (steps, queries, rebuilds) = (stats.ipm_steps, stats.hierarchy_queries, stats.hierarchy_rebuilds);
            println!("| {m} | {name} | {seconds:.2} | {steps} | {share:.1}% | {quality:.2} | {queries} | {rebuilds} |");
        }
        assert!(answers.iter().all(|answer| answer.is_some() && *answer == answers[0]));
    }
    Ok(())
}

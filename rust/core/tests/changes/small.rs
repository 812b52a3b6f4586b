//! Graphs of a few vertices on every engine, against a naive twin after each step.

use std::collections::BTreeMap;

use fastrand::Rng;
use incgraph::{
    Cycles, Engine, Error, Event, Goal, IncrementalGraph, Number, Problem, Solution, Update, Value, WatchId,
};

use crate::common::{ENGINES, Row, VERTICES, edge, hops, optimum, reachability};

/// What the graph should hold.
#[derive(Clone, Default)]
struct Twin {
    edges: BTreeMap<usize, Row>,
    next_id: usize,
    vertices: Vec<usize>,
}

impl Twin {
    fn mention(&mut self, vertex: usize) {
        self.vertices.extend((!self.vertices.contains(&vertex)).then_some(vertex));
    }

    fn pairs(&self) -> Vec<(usize, usize)> {
        self.edges.values().map(|row| (row.0, row.1)).collect()
    }

    fn has_cycle(&self) -> bool {
        let reaches = reachability(VERTICES, &self.pairs());
        self.pairs().iter().any(|&(u, v)| reaches[v][u])
    }

    /// Each vertex's component, by the earliest of `order` in it.
    fn names(&self, order: &[usize]) -> Vec<i64> {
        let reaches = reachability(VERTICES, &self.pairs());
        order.iter().map(|&u| *order.iter().find(|&&v| reaches[u][v] && reaches[v][u]).unwrap() as i64).collect()
    }
}

#[derive(Clone)]
enum Step {
    Insert(Row),
    Remove(Vec<usize>),
    Update(Vec<(usize, Row)>),
    RemoveVertex(usize),
}

struct Run {
    graph: IncrementalGraph,
    twin: Twin,
    random: Rng,
    solutions: Vec<(WatchId, Solution)>,
    interruptions: usize,
}

/// Smaller is better.
fn badness(problem: &Problem, value: Option<Value>) -> f64 {
    let sign = if matches!(problem, Problem::MaxFlow { .. } | Problem::Matching) { -1.0 } else { 1.0 };
    value.map_or(f64::INFINITY, |value| sign * value.to_f64())
}

fn demands(random: &mut Rng) -> [(i64, i64); 3] {
    let (one, other) = (random.i64(-1..4), random.i64(0..3));
    [(0, -one - other), (1, one), (2, other)]
}

impl Run {
    fn new(engine: Engine, cycles: Cycles, seed: u64) -> Self {
        let (mut graph, mut random) = (IncrementalGraph::new(engine, cycles), Rng::with_seed(seed));
        if random.bool() {
            graph = graph.with_max_history(random.usize(..6));
        }
        (0..3).for_each(|vertex| graph.add_vertex(vertex).unwrap());
        let problem = match seed % 5 {
            0 => Problem::min_cost_flow(demands(&mut random)),
            1 => Problem::MaxFlow { source: 0, target: 1 },
            2 => Problem::ShortestPath { source: 0, target: 1 },
            3 => Problem::Matching,
            _ => Problem::Assignment {
                unassigned: if random.bool() { Number::INFINITY } else { random.i64(-1..12).into() },
            },
        };
        for goal in [Goal::Exact, Goal::Within(0.5), Goal::Threshold(random.i128(1..25).into())] {
            graph.watch(problem.clone(), goal).unwrap();
        }
        let twin = Twin { vertices: vec![0, 1, 2], ..Twin::default() };
        Self { graph, twin, random, solutions: Vec::new(), interruptions: 0 }
    }

    fn row(&mut self) -> Row {
        let random = &mut self.random;
        let capacity = (random.u8(..6) > 0).then(|| random.i64(0..6));
        (random.usize(..VERTICES), random.usize(..VERTICES), capacity, random.i64(-4..15))
    }

    fn choose(&mut self) -> Step {
        let mut ids = Vec::from_iter(self.twin.edges.keys().copied());
        if self.random.usize(..24) >= ids.len() {
            return Step::Insert(self.row());
        }
        self.random.shuffle(&mut ids);
        ids.truncate([1, 1, 2, 5][self.random.usize(..4)]);
        match (self.random.u8(..8), self.twin.vertices[self.random.usize(..self.twin.vertices.len())]) {
            (0, vertex @ 3..) => Step::RemoveVertex(vertex),
            (..4, _) => Step::Remove(ids),
            _ => Step::Update(ids.into_iter().map(|id| (id, self.row())).collect()),
        }
    }

    fn attempt(&mut self, step: &Step) -> Result<Vec<Event>, Error> {
        let update = |&(id, row): &(usize, Row)| {
            let update = Update::new().with_capacity(edge(&row).capacity);
            (id, if row.0 % 2 == 0 { update } else { update.with_weight(row.3) })
        };
        let events = match step {
            Step::Insert(row) => self.graph.insert_edge(edge(row)),
            Step::Remove(ids) => self.graph.remove_edges(ids.iter().copied()),
            Step::Update(rows) => self.graph.update_edges(rows.iter().map(update)),
            Step::RemoveVertex(vertex) => self.graph.remove_vertex(*vertex as i64),
        };
        events.map(<[_]>::to_vec)
    }

    /// Makes the step on the twin, and returns the id that its events must carry.
    fn follow(&mut self, step: &Step) -> usize {
        let twin = &mut self.twin;
        match *step {
            Step::Insert(row) => {
                [row.0, row.1].into_iter().for_each(|vertex| twin.mention(vertex));
                twin.edges.insert(twin.next_id, row);
                twin.next_id += 1;
                twin.next_id - 1
            }
            Step::Remove(ref ids) => {
                twin.edges.retain(|id, _| !ids.contains(id));
                ids[ids.len() - 1]
            }
            Step::Update(ref rows) => {
                for &(id, new) in rows {
                    let row = twin.edges.get_mut(&id).unwrap();
                    (row.2, row.3) = (new.2, if new.0 % 2 == 0 { row.3 } else { new.3 });
                }
                rows[rows.len() - 1].0
            }
            Step::RemoveVertex(vertex) => {
                let is_at = |row: &Row| row.0 == vertex || row.1 == vertex;
                let last = twin.edges.iter().rfind(|(_, row)| is_at(row)).map_or(0, |(&id, _)| id);
                twin.edges.retain(|_, row| !is_at(row));
                twin.vertices.retain(|&other| other != vertex);
                last
            }
        }
    }

    /// All that a refused call, a what-if or a copy must leave as it is.
    fn seen(&self) -> String {
        let graph = &self.graph;
        let watches = Vec::from_iter(graph.watches().take(3).map(|(id, problem, _)| (problem, graph.status(id))));
        let fractions = (graph.edges_before_fractions(), graph.events_since_fractions().min(graph.history().len()));
        format!("{watches:?} {:?} {fractions:?} {}", graph.history(), graph.has_only_grown())
    }

    /// The monitor is called after a set amount of work. Refused batches use up all but a little of it.
    fn interrupt_soon(&mut self) {
        let refused_after = |rows| std::iter::repeat_n((0, 1, 1, 1), rows).chain([(0, 1, -1, 1)]);
        self.graph.set_monitor(Some(Box::new(|_| false)));
        assert_eq!(self.graph.insert_edges(refused_after(1 << 16)), Err(Error::Interrupted));
        let rows = (1 << 15) - self.random.usize(1..12);
        assert!(matches!(self.graph.insert_edges(refused_after(rows)), Err(Error::Invalid(_))));
    }

    fn change(&mut self) {
        let (step, before, seen) = (self.choose(), self.twin.clone(), self.seen());
        let statuses = Vec::from_iter(self.graph.watches().map(|(id, ..)| self.graph.status(id).unwrap()));
        if self.random.u8(..50) == 0 {
            self.interrupt_soon();
        }
        let mut outcome = self.attempt(&step);
        self.graph.set_monitor(None);
        if outcome == Err(Error::Interrupted) {
            self.interruptions += 1;
            assert_eq!(self.seen(), seen);
            self.check();
            outcome = self.attempt(&step);
        }
        let edge = self.follow(&step);
        if self.graph.cycles() == Cycles::Reject && self.twin.has_cycle() {
            assert!(matches!(outcome, Err(Error::Cycle { .. })) && self.seen() == seen);
            self.twin = before;
            return;
        }
        let mut events = outcome.unwrap();
        let kept = events.len().min(self.graph.max_history().unwrap_or(usize::MAX));
        assert!(self.graph.history().ends_with(&events[events.len() - kept..]));
        let mut expected =
            if self.graph.cycles() == Cycles::Report { self.cycle_events(&before, edge) } else { vec![] };
        if let Some(Event::CycleDetected { cycle, edges, .. }) = events.first_mut() {
            let (new, rows) = (self.twin.edges[&edge], Vec::from_iter(edges.iter().map(|id| self.twin.edges[id])));
            assert!(
                rows.iter().zip(rows.iter().cycle().skip(1)).all(|(row, next)| row.1 == next.0) && edges[0] == edge
            );
            assert!(rows.iter().map(|row| row.0 as i64).eq(cycle.drain(..)));
            assert_eq!(edges.drain(..).len(), 1 + hops(VERTICES, &self.twin.pairs())[new.1][new.0] as usize);
        }
        for ((watch, problem, goal), old) in self.graph.watches().zip(statuses) {
            let new = self.graph.status(watch).unwrap();
            expected.push(match (goal, new.value) {
                (Goal::Threshold(_), _) if new.reached == old.reached => continue,
                (Goal::Threshold(_), Some(value)) => Event::ThresholdReached { edge, watch, value },
                (Goal::Threshold(_), None) => Event::ThresholdLost { edge, watch },
                _ if new.value == old.value => continue,
                (_, Some(value)) if !value.is_finite() => Event::Unbounded { edge, watch, edges: Vec::new() },
                (_, Some(value)) if badness(problem, new.value) < badness(problem, old.value) => {
                    Event::Improved { edge, watch, value }
                }
                (_, value) => Event::Worsened { edge, watch, value },
            });
            assert_eq!(new.reached_at, new.reached.then_some(edge));
        }
        for event in &mut events {
            if let Event::Unbounded { watch, edges, .. } = event {
                self.graph.verify_failure(*watch, &Error::Unbounded { edges: std::mem::take(edges) }).unwrap();
            }
        }
        assert_eq!(events, expected);
    }

    /// Without a cycle's witness.
    fn cycle_events(&self, before: &Twin, edge: usize) -> Vec<Event> {
        let order =
            if before.vertices.len() > self.twin.vertices.len() { &before.vertices } else { &self.twin.vertices };
        let (old, new, mut events) = (before.names(order), self.twin.names(order), Vec::new());
        match (before.has_cycle(), self.twin.has_cycle()) {
            (false, true) => events.push(Event::CycleDetected { edge, cycle: Vec::new(), edges: Vec::new() }),
            (true, false) => events.push(Event::CyclesCleared { edge }),
            _ => {}
        }
        for component in order.iter().map(|&vertex| vertex as i64) {
            let names_within = |outer: &[i64], inner: &[i64]| {
                let members = (0..order.len()).filter(|&at| outer[at] == component);
                Vec::from_iter(members.filter(|&at| inner[at] == order[at] as i64).map(|at| inner[at]))
            };
            let (parts, joined) = (names_within(&old, &new), names_within(&new, &old));
            if parts.len() > 1 {
                events.push(Event::SccSplit { edge, component, parts });
            } else if joined.len() > 1 {
                let size = new.iter().filter(|&&name| name == component).count();
                events.push(Event::SccMerged { edge, component, absorbed: joined[1..].to_vec(), size });
            }
        }
        events
    }

    fn check(&mut self) {
        let (graph, twin) = (&mut self.graph, &self.twin);
        assert!(graph.edge_ids().eq(twin.edges.keys().copied()) && graph.edges().eq(twin.edges.values().map(edge)));
        assert!(graph.vertices().iter().copied().eq(twin.vertices.iter().map(|&vertex| vertex as i64)));
        assert_eq!((graph.next_edge_id(), graph.num_edges()), (twin.next_id, twin.edges.len()));
        assert!(
            graph.edges_between(0, 1).eq(twin
                .edges
                .iter()
                .filter(|(_, row)| (row.0, row.1) == (0, 1))
                .map(|(&id, _)| id))
        );
        let names = Vec::from_iter(twin.vertices.iter().map(|&vertex| graph.component(vertex as i64).unwrap()));
        assert_eq!((names, graph.has_cycle().unwrap()), (twin.names(&twin.vertices), twin.has_cycle()));
        // Asking for the order or a solution does work that the next change must not rely on.
        if self.random.bool() {
            let components = graph.components().unwrap();
            let place = |vertex: usize| components.iter().position(|members| members.contains(&(vertex as i64)));
            assert!(twin.pairs().iter().all(|&(u, v)| place(u) <= place(v)));
            assert_eq!(components.len(), graph.num_components().unwrap());
        }
        let watches = Vec::from_iter(graph.watches().take(3).map(|(id, problem, goal)| (id, problem.clone(), goal)));
        let best = optimum(&watches[0].1, &Vec::from_iter(twin.edges.values().copied()));
        for (watch, problem, goal) in watches {
            let status = graph.status(watch).unwrap();
            let [least, value] = [best, status.value].map(|value| badness(&problem, value));
            match goal {
                Goal::Threshold(threshold) => {
                    let threshold = badness(&problem, Some(threshold));
                    assert_eq!((status.reached, status.value.is_some()), (least <= threshold, least <= threshold));
                    assert!(!status.reached || (least <= value && value <= threshold));
                }
                Goal::Within(epsilon) if least.is_finite() => {
                    assert!(least <= value && value - least <= epsilon * value.abs().min(least.abs()));
                }
                _ => assert_eq!(status.value, best),
            }
            let (solution, is_optimal) = match self.random.u8(..8) {
                0 => (graph.solution(watch), true),
                1 => (graph.held_solution(watch), false),
                _ => continue,
            };
            match solution {
                Ok(solution) => {
                    assert!(badness(&problem, Some(solution.value)) <= if is_optimal { least } else { value });
                    self.solutions.push((watch, solution));
                }
                Err(error) => graph.verify_failure(watch, &error).unwrap(),
            }
        }
    }

    fn steps(&mut self, count: usize, depth: usize) {
        for _ in 0..count {
            let watch = self.graph.watches().nth(self.random.usize(..3)).unwrap().0;
            match self.random.u8(..40) {
                0..3 if depth < 3 => self.what_if(depth),
                3 if depth == 0 => {
                    self.verify_solutions();
                    let seen = self.seen();
                    self.graph = IncrementalGraph::from_bytes(&self.graph.to_bytes(b"")).unwrap().0;
                    assert_eq!(self.seen(), seen);
                }
                4 if matches!(self.graph.watches().next(), Some((_, Problem::MinCostFlow { .. }, _))) => {
                    let (demands, history) = (demands(&mut self.random), self.graph.history().to_vec());
                    let watches = Vec::from_iter(self.graph.watches().take(3).map(|(id, ..)| id));
                    watches.into_iter().for_each(|watch| self.graph.set_demands(watch, demands).unwrap());
                    assert_eq!(self.graph.history(), history);
                }
                5 => {
                    let (seen, half) = (self.seen(), Update::new().with_weight(Number::decimal(5, 1).unwrap()));
                    let updates = self.twin.edges.keys().map(|&id| (id, half));
                    assert!(self.graph.update_edges(updates.chain([(self.twin.next_id, half)])).is_err());
                    let mut updates = Vec::from_iter(self.twin.edges.keys().map(|&id| (id, half)));
                    updates.last_mut().into_iter().for_each(|last| last.1 = half.with_capacity(-1));
                    assert_eq!(self.graph.update_edges(updates).is_err(), !self.twin.edges.is_empty());
                    assert!(self.graph.set_demands(watch, [(9, 1)]).is_err() && self.graph.remove_vertex(9).is_err());
                    assert_eq!(self.seen(), seen);
                }
                _ => self.change(),
            }
            self.check();
        }
    }

    fn what_if(&mut self, depth: usize) {
        let (twin, seen, count) = (self.twin.clone(), self.seen(), self.random.usize(..12));
        let what_if = self.graph.begin_what_if();
        self.steps(count, depth + 1);
        if self.random.u8(..4) == 0 {
            // The twin knows neither fractions nor batches, but need not follow these.
            let half = Number::decimal(5, 1).unwrap();
            let rows = Vec::from_iter((0..6).map(|_| edge(&self.row()).with_weight(half)));
            _ = self.graph.insert_edges(rows);
            self.graph.watch(Problem::MaxFlow { source: 0, target: 8 }, Goal::Exact).unwrap();
        }
        self.graph.end_what_if(what_if);
        self.twin = twin;
        assert_eq!(self.seen(), seen);
        assert!(self.graph.watches().skip(3).all(|(id, ..)| self.graph.status(id).unwrap().closed));
    }

    fn verify_solutions(&mut self) {
        self.solutions.drain(..).for_each(|(watch, solution)| self.graph.verify(watch, &solution).unwrap());
    }
}

#[test]
fn every_change_agrees_with_recomputation() {
    for (engine, seeds) in ENGINES.into_iter().zip([96, 12, 12, 12]) {
        let mut interruptions = 0;
        for seed in 0..seeds {
            let mut run = Run::new(engine, [Cycles::Report, Cycles::Reject, Cycles::Ignore][seed as usize % 3], seed);
            run.steps(if engine == Engine::IpmHierarchy { 60 } else { 300 }, 0);
            run.verify_solutions();
            interruptions += run.interruptions;
        }
        assert!(interruptions > 2, "{engine:?} was interrupted {interruptions} times");
    }
}

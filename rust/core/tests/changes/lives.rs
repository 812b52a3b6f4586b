//! Long lives of mid-sized graphs, in which whatever can drift or pile up in a solver has the time to.
//!
//! A life goes through phases of growth, churn and decay, in climates that keep its problems without an optimum for
//! long spells. After each change, every kind of watch is compared with that of a fresh graph.

use fastrand::Rng;
use incgraph::{
    Cycles, Edge, Engine, Goal, IncrementalGraph, Number, Penalties, Plan, Problem, Update, Value, WatchId,
};

/// The numbers that new and updated edges get.
#[derive(Clone, Copy)]
struct Climate {
    weights: [i64; 2],
    /// The edges in a hundred that have no capacity.
    unlimited: u8,
    /// The edges in a hundred that have a lower bound.
    bounded: u8,
    /// Multiplies the weights and the capacities.
    scale: i64,
}

const MILD: Climate = Climate { weights: [1, 100], unlimited: 5, bounded: 0, scale: 1 };
/// Negative cycles everywhere, and paths without a limit.
const UNBOUNDED: Climate = Climate { weights: [-10, 10], unlimited: 70, bounded: 0, scale: 1 };
/// Cycles that cost nothing and have no limit, on which any amount of flow may circle.
const TIED: Climate = Climate { weights: [0, 0], unlimited: 80, bounded: 0, scale: 1 };
/// A negative cycle now and then.
const MARGINAL: Climate = Climate { weights: [-3, 20], unlimited: 40, bounded: 0, scale: 1 };
const HUGE: Climate = Climate { scale: Number::MAX_UNITS / 100, ..UNBOUNDED };

struct Life {
    graph: IncrementalGraph,
    random: Rng,
    vertices: i64,
    /// Each problem's exact watch, and its watches with an epsilon and a threshold.
    watches: Vec<[WatchId; 3]>,
    /// How many answers were `[finite, infinite, missing]`.
    seen: [usize; 3],
}

const EPSILON: f64 = 0.25;
const THRESHOLD: i64 = 40;

impl Life {
    fn new(seed: u64) -> Self {
        let (mut random, mut graph) = (Rng::with_seed(seed), IncrementalGraph::default().with_max_history(0));
        let problems = [
            Problem::min_cost_flow([(0, -5), (1, 2), (2, 3)]),
            Problem::MaxFlow { source: 0, target: 1 },
            Problem::ShortestPath { source: 0, target: 1 },
            Plan::new([(0, -9), (3, -4), (1, 2), (2, 3)])
                .with_shortage(Penalties::at([(1, 30)]))
                .with_surplus(1)
                .with_throughput((1..40).map(|vertex| (vertex, vertex % 4 + 3)))
                .into(),
            Problem::max_flow(0, 1, (2..200).step_by(2).map(|vertex| (vertex, vertex % 3))),
            Problem::Matching,
            Problem::Assignment { unassigned: Number::INFINITY },
            Problem::Assignment { unassigned: 7.into() },
        ];
        let goals = [Goal::Exact, Goal::Within(EPSILON), Goal::Threshold(THRESHOLD.into())];
        let watches = problems.map(|problem| goals.map(|goal| graph.watch(problem.clone(), goal).unwrap())).into();
        Self { graph, vertices: random.i64(100..=300), random, watches, seen: [0; 3] }
    }

    fn edge(&mut self, Climate { weights: [least, most], unlimited, bounded, scale }: Climate) -> Edge {
        let [source, target] = [(); 2].map(|()| self.random.i64(0..self.vertices));
        let capacity =
            if self.random.u8(..100) < unlimited { Number::INFINITY } else { (scale * self.random.i64(0..9)).into() };
        let lower = Number::from(scale * i64::from(self.random.u8(..100) < bounded)).min(capacity);
        let weight = scale * self.random.i64(least..=most);
        Edge::new(source, target).with_capacity(capacity).with_weight(weight).with_lower(lower)
    }

    /// One batch, which in `growth` cases of a hundred is an insertion.
    fn change(&mut self, climate: Climate, growth: u8) {
        let count = [1, 3, 10, 30][self.random.usize(..4)];
        let (edges, mut ids) =
            (Vec::from_iter((0..count).map(|_| self.edge(climate))), Vec::from_iter(self.graph.edge_ids()));
        self.random.shuffle(&mut ids);
        ids.truncate(count);
        let update =
            |edge: &Edge| Update::new().with_capacity(edge.capacity).with_weight(edge.weight).with_lower(edge.lower);
        match self.random.u8(..100) {
            draw if draw < growth => self.graph.insert_edges(edges),
            draw if draw % 3 == 0 => self.graph.update_edges(ids.into_iter().zip(edges.iter().map(update))),
            _ => self.graph.remove_edges(ids),
        }
        .unwrap();
    }

    fn check(&mut self) {
        let mut fresh = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
        self.graph.vertices().iter().for_each(|&vertex| fresh.add_vertex(vertex).unwrap());
        fresh.insert_edges(self.graph.edges()).unwrap();
        assert_eq!(self.graph.num_components(), fresh.num_components());
        for &watches in &self.watches {
            let problem = self.graph.watches().find(|&(id, ..)| id == watches[0]).unwrap().1.clone();
            let sign = if problem.is_max_flow() || problem == Problem::Matching { -1.0 } else { 1.0 };
            let twin = fresh.watch(problem.clone(), Goal::Exact).unwrap();
            let best = fresh.status(twin).unwrap().value;
            self.seen[best.map_or(2, |best| usize::from(!best.is_finite()))] += 1;
            let [exact, near, alarm] = watches.map(|watch| self.graph.status(watch).unwrap());
            assert_eq!(exact.value, best, "{problem:?}");
            assert!(near.value == best || is_near(near.value, best), "{problem:?}");
            assert_eq!(alarm.reached, best.is_some_and(|best| sign * (best.to_f64() - THRESHOLD as f64) <= 0.0));
            // Asking for a solution makes a solver catch up, which would hide what piles up while it does not.
            if self.random.u8(..16) == 0 {
                let watch = watches[self.random.usize(..3)];
                match self.graph.solution(watch) {
                    Ok(solution) => self.graph.verify(watch, &solution).unwrap(),
                    Err(error) => self.graph.verify_failure(watch, &error).unwrap(),
                }
            }
        }
    }

    /// Changes the graph until it has `degree` edges a vertex, and then `churn` more times.
    fn phase(&mut self, climate: Climate, degree: f64, churn: usize) {
        let goal = (degree * self.vertices as f64) as usize;
        let grows = self.graph.num_edges() < goal;
        while grows == (self.graph.num_edges() < goal) {
            self.change(climate, if grows { 90 } else { 0 });
            self.check();
        }
        for _ in 0..churn {
            let what_if = (self.random.u8(..8) == 0).then(|| self.graph.begin_what_if());
            self.change(climate, 40);
            self.check();
            what_if.into_iter().for_each(|what_if| self.graph.end_what_if(what_if));
        }
    }
}

fn is_near(value: Option<Value>, best: Option<Value>) -> bool {
    let Some([value, best]) = value.zip(best).map(|(value, best)| [value, best].map(Value::to_f64)) else {
        return false;
    };
    (value - best).abs() <= EPSILON * value.abs().min(best.abs()) * (1.0 + 1e-12)
}

fn live(seeds: std::ops::Range<u64>, climates: [Climate; 2]) {
    let mut seen = [0; 3];
    for seed in seeds {
        let mut life = Life::new(seed);
        life.phase(climates[0], 6.0, 150);
        life.phase(climates[0], 1.0, 30);
        life.phase(climates[1], 4.0, 100);
        (0..3).for_each(|kind| seen[kind] += life.seen[kind]);
    }
    assert!(seen.iter().all(|&count| count > 50), "{seen:?}");
}

#[test]
fn long_spells_without_an_optimum() {
    live(0..3, [UNBOUNDED, MILD]);
}

#[test]
fn flow_that_may_circle_for_free() {
    live(3..5, [TIED, MARGINAL]);
}

#[test]
fn optima_that_come_and_go() {
    live(5..7, [MARGINAL, UNBOUNDED]);
}

#[test]
fn lower_bounds_that_come_and_go() {
    live(9..11, [Climate { bounded: 2, ..MILD }, Climate { bounded: 2, ..MARGINAL }]);
    live(11..12, [Climate { bounded: 1, ..HUGE }, Climate { bounded: 5, ..TIED }]);
}

#[test]
fn numbers_at_the_end_of_the_range() {
    live(7..9, [HUGE, MILD]);
}

//! No change takes much more work than a solve from nothing, and no stream is quadratic. Work is counted, never timed.

use fastrand::Rng;
use incgraph::{Cycles, Edge, Engine, Event, Goal, IncrementalGraph, Number, Problem, Update, Value};

fn graph_of(edges: impl IntoIterator<Item = Edge>) -> IncrementalGraph {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.insert_edges(edges).unwrap();
    graph
}

/// The optimum, and the work of finding it from nothing.
fn afresh(edges: impl IntoIterator<Item = Edge>, problem: &Problem) -> (Option<Value>, u64) {
    let mut graph = graph_of(edges);
    let watch = graph.watch(problem.clone(), Goal::Exact).unwrap();
    (graph.status(watch).unwrap().value, graph.stats().work)
}

fn grid(side: i64, random: &mut Rng) -> Vec<Edge> {
    let streets =
        (0..side * side).flat_map(|v| [(v, v + 1, (v + 1) % side != 0), (v, v + side, v + side < side * side)]);
    let lanes = streets.filter(|street| street.2).flat_map(|(u, v, _)| [(u, v), (v, u)]);
    lanes.map(|(u, v)| Edge::from((u, v, random.i64(20..100), random.i64(1..1000)))).collect()
}

#[test]
fn any_batch_costs_about_two_solves_at_most() {
    let (source, target) = (305, 3290);
    let problems = [
        Problem::min_cost_flow([(source, -60), (target, 60)]),
        Problem::MaxFlow { source, target },
        Problem::ShortestPath { source, target },
        Problem::Matching,
        Problem::Assignment { unassigned: Number::INFINITY },
    ];
    for (problem, share, kind) in
        problems.iter().flat_map(|p| [1, 2, 10, 50].map(|s| (p, s))).flat_map(|(p, s)| [0, 1, 2].map(|k| (p, s, k)))
    {
        let random = &mut Rng::with_seed(share);
        let mut graph = graph_of(grid(60, random));
        let (_, first) = afresh(graph.edges(), problem);
        let watch = graph.watch(problem.clone(), Goal::Exact).unwrap();
        let (ids, before) = (Vec::from_iter(graph.edge_ids().filter(|_| random.u64(..share) == 0)), graph.stats().work);
        match kind {
            0 => graph.remove_edges(ids),
            1 => graph.update_edges(ids.into_iter().map(|id| (id, Update::new().with_weight(random.i64(1..1000))))),
            _ => graph.update_edges(ids.into_iter().map(|id| (id, Update::new().with_capacity(random.i64(1..100))))),
        }
        .unwrap();
        let (spent, (best, last)) = (graph.stats().work - before, afresh(graph.edges(), problem));
        assert_eq!(graph.status(watch).unwrap().value, best);
        assert!(
            4 * spent <= 9 * first.max(last),
            "{problem:?}, one in {share}, kind {kind}: {spent} against {first} and {last}"
        );
    }
}

/// Two chains, and then rungs between them that each save one more than the last. Returns the edges and the two ends.
fn ladder(rungs: i64, width: i64) -> (Vec<Edge>, [i64; 2]) {
    let random = &mut Rng::with_seed(1);
    let chains = (0..2 * rungs - 1).filter(|&v| v != rungs - 1).map(|v| Edge::from((v, v + 1, width, 1)));
    let across = (0..rungs)
        .map(|count| (random.i64(0..rungs), 2 * rungs - count))
        .map(|(v, weight)| (v, v + rungs, width, weight));
    (chains.chain(across.map(Edge::from)).collect(), [0, 2 * rungs - 1])
}

/// The work of a stream whose last edge meets the threshold.
fn effort(edges: &[Edge], problem: Problem, epsilon: Option<f64>, as_batch: bool) -> u64 {
    let (best, mut graph) = (afresh(edges.iter().copied(), &problem).0.unwrap(), graph_of([]));
    let watch = graph.watch(problem, epsilon.map_or(Goal::Threshold(best), Goal::Within)).unwrap();
    edges
        .chunks(if as_batch { edges.len() } else { 1 })
        .for_each(|rows| _ = graph.insert_edges(rows.iter().copied()).unwrap());
    match epsilon {
        Some(epsilon) => {
            assert!(graph.status(watch).unwrap().value.unwrap().to_f64() <= best.to_f64() * (1.0 + epsilon))
        }
        None => assert_eq!(graph.history(), [Event::ThresholdReached { edge: edges.len() - 1, watch, value: best }]),
    }
    graph.stats().work
}

/// On a stream eight times as long, quadratic work is 64 times as much.
#[test]
fn ladders_are_not_quadratic() {
    let streams = |rungs: i64| {
        let ((unit, [source, target]), (wide, _)) = (ladder(rungs, 1), ladder(rungs, 4 * rungs));
        // One unit can use the wide ladder, and the rest takes a dear edge.
        let narrow =
            [Edge::from((-1, target, 4 * rungs, 4 * rungs)), Edge::from((-1, source, 1, 0))].into_iter().chain(wide);
        [
            (unit.clone(), Problem::ShortestPath { source, target }),
            (unit, Problem::min_cost_flow([(source, -1), (target, 1)])),
            (narrow.collect(), Problem::min_cost_flow([(-1, -4 * rungs), (target, 4 * rungs)])),
        ]
    };
    for ((short, problem), (long, longer)) in streams(1000).into_iter().zip(streams(8000)) {
        for (epsilon, as_batch) in [(None, false), (None, true), (Some(0.01), false)] {
            let [less, more] =
                [effort(&short, problem.clone(), epsilon, as_batch), effort(&long, longer.clone(), epsilon, as_batch)];
            assert!(more < 32 * less, "{problem:?}, {epsilon:?}, {as_batch}: {less} and {more}");
        }
    }
}

#[test]
fn a_batch_that_looks_ahead_reports_what_a_loop_does() {
    let (edges, [source, target]) = ladder(3000, 2);
    for problem in [Problem::ShortestPath { source, target }, Problem::min_cost_flow([(source, -2), (target, 2)])] {
        for count in [6100, 7777, 8990] {
            let threshold = Goal::Threshold(afresh(edges[..count].iter().copied(), &problem).0.unwrap());
            let [mut batch, mut by_edge] = [(); 2].map(|()| graph_of([]));
            [&mut batch, &mut by_edge]
                .into_iter()
                .for_each(|graph| _ = graph.watch(problem.clone(), threshold).unwrap());
            batch.insert_edges(edges.iter().copied()).unwrap();
            edges.iter().for_each(|&edge| _ = by_edge.insert_edge(edge).unwrap());
            assert_eq!((batch.history(), batch.history()[0].edge()), (by_edge.history(), count - 1));
        }
    }
}

#[test]
fn tracks_through_a_sliding_window_are_mended_locally() {
    let (people, width) = (40, 12);
    let (mut graph, mut random) = (IncrementalGraph::new(Engine::Auto, Cycles::Ignore), fastrand::Rng::with_seed(4));
    graph.insert_edge((1, 0, 1000, 0)).unwrap();
    let watch = graph.watch(Problem::min_cost_flow::<i64>([]), Goal::Exact).unwrap();
    let entry = |frame: i64, person: i64| 2 + 2 * (frame * people + person);
    for frame in 0..60 {
        let transaction = graph.begin_transaction();
        for person in 0..people {
            let seen = entry(frame, person);
            graph
                .insert_edges([(0, seen, 1, 150), (seen, seen + 1, 1, -random.i64(50..100)), (seen + 1, 1, 1, 150)])
                .unwrap();
            for earlier in (person..people.min(person + 3)).filter(|_| frame > 0) {
                graph.insert_edge((entry(frame - 1, earlier) + 1, seen, 1, random.i64(0..60))).unwrap();
            }
        }
        if frame >= width {
            (entry(frame - width, 0)..entry(frame - width + 1, 0))
                .for_each(|old| _ = graph.remove_vertex(old).unwrap());
        }
        graph.commit(transaction).unwrap();
        let tracks = graph.solution(watch).unwrap();
        graph.verify(watch, &tracks).unwrap();
    }
    let stats = graph.stats();
    assert!(stats.solver_hand_overs > 0 && stats.fresh_solves < 15, "{stats:?}");
}

#[test]
fn a_path_between_two_hubs_is_not_quadratic() {
    let effort = |spokes: i64| {
        let (random, mut graph) = (&mut Rng::with_seed(2), graph_of([]));
        let ends = (2..spokes + 2).flat_map(|vertex| [(0, vertex), (vertex, 1)]);
        let mut edges = Vec::from_iter(ends.map(|(u, v)| Edge::from((u, v, 1, random.i64(1..10_000)))));
        random.shuffle(&mut edges);
        graph.watch(Problem::ShortestPath { source: 0, target: 1 }, Goal::Exact).unwrap();
        edges.into_iter().for_each(|edge| _ = graph.insert_edge(edge).unwrap());
        graph.stats().work
    };
    assert!(effort(32_000) < 12 * effort(4000));
}

#[test]
fn a_batch_that_cuts_a_flow_off_needs_no_pivots() {
    let (side, random) = (80, &mut Rng::with_seed(3));
    let streets = (0..side * side).flat_map(|v| [(v, v + side), (v, v + 1), (v + side, v), (v + 1, v)]);
    let mut graph = graph_of(streets.map(|(u, v)| Edge::from((u, v, random.i64(1..20), random.i64(1..1000)))));
    let demands = (0..side).flat_map(|v| [(v, -2), (side * side - 1 - v, 2)]);
    let watch = graph.watch(Problem::min_cost_flow(demands), Goal::Exact).unwrap();
    let (before, pivots) = (graph.status(watch).unwrap().value, graph.stats().simplex_pivots);
    let is_north = |vertex| vertex < side * side / 2;
    let crossing = graph.edges().enumerate().filter(|(_, edge)| is_north(edge.source) != is_north(edge.target));
    let (ids, edges): (Vec<_>, Vec<_>) = crossing.unzip();
    graph.remove_edges(ids).unwrap();
    assert!(before.is_some() && graph.status(watch).unwrap().value.is_none());
    assert_eq!(graph.stats().simplex_pivots, pivots);
    graph.insert_edges(edges).unwrap();
    assert_eq!(graph.status(watch).unwrap().value, before);
}

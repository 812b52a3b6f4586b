//! Graphs large enough for every hand-over, against a new graph of the same edges and the checker.

use fastrand::Rng;
use incgraph::{Cycles, Edge, Engine, Error, Goal, IncrementalGraph, Problem, Update};

fn check(graph: &mut IncrementalGraph) {
    let mut fresh = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.vertices().iter().for_each(|&vertex| fresh.add_vertex(vertex).unwrap());
    fresh.insert_edges(graph.edges()).unwrap();
    let (mut found, mut expected) = (graph.components().unwrap(), fresh.components().unwrap());
    let places =
        found.iter().enumerate().flat_map(|(place, members)| members.iter().map(move |&vertex| (vertex, place)));
    let places: std::collections::HashMap<_, _> = places.collect();
    assert!(graph.edges().all(|edge| places[&edge.source] <= places[&edge.target]));
    [&mut found, &mut expected].into_iter().for_each(|components| components.sort());
    assert_eq!(found, expected);
    for (watch, goal) in Vec::from_iter(graph.watches().map(|(id, _, goal)| (id, goal))) {
        let (status, solution) = (graph.status(watch).unwrap(), graph.solution(watch));
        match &solution {
            Ok(solution) => graph.verify(watch, solution).unwrap(),
            Err(error) => graph.verify_failure(watch, error).unwrap(),
        }
        let best = solution.ok().map(|solution| solution.value);
        match goal {
            Goal::Threshold(most) => {
                assert_eq!(status.reached, best.is_some_and(|best| best.to_f64() <= most.to_f64()))
            }
            _ => assert_eq!(status.value.filter(|value| value.is_finite()), best),
        }
    }
}

/// One change of any kind and size. It is interrupted if it takes long, and must then have left no trace.
fn change(graph: &mut IncrementalGraph, random: &mut Rng, new_edge: &impl Fn(&mut Rng) -> Edge) {
    let (mut ids, count) = (Vec::from_iter(graph.edge_ids()), [1, 1, 3, 20, graph.num_edges() / 5][random.usize(..5)]);
    random.shuffle(&mut ids);
    ids.truncate(count);
    let (rows, kind) = (Vec::from_iter((0..count).map(|_| new_edge(random))), random.u8(..3));
    if kind == 0 {
        graph.insert_edges(rows).unwrap();
        return;
    }
    let attempt = |graph: &mut IncrementalGraph| {
        let updates = rows.iter().map(|row| Update::new().with_capacity(row.capacity).with_weight(row.weight));
        let ids = ids.iter().copied();
        if kind == 1 { graph.remove_edges(ids) } else { graph.update_edges(ids.zip(updates)) }.map(drop)
    };
    let (before, is_impatient) = (graph.to_bytes(b""), random.u8(..4) == 0);
    graph.set_monitor(Some(Box::new(move |_| !is_impatient)));
    let outcome = attempt(graph);
    graph.set_monitor(None);
    if let Err(error) = outcome {
        assert!(error == Error::Interrupted && graph.to_bytes(b"") == before);
        attempt(graph).unwrap();
    }
}

fn follow(graph: &mut IncrementalGraph, rounds: usize, new_edge: impl Fn(&mut Rng) -> Edge) {
    let random = &mut Rng::with_seed(7);
    for round in 0..rounds {
        if round % 4 == 3 {
            let before = graph.to_bytes(b"");
            graph.what_if(|graph| {
                (0..3).for_each(|_| change(graph, random, &new_edge));
                check(graph);
            });
            assert!(graph.to_bytes(b"") == before);
        }
        if round % 16 == 9 {
            let copy = graph.clone();
            assert!(copy.to_bytes(b"") == graph.to_bytes(b""));
            *graph = copy;
        }
        change(graph, random, &new_edge);
        check(graph);
    }
}

fn watched(edges: impl Iterator<Item = Edge>, target: i64, supply: i64) -> IncrementalGraph {
    let (mut graph, flow) = (IncrementalGraph::default(), Problem::min_cost_flow([(0, -supply), (target, supply)]));
    graph.insert_edges(edges).unwrap();
    for problem in [flow.clone(), Problem::MaxFlow { source: 0, target }, Problem::ShortestPath { source: 0, target }] {
        graph.watch(problem, Goal::Exact).unwrap();
    }
    let first = graph.watches().next().unwrap().0;
    graph.watch(flow, Goal::Threshold(graph.status(first).unwrap().value.unwrap())).unwrap();
    graph
}

#[test]
fn a_random_network() {
    let new_edge = |random: &mut Rng| {
        let [source, target] = [(); 2].map(|()| (random.i64(0..420) - 20).clamp(0, 380));
        Edge::from((source, target, random.i64(1..30), random.i64(1..100)))
    };
    let random = &mut Rng::with_seed(1);
    let mut graph = watched((0..2400).map(|_| new_edge(random)), 380, 300);
    graph.watch(Problem::Matching, Goal::Exact).unwrap();
    follow(&mut graph, 60, new_edge);
}

#[test]
fn a_deep_network_whose_simplex_hands_over() {
    let length = 5000;
    let new_edge = |random: &mut Rng| {
        let (source, step) = (random.i64(0..length), [-1, 1, 1, 2][random.usize(..4)]);
        Edge::from((source, (source + step).clamp(0, length), random.i64(2..9), random.i64(1..50)))
    };
    let random = &mut Rng::with_seed(2);
    let spine = (0..3 * length).map(|at| Edge::from((at / 3, at / 3 + 1, 3, 60)));
    let mut graph = watched(spine.chain((0..length / 4).map(|_| new_edge(random))), length, 2);
    // Each time that a bypass comes or goes, the flow moves along the whole depth.
    for _ in 0..500 {
        if graph.stats().solver_hand_overs == 0 {
            let bypass = graph.next_edge_id();
            graph.insert_edge((0, length, 9, 1)).unwrap();
            graph.remove_edge(bypass).unwrap();
        }
    }
    assert!(graph.stats().solver_hand_overs > 0);
    follow(&mut graph, 8, new_edge);
}

#[test]
fn a_window_over_a_stream_of_new_vertices() {
    let (mut graph, random) = (IncrementalGraph::default().with_max_history(5), &mut Rng::with_seed(3));
    graph.watch(Problem::MaxFlow { source: -1, target: -2 }, Goal::Exact).unwrap();
    for vertex in 0..3000 {
        let near = |random: &mut Rng| (vertex - random.i64(0..40)).max(0);
        graph
            .insert_edges([(-1, near(random)), (near(random), vertex), (vertex, near(random)), (near(random), -2)])
            .unwrap();
        if vertex >= 100 {
            graph.remove_vertex(vertex - 100).unwrap();
        }
        if vertex % 37 == 0 {
            check(&mut graph);
        }
    }
    assert_eq!((graph.num_vertices(), graph.history().len(), graph.next_edge_id()), (102, 5, 12_000));
}

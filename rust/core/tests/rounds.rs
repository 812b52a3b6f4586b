//! What the tree and the hierarchy do inside the interior point method.

use incgraph::{Cycles, Engine, Goal, IncrementalGraph, Problem, Stats};

/// Meets the optimum of all the edges as a threshold, at the same edge as the default engine.
fn follow(engine: Engine, edges: &[(i64, i64, i64, i64)], problem: Problem) -> Stats {
    let mut tracked = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    let watch = tracked.watch(problem.clone(), Goal::Exact).unwrap();
    let last_gain = tracked.insert_edges(edges.iter().copied()).unwrap().last().unwrap().edge();
    let mut graph = IncrementalGraph::new(engine, Cycles::Ignore);
    let threshold = graph.watch(problem, Goal::Threshold(tracked.solution(watch).unwrap().value)).unwrap();
    graph.insert_edges(edges.iter().copied()).unwrap();
    assert_eq!(graph.status(threshold).unwrap().reached_at, Some(last_gain));
    graph.stats()
}

#[test]
fn the_hierarchy_is_rebuilt_in_few_of_its_rounds() {
    let mut random = fastrand::Rng::with_seed(3);
    let mut edge = |_| (random.i64(0..150), random.i64(0..150), random.i64(1..1000), random.i64(1..10_000));
    let demands = (0..20).map(|vertex| (vertex, [-300, 300][vertex as usize % 2]));
    let stats =
        follow(Engine::IpmHierarchy, &Vec::from_iter((0..1200).map(&mut edge)), Problem::min_cost_flow(demands));
    assert_eq!(stats.hierarchy_steps + stats.hierarchy_misses, stats.ipm_steps);
    assert!(stats.hierarchy_rebuilds > 1 && 2 * stats.hierarchy_rebuilds < stats.ipm_rounds, "{stats:?}");
}

/// Two long trunk lines lead from the source to the two depots. Each small edge from a depot to the shop
/// moves a little flow from one trunk to the other.
#[test]
fn a_step_along_a_long_cycle_refreshes_few_of_its_edges() {
    let (length, plenty, mut random) = (1000, 10_000_000, fastrand::Rng::with_seed(4));
    let (shop, depots) = (-1, [length, 2 * length]);
    let trunks = (1..=2 * length).map(|vertex| (if vertex == length + 1 { 0 } else { vertex - 1 }, vertex, plenty, 1));
    let mains = [(depots[0], shop, plenty / 4, 1000), (depots[1], shop, plenty, 2000)];
    let small = (0..300).map(|_| (depots[0], shop, random.i64(1..10), random.i64(1..1000)));
    let demands = [(0, -plenty / 2), (shop, plenty / 2)];
    let edges = Vec::from_iter(trunks.chain(mains).chain(small));
    for engine in [Engine::IpmTree, Engine::IpmHierarchy] {
        let stats = follow(engine, &edges, Problem::min_cost_flow(demands));
        assert!(stats.forest_edges > 100 * stats.forest_paths && stats.forest_paths > 20, "{stats:?}");
        assert!(10 * stats.detected_edges < stats.forest_edges, "{stats:?}");
    }
}

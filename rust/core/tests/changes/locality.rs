//! Small changes take little work in a large graph. Work is counted, never timed.

use incgraph::{Cycles, Edge, Engine, Error, Goal, IncrementalGraph, Number, Problem, Stats, Update};

fn work(graph: &mut IncrementalGraph, changes: impl FnOnce(&mut IncrementalGraph)) -> u64 {
    let total = |stats: Stats| stats.search_steps + stats.simplex_pivots + stats.augmentations;
    let before = total(graph.stats());
    changes(graph);
    total(graph.stats()) - before
}

#[test]
fn a_hub_loses_spokes_without_a_walk() {
    let mut graph = IncrementalGraph::default();
    graph.insert_edges((1..50_000).flat_map(|spoke| [(0, spoke), (spoke, 0)])).unwrap();
    assert!(work(&mut graph, |graph| (0..1000).for_each(|id| _ = graph.remove_edge(37 * id).unwrap())) < 20_000);
    assert_eq!(graph.num_components(), Ok(1001));
}

#[test]
fn a_giant_component_loses_its_oldest_vertices_without_a_walk() {
    let mut graph = IncrementalGraph::default();
    graph.insert_edges((0..50_000).flat_map(|v| [(v, v + 1), (v + 1, v), (v + 2, v)])).unwrap();
    assert!(work(&mut graph, |graph| (0..1000).for_each(|v| _ = graph.remove_vertex(v).unwrap())) < 100_000);
    assert_eq!(graph.component(40_000), Ok(1000));
}

#[test]
fn a_change_that_cannot_matter_takes_no_work() {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.insert_edges((0..2000).flat_map(|v| [(v, v + 1, 5, 1), (v, v + 1, 9, 7), (v + 1, v, 1, 1)])).unwrap();
    for problem in [Problem::min_cost_flow([(0, -4), (2000, 4)]), Problem::ShortestPath { source: 0, target: 2000 }] {
        graph.watch(problem.clone(), Goal::Exact).unwrap();
        graph.watch(problem, Goal::Threshold(9000.into())).unwrap();
    }
    let changes = |graph: &mut IncrementalGraph| {
        for step in 0..500 {
            assert!(graph.update_edge(3 * step + 1, Update::new().with_weight(8).with_capacity(2)).unwrap().is_empty());
            graph.what_if(|graph| assert!(graph.remove_edge(3 * step + 2).unwrap().is_empty()));
        }
    };
    assert_eq!(work(&mut graph, changes), 0);
}

#[test]
fn the_range_is_that_of_the_numbers_present() {
    let (mut graph, half) = (IncrementalGraph::default(), Number::decimal(5, 1).unwrap());
    graph.insert_edge((0, 1, 1, Number::MAX_UNITS)).unwrap();
    assert!(matches!(graph.insert_edge(Edge::new(0, 1).with_weight(half)), Err(Error::Overflow(_))));
    graph.what_if(|graph| {
        graph.update_edge(0, Update::new().with_weight(half)).unwrap();
        graph.remove_edge(0).unwrap();
        graph.insert_edge((0, 1, 1, -Number::MAX_UNITS)).unwrap();
        graph.remove_edge(1).unwrap();
        graph.insert_edge(Edge::new(0, 1).with_weight(half)).unwrap();
    });
    assert_eq!((graph.edge(0).unwrap().weight, graph.edges_before_fractions()), (Number::MAX_UNITS.into(), None));
}

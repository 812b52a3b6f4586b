//! No change costs the components much more than one pass from nothing. Work is counted, never timed.

use incgraph::{Cycles, Engine, IncrementalGraph};

const VERTICES: i64 = 20_000;

/// Makes a change and undoes it. Each must leave the right components, within a few steps for each edge.
fn assert_cheap_both_ways(graph: &mut IncrementalGraph, change: impl FnOnce(&mut IncrementalGraph), passes: [f64; 2]) {
    let (start, what_if) = (graph.stats().search_steps, graph.begin_what_if());
    let mut edges = graph.num_edges();
    change(graph);
    edges = edges.max(graph.num_edges());
    let middle = graph.stats().search_steps;
    assert_right(graph);
    graph.end_what_if(what_if);
    let spent = [middle - start, graph.stats().search_steps - middle].map(|steps| steps as f64 / edges as f64);
    assert!(spent[0] <= passes[0] && spent[1] <= passes[1], "{spent:?} passes");
    assert_right(graph);
}

fn assert_right(graph: &mut IncrementalGraph) {
    let mut fresh = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.vertices().iter().for_each(|&vertex| fresh.add_vertex(vertex).unwrap());
    fresh.insert_edges(graph.edges()).unwrap();
    assert!(fresh.vertices().to_vec().into_iter().all(|vertex| graph.component(vertex) == fresh.component(vertex)));
}

fn graph_of(edges: impl IntoIterator<Item = (i64, i64)>) -> IncrementalGraph {
    let mut graph = IncrementalGraph::default();
    graph.insert_edges(edges).unwrap();
    graph
}

fn rings(length: i64) -> IncrementalGraph {
    graph_of((0..VERTICES).map(|v| (v, v - v % length + (v + 1) % length)))
}

#[test]
fn rings_break() {
    assert_cheap_both_ways(&mut rings(VERTICES), |graph| _ = graph.remove_edge(777).unwrap(), [2.1, 0.0]);
    let one_of_each = (0..VERTICES as usize).step_by(100);
    assert_cheap_both_ways(&mut rings(100), |graph| _ = graph.remove_edges(one_of_each).unwrap(), [2.1, 0.0]);
}

#[test]
fn one_small_ring_of_many_breaks_without_a_pass() {
    assert_cheap_both_ways(&mut rings(100), |graph| _ = graph.remove_edge(777).unwrap(), [0.05, 0.05]);
}

#[test]
fn batches_of_any_size_go() {
    let mut random = fastrand::Rng::with_seed(0);
    let mut graph = graph_of((0..3 * VERTICES).map(|_| (random.i64(0..VERTICES), random.i64(0..VERTICES))));
    for (stride, passes) in [(2, 1.0), (30, 2.0), (300, 2.0)] {
        let ids = (0..graph.num_edges()).step_by(stride);
        assert_cheap_both_ways(&mut graph, |graph| _ = graph.remove_edges(ids).unwrap(), [passes, 2.0]);
        graph.components().unwrap();
    }
}

#[test]
fn large_merges_are_undone() {
    let mut chain = graph_of((0..VERTICES).map(|v| (v, v + 1)));
    assert_cheap_both_ways(&mut chain, |graph| _ = graph.insert_edge((VERTICES, 0)).unwrap(), [3.0, 1.0]);
    let back = (0..VERTICES).map(|v| (v + 1, v));
    assert_cheap_both_ways(&mut chain, |graph| _ = graph.insert_edges(back).unwrap(), [3.0, 1.0]);
}

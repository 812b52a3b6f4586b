//! Graphs keep their shape, their numbers and a way back to their ids, from petgraph and to it.

use incgraph::{Cycles, Edge, Engine, ErrorKind, IncrementalGraph, Number, Result, Vertex};
use petgraph::algo::kosaraju_scc;
use petgraph::prelude::*;
use petgraph::visit::Reversed;

fn index(node: NodeIndex) -> Vertex {
    node.index() as Vertex
}

fn ends(graph: &IncrementalGraph) -> Vec<(Vertex, Vertex)> {
    graph.edges().map(|edge| (edge.source, edge.target)).collect()
}

#[test]
fn a_graph_keeps_isolated_nodes_loops_and_parallel_edges() -> Result<()> {
    let original = DiGraph::<(), ()>::from_edges([(3, 0), (3, 0), (2, 2)]);
    let graph = IncrementalGraph::try_from(&original)?;
    assert_eq!((graph.vertices(), ends(&graph)), (&[0, 1, 2, 3][..], vec![(3, 0), (3, 0), (2, 2)]));

    let (reversed, _) =
        IncrementalGraph::from_petgraph(Reversed(&original), Engine::Ipm, Cycles::Ignore, index, |_, edge| Ok(edge))?;
    assert_eq!((reversed.engine(), ends(&reversed)), (Engine::Ipm, vec![(0, 3), (0, 3), (2, 2)]));
    Ok(())
}

#[test]
fn a_stable_graph_keeps_its_indices_across_gaps() -> Result<()> {
    let mut original = StableDiGraph::<(), ()>::from_edges([(0, 1), (1, 2), (2, 3), (3, 0)]);
    original.remove_node(1.into());
    assert_eq!(IncrementalGraph::try_from(&original)?.vertices(), [0, 2, 3]);

    let (graph, ids) =
        IncrementalGraph::from_petgraph(&original, Engine::Auto, Cycles::Report, index, |_, edge| Ok(edge))?;
    assert_eq!((ends(&graph), ids), (vec![(2, 3), (3, 0)], vec![2.into(), 3.into()]));
    Ok(())
}

#[test]
fn a_graph_map_keeps_its_keys() -> Result<()> {
    let mut original = DiGraphMap::<i32, ()>::from_edges([(70, -4)]);
    original.add_node(9);
    let graph = IncrementalGraph::try_from(&original)?;
    assert_eq!((graph.vertices(), ends(&graph)), (&[70, -4, 9][..], vec![(70, -4)]));

    let back = DiGraphMap::<_, _>::from_graph(graph.to_petgraph(|_, _| ()).0);
    assert!(back.nodes().eq([70, -4, 9]) && back.all_edges().eq([(70, -4, &())]));
    Ok(())
}

#[test]
fn an_undirected_edge_goes_both_ways_and_a_loop_once() -> Result<()> {
    let original = UnGraphMap::<char, i64>::from_edges([('a', 'b', 5), ('b', 'b', 7)]);
    let letter = |node| node as Vertex - 'a' as Vertex;
    let (graph, ids) =
        IncrementalGraph::from_petgraph(&original, Engine::Auto, Cycles::Ignore, letter, |pipe, edge| {
            Ok(edge.with_capacity(*pipe.weight()))
        })?;
    assert_eq!(Vec::from_iter(graph.edges()), [(0, 1, 5, 1), (1, 0, 5, 1), (1, 1, 7, 1)].map(Edge::from));
    assert_eq!(ids, [('a', 'b'), ('a', 'b'), ('b', 'b')]);
    Ok(())
}

#[test]
fn a_refusal_names_its_cause_and_its_row() {
    let refusal = |last: (u32, u32, f64)| {
        let original = DiGraph::<(), f64>::from_edges([(0, 1, 0.5), last]);
        let copy = IncrementalGraph::from_petgraph(&original, Engine::Auto, Cycles::Reject, index, |pipe, edge| {
            Ok(edge.with_capacity(Number::from_f64(*pipe.weight(), 9)?))
        });
        copy.err().map(|error| (error.kind(), error.row()))
    };
    assert_eq!(refusal((1, 2, f64::INFINITY)), None);
    assert_eq!(refusal((1, 2, f64::NAN)), Some((ErrorKind::NotANumber, Some(1))));
    assert_eq!(refusal((1, 2, -1.0)), Some((ErrorKind::Negative, Some(1))));
    assert_eq!(refusal((1, 0, 1.0)), Some((ErrorKind::Cycle, Some(1))));
}

#[test]
fn a_graph_with_removals_survives_the_round_trip() -> Result<()> {
    for seed in 0..50 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut graph = IncrementalGraph::default();
        graph.insert_edges((0..60).map(|row| (random.i64(-15..15), random.i64(-15..15), row, -row)))?;
        graph.remove_edges((0..60).filter(|_| random.u8(..4) == 0))?;
        graph.remove_vertex(graph.vertices()[1])?;
        graph.add_vertex(Vertex::MAX)?;

        let (copy, nodes) = graph.to_petgraph(|id, edge| (id, edge));
        assert!(graph.vertices().iter().all(|vertex| copy[nodes[vertex]] == *vertex));
        assert_eq!(kosaraju_scc(&copy).len(), graph.num_components()?);

        let (back, ids) = IncrementalGraph::from_petgraph(
            &copy,
            Engine::Auto,
            Cycles::Report,
            |node| copy[node],
            |copied, edge| Ok(edge.with_capacity(copied.weight().1.capacity).with_weight(copied.weight().1.weight)),
        )?;
        assert_eq!(back.vertices(), graph.vertices());
        assert!(back.edges().eq(graph.edges()) && ids.iter().map(|&id| copy[id].0).eq(graph.edge_ids()));
    }
    Ok(())
}

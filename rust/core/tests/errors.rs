//! Each kind of error, provoked through the public interface; all but `Stalled`, which no input is meant to cause.

use std::fmt::Debug;

use incgraph::structures::LinkCutForest;
use incgraph::{
    Edge, Engine, Error, ErrorKind, FlowInstance, Goal, IncrementalGraph, Number, Problem, Result, Update, Value,
};

const PATH: Problem = Problem::ShortestPath { source: 0, target: 1 };

#[track_caller]
fn assert_fails(result: Result<impl Debug>, kind: ErrorKind, row: Option<usize>) {
    let error = result.unwrap_err();
    assert_eq!((error.kind(), error.row()), (kind, row), "{error}");
}

#[test]
fn numbers() {
    assert_fails(Number::from_f64(f64::NAN, 9), ErrorKind::NotANumber, None);
    assert_fails("seven".parse::<Value>(), ErrorKind::NotANumber, None);
    assert_fails(Number::decimal(1, Number::MAX_PLACES + 1), ErrorKind::Overflow, None);
}

#[test]
fn changes() -> Result<()> {
    let (mut graph, good) = (IncrementalGraph::default(), Edge::new(0, 1));
    graph.insert_edges([(0, 1), (1, 0)])?;
    for (bad, kind) in [
        (good.with_capacity(-1), ErrorKind::Negative),
        (good.with_weight(Number::INFINITY), ErrorKind::Infinite),
        (good.with_weight(i64::MAX), ErrorKind::Overflow),
    ] {
        assert_fails(graph.insert_edge(bad), kind, None);
        assert_fails(graph.insert_edges([good, good, bad]), kind, Some(2));
        let update = Update::new().with_capacity(bad.capacity).with_weight(bad.weight);
        assert_fails(graph.update_edges([(0, Update::new()), (1, update)]), kind, Some(1));
    }
    assert_fails(graph.remove_edges([1, 0, 1]), ErrorKind::DuplicateEdge, Some(2));
    assert_fails(graph.remove_edge(2), ErrorKind::UnknownEdge, None);
    assert_fails(graph.remove_vertex(2), ErrorKind::UnknownVertex, None);
    assert_fails(graph.topological_order(), ErrorKind::Cycle, None);
    assert!(graph.edges().eq([good, Edge::new(1, 0)]));
    Ok(())
}

#[test]
fn watches() -> Result<()> {
    let mut graph = IncrementalGraph::default();
    assert_fails(graph.watch(Problem::min_cost_flow([(0, 1)]), Goal::Exact), ErrorKind::UnbalancedDemands, None);
    assert_fails(graph.watch(Problem::MaxFlow { source: 0, target: 0 }, Goal::Exact), ErrorKind::SourceIsTarget, None);
    assert_fails(graph.watch(PATH, Goal::Within(-0.1)), ErrorKind::InvalidEpsilon, None);

    let watch = graph.watch(PATH, Goal::Exact)?;
    assert_fails(graph.remove_vertex(0), ErrorKind::VertexInUse, None);
    assert_fails(graph.set_demands(watch, [(0, -1), (1, 1)]), ErrorKind::WrongProblem, None);
    assert_fails(IncrementalGraph::default().status(watch), ErrorKind::UnknownWatch, None);
    graph.close(watch)?;
    assert_fails(graph.solution(watch), ErrorKind::ClosedWatch, None);
    Ok(())
}

#[test]
fn solutions() -> Result<()> {
    let mut graph = IncrementalGraph::default();
    let watch = graph.watch(PATH, Goal::Exact)?;
    assert_fails(graph.solution(watch), ErrorKind::Infeasible, None);

    graph.insert_edge((0, 1))?;
    let mut forged = graph.solution(watch)?;
    forged.value = 0.into();
    assert_fails(graph.verify(watch, &forged), ErrorKind::WrongWitness, None);

    graph.insert_edge((1, 0, 1, -2))?;
    assert_fails(graph.solution(watch), ErrorKind::Unbounded, None);
    Ok(())
}

#[test]
fn lower_bounds() {
    let instance = FlowInstance::new([(0, 1), (1, 0)], [(0, 0)]);
    assert_fails(instance.clone().with_lower([0]).solve(Engine::Auto), ErrorKind::LengthMismatch, None);
    assert_fails(instance.with_lower([0, 2]).solve(Engine::Auto), ErrorKind::LowerAboveCapacity, Some(1));
}

#[test]
fn structures() -> Result<()> {
    let mut forest = LinkCutForest::new(3, 1.0)?;
    forest.insert_edge(0, 1, 1.0, 0.0)?;
    assert_fails(forest.insert_edge(1, 0, 1.0, 0.0), ErrorKind::AlreadyConnected, None);
    assert_fails(forest.path_sums(0, 2), ErrorKind::NotConnected, None);
    assert_fails(forest.connected(0, 3), ErrorKind::InvalidArgument, None);
    Ok(())
}

#[test]
fn calls_that_cannot_finish() {
    assert_fails(IncrementalGraph::from_bytes(b"no graph"), ErrorKind::Format, None);

    let mut graph = IncrementalGraph::default();
    graph.set_monitor(Some(Box::new(|_| false)));
    assert_fails(graph.insert_edges((0..1_000_000).map(|vertex| (vertex, vertex + 1))), ErrorKind::Interrupted, None);

    assert_eq!(Error::Stalled.kind(), ErrorKind::Stalled);
}

/// Linux grants almost any request, so the test runs itself again in 4 GB of address space.
#[test]
#[cfg(target_os = "linux")]
fn memory() {
    const IS_LIMITED: &str = "INCGRAPH_TEST_IS_LIMITED";
    if std::env::var_os(IS_LIMITED).is_some() {
        let batch = std::iter::repeat_n((0, 1), 1_000_000_000);
        return assert_fails(IncrementalGraph::default().insert_edges(batch), ErrorKind::OutOfMemory, None);
    }
    let limited = std::process::Command::new("sh")
        .args(["-c", r#"ulimit -v 4000000 && exec "$0" --exact memory"#])
        .arg(std::env::current_exe().unwrap())
        .env(IS_LIMITED, "1")
        .output()
        .unwrap();
    assert!(String::from_utf8_lossy(&limited.stdout).contains("1 passed"), "{limited:?}");
}

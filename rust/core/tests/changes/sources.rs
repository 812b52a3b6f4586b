//! Assignments whose sources are declared.

use incgraph::{Cycles, Engine, Error, Goal, IncrementalGraph, Number, WatchId};

/// Each source has a target of its own.
fn rides(count: i64) -> (IncrementalGraph, WatchId) {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.insert_edges((0..count).map(|v| (v, -1 - v, 1, 2))).unwrap();
    let watch = graph.watch_assignment(10.into(), 0..count, Goal::Exact).unwrap();
    (graph, watch)
}

#[test]
fn a_source_comes_and_goes_with_little_work() {
    let (mut graph, watch) = rides(2000);
    graph.changes(watch).unwrap();
    let before = graph.stats();
    for source in 2000..2100 {
        graph.add_source(watch, source, Some(7.into())).unwrap();
        graph.remove_vertex(source - 2000).unwrap();
        graph.changes(watch).unwrap();
    }
    assert_eq!(graph.status(watch).unwrap().value, Some(4500.into()));
    assert!(graph.stats().work - before.work < 100 * 100 && graph.stats().fresh_solves == before.fresh_solves);
}

#[test]
fn the_checker_counts_each_source_at_its_own_cost() {
    let (mut graph, watch) = rides(2);
    let [cheap, dear, strict] = [1.into(), 5.into(), Number::INFINITY].map(|cost| {
        let other = graph.watch_assignment(10.into(), [], Goal::Exact).unwrap();
        graph.add_source(other, 7, Some(cost)).map(|()| other).unwrap()
    });
    let (best, failure) = (graph.solution(cheap).unwrap(), graph.solution(strict).unwrap_err());
    assert!(graph.verify(cheap, &best).is_ok() && graph.verify_failure(strict, &failure).is_ok());
    assert!([watch, dear, strict].iter().all(|&other| graph.verify(other, &best).is_err()));
    assert!([watch, dear].iter().all(|&other| graph.verify_failure(other, &failure).is_err()));
    graph.remove_vertex(7).unwrap();
    graph.verify(cheap, &best).unwrap();
}

#[test]
fn an_interrupted_removal_keeps_its_sources() {
    let (graph, watch) = rides(50_000);
    // A copy must solve afresh, which takes long enough to be stopped.
    let mut graph = graph.clone();
    graph.set_monitor(Some(Box::new(|_| false)));
    assert_eq!(graph.remove_vertices([0, 1]), Err(Error::Interrupted));
    assert_eq!(graph.add_source(watch, 50_000, None), Err(Error::Interrupted));
    graph.set_monitor(None);
    assert_eq!((graph.sources(watch).unwrap().len(), graph.num_vertices()), (50_000, 100_000));
    graph.remove_vertex(-1).unwrap();
    assert_eq!((graph.status(watch).unwrap().value, graph.lapsed_source()), (Some(100_008.into()), None));
}

//! What has changed in a solution, and transactions.

use incgraph::{Changes, Cycles, Engine, Error, ErrorKind, Event, Goal, IncrementalGraph, Number, Problem, Update};

/// Many pairs of vertices, each with a cheap edge and a dear one.
fn pairs(count: i64) -> IncrementalGraph {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    graph.insert_edges((0..count).flat_map(|v| [(v, count + v, 1, 2), (v, count + v, 1, 3)])).unwrap();
    graph
}

#[test]
fn a_local_change_is_read_with_little_work() {
    let demands = (0..2000).map(|v| (v, if v < 1000 { -1 } else { 1 }));
    for problem in [Problem::min_cost_flow(demands), Problem::Assignment { unassigned: Number::INFINITY }] {
        let mut graph = pairs(1000);
        let watch = graph.watch(problem, Goal::Exact).unwrap();
        graph.changes(watch).unwrap();
        for id in (0..200).step_by(2) {
            graph.update_edge(id, Update::new().with_weight(9)).unwrap();
            let before = graph.stats().work;
            match graph.changes(watch).unwrap() {
                Changes::Flows(flows) => assert_eq!(flows, [(id, 0.into()), (id + 1, 1.into())]),
                // A parallel edge leads to the same target.
                other => assert_eq!(other, Changes::Pairs(Vec::new())),
            }
            assert!(graph.stats().work - before < 100);
        }
    }
}

#[test]
fn an_interrupted_commit_undoes_the_transaction() {
    let mut graph = pairs(20_000);
    let watch = graph.watch(Problem::Matching, Goal::Exact).unwrap();
    let (before, removal) = (graph.to_bytes(b""), (1..40_000).step_by(2));
    let outcome = graph.transaction(|graph| {
        graph.remove_edges(removal.clone())?;
        assert_eq!(graph.changes(watch).unwrap_err().kind(), ErrorKind::InTransaction);
        graph.set_monitor(Some(Box::new(|_| false)));
        Ok(())
    });
    assert_eq!(outcome, Err(Error::Interrupted));
    graph.set_monitor(None);
    assert!(graph.to_bytes(b"") == before && !graph.is_in_transaction());
    let events = graph.transaction(|graph| graph.remove_edges(removal).map(drop));
    assert_eq!(events.unwrap(), [Event::Worsened { edge: 39_999, watch, value: Some(40_000.into()) }]);
}

#[test]
fn a_clone_made_inside_a_transaction_is_up_to_date() {
    let mut graph = pairs(1);
    let watch = graph.watch(Problem::Matching, Goal::Exact).unwrap();
    let transaction = graph.begin_transaction();
    graph.remove_edge(1).unwrap();
    assert_eq!(
        [&graph, &graph.clone()].map(|graph| graph.status(watch).unwrap().value),
        [Some(3.into()), Some(2.into())]
    );
    graph.abort(transaction);
    assert_eq!(graph.commit(transaction), Ok(&[][..]));
    assert_eq!(graph.num_edges(), 2);
}

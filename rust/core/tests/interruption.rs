//! A graph that is stopped anywhere holds a prefix of the batch, and goes on to the same answers.

mod common;

use incgraph::{Cycles, Error, Event, Goal, IncrementalGraph, Problem};

/// Leaves out the witnesses, which may differ.
fn summary(history: &[Event]) -> Vec<String> {
    let describe = |event: &Event| match event {
        Event::ThresholdReached { edge, watch, .. } => format!("{edge} {watch:?}"),
        other => format!("{other:?}"),
    };
    history.iter().map(describe).collect()
}

#[test]
fn an_interrupted_batch_can_be_resumed() {
    for (engine, size) in common::ENGINES.into_iter().zip([4000, 800, 120, 600]) {
        let mut random = fastrand::Rng::with_seed(9);
        let mut rows = vec![(0, 1, 1, 50)];
        rows.extend(
            (0..size).map(|_| (random.i64(0..size / 6), random.i64(0..size / 6), random.i64(1..9), random.i64(-9..60))),
        );
        let watched = || {
            let mut graph = IncrementalGraph::new(engine, Cycles::Report);
            graph.watch(Problem::min_cost_flow([(0, -1), (1, 1)]), Goal::Exact).unwrap();
            graph.watch(Problem::Matching, Goal::Threshold((5 * i128::from(size)).into())).unwrap();
            graph
        };
        let (mut calm, mut troubled, mut stops) = (watched(), watched(), 0);
        calm.insert_edges(rows.iter().copied()).unwrap();
        while troubled.num_edges() < rows.len() {
            let mut patience = stops;
            troubled.set_monitor(Some(Box::new(move |_| {
                patience -= 1;
                patience > 0
            })));
            if let Err(error) = troubled.insert_edges(rows[troubled.num_edges()..].iter().copied()) {
                assert_eq!(error, Error::Interrupted);
                stops += 1;
            }
            let due = calm.history().partition_point(|event| event.edge() < troubled.num_edges());
            assert_eq!(summary(troubled.history()), summary(&calm.history()[..due]));
        }
        assert!(stops > 2, "{engine:?} was stopped {stops} times");
    }
}

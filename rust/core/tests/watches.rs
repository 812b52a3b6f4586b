//! Every problem in every mode on every engine, against recomputation after each insertion.

mod common;

use common::{ENGINES, Row, edge, optimum, rows, seeded};
use incgraph::{Cycles, Error, Event, FlowInstance, Goal, IncrementalGraph, Problem, Value, WatchId};
use proptest::prelude::*;

fn problems() -> impl Strategy<Value = Problem> {
    prop_oneof![
        (0..5i64, 0..5i64).prop_map(|(a, b)| Problem::min_cost_flow([(0, -a - b), (1, a), (2, b)])),
        Just(Problem::MaxFlow { source: 0, target: 1 }),
        (0..4i64).prop_map(|target| Problem::ShortestPath { source: 0, target }),
        Just(Problem::Matching),
    ]
}

/// Turns values into costs: smaller is better.
fn cost(problem: &Problem, value: Value) -> f64 {
    value.to_f64() * if matches!(problem, Problem::MaxFlow { .. } | Problem::Matching) { -1.0 } else { 1.0 }
}

fn check_solution(graph: &mut IncrementalGraph, watch: WatchId, best: Option<Value>) {
    match graph.solution(watch) {
        Ok(solution) => {
            assert_eq!(Some(solution.value), best);
            graph.verify(watch, &solution).unwrap();
        }
        Err(error) => {
            assert_eq!(matches!(error, Error::Infeasible { .. }), best.is_none());
            assert!(!best.is_some_and(Value::is_finite));
            graph.verify_failure(watch, &error).unwrap();
        }
    }
}

fn check_held_solution(graph: &mut IncrementalGraph, watch: WatchId, problem: &Problem) {
    if let (Some(reported), Ok(held)) = (graph.status(watch).unwrap().value, graph.held_solution(watch)) {
        graph.verify(watch, &held).unwrap();
        assert!(cost(problem, held.value) <= cost(problem, reported));
    }
}

fn prefix_optima(problem: &Problem, rows: &[Row]) -> Vec<Option<Value>> {
    (0..=rows.len()).map(|len| optimum(problem, &rows[..len])).collect()
}

proptest! {
    #![proptest_config(seeded(400))]

    #[test]
    fn a_threshold_is_reached_at_the_first_possible_edge(
        problem in problems(), rows in rows(), pick: prop::sample::Index, offset in -1..=1i128, batch in 1..30usize,
    ) {
        let optima = prefix_optima(&problem, &rows);
        let threshold = Value::from(pick.get(&optima).and_then(Value::to_i128).unwrap_or(0) + offset);
        let meets = |value: &Option<Value>| value.is_some_and(|value| cost(&problem, value) <= cost(&problem, threshold));
        let first = optima.iter().position(meets);
        for engine in ENGINES {
            let mut graph = IncrementalGraph::new(engine, Cycles::Ignore);
            let watch = graph.watch(problem.clone(), Goal::Threshold(threshold)).unwrap();
            for chunk in rows.chunks(batch) {
                graph.insert_edges(chunk.iter().map(edge)).unwrap();
                prop_assert_eq!(graph.status(watch).unwrap().reached, meets(&optima[graph.num_edges()]));
                check_held_solution(&mut graph, watch, &problem);
            }
            let status = graph.status(watch).unwrap();
            prop_assert_eq!(status.reached_at, first.and_then(|len| len.checked_sub(1)));
            prop_assert_eq!(meets(&status.value), first.is_some());
            let event = status.reached_at.zip(status.value).map(|(edge, value)| Event::ThresholdReached { edge, watch, value });
            prop_assert_eq!(graph.history(), event.as_slice());
            check_solution(&mut graph, watch, optima[rows.len()]);
        }
    }

    #[test]
    fn a_value_follows_the_optimum(
        problem in problems(), rows in rows(), epsilon in prop::sample::select(vec![0.0, 0.25, 2.0]), late in 0..8usize, asks: bool,
    ) {
        let (optima, late) = (prefix_optima(&problem, &rows), late.min(rows.len()));
        for engine in ENGINES {
            let mut graph = IncrementalGraph::new(engine, Cycles::Ignore);
            graph.insert_edges(rows[..late].iter().map(edge)).unwrap();
            let watch = graph.watch(problem.clone(), if epsilon == 0.0 { Goal::Exact } else { Goal::Within(epsilon) }).unwrap();
            for (id, row) in rows.iter().enumerate().skip(late) {
                let before = graph.status(watch).unwrap().value;
                let events = graph.insert_edge(edge(row)).unwrap().to_vec();
                let (value, best) = (graph.status(watch).unwrap().value, optima[id + 1]);
                if value != best {
                    let [value, best] = [value, best].map(|value| cost(&problem, value.unwrap()));
                    prop_assert!(best < value && value - best <= epsilon * value.abs().min(best.abs()));
                }
                match events.as_slice() {
                    [] => prop_assert_eq!(value, before),
                    [Event::Improved { edge, value: new, .. }] => prop_assert!((*edge, Some(*new)) == (id, value) && value != before),
                    [Event::Unbounded { edges, .. }] => graph.verify_failure(watch, &Error::Unbounded { edges: edges.clone() }).unwrap(),
                    _ => prop_assert!(false, "{events:?}"),
                }
                check_held_solution(&mut graph, watch, &problem);
                if asks || id + 1 == rows.len() {
                    check_solution(&mut graph, watch, best);
                }
            }
        }
    }

    #[test]
    fn a_static_instance_ends_in_a_checked_proof(rows in rows(), lower in prop::collection::vec(-3..3i64, 28), supply in 0..6i64) {
        let lower = rows.iter().zip(lower).map(|(row, lower)| lower.min(row.2.unwrap_or(lower)));
        let instance = FlowInstance::new(rows.iter().map(edge), [(0, -supply), (1, supply)]).with_lower(lower);
        let values = ENGINES.map(|engine| match instance.solve(engine) {
            Ok(solution) => instance.verify(&solution).map(|()| Some(solution.value)).unwrap(),
            Err(error) => instance.verify_failure(&error).map(|()| None).unwrap(),
        });
        prop_assert!(values.iter().all(|value| *value == values[0]));
    }
}

#[test]
fn the_checker_refuses_what_is_not_proved() {
    let problems = [
        Problem::min_cost_flow([(0, -2), (1, 2)]),
        Problem::MaxFlow { source: 0, target: 1 },
        Problem::ShortestPath { source: 0, target: 1 },
        Problem::Matching,
    ];
    for problem in problems {
        let solved = |rows: &[(i64, i64, i64, i64)]| {
            let mut graph = IncrementalGraph::default();
            graph.insert_edges(rows.iter().copied()).unwrap();
            let watch = graph.watch(problem.clone(), Goal::Exact).unwrap();
            (graph.solution(watch).unwrap(), graph, watch)
        };
        let (solution, graph, watch) = solved(&[(0, 1, 2, 5), (0, 2, 1, 1), (3, 3, 1, 0)]);
        let mut inflated = solution.clone();
        inflated.value = 99.into();
        assert!(matches!(graph.verify(watch, &inflated), Err(Error::WrongWitness(_))));
        // The same witness is still feasible here, but no longer optimal.
        let (_, better, watch) =
            solved(&[(0, 1, 2, 5), (0, 2, 1, 3), (2, 1, 1, if problem == Problem::Matching { 4 } else { 1 })]);
        assert!(matches!(better.verify(watch, &solution), Err(Error::WrongWitness(_))), "{problem:?}");
        assert!(better.verify_failure(watch, &Error::Infeasible { cut: vec![0] }).is_err());
        assert!(better.verify_failure(watch, &Error::Unbounded { edges: vec![0] }).is_err());
    }
}

#[test]
fn a_lazy_threshold_agrees_with_exact_tracking() {
    let mut random = fastrand::Rng::with_seed(5);
    let rows: Vec<_> = (0..6000)
        .map(|i| (random.i64(0..300), random.i64(0..300), random.i64(1..9), random.i64(1..99) - i / 40))
        .collect();
    let circulation = Problem::MinCostFlow { demands: Vec::new() };
    let mut tracked = IncrementalGraph::new(incgraph::Engine::Auto, Cycles::Ignore);
    tracked.watch(circulation.clone(), Goal::Exact).unwrap();
    rows.iter().for_each(|&row| _ = tracked.insert_edge(row).unwrap());
    for late in [0, 20, 400] {
        let Some(&Event::Improved { edge, value, .. }) = tracked.history().iter().nth_back(late) else {
            panic!("too few events")
        };
        let mut batch = IncrementalGraph::new(incgraph::Engine::Auto, Cycles::Ignore);
        let watch = batch.watch(circulation.clone(), Goal::Threshold(value)).unwrap();
        let events = batch.insert_edges(rows.iter().copied()).unwrap();
        assert_eq!(events, [Event::ThresholdReached { edge, watch, value }]);
        assert!(batch.stats().ascent_steps > 0 && 3 * batch.stats().warm_solves < tracked.stats().warm_solves);
    }
}

#[test]
fn a_long_chain_takes_work_in_proportion_to_its_length() {
    let n = 60_000;
    let mut rows: Vec<_> = (0..n).map(|v| (v, v + 1, 9, v % 7 - 2)).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut rows);
    let mut graph = IncrementalGraph::new(incgraph::Engine::Auto, Cycles::Ignore);
    let watch = graph.watch(Problem::min_cost_flow([(0, -2), (n, 2)]), Goal::Exact).unwrap();
    // The monitor is called by counted work, not by the clock.
    let mut calls = 0..400;
    graph.set_monitor(Some(Box::new(move |_| calls.next().is_some())));
    graph.insert_edges(rows.iter().copied()).unwrap();
    check_solution(&mut graph, watch, Some(rows.iter().map(|row| 2 * i128::from(row.3)).sum::<i128>().into()));
}

#[test]
fn a_static_chain_is_not_swept_for_each_pivot() {
    let n = 200_000;
    let mut rows: Vec<_> = (0..n).map(|v| (v, v + 1, 9, 1)).collect();
    fastrand::Rng::with_seed(1).shuffle(&mut rows);
    let mut calls = 0..1000;
    let solved = incgraph::FlowInstance::new(rows, [(0, -2), (n, 2)])
        .solve_monitored(incgraph::Engine::Auto, Box::new(move |_| calls.next().is_some()));
    assert_eq!(solved.unwrap().value, i128::from(2 * n).into());
}

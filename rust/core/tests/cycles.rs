//! Cycles, components and order on every engine, against reachability after each insertion.

mod common;

use common::{ENGINES, reachability, seeded};
use incgraph::{Cycles, Engine, Error, Event, IncrementalGraph};
use proptest::prelude::*;

const N: usize = 12;

fn pairs() -> impl Strategy<Value = Vec<(usize, usize)>> {
    prop::collection::vec((0..N, 0..N), 0..40)
}

fn labelled(&(source, target): &(usize, usize)) -> (i64, i64) {
    (source as i64, target as i64)
}

fn check_queries(graph: &mut IncrementalGraph, pairs: &[(usize, usize)]) {
    let reaches = reachability(N, pairs);
    let (vertices, components) = (graph.vertices().to_vec(), graph.components().unwrap());
    let place = |vertex: usize| components.iter().position(|members| members.contains(&(vertex as i64))).unwrap();
    assert_eq!((components.len(), components.concat().len()), (graph.num_components().unwrap(), vertices.len()));
    for &u in &vertices {
        let name = vertices.iter().find(|&&v| reaches[u as usize][v as usize] && reaches[v as usize][u as usize]);
        assert_eq!(Some(&graph.component(u).unwrap()), name);
        assert_eq!(Some(&components[place(u as usize)][0]), name);
        (0..N).for_each(|v| assert_eq!(graph.would_close_cycle(u, v as i64), reaches[v][u as usize]));
    }
    for (id, &(u, v)) in pairs.iter().enumerate() {
        assert!(place(u) <= place(v));
        let cycle = graph.find_cycle(id).unwrap();
        assert_eq!(cycle.is_some(), reaches[v][u]);
        cycle.inspect(|cycle| check_cycle(pairs, id, cycle));
    }
    let has_cycle = pairs.iter().any(|&(u, v)| reaches[v][u]);
    assert_eq!(graph.has_cycle().unwrap(), has_cycle);
    assert_eq!(graph.topological_order().ok(), (!has_cycle).then(|| components.concat()));
}

fn check_cycle(pairs: &[(usize, usize)], first: usize, cycle: &[usize]) {
    assert_eq!(cycle[0], first);
    assert!(cycle.iter().zip(cycle.iter().cycle().skip(1)).all(|(&a, &b)| pairs[a].1 == pairs[b].0));
}

proptest! {
    #![proptest_config(seeded(150))]

    #[test]
    fn events_and_queries_follow_reachability(pairs in pairs()) {
        for engine in ENGINES {
            let mut graph = IncrementalGraph::new(engine, Cycles::Report);
            let mut silent = IncrementalGraph::new(engine, Cycles::Ignore);
            for (id, pair) in pairs.iter().enumerate() {
                prop_assert!(silent.insert_edge(labelled(pair)).unwrap().is_empty());
                let (before, had_cycle) = (graph.components().unwrap(), graph.has_cycle().unwrap());
                let mut events = graph.insert_edge(labelled(pair)).unwrap().to_vec();
                check_queries(&mut graph, &pairs[..=id]);
                check_queries(&mut silent, &pairs[..=id]);
                if graph.has_cycle().unwrap() && !had_cycle {
                    let Event::CycleDetected { cycle, edges, .. } = events.remove(0) else { panic!("no cycle event") };
                    check_cycle(&pairs, id, &edges);
                    prop_assert!(edges.iter().map(|&edge| pairs[edge].0 as i64).eq(cycle));
                }
                let members = graph.components().unwrap().into_iter().find(|members| members.contains(&labelled(pair).0)).unwrap();
                let absorbed: Vec<_> = members[1..].iter().copied().filter(|name| before.iter().any(|old| old[0] == *name)).collect();
                let merge = (!absorbed.is_empty()).then(|| Event::SccMerged { edge: id, component: members[0], absorbed, size: members.len() });
                prop_assert_eq!(events.as_slice(), merge.as_slice());
            }
        }
    }

    #[test]
    fn a_rejected_batch_leaves_no_trace(pairs in pairs(), batch in 1..4usize) {
        for engine in ENGINES {
            let (mut graph, mut kept) = (IncrementalGraph::new(engine, Cycles::Reject), Vec::new());
            for chunk in pairs.chunks(batch) {
                let (vertices, tried) = (graph.vertices().to_vec(), [&kept, chunk].concat());
                let closing = (kept.len()..tried.len()).position(|id| reachability(N, &tried[..id])[tried[id].1][tried[id].0]);
                match graph.insert_edges(chunk.iter().map(labelled)) {
                    Ok(events) => {
                        prop_assert!(events.is_empty() && closing.is_none());
                        kept = tried;
                    }
                    Err(Error::Cycle { cycle, row }) => {
                        prop_assert_eq!((row, graph.vertices()), (closing, &vertices[..]));
                        let steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
                        prop_assert!(steps.into_iter().all(|(&u, &v)| tried.contains(&(u as usize, v as usize))));
                    }
                    Err(other) => panic!("{other}"),
                }
                check_queries(&mut graph, &kept);
            }
        }
    }
}

/// Paths that keep overtaking each other, which is the worst case of online search.
fn overtaking_paths(paths: i64, size: i64) -> Vec<(i64, i64)> {
    let inner = (0..paths * size).filter(|v| (v + 1) % size != 0).map(|v| (v, v + 1));
    inner.chain((0..paths).flat_map(|i| (i + 1..paths).map(move |j| ((j + 1) * size - 1, i * size)))).collect()
}

#[test]
fn an_offline_batch_gives_the_events_of_a_loop() {
    for seed in 0..20 {
        let (mut random, mut pairs) = (fastrand::Rng::with_seed(seed), overtaking_paths(20, 20));
        pairs.extend(
            (0..600).map(|_| random.i64(0..700)).collect::<Vec<_>>().into_iter().map(|v| (v, v + random.i64(-6..4))),
        );
        let (mut batch, mut single) = (IncrementalGraph::default(), IncrementalGraph::default());
        pairs.iter().for_each(|&pair| _ = single.insert_edge(pair).unwrap());
        let (first, rest) = pairs.split_at(pairs.len() - 100);
        batch.insert_edges(first.iter().copied()).unwrap();
        batch.insert_edges(rest.iter().copied()).unwrap();
        assert!(batch.stats().offline_switches > 0 && single.stats().offline_switches == 0);
        assert_eq!(batch.history(), single.history());
    }
}

#[test]
fn an_offline_batch_is_rejected_at_its_first_cycle() {
    let (mut graph, mut pairs) = (IncrementalGraph::new(Engine::Auto, Cycles::Reject), overtaking_paths(20, 20));
    let acyclic = pairs.len();
    pairs.extend([(7, 5), (1, 0)]);
    assert_eq!(graph.insert_edges(pairs.clone()), Err(Error::Cycle { cycle: vec![7, 5, 6], row: Some(acyclic) }));
    assert!(graph.stats().offline_switches > 0 && graph.num_vertices() == 0);
    graph.insert_edges(pairs[..acyclic].iter().copied()).unwrap();
    assert_eq!(graph.topological_order().unwrap()[0], 380);
}

#[test]
fn a_long_cycle_needs_no_deep_stack() {
    for cycles in [Cycles::Report, Cycles::Ignore] {
        let mut graph = IncrementalGraph::new(Engine::Auto, cycles);
        graph.insert_edges((0..300_000).map(|v| (v, (v + 1) % 300_000))).unwrap();
        assert_eq!((graph.num_components().unwrap(), graph.find_cycle(0).unwrap().unwrap().len()), (1, 300_000));
    }
}

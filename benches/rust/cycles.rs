//! Keeping a graph acyclic one edge at a time, beside petgraph's `Acyclic` and `incremental-topo`.

use std::time::Duration;

use criterion::{Criterion, SamplingMode, criterion_group, criterion_main};
use incgraph::{Cycles, Engine, IncrementalGraph};
use incremental_topo::IncrementalTopo;
use petgraph::acyclic::Acyclic;
use petgraph::data::Build;
use petgraph::graph::DiGraph;

type Stream = Vec<(usize, usize)>;

/// Edges along a hidden order of `n` vertices that span less than `reach` of it.
fn hidden_order(m: usize, n: usize, reach: usize) -> Stream {
    let (mut random, mut names) = (fastrand::Rng::with_seed(1), Vec::from_iter(0..n));
    random.shuffle(&mut names);
    let pairs = std::iter::repeat_with(|| (random.usize(..n), random.usize(1..reach)));
    pairs.filter(|(tail, span)| tail + span < n).map(|(tail, span)| (names[tail], names[tail + span])).take(m).collect()
}

/// Paths of which each later one is moved in front of each earlier one.
fn overtaking_paths(m: usize) -> Stream {
    let (count, size) = (m.isqrt(), m.isqrt() / 2);
    let steps = (0..count).flat_map(|path| (1..size).map(move |step| (path * size + step - 1, path * size + step)));
    let overtakings =
        (0..count).flat_map(|slow| (slow + 1..count).map(move |fast| (fast * size + size - 1, slow * size)));
    steps.chain(overtakings).collect()
}

fn with_incgraph(stream: &Stream, _: usize) -> usize {
    let mut graph = IncrementalGraph::new(Engine::Auto, Cycles::Reject);
    stream.iter().filter(|&&(u, v)| graph.insert_edge((u as i64, v as i64)).is_err()).count()
}

fn with_petgraph(stream: &Stream, n: usize) -> usize {
    let mut graph = Acyclic::<DiGraph<(), ()>>::new();
    let nodes: Vec<_> = (0..n).map(|_| graph.add_node(())).collect();
    stream.iter().filter(|&&(u, v)| graph.try_add_edge(nodes[u], nodes[v], ()).is_err()).count()
}

fn with_incremental_topo(stream: &Stream, n: usize) -> usize {
    let mut graph = IncrementalTopo::new();
    let nodes: Vec<_> = (0..n).map(|_| graph.add_node()).collect();
    stream.iter().filter(|&&(u, v)| graph.add_dependency(nodes[u], nodes[v]).is_err()).count()
}

fn acyclic_insertion(criterion: &mut Criterion) {
    // The last three are short, as the peers' time on them grows with the square or faster.
    let streams = [
        ("random-16000", hidden_order(16_000, 2000, 2000)),
        ("random-64000", hidden_order(64_000, 8000, 8000)),
        ("deep-16000", hidden_order(16_000, 4000, 30)),
        ("swap-16000", overtaking_paths(16_000)),
        ("source-2000", (0..2000).map(|v| (v + 1, v)).collect()),
    ];
    for (name, mut stream) in streams {
        stream.push((stream[0].1, stream[0].0));
        let n = stream.iter().map(|&(u, v)| u.max(v) + 1).max().unwrap_or(0);
        let mut group = criterion.benchmark_group(name);
        group
            .sample_size(10)
            .sampling_mode(SamplingMode::Flat)
            .warm_up_time(Duration::from_millis(300))
            .measurement_time(Duration::from_secs(2));
        let runners: [fn(&Stream, usize) -> usize; 3] = [with_incgraph, with_petgraph, with_incremental_topo];
        for (library, run) in ["incgraph", "petgraph", "incremental-topo"].into_iter().zip(runners) {
            // Each must refuse the last edge, and no other.
            group.bench_function(library, |bencher| bencher.iter(|| assert_eq!(run(&stream, n), 1)));
        }
    }
}

criterion_group!(benches, acyclic_insertion);
criterion_main!(benches);

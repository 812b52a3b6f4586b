//! Slow and obviously right answers, for graphs of a few vertices.
#![allow(dead_code)]

use incgraph::{Edge, Engine, Number, Problem, Value};
use proptest::prelude::*;
use proptest::test_runner::RngSeed;

pub const ENGINES: [Engine; 4] = [Engine::Auto, Engine::Ipm, Engine::IpmHierarchy, Engine::IpmTree];
pub const VERTICES: usize = 7;

pub fn seeded(cases: u32) -> ProptestConfig {
    ProptestConfig { cases, rng_seed: RngSeed::Fixed(2311), failure_persistence: None, ..ProptestConfig::default() }
}

/// Source, target, capacity (`None` is infinite) and weight.
pub type Row = (usize, usize, Option<i64>, i64);

pub fn rows() -> impl Strategy<Value = Vec<Row>> {
    (-6..2i64, prop::sample::select(vec![0.7, 0.95, 0.999])).prop_flat_map(|(lightest, finite)| {
        prop::collection::vec((0..VERTICES, 0..VERTICES, prop::option::weighted(finite, 0..6i64), lightest..15), 0..28)
    })
}

pub fn edge(&(source, target, capacity, weight): &Row) -> Edge {
    Edge::new(source as i64, target as i64)
        .with_capacity(capacity.map_or(Number::INFINITY, Number::from))
        .with_weight(weight)
}

const FAR: i64 = 1 << 40;

/// Floyd and Warshall. A negative diagonal entry marks a negative cycle.
fn distances(n: usize, arcs: impl Iterator<Item = (usize, usize, i64)>) -> Vec<Vec<i64>> {
    let mut table = vec![vec![FAR; n]; n];
    (0..n).for_each(|v| table[v][v] = 0);
    arcs.for_each(|(u, v, length)| table[u][v] = table[u][v].min(length));
    for (k, u, v) in (0..n * n * n).map(|index| (index / n / n, index / n % n, index % n)) {
        if table[u][k] < FAR && table[k][v] < FAR {
            table[u][v] = table[u][v].min(table[u][k] + table[k][v]).max(-FAR);
        }
    }
    table
}

/// The fewest edges from each vertex to each other.
pub fn hops(n: usize, pairs: &[(usize, usize)]) -> Vec<Vec<i64>> {
    distances(n, pairs.iter().map(|&(u, v)| (u, v, 1)))
}

pub fn reachability(n: usize, pairs: &[(usize, usize)]) -> Vec<Vec<bool>> {
    hops(n, pairs).iter().map(|row| row.iter().map(|&distance| distance < FAR).collect()).collect()
}

/// Saturates the negative edges, then meets the demands one unit at a time along shortest paths.
fn min_cost(rows: &[Row], mut unmet: [i64; VERTICES]) -> Option<Value> {
    let enough = 1 + rows.iter().filter_map(|row| row.2).chain(unmet.map(i64::abs)).sum::<i64>();
    let (mut residual, mut cost) = (Vec::new(), 0);
    for &(u, v, capacity, weight) in rows {
        let capacity = capacity.unwrap_or(enough);
        let flow = if weight < 0 { capacity } else { 0 };
        residual.extend([(u, v, capacity - flow, weight), (v, u, flow, -weight)]);
        unmet[u] += flow;
        unmet[v] -= flow;
        cost += flow * weight;
    }
    while let Some(sink) = unmet.iter().position(|&amount| amount > 0) {
        let mut best = unmet.map(|amount| (if amount < 0 { 0 } else { FAR }, None));
        for (arc, &(u, v, room, weight)) in (0..VERTICES).flat_map(|_| residual.iter().enumerate()) {
            if room > 0 && best[u].0 < FAR && best[u].0 + weight < best[v].0 {
                best[v] = (best[u].0 + weight, Some(arc));
            }
        }
        if best[sink].0 == FAR {
            return None;
        }
        let mut vertex = sink;
        while let Some(arc) = best[vertex].1 {
            residual[arc].2 -= 1;
            residual[arc ^ 1].2 += 1;
            vertex = residual[arc].0;
        }
        unmet[vertex] += 1;
        unmet[sink] -= 1;
        cost += best[sink].0;
    }
    let free = distances(VERTICES, rows.iter().filter(|row| row.2.is_none()).map(|&(u, v, _, weight)| (u, v, weight)));
    Some(if (0..VERTICES).any(|v| free[v][v] < 0) { Value::NEG_INFINITY } else { i128::from(cost).into() })
}

fn best_matching(rows: &[Row], source: usize, taken: u32) -> i64 {
    let choices = rows.iter().filter(|row| row.0 == source && taken >> row.1 & 1 == 0);
    let matched = choices.map(|row| row.3 + best_matching(rows, source + 1, taken | 1 << row.1));
    if source == VERTICES { 0 } else { matched.fold(best_matching(rows, source + 1, taken), i64::max) }
}

fn best_assignment(rows: &[Row], penalty: Option<i64>, source: usize, taken: u32) -> Option<i64> {
    let rest = |taken| best_assignment(rows, penalty, source + 1, taken);
    let mut own = rows.iter().filter(|row| row.0 == source).peekable();
    if own.peek().is_none() {
        return if source == VERTICES { Some(0) } else { rest(taken) };
    }
    let assigned = own.filter(|row| taken >> row.1 & 1 == 0).map(|row| Some(row.3 + rest(taken | 1 << row.1)?));
    assigned.chain([penalty.and_then(|penalty| Some(penalty + rest(taken)?))]).flatten().min()
}

pub fn optimum(problem: &Problem, rows: &[Row]) -> Option<Value> {
    match *problem {
        Problem::MinCostFlow { ref demands } => {
            let mut unmet = [0; VERTICES];
            demands.iter().for_each(|&(v, amount)| unmet[v as usize] += Value::from(amount).to_f64() as i64);
            min_cost(rows, unmet)
        }
        Problem::MaxFlow { source, target } => {
            let sides = (0..1u32 << VERTICES).filter(|side| side >> source & 1 > side >> target & 1);
            let leaving = |side: u32| {
                rows.iter().filter(|row| side >> row.0 & 1 > side >> row.1 & 1).map(|row| row.2).sum::<Option<i64>>()
            };
            Some(sides.filter_map(leaving).min().map_or(Value::INFINITY, |cut| i128::from(cut).into()))
        }
        Problem::ShortestPath { source, target } => {
            let table = distances(VERTICES, rows.iter().map(|&(u, v, _, weight)| (u, v, weight)));
            let (from, to) = (&table[source as usize], target as usize);
            let is_unbounded = (0..VERTICES).any(|v| from[v] < FAR && table[v][v] < 0 && table[v][to] < FAR);
            (from[to] < FAR).then(|| if is_unbounded { Value::NEG_INFINITY } else { i128::from(from[to]).into() })
        }
        Problem::Assignment { unassigned } => best_assignment(rows, unassigned.to_i64(), 0, 0).map(Value::from),
        _ => Some(i128::from(best_matching(rows, 0, 0)).into()),
    }
}

//! Time per update, quality and recourse of the paper's structures, as Markdown tables.
//!
//! Graphs have four edges a vertex and lengths spread evenly in logarithm from 1 to 100. In a random
//! graph an edge joins any two vertices; in a banded one, two that are at most 8 apart on a ring.

use std::time::Instant;

mod spanning_tree;

use incgraph::Result;
use incgraph::structures::{Measures, MinRatioCycle, NeighborhoodCover, Settings, Spanner};

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];

/// The min-ratio cycle structure runs for this many periods between rebuilds of its top level.
const PERIODS: f64 = 3.0;

/// And for at least this many updates, so that there are several factors.
const FEWEST_UPDATES: usize = 500;

/// The exact oracle is timed on this many updates, and asked after one in this many of the rest.
const SAMPLE: usize = 100;

struct Edges {
    random: fastrand::Rng,
    n: usize,
    band: usize,
}

impl Edges {
    fn next(&mut self) -> (usize, usize, f64, f64) {
        let (u, length) = (self.random.usize(..self.n), 100f64.powf(self.random.f64()));
        let bell: f64 = (0..12).map(|_| self.random.f64() - 0.5).sum();
        (u, (u + self.random.usize(1..self.band)) % self.n, length, bell * length)
    }
}

/// Turns the named counters into changes since `before`, for each update.
fn per_update(mut now: Measures, before: &Measures, updates: usize, names: &[&str]) -> Measures {
    for ((_, value), (_, old)) in now.iter_mut().zip(before).filter(|((name, _), _)| names.contains(name)) {
        *value = (*value - old) / updates as f64;
    }
    now
}

fn measure(measures: &Measures, wanted: &str) -> f64 {
    measures.iter().find(|(name, _)| *name == wanted).map_or(0.0, |&(_, value)| value)
}

fn median_and_worst(mut factors: Vec<f64>) -> [f64; 2] {
    factors.sort_by(f64::total_cmp);
    [factors[factors.len() / 2], factors[factors.len() - 1]]
}

/// An adversary deletes or stretches an edge of each cycle that the hierarchy returns, or inserts one.
fn min_ratio(m: usize, edges: &mut Edges) -> Result<Measures> {
    let (n, mut present) = (edges.n, Vec::new());
    let mut oracles = [MinRatioCycle::hierarchy(n, Settings::default())?, MinRatioCycle::exact(n)?];
    let mut insert = |oracles: &mut [MinRatioCycle; 2], present: &mut Vec<_>| {
        let edge @ (u, v, length, gradient) = edges.next();
        present.push(Some(edge));
        oracles.iter_mut().try_for_each(|oracle| oracle.insert_edge(u, v, length, gradient).map(drop))
    };
    (0..m).try_for_each(|_| insert(&mut oracles, &mut present))?;
    let (mut cycle, _) = (oracles[0].best_cycle()?, oracles[1].best_cycle()?);
    let (before, mut updates, mut rebuilds) = (oracles[0].measures(), 0, 0.0);
    let (mut seconds, mut factors, mut tree_factors) = ([0.0; 3], Vec::new(), Vec::new());
    while rebuilds < PERIODS || updates < FEWEST_UPDATES {
        match (updates % 3, cycle.as_ref().map(|cycle| cycle.edges[updates % cycle.edges.len()])) {
            (0, Some(id)) => {
                present[id] = None;
                oracles.iter_mut().try_for_each(|oracle| oracle.delete_edge(id))?;
            }
            (1, Some(id)) => {
                let (_, _, length, gradient) = present[id].as_mut().expect("the cycle's edges are present");
                *length *= 4.0;
                oracles.iter_mut().try_for_each(|oracle| oracle.update_edge(id, *length, *gradient))?;
            }
            _ => insert(&mut oracles, &mut present)?,
        }
        let start = Instant::now();
        cycle = oracles[0].best_cycle()?;
        seconds[0] += start.elapsed().as_secs_f64();
        if updates < SAMPLE || updates % SAMPLE == 0 {
            let start = Instant::now();
            let best = oracles[1].best_cycle()?.map_or(0.0, |cycle| cycle.ratio);
            seconds[1] += if updates < SAMPLE { start.elapsed().as_secs_f64() } else { 0.0 };
            if updates % SAMPLE == 0 {
                factors.push(best / cycle.as_ref().map_or(0.0, |cycle| cycle.ratio));
                let start = Instant::now();
                tree_factors.push(best / spanning_tree::best_ratio(n, present.iter().flatten().copied()));
                seconds[2] += start.elapsed().as_secs_f64();
            }
            rebuilds = measure(&oracles[0].measures(), "hierarchy_rebuilds") - measure(&before, "hierarchy_rebuilds");
        }
        updates += 1;
    }
    let tree_ms = 1e3 * seconds[2] / factors.len() as f64;
    let ([median, worst], [tree_median, tree_worst]) = (median_and_worst(factors), median_and_worst(tree_factors));
    let timing = vec![
        ("updates", updates as f64),
        ("rebuilds", rebuilds),
        ("hierarchy_ms", 1e3 * seconds[0] / updates as f64),
        ("exact_ms", 1e3 * seconds[1] / SAMPLE as f64),
        ("one_tree_ms", tree_ms),
        ("median_factor", median),
        ("worst_factor", worst),
        ("one_tree_median_factor", tree_median),
        ("one_tree_worst_factor", tree_worst),
    ];
    let counters: Vec<_> = before.iter().map(|(name, _)| *name).skip_while(|&name| name != "cover_rebuilds").collect();
    Ok([timing, per_update(oracles[0].measures(), &before, updates, &counters)].concat())
}

/// Deletes an edge of the spanner, splits a vertex, and inserts an edge, in turn. The graph is made
/// ten times denser, or there would be nothing to leave out.
fn spanner(m: usize, edges: &mut Edges) -> Result<Measures> {
    edges.n /= 10;
    edges.band = edges.band.min(edges.n);
    let (mut spanner, mut tails) = (Spanner::new(edges.n, None, None)?, Vec::new());
    let mut insert = |spanner: &mut Spanner, tails: &mut Vec<_>| {
        let (u, v, length, _) = edges.next();
        tails.push(Some(u));
        spanner.insert_edge(u, v, length)
    };
    (0..m).try_for_each(|_| insert(&mut spanner, &mut tails).map(drop))?;
    let (updates, before, mut seconds) = (m / 40, spanner.measures(), 0.0);
    for update in 0..updates {
        let members = spanner.edges();
        let member = members[update * 7919 % members.len()];
        let moved: Vec<_> = (0..tails.len()).filter(|&id| tails[id] == tails[member]).step_by(2).collect();
        let start = Instant::now();
        match (update % 3, tails[member]) {
            (0, _) => spanner.delete_edge(member).map(|()| tails[member] = None)?,
            (1, Some(vertex)) => {
                spanner.split_vertex(vertex, &moved).map(|new| moved.iter().for_each(|&id| tails[id] = Some(new)))?
            }
            _ => _ = insert(&mut spanner, &mut tails)?,
        }
        seconds += start.elapsed().as_secs_f64();
    }
    let timing = vec![("ms", 1e3 * seconds / updates as f64)];
    Ok([timing, per_update(spanner.measures(), &before, updates, &["recourse", "reroutes"])].concat())
}

/// Replaces the oldest edge by a new one, at radius 10, and settles after every update.
fn cover(m: usize, edges: &mut Edges) -> Result<Measures> {
    let mut cover = NeighborhoodCover::new(edges.n, 10.0)?;
    let mut insert = |cover: &mut NeighborhoodCover| {
        let (u, v, length, _) = edges.next();
        cover.insert_edge(u, v, length).map(drop)
    };
    (0..m).try_for_each(|_| insert(&mut cover))?;
    let (updates, before, start) = (1500, cover.measures()?, Instant::now());
    for update in 0..updates {
        if update % 2 == 0 { cover.delete_edge(update / 2) } else { insert(&mut cover) }?;
        cover.settle()?;
    }
    let timing = vec![("ms", 1e3 * start.elapsed().as_secs_f64() / updates as f64)];
    let counters = ["cover_rebuilds", "cover_recourse", "cover_terminals", "sparsifier_recourse"];
    Ok([timing, per_update(cover.measures()?, &before, updates, &counters)].concat())
}

fn table(title: &str, sizes: [usize; 3], measure: fn(usize, &mut Edges) -> Result<Measures>) -> Result<()> {
    let mut columns = Vec::new();
    for (shape, m) in ["random", "banded"].into_iter().flat_map(|shape| sizes.map(|m| (shape, m))) {
        let (n, random) = (m / 4, fastrand::Rng::with_seed(1));
        columns.push((
            format!("{shape} {m}"),
            measure(m, &mut Edges { random, n, band: if shape == "random" { n } else { 9 } })?,
        ));
    }
    let headings: Vec<_> = columns.iter().map(|(heading, _)| heading.as_str()).collect();
    println!("\n| {title} | {} |\n|{}", headings.join(" | "), " --- |".repeat(columns.len() + 1));
    for (index, (name, _)) in columns[0].1.iter().enumerate() {
        let shown = |value: f64| {
            format!(
                "{value:.*}",
                if value >= 100.0 || value.fract() == 0.0 { 0 } else { (2.0 - value.log10().floor()) as usize }
            )
        };
        println!(
            "| {name} | {} |",
            Vec::from_iter(columns.iter().map(|(_, measures)| shown(measures[index].1))).join(" | ")
        );
    }
    Ok(())
}

fn main() -> Result<()> {
    // `cargo test --all-targets` runs this too, without the flag.
    if !std::env::args().any(|argument| argument == "--bench") {
        return Ok(());
    }
    table("min-ratio cycle", [1_000, 4_000, 16_000], min_ratio)?;
    table("spanner", SIZES, spanner)?;
    table("cover", SIZES, cover)
}

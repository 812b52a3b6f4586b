//! Time per update, quality and recourse of the paper's structures, as Markdown tables.
//!
//! Graphs have four edges a vertex and lengths spread evenly in logarithm from 1 to 100. In a random
//! graph an edge joins any two vertices; in a banded one, two that are at most 8 apart on a ring.

use std::time::Instant;

use incgraph::Result;
use incgraph::structures::{Measures, MinRatioCycle, NeighborhoodCover, Settings, Spanner};

const SIZES: [usize; 3] = [1_000, 10_000, 100_000];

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

/// An adversary deletes or stretches an edge of each cycle returned, or inserts one. Both oracles
/// answer after every single update.
fn min_ratio(m: usize, edges: &mut Edges) -> Result<Measures> {
    let mut oracles = [MinRatioCycle::hierarchy(edges.n, Settings::default())?, MinRatioCycle::exact(edges.n)?];
    let mut slopes = Vec::new();
    let mut insert = |oracles: &mut [MinRatioCycle; 2], slopes: &mut Vec<_>| {
        let (u, v, length, gradient) = edges.next();
        slopes.push((length, gradient));
        oracles.iter_mut().try_for_each(|oracle| oracle.insert_edge(u, v, length, gradient).map(drop))
    };
    (0..m).try_for_each(|_| insert(&mut oracles, &mut slopes))?;
    let mut cycles = [oracles[0].best_cycle()?, oracles[1].best_cycle()?];
    let (updates, before, mut seconds, mut factors) = (300, oracles[0].measures(), [0.0; 2], Vec::new());
    for update in 0..updates {
        match (update % 3, cycles[0].as_ref().map(|cycle| cycle.edges[update % cycle.edges.len()])) {
            (0, Some(id)) => oracles.iter_mut().try_for_each(|oracle| oracle.delete_edge(id))?,
            (1, Some(id)) => {
                slopes[id].0 *= 4.0;
                oracles.iter_mut().try_for_each(|oracle| oracle.update_edge(id, slopes[id].0, slopes[id].1))?;
            }
            _ => insert(&mut oracles, &mut slopes)?,
        }
        for side in [0, 1] {
            let start = Instant::now();
            cycles[side] = oracles[side].best_cycle()?;
            seconds[side] += start.elapsed().as_secs_f64();
        }
        factors.extend(cycles[0].as_ref().zip(cycles[1].as_ref()).map(|(ours, best)| best.ratio / ours.ratio));
    }
    factors.sort_by(f64::total_cmp);
    let timing = vec![
        ("hierarchy_ms", 1e3 * seconds[0] / updates as f64),
        ("exact_ms", 1e3 * seconds[1] / updates as f64),
        ("median_factor", factors[factors.len() / 2]),
        ("worst_factor", factors[factors.len() - 1]),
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

fn table(title: &str, measure: fn(usize, &mut Edges) -> Result<Measures>) -> Result<()> {
    let mut columns = Vec::new();
    for (shape, m) in ["random", "banded"].into_iter().flat_map(|shape| SIZES.map(|m| (shape, m))) {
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
    table("min-ratio cycle", min_ratio)?;
    table("spanner", spanner)?;
    table("cover", cover)
}

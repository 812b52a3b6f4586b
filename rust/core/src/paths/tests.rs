//! The path solver under random changes and questions, against Bellman and Ford's algorithm.

use super::single_pair::SinglePair;
use crate::engine::Held;
use crate::numbers::{BEYOND_TOTALS, Total};
use crate::problems::{Optimiser, Reach};
use crate::store::paths::reachable;
use crate::store::{EdgeId, Numbers, Store, VertexId};
use crate::tools::Direction::{Backward, Forward};
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::work::Work;
use crate::{Edge, Number};

fn naive(store: &Store, [source, target]: [VertexId; 2]) -> Held {
    let before_target = reachable(store, target, |_, direction| direction == Backward);
    let mut distances = Arena::filled(store.vertex_slots(), None);
    distances[source] = Some(0i128);
    for _ in 0..=store.vertex_slots() {
        let mut is_settled = true;
        for edge in store.edges().filter(|&edge| before_target.contains(&store.ends[edge][Backward])) {
            let Some(distance) = distances[store.ends[edge][Forward]] else { continue };
            let (onward, known) =
                (distance + i128::from(store.weight.get(edge)), &mut distances[store.ends[edge][Backward]]);
            if known.is_none_or(|known| onward < known) {
                (*known, is_settled) = (Some(onward), false);
            }
        }
        if is_settled {
            return distances[target].map_or(Held::Nothing, |distance| Held::Finite(distance.into()));
        }
    }
    Held::Unbounded
}

/// Returns how many optima were `[infinite, finite, missing]`.
fn live<W: Word>(seed: u64, scale: i64, steps: usize) -> [usize; 3] {
    let (mut random, mut store, work) = (fastrand::Rng::with_seed(seed), Store::default(), &mut Work::default());
    let (vertices, lightest, mut seen) = (random.i64(2..30), [0, 0, -1, -6][seed as usize % 4], [0; 3]);
    let ends = [0, i64::from(!seed.is_multiple_of(31))].map(|label| store.add_vertex(label).unwrap());
    let mut solver = SinglePair::<W>::new(&store, ends);
    for _ in 0..steps {
        let (edge, weight) = (EdgeId::new(random.usize(..store.len().max(1))), scale * random.i64(lightest..20));
        if random.usize(..4 * vertices as usize) >= store.num_edges() {
            store.push(Edge::new(random.i64(0..vertices), random.i64(0..vertices)).with_weight(weight)).unwrap();
        } else {
            let edge = store.edges().find(|&present| present >= edge).unwrap_or(edge);
            let numbers = Numbers { capacity: Number::default(), weight: weight.into(), ..Numbers::default() };
            match (store.is_present(edge), random.bool()) {
                (true, true) => _ = store.remove(edge),
                (true, false) => store.write(edge, numbers).unwrap(),
                (false, _) => store.write(edge, numbers).map(|()| store.revive(edge)).unwrap(),
            }
            solver.refresh(&store, &[edge]);
        }
        if random.u8(..20) == 0 {
            solver.truncate(&store, store.len().saturating_sub(3));
        }
        if random.u8(..3) == 0 {
            _ = solver.feed(&store, store.len(), work).unwrap();
            let (best, target) =
                (naive(&store, ends), [Total::from(scale) * random.i128(-10..40), BEYOND_TOTALS][random.usize(..2)]);
            let optimiser: &mut dyn Optimiser = &mut solver;
            assert_eq!(optimiser.reach(&store, target, work).unwrap() == Reach::Met, best.meets(target), "{seed}");
            assert!(optimiser.held() >= best && (optimiser.held() == Held::Unbounded) == (best == Held::Unbounded));
            seen[usize::from(best > Held::Unbounded) + usize::from(best == Held::Nothing)] += 1;
        }
        solver.check(&store);
    }
    seen
}

#[test]
fn agrees_with_bellman_and_ford() {
    let mut seen = [0; 3];
    for seed in 0..200 {
        let steps = if seed % 25 < 2 { 5000 } else { 400 };
        // The largest scales at which each word still suits.
        let life = match seed % 3 {
            0 => live::<i64>(seed, 1, steps),
            1 => live::<i64>(seed, (i64::HUGE >> 8) / (20 * 30), steps),
            _ => live::<i128>(seed, Number::MAX_UNITS / 20, steps),
        };
        (0..3).for_each(|kind| seen[kind] += life[kind]);
    }
    assert!(seen.iter().all(|&count| count > 1000), "{seen:?}");
}

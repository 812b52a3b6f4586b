use super::*;
use crate::tools::{HEAD, TAIL};
use crate::work::Work;

#[test]
fn finds_a_negative_cycle_or_mends_and_breaks_nothing() {
    for seed in 0..400 {
        let (mut random, mut search) = (fastrand::Rng::with_seed(seed), TwoWayDijkstra::<i128>::default());
        let (n, mut darts) = (random.usize(2..20), Vec::new());
        for arc in (0..3 * n).map(ArcId::new) {
            let (length, gradient) = (random.i128(1..30), random.i128(-40..40));
            search.insert(arc, [0, 1].map(|_| Node::new(random.usize(..n))), [length + gradient, length - gradient]);
            if random.u8(..8) == 0 {
                search.renumber();
            }
            darts.extend(Dart::both(arc));
            let before: Vec<_> = darts.iter().map(|&dart| search.reduced_weight(dart)).collect();
            let (suspect, mut cycle) = (Dart::of(arc, gradient > 0), Vec::new());
            let fix = if seed % 2 == 0 { TwoWayDijkstra::mend } else { TwoWayDijkstra::tighten };
            fix(&mut search, suspect, &mut cycle, &mut Work::default()).unwrap();
            assert!(seed % 2 == 0 || cycle.iter().all(|&dart| search.reduced_weight(dart) <= 0));
            assert!(darts.iter().zip(before).all(|(&dart, old)| search.reduced_weight(dart) >= old.min(0)));
            if cycle.is_empty() {
                assert!(search.reduced_weight(suspect) >= 0);
                continue;
            }
            let mut starts: Vec<_> = cycle.iter().map(|&dart| search.ends(dart)[TAIL]).collect();
            starts.rotate_left(1);
            assert!(cycle.iter().zip(&starts).all(|(dart, &next)| search.ends(*dart)[HEAD] == next));
            assert_eq!(starts.iter().collect::<std::collections::BTreeSet<_>>().len(), cycle.len());
            assert!(cycle.iter().map(|&dart| search.reduced_weight(dart)).sum::<i128>() < 0);
            if random.bool() {
                search.remove(arc);
                darts.truncate(darts.len() - 2);
            }
        }
    }
}

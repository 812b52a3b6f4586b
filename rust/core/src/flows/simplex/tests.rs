use super::*;
use crate::flows::Augmenting;
use crate::number::BEYOND_TOTALS;

impl<W: Word> Simplex<W> {
    /// Checks the tree, and that the potentials prove its flow optimal.
    fn check(&self) {
        self.basis.check();
        assert!(self.arcs.values().iter().all(|arc| arc.reduced_cost(&self.potentials) >= self.overlooked()));
        for dart in self.basis.darts.values().iter().filter(|dart| dart.is_some()) {
            assert_eq!(self.arcs[dart.arc()].reduced_cost(&self.potentials), W::ZERO);
        }
    }
}

#[test]
fn a_warm_narrow_solver_agrees_with_a_cold_wide_one() {
    for seed in 0..60 {
        let (mut random, work) = (fastrand::Rng::with_seed(seed), &mut Work::default());
        let (n, demands) = (random.usize(3..30), Demands::from(vec![-7, 3, 4]));
        let (mut warm, mut unsolved) = (Simplex::<i64>::new(&demands), Simplex::<i128>::new(&demands));
        for _ in 0..5 * n {
            let capacity = if random.usize(..9) == 0 { INFINITE } else { random.i64(1..6) };
            let arc = Arc { ends: [0, 1].map(|_| Node::new(random.usize(..n))), capacity, cost: random.i64(-3..20) };
            warm.add_arc(arc);
            unsolved.add_arc(arc);
            let (bound, mut cold) = (warm.bound(), unsolved.clone());
            warm.optimise(work).unwrap();
            cold.optimise(work).unwrap();
            warm.check();
            cold.check();
            assert!(bound <= warm.cost() && warm.cost() == cold.cost());
        }
    }
}

#[test]
fn the_augmenting_solver_can_take_over_after_any_pivot() {
    for seed in 0..600 {
        let (mut random, work) = (fastrand::Rng::with_seed(seed), &mut Work::default());
        let (n, demands) = (random.usize(3..12), Demands::from(vec![-7, 3, 4]));
        let arcs = Vec::from_iter((0..5 * n).map(|_| Arc {
            capacity: if random.usize(..5) == 0 { INFINITE } else { random.i64(1..6) },
            ends: [0, 1].map(|_| Node::new(random.usize(..n))),
            cost: random.i64(-4..20),
        }));
        let (mut simplex, (early, late)) = (Simplex::<i64>::new(&demands), arcs.split_at(random.usize(..5 * n)));
        early.iter().for_each(|&arc| simplex.add_arc(arc));
        for _ in 0..random.usize(..12) {
            simplex.select(&mut 0).map(|arc| simplex.pivot(arc));
        }
        let mut heir = Augmenting::warm(simplex.warm_start());
        for &arc in late {
            simplex.add_arc(arc);
            heir.add_arc(arc);
            simplex.optimise(work).unwrap();
            assert!(heir.bound() <= simplex.cost());
            let target = if let Cost::Finite(cost) = simplex.cost() { cost } else { -BEYOND_TOTALS };
            heir.decide(BEYOND_TOTALS, work).and_then(|()| heir.decide(target, work)).unwrap();
            assert_eq!(heir.cost(), simplex.cost());
        }
        if heir.cost() == Cost::Infeasible {
            let side = heir.cut(work).unwrap();
            let leaving = arcs.iter().filter(|arc| side.contains(&arc.ends[0]) && !side.contains(&arc.ends[1]));
            let needs = side.iter().filter_map(|&node| demands.get(node)).sum::<i128>();
            assert!(needs + leaving.map(|arc| i128::from(arc.capacity)).sum::<i128>() < 0);
        }
    }
}

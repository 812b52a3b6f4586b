use super::*;

impl<W: Word> Simplex<W> {
    /// Checks the tree, and that the potentials prove its flow optimal.
    fn check(&self) {
        self.basis.check();
        assert!(self.arcs.values().iter().all(|arc| arc.reduced_cost(&self.potentials) >= W::ZERO));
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

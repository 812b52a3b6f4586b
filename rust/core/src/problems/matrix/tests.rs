use super::*;

#[test]
fn the_checker_accepts_each_answer() {
    let (mut random, mut infeasible) = (fastrand::Rng::with_seed(1), 0);
    for _ in 0..3000 {
        let shape = [random.usize(0..12), random.usize(0..12)];
        let (size, gated) = ([2, 50, Number::MAX_UNITS][random.usize(..3)], random.f64());
        let mut draw = |gated| if random.f64() < gated { Number::INFINITY } else { random.i64(-size..=size).into() };
        let costs = Vec::from_iter((0..shape[0] * shape[1]).map(|_| draw(gated)));
        let matrix = CostMatrix::new(shape, &costs, draw(0.5)).unwrap();
        match matrix.solve() {
            Ok(best) => matrix.verify(&best).unwrap(),
            Err(error) => infeasible += matrix.verify_failure(&error).map(|()| 1).unwrap(),
        }
    }
    assert!((500..1500).contains(&infeasible), "{infeasible}");
}

#[test]
fn floats_are_rounded_as_they_are_one_by_one() {
    let mut random = fastrand::Rng::with_seed(2);
    for _ in 0..3000 {
        let (places, size) = (random.u8(..=12), 10f64.powi(random.i32(-10..18)));
        let kind = random.u8(..4);
        let draw = |_| match (random.f64() - 0.5) * size {
            _ if random.u8(..20) == 0 => f64::INFINITY,
            cost if kind == 0 => cost.round(),
            cost if kind == 1 => (cost * 8.0).round() / 8.0,
            cost if kind == 2 => (cost.round() + 0.5) / 10f64.powi(places.into()),
            cost => cost,
        };
        let costs = Vec::from_iter((0..40).map(draw));
        let numbers: Result<Vec<_>> = costs.iter().map(|&cost| Number::from_f64(cost, places)).collect();
        let expected = numbers.and_then(|numbers| CostMatrix::new([4, 10], &numbers, 1.into()));
        let read = CostMatrix::from_f64([4, 10], &costs, 1.into(), places);
        for Cells { units, largest, .. } in read.iter().map(|matrix| &matrix.cells) {
            assert!(units.iter().all(|&units| units == INFINITE || units.abs() <= *largest));
        }
        let edges = |matrix: CostMatrix| Vec::from_iter(matrix.edges());
        assert_eq!(read.map(edges).ok(), expected.map(edges).ok(), "{costs:?} at {places}");
    }
}

#[test]
fn bad_costs_are_refused_with_their_row() {
    let never = Number::INFINITY;
    assert_eq!(CostMatrix::from_f64([2, 1], &[1.0, f64::NEG_INFINITY], never, 9).unwrap_err().row(), Some(1));
    assert_eq!(CostMatrix::from_i64([2, 1], &[1, i64::MAX], never).unwrap_err().row(), Some(1));
    assert!(CostMatrix::from_i64([2, 2], &[1], never).is_err());
}

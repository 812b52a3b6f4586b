use super::*;

const TARGETS: usize = 40;

impl Hungarian<i128> {
    /// The prices prove the placement optimal, over all arcs and not only the waking ones. Or there is a shortage.
    fn check(&mut self) {
        if let Some(shortage) = &self.shortage {
            let is_needy =
                |id: SourceId| shortage.sources.contains(id) && self.sources[id].placement != Placement::Idle;
            let arcs = self.links.values().iter().filter(|link| link.source.get().is_some_and(is_needy));
            let targets = std::collections::BTreeSet::from_iter(arcs.map(|link| link.target));
            assert!(shortage.deficit > 0 && !targets.contains(&TargetId::NONE));
            return assert!(self.sources.ids().filter(|&id| is_needy(id)).count() >= targets.len() + shortage.deficit);
        }
        if self.has_overslept {
            self.wake_overdue(&mut Work::default()).unwrap();
        }
        let mut cost = 0;
        for (id, source) in self.sources.iter().filter(|(_, source)| source.is_placed()) {
            assert!(source.to_hub.is_some() || source.price <= i128::PENALTY);
            assert!(source.placement != Placement::Stranded || source.price == i128::PENALTY);
            assert!(source.target.get().is_none_or(|target| self.targets[target].owner == id));
        }
        for (arc, link) in
            self.links.iter().filter(|(_, link)| link.source.get().is_some_and(|id| self.sources[id].is_placed()))
        {
            let (source, target_price) =
                (&self.sources[link.source], link.target.get().map_or(0, |id| self.targets[id].price));
            let slack = i128::from(link.cost) - source.price - target_price;
            assert!(slack >= 0 && (slack == 0 || source.placement != Placement::Along(arc)));
            if link.target.is_some() && self.sleeps(arc) {
                assert!(
                    source.asleep.iter().any(|other| other == arc)
                        && link.cost >= source.bar
                        && i128::from(source.bar) >= source.price
                );
            }
            if !self.sleeps(arc) {
                let (ahead, behind) = (&source.awake, &self.targets[link.target].awake);
                assert!(ahead.slots.iter().any(|slot| slot.arc == arc && (ahead.is_stale || slot.cost == link.cost)));
                assert!(behind.slots.iter().any(|slot| slot.arc == arc && (behind.is_stale || slot.cost == link.cost)));
            }
            cost += i128::from(link.cost) * self.flow(arc);
        }
        for (id, target) in self.targets.iter() {
            assert!(
                target
                    .owner
                    .get()
                    .map_or(target.price == 0, |owner| target.price <= 0 && self.sources[owner].target == id)
            );
        }
        assert!(self.sources.values().iter().all(|source| source.placement != Placement::Waiting));
        assert_eq!(self.cost, cost);
        assert_eq!(
            self.stranded as usize,
            self.sources.values().iter().filter(|source| source.placement == Placement::Stranded).count()
        );
    }
}

/// The same network, solved afresh by the general method.
fn naive(arcs: &[Option<NetworkArc>], supplies: &[bool]) -> Held {
    let mut demands = Demands::filled(2 * TARGETS + 20, 0);
    for source in (0..supplies.len()).filter(|&source| supplies[source]) {
        demands[source_node(SourceId::new(source))] -= 1;
        demands[Node::new(0)] += 1;
    }
    let mut solver = crate::flows::solver(&Default::default(), &demands);
    arcs.iter().flatten().for_each(|&arc| solver.add_arc(arc));
    solver.potentials(&mut Work::default()).unwrap();
    solver.held()
}

#[test]
fn agrees_with_a_fresh_solve_after_any_changes() {
    let (mut sleepers, mut strandings, mut shortages) = (0, 0, 0);
    for seed in 0..24 {
        let (mut random, mut method) = (fastrand::Rng::with_seed(seed), Hungarian::<i128>::default());
        let (mut arcs, mut supplies) = (Vec::new(), vec![false; TARGETS - 4 + 3 * (seed as usize % 4)]);
        let (spread, hub) = ([3, 1000][seed as usize % 2], Node::new(0));
        let source = |index| source_node(SourceId::new(index));
        let to_hub = (0..TARGETS).map(|index| (target_node(TargetId::new(index)), 0));
        for (node, cost) in
            to_hub.chain((0..supplies.len()).filter(|_| seed % 3 == 0).map(|index| (source(index), spread / 3)))
        {
            arcs.push(Some(NetworkArc { ends: [node, hub], capacity: 1, cost }));
            method.add_arc(NetworkArc { ends: [node, hub], capacity: 1, cost });
        }
        let fixed = arcs.len();
        for step in 0..3000 {
            let (index, id, cost) =
                (random.usize(..supplies.len()), random.usize(..arcs.len()), random.i64(-2..spread));
            match (random.u8(..20), arcs[id]) {
                (0, _) if !supplies[index] || step % 5 == 0 => {
                    supplies[index] ^= true;
                    arcs.push(None);
                    _ = method
                        .shift_demand(if supplies[index] { [source(index), hub] } else { [hub, source(index)] }, 1);
                }
                (kind @ 1..8, Some(arc)) if id >= fixed => {
                    arcs[id] = (kind > 2).then_some(NetworkArc { cost, ..arc });
                    _ = method.change_arc(ArcId::new(id), arcs[id].map_or(ArcNumbers::default(), |arc| arc.numbers()));
                }
                _ => {
                    let arc = NetworkArc {
                        ends: [source(index), target_node(TargetId::new(random.usize(..TARGETS)))],
                        capacity: 2,
                        cost,
                    };
                    arcs.push(Some(arc));
                    method.add_arc(arc);
                }
            }
            // Rare solves find many arcs asleep.
            if random.u32(..[10, 300][seed as usize / 12]) == 0 {
                if method.shortage.is_none() && random.u8(..4) == 0 {
                    method.place_by_passes(&mut Work::default()).unwrap();
                }
                method.solve(&mut Work::default()).unwrap();
                method.check();
                assert_eq!(method.held(), naive(&arcs, &supplies));
                sleepers += method.sources.values().iter().filter(|source| source.asleep.iter().count() > 16).count();
                strandings += method.stranded;
                shortages += usize::from(method.shortage.is_some());
            }
        }
    }
    assert!(sleepers > 0 && strandings > 0 && shortages > 0);
}

/// Solves and checks a network of `[source, target]` and cost, and returns its work in passes.
fn passes_to_solve(arcs: &[([usize; 2], i64)], unassigned: Option<i64>) -> u64 {
    let [sources, targets] = [0, 1].map(|side| arcs.iter().map(|(ends, _)| ends[side] + 1).max().unwrap());
    let (mut method, mut work) = (Hungarian::<i128>::default(), Work::default());
    let mut add = |ends: [Side; 2], cost| method.add_arc(NetworkArc { ends: ends.map(Side::node), capacity: 1, cost });
    (0..targets).for_each(|target| add([Side::Target(target), Side::Hub], 0));
    (0..sources)
        .for_each(|source| unassigned.into_iter().for_each(|cost| add([Side::Source(source), Side::Hub], cost)));
    arcs.iter().for_each(|&([source, target], cost)| add([Side::Source(source), Side::Target(target)], cost));
    (0..sources).for_each(|source| method.place(SourceId::new(source), Placement::Waiting));
    method.solve(&mut work).unwrap();
    method.check();
    work.spent() / (arcs.len() + sources + targets) as u64
}

fn table(shape: [usize; 2], mut cost: impl FnMut(i64, i64) -> i64) -> Vec<([usize; 2], i64)> {
    let cells = (0..shape[0]).flat_map(|row| (0..shape[1]).map(move |column| [row, column]));
    cells.map(|cell| (cell, cost(cell[0] as i64, cell[1] as i64))).collect()
}

#[test]
fn proves_the_optimum_of_tables_that_need_an_auction() {
    for seed in 0..60 {
        let mut random = fastrand::Rng::with_seed(seed);
        let (shape, scale) = ([random.usize(40..70), random.usize(40..70)], [1, 1000, 1 << 45][seed as usize % 3]);
        let mut arcs = table(shape, |row, column| scale * (row - 9) * column + random.i64(0..3));
        arcs.retain(|_| seed % 2 == 0 || random.u8(..4) == 0);
        passes_to_solve(&arcs, random.bool().then(|| scale * random.i64(0..3000)));
    }
}

#[test]
fn no_hard_family_takes_many_passes() {
    const SOURCES: usize = 6000;
    let sparse = |targets: usize, top: i64| {
        let mut random = fastrand::Rng::with_seed(1);
        let target = |arc: usize, other| if arc < SOURCES { arc % targets } else { other };
        Vec::from_iter(
            (0..4 * SOURCES).map(|arc| ([arc % SOURCES, target(arc, random.usize(..targets))], random.i64(0..top))),
        )
    };
    let chain = |cost: fn(i64) -> i64| {
        Vec::from_iter((0..2 * SOURCES).map(|arc| ([arc / 2, arc.div_ceil(2)], cost(arc as i64))))
    };
    let families = [
        ("equal costs", sparse(SOURCES, 1), None),
        ("three costs", sparse(SOURCES, 3), None),
        ("too few targets", sparse(SOURCES * 9 / 10, 1000), None),
        ("too few targets, at a price", sparse(SOURCES * 9 / 10, 1000), Some(1_000_000)),
        ("a chain of falling costs", chain(|arc| -arc), Some(0)),
        ("a chain that leans one way", chain(|arc| arc % 2), None),
        ("a table of ties", table([300, 300], |_, _| 1), None),
        ("products", table([300, 300], |row, column| row * column), None),
    ];
    for (name, arcs, unassigned) in families {
        let passes = passes_to_solve(&arcs, unassigned);
        assert!(passes < 80, "{name}: {passes} passes");
    }
}

use super::*;

const TARGETS: usize = 40;

impl Hungarian<i128> {
    /// The prices prove the placement optimal, over all arcs and not only the waking ones.
    fn check(&self) {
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
    let (mut sleepers, mut strandings) = (0, 0);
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
                method.solve(&mut Work::default()).unwrap();
                method.check();
                assert_eq!(method.held(), naive(&arcs, &supplies));
                sleepers += method.sources.values().iter().filter(|source| source.asleep.iter().count() > 16).count();
                strandings += method.stranded;
            }
        }
    }
    assert!(sleepers > 0 && strandings > 0);
}

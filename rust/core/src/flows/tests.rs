//! Each method under random changes, against a proof that is checked here from the arcs alone.

use super::augmenting::Augmenting;
use super::lazy::relaxation::Relaxation;
use super::max_flow::CutKeeper;
use super::method::{Load, Optimum, Solve};
use super::*;
use crate::engine::{ArcNumbers, Held, NetworkArc, Upkeep};
use crate::numbers::{BEYOND_TOTALS, INFINITE, Total};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;

struct Network {
    arcs: Arena<ArcId, NetworkArc>,
    demands: Demands,
    random: fastrand::Rng,
    shape: Shape,
    /// Multiplies the capacities and the costs.
    scale: i64,
}

impl Network {
    fn new(seed: u64) -> Self {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut demands = Demands::from(vec![-7, 3, 4]);
        demands.grow(random.usize(3..25));
        Self { arcs: Arena::default(), demands, random, shape: Shape::General, scale: 1 }
    }

    fn ends(&mut self) -> [Node; 2] {
        [(); 2].map(|()| Node::new(self.random.usize(..self.demands.len())))
    }

    fn numbers(&mut self) -> ArcNumbers {
        let capacity = if self.random.usize(..6) == 0 { INFINITE } else { self.scale * self.random.i64(1..9) };
        ArcNumbers {
            capacity,
            cost: if self.shape == Shape::MaxFlow { 0 } else { self.scale * self.random.i64(-5..20) },
        }
    }

    fn change(&mut self, solver: &mut dyn FlowSolver) {
        let (ends, ArcNumbers { capacity, cost }) = (self.ends(), self.numbers());
        let present = Vec::from_iter(
            self.arcs.ids().skip(usize::from(self.shape == Shape::MaxFlow)).filter(|&arc| self.arcs[arc].capacity > 0),
        );
        if self.random.usize(..7 * self.demands.len()) >= present.len() {
            self.arcs.push(NetworkArc { ends, capacity, cost });
            return solver.add_arc(NetworkArc { ends, capacity, cost });
        }
        let id = present[self.random.usize(..present.len())];
        let arc = &mut self.arcs[id];
        match self.random.u8(..10) {
            0 if self.shape == Shape::General => {
                self.demands[ends[0]] -= 2;
                self.demands[ends[1]] += 2;
                self.arcs.push(NetworkArc { ends, capacity: 0, cost: 0 });
                return assert_eq!(solver.shift_demand(ends, 2), Upkeep::Followed);
            }
            0..4 => arc.capacity = 0,
            4..6 => arc.capacity = capacity,
            6..9 => arc.cost = cost,
            _ => *arc = NetworkArc { capacity, cost, ..*arc },
        }
        assert_eq!(solver.change_arc(id, arc.numbers()), Upkeep::Followed);
    }

    fn flow_of(&self, solver: &dyn FlowSolver) -> Arena<ArcId, i128> {
        self.arcs.ids().map(|arc| solver.flow(arc)).collect()
    }

    fn check_flow(&self, flow: &Arena<ArcId, i128>) -> Total {
        let mut unmet = self.demands.clone();
        for (id, arc) in self.arcs.iter() {
            assert!((0..=arc.capacity.into()).contains(&flow[id]));
            unmet[arc.ends[0]] += flow[id];
            unmet[arc.ends[1]] -= flow[id];
        }
        assert!(unmet.values().iter().all(|&amount| amount == 0));
        self.arcs.iter().map(|(id, arc)| Total::new(flow[id]) * Total::from(arc.cost)).sum()
    }

    /// Solves, and checks the proof of the outcome and what the solver had claimed before.
    fn check(&self, solver: &mut dyn FlowSolver) {
        let (work, bound, held) = (&mut Work::default(), solver.bound(), solver.held());
        if let Held::Finite(cost) = held {
            assert_eq!(self.check_flow(&self.flow_of(solver)), cost);
        }
        solver.decide(BEYOND_TOTALS, work).unwrap();
        if let Held::Finite(cost) = solver.held() {
            solver.decide(cost - 1, work).unwrap();
        }
        let least = match solver.held() {
            Held::Finite(cost) => Some(cost),
            found => (found == Held::Unbounded).then_some(-BEYOND_TOTALS),
        };
        assert!(least.is_none_or(|least| !bound.rules_out(least)) && solver.held() <= held);
        match solver.held() {
            Held::Finite(cost) => {
                let (potentials, flow) = (solver.potentials(work).unwrap(), self.flow_of(solver));
                assert_eq!(self.check_flow(&flow), cost);
                for (id, arc) in self.arcs.iter().filter(|(_, arc)| arc.capacity > 0) {
                    let reduced = i128::from(arc.cost) + potentials[arc.ends[0]] - potentials[arc.ends[1]];
                    assert!((reduced >= 0 || flow[id] == i128::from(arc.capacity)) && (reduced <= 0 || flow[id] == 0));
                }
            }
            Held::Unbounded => {
                self.check_flow(&self.flow_of(solver));
                let cycle = Vec::from_iter(solver.negative_cycle().iter().map(|&arc| self.arcs[arc]));
                let mut steps = cycle.iter().zip(cycle.iter().cycle().skip(1));
                assert!(steps.all(|(arc, next)| arc.ends[1] == next.ends[0] && arc.capacity == INFINITE));
                assert!(cycle.iter().map(|arc| i128::from(arc.cost)).sum::<i128>() < 0);
            }
            Held::Nothing => {
                let side = solver.cut(work).unwrap();
                let leaves = |arc: &&NetworkArc| side.contains(&arc.ends[0]) && !side.contains(&arc.ends[1]);
                let room: i128 = self.arcs.values().iter().filter(leaves).map(|arc| i128::from(arc.capacity)).sum();
                assert!(room + side.iter().map(|&node| self.demands[node]).sum::<i128>() < 0);
            }
        }
    }
}

/// The largest scale at which all numbers are within range.
const LARGEST_SCALE: i64 = crate::Number::MAX_UNITS / 20;

fn follow_changes(start: impl Fn(&mut Network, u64) -> Box<dyn FlowSolver>) {
    for seed in 0..100 {
        let mut network = Network::new(seed);
        let solver = &mut *start(&mut network, seed);
        for _ in 0..250 {
            // Long runs of changes take the simplex's one pass over the tree.
            let run = if seed % 8 == 0 { 40 } else { 1 + seed % 3 };
            (0..run).for_each(|_| network.change(solver));
            network.check(solver);
        }
    }
}

fn lazy(method: impl Method + 'static) -> Box<dyn FlowSolver> {
    Box::new(LazySolver::new(Box::new(method)))
}

#[test]
fn the_narrow_simplex_follows_changes() {
    follow_changes(|network, _| lazy(Simplex::<i64>::new(&network.demands)));
}

#[test]
fn the_wide_simplex_follows_changes_behind_a_max_flow() {
    follow_changes(|network, seed| {
        network.scale = [1, LARGEST_SCALE][seed as usize % 2];
        solver(&Dimensions { largest_cost: i64::MAX, ..Dimensions::default() }, &network.demands)
    });
}

#[test]
fn the_augmenting_method_follows_changes() {
    follow_changes(|network, seed| {
        network.scale = [1, LARGEST_SCALE][seed as usize % 2];
        lazy(Augmenting::<i128>::new(&network.demands))
    });
}

#[test]
fn the_narrow_augmenting_method_follows_changes() {
    follow_changes(|network, seed| {
        // The largest at which paths of 25 arcs that cost 20 need no wide words.
        network.scale = [1, i64::PENALTY / (8 * 26 * 20)][seed as usize % 2];
        lazy(Augmenting::<i64>::new(&network.demands))
    });
}

#[test]
fn potentials_that_drift_too_far_are_centred() {
    for seed in 0..200 {
        let mut network = Network::new(seed);
        let far_out = augmenting::Potential { real: i64::HUGE as i128 / 32 - 20, is_penalised: false };
        let (unmet, potentials) = (network.demands.clone(), Arena::filled(network.demands.len(), far_out));
        let mut solver = lazy(Augmenting::<i64>::warm(augmenting::WarmStart { arcs: Vec::new(), unmet, potentials }));
        (0..5 * network.demands.len()).for_each(|_| network.change(&mut *solver));
        network.check(&mut *solver);
    }
}

#[test]
fn narrow_words_give_way_where_many_arcs_in_a_row_overflow() {
    let (mut network, work) = (Network::new(0), &mut Work::default());
    network.demands = [-1].into_iter().chain([0; 399]).chain([1]).collect();
    let mut solver = lazy(Augmenting::<i64>::new(&network.demands));
    for node in 0..400 {
        let arc = network.arcs.push(NetworkArc { ends: [node, node + 1].map(Node::new), capacity: 1, cost: 1 });
        solver.add_arc(network.arcs[arc]);
    }
    network.check(&mut *solver);
    for arc in network.arcs.ids() {
        network.arcs[arc].capacity = 0;
        assert_eq!(solver.change_arc(arc, network.arcs[arc].numbers()), Upkeep::Followed);
    }
    solver.decide(BEYOND_TOTALS, work).unwrap();
    network.check(&mut *solver);
    assert_eq!(work.stats.solver_hand_overs, 1);
}

/// Among negative cycles, a removed arc's flow takes any other way, and may cross a circle that it has made before.
#[test]
fn flow_that_circles_stays_within_range() {
    let mut network = Network::new(1);
    network.demands.grow(60);
    let mut solver = lazy(Augmenting::<i64>::new(&network.demands));
    for step in 0..20_000 {
        let arc = NetworkArc { ends: network.ends(), capacity: INFINITE, cost: network.random.i64(-1..2) };
        solver.add_arc(arc);
        network.arcs.push(arc);
        if step >= 240 {
            network.arcs[ArcId::new(step - 240)].capacity = 0;
            assert_eq!(solver.change_arc(ArcId::new(step - 240), ArcNumbers::default()), Upkeep::Followed);
        }
        solver.decide(BEYOND_TOTALS, &mut Work::default()).unwrap();
        if step % 1000 == 999 {
            network.check(&mut *solver);
        }
    }
}

fn max_flow(network: &mut Network, scale: i64, method: impl Method + 'static) -> Box<dyn FlowSolver> {
    (network.shape, network.scale) = (Shape::MaxFlow, scale);
    network.demands.values_mut().fill(0);
    let mut solver = lazy(method);
    let way_back = network.arcs.push(NetworkArc { ends: [1, 0].map(Node::new), capacity: INFINITE, cost: -1 });
    solver.add_arc(network.arcs[way_back]);
    solver
}

#[test]
fn the_cut_keeper_follows_changes() {
    follow_changes(|network, seed| max_flow(network, [1, LARGEST_SCALE][seed as usize % 2], CutKeeper::default()));
}

#[test]
fn the_graph_cut_follows_changes_and_hands_over() {
    follow_changes(|network, seed| match seed % 2 {
        0 => max_flow(network, 1, GraphCut::<i64>::default()),
        _ => max_flow(network, LARGEST_SCALE, GraphCut::<i128>::default()),
    });
}

#[test]
fn pushing_in_bulk_leaves_a_maximum_flow_and_a_minimum_cut() {
    let mut pushed = 0;
    for seed in 0..1000 {
        let (mut network, work) = (Network::new(seed), &mut Work::default());
        (network.shape, network.scale) = (Shape::MaxFlow, [1, LARGEST_SCALE][seed as usize % 2]);
        network.demands.values_mut().fill(0);
        let mut keeper = CutKeeper::default();
        let way_back = network.arcs.push(NetworkArc { ends: [1, 0].map(Node::new), capacity: INFINITE, cost: -1 });
        keeper.add_arc(network.arcs[way_back], Load::Empty);
        for _ in 0..1 + seed % 5 {
            for _ in 0..network.demands.len() {
                let (ends, ArcNumbers { capacity, cost }) = (network.ends(), network.numbers());
                network.arcs.push(NetworkArc { ends, capacity, cost });
                keeper.add_arc(NetworkArc { ends, capacity, cost }, Load::Empty);
            }
            if keeper.suits_bulk() {
                let before = keeper.optimum();
                keeper.use_up_all(work).unwrap();
                pushed += usize::from(keeper.optimum() != before);
            } else {
                _ = keeper.optimise(&[], work).unwrap();
            }
        }
        network.check(&mut LazySolver::new(Box::new(keeper)));
    }
    assert!(pushed > 300, "{pushed}");
}

#[test]
fn the_ascents_bound_is_the_dual_function_at_its_potentials() {
    let (mut compared, mut lifted) = (0, 0);
    for seed in 0..600 {
        let (mut network, work) = (Network::new(seed), &mut Work::default());
        network.scale = [1, 1, 1 << 36, LARGEST_SCALE][seed as usize % 4];
        let (mut simplex, mut ascent) = (Simplex::<i128>::new(&network.demands), Relaxation::default());
        for count in 1..=8 * network.demands.len() {
            let (ends, ArcNumbers { capacity, cost }) = (network.ends(), network.numbers());
            network.arcs.push(NetworkArc { ends, capacity, cost });
            let reduced = simplex.add_arc(NetworkArc { ends, capacity, cost }, Load::Empty);
            if ascent.len() + 1 == count && count > 1 {
                let before = ascent.bound();
                ascent.add_arc(&simplex, work).unwrap();
                let (potentials, Some(bound)) = (ascent.potentials(), ascent.bound()) else { continue };
                let potential = |node| Total::new(potentials.get(node).copied().unwrap_or(0));
                let savings = network.arcs.values().iter().map(|arc| {
                    let reduced = Total::from(arc.cost) + potential(arc.ends[0]) - potential(arc.ends[1]);
                    assert!(reduced >= 0 || arc.capacity != INFINITE);
                    Total::from(arc.capacity) * reduced.min(Total::ZERO)
                });
                let earnings = network.demands.iter().map(|(node, &demand)| potential(node) * demand);
                assert_eq!(bound, savings.chain(earnings).sum::<Total>());
                compared += 1;
                lifted += usize::from(reduced < 0 && before == Some(bound));
            }
            if count % network.demands.len() == 0 {
                _ = simplex.optimise(&[], work).unwrap();
                let Optimum::Finite(cost) = simplex.optimum() else { continue };
                ascent.restart(&simplex, count, cost, work).unwrap();
            }
        }
    }
    assert!(compared > 5000 && lifted > 200, "{compared} {lifted}");
}

#[test]
fn the_basis_stays_sound_and_can_be_handed_over_after_any_changes() {
    for seed in 0..300 {
        let (mut network, work) = (Network::new(seed), &mut Work::default());
        let mut simplex = Simplex::<i64>::new(&network.demands);
        for round in (0..12).rev() {
            let mut changes = Vec::new();
            for id in network.arcs.ids() {
                if network.arcs[id].capacity > 0 && network.random.u8(..8) == 0 {
                    let ArcNumbers { capacity, cost } =
                        if network.random.bool() { network.numbers() } else { ArcNumbers::default() };
                    network.arcs[id] = NetworkArc { capacity, cost, ..network.arcs[id] };
                    changes.push((id, ArcNumbers { capacity, cost }));
                }
            }
            for _ in 0..network.demands.len() / 2 {
                let (ends, ArcNumbers { capacity, cost }) = (network.ends(), network.numbers());
                network.arcs.push(NetworkArc { ends, capacity, cost });
                simplex.add_arc(NetworkArc { ends, capacity, cost }, Load::Empty);
            }
            if round > 0 {
                assert!(matches!(simplex.optimise(&changes, work), Ok(Solve::Finished)));
                simplex.check();
                simplex.renumber();
                simplex.check();
                continue;
            }
            simplex.set_patience(i64::MIN / 2);
            let Ok(Solve::HandedOver(mut heir)) = simplex.optimise(&changes, work) else { panic!("no hand-over") };
            _ = heir.optimise(&[], work).unwrap();
            network.check(&mut LazySolver::new(heir));
        }
    }
}

#[test]
fn a_rehung_fringe_is_a_sound_basis() {
    for seed in 0..100 {
        let (mut network, work) = (Network::new(seed), &mut Work::default());
        network.demands.grow(150);
        let mut simplex = Simplex::<i64>::new(&network.demands);
        for round in 0..60 {
            for _ in 0..10 {
                let (ends, ArcNumbers { capacity, cost }) = (network.ends(), network.numbers());
                let cost = if round < 40 { cost.abs() } else { cost };
                network.arcs.push(NetworkArc { ends, capacity, cost });
                simplex.add_arc(NetworkArc { ends, capacity, cost }, Load::Empty);
            }
            simplex.rehang_fringe(work).unwrap();
            _ = simplex.optimise(&[], work).unwrap();
        }
        simplex.check();
        network.check(&mut LazySolver::new(Box::new(simplex)));
    }
}

//! Pictures and long networks under random changes, against a proof that is checked here from the arcs alone.

use super::*;
use crate::tools::{HEAD, TAIL};

const SOURCE: usize = 0;
const TARGET: usize = 1;

struct Trial {
    method: Box<dyn Method>,
    arcs: Arena<ArcId, NetworkArc>,
    nodes: usize,
    /// The flow at the last check.
    flow: Arena<ArcId, i128>,
    work: Work,
}

impl Trial {
    fn new(method: impl Method + 'static, nodes: usize) -> Self {
        let (arcs, flow, work) = Default::default();
        let mut trial = Self { method: Box::new(method), arcs, nodes, flow, work };
        trial
            .method
            .add_arc(NetworkArc { ends: [TARGET, SOURCE].map(Node::new), capacity: INFINITE, cost: -1 }, Load::Empty);
        trial.arcs.push(NetworkArc { ends: [TARGET, SOURCE].map(Node::new), capacity: INFINITE, cost: -1 });
        trial
    }

    fn add(&mut self, ends: [usize; 2], capacity: i64) {
        let arc = self.arcs.push(NetworkArc { ends: ends.map(Node::new), capacity, cost: 0 });
        self.method.add_arc(self.arcs[arc], Load::Empty);
    }

    /// Checks that the flow is one, that the cut is all that the source can reach, and that no move went unreported.
    fn solve(&mut self, changes: &[(ArcId, ArcNumbers)]) {
        changes.iter().for_each(|&(arc, numbers)| self.arcs[arc].capacity = numbers.capacity);
        let mut changes = changes;
        while let Solve::HandedOver(heir) = self.method.optimise(changes, &mut self.work).unwrap() {
            (self.method, changes) = (heir, &[]);
            self.work.stats.solver_hand_overs += 1;
        }
        let flow: Arena<ArcId, _> = self.arcs.ids().map(|arc| self.method.flow(arc)).collect();
        assert_eq!(self.method.optimum(), Optimum::Finite((-flow[ArcId::new(WAY_BACK)]).into()));
        let (mut balances, mut exits) = (Arena::filled(self.nodes, 0), Arena::filled(self.nodes, Vec::new()));
        let finite = self.arcs.values().iter().filter(|arc| arc.capacity != INFINITE);
        let all_finite: i128 = finite.map(|arc| i128::from(arc.capacity)).sum();
        for (id, &NetworkArc { ends, capacity, .. }) in self.arcs.iter() {
            assert!(flow[id] >= 0 && flow[id] <= if capacity == INFINITE { 100 * all_finite } else { capacity.into() });
            balances[ends[TAIL]] -= flow[id];
            balances[ends[HEAD]] += flow[id];
            if id.index() != WAY_BACK {
                exits[ends[TAIL]]
                    .extend((capacity == INFINITE || flow[id] < i128::from(capacity)).then_some(ends[HEAD]));
                exits[ends[HEAD]].extend((flow[id] > 0).then_some(ends[TAIL]));
            }
        }
        assert!(balances.values().iter().all(|&balance| balance == 0));
        let (mut reached, mut open) = (IdSet::default(), vec![Node::new(SOURCE)]);
        while let Some(node) = open.pop() {
            open.extend(if reached.insert(node) { &exits[node][..] } else { &[] });
        }
        let side = self.method.source_side().unwrap();
        assert!(!reached.contains(Node::new(TARGET)));
        assert!(side.len() == reached.members().len() && side.iter().all(|&node| reached.contains(node)));
        if let Moved::Arcs(moved) = self.method.drain_moved() {
            moved.into_iter().for_each(|arc| *self.flow.entry(arc) = flow[arc]);
            self.flow.grow(flow.len());
            assert_eq!(self.flow.values(), flow.values());
        }
        self.flow = flow;
    }
}

/// Arcs at the target are finite, so that there is a limit.
fn capacity(random: &mut fastrand::Rng, head: usize, scale: i64) -> i64 {
    if head != TARGET && random.u8(..12) == 0 { INFINITE } else { scale * random.i64(1..20) }
}

/// A grid of pixels from node 2 on, with arcs at the terminals wherever `pull` names one.
fn picture(
    method: impl Method + 'static,
    [width, height]: [usize; 2],
    mut capacity: impl FnMut([usize; 2]) -> i64,
    mut pull: impl FnMut(usize) -> Option<usize>,
) -> Trial {
    let mut trial = Trial::new(method, 2 + width * height);
    for pixel in 2..trial.nodes {
        let neighbours = [pixel + 1, pixel + width].into_iter().filter(|&other| other < 2 + width * height);
        let port = pull(pixel - 2).map(|terminal| if terminal == SOURCE { [SOURCE, pixel] } else { [pixel, TARGET] });
        for ends in neighbours.flat_map(|other| [[pixel, other], [other, pixel]]).chain(port) {
            trial.add(ends, capacity(ends));
        }
    }
    trial
}

fn change_at_random(trial: &mut Trial, random: &mut fastrand::Rng, scale: i64) {
    for _ in 0..random.usize(..3) {
        let [pixel, other] = [random.usize(2..trial.nodes), random.usize(..trial.nodes)];
        let ends =
            [[SOURCE, pixel], [pixel, TARGET], [other, pixel], [other, TARGET], [pixel, other]][random.usize(..5)];
        trial.add(ends, capacity(random, ends[HEAD], scale));
    }
    let mut changes = std::collections::BTreeMap::new();
    for _ in 0..random.usize(..5) {
        let arc = ArcId::new(random.usize(1..trial.arcs.len()));
        let capacity =
            if random.u8(..4) == 0 { 0 } else { capacity(random, trial.arcs[arc].ends[HEAD].index(), scale) };
        changes.extend((trial.arcs[arc].capacity > 0).then_some((arc, ArcNumbers { capacity, cost: 0 })));
    }
    trial.solve(&Vec::from_iter(changes));
}

#[test]
fn a_picture_follows_changes() {
    let (mut repairs, mut hand_overs) = (0, 0);
    for seed in 0..150 {
        let (mut random, scale) = (fastrand::Rng::with_seed(seed), [1, 1 << 52][seed as usize % 2]);
        let (size, mut other) = ([random.usize(2..12), random.usize(2..12)], random.fork());
        let (capacity, pull) = (
            |ends: [usize; 2]| capacity(&mut other, ends[HEAD], scale),
            |_| Some(random.usize(..3)).filter(|&terminal| terminal < 2),
        );
        let mut trial = match scale {
            1 => picture(GraphCut::<i64>::default(), size, capacity, pull),
            _ => picture(GraphCut::<i128>::default(), size, capacity, pull),
        };
        for _ in 0..100 {
            change_at_random(&mut trial, &mut random, scale);
            repairs += usize::from(trial.work.stats.solver_hand_overs == 0);
        }
        hand_overs += trial.work.stats.solver_hand_overs;
    }
    assert!(repairs > 3000 && hand_overs > 50, "{repairs} {hand_overs}");
}

#[test]
fn long_paths_go_over_to_pushing() {
    let mut pushed = 0;
    for seed in 0..12 {
        let (mut random, width) = (fastrand::Rng::with_seed(seed), 1 + seed as usize % 2);
        let capacity = |ends: [usize; 2]| match random.u8(..4) {
            0 if ends[HEAD] != TARGET && seed % 3 == 0 => INFINITE,
            _ => {
                random.i64(1..20) * if ends[TAIL] == SOURCE || ends[HEAD] == TARGET { 1 } else { 100 }
                    + 20_000 * i64::from(ends[TAIL] > 1 && ends[HEAD] > 1)
            }
        };
        let pull = |pixel| [Some(SOURCE), None, Some(TARGET)][pixel / (2000 * width)];
        let mut trial = picture(GraphCut::<i64>::default(), [width, 6000], capacity, pull);
        (0..8).for_each(|_| change_at_random(&mut trial, &mut random, 1));
        pushed += usize::from(trial.work.stats.bulk_solves > 0);
    }
    assert!(pushed > 8, "{pushed}");
}

#[test]
fn paths_that_share_a_long_chain_take_linear_work() {
    let work = [2000, 8000].map(|length| {
        let capacity = |ends: [usize; 2]| if ends[TAIL] == SOURCE || ends[HEAD] == TARGET { 1 } else { 1 << 20 };
        let pull = |pixel| Some(usize::from(2 * pixel >= length));
        let mut trial = picture(GraphCut::<i64>::default(), [1, length], capacity, pull);
        trial.solve(&[]);
        trial.work.spent()
    });
    assert!(work[1] < 5 * work[0], "{work:?}");
}

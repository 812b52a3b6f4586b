//! Min-cost flow by cancelling each changed arc's negative cycles, shortest first, with two-way Dijkstra.
//!
//! Invariant: the arcs in the search have no negative reduced cost, but for those that are parked. A
//! repair touches only the two balls around the arc, however deep the network is.
//!
//! An arc may hold more than its capacity, at a penalty for each unit. That is how it loses capacity,
//! and unmet demand is such an overflow on an artificial arc to a root.

mod range;

use std::collections::BinaryHeap;

use super::method::{Load, Method, Optimum, Solve};
use super::moves::MoveLog;
use crate::Result;
use crate::engine::{ArcNumbers, Demands, Moved, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::dijkstra::TwoWayDijkstra;
use crate::tools::word::Word;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::{Work, effort};

/// The work of searches, for each arc and node, that pays for centring the potentials.
const CENTRING_WORK: usize = 4;

/// A node's potential, and whether it lies on the side where demand is unmet.
#[derive(Clone, Copy)]
pub(super) struct Potential {
    pub real: i128,
    pub is_penalised: bool,
}

/// A flow that need not meet the demands, and potentials for it.
pub(super) struct WarmStart {
    pub arcs: Vec<(NetworkArc, i128)>,
    /// What each node has yet to receive; negative at sources.
    pub unmet: Arena<Node, i128>,
    pub potentials: Arena<Node, Potential>,
}

#[derive(Clone, Copy, Debug)]
struct ResidualArc<W> {
    numbers: ArcNumbers,
    flow: W,
}

impl<W: Word> ResidualArc<W> {
    /// Negative if the arc overflows, and `HUGE` if it has no limit.
    fn spare(&self) -> W {
        if self.numbers.capacity == INFINITE { W::HUGE } else { W::from(self.numbers.capacity) - self.flow }
    }

    fn overflow(&self) -> W {
        -self.spare().min(W::ZERO)
    }

    /// The flow that can move `[along, against]` at the present weights.
    fn room(&self) -> [W; 2] {
        if self.spare() < W::ZERO { [W::ZERO, self.overflow()] } else { [self.spare(), self.flow] }
    }

    fn weights(&self) -> [W; 2] {
        let ([along, against], cost) = (self.room(), W::from(self.numbers.cost));
        let saving = if self.spare() < W::ZERO { W::PENALTY } else { cost };
        [(along, cost), (against, -saving)]
            .map(|(room, weight)| if room > W::ZERO { weight } else { TwoWayDijkstra::CLOSED })
    }
}

fn root() -> Node {
    Node::new(0)
}

/// The search numbers nodes from 1, after the root.
fn inner(node: Node) -> Node {
    Node::new(node.index() + 1)
}

#[derive(Debug, Default)]
pub(super) struct Augmenting<W: Word> {
    /// The first `artificial` of them are at the root.
    arcs: Arena<ArcId, ResidualArc<W>>,
    artificial: usize,
    nodes: usize,
    search: TwoWayDijkstra<W>,
    /// Arcs with a negative reduced cost, which the search does not hold yet. The most violated comes first, as mending
    /// it often cures the rest.
    waiting: BinaryHeap<(W, ArcId)>,
    is_waiting: Arena<ArcId, bool>,
    /// Arcs that close a negative cycle of infinite capacity, which counts only once nothing overflows.
    parked: IdSet<ArcId>,
    cost: Total,
    overflow: i128,
    negative_cycle: Vec<ArcId>,
    moves: MoveLog<ArcId>,
}

impl<W: Word> Augmenting<W> {
    pub fn new(demands: &Demands) -> Self {
        let potentials =
            demands.values().iter().map(|&demand| Potential { real: 0, is_penalised: demand > 0 }).collect();
        Self::warm(WarmStart { arcs: Vec::new(), unmet: demands.clone(), potentials })
    }

    pub fn warm(start: WarmStart) -> Self {
        let mut method = Self { nodes: start.potentials.len() + 1, ..Self::default() };
        method.search.set_potential(root(), W::PENALTY);
        for (node, &Potential { real, is_penalised }) in start.potentials.iter() {
            let penalty = if is_penalised { W::PENALTY + W::PENALTY } else { W::ZERO };
            method.search.set_potential(inner(node), W::from_wide(real) + penalty);
        }
        for (node, &amount) in start.unmet.iter().filter(|(_, amount)| **amount != 0) {
            let ends = if amount > 0 { [root(), inner(node)] } else { [inner(node), root()] };
            method.add(ends, ArcNumbers::default(), amount.abs());
        }
        method.artificial = method.arcs.len();
        for (arc, flow) in start.arcs {
            method.add(arc.ends.map(inner), arc.numbers(), flow);
        }
        method
    }

    fn own(&self, arc: ArcId) -> ArcId {
        ArcId::new(arc.index() + self.artificial)
    }

    /// Returns the arc's reduced cost.
    fn add(&mut self, ends: [Node; 2], numbers: ArcNumbers, flow: i128) -> i128 {
        self.nodes = self.nodes.max(ends[TAIL].max(ends[HEAD]).index() + 1);
        let arc = ResidualArc { numbers, flow: W::from_wide(flow) };
        self.count(&arc, 1);
        let id = self.arcs.push(arc);
        self.search.attach(id, ends);
        self.enter(id);
        self.own_reduced_cost(id)
    }

    fn count(&mut self, arc: &ResidualArc<W>, sign: i128) {
        if arc.flow > W::ZERO {
            self.cost += Total::new(arc.flow.into()) * (sign * i128::from(arc.numbers.cost));
            self.overflow += sign * arc.overflow().into();
        }
    }

    fn own_reduced_cost(&self, id: ArcId) -> i128 {
        i128::from(self.arcs[id].numbers.cost) + self.search.drop_along(id).into()
    }

    fn enter(&mut self, id: ArcId) {
        let (weights @ [along, against], drop) = (self.arcs[id].weights(), self.search.drop_along(id));
        let violation = |weight: W, drop: W| if weight == TwoWayDijkstra::CLOSED { W::ZERO } else { -(weight + drop) };
        let violation = violation(along, drop).max(violation(against, -drop));
        if violation > W::ZERO {
            self.waiting.extend((!std::mem::replace(self.is_waiting.entry(id), true)).then_some((violation, id)));
        } else {
            self.search.reweigh(id, weights);
        }
    }

    fn enter_again(&mut self, id: ArcId) {
        self.search.remove(id);
        self.enter(id);
    }

    /// They take effect in the next solve.
    pub fn make_changes(&mut self, changes: &[(ArcId, ArcNumbers)]) {
        changes.iter().for_each(|&(arc, numbers)| self.change(self.own(arc), numbers));
    }

    fn change(&mut self, id: ArcId, numbers: ArcNumbers) {
        let old = self.arcs[id];
        self.count(&old, -1);
        self.arcs[id].numbers = numbers;
        self.count(&ResidualArc { numbers, ..old }, 1);
        self.enter_again(id);
    }

    /// Cancels the negative cycles through an arc, until none is left or one has infinite capacity.
    /// That one stays in `cycle`.
    fn mend(&mut self, id: ArcId, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        self.search.reweigh(id, self.arcs[id].weights());
        for dart in Dart::both(id) {
            loop {
                cycle.clear();
                self.search.tighten(dart, cycle, work)?;
                match cycle.iter().map(|dart| dart.orient(self.arcs[dart.arc()].room())[0]).min() {
                    None => break,
                    Some(amount) if amount == W::HUGE => return Ok(()),
                    Some(amount) => self.augment(cycle, amount, work)?,
                }
                if cycle.iter().any(|dart| self.arcs[dart.arc()].flow > Self::LARGEST_FLOW) {
                    self.cancel_circling_flow(work)?;
                }
            }
        }
        Ok(())
    }

    fn augment(&mut self, cycle: &[Dart], amount: W, work: &mut Work) -> Result<()> {
        let mut unit_cost = 0;
        for &dart in cycle {
            let arc = &mut self.arcs[dart.arc()];
            self.overflow -= arc.overflow().min(amount).into();
            arc.flow = if dart.is_against() { arc.flow - amount } else { arc.flow + amount };
            self.moves.note(dart.arc());
            unit_cost += dart.signed(arc.numbers.cost.into());
            self.search.reweigh(dart.arc(), arc.weights());
        }
        self.cost += Total::new(amount.into()) * unit_cost;
        work.stats.augmentations += 1;
        work.spend(cycle.len())
    }
}

impl<W: Word> Method for Augmenting<W> {
    fn add_arc(&mut self, arc: NetworkArc, load: Load) -> i128 {
        let flow = if load == Load::Full { arc.capacity.into() } else { 0 };
        self.add(arc.ends.map(inner), arc.numbers(), flow)
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        self.arcs[self.own(arc)].numbers
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.arcs[self.own(arc)].flow.into()
    }

    fn reduced_cost(&self, arc: ArcId) -> i128 {
        self.own_reduced_cost(self.own(arc))
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.search.ends(Dart::of(self.own(arc), false)).map(|end| Node::new(end.index() - 1))
    }

    fn potential(&self, node: Node) -> i128 {
        self.search.potential(inner(node)).into()
    }

    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        self.make_changes(changes);
        self.negative_cycle.clear();
        let mut cycle = Vec::new();
        while self.negative_cycle.is_empty() {
            while self.overflow == 0
                && let Some(id) = self.parked.pop()
            {
                self.enter_again(id);
            }
            let Some((_, id)) = self.waiting.pop() else { break };
            self.is_waiting[id] = false;
            if self.has_drifted() {
                self.search.centre_potentials(work)?;
            }
            // Many overflowing arcs in a row need large potentials, but a new start has at most two.
            if self.has_drifted() {
                return Ok(Solve::HandedOver(Box::new(self.restarted())));
            }
            work.spend(effort::NODE)?;
            let before = work.spent();
            self.mend(id, &mut cycle, work)?;
            work.stats.search_steps += work.spent() - before;
            if !cycle.is_empty() {
                self.parked.insert(id);
                if self.overflow == 0 {
                    self.negative_cycle
                        .extend(cycle.iter().map(|dart| ArcId::new(dart.arc().index() - self.artificial)));
                }
            }
        }
        let is_optimal = self.overflow == 0 && self.negative_cycle.is_empty();
        if is_optimal && self.search.is_worn(CENTRING_WORK) {
            self.search.centre_potentials(work)?;
        }
        self.search.forget_moved();
        Ok(Solve::Finished)
    }

    /// One unit of capacity may relieve many arcs in a row, so the overflow is no measure of the deficit.
    fn optimum(&self) -> Optimum {
        match self.overflow {
            0 => Optimum::of_flow(self.cost, &self.negative_cycle),
            _ => Optimum::Infeasible { deficit: 1, relieved_below: 0 },
        }
    }

    /// What is left of the penalty would swamp the real costs, so they are found afresh.
    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        let distances = self.search.least_potentials(work)?;
        Ok((1..self.nodes).map(|node| distances.get(Node::new(node)).map_or(0, |&distance| distance.into())).collect())
    }

    /// Where the flow of an overflowing arc could go instead, which is nowhere near its head.
    fn cut(&self) -> Vec<Node> {
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        if let Some(arc) = self.arcs.ids().find(|&arc| self.arcs[arc].overflow() > W::ZERO) {
            reached.insert(self.search.ends(Dart::of(arc, false))[TAIL]);
        }
        while let Some(&node) = reached.members().get(scanned) {
            self.search.leaving(node).for_each(|dart| _ = reached.insert(self.search.ends(dart)[HEAD]));
            scanned += 1;
        }
        reached.members().iter().filter_map(|node| node.index().checked_sub(1)).map(Node::new).collect()
    }

    fn drain_moved(&mut self) -> Moved {
        let outer = |arc: ArcId| arc.index().checked_sub(self.artificial).map(ArcId::new);
        self.moves.drain().map_or(Moved::Unknown, |arcs| Moved::Arcs(arcs.into_iter().filter_map(outer).collect()))
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

//! Min-cost flow by cancelling each changed arc's negative cycles, shortest first, with two-way Dijkstra.
//!
//! Invariant: the arcs in the search have no negative reduced cost, but for those that are parked. A
//! repair touches only the two balls around the arc, however deep the network is.
//!
//! An arc may hold more than its capacity, at a penalty for each unit. That is how it loses capacity,
//! and unmet demand is such an overflow on an artificial arc to a root.

use std::collections::VecDeque;

use super::{ArcState, ExactMethod, Shortfall};
use crate::Result;
use crate::engine::{Arc, Cost, Demands, Terms};
use crate::number::{INFINITE, Total};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::dijkstra::{CLOSED, TwoWayDijkstra};
use crate::tools::{ArcId, Dart, Direction, HEAD, Node, TAIL};
use crate::work::Work;

/// The cost of a unit of overflow: above that of every path.
const PENALTY: i128 = 1 << 93;

/// The work of searches, for each arc and node, that pays for centring the potentials.
const CENTRING_PRICE: u64 = 8;

/// Centring would not shorten a search this small, so that much of each does not count.
const SMALL_SEARCH: u64 = 256;

/// More room than any flow can use up.
const UNLIMITED: i128 = 1 << 120;

/// A node's potential, and whether it lies on the side where demand is unmet.
#[derive(Clone, Copy)]
pub(super) struct Potential {
    pub real: i128,
    pub is_penalised: bool,
}

/// A flow that need not meet the demands, and potentials for it.
pub(super) struct WarmStart {
    pub arcs: Vec<(Arc, i128)>,
    /// What each node has yet to receive; negative at sources.
    pub unmet: Arena<Node, i128>,
    pub potentials: Arena<Node, Potential>,
}

#[derive(Clone, Copy, Debug)]
#[repr(C, packed(8))]
struct ResidualArc {
    ends: [Node; 2],
    terms: Terms,
    flow: i128,
}

impl ResidualArc {
    /// Negative if the arc overflows.
    fn spare(&self) -> i128 {
        if self.terms.capacity == INFINITE { UNLIMITED } else { i128::from(self.terms.capacity) - self.flow }
    }

    fn overflow(&self) -> i128 {
        -self.spare().min(0)
    }

    /// The flow that can move `[along, against]` at the present weights.
    fn room(&self) -> [i128; 2] {
        if self.spare() < 0 { [0, self.overflow()] } else { [self.spare(), self.flow] }
    }

    fn weights(&self) -> [i128; 2] {
        let ([along, against], cost) = (self.room(), i128::from(self.terms.cost));
        let saving = if self.spare() < 0 { PENALTY } else { cost };
        [if along > 0 { cost } else { CLOSED }, if against > 0 { -saving } else { CLOSED }]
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
pub(super) struct Augmenting {
    /// The first `artificial` of them are at the root.
    arcs: Arena<ArcId, ResidualArc>,
    artificial: usize,
    nodes: usize,
    search: TwoWayDijkstra,
    /// Arcs with a negative reduced cost, which the search does not hold yet.
    waiting: VecDeque<ArcId>,
    /// Arcs that close a negative cycle of infinite capacity, which counts only once nothing overflows.
    parked: IdSet<ArcId>,
    /// The work of the searches since the potentials were last centred.
    wear: u64,
    cost: Total,
    overflow: i128,
    negative_cycle: Vec<ArcId>,
}

impl Augmenting {
    pub fn new(demands: &Demands) -> Self {
        let potentials =
            demands.values().iter().map(|&demand| Potential { real: 0, is_penalised: demand > 0 }).collect();
        Self::warm(WarmStart { arcs: Vec::new(), unmet: demands.clone(), potentials })
    }

    pub fn warm(start: WarmStart) -> Self {
        let mut method = Self { nodes: start.potentials.len() + 1, ..Self::default() };
        method.search.set_potential(root(), PENALTY);
        for (node, &Potential { real, is_penalised }) in start.potentials.iter() {
            method.search.set_potential(inner(node), real + if is_penalised { 2 * PENALTY } else { 0 });
        }
        for (node, &amount) in start.unmet.iter().filter(|(_, amount)| **amount != 0) {
            let ends = if amount > 0 { [root(), inner(node)] } else { [inner(node), root()] };
            method.add(ResidualArc { ends, terms: Terms::default(), flow: amount.abs() });
        }
        method.artificial = method.arcs.len();
        for (arc, flow) in start.arcs {
            method.add(ResidualArc { ends: arc.ends.map(inner), terms: arc.terms(), flow });
        }
        method
    }

    fn own(&self, arc: ArcId) -> ArcId {
        ArcId::new(arc.index() + self.artificial)
    }

    fn add(&mut self, arc: ResidualArc) -> i128 {
        self.nodes = self.nodes.max(arc.ends[TAIL].max(arc.ends[HEAD]).index() + 1);
        self.count(&arc, 1);
        let id = self.arcs.push(arc);
        self.enter(id);
        i128::from(arc.terms.cost) + self.drop_along(&arc)
    }

    fn count(&mut self, arc: &ResidualArc, sign: i128) {
        if arc.flow > 0 {
            self.cost += Total::new(arc.flow) * (sign * i128::from(arc.terms.cost));
            self.overflow += sign * arc.overflow();
        }
    }

    fn drop_along(&self, arc: &ResidualArc) -> i128 {
        self.search.potential(arc.ends[TAIL]) - self.search.potential(arc.ends[HEAD])
    }

    fn enter(&mut self, id: ArcId) {
        let arc = self.arcs[id];
        let (weights @ [along, against], drop) = (arc.weights(), self.drop_along(&arc));
        if (along != CLOSED && along + drop < 0) || (against != CLOSED && against - drop < 0) {
            self.waiting.push_back(id);
        } else {
            self.search.insert(id, arc.ends, weights);
        }
    }

    fn enter_again(&mut self, id: ArcId) {
        self.search.insert(id, self.arcs[id].ends, [CLOSED; 2]);
        self.enter(id);
    }

    fn change(&mut self, id: ArcId, terms: Terms) {
        let old = self.arcs[id];
        self.count(&old, -1);
        self.arcs[id].terms = terms;
        self.count(&ResidualArc { terms, ..old }, 1);
        self.enter_again(id);
    }

    /// Cancels the negative cycles through an arc, until none is left or one has infinite capacity.
    /// That one stays in `cycle`.
    fn mend(&mut self, id: ArcId, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        self.search.insert(id, self.arcs[id].ends, self.arcs[id].weights());
        for dart in Dart::both(id) {
            loop {
                cycle.clear();
                self.search.tighten(dart, cycle, work)?;
                match cycle.iter().map(|dart| dart.orient(self.arcs[dart.arc()].room())[0]).min() {
                    None => break,
                    Some(UNLIMITED) => return Ok(()),
                    Some(amount) => self.augment(cycle, amount, work)?,
                }
            }
        }
        Ok(())
    }

    fn augment(&mut self, cycle: &[Dart], amount: i128, work: &mut Work) -> Result<()> {
        let mut unit_cost = 0;
        for &dart in cycle {
            let arc = &mut self.arcs[dart.arc()];
            self.overflow -= arc.overflow().min(amount);
            arc.flow += dart.signed(amount);
            unit_cost += dart.signed(arc.terms.cost.into());
            self.search.reweigh(dart.arc(), arc.weights());
        }
        self.cost += Total::new(amount) * unit_cost;
        work.stats.augmentations += 1;
        work.spend(cycle.len())
    }
}

impl ExactMethod for Augmenting {
    fn add_arc(&mut self, arc: Arc, is_full: bool) -> i128 {
        let flow = if is_full { arc.capacity.into() } else { 0 };
        self.add(ResidualArc { ends: arc.ends.map(inner), terms: arc.terms(), flow })
    }

    fn arc(&self, arc: ArcId) -> ArcState {
        let arc = &self.arcs[self.own(arc)];
        ArcState { terms: arc.terms, flow: arc.flow, reduced_cost: i128::from(arc.terms.cost) + self.drop_along(arc) }
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.arcs[self.own(arc)].ends.map(|end| Node::new(end.index() - 1))
    }

    fn potential(&self, node: Node) -> i128 {
        self.search.potential(inner(node))
    }

    fn optimise(&mut self, changes: &[(ArcId, Terms)], work: &mut Work) -> Result<Option<Box<dyn ExactMethod>>> {
        changes.iter().for_each(|&(arc, terms)| self.change(self.own(arc), terms));
        self.negative_cycle.clear();
        let mut cycle = Vec::new();
        while self.negative_cycle.is_empty() {
            while self.overflow == 0
                && let Some(id) = self.parked.pop()
            {
                self.enter_again(id);
            }
            let Some(id) = self.waiting.pop_front() else { break };
            work.spend(4)?;
            let before = work.spent();
            self.mend(id, &mut cycle, work)?;
            self.wear += (work.spent() - before).saturating_sub(SMALL_SEARCH);
            if !cycle.is_empty() {
                self.parked.insert(id);
                if self.overflow == 0 {
                    self.negative_cycle
                        .extend(cycle.iter().map(|dart| ArcId::new(dart.arc().index() - self.artificial)));
                }
            }
        }
        self.search.moved.clear();
        let is_optimal = self.overflow == 0 && self.negative_cycle.is_empty();
        if is_optimal && self.wear > CENTRING_PRICE * (self.arcs.len() + self.nodes) as u64 {
            self.wear = 0;
            self.search.centre_potentials(work)?;
        }
        Ok(None)
    }

    fn cost(&self) -> Cost {
        Cost::of_flow(self.cost, self.overflow, &self.negative_cycle)
    }

    /// One unit of capacity may relieve many arcs in a row, so the overflow is no measure.
    fn shortfall(&self) -> Shortfall {
        Shortfall { amount: 1, reduced_cost: 0 }
    }

    /// What is left of the penalty would swamp the real costs, so they are found afresh.
    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        let distances = self.search.least_distances(Direction::Forward, work)?;
        Ok((1..self.nodes).map(|node| distances.get(Node::new(node)).copied().unwrap_or(0)).collect())
    }

    /// Where the flow of an overflowing arc could go instead, which is nowhere near its head.
    fn cut(&self) -> Vec<Node> {
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        self.arcs.values().iter().find(|arc| arc.overflow() > 0).map(|arc| reached.insert(arc.ends[TAIL]));
        while let Some(&node) = reached.members().get(scanned) {
            self.search
                .leaving(node)
                .for_each(|dart| _ = reached.insert(dart.orient(self.arcs[dart.arc()].ends)[HEAD]));
            scanned += 1;
        }
        reached.members().iter().filter_map(|node| node.index().checked_sub(1)).map(Node::new).collect()
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

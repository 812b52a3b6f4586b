//! Min-cost flow by cancelling each new arc's negative cycles, shortest first, with two-way Dijkstra.
//!
//! Invariant: the arcs that have been taken in have no negative reduced cost. A repair touches only
//! the two balls around the arc, however deep the network is. Arcs wait behind the same dual bound
//! as in the simplex.

use std::collections::VecDeque;

use crate::Result;
use crate::engine::{Arc, Cost, Demands, FlowSolver};
use crate::number::{INFINITE, Total};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::dijkstra::{CLOSED, TwoWayDijkstra};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// The cost of leaving a unit of demand unmet: above that of every path.
const PENALTY: i128 = 1 << 93;

/// More room than any flow can use up.
const UNLIMITED: i128 = 1 << 120;

/// A potential without the penalty, and whether that is to be added.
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
    pub negative_cycle: Vec<ArcId>,
}

#[derive(Clone, Copy, Debug)]
struct ResidualArc {
    ends: [Node; 2],
    cost: i128,
    /// `[along, against]`. The second is the flow.
    room: [i128; 2],
}

impl ResidualArc {
    fn weights(&self) -> [i128; 2] {
        [(self.room[0], self.cost), (self.room[1], -self.cost)].map(|(room, cost)| if room > 0 { cost } else { CLOSED })
    }
}

/// Node 0 is a root, through which the first `artificial` arcs carry what is unmet.
fn inner(node: Node) -> Node {
    Node::new(node.index() + 1)
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Augmenting {
    arcs: Arena<ArcId, ResidualArc>,
    artificial: usize,
    nodes: usize,
    search: TwoWayDijkstra,
    /// Arcs with a negative reduced cost, which `search` does not hold yet.
    waiting: VecDeque<ArcId>,
    cost: Total,
    unmet: i128,
    /// How much the waiting arcs could save.
    savings: Total,
    /// Once this is found all real costs are zero, and only feasibility is left to decide.
    negative_cycle: Vec<ArcId>,
}

impl Augmenting {
    pub fn new(demands: &Demands) -> Self {
        let potentials =
            demands.values().iter().map(|&demand| Potential { real: 0, is_penalised: demand > 0 }).collect();
        Self::warm(WarmStart { arcs: Vec::new(), unmet: demands.clone(), potentials, negative_cycle: Vec::new() })
    }

    pub(super) fn warm(start: WarmStart) -> Self {
        let mut solver =
            Self { nodes: start.potentials.len() + 1, negative_cycle: start.negative_cycle, ..Self::default() };
        for (node, &Potential { real, is_penalised }) in start.potentials.iter() {
            solver.search.set_potential(inner(node), real + if is_penalised { PENALTY } else { 0 });
        }
        for (node, &amount) in start.unmet.iter().filter(|(_, amount)| **amount != 0) {
            let (ends, cost) =
                if amount > 0 { ([Node::new(0), inner(node)], PENALTY) } else { ([inner(node), Node::new(0)], 0) };
            let residual = solver.arcs.push(ResidualArc { ends, cost, room: [0, amount.abs()] });
            solver.enter(residual);
            solver.unmet += amount.max(0);
        }
        solver.artificial = solver.arcs.len();
        start.arcs.into_iter().for_each(|(arc, flow)| solver.add_carrying(arc, flow));
        solver
    }

    fn add_carrying(&mut self, arc: Arc, flow: i128) {
        let capacity = if arc.capacity == INFINITE { UNLIMITED } else { arc.capacity.into() };
        let (ends, cost) = (arc.ends.map(inner), if self.negative_cycle.is_empty() { arc.cost.into() } else { 0 });
        self.nodes = self.nodes.max(ends[0].max(ends[1]).index() + 1);
        self.cost += Total::new(flow) * cost;
        let residual = self.arcs.push(ResidualArc { ends, cost, room: [capacity - flow, flow] });
        self.enter(residual);
    }

    fn enter(&mut self, id: ArcId) {
        let residual = self.arcs[id];
        let reduced = residual.cost + self.search.potential(residual.ends[0]) - self.search.potential(residual.ends[1]);
        match residual.room[usize::from(reduced > 0)] {
            room if room > 0 && reduced != 0 => {
                self.savings = self.savings.saturating_add(Total::new(room) * reduced.abs());
                self.waiting.push_back(id);
            }
            _ => self.search.insert(id, residual.ends, residual.weights()),
        }
    }

    fn optimise(&mut self, work: &mut Work) -> Result<()> {
        let mut cycle = Vec::new();
        'arcs: while let Some(id) = self.waiting.pop_front() {
            self.search.insert(id, self.arcs[id].ends, self.arcs[id].weights());
            for dart in Dart::both(id) {
                loop {
                    cycle.clear();
                    self.search.tighten(dart, &mut cycle, work)?;
                    let room = cycle.iter().map(|dart| dart.orient(self.arcs[dart.arc()].room)[0]).min();
                    match room {
                        None => break,
                        Some(amount) if amount < UNLIMITED / 2 => self.augment(&cycle, amount, work)?,
                        Some(_) => {
                            self.drop_costs(&cycle);
                            continue 'arcs;
                        }
                    }
                }
            }
        }
        self.savings = Total::ZERO;
        self.search.moved.clear();
        Ok(())
    }

    fn augment(&mut self, cycle: &[Dart], amount: i128, work: &mut Work) -> Result<()> {
        let mut unit_cost = 0;
        for &dart in cycle {
            let residual = &mut self.arcs[dart.arc()];
            residual.room = [residual.room[0] - dart.signed(amount), residual.room[1] + dart.signed(amount)];
            self.search.reweigh(dart.arc(), residual.weights());
            match residual.cost {
                PENALTY => self.unmet += dart.signed(amount),
                cost => unit_cost += dart.signed(cost),
            }
        }
        self.cost += Total::new(amount) * unit_cost;
        work.stats.augmentations += 1;
        work.spend(cycle.len())
    }

    fn drop_costs(&mut self, cycle: &[Dart]) {
        self.negative_cycle = cycle.iter().map(|dart| ArcId::new(dart.arc().index() - self.artificial)).collect();
        self.arcs.values_mut()[self.artificial..].iter_mut().for_each(|residual| residual.cost = 0);
        (self.search, self.waiting) = Default::default();
        self.arcs.ids().for_each(|id| self.enter(id));
    }
}

impl FlowSolver for Augmenting {
    fn fork(&self) -> Option<Box<dyn FlowSolver>> {
        Some(Box::new(self.clone()))
    }

    fn add_arc(&mut self, arc: Arc) {
        self.add_carrying(arc, 0);
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        if self.is_undecided(target) { self.optimise(work) } else { Ok(()) }
    }

    fn cost(&self) -> Cost {
        Cost::of_flow(self.cost, self.unmet, &self.negative_cycle)
    }

    fn bound(&self) -> Cost {
        match self.cost() {
            cost if self.waiting.is_empty() => cost,
            Cost::Finite(cost) if self.savings < UNLIMITED / 2 => Cost::Finite(cost - self.savings),
            _ => Cost::Unbounded,
        }
    }

    fn flow(&self) -> Arena<ArcId, i128> {
        self.arcs.values()[self.artificial..].iter().map(|residual| residual.room[1]).collect()
    }

    /// What is left of the penalty would swamp the real costs, so they are found afresh.
    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        let distances = self.search.least_distances(work)?;
        Ok((1..self.nodes).map(|node| distances.get(Node::new(node)).copied().unwrap_or(0)).collect())
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.optimise(work)?;
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        reached.insert(Node::new(0));
        while let Some(&node) = reached.members().get(scanned) {
            for dart in self.search.leaving(node) {
                let residual = &self.arcs[dart.arc()];
                if residual.cost != PENALTY {
                    reached.insert(dart.orient(residual.ends)[1]);
                }
            }
            scanned += 1;
        }
        Ok(reached.members()[1..].iter().map(|node| Node::new(node.index() - 1)).collect())
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

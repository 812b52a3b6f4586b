//! Min-cost flow with demands and infinite capacities, from three runs of the threshold method.
//!
//! 1. Feasibility: a circulation through a hub, which pays one for each unit of demand met.
//! 2. Boundedness: a circulation on the infinite arcs alone, at capacity one, with threshold -1.
//! 3. Cost: starts from the first feasible flow. It needs no expensive demand edges, so a threshold
//!    can never be met by leaving a demand unmet.

use super::potential_reduction::{PotentialReduction, Purpose};
use super::run::Run;
use super::witness::{exact_potentials, negative_cycle, residual_network};
use crate::engine::{ArcNumbers, Bound, Demands, FlowSolver, Held, NetworkArc, Upkeep};
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Result};

fn hub() -> Node {
    Node::new(0)
}

fn after_hub(node: Node) -> Node {
    Node::new(node.index() + 1)
}

/// What is kept until the demands can be met.
struct Unmet {
    demands: Demands,
    arcs: Arena<ArcId, NetworkArc>,
    /// The hub circulation's cost once they are.
    goal: Total,
}

pub(crate) struct IpmSolver {
    engine: Engine,
    /// The feasibility run while there is something `unmet`, and then the cost run.
    main: PotentialReduction,
    unmet: Option<Unmet>,
    boundedness: PotentialReduction,
    infinite_arcs: Arena<ArcId, ArcId>,
    arc_count: usize,
    negative_cycle: Vec<ArcId>,
}

impl IpmSolver {
    pub fn new(engine: Engine, demands: &Demands) -> Self {
        let (mut hub_arcs, mut goal) = (Arena::default(), Total::ZERO);
        for (node, &demand) in demands.iter() {
            let ends = if demand > 0 { [after_hub(node), hub()] } else { [hub(), after_hub(node)] };
            // Lower bounds can add up to a demand that no single arc holds.
            let mut rest = demand.abs();
            while rest > 0 {
                let capacity = rest.min((INFINITE - 1).into());
                hub_arcs.push(NetworkArc { ends, capacity: capacity as i64, cost: -i64::from(demand > 0) });
                rest -= capacity;
            }
            goal -= demand.max(0);
        }
        let purpose = if goal < 0 { Purpose::Existence } else { Purpose::Cost };
        Self {
            engine,
            main: PotentialReduction::new(engine, purpose, Run::circulation(hub_arcs)),
            unmet: (goal < 0).then(|| Unmet { demands: demands.clone(), arcs: Arena::default(), goal }),
            boundedness: PotentialReduction::new(engine, Purpose::Existence, Run::circulation(Arena::default())),
            infinite_arcs: Arena::default(),
            arc_count: 0,
            negative_cycle: Vec::new(),
        }
    }
}

impl FlowSolver for IpmSolver {
    fn add_arc(&mut self, arc: NetworkArc) {
        if arc.capacity == INFINITE && self.negative_cycle.is_empty() {
            self.infinite_arcs.push(ArcId::new(self.arc_count));
            self.boundedness.add_arc(NetworkArc { capacity: 1, ..arc });
        }
        self.arc_count += 1;
        match &mut self.unmet {
            Some(unmet) => {
                unmet.arcs.push(arc);
                self.main.add_arc(NetworkArc { ends: arc.ends.map(after_hub), cost: 0, ..arc });
            }
            None => self.main.add_arc(arc),
        }
    }

    /// The method takes only insertions.
    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> Upkeep {
        Upkeep::followed_if(
            self.unmet.as_ref().map_or(&self.main.run.arcs, |unmet| &unmet.arcs)[arc].numbers() == numbers,
        )
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        if let Some(unmet) = &self.unmet {
            self.main.decide(unmet.goal, work)?;
        }
        if let Some(Unmet { demands, arcs, .. }) = self.unmet.take_if(|unmet| self.main.run.cost <= unmet.goal) {
            let flow = self.main.run.flow.values()[self.main.run.arcs.len() - arcs.len()..].to_vec();
            self.main = PotentialReduction::new(self.engine, Purpose::Cost, Run::new(demands, arcs, flow.into()));
        }
        if self.unmet.is_some() || !self.negative_cycle.is_empty() {
            return Ok(());
        }
        self.boundedness.decide(-Total::ONE, work)?;
        if self.boundedness.run.cost < 0 {
            let cycle = negative_cycle(&self.boundedness.run.arcs, &self.boundedness.run.flow);
            self.negative_cycle = cycle.into_iter().map(|arc| self.infinite_arcs[arc]).collect();
            return Ok(());
        }
        // Only the cost run is of interest.
        work.trace.iter_mut().for_each(Vec::clear);
        self.main.decide(target, work)
    }

    fn held(&self) -> Held {
        match self.unmet {
            Some(_) => Held::Nothing,
            None if self.negative_cycle.is_empty() => Held::Finite(self.main.run.cost),
            None => Held::Unbounded,
        }
    }

    fn bound(&self) -> Bound {
        match &self.unmet {
            Some(unmet) if self.main.run.bound > unmet.goal => Bound::Infeasible { deficit: 1 },
            None if self.boundedness.run.bound >= 0 => Bound::AtLeast(self.main.run.bound),
            _ => Bound::Unknown,
        }
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.main.run.flow[arc]
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        let rough = self.main.rough_potentials();
        exact_potentials(&self.main.run.arcs, &self.main.run.flow, rough, work)
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        while self.main.run.bound < self.main.run.cost {
            self.main.decide((self.main.run.bound + self.main.run.cost - 1) >> 1, work)?;
        }
        let residual = residual_network(self.main.run.size.nodes, &self.main.run.arcs, &self.main.run.flow);
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        reached.insert(hub());
        while let Some(&node) = reached.members().get(scanned) {
            // The dear ways out of the hub lead back into the sinks.
            for &(next, _) in residual[node].iter().filter(|&&(_, cost)| cost == 0) {
                reached.insert(next);
            }
            scanned += 1;
        }
        Ok(reached.members()[1..].iter().map(|node| Node::new(node.index() - 1)).collect())
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

//! Decides feasibility as a max flow, until the demands can first be met.
//!
//! The simplex could do that too, but each of its solves would also find the cheapest way to meet a part
//! of the demands, which nobody has asked for.

use super::lazy::LazySolver;
use super::max_flow::CutKeeper;
use crate::Result;
use crate::engine::{ArcNumbers, Cost, Demands, FlowSolver, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// A max flow from a source before all supplies to a target after all demands. They are its first nodes.
struct Supply {
    solver: LazySolver,
    added_arcs: usize,
    /// Its cost once all demands are met.
    goal: Total,
}

fn inner(node: Node) -> Node {
    Node::new(node.index() + 2)
}

impl Supply {
    fn new(demands: &Demands, arcs: impl Iterator<Item = NetworkArc>) -> Self {
        let ([source, target], solver) = ([0, 1].map(Node::new), LazySolver::new(Box::new(CutKeeper::default())));
        let mut supply = Self { solver, added_arcs: 1, goal: Total::ZERO };
        supply.solver.add_arc(NetworkArc { ends: [target, source], capacity: INFINITE, cost: -1 });
        for (node, &demand) in demands.iter().filter(|(_, demand)| **demand != 0) {
            let ends = if demand > 0 { [inner(node), target] } else { [source, inner(node)] };
            supply.solver.add_arc(NetworkArc { ends, capacity: demand.abs() as i64, cost: 0 });
            supply.added_arcs += 1;
            supply.goal -= demand.max(0);
        }
        arcs.for_each(|arc| supply.add_arc(arc));
        supply
    }

    fn add_arc(&mut self, arc: NetworkArc) {
        self.solver.add_arc(NetworkArc { ends: arc.ends.map(inner), cost: 0, ..arc });
    }
}

enum Stage {
    /// The first solve may be the only one, so it goes straight to the costs.
    Unsolved(Demands),
    Infeasible(Box<Supply>),
    Costs,
}

pub(super) struct FeasibilityFirst {
    solver: LazySolver,
    stage: Stage,
}

impl FeasibilityFirst {
    pub fn new(solver: LazySolver, demands: &Demands) -> Self {
        let fit_on_arcs = demands.values().iter().all(|demand| demand.abs() < i128::from(INFINITE));
        Self { solver, stage: if fit_on_arcs { Stage::Unsolved(demands.clone()) } else { Stage::Costs } }
    }
}

impl FlowSolver for FeasibilityFirst {
    fn add_arc(&mut self, arc: NetworkArc) {
        if let Stage::Infeasible(supply) = &mut self.stage {
            supply.add_arc(arc);
        }
        self.solver.add_arc(arc);
    }

    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> bool {
        let Stage::Infeasible(supply) = &mut self.stage else { return self.solver.change_arc(arc, numbers) };
        supply.solver.change_arc(ArcId::new(arc.index() + supply.added_arcs), ArcNumbers { cost: 0, ..numbers })
            && self.solver.change_arc(arc, numbers)
    }

    fn shift_demand(&mut self, ends: [Node; 2], amount: i64) -> bool {
        self.stage = Stage::Costs;
        self.solver.shift_demand(ends, amount)
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        if let Stage::Infeasible(supply) = &mut self.stage {
            supply.solver.decide(supply.goal, work)?;
            if supply.solver.cost() > Cost::Finite(supply.goal) {
                return Ok(());
            }
            self.stage = Stage::Costs;
        }
        self.solver.decide(target, work)?;
        if let Stage::Unsolved(demands) = &self.stage {
            self.stage = match self.solver.bound() {
                Cost::Infeasible => Stage::Infeasible(Box::new(Supply::new(demands, self.solver.arcs()))),
                _ => Stage::Costs,
            };
        }
        Ok(())
    }

    fn cost(&self) -> Cost {
        self.solver.cost()
    }

    fn bound(&self) -> Cost {
        match &self.stage {
            Stage::Infeasible(supply) if supply.solver.bound() > Cost::Finite(supply.goal) => Cost::Infeasible,
            _ => self.solver.bound(),
        }
    }

    fn deficit(&self) -> i128 {
        let Stage::Infeasible(supply) = &self.stage else { return self.solver.deficit() };
        match supply.solver.bound() {
            Cost::Finite(bound) if bound > supply.goal => (bound - supply.goal).as_i128(),
            _ => self.solver.deficit(),
        }
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.solver.flow(arc)
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        self.solver.potentials(work)
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.solver.cut(work)
    }

    fn negative_cycle(&self) -> &[ArcId] {
        self.solver.negative_cycle()
    }
}

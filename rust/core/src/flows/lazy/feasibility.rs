//! Proves by a max flow that the demands cannot be met, until they can.
//!
//! The simplex could do that too, but each of its solves would also find the cheapest way to meet a part
//! of the demands, which nobody has asked for.

use super::LazySolver;
use crate::Result;
use crate::engine::{ArcNumbers, Bound, Demands, FlowSolver, NetworkArc, Upkeep};
use crate::flows::graph_cut::GraphCut;
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::Id;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// A max flow from a source before all supplies to a target after all demands. They are its first nodes.
pub(super) struct Feasibility {
    max_flow: LazySolver,
    added_arcs: usize,
    /// Its cost once all demands are met.
    goal: Total,
}

fn inner(node: Node) -> Node {
    Node::new(node.index() + 2)
}

impl Feasibility {
    /// Whether there is a demand, and each fits on one arc.
    pub fn suits(demands: &Demands) -> bool {
        let largest = demands.values().iter().map(|demand| demand.abs()).max();
        largest.is_some_and(|largest| (1..i128::from(INFINITE)).contains(&largest))
    }

    pub fn new(demands: &Demands, arcs: impl Iterator<Item = NetworkArc>) -> Self {
        let ([source, target], max_flow) =
            ([0, 1].map(Node::new), LazySolver::new(Box::new(GraphCut::<i128>::with_capacity(0))));
        let mut this = Self { max_flow, added_arcs: 1, goal: Total::ZERO };
        this.max_flow.add_arc(NetworkArc { ends: [target, source], capacity: INFINITE, cost: -1 });
        for (node, &demand) in demands.iter().filter(|(_, demand)| **demand != 0) {
            let ends = if demand > 0 { [inner(node), target] } else { [source, inner(node)] };
            this.max_flow.add_arc(NetworkArc { ends, capacity: demand.abs() as i64, cost: 0 });
            this.added_arcs += 1;
            this.goal -= demand.max(0);
        }
        arcs.for_each(|arc| this.add_arc(arc));
        this
    }

    pub fn add_arc(&mut self, arc: NetworkArc) {
        self.max_flow.add_arc(NetworkArc { ends: arc.ends.map(inner), cost: 0, ..arc });
    }

    pub fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> Upkeep {
        self.max_flow.change_arc(ArcId::new(arc.index() + self.added_arcs), ArcNumbers { cost: 0, ..numbers })
    }

    /// Works until there is a `deficit`, or the demands can be met.
    pub fn decide(&mut self, work: &mut Work) -> Result<()> {
        self.max_flow.decide(self.goal, work)
    }

    /// At least so much demand stays unmet, if that is proved.
    #[inline]
    pub fn deficit(&self) -> Option<i128> {
        match self.max_flow.ledger_bound() {
            Bound::AtLeast(least) if least > self.goal => Some((least - self.goal).as_i128()),
            _ => None,
        }
    }
}

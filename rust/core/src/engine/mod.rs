//! The two interfaces behind which the engines stand.

use crate::Result;
use crate::numbers::{INFINITE, Total};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// How a graph finds its answers. All engines give the same answers at the same changes; only
/// witnesses may differ.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Engine {
    /// The fastest exact method.
    #[default]
    Auto,
    /// The paper's interior point method, with an exact min-ratio cycle oracle.
    Ipm,
    /// The same method on the paper's dynamic min-ratio cycle data structure.
    IpmHierarchy,
}

/// Keeps the strongly connected components of the edges in the store's first slots. In a tracker that
/// was made to reject cycles nothing ever merges.
///
/// A call that returns a plain `bool` tells whether the tracker could follow the change. If not, it
/// is of no more use.
pub(crate) trait ComponentTracker: Send + Sync {
    /// Takes in the next edge, which is no loop, and returns whether it closes a cycle between
    /// components. If they merge, `merged` receives a vertex of each. A rejecting tracker must then
    /// be retracted. After an error the tracker is of no more use.
    fn insert(&mut self, store: &Store, edge: EdgeId, merged: &mut Vec<VertexId>, work: &mut Work) -> Result<bool>;

    /// Forgets the edges from `first` on, which the store still has.
    fn retract(&mut self, store: &Store, first: EdgeId) -> bool;

    /// Forgets edges that the store has lost.
    fn remove(&mut self, _: &Store, _: &[EdgeId]) -> bool {
        false
    }

    /// Divides a component that no longer holds together.
    fn split(&mut self, _: &Store, _: &Split) -> bool {
        false
    }

    /// Takes in a removed edge that the store has again.
    fn revive(&mut self, _: &Store, _: EdgeId) -> bool {
        false
    }

    /// A number that grows along every edge between components.
    fn rank(&mut self, vertex: VertexId) -> i128;
}

/// A component that falls apart.
#[derive(Clone, Debug)]
pub(crate) struct Split {
    pub name: VertexId,
    /// All the parts but one, which is the rest.
    pub pieces: Vec<Vec<VertexId>>,
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct NetworkArc {
    pub ends: [Node; 2],
    /// Positive, or `INFINITE`.
    pub capacity: i64,
    pub cost: i64,
}

impl NetworkArc {
    pub fn numbers(&self) -> ArcNumbers {
        ArcNumbers { capacity: self.capacity, cost: self.cost }
    }
}

/// What can change about an arc. A capacity of zero retires it for good.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct ArcNumbers {
    pub capacity: i64,
    pub cost: i64,
}

/// The cost of a flow problem, best first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(crate) enum Cost {
    Unbounded,
    Finite(Total),
    Infeasible,
}

impl Cost {
    /// The cost of a held flow. Unmet demand outranks a negative cycle.
    pub fn of_flow(total: Total, unmet: i128, negative_cycle: &[ArcId]) -> Self {
        match (unmet, negative_cycle.is_empty()) {
            (0, true) => Self::Finite(total),
            (0, false) => Self::Unbounded,
            _ => Self::Infeasible,
        }
    }
}

/// Upper bounds on the size of a network, from which an engine budgets its bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Dimensions {
    pub nodes: usize,
    pub arcs: usize,
    pub largest_cost: i64,
    /// The largest finite capacity or demand.
    pub largest_capacity: i128,
    /// The sum of the finite capacities and absolute demands: no optimum needs more flow on an arc.
    pub total_capacity: i128,
    pub has_infinite: bool,
    pub shape: Shape,
}

/// What a reduction promises about its network.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Shape {
    #[default]
    General,
    /// No arc ever carries more than one unit, so a new arc is repaired by a single cycle.
    UnitFlows,
    /// There are no demands. The first arc has no limit and costs -1, and all others are free.
    MaxFlow,
    /// The nodes are those of [`Side`]. The hub takes all supply. A source supplies one unit or none, and has
    /// arcs to targets and at most one to the hub. A target has one free arc to the hub, for one unit. That is
    /// the only capacity which binds.
    Assignment,
}

/// A node of [`Shape::Assignment`]. Sources and targets are each counted from 0.
#[derive(Clone, Copy)]
pub(crate) enum Side {
    Hub,
    Source(usize),
    Target(usize),
}

impl Side {
    #[inline]
    pub fn of(node: Node) -> Self {
        match node.index() {
            0 => Self::Hub,
            odd if odd % 2 == 1 => Self::Source(odd / 2),
            even => Self::Target(even / 2 - 1),
        }
    }

    #[inline]
    pub fn node(self) -> Node {
        Node::new(match self {
            Self::Hub => 0,
            Self::Source(source) => 2 * source + 1,
            Self::Target(target) => 2 * target + 2,
        })
    }
}

impl Dimensions {
    pub fn of_demands(demands: &Demands) -> Self {
        let amounts = demands.values().iter();
        Self {
            nodes: demands.len(),
            largest_capacity: amounts.clone().map(|amount| amount.abs()).max().unwrap_or(0),
            total_capacity: amounts.map(|amount| amount.abs()).sum(),
            ..Self::default()
        }
    }

    pub fn add_arc(&mut self, arc: &NetworkArc) {
        self.arcs += 1;
        self.nodes = self.nodes.max(arc.ends[0].max(arc.ends[1]).index() + 1);
        self.largest_cost = self.largest_cost.max(arc.cost.abs());
        if arc.capacity == INFINITE {
            self.has_infinite = true;
        } else {
            self.largest_capacity = self.largest_capacity.max(arc.capacity.into());
            self.total_capacity += i128::from(arc.capacity);
        }
    }
}

/// What each node must receive; negative at sources. Nodes past the end have none.
pub(crate) type Demands = Arena<Node, i128>;

/// Min-cost flow in a network that changes. With no demands, a circulation.
///
/// A solver holds an integer flow and a proven lower bound on the optimum, and works only when
/// asked about a target between the two. A call that returns `bool` tells whether the solver could
/// follow the change. If not, it is of no more use, and a new one starts on the network as it is.
pub(crate) trait FlowSolver: Send + Sync {
    /// Arcs are numbered in order of arrival.
    fn add_arc(&mut self, arc: NetworkArc);

    /// Gives other numbers to an arc that is not retired.
    fn change_arc(&mut self, arc: ArcId, numbers: ArcNumbers) -> bool;

    /// Makes one node supply `amount` more, and the other demand as much more. This takes the next
    /// arc number, as of a full arc between them that is retired at once.
    fn shift_demand(&mut self, _ends: [Node; 2], _amount: i64) -> bool {
        false
    }

    /// Works until `cost() <= target` or `bound() > target`. After an error the solver is of no
    /// more use.
    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()>;

    /// The cost of the flow that is held; `Infeasible` if changes have made it useless.
    fn cost(&self) -> Cost;

    /// No flow costs less.
    fn bound(&self) -> Cost;

    /// At least so much demand stays unmet, while the bound is `Infeasible`.
    fn deficit(&self) -> i128 {
        1
    }

    /// The flow that is held, while its cost is finite.
    fn flow(&self, arc: ArcId) -> i128;

    /// The arcs that carry flow, if the solver knows them without a pass over all arcs.
    fn arcs_in_use(&self) -> Option<Vec<ArcId>> {
        None
    }

    /// Potentials that prove the flow optimal, once a finite cost equals the bound.
    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>>;

    /// Nodes that must send out more than they can, once the bound is `Infeasible`.
    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>>;

    /// A negative cycle of infinite capacity, once the cost is `Unbounded`.
    fn negative_cycle(&self) -> &[ArcId];
}

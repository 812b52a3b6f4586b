//! A flow network as the reductions describe it to a solver.

use crate::numbers::INFINITE;
use crate::tools::Node;
use crate::tools::arena::{Arena, Id};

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
    /// There are no demands. The first arc has no limit and costs -1, and all others are free.
    MaxFlow,
    /// The nodes are those of [`Side`]. The hub takes all supply. A source supplies one unit or none, and has
    /// arcs to targets and at most one to the hub. A target has one free arc to the hub, for one unit. That is
    /// the only capacity which binds.
    Assignment,
    /// As `Assignment`, but there are no demands, and each source has one free arc from the hub, for one unit.
    Matching,
}

/// A node of [`Shape::Assignment`] or [`Shape::Matching`]. Sources and targets are each counted from 0.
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

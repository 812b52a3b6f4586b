//! The two interfaces behind which the engines stand.

mod components;
mod network;
mod solver;

pub(crate) use components::{ComponentTracker, Insertion, Pieces, Split};
pub(crate) use network::{ArcNumbers, Demands, Dimensions, NetworkArc, Shape, Side};
pub(crate) use solver::{Bound, FlowSolver, Held, Moved};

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
    /// The same method, with its cycles and its proofs from one spanning tree.
    IpmTree,
}

/// Whether a structure could follow a change.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(crate) enum Upkeep {
    Followed,
    /// It is of no more use, and a new one must start from the store.
    Restart,
}

impl Upkeep {
    #[inline]
    pub fn followed_if(condition: bool) -> Self {
        if condition { Self::Followed } else { Self::Restart }
    }
}

//! What every engine offers for strongly connected components.

use super::Upkeep;
use crate::Result;
use crate::store::{EdgeId, Store, VertexId};
use crate::work::Work;

/// What a new edge does to the components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Insertion {
    /// It lies within one, or leads from one to a later one.
    InOrder,
    /// It closes a cycle between components. A tracker that rejects cycles must then be retracted.
    ClosesCycle,
}

impl Insertion {
    #[inline]
    pub fn closing_if(condition: bool) -> Self {
        if condition { Self::ClosesCycle } else { Self::InOrder }
    }
}

/// Keeps the strongly connected components of the edges in the store's first slots. In a tracker that
/// was made to reject cycles nothing ever merges.
pub(crate) trait ComponentTracker: Send + Sync {
    /// Takes in the next edge, which is no loop. If components merge, `merged` receives a vertex of each. After an
    /// error the tracker is of no more use.
    fn insert(&mut self, store: &Store, edge: EdgeId, merged: &mut Vec<VertexId>, work: &mut Work)
    -> Result<Insertion>;

    /// Forgets the edges from `first` on, which the store still has.
    fn retract(&mut self, store: &Store, first: EdgeId) -> Upkeep;

    /// Forgets edges that the store has lost.
    fn remove(&mut self, _: &Store, _: &[EdgeId]) -> Upkeep {
        Upkeep::Restart
    }

    /// Divides a component that no longer holds together.
    fn split(&mut self, _: &Store, _: &Split) -> Upkeep {
        Upkeep::Restart
    }

    /// Takes in a removed edge that the store has again.
    fn revive(&mut self, _: &Store, _: EdgeId) -> Upkeep {
        Upkeep::Restart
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

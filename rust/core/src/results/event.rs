//! What a graph reports.

use crate::{Value, Vertex};

/// Names a watch of the graph that made it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct WatchId(pub(crate) usize);

impl WatchId {
    /// How many watches the graph had made before this one.
    pub fn index(self) -> usize {
        self.0
    }
}

/// Something that became true with a change of `edge`; for a batch that is one change, of its last id.
/// The events of one change come in this order: cycles, components, and then the watches, oldest first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// An acyclic graph got a cycle. This is a shortest one through the new edge.
    CycleDetected {
        /// The insertion.
        edge: usize,
        /// The vertices, from the new edge's source, the first not repeated.
        cycle: Vec<Vertex>,
        /// The edges, the new one first.
        edges: Vec<usize>,
    },
    /// Strongly connected components merged.
    SccMerged {
        /// The insertion.
        edge: usize,
        /// The new component's name: its earliest-mentioned vertex.
        component: Vertex,
        /// The former names of the others, earliest first.
        absorbed: Vec<Vertex>,
        /// The new component's number of vertices.
        size: usize,
    },
    /// A watch's optimum met its threshold.
    ThresholdReached {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The value of a solution that meets the threshold; infinite if there is no optimum.
        value: Value,
    },
    /// A watch's value got better.
    Improved {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The new value.
        value: Value,
    },
    /// A watch has no finite optimum any more.
    Unbounded {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The negative cycle, or the path of infinite capacity.
        edges: Vec<usize>,
    },
    /// The last cycle is gone.
    CyclesCleared {
        /// The removed edge.
        edge: usize,
    },
    /// A strongly connected component fell apart.
    SccSplit {
        /// The removed edge.
        edge: usize,
        /// The component's former name.
        component: Vertex,
        /// The names of its parts, earliest first.
        parts: Vec<Vertex>,
    },
    /// A watch's optimum no longer meets its threshold.
    ThresholdLost {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
    },
    /// A watch's value got worse, or is finite again.
    Worsened {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The new value, or `None` if there is no solution any more.
        value: Option<Value>,
    },
    /// Some distances of a watch of [`Problem::Distances`](crate::Problem::Distances) are new.
    DistancesChanged {
        /// The edge that changed.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// How many vertices have another distance, or have gained or lost theirs. When the distances are finite again,
        /// that is all which have one.
        count: usize,
    },
}

impl Event {
    /// The id of the edge whose change caused the event.
    pub fn edge(&self) -> usize {
        match *self {
            Self::CycleDetected { edge, .. }
            | Self::SccMerged { edge, .. }
            | Self::ThresholdReached { edge, .. }
            | Self::Improved { edge, .. }
            | Self::Unbounded { edge, .. }
            | Self::CyclesCleared { edge }
            | Self::SccSplit { edge, .. }
            | Self::ThresholdLost { edge, .. }
            | Self::Worsened { edge, .. }
            | Self::DistancesChanged { edge, .. } => edge,
        }
    }

    /// The watch that reports, unless the event is about cycles or components.
    pub fn watch(&self) -> Option<WatchId> {
        match *self {
            Self::ThresholdReached { watch, .. }
            | Self::Improved { watch, .. }
            | Self::Unbounded { watch, .. }
            | Self::ThresholdLost { watch, .. }
            | Self::Worsened { watch, .. }
            | Self::DistancesChanged { watch, .. } => Some(watch),
            _ => None,
        }
    }

    /// The vertices that the event names. They may have left the graph since.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let (name, others) = match self {
            Self::CycleDetected { cycle, .. } => (None, &cycle[..]),
            Self::SccMerged { component, absorbed, .. } => (Some(*component), &absorbed[..]),
            Self::SccSplit { parts, .. } => (None, &parts[..]),
            _ => (None, &[][..]),
        };
        name.into_iter().chain(others.iter().copied())
    }
}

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

/// Something that became true with the insertion of `edge`. The events of one insertion come in
/// the order of the variants, watches oldest first.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Event {
    /// The graph's first cycle closed.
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
        /// The insertion.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The value of a solution that meets the threshold; infinite if there is no optimum.
        value: Value,
    },
    /// A watch's value changed.
    Improved {
        /// The insertion.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The new value.
        value: Value,
    },
    /// A watch has no finite optimum any more.
    Unbounded {
        /// The insertion.
        edge: usize,
        /// The watch.
        watch: WatchId,
        /// The negative cycle, or the path of infinite capacity.
        edges: Vec<usize>,
    },
}

impl Event {
    /// The id of the insertion that caused the event.
    pub fn edge(&self) -> usize {
        match *self {
            Self::CycleDetected { edge, .. }
            | Self::SccMerged { edge, .. }
            | Self::ThresholdReached { edge, .. }
            | Self::Improved { edge, .. }
            | Self::Unbounded { edge, .. } => edge,
        }
    }
}

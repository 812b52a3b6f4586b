//! The saved form of a graph. It holds what users can see and no engine state, so engines can change
//! without changing it. A released version must stay readable for ever.

mod bytes;
mod read;
mod write;

use super::IncrementalGraph;
use crate::{Cycles, Engine, Error, Result};
use bytes::{Reader, Writer, damaged};

/// A setting is saved as its position here.
const ENGINES: [Engine; 4] = [Engine::Auto, Engine::Ipm, Engine::IpmHierarchy, Engine::IpmTree];
const MODES: [Cycles; 3] = [Cycles::Report, Cycles::Reject, Cycles::Ignore];

impl IncrementalGraph {
    /// The vertices, edges, watches and history in a versioned, checksummed format, together with a note of the
    /// caller's own, such as the names of the vertices. Inside a what-if, it is the graph with the changes made
    /// so far. It takes linear time.
    ///
    /// ```
    /// use incgraph::IncrementalGraph;
    ///
    /// let mut graph = IncrementalGraph::default();
    /// graph.insert_edges([(1, 2), (2, 1)])?;
    /// let saved = graph.to_bytes(b"plan A");
    /// let (copy, note) = IncrementalGraph::from_bytes(&saved)?;
    /// assert_eq!((copy.history(), note), (graph.history(), &b"plan A"[..]));
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn to_bytes(&self, note: &[u8]) -> Vec<u8> {
        let mut out = Writer::new();
        write::graph(&mut out, self, note);
        out.finish()
    }

    /// The graph and the note that [`Self::to_bytes`] saved, or [`Error::Format`]. Each watch solves its problem
    /// anew when next needed, and the work counters start from zero. It takes linear time.
    pub fn from_bytes(saved: &[u8]) -> Result<(Self, &[u8])> {
        let (mut input, version) = Reader::new(saved)?;
        let loaded = read::graph(&mut input, version).map_err(|error| match error {
            Error::Format { .. } => error,
            refused => damaged(refused),
        })?;
        input.finish().map(|()| loaded)
    }
}

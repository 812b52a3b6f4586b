//! What common steps count as. The unit is about the time that a search takes to scan one edge.

/// Storing an edge or reading it back, with its labels.
pub(crate) const EDGE: usize = 2;

/// Passing an edge through a reduction to a solver, which lists it at both ends.
pub(crate) const ARC: usize = 8;

/// Starting a search, or taking a node from a heap.
pub(crate) const NODE: usize = 4;

/// A step that looks up a hash table or follows a pointer, and so mostly waits for memory.
pub(crate) const LOOKUP: usize = 8;

/// The least that a solve from nothing usually takes for each edge and vertex: by searches in the store, and by a flow
/// solver that must first be fed.
pub(crate) const PATH_SOLVE: usize = 4;
pub(crate) const FLOW_SOLVE: usize = 2 * ARC;

//! What the structures' operations count for in `Work::spend`.
//!
//! These are rough sizes, in units of some nanoseconds. They space the calls of the monitor, and tell a watch
//! which solves were dear.

/// A look at an arc: a few reads and a comparison.
pub(super) const LOOK_WORK: usize = 2;

/// New weights for an arc in a search, from one product of floats.
pub(super) const REWEIGH_WORK: usize = 4;

/// A new slope or score for an arc or a walk: divisions, and a place in a heap.
pub(super) const REFRESH_WORK: usize = 16;

/// A new arc or node in a structure, which grows several arenas and lists.
pub(super) const ENTRY_WORK: usize = 32;

/// An operation on a whole path, in a link-cut forest, a routing tree or a spanner.
pub(super) const PATH_WORK: usize = 64;

/// The replacement of an edge in the covers of all scales.
pub(super) const COVER_REPAIR_WORK: usize = 256;

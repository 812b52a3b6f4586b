//! The formats that are not tables, one to a module.

pub(super) mod arrows;
mod attributes;
pub(super) mod dimacs;
pub(super) mod dot;
pub(super) mod make;
pub(super) mod matrix_market;
pub(super) mod networkx;
pub(super) mod tntp;

/// How deep subgraphs and the values of attributes may nest.
const MAX_NESTING: usize = 100;

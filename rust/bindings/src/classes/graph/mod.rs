//! The base class of `incgraph.IncrementalGraph`. It holds the calls that must be fast, and private
//! ones for the Python class to build on.
//!
//! Each topic has a file with its own `#[pymethods]` block. A call takes its turn at the `State`, and enters the
//! core through that.

mod changes;
mod class;
mod components;
mod contents;
mod distances;
mod history;
mod insertion;
mod marginal_verdicts;
mod reachability;
mod saving;
mod snapshots;
mod sources;
mod state;
mod transaction;
mod watches;
mod what_if;

pub use class::Graph;
pub use snapshots::Snapshot;
pub use transaction::Transaction;
pub use what_if::WhatIf;

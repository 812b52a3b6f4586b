//! What a graph hands out: events, solutions and traces.

mod event;
mod solution;
mod trace;

pub use event::{Event, WatchId};
pub(crate) use solution::{EdgeArchive, Origin};
pub use solution::{Prices, Solution, Witness};
pub use trace::TracePoint;

//! What a graph hands out: events, solutions and traces.

mod event;
mod solution;
mod trace;
mod vertex_set;

pub use event::{Event, WatchId};
pub(crate) use solution::Origin;
pub use solution::{Prices, Solution, Witness};
pub use trace::TracePoint;

//! What a graph hands out: events, solutions, their changes, and traces.

mod changes;
mod event;
mod solution;
mod trace;
mod vertex_set;

pub use changes::{Changes, PairChange};
pub use event::{Event, WatchId};
pub(crate) use solution::Origin;
pub use solution::{Prices, Solution, Witness};
pub use trace::TracePoint;

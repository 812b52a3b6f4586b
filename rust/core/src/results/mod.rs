//! What a graph hands out: events, solutions, their changes, and traces.

mod changes;
mod event;
mod flow_paths;
mod solution;
mod trace;
mod vertex_set;

pub use changes::{Changes, DistanceChange, PairChange};
pub use event::{Event, WatchId};
pub use flow_paths::FlowPath;
pub(crate) use solution::Origin;
pub use solution::{Prices, Shortfall, Solution, Witness};
pub use trace::TracePoint;

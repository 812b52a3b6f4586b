//! The problems: as users state them, and as the engines solve them.

mod admission;
mod formulation;
mod matrix;
mod optimiser;
mod plan;
mod problem;
mod reductions;
mod sources;
mod static_flow;
pub(crate) mod witnesses;

pub(crate) use formulation::Formulation;
pub use matrix::CostMatrix;
pub(crate) use optimiser::{Optimiser, Reach, Wanted};
pub use plan::{Penalties, Plan};
pub use problem::Problem;
pub use static_flow::FlowInstance;

//! The default engine's flow solvers.

mod augmenting;
mod classic;
pub(crate) mod simplex;

pub(crate) use augmenting::Augmenting;
pub(crate) use classic::ClassicSolver;

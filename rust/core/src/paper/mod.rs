//! The paper's method from the top down: the interior point method, its min-ratio cycle oracles, and
//! the dynamic structures under the hierarchy.

pub(crate) mod cover;
pub(crate) mod degree_reduction;
mod effort;
pub(crate) mod ipm;
pub(crate) mod link_cut;
pub(crate) mod min_ratio;
pub(crate) mod multigraph;
mod slope;
pub(crate) mod spanner;

pub(crate) use slope::Slope;

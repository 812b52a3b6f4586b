//! The paper's incremental interior point method (`sec:ipm`). Its cycles and proofs come from `search`, or
//! without a search from `rounds`.
//!
//! With `x = f + delta` and `y = u - f` the two slacks of an arc, the method lowers
//!
//! ```text
//! rho ln(cost - F) - sum(ln x + ln y)
//! ```
//!
//! by steps along cycles whose gradient `t c - 1/x + 1/y`, with `t = rho / (cost - F)`, is very
//! negative beside their length `1/x + 1/y`. `docs/algorithm.md` lists where this departs from the
//! paper's constants, and why.

mod components;
mod fixed_point;
mod flow;
mod iterate;
mod line_search;
mod potential_reduction;
mod rounding;
mod rounds;
mod run;
mod search;
mod witness;

pub(crate) use components::ContractedComponents;
pub(crate) use fixed_point::check_range;
pub(crate) use flow::IpmSolver;

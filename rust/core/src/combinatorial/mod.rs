//! The default engine: classic combinatorial algorithms.

mod augmenting;
mod components;
mod flow;
mod offline_scc;
mod order_list;
pub(crate) mod simplex;
pub(crate) mod tarjan;
mod two_way;

pub(crate) use augmenting::Augmenting;
pub(crate) use components::OrderedComponents;
pub(crate) use flow::ClassicSolver;

//! The default engine: classic combinatorial algorithms.

mod components;
mod offline_scc;
mod order_list;
pub(crate) mod simplex;
pub(crate) mod tarjan;
mod two_way;

pub(crate) use components::OrderedComponents;

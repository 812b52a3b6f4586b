//! Every kind of change, mixed with what-if, saving and interruption, against recomputation.

mod budgets;
#[path = "../common/mod.rs"]
mod common;
mod components;
mod large;
mod lives;
mod locality;
mod readings;
mod small;
mod sources;

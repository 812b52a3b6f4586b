//! The classes and functions that Python sees.

pub mod frames;
pub mod graph;
pub mod matrix;
pub mod parser;
pub mod static_flow;
pub mod structures;

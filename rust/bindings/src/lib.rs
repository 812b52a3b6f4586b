//! `incgraph._native`: conversions, errors and the GIL. No algorithm lives here.

#![deny(unsafe_code)]

mod columns;
mod errors;
mod events;
mod exclusive;
mod graph;
mod labels;
mod monitor;
mod names;
mod numbers;
mod parser;
mod saving;
mod solutions;
mod state;
mod static_flow;
mod structures;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::{graph::Graph, solutions::Snapshot, static_flow::StaticFlow};

    #[pymodule_export]
    use crate::structures::{LinkCutForest, MinRatioCycle, NeighborhoodCover, Spanner};

    #[pymodule_export]
    use crate::parser::{Parser, find_columns};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

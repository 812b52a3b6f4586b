//! `incgraph._native`: conversions, errors and the GIL. No algorithm lives here.

#![deny(unsafe_code)]

mod changes;
mod columns;
mod errors;
mod events;
mod exclusive;
mod graph;
#[cfg(target_os = "linux")]
mod huge_pages;
mod label_objects;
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
    use crate::{changes::WhatIf, graph::Graph, solutions::Snapshot, static_flow::StaticFlow};

    #[pymodule_export]
    use crate::structures::{LinkCutForest, MinRatioCycle, NeighborhoodCover, Spanner};

    #[pymodule_export]
    use crate::parser::{Parser, find_columns};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

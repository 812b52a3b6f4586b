//! `incgraph._native`: conversions, errors and the GIL. No algorithm lives here.

#![deny(unsafe_code)]

mod allocator;
mod changes;
mod columns;
mod doubts;
mod errors;
mod events;
mod exclusive;
mod frames;
mod graph;
mod imports;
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
    use crate::parser::Parser;

    #[pymodule_export]
    use crate::frames::{find_columns, numbers_of_text, order_of_text};

    #[pymodule_export]
    use crate::{allocator::exit_when_out_of_memory, exclusive::note_fork};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

//! `incgraph._native`: conversions, errors and the GIL. No algorithm lives here.
//!
//! Imports run one way: from `classes` through `convert` to `runtime`.

#![deny(unsafe_code)]

mod classes;
mod convert;
mod runtime;

#[pyo3::pymodule]
mod _native {
    #[pymodule_export]
    use crate::classes::graph::{Graph, Snapshot, Transaction, WhatIf};

    #[pymodule_export]
    use crate::classes::structures::{LinkCutForest, MinRatioCycle, NeighborhoodCover, Spanner};

    #[pymodule_export]
    use crate::classes::{matrix::SolvedMatrix, parser::Parser, static_flow::StaticFlow};

    #[pymodule_export]
    use crate::classes::frames::{
        find_columns, list_items, numbers_of_text, order_of_text, warning_of_lists, warning_of_totals,
        warning_of_unread,
    };

    #[pymodule_export]
    use crate::runtime::{allocator::exit_when_out_of_memory, collector::resume_collector, exclusive::note_fork};

    #[pymodule_export]
    const VERSION: &str = env!("CARGO_PKG_VERSION");
}

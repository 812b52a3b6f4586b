//! Insert, remove and update the edges of a directed graph, and hear the moment that a cycle closes,
//! components merge or split, or a min-cost flow, max flow, shortest path, matching or assignment
//! crosses a threshold or changes. Every answer is exact and comes with a witness.
//!
//! # A short tour
//!
//! An [`IncrementalGraph`] has integers for vertices, and numbers its edges from 0. Each change returns the
//! [`Event`]s that it causes.
//!
//! ```
//! use incgraph::{Event, IncrementalGraph};
//!
//! let mut graph = IncrementalGraph::default();
//! graph.insert_edges([(1, 2), (2, 3)])?;
//! assert_eq!(graph.topological_order()?, [1, 2, 3]);
//!
//! let events = graph.insert_edge((3, 1))?;
//! assert_eq!(events[0], Event::CycleDetected { edge: 2, cycle: vec![3, 1, 2], edges: vec![2, 0, 1] });
//! assert_eq!(graph.remove_edge(0)?[0], Event::CyclesCleared { edge: 0 });
//! # Ok::<(), incgraph::Error>(())
//! ```
//!
//! A watch is a standing question: a [`Problem`], and a [`Goal`] that says when to report. Capacities and weights are
//! exact decimals, which go in as [`Number`]s and come out as [`Value`]s.
//!
//! ```
//! use incgraph::{Cycles, Engine, Event, Goal, IncrementalGraph, Problem};
//!
//! let (plant, shop) = (0, 1);
//! let mut network = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
//! let plan = network.watch(Problem::min_cost_flow([(plant, -4), (shop, 4)]), Goal::Threshold(20.into()))?;
//!
//! // An edge is (source, target, capacity, weight).
//! assert!(network.insert_edge((plant, shop, 4, 10))?.is_empty());
//! let events = network.insert_edge((plant, shop, 4, 5))?;
//! assert_eq!(events, [Event::ThresholdReached { edge: 1, watch: plan, value: 20.into() }]);
//!
//! // The checker trusts no solver.
//! let solution = network.solution(plan)?;
//! network.verify(plan, &solution)?;
//!
//! // What a scenario changes is undone at its end.
//! let detour = network.what_if(|network| {
//!     network.remove_edge(1)?;
//!     network.solution(plan)
//! })?;
//! assert!(detour.value > solution.value && network.num_edges() == 2);
//! # Ok::<(), incgraph::Error>(())
//! ```
//!
//! Input that is refused changes nothing. [`Error::kind`] tells the cause, and [`Error::row`] the row of a batch.
//!
//! ```
//! use incgraph::{Cycles, Engine, ErrorKind, IncrementalGraph};
//!
//! let mut tasks = IncrementalGraph::new(Engine::Auto, Cycles::Reject);
//! let error = tasks.insert_edges([(1, 2), (2, 3), (3, 1)]).unwrap_err();
//! assert_eq!((error.kind(), error.row(), tasks.num_edges()), (ErrorKind::Cycle, Some(2), 0));
//! assert_eq!(tasks.insert_edge((1, 2, -5, 1)).unwrap_err().kind(), ErrorKind::Negative);
//! ```
//!
//! For whole programs, try `cargo run --example deadlocks` and `cargo run --example flow_plan`.
//!
//! # Features
//!
//! | feature | default | adds |
//! | --- | --- | --- |
//! | `io` | yes | The module `io`, which reads tables, DIMACS, DOT and other edge files |
//! | `petgraph` | no | `IncrementalGraph::from_petgraph` and `to_petgraph`, for petgraph 0.8 |
//!
//! # Engines
//!
//! The [`Engine`]s are fast classic algorithms, and the interior point method of Chen, Kyng, Liu,
//! Meierhans and Probst Gutenberg, *Almost-Linear Time Algorithms for Incremental Graphs*
//! (arXiv 2311.18295). Names such as `lem:dyn_trees` are labels in the paper's source.

#![forbid(unsafe_code)]
#![warn(missing_docs)]

mod certificate;
mod components;
mod engine;
mod error;
mod flows;
mod graph;
#[cfg(feature = "io")]
pub mod io;
mod numbers;
mod paper;
mod paths;
#[cfg(feature = "petgraph")]
mod petgraph;
mod problems;
mod results;
mod store;
pub mod structures;
mod tools;
mod watch;
mod work;

pub use components::Cycles;
pub use engine::Engine;
pub use error::{Error, ErrorKind, Result};
pub use graph::{IncrementalGraph, Transaction, WhatIf};
pub use numbers::{Amounts, Number, Rounding, Scale, Tolerance, Value};
pub use problems::{CostMatrix, FlowInstance, Penalties, Plan, Problem};
pub use results::{
    Changes, DistanceChange, Event, FlowPath, PairChange, Prices, Shortfall, Solution, TracePoint, WatchId, Witness,
};
pub use store::{Edge, Update, Vertex};
pub use watch::{Goal, WatchStatus};
pub use work::{Monitor, Progress, Stats};

/// Another name for [`structures`].
pub use structures as parts;

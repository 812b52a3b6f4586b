//! Insert, remove and update the edges of a directed graph, and hear the moment that a cycle closes,
//! components merge or split, or a min-cost flow, max flow, shortest path, matching or assignment
//! crosses a threshold or changes. Every answer is exact and comes with a witness.
//!
//! ```
//! use incgraph::{Cycles, Engine, Event, Goal, IncrementalGraph, Problem};
//!
//! let (plant, shop) = (0, 1);
//! let mut network = IncrementalGraph::new(Engine::Ipm, Cycles::Ignore);
//! let plan = network.watch(Problem::min_cost_flow([(plant, -4), (shop, 4)]), Goal::Threshold(20.into()))?;
//!
//! // An edge is (source, target, capacity, weight).
//! assert!(network.insert_edge((plant, shop, 4, 10))?.is_empty());
//! let events = network.insert_edge((plant, shop, 4, 5))?;
//! assert_eq!(events, [Event::ThresholdReached { edge: 1, watch: plan, value: 20.into() }]);
//!
//! let solution = network.solution(plan)?;
//! network.verify(plan, &solution)?;
//! # Ok::<(), incgraph::Error>(())
//! ```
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
pub mod io;
mod numbers;
mod paper;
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
pub use graph::{IncrementalGraph, WhatIf};
pub use numbers::{Amounts, Number, Rounding, Tolerance, Value};
pub use problems::{FlowInstance, Problem};
pub use results::{Event, Prices, Solution, TracePoint, WatchId, Witness};
pub use store::{Edge, Update, Vertex};
pub use watch::{Goal, WatchStatus};
pub use work::{Monitor, Progress, Stats};

/// Another name for [`structures`].
pub use structures as parts;

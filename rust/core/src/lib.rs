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

mod amounts;
mod certificate;
mod components;
mod edge;
mod engine;
mod error;
mod event;
mod flows;
mod graph;
mod history;
pub mod io;
mod memory;
mod number;
mod paper;
mod problems;
mod rounding;
mod solution;
mod store;
pub mod structures;
mod tools;
mod trace;
mod watch;
mod work;

pub use amounts::Amounts;
pub use components::Cycles;
pub use edge::{Edge, Update, Vertex};
pub use engine::Engine;
pub use error::{Error, Result};
pub use event::{Event, WatchId};
pub use graph::{IncrementalGraph, WhatIf};
pub use number::{Number, Value};
pub use problems::FlowInstance;
pub use rounding::{Rounding, Tolerance};
pub use solution::{Prices, Problem, Solution, Witness};
pub use trace::TracePoint;
pub use watch::{Goal, WatchStatus};
pub use work::{Monitor, Progress, Stats};

/// Another name for [`structures`].
pub use structures as parts;

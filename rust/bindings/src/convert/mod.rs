//! Python's objects to the core's values, and back. Nothing here knows of a class.

pub mod arguments;
pub mod changes;
pub mod column_choices;
pub mod columns;
pub mod cuts;
pub mod errors;
pub mod events;
pub mod fitting;
pub mod handles;
pub mod infeasibility;
pub mod label_objects;
pub mod label_pages;
pub mod labels;
pub mod names;
pub mod numbers;
pub mod plans;
pub mod precision;
pub mod solutions;

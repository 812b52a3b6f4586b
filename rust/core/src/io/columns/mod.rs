//! Which column is what. Tables, data frames, files of demands and the attributes of edges all go by
//! these rules.

mod content;
mod ends;
mod heading;
pub(super) mod names;
mod roles;
mod spare;

pub(super) use content::{Content, Tally};
pub(super) use heading::Heading;
pub use roles::Roles;
pub(super) use spare::Spare;

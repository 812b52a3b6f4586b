//! Which column is what. Tables, data frames, files of demands and the attributes of edges all go by
//! these rules.

mod clues;
mod content;
mod ends;
mod heading;
pub(super) mod names;
mod roles;
mod spare;
mod stray_headers;

pub use clues::warning_of_unread;
pub(super) use clues::{Clue, warning_of_direction};
pub(super) use content::{Content, Tally, is_placeholder};
pub(super) use heading::Heading;
pub use roles::Roles;
pub(super) use spare::Spare;
pub(super) use stray_headers::{StrayHeaders, is_classic_pair};

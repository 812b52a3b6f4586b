//! General tools that know nothing of engines, events or the paper.

pub(crate) mod arena;
pub(crate) mod dijkstra;
mod direction;
mod network;
pub(crate) mod union_find;

pub(crate) use direction::{Direction, HEAD, TAIL};
pub(crate) use network::{ArcId, Dart, Node};

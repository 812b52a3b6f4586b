//! General tools that know nothing of engines, events or the paper.

pub(crate) mod arena;
pub(crate) mod dijkstra;
mod direction;
pub(crate) mod lists;
mod network;
pub(crate) mod packed;
pub(crate) mod patches;
pub(crate) mod radix_heap;
pub(crate) mod union_find;
pub(crate) mod word;

pub(crate) use direction::{Direction, HEAD, TAIL};
pub(crate) use network::{ArcId, Dart, Node};

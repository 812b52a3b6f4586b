//! The paper's data structures on their own, for study.
//!
//! Vertices are `0..n`, edges are undirected, and an insertion returns an id that is never used
//! again. Numbers are held in fixed point with 56 binary places: a length lies between 1e-9 and
//! 1e12, and other numbers within 1e12 of zero. A call that fails changes nothing.

mod cover;
mod link_cut;
mod min_ratio;
mod spanner;

pub use crate::paper::min_ratio::Settings;
use crate::tools::arena::Id;
use crate::tools::{ArcId, Node};
use crate::{Error, ErrorKind, Result};
pub use cover::NeighborhoodCover;
pub use link_cut::LinkCutForest;
pub use min_ratio::{Cycle, MinRatioCycle};
pub use spanner::Spanner;

/// A structure's sizes and quality, each with its name.
pub type Measures = Vec<(&'static str, f64)>;

const UNIT: f64 = (1u64 << 56) as f64;
const MAX_VERTICES: usize = 10_000_000;

fn fixed(name: &str, value: f64) -> Result<i128> {
    match value.abs() {
        size if size <= 1e12 => Ok((value * UNIT) as i128),
        size if size.is_finite() => Err(Error::Overflow(format!("{name} must be at most 1e12 in size, got {value:e}"))),
        _ => Err(ErrorKind::Infinite.error(&[&name, &value])),
    }
}

fn positive(name: &str, value: f64) -> Result<i128> {
    match value {
        ..=0.0 => Err(Error::Invalid(format!("{name} must be positive, got {value}"))),
        ..1e-9 => Err(Error::Overflow(format!("{name} must be at least 1e-9, got {value:e}"))),
        _ => fixed(name, value),
    }
}

fn float(value: i128) -> f64 {
    value as f64 / UNIT
}

fn vertex_count(n: usize) -> Result<usize> {
    if n <= MAX_VERTICES { Ok(n) } else { Err(Error::Overflow(format!("n must be at most {MAX_VERTICES}, got {n}"))) }
}

fn at_least(name: &str, value: usize, least: usize) -> Result<usize> {
    match (least..=MAX_VERTICES).contains(&value) {
        true => Ok(value),
        false => Err(Error::Invalid(format!("{name} must be between {least} and {MAX_VERTICES}, got {value}"))),
    }
}

fn node(vertex: usize, n: usize) -> Result<Node> {
    if vertex < n {
        Ok(Node::new(vertex))
    } else {
        Err(Error::Invalid(format!("vertex {vertex} is not below n = {n}")))
    }
}

fn arc(id: usize, exists: impl Fn(ArcId) -> bool) -> Result<ArcId> {
    (id < i32::MAX as usize).then(|| ArcId::new(id)).filter(|&arc| exists(arc)).ok_or(Error::UnknownEdge(id))
}

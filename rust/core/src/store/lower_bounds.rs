//! The lower bounds that are not zero. Most graphs have none, and then pay nothing for them.
//!
//! They share the capacities' unit, and count in that column's extent.

use std::collections::BTreeMap;

use super::{EdgeId, Store};
use crate::tools::arena::Id;
use crate::{ErrorKind, Number, Result};

/// Only of edges that are present.
#[derive(Debug, Default)]
pub(crate) struct LowerBounds(BTreeMap<EdgeId, Number>);

impl LowerBounds {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// Whether any lies in this slot or a later one.
    #[inline]
    pub fn any_from(&self, slot: usize) -> bool {
        !self.is_empty() && self.0.last_key_value().is_some_and(|(edge, _)| edge.index() >= slot)
    }

    #[inline]
    pub fn get(&self, edge: EdgeId) -> Number {
        if self.is_empty() { Number::default() } else { self.0.get(&edge).copied().unwrap_or_default() }
    }

    /// In order of id.
    pub fn iter(&self) -> impl ExactSizeIterator<Item = (EdgeId, Number)> {
        self.0.iter().map(|(&edge, &lower)| (edge, lower))
    }

    /// For a store of only these edges, which rise and are all that are present.
    pub(super) fn selection(&self, edges: &[EdgeId]) -> Self {
        let slot = |edge| EdgeId::new(edges.partition_point(|&other| other < edge));
        Self(self.iter().map(|(edge, lower)| (slot(edge), lower)).collect())
    }
}

impl Store {
    /// In the capacities' unit.
    #[inline]
    pub fn lower_units(&self, edge: EdgeId) -> i64 {
        if self.lower.is_empty() { 0 } else { self.lower.get(edge).units_at(self.capacity.extent.places) as i64 }
    }

    /// Gives a lower bound to an edge whose capacity has been written.
    #[cold]
    pub fn set_lower(&mut self, edge: EdgeId, lower: Number) -> Result<()> {
        if lower.units < 0 {
            return Err(ErrorKind::Negative.error(&[&"lower", &lower]));
        }
        self.set_signed_lower(edge, lower)
    }

    /// As `set_lower`. A negative bound lets flow run backwards, which only a static instance allows.
    pub fn set_signed_lower(&mut self, edge: EdgeId, lower: Number) -> Result<()> {
        self.clear_lower(edge);
        self.admit_amount("lower", lower)?;
        if lower > self.capacity.number(edge) {
            self.is_loose = true;
            return Err(ErrorKind::LowerAboveCapacity.error(&[&lower, &self.capacity.number(edge)]));
        }
        self.lower.0.extend((!lower.is_zero()).then_some((edge, lower)));
        Ok(())
    }

    #[inline]
    pub(super) fn clear_lower(&mut self, edge: EdgeId) {
        if !self.lower.is_empty() {
            self.capacity.extent.sum -= i128::from(self.lower_units(edge).abs());
            self.lower.0.remove(&edge);
        }
    }

    /// Clears the slots from `len` on.
    pub(super) fn truncate_lower(&mut self, len: usize) {
        while let Some((&edge, _)) = self.lower.0.last_key_value().filter(|(edge, _)| edge.index() >= len) {
            self.clear_lower(edge);
        }
    }
}

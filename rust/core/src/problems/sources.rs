//! The sources that have been declared for an assignment, which count with or without edges.

use rustc_hash::FxHashMap;

use crate::{Number, Vertex};

/// Each with what it pays to go without, which is infinite if it must not.
#[derive(Clone, Default)]
pub(crate) struct Sources(FxHashMap<Vertex, Number>);

impl Sources {
    pub fn cost(&self, vertex: Vertex) -> Option<Number> {
        self.0.get(&vertex).copied()
    }

    /// Declares a source, or with `None` withdraws it. Returns the cost that it had.
    pub fn set(&mut self, vertex: Vertex, cost: Option<Number>) -> Option<Number> {
        match cost {
            Some(cost) => self.0.insert(vertex, cost),
            None => self.0.remove(&vertex),
        }
    }

    /// In order of their labels, so that nothing depends on the table's past.
    pub fn listed(&self) -> Vec<(Vertex, Number)> {
        let mut listed = Vec::from_iter(self.0.iter().map(|(&vertex, &cost)| (vertex, cost)));
        listed.sort_unstable_by_key(|&(vertex, _)| vertex);
        listed
    }

    pub fn finite_costs(&self) -> impl Iterator<Item = Number> {
        self.0.values().copied().filter(|&cost| cost != Number::INFINITY)
    }
}

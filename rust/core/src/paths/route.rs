//! A simple path or cycle that follows the changes of its edges in O(1) each.

use rustc_hash::FxHashMap;

use crate::store::{EdgeId, Store};

#[derive(Clone, Debug, Default)]
pub(super) struct Route {
    pub edges: Vec<EdgeId>,
    /// The weight of each edge, or `None` while it is gone. Most routes are replaced before any edge changes, so this
    /// is a list until one does.
    weights: Vec<Option<i64>>,
    positions: FxHashMap<EdgeId, u32>,
    weight: i128,
    missing: usize,
    pub has_been_read: bool,
}

impl Route {
    pub fn new(store: &Store, edges: Vec<EdgeId>) -> Self {
        let weights = Vec::from_iter(edges.iter().map(|&edge| Some(store.weight.get(edge))));
        let weight = weights.iter().flatten().copied().map(i128::from).sum();
        Self { edges, weights, weight, ..Self::default() }
    }

    /// `None` while an edge is gone.
    #[inline]
    pub fn weight(&self) -> Option<i128> {
        (self.missing == 0).then_some(self.weight)
    }

    pub fn contains(&mut self, edge: EdgeId) -> bool {
        self.position(edge).is_some()
    }

    fn position(&mut self, edge: EdgeId) -> Option<usize> {
        if self.positions.is_empty() {
            self.positions.extend(self.edges.iter().copied().zip(0..));
        }
        self.positions.get(&edge).map(|&position| position as usize)
    }

    /// Follows the removal, the return or the new weight of any edge.
    pub fn refresh(&mut self, store: &Store, edge: EdgeId) {
        let Some(position) = self.position(edge) else { return };
        let new = store.is_present(edge).then(|| store.weight.get(edge));
        let old = std::mem::replace(&mut self.weights[position], new);
        self.weight += i128::from(new.unwrap_or(0)) - i128::from(old.unwrap_or(0));
        self.missing = self.missing + usize::from(new.is_none()) - usize::from(old.is_none());
    }
}

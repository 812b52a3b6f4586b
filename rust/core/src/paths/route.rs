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

/// A cycle that makes a length infinite, and then the ways that join it to the problem's vertices.
#[derive(Clone, Debug)]
pub(super) struct Runaway(Vec<Route>);

impl Runaway {
    pub fn new(store: &Store, cycle: Vec<EdgeId>, ways: impl IntoIterator<Item = Vec<EdgeId>>) -> Self {
        Self([cycle].into_iter().chain(ways).map(|edges| Route::new(store, edges)).collect())
    }

    pub fn cycle(&self) -> &[EdgeId] {
        &self.0[0].edges
    }

    /// Whether all its edges are there, and the cycle is negative once its weights are multiplied by `sign`.
    pub fn holds(&self, sign: i64) -> bool {
        self.0[0].weight().is_some_and(|weight| weight * i128::from(sign) < 0)
            && self.0.iter().all(|route| route.weight().is_some())
    }

    pub fn contains(&mut self, edge: EdgeId) -> bool {
        self.0.iter_mut().any(|route| route.contains(edge))
    }

    pub fn refresh(&mut self, store: &Store, edge: EdgeId) {
        self.0.iter_mut().for_each(|route| route.refresh(store, edge));
    }
}

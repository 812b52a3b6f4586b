//! A flow by edge id that takes a new number in O(1), and is shared with the solutions that are made of it.

use rustc_hash::FxHashMap;

use crate::store::Store;
use crate::{Amounts, Value};

/// So many patches are never worth a pass over the list's chunks.
const TOLERATED_PATCHES: usize = 1024;

pub(super) struct PatchedFlow {
    list: Amounts,
    /// They are values, as the store's decimal places may have changed since the list was made.
    patches: FxHashMap<usize, Value>,
}

impl PatchedFlow {
    pub fn new(list: Amounts) -> Self {
        Self { list, patches: FxHashMap::default() }
    }

    pub fn get(&self, id: usize) -> Value {
        self.patches.get(&id).copied().unwrap_or_else(|| self.list.value(self.list.units_of(id)))
    }

    pub fn set(&mut self, id: usize, flow: Value) {
        self.patches.insert(id, flow);
    }

    /// Each id at which another flow differs, with this flow and that one there.
    pub fn differences(&self, other: &Amounts) -> Vec<(usize, Value, Value)> {
        let mut ids = self.list.differing_positions(other);
        ids.extend(self.patches.keys());
        ids.sort_unstable();
        ids.dedup();
        let both = ids.into_iter().map(|id| (id, self.get(id), other.value(other.units_of(id))));
        both.filter(|(_, own, other)| own != other).collect()
    }

    /// Keeps the patches few. The flow must be as for `whole`.
    pub fn tidy(&mut self, store: &Store, places: u8) {
        if self.patches.len() > TOLERATED_PATCHES + store.num_edges() / 64 {
            self.whole(store, places);
        }
    }

    /// The flow must lie on the edges present, and have no more than these decimal places.
    pub fn whole(&mut self, store: &Store, places: u8) -> &Amounts {
        let units = |flow: Value| flow.floor_at(places).as_i128();
        if self.list.places() == places {
            let mut patches = Vec::from_iter(self.patches.iter().map(|(&id, &flow)| (id, units(flow))));
            patches.sort_unstable();
            self.list = std::mem::replace(&mut self.list, Amounts::new(0, [], 0)).patched(store.next_id(), patches);
        } else {
            let ids = store.edges().map(|edge| store.id(edge));
            self.list = Amounts::new(store.next_id(), ids.map(|id| (id, units(self.get(id)))), places);
        }
        self.patches = FxHashMap::default();
        &self.list
    }
}

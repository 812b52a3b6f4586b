//! Numbers the users' vertices 0, 1, 2... in order of first mention.

use rustc_hash::FxHashMap;

use super::{Vertex, VertexId};
use crate::tools::arena::{Arena, Id};

/// Small labels are looked up in a table. A label that was too large for the table when it arrived
/// sits in the map, and is copied to the table once that has grown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    labels: Arena<VertexId, Vertex>,
    table: Vec<VertexId>,
    map: FxHashMap<Vertex, VertexId>,
}

impl Labels {
    pub fn len(&self) -> usize {
        self.labels.len()
    }

    pub fn all(&self) -> &[Vertex] {
        self.labels.values()
    }

    pub fn label(&self, vertex: VertexId) -> Vertex {
        self.labels[vertex]
    }

    #[inline]
    fn in_table(&self, label: Vertex) -> Option<VertexId> {
        self.table.get(usize::try_from(label).ok()?)?.get()
    }

    pub fn find(&self, label: Vertex) -> Option<VertexId> {
        self.in_table(label).or_else(|| self.map.get(&label).copied())
    }

    #[inline]
    pub fn intern(&mut self, label: Vertex) -> VertexId {
        self.in_table(label).unwrap_or_else(|| self.intern_outside_table(label))
    }

    #[inline]
    fn intern_outside_table(&mut self, label: Vertex) -> VertexId {
        match usize::try_from(label).ok().and_then(|slot| self.table.get_mut(slot)) {
            Some(slot) if self.map.is_empty() => {
                *slot = self.labels.push(label);
                *slot
            }
            _ => self.intern_sparse(label),
        }
    }

    #[inline(never)]
    fn intern_sparse(&mut self, label: Vertex) -> VertexId {
        let table_limit = 16 * self.len() + 4096;
        let Some(slot) = usize::try_from(label).ok().filter(|&slot| slot < table_limit) else {
            return *self.map.entry(label).or_insert_with(|| self.labels.push(label));
        };
        if self.table.len() <= slot {
            self.table.resize((slot + 1).next_power_of_two(), VertexId::NONE);
        }
        self.table[slot] = self.map.get(&label).copied().unwrap_or_else(|| self.labels.push(label));
        self.table[slot]
    }

    pub fn truncate(&mut self, len: usize) {
        for vertex in (len..self.len()).map(VertexId::new) {
            let label = self.labels[vertex];
            self.map.remove(&label);
            if self.in_table(label).is_some() {
                self.table[label as usize] = VertexId::NONE;
            }
        }
        self.labels.truncate(len);
    }
}

//! Numbers the users' vertices 0, 1, 2... in order of first mention.

use std::sync::OnceLock;

use rustc_hash::FxHashMap;

use super::VertexId;
use crate::Vertex;
use crate::tools::arena::{Arena, Id};

/// Small labels are looked up in a table. A label that was too large for the table when it arrived
/// sits in the map, and is copied to the table once that has grown.
#[derive(Clone, Debug, Default)]
pub(crate) struct Labels {
    labels: Arena<VertexId, Vertex>,
    table: Vec<VertexId>,
    map: FxHashMap<Vertex, VertexId>,
    /// How many slots are those of removed vertices. Such a slot keeps its label, but is not found.
    gaps: usize,
    without_gaps: OnceLock<Vec<Vertex>>,
}

/// A label's place in the table, unless that would leave the table mostly empty with so many vertices.
fn table_slot(label: Vertex, vertices: usize) -> Option<usize> {
    usize::try_from(label).ok().filter(|&slot| slot < 16 * vertices + 4096)
}

impl Labels {
    /// The labels without gaps, and the new slot of each old one.
    pub fn compacted(&self) -> (Self, Arena<VertexId, VertexId>) {
        let last = self.labels.values().iter().filter_map(|&label| table_slot(label, self.len())).max();
        let mut compacted = Self { table: vec![VertexId::NONE; last.map_or(0, |last| last + 1)], ..Self::default() };
        let mut slots = Arena::filled(self.slots(), VertexId::NONE);
        compacted.labels.reserve(self.len());
        for vertex in self.present() {
            let label = self.labels[vertex];
            slots[vertex] = compacted.labels.push(label);
            match table_slot(label, self.len()) {
                Some(slot) => compacted.table[slot] = slots[vertex],
                None => _ = compacted.map.insert(label, slots[vertex]),
            }
        }
        (compacted, slots)
    }

    /// The number of vertices present.
    pub fn len(&self) -> usize {
        self.slots() - self.gaps
    }

    pub fn slots(&self) -> usize {
        self.labels.len()
    }

    pub fn is_present(&self, vertex: VertexId) -> bool {
        self.labels.get(vertex).is_some_and(|&label| self.gaps == 0 || self.find(label) == Some(vertex))
    }

    pub fn present(&self) -> impl Iterator<Item = VertexId> {
        self.labels.ids().filter(|&vertex| self.is_present(vertex))
    }

    /// The labels present, in order of first mention.
    pub fn all(&self) -> &[Vertex] {
        match self.gaps {
            0 => self.labels.values(),
            _ => self.without_gaps.get_or_init(|| self.present().map(|vertex| self.labels[vertex]).collect()),
        }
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
        if self.gaps > 0 {
            self.without_gaps.take();
        }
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
        let Some(slot) = table_slot(label, self.slots()) else {
            return *self.map.entry(label).or_insert_with(|| self.labels.push(label));
        };
        if self.table.len() <= slot {
            self.table.resize((slot + 1).next_power_of_two(), VertexId::NONE);
        }
        self.table[slot] = self.map.get(&label).copied().unwrap_or_else(|| self.labels.push(label));
        self.table[slot]
    }

    fn forget(&mut self, label: Vertex) {
        self.without_gaps.take();
        self.map.remove(&label);
        if self.in_table(label).is_some() {
            self.table[label as usize] = VertexId::NONE;
        }
    }

    pub fn remove(&mut self, vertex: VertexId) {
        self.forget(self.labels[vertex]);
        self.gaps += 1;
    }

    /// Undoes `remove`. The label must not be present.
    pub fn revive(&mut self, vertex: VertexId) {
        self.without_gaps.take();
        self.map.insert(self.labels[vertex], vertex);
        self.gaps -= 1;
    }

    /// Drops the slots from `len` on, none of them a gap.
    pub fn truncate(&mut self, len: usize) {
        (len..self.slots()).for_each(|slot| self.forget(self.labels[VertexId::new(slot)]));
        self.labels.truncate(len);
    }
}

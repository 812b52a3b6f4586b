//! Questions about cycles, components and order.

use super::IncrementalGraph;
use crate::{Error, Result, Vertex};

impl IncrementalGraph {
    /// Whether there is a cycle, a loop included.
    pub fn has_cycle(&mut self) -> Result<bool> {
        self.cycles.has_cycle(&self.store, &mut self.work)
    }

    /// The number of strongly connected components.
    pub fn num_components(&mut self) -> Result<usize> {
        Ok(self.store.labels.len() - self.cycles.partition(&self.store, &mut self.work)?.merges)
    }

    /// The name of the vertex's component: its earliest-mentioned vertex.
    pub fn component(&mut self, vertex: Vertex) -> Result<Vertex> {
        let vertex = self.store.find_vertex(vertex)?;
        Ok(self.store.labels.label(self.cycles.partition(&self.store, &mut self.work)?.name(vertex)))
    }

    /// The components in topological order, each with its vertices in order of first mention.
    pub fn components(&mut self) -> Result<Vec<Vec<Vertex>>> {
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        let components = ordered.chunk_by(|member, next| member.component == next.component);
        Ok(components.map(|members| self.store.labels_of(members.iter().map(|member| member.vertex))).collect())
    }

    /// The vertices in topological order, or [`Error::Cycle`].
    pub fn topological_order(&mut self) -> Result<Vec<Vertex>> {
        let partition = self.cycles.partition(&self.store, &mut self.work)?;
        let inner = self.store.edges().rfind(|&edge| {
            let [tail, head] = self.store.ends[edge];
            partition.name(tail) == partition.name(head)
        });
        if let Some(cycle) = inner.and_then(|edge| self.cycles.find_cycle(&self.store, edge)) {
            return Err(Error::Cycle { cycle: self.store.tails_of(&cycle), row: None });
        }
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        Ok(self.store.labels_of(ordered.iter().map(|member| member.vertex)))
    }

    /// Whether an edge from `source` to `target` would lie on a cycle. Changes nothing.
    pub fn would_close_cycle(&mut self, source: Vertex, target: Vertex) -> bool {
        match [target, source].map(|label| self.store.labels.find(label)) {
            [Some(from), Some(to)] => self.cycles.reaches(&self.store, [from, to]),
            _ => source == target,
        }
    }

    /// The edges of a shortest cycle that starts with this edge, if there is one.
    pub fn find_cycle(&mut self, edge: usize) -> Result<Option<Vec<usize>>> {
        let edge = self.store.find_edge(edge)?;
        Ok(self.cycles.find_cycle(&self.store, edge).map(|cycle| self.store.ids_of(cycle)))
    }

    /// The ids of the edges from `source` to `target`, oldest first. O(log m) and their number, once
    /// the first call has sorted the edges.
    pub fn edges_between(&self, source: Vertex, target: Vertex) -> impl DoubleEndedIterator<Item = usize> {
        let ends = self.store.labels.find(source).zip(self.store.labels.find(target));
        ends.into_iter().flat_map(|ends| self.store.edges_between(ends.into())).map(|edge| self.store.id(edge))
    }
}

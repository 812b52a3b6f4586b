//! Questions about cycles, components and order.

use super::IncrementalGraph;
use crate::store::{VertexId, public_ids};
use crate::{Error, Result, Vertex};

impl IncrementalGraph {
    /// Whether there is a cycle, a loop included.
    pub fn has_cycle(&mut self) -> Result<bool> {
        self.cycles.has_cycle(&self.store, &mut self.work)
    }

    /// The number of strongly connected components.
    pub fn num_components(&mut self) -> Result<usize> {
        Ok(self.store.num_vertices() - self.cycles.partition(&self.store, &mut self.work)?.merges)
    }

    /// The name of the vertex's component: its earliest-mentioned vertex.
    pub fn component(&mut self, vertex: Vertex) -> Result<Vertex> {
        let vertex = self.store.labels.find(vertex).ok_or(Error::UnknownVertex(vertex))?;
        Ok(self.store.labels.label(self.cycles.partition(&self.store, &mut self.work)?.name(vertex)))
    }

    /// The components in topological order, each with its vertices in order of first mention.
    pub fn components(&mut self) -> Result<Vec<Vec<Vertex>>> {
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        let components = ordered.chunk_by(|[_, name], [_, next_name]| name == next_name);
        Ok(components.map(|members| self.labels_of(members)).collect())
    }

    /// The vertices in topological order, or [`Error::Cycle`].
    pub fn topological_order(&mut self) -> Result<Vec<Vertex>> {
        let partition = self.cycles.partition(&self.store, &mut self.work)?;
        let inner = self.store.ends.iter().rfind(|(_, [tail, head])| partition.name(*tail) == partition.name(*head));
        if let Some(cycle) = inner.and_then(|(edge, _)| self.cycles.find_cycle(&self.store, edge)) {
            return Err(Error::Cycle { cycle: self.store.tails_of(&cycle), row: None });
        }
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        Ok(self.labels_of(&ordered))
    }

    /// Whether an edge from `source` to `target` would lie on a cycle. Changes nothing.
    pub fn would_close_cycle(&mut self, source: Vertex, target: Vertex) -> bool {
        match [target, source].map(|label| self.store.labels.find(label)) {
            [Some(from), Some(to)] => self.cycles.reaches(&self.store, [from, to]),
            _ => source == target,
        }
    }

    /// The edges of a simple cycle that starts with this edge, if there is one.
    pub fn find_cycle(&mut self, edge: usize) -> Result<Option<Vec<usize>>> {
        let edge = self.edge_id(edge)?;
        Ok(self.cycles.find_cycle(&self.store, edge).map(public_ids))
    }

    fn labels_of(&self, named: &[[VertexId; 2]]) -> Vec<Vertex> {
        self.store.labels_of(named.iter().map(|&[vertex, _]| vertex))
    }
}

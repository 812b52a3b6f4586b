//! Questions for builds and sheets: what a change makes stale, and which edges to drop to end all cycles.

use super::IncrementalGraph;
use crate::components::{Descent, feedback_edges};
use crate::{Error, Result, Vertex};

impl IncrementalGraph {
    /// These vertices and their descendants, in a topological order. It fails with [`Error::Cycle`] only for a cycle
    /// among them. Once the index of [`Self::successors`] is built, it costs their edges and a sort.
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// graph.insert_edges([(1, 2), (2, 1), (2, 4), (3, 5), (4, 3)])?;
    /// assert_eq!(graph.topological_order_from([4])?, [4, 3, 5]);
    /// assert!(graph.topological_order_from([1]).is_err());
    /// assert_eq!(graph.components_from([2])?[0], [1, 2]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn topological_order_from(&mut self, start: impl IntoIterator<Item = Vertex>) -> Result<Vec<Vertex>> {
        let ranked = self.acyclic_descent(start)?.ranked();
        Ok(self.store.labels_of(ranked.into_iter().map(|(_, vertex)| vertex)))
    }

    /// As [`Self::topological_order_from`], by the rule of [`Self::stable_topological_order`].
    pub fn stable_topological_order_from(&mut self, start: impl IntoIterator<Item = Vertex>) -> Result<Vec<Vertex>> {
        let order = self.acyclic_descent(start)?.earliest_first(&mut self.work)?;
        Ok(self.store.labels_of(order))
    }

    /// As [`Self::components`], for these vertices and their descendants, at the cost of
    /// [`Self::topological_order_from`].
    pub fn components_from(&mut self, start: impl IntoIterator<Item = Vertex>) -> Result<Vec<Vec<Vertex>>> {
        let ranked = self.descent(start)?.ranked();
        let components = ranked.chunk_by(|(rank, _), (next, _)| rank == next);
        Ok(components.map(|members| self.store.labels_of(members.iter().map(|&(_, vertex)| vertex))).collect())
    }

    fn descent(&mut self, start: impl IntoIterator<Item = Vertex>) -> Result<Descent> {
        let start = start.into_iter().map(|vertex| self.store.find_vertex(vertex)).collect::<Result<Vec<_>>>()?;
        Descent::new(&self.store, &start, &mut self.work)
    }

    fn acyclic_descent(&mut self, start: impl IntoIterator<Item = Vertex>) -> Result<Descent> {
        let descent = self.descent(start)?;
        match descent.cycle(&self.store) {
            Some(cycle) => Err(Error::Cycle { cycle: self.store.tails_of(&cycle), row: None }),
            None => Ok(descent),
        }
    }

    /// The ids of a few edges without which there is no cycle, oldest first. None of them can be spared, though a
    /// smaller set may exist. It changes nothing, and takes O(m log m) and one search for each edge that it considers.
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// graph.insert_edges([(3, 1), (1, 2), (2, 3), (1, 3)])?;
    /// assert_eq!(graph.feedback_edges()?, [0]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn feedback_edges(&mut self) -> Result<Vec<usize>> {
        Ok(self.store.ids_of(feedback_edges(&self.store, &mut self.work)?))
    }
}

//! Questions about cycles, components, order and neighbours.

use super::IncrementalGraph;
use crate::store::VertexId;
use crate::store::traversals;
use crate::tools::Direction::{self, Backward, Forward};
use crate::{Error, Result, Vertex};

impl IncrementalGraph {
    /// Whether there is a cycle, a loop included. O(1), but with [`Cycles::Ignore`](crate::Cycles::Ignore) O(m)
    /// after a change.
    pub fn has_cycle(&mut self) -> Result<bool> {
        self.cycles.has_cycle(&self.store, &mut self.work)
    }

    /// The number of strongly connected components. It costs what [`Self::has_cycle`] does.
    pub fn num_components(&mut self) -> Result<usize> {
        Ok(self.store.labels.len() - self.cycles.partition(&self.store, &mut self.work)?.merges)
    }

    /// The name of the vertex's component: its earliest-mentioned vertex. It costs what [`Self::has_cycle`] does.
    pub fn component(&mut self, vertex: Vertex) -> Result<Vertex> {
        let vertex = self.store.find_vertex(vertex)?;
        Ok(self.store.labels.label(self.cycles.partition(&self.store, &mut self.work)?.name(vertex)))
    }

    /// The components in topological order, each with its vertices in order of first mention. O(n log n).
    pub fn components(&mut self) -> Result<Vec<Vec<Vertex>>> {
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        let components = ordered.chunk_by(|member, next| member.component == next.component);
        Ok(components.map(|members| self.store.labels_of(members.iter().map(|member| member.vertex))).collect())
    }

    /// The vertices in the topological order that the engine keeps, or [`Error::Cycle`]. O(n log n).
    pub fn topological_order(&mut self) -> Result<Vec<Vertex>> {
        self.refuse_cycles()?;
        let ordered = self.cycles.ordered(&self.store, &mut self.work)?;
        Ok(self.store.labels_of(ordered.iter().map(|member| member.vertex)))
    }

    /// The topological order that has, at each place, the earliest-mentioned vertex that may come next. It is
    /// the same on every engine and copy. Fails with [`Error::Cycle`]. O(m + n log n).
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// graph.insert_edges([(5, 9), (7, 5), (7, 2)])?;
    /// assert_eq!(graph.stable_topological_order()?, [7, 5, 9, 2]);
    /// assert_eq!(graph.generations()?, [vec![7], vec![5, 2], vec![9]]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn stable_topological_order(&mut self) -> Result<Vec<Vertex>> {
        self.refuse_cycles()?;
        Ok(self.store.labels_of(traversals::earliest_first(&self.store, &mut self.work)?))
    }

    /// Lists of vertices that can run side by side, each vertex as early as it can be. Within a list they are
    /// in order of first mention. Fails with [`Error::Cycle`]. O(m + n log n).
    pub fn generations(&mut self) -> Result<Vec<Vec<Vertex>>> {
        self.refuse_cycles()?;
        let generations = traversals::generations(&self.store, &mut self.work)?;
        Ok(generations.into_iter().map(|members| self.store.labels_of(members)).collect())
    }

    fn refuse_cycles(&mut self) -> Result<()> {
        if !self.has_cycle()? {
            return Ok(());
        }
        let partition = self.cycles.partition(&self.store, &mut self.work)?;
        let inner = self.store.edges().rfind(|&edge| {
            let [tail, head] = self.store.ends[edge];
            partition.name(tail) == partition.name(head)
        });
        match inner.and_then(|edge| self.cycles.find_cycle(&self.store, edge)) {
            Some(cycle) => Err(Error::Cycle { cycle: self.store.tails_of(&cycle), row: None }),
            None => Ok(()),
        }
    }

    /// The distinct vertices to which an edge leads from this one, in order of first mention.
    ///
    /// It sorts the vertex's edges. The first question about neighbours or paths also builds an index in
    /// O(m), which the graph keeps from then on.
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// graph.insert_edges([(1, 2), (2, 3), (1, 2)])?;
    /// assert_eq!((graph.successors(1)?, graph.descendants(1)?), (vec![2], vec![2, 3]));
    /// assert!(graph.reaches(1, 3)? && !graph.reaches(3, 1)?);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn successors(&self, vertex: Vertex) -> Result<Vec<Vertex>> {
        self.neighbours(vertex, Forward)
    }

    /// The distinct vertices from which an edge leads to this one, at the cost of [`Self::successors`].
    pub fn predecessors(&self, vertex: Vertex) -> Result<Vec<Vertex>> {
        self.neighbours(vertex, Backward)
    }

    fn neighbours(&self, vertex: Vertex, direction: Direction) -> Result<Vec<Vertex>> {
        let vertex = self.store.find_vertex(vertex)?;
        let mut ends: Vec<VertexId> = self.store.adjacency().edges(vertex, direction).map(|(_, end)| end).collect();
        ends.sort_unstable();
        ends.dedup();
        Ok(self.store.labels_of(ends))
    }

    /// The other vertices to which a path leads from this one, in order of first mention. It costs
    /// the edges at those vertices.
    pub fn descendants(&self, vertex: Vertex) -> Result<Vec<Vertex>> {
        self.kin(vertex, Forward)
    }

    /// The other vertices from which a path leads to this one, at the cost of [`Self::descendants`].
    pub fn ancestors(&self, vertex: Vertex) -> Result<Vec<Vertex>> {
        self.kin(vertex, Backward)
    }

    fn kin(&self, vertex: Vertex, direction: Direction) -> Result<Vec<Vertex>> {
        Ok(self.store.labels_in_order(traversals::beyond(&self.store, self.store.find_vertex(vertex)?, direction)))
    }

    /// Whether a path leads from `source` to `target`. A vertex reaches itself.
    ///
    /// It takes O(1) within a component, and against the order that the graph keeps. Otherwise it searches from both
    /// ends, among the vertices between them in that order. With [`Cycles::Ignore`](crate::Cycles::Ignore)
    /// there is no order to go by.
    pub fn reaches(&mut self, source: Vertex, target: Vertex) -> Result<bool> {
        let ends = [self.store.find_vertex(source)?, self.store.find_vertex(target)?];
        Ok(self.cycles.reaches(&self.store, ends))
    }

    /// Whether an edge from `source` to `target` would lie on a cycle. Changes nothing. It costs what
    /// [`Self::reaches`] does.
    pub fn would_close_cycle(&mut self, source: Vertex, target: Vertex) -> bool {
        match [target, source].map(|label| self.store.labels.find(label)) {
            [Some(from), Some(to)] => self.cycles.reaches(&self.store, [from, to]),
            _ => source == target,
        }
    }

    /// The edges of a shortest cycle that starts with this edge, if there is one. It searches within the
    /// component, in O(m) at worst.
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

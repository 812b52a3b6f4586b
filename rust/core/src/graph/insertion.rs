//! Insertion in two stages. First the whole batch enters the store and is vetted, which can be undone.
//! Then each edge in turn is examined by everything that listens, and only then published.

use super::IncrementalGraph;
use crate::store::{Checkpoint, EdgeId, MAX_ITEMS};
use crate::tools::arena::Id;
use crate::work::{effort, memory};
use crate::{Cycles, Edge, Error, Event, Result, Vertex};

/// After so many rows of a batch, it is plain which of its columns vary and so need room.
const TELLING_ROWS: usize = 64;

impl IncrementalGraph {
    /// Creates a vertex, unless it exists. O(1).
    pub fn add_vertex(&mut self, vertex: Vertex) -> Result<()> {
        self.store.add_vertex(vertex).map(drop)
    }

    /// Inserts an edge and returns the events that it causes. It takes O(1) if the edge agrees with the
    /// topological order and cannot give a watch news. Otherwise it searches from the edge's ends: for cycles,
    /// O(m^1.5 log n) over all insertions at worst.
    pub fn insert_edge(&mut self, edge: impl Into<Edge>) -> Result<&[Event]> {
        let start = self.store.checkpoint();
        let stored = self.push(edge.into());
        self.process(start, stored).map_err(|error| match error {
            Error::Cycle { cycle, .. } => Error::Cycle { cycle, row: None },
            other => other,
        })
    }

    /// Inserts a batch and returns the events that a loop over [`Self::insert_edge`] would, often much sooner. If
    /// any row is refused, none is inserted. The components of a batch take O(m log m) at worst, and the watches
    /// cost what they do in a loop.
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// let events = graph.insert_edges([(1, 2), (2, 3), (3, 1)])?;
    /// assert_eq!(Vec::from_iter(events.iter().map(|event| event.edge())), [2, 2]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn insert_edges(&mut self, edges: impl IntoIterator<Item: Into<Edge>>) -> Result<&[Event]> {
        let start = self.store.checkpoint();
        self.work.rows = 0;
        let edges = edges.into_iter();
        let per_edge = memory::PER_EDGE + self.active.len() * memory::PER_ARC;
        let expected = edges.size_hint().0.min(MAX_ITEMS);
        memory::ensure(expected.saturating_mul(per_edge))?;
        let stored = edges.enumerate().try_for_each(|(row, edge)| {
            if row == TELLING_ROWS {
                self.store.reserve(expected.saturating_sub(row));
            }
            self.push(edge.into()).map_err(|error| error.in_row(row))?;
            self.work.spend(effort::EDGE)
        });
        self.process(start, stored)
    }

    #[inline(always)]
    fn process(&mut self, start: Checkpoint, stored: Result<()>) -> Result<&[Event]> {
        self.history.begin_change(self.journal.is_idle());
        if let Err(error) = if stored.is_ok() { self.vet(start) } else { stored } {
            self.roll_back(start, 0);
            return Err(error);
        }
        if self.active.is_empty() && self.cycles.mode != Cycles::Report {
            self.note_insertions(start);
            return Ok(&[]);
        }
        for watch in &self.active {
            self.watches[watch.0].prepare(&self.store);
        }
        for (row, edge) in (start.size.edges..self.store.len()).map(EdgeId::new).enumerate() {
            self.work.rows = row;
            if let Err(error) = self.examine(edge) {
                self.roll_back(start, row);
                return Err(error);
            }
            self.publish(edge);
            self.store.tend_adjacency(self.work.stats.search_steps);
        }
        self.note_insertions(start);
        Ok(self.history.latest())
    }

    #[inline(always)]
    fn note_insertions(&mut self, start: Checkpoint) {
        if !self.journal.is_idle() && self.store.len() > start.size.edges {
            self.journal.last_changed = Some(self.store.next_id() - 1);
        }
    }

    #[inline(always)]
    fn vet(&mut self, start: Checkpoint) -> Result<()> {
        if self.store.lower.any_from(start.size.edges) {
            self.wake_watches(start.size.edges);
        }
        self.check_range(|graph| if graph.is_in_transaction() { &graph.open } else { &graph.active })?;
        match self.cycles.mode {
            Cycles::Reject => self.cycles.reject_cycles(&self.store, start.size.edges, &mut self.work),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn examine(&mut self, edge: EdgeId) -> Result<()> {
        self.work.spend(effort::EDGE)?;
        for watch in &self.active {
            self.watches[watch.0].examine(&self.store, edge.index() + 1, &mut self.work)?;
        }
        if self.cycles.mode == Cycles::Report {
            self.cycles.examine(&self.store, edge, &mut self.work)?;
        }
        Ok(())
    }

    #[inline(always)]
    fn publish(&mut self, edge: EdgeId) {
        if self.store.first_fraction.is_some_and(|first| first <= self.store.id(edge)) {
            self.history.note_fractions();
        }
        if self.cycles.mode == Cycles::Report {
            self.cycles.publish(&self.store, edge, &mut self.history.events);
        }
        if !self.active.is_empty() {
            self.publish_watches(edge);
        }
    }

    fn publish_watches(&mut self, edge: EdgeId) {
        self.active.retain(|&id| {
            let watch = &mut self.watches[id.0];
            watch.publish(&self.store, id, Some(self.store.id(edge))).is_none_or(|event| {
                self.history.events.push(event);
                watch.is_active(&self.store, edge.index() + 1)
            })
        });
    }

    /// Keeps the first `rows` of the batch that began at `start`.
    #[cold]
    fn roll_back(&mut self, start: Checkpoint, rows: usize) {
        let len = start.size.edges + rows;
        self.cycles.forget(&self.store, len);
        self.truncate_watches(len);
        let kept = Vec::from_iter(self.store.edges_in(start.size.edges..len).map(|edge| self.store.edge(edge)));
        self.roll_back_store(start);
        for edge in kept {
            self.push(edge).expect("the edge was accepted beside the same others");
        }
        self.note_insertions(start);
    }
}

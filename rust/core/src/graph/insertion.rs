//! Insertion in two stages. First the whole batch enters the store and is vetted, which can be undone.
//! Then each edge in turn is examined by everything that listens, and only then published.

use super::IncrementalGraph;
use crate::store::{Checkpoint, EdgeId};
use crate::tools::arena::Id;
use crate::{Cycles, Edge, Error, Event, Result, Vertex};

impl IncrementalGraph {
    /// Creates a vertex, unless it exists.
    pub fn add_vertex(&mut self, vertex: Vertex) -> Result<()> {
        self.store.add_vertex(vertex).map(drop)
    }

    /// Inserts an edge and returns the events that it causes.
    pub fn insert_edge(&mut self, edge: impl Into<Edge>) -> Result<&[Event]> {
        let start = self.store.checkpoint();
        let logged = self.store.push(edge.into());
        self.process(start, logged).map_err(|error| match error {
            Error::Cycle { cycle, .. } => Error::Cycle { cycle, row: None },
            other => other,
        })
    }

    /// Inserts a batch and returns the events that a loop over [`Self::insert_edge`] would, often
    /// much sooner. If any row is refused, none is inserted.
    pub fn insert_edges(&mut self, edges: impl IntoIterator<Item: Into<Edge>>) -> Result<&[Event]> {
        let start = self.store.checkpoint();
        self.work.rows = 0;
        let logged = edges.into_iter().enumerate().try_for_each(|(row, edge)| {
            self.store.push(edge.into()).map_err(|error| error.in_row(row))?;
            self.work.spend(2)
        });
        self.process(start, logged)
    }

    #[inline(always)]
    fn process(&mut self, start: Checkpoint, logged: Result<()>) -> Result<&[Event]> {
        let first_event = self.history.len();
        if let Err(error) = logged.and_then(|()| self.vet(start)) {
            self.roll_back(start, 0);
            return Err(error);
        }
        if self.active.is_empty() && self.cycles.mode != Cycles::Report {
            return Ok(&[]);
        }
        for watch in &self.active {
            self.watches[watch.0].prepare(&self.store);
        }
        for (row, edge) in (start.edges..self.store.len()).map(EdgeId::new).enumerate() {
            self.work.rows = row;
            if let Err(error) = self.examine(edge) {
                self.roll_back(start, row);
                return Err(error);
            }
            self.publish(edge);
        }
        Ok(&self.history[first_event..])
    }

    #[inline(always)]
    fn vet(&mut self, start: Checkpoint) -> Result<()> {
        self.active.iter().try_for_each(|watch| self.watches[watch.0].formulation.check_range(&self.store))?;
        match self.cycles.mode {
            Cycles::Reject => self.cycles.reject_cycles(&self.store, start.edges, &mut self.work),
            _ => Ok(()),
        }
    }

    #[inline(always)]
    fn examine(&mut self, edge: EdgeId) -> Result<()> {
        self.work.spend(2)?;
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
        if self.cycles.mode == Cycles::Report {
            self.cycles.publish(&self.store, edge, &mut self.history);
        }
        if !self.active.is_empty() {
            self.publish_watches(edge);
        }
    }

    fn publish_watches(&mut self, edge: EdgeId) {
        self.active.retain(|&id| {
            let watch = &mut self.watches[id.0];
            watch.publish(&self.store, id, Some(edge.index())).is_none_or(|event| {
                self.history.push(event);
                watch.is_active()
            })
        });
    }

    /// Keeps the first `rows` of the batch that began at `start`.
    #[cold]
    fn roll_back(&mut self, start: Checkpoint, rows: usize) {
        self.cycles.forget(&self.store, start.edges + rows);
        self.watches.iter_mut().for_each(|watch| watch.forget(start.edges + rows));
        self.store.roll_back(start, rows);
    }
}

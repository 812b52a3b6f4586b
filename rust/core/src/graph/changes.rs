//! Every change but an insertion, in one way: validate, apply to the store, let each watch and then
//! the keeper of cycles examine it, and only then publish. Until then, any error undoes it.

use std::sync::Arc;

use rustc_hash::FxHashSet;

use super::IncrementalGraph;
use super::what_if::{Change, Few};
use crate::problems::Formulation;
use crate::store::{Checkpoint, EdgeId, Numbers, VertexId};
use crate::tools::arena::Id;
use crate::{Error, ErrorKind, Event, Number, Result, Update, Vertex, WatchId};

/// Clearing this many flags takes about as long as hashing one edge.
const FLAGS_PER_HASH: usize = 256;

impl IncrementalGraph {
    /// Removes an edge and returns the events that this causes. For the edge between two vertices,
    /// see [`Self::edges_between`].
    ///
    /// On [`Engine::Auto`](crate::Engine::Auto) an edge that lies on no cycle and carries no watch's
    /// solution goes in O(1), amortised. Otherwise the repair searches outwards from the edge.
    ///
    /// ```
    /// use incgraph::{Event, IncrementalGraph};
    ///
    /// let mut locks = IncrementalGraph::default();
    /// locks.insert_edges([(1, 2), (2, 1)])?;
    /// let split = Event::SccSplit { edge: 0, component: 1, parts: vec![1, 2] };
    /// assert_eq!(locks.remove_edge(0)?, [Event::CyclesCleared { edge: 0 }, split]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn remove_edge(&mut self, id: usize) -> Result<&[Event]> {
        self.remove([self.store.find_edge(id)?].into())?;
        Ok(self.finish_change())
    }

    /// Removes edges as one change: its events compare before with after, and name the last id. It costs at most
    /// what removing them one by one does, and each watch solves only once.
    pub fn remove_edges(&mut self, ids: impl IntoIterator<Item = usize>) -> Result<&[Event]> {
        let edges = self.distinct_edges(ids.into_iter().map(|id| (id, ())), |_, ()| ())?;
        self.remove(edges)?;
        Ok(self.finish_change())
    }

    /// Removes a vertex's edges as one change, in order of id, and then the vertex. If it is mentioned again, it
    /// is the newest vertex. Fails while an open watch names it. It costs what [`Self::remove_edges`] does.
    pub fn remove_vertex(&mut self, vertex: Vertex) -> Result<&[Event]> {
        self.remove_vertices([vertex])
    }

    /// Removes vertices and all their edges as one change, in the way of [`Self::remove_vertex`]. A declared source
    /// ceases to be one. If no edge goes, the watches take on their new values without an event.
    pub fn remove_vertices(&mut self, vertices: impl IntoIterator<Item = Vertex>) -> Result<&[Event]> {
        let vertices = Few::from_iter(vertices);
        let slots = self.removable(&vertices)?;
        let edges = self.store.adjacency().incident(slots.iter().copied());
        let start = self.before_change(&[]);
        let withdrawals = self.withdraw_sources(&vertices);
        let is_only_news = edges.is_empty() && !withdrawals.is_empty() && !self.is_in_transaction();
        let outcome =
            self.remove(edges.into()).and_then(|()| if is_only_news { self.settle_quietly() } else { Ok(()) });
        if let Err(error) = outcome {
            self.abandon(withdrawals, start);
            return Err(error);
        }
        withdrawals.into_iter().for_each(|change| self.record(change));
        for slot in slots {
            self.store.labels.remove(slot);
            self.record(Change::VertexRemoval(slot));
        }
        Ok(self.finish_change())
    }

    fn removable(&self, vertices: &[Vertex]) -> Result<Few<VertexId>> {
        let slot = |&vertex: &Vertex| {
            let slot = self.store.find_vertex(vertex)?;
            match self.open.iter().find(|id| self.watches[id.0].formulation.names(vertex)) {
                Some(WatchId(id)) => Err(ErrorKind::VertexInUse.error(&[id])),
                None => Ok(slot),
            }
        };
        let slots = vertices.iter().map(slot).collect::<Result<Few<_>>>()?;
        match first_repeat(&slots, self.store.vertex_slots()) {
            Some(row) => Err(ErrorKind::DuplicateVertex.error(&[&"vertices"]).in_row(row)),
            None => Ok(slots),
        }
    }

    /// Gives an edge new numbers and returns the events that this causes. It costs what
    /// [`Self::remove_edge`] does, and nothing for cycles.
    ///
    /// ```
    /// use incgraph::{Event, Goal, IncrementalGraph, Problem, Update};
    ///
    /// let mut roads = IncrementalGraph::default();
    /// roads.insert_edge((0, 1, 1, 25))?;
    /// let watch = roads.watch(Problem::ShortestPath { source: 0, target: 1 }, Goal::Threshold(30.into()))?;
    /// assert_eq!(roads.update_edge(0, Update::new().with_weight(40))?, [Event::ThresholdLost { edge: 0, watch }]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn update_edge(&mut self, id: usize, update: Update) -> Result<&[Event]> {
        let edge = self.store.find_edge(id)?;
        self.update([edge].into(), [self.updated(edge, update)].into(), |error, _| error)?;
        Ok(self.finish_change())
    }

    /// Updates edges as one change: its events compare before with after, and name the last id. Each watch solves
    /// at most once.
    pub fn update_edges(&mut self, updates: impl IntoIterator<Item = (usize, Update)>) -> Result<&[Event]> {
        let updates = updates.into_iter();
        let mut numbers = Vec::with_capacity(updates.size_hint().0.min(self.num_edges()));
        let edges = self.distinct_edges(updates, |edge, update| numbers.push(self.updated(edge, update)))?;
        self.update(edges, numbers.into(), Error::in_row)?;
        Ok(self.finish_change())
    }

    /// Gives a min-cost flow other demands, and keeps the rest of its plan, and its solver warm. As with a new watch, what
    /// then holds shows in its status and causes no event. It costs a repair of the flow, which grows with the amounts
    /// that move.
    pub fn set_demands<N: Into<Number>>(
        &mut self,
        watch: WatchId,
        demands: impl IntoIterator<Item = (Vertex, N)>,
    ) -> Result<()> {
        let (position, start) = (self.position(watch)?, self.store.checkpoint());
        self.watches[position].check_open()?;
        let old = &self.watches[position].formulation.problem;
        if !old.is_min_cost_flow() {
            return Err(ErrorKind::WrongProblem.error(&[&"a min-cost flow", &"demands"]));
        }
        let new = Formulation::new(Arc::new(old.with_demands(demands)), self.engine);
        self.admit(&new).inspect_err(|_| self.roll_back_store(start))?;
        self.before_change(&[]);
        self.store.is_loose = true;
        let change = Change::Demands { watch, old: self.watches[position].restate(&self.store, new.problem) };
        self.settle_restated(watch, change, start)
    }

    /// Finishes a change to one watch's problem, which causes no event.
    pub(super) fn settle_restated(&mut self, watch: WatchId, change: Change, start: Checkpoint) -> Result<()> {
        let position = watch.0;
        self.work.rows = 0;
        if !self.is_in_transaction()
            && let Err(error) = self.watches[position].reassess(&self.store, &mut self.work)
        {
            self.abandon([change], start);
            return Err(error);
        }
        self.watches[position].publish(&self.store, watch, None);
        self.list_active_watches();
        self.record(change);
        Ok(())
    }

    /// The edges of a batch. `take` gets each with the rest of its row.
    fn distinct_edges<T>(
        &self,
        rows: impl Iterator<Item = (usize, T)>,
        mut take: impl FnMut(EdgeId, T),
    ) -> Result<Few<EdgeId>> {
        let mut edges = Vec::with_capacity(rows.size_hint().0.min(self.num_edges()));
        for (id, rest) in rows {
            let edge = match edges.last() {
                Some(&previous) => self.store.find_edge_after(previous, id)?,
                None => self.store.find_edge(id)?,
            };
            edges.push(edge);
            take(edge, rest);
        }
        match first_repeat(&edges, self.store.len()) {
            Some(row) => Err(ErrorKind::DuplicateEdge.error(&[&self.store.id(edges[row])]).in_row(row)),
            None => Ok(edges.into()),
        }
    }

    #[inline]
    fn updated(&self, edge: EdgeId, update: Update) -> Numbers {
        Numbers {
            capacity: update.capacity.unwrap_or_else(|| self.store.capacity.number(edge)),
            weight: update.weight.unwrap_or_else(|| self.store.weight.number(edge)),
            lower: update.lower.unwrap_or_else(|| self.store.lower.get(edge)),
        }
    }

    fn remove(&mut self, edges: Few<EdgeId>) -> Result<()> {
        self.history.begin_change(self.journal.is_idle());
        let Some(cause) = edges.last().map(|&edge| self.store.id(edge)) else { return Ok(()) };
        let start = self.before_change(&edges);
        let numbers = edges.iter().map(|&edge| self.store.remove(edge)).collect();
        let parts = self
            .examine_change(&edges)
            .and_then(|()| self.cycles.remove(&self.store, &edges, cause, &mut self.history.events, &mut self.work));
        match parts {
            Ok(parts) => {
                self.suspect_lapses(&edges);
                self.publish_change(cause, Change::Removal { edges, numbers, parts: Some(parts) });
                Ok(())
            }
            Err(error) => {
                self.abandon([Change::Removal { edges, numbers, parts: None }], start);
                Err(error)
            }
        }
    }

    /// `located` puts the row into an error.
    fn update(
        &mut self,
        edges: Few<EdgeId>,
        mut numbers: Few<Numbers>,
        located: fn(Error, usize) -> Error,
    ) -> Result<()> {
        self.history.begin_change(self.journal.is_idle());
        let Some(cause) = edges.last().map(|&edge| self.store.id(edge)) else { return Ok(()) };
        let start = self.before_change(&edges);
        let outcome = self.rewrite(&edges, &mut numbers, located).and_then(|()| self.examine_change(&edges));
        let change = Change::Update { edges, numbers };
        match outcome {
            Ok(()) => self.publish_change(cause, change),
            Err(_) => self.abandon([change], start),
        }
        outcome
    }

    /// Gives edges new numbers, and leaves the old ones in their place, after an error too.
    pub(super) fn rewrite(
        &mut self,
        edges: &[EdgeId],
        numbers: &mut [Numbers],
        located: fn(Error, usize) -> Error,
    ) -> Result<()> {
        let done = self.store.exchange_all(edges, numbers);
        // For the rest all the old numbers go first, so that the new ones need not fit beside them.
        let rest = Few::from(&numbers[done..]);
        for (&edge, old) in edges.iter().zip(numbers).skip(done) {
            *old = self.store.numbers(edge);
            self.store.erase(edge);
        }
        (done..).zip(rest).try_for_each(|(row, numbers)| {
            self.within_range(|graph| graph.store.write(edges[row], numbers)).map_err(|error| located(error, row))
        })
    }

    /// Keeps these edges as they are for the solutions that are still in use.
    pub(super) fn before_change(&mut self, edges: &[EdgeId]) -> Checkpoint {
        self.versions.preserve(&self.store, edges.iter().copied());
        self.store.checkpoint()
    }

    fn examine_change(&mut self, edges: &[EdgeId]) -> Result<()> {
        self.check_range(|graph| &graph.open)?;
        self.open.iter().for_each(|watch| self.watches[watch.0].refresh(&self.store, edges));
        if !self.is_in_transaction() {
            return self.reassess_watches();
        }
        self.note_fractions();
        Ok(())
    }

    pub(super) fn reassess_watches(&mut self) -> Result<()> {
        self.work.rows = 0;
        self.open.iter().try_for_each(|watch| self.watches[watch.0].reassess(&self.store, &mut self.work))?;
        self.note_fractions();
        Ok(())
    }

    fn note_fractions(&mut self) {
        if self.store.first_fraction.is_some() {
            self.history.note_fractions();
        }
    }

    /// Without a `cause` the watches take on their new values, and there are no events.
    pub(super) fn publish_watches_under(&mut self, cause: Option<usize>) {
        for &id in &self.open {
            self.history.events.extend(self.watches[id.0].publish(&self.store, id, cause));
        }
        self.list_active_watches();
    }

    fn publish_change(&mut self, cause: usize, change: Change) {
        self.publish_watches_under(Some(cause));
        self.journal.last_changed = Some(cause);
        self.record(change);
    }

    /// Undoes changes that have not been published, and whose order does not matter.
    #[cold]
    fn abandon(&mut self, changes: impl IntoIterator<Item = Change>, start: Checkpoint) {
        changes.into_iter().for_each(|change| self.undo(change));
        self.roll_back_store(start);
        for id in &self.open {
            let watch = &mut self.watches[id.0];
            watch.restore(&self.store, watch.status);
        }
    }

    /// Closes the store's gaps if they are many. All that is indexed by slot then starts afresh, at a
    /// cost that the removals since the last time have paid for.
    pub(super) fn finish_change(&mut self) -> &[Event] {
        if !self.lapses.suspects.is_empty() && !self.is_in_transaction() {
            self.find_lapse();
        }
        if self.journal.is_idle() && self.store.is_worth_compacting() {
            let compacted = self.store.compacted();
            self.open.iter().for_each(|id| self.watches[id.0].renumber(&self.store, &compacted));
            self.cycles = self.cycles.renumbered(&self.store, &compacted);
            self.store = compacted;
            self.tighten();
        }
        self.store.tend_adjacency(self.work.stats.search_steps);
        self.history.latest()
    }
}

/// The first row whose slot an earlier one has, in time proportional to the rows.
fn first_repeat(rows: &[impl Id], slots: usize) -> Option<usize> {
    if rows.len() < 2 {
        None
    } else if rows.len() < slots / FLAGS_PER_HASH {
        let mut seen = FxHashSet::default();
        rows.iter().position(|slot| !seen.insert(slot.index()))
    } else {
        let mut is_seen = vec![false; slots];
        rows.iter().position(|slot| std::mem::replace(&mut is_seen[slot.index()], true))
    }
}

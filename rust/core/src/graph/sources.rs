//! The sources of assignments: those that are declared, and those that lapse with their last edge.

use std::sync::Arc;

use super::IncrementalGraph;
use super::what_if::Change;
use crate::problems::Formulation;
use crate::store::EdgeId;
use crate::tools::TAIL;
use crate::{ErrorKind, Goal, Number, Problem, Result, Vertex, WatchId};

/// Looks out for the first source that lapses.
#[derive(Default)]
pub(super) struct Lapses {
    /// The sources of the edges that have gone since the watches last solved.
    pub suspects: Vec<Vertex>,
    first: Option<Vertex>,
}

impl IncrementalGraph {
    /// Watches a [`Problem::Assignment`] in which these vertices are sources with or without edges, until they are
    /// removed. It creates those that are new, and costs what [`Self::watch`] does.
    ///
    /// ```
    /// use incgraph::{Goal, IncrementalGraph};
    ///
    /// let (ann, bob, cab) = (0, 1, 10);
    /// let mut city = IncrementalGraph::default();
    /// let rides = city.watch_assignment(10.into(), [ann], Goal::Exact)?;
    /// city.add_source(rides, bob, Some(40.into()))?;
    /// assert_eq!(city.status(rides)?.value, Some(50.into()));
    /// city.insert_edges([(ann, cab, 1, 2), (bob, cab, 1, 9)])?;
    /// assert_eq!(city.status(rides)?.value, Some(19.into()));
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn watch_assignment(
        &mut self,
        unassigned: Number,
        sources: impl IntoIterator<Item = Vertex>,
        goal: Goal,
    ) -> Result<WatchId> {
        let mut formulation = Formulation::new(Arc::new(Problem::Assignment { unassigned }), self.engine);
        let start = self.store.checkpoint();
        let declared = sources.into_iter().try_for_each(|vertex| {
            formulation.sources.set(vertex, Some(unassigned));
            self.store.add_vertex(vertex).map(drop)
        });
        declared.and_then(|()| self.add_watch(formulation, goal)).inspect_err(|_| self.roll_back_store(start))
    }

    /// Declares one more source of an assignment, or gives one another cost. `unassigned` is what it pays to go without,
    /// by default what the watch was given. As with [`Self::set_demands`] there is no event. It takes O(1), and at most
    /// two searches if the vertex has edges.
    pub fn add_source(&mut self, watch: WatchId, vertex: Vertex, unassigned: Option<Number>) -> Result<()> {
        let (position, start) = (self.position(watch)?, self.store.checkpoint());
        self.watches[position].check_open()?;
        let Problem::Assignment { unassigned: usual } = *self.watches[position].formulation.problem else {
            return Err(ErrorKind::WrongProblem.error(&[&"an assignment", &"sources to add"]));
        };
        let cost = unassigned.unwrap_or(usual);
        let admit = |graph: &mut Self| {
            Formulation::admit_source(&mut graph.store, vertex, cost)?;
            graph.watches[position].formulation.check_range(&graph.store)
        };
        self.within_range(admit).inspect_err(|_| self.roll_back_store(start))?;
        self.before_change(&[]);
        let change = self.declare(watch, vertex, Some(cost));
        self.settle_restated(watch, change, start)
    }

    /// The declared sources of a watch in order, each with its cost of going without. O(k log k) for k of them.
    pub fn sources(&self, watch: WatchId) -> Result<Vec<(Vertex, Number)>> {
        Ok(self.watches[self.position(watch)?].formulation.sources.listed())
    }

    /// The first vertex that has ceased to be a source of an assignment while it stayed in the graph, as it was not
    /// declared and lost its last edge. A copy starts without one. O(1).
    pub fn lapsed_source(&self) -> Option<Vertex> {
        self.lapses.first
    }

    /// Changes a declaration without solving.
    fn declare(&mut self, watch: WatchId, vertex: Vertex, cost: Option<Number>) -> Change {
        let old = self.watches[watch.0].declare(&self.store, vertex, cost);
        self.store.is_loose |= old.is_some();
        Change::Source { watch, vertex, old }
    }

    /// Makes the vertices no declared sources of any open watch, without solving.
    pub(super) fn withdraw_sources(&mut self, vertices: &[Vertex]) -> Vec<Change> {
        let declarations = self.open.iter().flat_map(|&watch| vertices.iter().map(move |&vertex| (watch, vertex)));
        let declared =
            declarations.filter(|&(watch, vertex)| self.watches[watch.0].formulation.sources.cost(vertex).is_some());
        Vec::from_iter(declared).into_iter().map(|(watch, vertex)| self.declare(watch, vertex, None)).collect()
    }

    pub(super) fn restore_source(&mut self, watch: WatchId, vertex: Vertex, old: Option<Number>) {
        let Ok(status) = self.status(watch) else { return };
        if let Some(cost) = old.filter(|_| !status.closed) {
            self.within_range(|graph| Formulation::admit_source(&mut graph.store, vertex, cost))
                .expect("the cost has been in the store beside the same others");
        }
        self.declare(watch, vertex, old);
    }

    /// Hears that these edges have gone.
    #[inline]
    pub(super) fn suspect_lapses(&mut self, edges: &[EdgeId]) {
        let is_assignment =
            |id: &WatchId| matches!(*self.watches[id.0].formulation.problem, Problem::Assignment { .. });
        if self.lapses.first.is_none() && self.open.iter().any(is_assignment) {
            self.lapses.suspects.extend(edges.iter().map(|&edge| self.store.ends_of(edge)[TAIL]));
        }
    }

    /// The watches must have solved.
    pub(super) fn find_lapse(&mut self) {
        let mut suspects = std::mem::take(&mut self.lapses.suspects);
        suspects.dedup();
        let optimisers = self.open.iter().filter_map(|id| self.watches[id.0].solving.optimiser());
        let has_lapsed = |&label: &Vertex| {
            self.store.labels.find(label).is_some_and(|slot| optimisers.clone().any(|one| one.lacks_source(slot)))
        };
        self.lapses.first = suspects.into_iter().find(has_lapsed);
    }
}

//! Making, asking and closing watches.

use std::sync::Arc;

use super::IncrementalGraph;
use crate::certificate::Checker;
use crate::problems::Formulation;
use crate::results::Origin;
use crate::store::Store;
use crate::watch::Watch;
use crate::work::Work;
use crate::{
    Changes, Cycles, Edge, Engine, Error, ErrorKind, Event, Goal, Number, Problem, Result, Shortfall, Solution,
    TracePoint, Value, Vertex, WatchId, WatchStatus,
};

impl IncrementalGraph {
    /// Starts a standing question. What already holds shows in its status and causes no event. It costs at most
    /// one solve of the problem on the edges present.
    ///
    /// ```
    /// use incgraph::{Event, Goal, IncrementalGraph, Problem};
    ///
    /// let mut graph = IncrementalGraph::default();
    /// let watch = graph.watch(Problem::ShortestPath { source: 0, target: 2 }, Goal::Exact)?;
    /// graph.insert_edges([(0, 2, 1, 9), (0, 1, 1, 4)])?;
    /// assert_eq!(graph.insert_edge((1, 2, 1, -1))?, [Event::Improved { edge: 2, watch, value: 3.into() }]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    ///
    /// An edge from a new source makes an assignment dearer:
    ///
    /// ```
    /// use incgraph::{Event, Goal, IncrementalGraph, Number, Problem};
    ///
    /// let mut jobs = IncrementalGraph::default();
    /// let watch = jobs.watch(Problem::Assignment { unassigned: Number::INFINITY }, Goal::Exact)?;
    /// jobs.insert_edges([(0, 10, 1, 1), (0, 11, 1, 3)])?;
    /// assert_eq!(jobs.insert_edge((1, 10, 1, 2))?, [Event::Worsened { edge: 2, watch, value: Some(5.into()) }]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn watch(&mut self, problem: Problem, goal: Goal) -> Result<WatchId> {
        let start = self.store.checkpoint();
        self.add_watch(Formulation::new(Arc::new(problem), self.engine), goal)
            .inspect_err(|_| self.roll_back_store(start))
    }

    pub(super) fn add_watch(&mut self, formulation: Formulation, goal: Goal) -> Result<WatchId> {
        let id = WatchId(self.watches.made());
        let mut watch = Watch::new(formulation, goal)?;
        self.admit(&watch.formulation)?;
        watch.prepare(&self.store);
        self.work.rows = 0;
        watch.examine(&self.store, self.store.len(), &mut self.work)?;
        watch.publish(&self.store, id, None);
        watch.initial_value = watch.status.value;
        self.open.push(id);
        self.watches.push(watch);
        self.list_active_watches();
        Ok(id)
    }

    /// After an error the caller must roll the store back.
    pub(super) fn admit(&mut self, formulation: &Formulation) -> Result<()> {
        self.within_range(|graph| {
            formulation.admit(&mut graph.store).and_then(|()| formulation.check_range(&graph.store))
        })
    }

    /// Every watch that has been made and not forgotten, closed ones too, oldest first. O(k log k) for k of them.
    pub fn watches(&self) -> impl Iterator<Item = (WatchId, &Problem, Goal)> {
        self.watches.iter().map(|(id, watch)| (WatchId(id), &*watch.formulation.problem, watch.goal))
    }

    /// The watches that are not closed, oldest first. O(1) for each.
    pub fn open_watches(&self) -> impl Iterator<Item = WatchId> {
        self.open.iter().copied()
    }

    /// The [`WatchId::index`] that the next watch will get. O(1).
    pub fn next_watch_index(&self) -> usize {
        self.watches.made()
    }

    /// What a watch knows. O(1).
    pub fn status(&self, watch: WatchId) -> Result<WatchStatus> {
        Ok(self.watches[self.position(watch)?].status)
    }

    /// The value that a watch had when it was made, from which its events lead on. O(1).
    pub fn initial_value(&self, watch: WatchId) -> Result<Option<Value>> {
        Ok(self.watches[self.position(watch)?].initial_value)
    }

    /// Ends a watch and frees its solver. Its problem and its last status stay, until [`Self::forget_watch`]. It takes
    /// O(1) for each open watch.
    pub fn close(&mut self, watch: WatchId) -> Result<()> {
        let position = self.position(watch)?;
        self.watches[position].close();
        self.open.retain(|&id| id != watch);
        self.list_active_watches();
        self.store.is_loose = true;
        Ok(())
    }

    /// Closes a watch if it is open, and frees all that is left of it. Its id is unknown from then on, though events may
    /// name it. A saved graph keeps the numbers of the others, by a closed matching in its place. It takes O(1) for a
    /// closed watch.
    ///
    /// ```
    /// use incgraph::{Goal, IncrementalGraph, Problem};
    ///
    /// let mut graph = IncrementalGraph::default();
    /// let trip = graph.watch(Problem::ShortestPath { source: 0, target: 1 }, Goal::Exact)?;
    /// graph.forget_watch(trip)?;
    /// assert!(graph.status(trip).is_err() && graph.watches().next().is_none());
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn forget_watch(&mut self, watch: WatchId) -> Result<()> {
        if !self.status(watch)?.closed {
            self.close(watch)?;
        }
        self.watches.forget(watch.0);
        Ok(())
    }

    /// The optimum for the graph as it is now, with its proof; or [`Error::Infeasible`] or [`Error::Unbounded`]
    /// with theirs. It finishes the solve if the watch's goal has not needed that, and then takes O(m) for the
    /// proof, or O(n log n) for an assignment. Where solutions tie, it keeps to the one that was read last.
    pub fn solution(&mut self, watch: WatchId) -> Result<Solution> {
        let depth = self.journal.depth();
        self.read_solution(watch, |watch, store, work| watch.optimum(store, depth, work))
    }

    /// A solution at least as good as the watch's value, without solving further and without a proof of
    /// optimality. While the watch has no value, it looks for any solution. O(m).
    pub fn held_solution(&mut self, watch: WatchId) -> Result<Solution> {
        self.read_solution(watch, Watch::held_solution)
    }

    /// What differs in the optimal solution since the last call; the first call compares with nothing. It fails as
    /// [`Self::solution`] does. After a what-if, it compares with the last call before that. Its cost follows the
    /// repairs since the last call.
    ///
    /// ```
    /// use incgraph::{Changes, Goal, IncrementalGraph, Problem};
    ///
    /// let mut lanes = IncrementalGraph::default();
    /// lanes.insert_edges([(0, 1, 9, 1), (0, 1, 9, 4)])?;
    /// let plan = lanes.watch(Problem::min_cost_flow([(0, -5), (1, 5)]), Goal::Exact)?;
    /// assert_eq!(lanes.changes(plan)?, Changes::Flows(vec![(0, 5.into())]));
    /// lanes.remove_edge(0)?;
    /// assert_eq!(lanes.changes(plan)?, Changes::Flows(vec![(0, 0.into()), (1, 5.into())]));
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn changes(&mut self, watch: WatchId) -> Result<Changes> {
        let (position, depth) = (self.readable(watch)?, self.journal.depth());
        self.watches[position].changes(&self.store, depth, &mut self.work)
    }

    /// The vertices that the next [`Self::changes`] of some watch may name, though they have left the graph. A caller
    /// who keeps names for the vertices needs theirs until then. Its cost follows the changes that have not been read.
    pub fn departed_vertices(&self) -> impl Iterator<Item = Vertex> {
        self.open
            .iter()
            .flat_map(|id| self.watches[id.0].unreported_vertices(&self.store))
            .filter(|&vertex| !self.contains(vertex))
    }

    fn read_solution(
        &mut self,
        watch: WatchId,
        read: impl FnOnce(&mut Watch, &Store, &mut Work) -> Result<Solution>,
    ) -> Result<Solution> {
        let position = self.readable(watch)?;
        let watch = &mut self.watches[position];
        let solution = read(watch, &self.store, &mut self.work)?;
        let edges = self.versions.current();
        let (problem, sources) = (Some(watch.formulation.problem.clone()), watch.formulation.sources.listed().into());
        Ok(Solution { origin: Origin { edges, problem, sources }, ..solution })
    }

    /// The position of a watch that may be asked for its solution now.
    fn readable(&mut self, watch: WatchId) -> Result<usize> {
        let position = self.position(watch)?;
        self.watches[position].check_open()?;
        self.check_settled()?;
        // A what-if leaves its decimal places behind, and whole input must give whole units.
        if self.store.first_fraction.is_none() && self.store.places() != Default::default() {
            self.tighten();
        }
        self.within_range(|graph| graph.watches[position].formulation.check_range(&graph.store))?;
        Ok(position)
    }

    /// How the interior point method converges on the watch's problem as it is now. It is run afresh for this, on
    /// the exact oracle unless the graph's engine is the hierarchy. Fails as [`Self::solution`] does. It costs
    /// one whole solve by that method.
    pub fn trace(&mut self, watch: WatchId) -> Result<Vec<TracePoint>> {
        self.check_optimised(watch, "a trace")?;
        let (position, depth) = (self.readable(watch)?, self.journal.depth());
        let watch = &mut self.watches[position];
        self.work.aside(|work| {
            let optimum = watch.optimum(&self.store, depth, work)?.value;
            watch.formulation.trace(&self.store, optimum, work)
        })
    }

    /// The optimum of the watch's problem from the empty graph on, whatever its goal: each number of
    /// edges at which it changed, with the new value if there is one. The default engine computes it afresh, by
    /// inserting the edges that are present now.
    pub fn optima(&mut self, watch: WatchId) -> Result<Vec<(usize, Value)>> {
        self.check_optimised(watch, "a curve of optima")?;
        let problem = self.problem(watch)?.clone();
        let mut replay = Self::new(Engine::Auto, Cycles::Ignore);
        let exact = replay.watch(problem, Goal::Exact)?;
        for (source, cost) in self.sources(watch)? {
            replay.add_source(exact, source, Some(cost))?;
        }
        let first = replay.status(exact)?.value.map(|value| (0, value));
        replay.work.monitor = self.work.monitor.take();
        let inserted = replay.insert_edges(self.edges()).map(drop);
        self.work.monitor = replay.work.monitor.take();
        let last = inserted.and(replay.status(exact))?.value;
        let changes = replay.history().iter().filter_map(|event| match *event {
            Event::Improved { edge, value, .. } => Some((edge + 1, value)),
            Event::Worsened { edge, value, .. } => Some((edge + 1, value?)),
            _ => Some((event.edge() + 1, last?)),
        });
        Ok(first.into_iter().chain(changes).collect())
    }

    /// The edges that the graph had when it gave a solution, each with its id. O(m) in all.
    pub fn edges_of<'a>(&'a self, solution: &'a Solution) -> impl Iterator<Item = (usize, Edge)> {
        solution.origin.edges.edges(&self.store).take(solution.num_edges)
    }

    /// Checks a solution against the edges, the demands and the sources that the graph had at the time, without trusting any
    /// engine. Fails with [`Error::WrongWitness`]. O(n + m).
    pub fn verify(&self, watch: WatchId, solution: &Solution) -> Result<()> {
        let Origin { edges, problem, sources } = &solution.origin;
        let now = &self.watches[self.position(watch)?].formulation.problem;
        // Of a problem, only the demands and the sources can have changed.
        let then = problem.as_ref().filter(|then| edges.is_past() && now.is_min_cost_flow() && then.is_min_cost_flow());
        let sources = if edges.is_past() { sources.to_vec() } else { self.sources(watch)? };
        check(self.edges_of(solution), then.unwrap_or(now), &sources, |checker| checker.solution(solution))
    }

    /// Checks the witness of [`Error::Infeasible`] or [`Error::Unbounded`] likewise, against the graph as it is
    /// now. O(n + m).
    pub fn verify_failure(&self, watch: WatchId, error: &Error) -> Result<()> {
        let problem = &self.watches[self.position(watch)?].formulation.problem;
        check(self.store.edges_with_ids(), problem, &self.sources(watch)?, |checker| checker.failure(error))
    }

    /// By how much the `cut` of a min-cost flow's [`Error::Infeasible`] is short, in the graph as it is now. O(m).
    pub fn shortfall(&self, watch: WatchId, cut: &[Vertex]) -> Result<Shortfall> {
        let problem = self.problem(watch)?;
        if !problem.is_min_cost_flow() {
            return Err(ErrorKind::WrongProblem.error(&[&"a min-cost flow", &"a shortfall"]));
        }
        Ok(check(self.store.edges_with_ids(), problem, &[], |checker| checker.shortfall(cut)))
    }

    /// What a watch optimises. O(1).
    pub fn problem(&self, watch: WatchId) -> Result<&Problem> {
        Ok(&self.watches[self.position(watch)?].formulation.problem)
    }

    fn check_optimised(&self, watch: WatchId, wanted: &str) -> Result<()> {
        if self.problem(watch)?.is_distances() {
            return Err(ErrorKind::WrongProblem.error(&[&"a problem with one optimum", &wanted]));
        }
        Ok(())
    }

    pub(super) fn position(&self, WatchId(id): WatchId) -> Result<usize> {
        if self.watches.get(id).is_some() { Ok(id) } else { Err(ErrorKind::UnknownWatch.error(&[&id])) }
    }
}

fn check<T>(
    rows: impl Iterator<Item = (usize, Edge)>,
    problem: &Problem,
    sources: &[(Vertex, Number)],
    check: impl Fn(Checker) -> T,
) -> T {
    let (ids, edges): (Vec<_>, Vec<_>) = rows.unzip();
    check(Checker { edges: &edges, ids: &ids, sources, problem })
}

//! Making, asking and closing watches.

use super::IncrementalGraph;
use crate::certificate::Checker;
use crate::problems::Formulation;
use crate::watch::Watch;
use crate::{
    Cycles, Edge, Engine, Error, Event, Goal, Problem, Result, Solution, TracePoint, Value, WatchId, WatchStatus,
};

impl IncrementalGraph {
    /// Starts a standing question. What already holds shows in its status and causes no event.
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
    pub fn watch(&mut self, problem: Problem, goal: Goal) -> Result<WatchId> {
        let start = self.store.checkpoint();
        self.add_watch(problem, goal).inspect_err(|_| self.store.roll_back(start, 0))
    }

    fn add_watch(&mut self, problem: Problem, goal: Goal) -> Result<WatchId> {
        let id = WatchId(self.watches.len());
        let mut watch = Watch::new(Formulation::new(problem, self.engine, &mut self.store)?, goal)?;
        watch.formulation.check_range(&self.store)?;
        watch.prepare(&self.store);
        self.work.rows = 0;
        watch.examine(&self.store, self.store.len(), &mut self.work)?;
        watch.publish(&self.store, id, None);
        self.active.extend(watch.is_active().then_some(id));
        self.watches.push(watch);
        Ok(id)
    }

    /// Every watch made so far, closed ones too, oldest first.
    pub fn watches(&self) -> impl Iterator<Item = (WatchId, &Problem, Goal)> {
        self.watches.iter().enumerate().map(|(id, watch)| (WatchId(id), &watch.formulation.problem, watch.goal))
    }

    /// What a watch knows.
    pub fn status(&self, watch: WatchId) -> Result<WatchStatus> {
        Ok(self.watches[self.position(watch)?].status)
    }

    /// Ends a watch and frees its solver.
    pub fn close(&mut self, watch: WatchId) -> Result<()> {
        let position = self.position(watch)?;
        self.watches[position].close();
        self.active.retain(|&id| id != watch);
        Ok(())
    }

    /// The optimum for the graph as it is now, with its proof; or [`Error::Infeasible`] or
    /// [`Error::Unbounded`] with theirs.
    pub fn solution(&mut self, watch: WatchId) -> Result<Solution> {
        let position = self.position(watch)?;
        self.watches[position].solution(&self.store, true, &mut self.work)
    }

    /// A solution at least as good as the watch's value, without solving further and without a proof
    /// of optimality. While the watch has no value, it looks for any solution.
    pub fn held_solution(&mut self, watch: WatchId) -> Result<Solution> {
        let position = self.position(watch)?;
        self.watches[position].solution(&self.store, false, &mut self.work)
    }

    /// How the interior point method converges on the watch's problem as it is now. It is run afresh
    /// for this, on the exact oracle unless the graph's engine is the hierarchy. Fails as
    /// [`Self::solution`] does.
    pub fn trace(&mut self, watch: WatchId) -> Result<Vec<TracePoint>> {
        let optimum = self.solution(watch)?.value;
        let formulation = &self.watches[watch.0].formulation;
        self.work.aside(|work| formulation.trace(&self.store, optimum, work))
    }

    /// The optimum of the watch's problem from the empty graph on, whatever its goal: each number of
    /// edges at which it changed, with the new value. The default engine computes it afresh.
    pub fn optima(&mut self, watch: WatchId) -> Result<Vec<(usize, Value)>> {
        let problem = self.watches[self.position(watch)?].formulation.problem.clone();
        let mut replay = Self::new(Engine::Auto, Cycles::Ignore);
        let exact = replay.watch(problem, Goal::Exact)?;
        let first = replay.status(exact)?.value.map(|value| (0, value));
        replay.work.monitor = self.work.monitor.take();
        let inserted = replay.insert_edges(self.edges()).map(drop);
        self.work.monitor = replay.work.monitor.take();
        let last = inserted.and(replay.status(exact))?.value;
        let changes = replay.history.iter().filter_map(|event| match *event {
            Event::Improved { edge, value, .. } => Some((edge + 1, value)),
            _ => Some((event.edge() + 1, last?)),
        });
        Ok(first.into_iter().chain(changes).collect())
    }

    /// Checks a solution against the edges that the graph had at the time, without trusting any
    /// engine. Fails with [`Error::WrongWitness`].
    pub fn verify(&self, watch: WatchId, solution: &Solution) -> Result<()> {
        self.check(watch, solution.num_edges, |checker| checker.solution(solution))
    }

    /// Checks likewise the witness of [`Error::Infeasible`] or [`Error::Unbounded`].
    pub fn verify_failure(&self, watch: WatchId, error: &Error) -> Result<()> {
        self.check(watch, self.num_edges(), |checker| checker.failure(error))
    }

    fn check(&self, watch: WatchId, len: usize, check: impl Fn(Checker) -> Result<()>) -> Result<()> {
        let edges: Vec<Edge> = self.edges().take(len).collect();
        check(Checker { edges: &edges, lower: &[], problem: &self.watches[self.position(watch)?].formulation.problem })
    }

    fn position(&self, WatchId(id): WatchId) -> Result<usize> {
        if id < self.watches.len() { Ok(id) } else { Err(Error::Invalid(format!("the graph has no watch {id}"))) }
    }
}

//! One min-cost flow instance with lower bounds, solved once.

use std::sync::Arc;

use super::reductions::exact_dimensions;
use super::{Formulation, Wanted};
use crate::certificate::Checker;
use crate::store::{EdgeId, Store};
use crate::tools::arena::Id;
use crate::work::{Work, effort, memory};
use crate::{
    Edge, Engine, Error, ErrorKind, Monitor, Number, Plan, Problem, Result, Rounding, Shortfall, Solution, Vertex,
};

/// A static min-cost flow problem. [`Engine::Auto`] solves it by the network simplex, the others by
/// the paper's search over thresholds (`thm:static_ipm`).
///
/// ```
/// use incgraph::{Engine, FlowInstance};
///
/// let edges = [(0, 1, 2, 1), (1, 2, 5, 1), (0, 2, 5, 4)];
/// let instance = FlowInstance::new(edges, [(0, -3), (2, 3)]).with_lower([0, 0, 2]);
/// let solution = instance.solve(Engine::Auto)?;
/// assert_eq!(solution.value, 10.into());
/// instance.verify(&solution)?;
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct FlowInstance {
    edges: Vec<Edge>,
    /// How many lower bounds came as a list of their own.
    lower_rows: usize,
    problem: Arc<Problem>,
}

impl FlowInstance {
    /// Demands are negative at sources and sum to zero. O(m).
    pub fn new(
        edges: impl IntoIterator<Item: Into<Edge>>,
        demands: impl IntoIterator<Item = (Vertex, impl Into<Number>)>,
    ) -> Self {
        Self::of_plan(edges, Plan::new(demands))
    }

    /// An instance that may have shortage, surplus and throughputs. O(m).
    pub fn of_plan(edges: impl IntoIterator<Item: Into<Edge>>, plan: Plan) -> Self {
        Self { edges: edges.into_iter().map(Into::into).collect(), lower_rows: 0, problem: Arc::new(plan.into()) }
    }

    /// The same instance with a least flow for each edge. One may be negative, unless there are throughputs. O(m).
    pub fn with_lower(mut self, lower: impl IntoIterator<Item: Into<Number>>) -> Self {
        let lower = Vec::from_iter(lower.into_iter().map(Into::into));
        let padded = lower.iter().copied().chain(std::iter::repeat(Number::default()));
        self.edges.iter_mut().zip(padded).for_each(|(edge, lower)| edge.lower = lower);
        Self { lower_rows: lower.len(), ..self }
    }

    /// A [`Problem::MinCostFlow`] or a [`Problem::Plan`]. O(1).
    pub fn problem(&self) -> &Problem {
        &self.problem
    }

    /// The edges, in order. O(1).
    pub fn edges(&self) -> &[Edge] {
        &self.edges
    }

    /// The optimum with its proof, or [`Error::Infeasible`] or [`Error::Unbounded`]. The network simplex has no
    /// useful bound on its time. On the benchmarks, a million edges take a few seconds.
    pub fn solve(&self, engine: Engine) -> Result<Solution> {
        self.solve_with(engine, &mut Work::default())
    }

    /// As [`FlowInstance::solve`], under a monitor.
    pub fn solve_monitored(&self, engine: Engine, monitor: Monitor) -> Result<Solution> {
        let mut work = Work::default();
        work.monitor = Some(monitor);
        self.solve_with(engine, &mut work)
    }

    /// Checks a solution without trusting any engine. O(n + m).
    pub fn verify(&self, solution: &Solution) -> Result<()> {
        self.check(|checker| checker.solution(solution))
    }

    /// Checks the witness of [`Error::Infeasible`] or [`Error::Unbounded`] likewise. O(n + m).
    pub fn verify_failure(&self, error: &Error) -> Result<()> {
        self.check(|checker| checker.failure(error))
    }

    /// By how much the `cut` of an [`Error::Infeasible`] is short. O(m).
    pub fn shortfall(&self, cut: &[Vertex]) -> Shortfall {
        self.check(|checker| checker.shortfall(cut))
    }

    /// Whether `rounding` could be the only cause of an [`Error::Infeasible`] or an [`Error::Unbounded`]. O(m).
    pub fn is_marginal(&self, error: &Error, rounding: Rounding) -> bool {
        match error {
            Error::Infeasible { cut } => {
                rounding.explains_cut(cut, self.shortfall(cut).amount, self.edges.iter().copied(), &self.problem)
            }
            Error::Unbounded { edges } => {
                rounding.explains_cycle(edges.iter().filter_map(|&id| self.edges.get(id).copied()))
            }
            _ => false,
        }
    }

    fn check<T>(&self, check: impl Fn(Checker) -> T) -> T {
        check(Checker {
            edges: &self.edges,
            ids: &Vec::from_iter(0..self.edges.len()),
            sources: &[],
            problem: &self.problem,
        })
    }

    fn store(&self, work: &mut Work) -> Result<Store> {
        if self.lower_rows != 0 && self.lower_rows != self.edges.len() {
            return Err(ErrorKind::LengthMismatch.error(&[&"lower", &self.lower_rows, &self.edges.len()]));
        }
        let mut store = Store::default();
        for (row, &edge) in self.edges.iter().enumerate() {
            store.push(edge.with_lower(0)).map_err(|error| error.in_row(row))?;
            work.spend(effort::EDGE)?;
        }
        // What flows backwards would pass a throughput uncounted.
        let set_lower = if self.problem.throughput().is_empty() { Store::set_signed_lower } else { Store::set_lower };
        for (row, edge) in self.edges.iter().enumerate().filter(|(_, edge)| !edge.lower.is_zero()) {
            set_lower(&mut store, EdgeId::new(row), edge.lower).map_err(|error| error.in_row(row))?;
            work.spend(effort::EDGE)?;
        }
        Ok(store)
    }

    fn solve_with(&self, engine: Engine, work: &mut Work) -> Result<Solution> {
        memory::ensure(self.edges.len().saturating_mul(memory::PER_EDGE + memory::PER_ARC))?;
        let (mut store, formulation) = (self.store(work)?, Formulation::new(self.problem.clone(), engine));
        formulation.admit(&mut store)?;
        if engine != Engine::Auto {
            crate::paper::ipm::check_range(&exact_dimensions(&self.problem, &store))?;
        }
        let mut optimiser = formulation.optimiser(&store, store.len());
        _ = optimiser.feed(&store, store.len(), work)?;
        optimiser.solve(&store, Wanted::Optimum, work)?;
        optimiser.solution(&formulation, &store, None, Wanted::Optimum, work)
    }
}

//! One min-cost flow instance with lower bounds, solved once.

use super::reductions::network::{Network, node};
use super::reductions::{ReducedProblem, reduction};
use super::witnesses::amounts;
use super::{Formulation, Optimiser, Wanted};
use crate::certificate::Checker;
use crate::engine::{Dimensions, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::store::Store;
use crate::tools::arena::Id;
use crate::work::Work;
use crate::work::{effort, memory};
use crate::{Edge, Engine, Error, ErrorKind, Monitor, Number, Problem, Result, Rounding, Solution, Vertex, Witness};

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
    lower: Vec<Number>,
    demands: Vec<(Vertex, Number)>,
}

impl FlowInstance {
    /// Demands are negative at sources and sum to zero. O(m).
    pub fn new(
        edges: impl IntoIterator<Item: Into<Edge>>,
        demands: impl IntoIterator<Item = (Vertex, impl Into<Number>)>,
    ) -> Self {
        Self {
            edges: edges.into_iter().map(Into::into).collect(),
            lower: Vec::new(),
            demands: demands.into_iter().map(|(vertex, amount)| (vertex, amount.into())).collect(),
        }
    }

    /// The same instance with a least flow for each edge. O(m).
    pub fn with_lower(self, lower: impl IntoIterator<Item: Into<Number>>) -> Self {
        Self { lower: lower.into_iter().map(Into::into).collect(), ..self }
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

    /// Whether `rounding` could be the only cause of an [`Error::Infeasible`] or an [`Error::Unbounded`]. O(m).
    pub fn is_marginal(&self, error: &Error, rounding: Rounding) -> bool {
        let lower = self.lower.iter().copied().chain(std::iter::repeat(Number::default()));
        match error {
            Error::Infeasible { cut } => {
                rounding.explains_cut(cut, self.edges.iter().copied().zip(lower), &self.demands)
            }
            Error::Unbounded { edges } => {
                rounding.explains_cycle(edges.iter().filter_map(|&id| self.edges.get(id).copied()))
            }
            _ => false,
        }
    }

    fn check(&self, check: impl Fn(Checker) -> Result<()>) -> Result<()> {
        check(Checker {
            edges: &self.edges,
            ids: &Vec::from_iter(0..self.edges.len()),
            lower: &self.lower,
            problem: &Problem::MinCostFlow { demands: self.demands.clone() },
        })
    }

    fn store(&self, work: &mut Work) -> Result<Store> {
        if !self.lower.is_empty() && self.lower.len() != self.edges.len() {
            return Err(ErrorKind::LengthMismatch.error(&[&"lower", &self.lower.len(), &self.edges.len()]));
        }
        let mut store = Store::default();
        for (row, &edge) in self.edges.iter().enumerate() {
            store.push(edge).map_err(|error| error.in_row(row))?;
            work.spend(effort::EDGE)?;
        }
        for (row, (&lower, edge)) in self.lower.iter().zip(&self.edges).enumerate() {
            store.admit_amount("lower", lower).map_err(|error| error.in_row(row))?;
            let places = store.capacity.extent.places;
            if edge.capacity != Number::INFINITY && lower.units_at(places) > edge.capacity.units_at(places) {
                return Err(ErrorKind::LowerAboveCapacity.error(&[&lower, &edge.capacity]).in_row(row));
            }
        }
        Ok(store)
    }

    /// Sends each lower bound in advance, which leaves a problem without any.
    fn solve_with(&self, engine: Engine, work: &mut Work) -> Result<Solution> {
        memory::ensure(self.edges.len().saturating_mul(memory::PER_EDGE + memory::PER_ARC))?;
        let mut store = self.store(work)?;
        let formulation = Formulation::new(Problem::MinCostFlow { demands: self.demands.clone() }.into(), engine);
        formulation.admit(&mut store)?;
        let mut reduction = reduction(&formulation.problem);
        let (mut demands, places) = (reduction.demands(&store, store.len()), store.places());
        let lower = |row: usize| self.lower.get(row).map_or(0, |lower| lower.units_at(places.capacity));
        let mut cost_in_advance = Total::ZERO;
        for (edge, &[tail, head]) in store.ends.iter().take(self.lower.len()) {
            *demands.entry(node(tail)) += lower(edge.index());
            *demands.entry(node(head)) -= lower(edge.index());
            cost_in_advance += Total::from(store.weight.get(edge)) * lower(edge.index());
        }
        let arcs = store.ends.iter().map(|(edge, ends)| {
            let capacity = store.capacity.get(edge);
            let capacity = if capacity == INFINITE { INFINITE } else { capacity - lower(edge.index()) as i64 };
            (edge, NetworkArc { ends: ends.map(node), capacity, cost: store.weight.get(edge) })
        });
        let mut size = Dimensions::of_demands(&demands);
        arcs.clone().for_each(|(_, arc)| size.add_arc(&arc));
        if engine != Engine::Auto {
            crate::paper::ipm::check_range(&Dimensions {
                nodes: size.nodes + 1,
                arcs: size.arcs + demands.len(),
                ..size
            })?;
        }
        let mut network = Network::new(engine, &size, &demands);
        for (edge, arc) in arcs {
            network.set(edge, arc.ends, arc.capacity, arc.cost);
            work.spend(effort::ARC)?;
        }
        let mut reduced = ReducedProblem::of_network(&formulation, &store, network);
        let optimiser: &mut dyn Optimiser = &mut reduced;
        optimiser.solve(&store, Wanted::Optimum, work)?;
        let mut solution = optimiser.solution(&formulation, &store, None, Wanted::Optimum, work)?;
        if let (Witness::MinCostFlow { flow, .. }, false) = (&mut solution.witness, self.lower.is_empty()) {
            let scale = formulation.scale(&store);
            solution.value = scale.value(scale.cost(solution.value) + cost_in_advance);
            *flow = amounts(&store, |edge| reduced.network.flow(edge) + lower(edge.index()));
        }
        Ok(solution)
    }
}

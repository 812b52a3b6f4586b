//! Each problem, written once as a reduction to the engines' flow solver.

mod assignment;
mod matching;
mod max_flow;
mod min_cost_flow;
mod network;
mod optimiser;
mod problem;
mod shortest_path;
mod static_flow;

use std::sync::{Arc, OnceLock};

use rustc_hash::FxHashSet;

use crate::engine::{Cost, Demands, Dimensions, Shape};
use crate::numbers::Total;
use crate::store::{EdgeId, Store, VertexId};
use crate::work::Work;
use crate::{Engine, ErrorKind, Result, TracePoint, Value, Vertex, Witness};
use network::Network;
pub(crate) use optimiser::Optimiser;
pub use problem::Problem;
pub use static_flow::FlowInstance;

/// How a problem's value relates to the solver's cost.
#[derive(Clone, Copy)]
struct Units {
    /// Whether the value is counted in the capacities' unit, the weights' unit, or their product.
    capacity: bool,
    weight: bool,
    /// The value is the cost's negative.
    maximised: bool,
}

/// The decimal places of a cost, and whether the value is its negative.
struct Scale {
    places: u8,
    maximised: bool,
}

trait Reduction: Send + Sync {
    fn duplicate(&self) -> Box<dyn Reduction>;

    fn units(&self) -> Units;

    /// Bounds on the network's size, given the store's.
    fn dimensions(&self, plain: Dimensions) -> Dimensions;

    /// Those that hold for the edges in the first `len` slots.
    fn demands(&mut self, _: &Store, _len: usize) -> Demands {
        Demands::default()
    }

    /// Adds the arcs that come before any edge.
    fn start(&mut self, _: &Store, _: &mut Network) {}

    /// Takes in an edge that is new, or is back, or has new numbers. It is one of the first `len`.
    fn feed(&mut self, store: &Store, edge: EdgeId, len: usize, network: &mut Network);

    /// Hears that an edge has gone, whose arc is about to be retired. It may hear so twice.
    fn note_removal(&mut self, _: &Store, _: EdgeId, _: &mut Network) {}

    /// Whether the solver's negative cycle makes the problem unbounded. If not, the reduction has
    /// kept arcs that it should not have, and must start afresh.
    fn accepts_cycle(&mut self, _: &Store, _len: usize, _: &Network) -> bool {
        true
    }

    /// The cost of the solution inside a held flow that may not be optimal.
    fn refine_cost(&mut self, _: &Store, _: &Network, flow_cost: Total) -> Total {
        flow_cost
    }

    fn witness(&mut self, store: &Store, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness>;

    /// Why there is no solution, for the problems that can have none.
    fn cut(&self, _: &Store, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(Vec::new())
    }
}

/// The slot of a vertex that an open watch names, and that is therefore present.
fn slot(store: &Store, label: Vertex) -> VertexId {
    store.labels.find(label).expect("the problem has been admitted to the store")
}

/// A problem, as an engine will be asked it.
pub(crate) struct Formulation {
    pub problem: Arc<Problem>,
    pub engine: Engine,
    /// The reduction before it has seen any store.
    blank: Box<dyn Reduction>,
    /// The problem's vertices, gathered when first asked for.
    named: OnceLock<FxHashSet<Vertex>>,
}

impl Formulation {
    pub fn new(problem: Arc<Problem>, engine: Engine) -> Self {
        let blank: Box<dyn Reduction> = match *problem {
            Problem::MinCostFlow { .. } => Box::new(min_cost_flow::MinCostFlow { problem: problem.clone() }),
            Problem::MaxFlow { source, target } => Box::new(max_flow::MaxFlow { source, target }),
            Problem::ShortestPath { source, target } => Box::new(shortest_path::ShortestPath::new([source, target])),
            Problem::Matching => Box::new(matching::Matching::default()),
            Problem::Assignment { .. } => Box::new(assignment::Assignment::new(problem.penalty())),
        };
        Self { problem, engine, blank, named: OnceLock::new() }
    }

    /// Whether an insertion can make the optimum worse.
    #[inline]
    pub fn can_worsen(&self) -> bool {
        matches!(*self.problem, Problem::Assignment { .. })
    }

    pub fn names(&self, vertex: Vertex) -> bool {
        self.named.get_or_init(|| self.problem.vertices().collect()).contains(&vertex)
    }

    /// Checks the problem, and enters its vertices and numbers in the store. After an error the caller
    /// must roll the store back.
    pub fn admit(&self, store: &mut Store) -> Result<()> {
        if matches!(*self.problem, Problem::MaxFlow { source, target } if source == target) {
            return Err(ErrorKind::SourceIsTarget.error(&[]));
        }
        min_cost_flow::admit_demands(store, self.problem.demands())?;
        self.problem.penalty().into_iter().try_for_each(|penalty| store.admit_penalty(penalty))?;
        self.problem.vertices().try_for_each(|label| store.add_vertex(label).map(drop))
    }

    fn dimensions(&self, store: &Store) -> Dimensions {
        self.blank.dimensions(Dimensions {
            nodes: store.vertex_slots(),
            arcs: store.num_edges(),
            largest_cost: store.weight.extent.largest,
            largest_capacity: store.capacity.extent.largest.into(),
            total_capacity: store.capacity.extent.sum,
            has_infinite: store.capacity.extent.has_infinite,
            shape: Shape::General,
        })
    }

    /// Whether the engine can take the whole store. The default one can take any.
    pub fn check_range(&self, store: &Store) -> Result<()> {
        if self.engine == Engine::Auto { Ok(()) } else { crate::paper::ipm::check_range(&self.dimensions(store)) }
    }

    /// A fresh run of the interior point method on the whole store, with its threshold just beyond
    /// the optimum, so that both bounds must close in on it.
    pub fn trace(&self, store: &Store, optimum: Value, work: &mut Work) -> Result<Vec<TracePoint>> {
        let engine = if self.engine == Engine::Auto { Engine::Ipm } else { self.engine };
        let formulation = Self::new(self.problem.clone(), engine);
        formulation.check_range(store)?;
        let mut optimiser = Optimiser::new(&formulation, store, store.len());
        optimiser.feed(store, store.len(), work)?;
        work.trace = Some(Vec::new());
        optimiser.reach(self.cost_of(store, optimum) - 1, work)?;
        let Scale { places, maximised } = self.scale(store);
        let unit = 10f64.powi(places.into()) * if maximised { -1.0 } else { 1.0 };
        let in_own_units =
            |point: TracePoint| TracePoint { primal: point.primal / unit, dual: point.dual / unit, ..point };
        Ok(work.trace.take().into_iter().flatten().map(in_own_units).collect())
    }

    fn scale(&self, store: &Store) -> Scale {
        let (Units { capacity, weight, maximised }, places) = (self.blank.units(), store.places());
        Scale { places: u8::from(capacity) * places.capacity + u8::from(weight) * places.weight, maximised }
    }

    /// The greatest cost that is at least as good as `value`.
    pub fn cost_of(&self, store: &Store, value: Value) -> Total {
        let Scale { places, maximised } = self.scale(store);
        if maximised { value.negated() } else { value }.floor_at(places)
    }

    /// The cost that is worth exactly `value`, if there is one.
    pub fn exact_cost_of(&self, store: &Store, value: Value) -> Option<Cost> {
        let cost = if value.is_finite() { Cost::Finite(self.cost_of(store, value)) } else { Cost::Unbounded };
        (self.value_of(store, cost) == Some(value)).then_some(cost)
    }

    pub fn value_of(&self, store: &Store, cost: Cost) -> Option<Value> {
        let Scale { places, maximised } = self.scale(store);
        let value = match cost {
            Cost::Unbounded => Value::NEG_INFINITY,
            Cost::Finite(cost) => Value::new(cost, places),
            Cost::Infeasible => return None,
        };
        Some(if maximised { value.negated() } else { value })
    }
}

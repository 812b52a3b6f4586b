//! Each problem, written once as a reduction to the engines' incremental flow solver.

mod matching;
mod max_flow;
mod min_cost_flow;
mod network;
mod optimiser;
mod shortest_path;
mod static_flow;

use crate::engine::{Cost, Demands, Dimensions};
use crate::number::Total;
use crate::store::{EdgeId, Store, VertexId};
use crate::work::Work;
use crate::{Engine, Error, Problem, Result, TracePoint, Value, Witness};
use network::Network;
pub(crate) use optimiser::Optimiser;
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

trait Reduction: Send + Sync {
    fn duplicate(&self) -> Box<dyn Reduction>;

    fn units(&self) -> Units;

    /// Bounds on the network's size, given the store's.
    fn dimensions(&self, plain: Dimensions) -> Dimensions;

    fn demands(&self, _: &Store) -> Demands {
        Demands::default()
    }

    /// Adds the arcs that come before any edge.
    fn start(&self, _: &mut Network) {}

    /// Takes in the next edge.
    fn feed(&mut self, store: &Store, edge: EdgeId, network: &mut Network);

    /// The cost of the solution inside a held flow that may not be optimal.
    fn refine_cost(&self, _: &Store, _: &Network, flow_cost: Total) -> Total {
        flow_cost
    }

    fn witness(&self, store: &Store, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness>;

    /// Why there is no solution, for the problems that can have none.
    fn cut(&self, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(Vec::new())
    }
}

/// A problem whose vertices and numbers are in the store, as an engine will be asked it.
pub(crate) struct Formulation {
    pub problem: Problem,
    engine: Engine,
    /// The reduction before it has seen any edge.
    blank: Box<dyn Reduction>,
}

impl Formulation {
    /// After an error the caller must roll the store back.
    pub fn new(problem: Problem, engine: Engine, store: &mut Store) -> Result<Self> {
        let blank: Box<dyn Reduction> = match &problem {
            Problem::MinCostFlow { demands } => Box::new(min_cost_flow::MinCostFlow::new(store, demands)?),
            Problem::MaxFlow { source, target } if source == target => {
                return Err(Error::Invalid("source and target of a max flow must differ".into()));
            }
            &Problem::MaxFlow { source, target } => {
                Box::new(max_flow::MaxFlow { source: store.add_vertex(source)?, target: store.add_vertex(target)? })
            }
            &Problem::ShortestPath { source, target } => {
                Box::new(shortest_path::ShortestPath::new([store.add_vertex(source)?, store.add_vertex(target)?]))
            }
            Problem::Matching => Box::new(matching::Matching::default()),
        };
        Ok(Self { problem, engine, blank })
    }

    fn dimensions(&self, store: &Store) -> Dimensions {
        self.blank.dimensions(Dimensions {
            nodes: store.num_vertices(),
            arcs: store.len(),
            largest_cost: store.weight.extent.largest,
            largest_capacity: store.capacity.extent.largest.into(),
            total_capacity: store.capacity.extent.sum,
            has_infinite: store.capacity.extent.has_infinite,
            has_unit_flows: false,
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
        let formulation = Self { problem: self.problem.clone(), engine, blank: self.blank.duplicate() };
        formulation.check_range(store)?;
        let mut optimiser = Optimiser::new(&formulation, store);
        optimiser.feed(store, store.len(), work)?;
        work.trace = Some(Vec::new());
        optimiser.reach(self.cost_of(store, optimum) - 1, work)?;
        let (places, maximised) = self.scale(store);
        let unit = 10f64.powi(places.into()) * if maximised { -1.0 } else { 1.0 };
        let in_own_units =
            |point: TracePoint| TracePoint { primal: point.primal / unit, dual: point.dual / unit, ..point };
        Ok(work.trace.take().into_iter().flatten().map(in_own_units).collect())
    }

    /// The decimal places of a cost, and whether the value is its negative.
    fn scale(&self, store: &Store) -> (u8, bool) {
        let (Units { capacity, weight, maximised }, places) = (self.blank.units(), store.places());
        (u8::from(capacity) * places[0] + u8::from(weight) * places[1], maximised)
    }

    /// The greatest cost that is at least as good as `value`.
    pub fn cost_of(&self, store: &Store, value: Value) -> Total {
        let (places, maximised) = self.scale(store);
        if maximised { value.negated() } else { value }.floor_at(places)
    }

    pub fn value_of(&self, store: &Store, cost: Cost) -> Option<Value> {
        let (places, maximised) = self.scale(store);
        let value = match cost {
            Cost::Unbounded => Value::NEG_INFINITY,
            Cost::Finite(cost) => Value::new(cost, places),
            Cost::Infeasible => return None,
        };
        Some(if maximised { value.negated() } else { value })
    }
}

//! Each problem, written once as a reduction to the engines' incremental flow solver.

mod matching;
mod max_flow;
mod min_cost_flow;
mod network;
mod session;
mod shortest_path;
mod static_flow;

use crate::engine::{Cost, Demands, Dimensions};
use crate::log::{EdgeId, Log, VertexId};
use crate::number::Total;
use crate::work::Work;
use crate::{Engine, Error, Problem, Result, TracePoint, Value, Witness};
use network::Network;
pub(crate) use session::Session;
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

    /// Bounds on the network's size, given the log's.
    fn dimensions(&self, plain: Dimensions) -> Dimensions;

    fn demands(&self, _: &Log) -> Demands {
        Demands::default()
    }

    /// Adds the arcs that come before any edge.
    fn start(&self, _: &mut Network) {}

    /// Takes in the next edge.
    fn feed(&mut self, log: &Log, edge: EdgeId, network: &mut Network);

    /// The cost of the solution inside a held flow that may not be optimal.
    fn refine_cost(&self, _: &Log, _: &Network, flow_cost: Total) -> Total {
        flow_cost
    }

    fn witness(&self, log: &Log, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness>;

    /// Why there is no solution, for the problems that can have none.
    fn cut(&self, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(Vec::new())
    }
}

/// A problem whose vertices and numbers are in the log, as an engine will be asked it.
pub(crate) struct Question {
    pub problem: Problem,
    engine: Engine,
    /// The reduction before it has seen any edge.
    blank: Box<dyn Reduction>,
}

impl Question {
    /// After an error the caller must roll the log back.
    pub fn new(problem: Problem, engine: Engine, log: &mut Log) -> Result<Self> {
        let blank: Box<dyn Reduction> = match &problem {
            Problem::MinCostFlow { demands } => Box::new(min_cost_flow::MinCostFlow::new(log, demands)?),
            Problem::MaxFlow { source, target } if source == target => {
                return Err(Error::Invalid("source and target of a max flow must differ".into()));
            }
            &Problem::MaxFlow { source, target } => {
                Box::new(max_flow::MaxFlow { source: log.add_vertex(source)?, target: log.add_vertex(target)? })
            }
            &Problem::ShortestPath { source, target } => {
                Box::new(shortest_path::ShortestPath::new([log.add_vertex(source)?, log.add_vertex(target)?]))
            }
            Problem::Matching => Box::new(matching::Matching::default()),
        };
        Ok(Self { problem, engine, blank })
    }

    fn dimensions(&self, log: &Log) -> Dimensions {
        self.blank.dimensions(Dimensions {
            nodes: log.num_vertices(),
            arcs: log.len(),
            largest_cost: log.weight.extent.largest,
            largest_capacity: log.capacity.extent.largest.into(),
            total_capacity: log.capacity.extent.sum,
            has_infinite: log.capacity.extent.has_infinite,
            has_unit_flows: false,
        })
    }

    /// Whether the engine can take the whole log. The default one can take any.
    pub fn check_range(&self, log: &Log) -> Result<()> {
        if self.engine == Engine::Auto { Ok(()) } else { crate::ipm::check_range(&self.dimensions(log)) }
    }

    /// A fresh run of the interior point method on the whole log, with its threshold just beyond
    /// the optimum, so that both bounds must close in on it.
    pub fn trace(&self, log: &Log, optimum: Value, work: &mut Work) -> Result<Vec<TracePoint>> {
        let engine = if self.engine == Engine::Auto { Engine::Ipm } else { self.engine };
        let question = Self { problem: self.problem.clone(), engine, blank: self.blank.duplicate() };
        question.check_range(log)?;
        let mut session = Session::new(&question, log);
        session.feed(log, log.len(), work)?;
        work.trace = Some(Vec::new());
        session.reach(self.cost_of(log, optimum) - 1, work)?;
        let (places, maximised) = self.scale(log);
        let unit = 10f64.powi(places.into()) * if maximised { -1.0 } else { 1.0 };
        let in_own_units =
            |point: TracePoint| TracePoint { primal: point.primal / unit, dual: point.dual / unit, ..point };
        Ok(work.trace.take().into_iter().flatten().map(in_own_units).collect())
    }

    /// The decimal places of a cost, and whether the value is its negative.
    fn scale(&self, log: &Log) -> (u8, bool) {
        let (Units { capacity, weight, maximised }, places) = (self.blank.units(), log.places());
        (u8::from(capacity) * places[0] + u8::from(weight) * places[1], maximised)
    }

    /// The greatest cost that is at least as good as `value`.
    pub fn cost_of(&self, log: &Log, value: Value) -> Total {
        let (places, maximised) = self.scale(log);
        if maximised { value.negated() } else { value }.floor_at(places)
    }

    pub fn value_of(&self, log: &Log, cost: Cost) -> Option<Value> {
        let (places, maximised) = self.scale(log);
        let value = match cost {
            Cost::Unbounded => Value::NEG_INFINITY,
            Cost::Finite(cost) => Value::new(cost, places),
            Cost::Infeasible => return None,
        };
        Some(if maximised { value.negated() } else { value })
    }
}

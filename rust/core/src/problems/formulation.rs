//! A problem as an engine will be asked it: its checks, its units, and the optimiser that solves it.

use std::sync::{Arc, OnceLock};

use rustc_hash::{FxHashMap, FxHashSet};

use super::Optimiser;
use super::plan::Slack;
use super::reductions::{self, ReducedProblem};
use super::sources::Sources;
use crate::engine::Held;
use crate::numbers::{INFINITE, Total};
use crate::paths::path_optimiser;
use crate::store::{EdgeId, Store};
use crate::work::Work;
use crate::{Engine, Number, Problem, Result, TracePoint, Value, Vertex};

/// How a problem's values relate to an optimiser's costs, which are whole and least at the optimum.
#[derive(Clone, Copy)]
pub(crate) struct Scale {
    places: u8,
    is_maximised: bool,
}

impl Scale {
    fn signed(self, value: Value) -> Value {
        if self.is_maximised { value.negated() } else { value }
    }

    /// The greatest cost that is at least as good as `value`.
    pub fn cost(self, value: Value) -> Total {
        self.signed(value).floor_at(self.places)
    }

    pub fn value(self, cost: Total) -> Value {
        self.signed(Value::new(cost, self.places))
    }

    pub fn value_of(self, held: Held) -> Option<Value> {
        match held {
            Held::Unbounded => Some(self.signed(Value::NEG_INFINITY)),
            Held::Finite(cost) => Some(self.value(cost)),
            Held::Nothing => None,
        }
    }

    /// What is worth exactly `value`, unless the unit is too coarse for it.
    pub fn exactly(self, value: Value) -> Option<Held> {
        let held = if value.is_finite() { Held::Finite(self.cost(value)) } else { Held::Unbounded };
        (self.value_of(held) == Some(value)).then_some(held)
    }
}

#[derive(Clone)]
pub(crate) struct Formulation {
    pub problem: Arc<Problem>,
    pub engine: Engine,
    pub sources: Sources,
    /// The problem's vertices, gathered when first asked for.
    named: OnceLock<FxHashSet<Vertex>>,
    /// Its demands with slack, likewise.
    slack: OnceLock<FxHashMap<Vertex, Slack>>,
}

impl Formulation {
    pub fn new(problem: Arc<Problem>, engine: Engine) -> Self {
        Self { problem, engine, sources: Sources::default(), named: OnceLock::new(), slack: OnceLock::new() }
    }

    /// An optimiser that is to be fed at least the first `len` slots.
    pub fn optimiser(&self, store: &Store, len: usize) -> Box<dyn Optimiser> {
        match *self.problem {
            Problem::ShortestPath { source, target } if self.engine == Engine::Auto => {
                path_optimiser(store, [source, target].map(|label| store.slot(label)))
            }
            _ => Box::new(ReducedProblem::new(self, store, len)),
        }
    }

    /// Whether the edges from this slot on, or any that come later without a lower bound, can make the optimum worse.
    #[inline]
    pub fn can_worsen(&self, store: &Store, slot: usize) -> bool {
        matches!(*self.problem, Problem::Assignment { .. })
            || (store.lower.any_from(slot) && self.problem.is_min_cost_flow())
    }

    pub fn names(&self, vertex: Vertex) -> bool {
        self.named.get_or_init(|| self.problem.vertices().collect()).contains(&vertex)
    }

    /// Checks the problem, and enters its vertices and numbers in the store. After an error the caller
    /// must roll the store back.
    pub fn admit(&self, store: &mut Store) -> Result<()> {
        super::admission::admit(&self.problem, store)
    }

    /// As `admit`, for a source and its cost of going without.
    pub fn admit_source(store: &mut Store, vertex: Vertex, cost: Number) -> Result<()> {
        if cost != Number::INFINITY {
            store.admit_cost("unassigned", cost)?;
        }
        store.add_vertex(vertex).map(drop)
    }

    /// Whether the engine can take the whole store. The default one can take any.
    pub fn check_range(&self, store: &Store) -> Result<()> {
        if self.engine == Engine::Auto || self.problem.is_distances() {
            return Ok(());
        }
        crate::paper::ipm::check_range(&reductions::dimensions(&self.problem, store))
    }

    pub fn scale(&self, store: &Store) -> Scale {
        let places = store.places();
        let (places, is_maximised) = match *self.problem {
            Problem::MinCostFlow { .. } | Problem::Plan(_) => (places.capacity + places.weight, false),
            Problem::MaxFlow { .. } | Problem::LimitedMaxFlow { .. } => (places.capacity, true),
            Problem::Matching => (places.weight, true),
            Problem::ShortestPath { .. } | Problem::Assignment { .. } => (places.weight, false),
            Problem::Distances { longest, .. } => (places.weight, longest),
        };
        Scale { places, is_maximised }
    }

    /// The decimal places of a solution's flow.
    pub fn flow_places(&self, store: &Store) -> u8 {
        if self.has_capacities() { store.places().capacity } else { 0 }
    }

    fn has_capacities(&self) -> bool {
        !self.problem.is_two_sided() && !matches!(*self.problem, Problem::ShortestPath { .. })
    }

    /// What each unit on an edge costs, if the edge may carry so many.
    pub fn unit_cost(&self, store: &Store, edge: EdgeId, units: i128) -> Option<i64> {
        let capacity = store.capacity.get(edge);
        let fits = !self.has_capacities() || capacity == INFINITE || units <= i128::from(capacity);
        let suffices = !self.problem.is_min_cost_flow() || units >= i128::from(store.lower_units(edge));
        (fits && suffices).then(|| if self.problem.is_max_flow() { 0 } else { store.weight.get(edge) })
    }

    /// What it costs for a vertex to send and to receive so many units more than in an optimum, if it may. The result
    /// is known to be within the vertex's own limits.
    pub fn traffic_cost(&self, store: &Store, vertex: Vertex, [sent, received]: [i128; 2]) -> Option<Total> {
        match *self.problem {
            Problem::Matching => Some(Total::ZERO),
            Problem::Assignment { .. } if sent == 0 => Some(Total::ZERO),
            Problem::Assignment { .. } => {
                let cost =
                    self.sources.cost(vertex).or(self.problem.penalty()).filter(|&cost| cost != Number::INFINITY);
                Some(Total::new(cost?.units_at(store.places().weight)) * -sent)
            }
            _ if sent == received => Some(Total::ZERO),
            _ => {
                let slack =
                    self.slack.get_or_init(|| self.problem.slack().map(|slack| (slack.vertex, slack)).collect());
                let Slack { demand, cost, .. } = slack.get(&vertex)?;
                let more_unmet = (sent - received) * i128::from(demand.units.signum());
                Some(Total::new(cost.units_at(store.places().weight)) * more_unmet)
            }
        }
    }

    /// A fresh run of the interior point method on the whole store, with its threshold just beyond
    /// the optimum, so that both bounds must close in on it.
    pub fn trace(&self, store: &Store, optimum: Value, work: &mut Work) -> Result<Vec<TracePoint>> {
        let engine = if self.engine == Engine::Auto { Engine::Ipm } else { self.engine };
        let (formulation, scale) = (Self { engine, ..self.clone() }, self.scale(store));
        formulation.check_range(store)?;
        let mut optimiser = formulation.optimiser(store, store.len());
        _ = optimiser.feed(store, store.len(), work)?;
        work.trace = Some(Vec::new());
        optimiser.reach(store, scale.cost(optimum) - 1, work)?;
        let unit = 10f64.powi(scale.places.into()) * if scale.is_maximised { -1.0 } else { 1.0 };
        let in_own_units =
            |point: TracePoint| TracePoint { primal: point.primal / unit, dual: point.dual / unit, ..point };
        Ok(work.trace.take().into_iter().flatten().map(in_own_units).collect())
    }
}

//! A min-cost flow whose demands may go unmet at a cost, and whose vertices may have limits.

use rustc_hash::FxHashMap;

use crate::{Number, Problem, Vertex};

/// What each unit costs that a vertex goes without, or keeps. [`Number::INFINITY`] forbids it.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Penalties {
    /// For the vertices that are not listed.
    pub otherwise: Number,
    /// Each vertex at most once.
    pub listed: Vec<(Vertex, Number)>,
}

impl Penalties {
    /// The same cost at every vertex.
    pub fn everywhere(cost: impl Into<Number>) -> Self {
        Self { otherwise: cost.into(), listed: Vec::new() }
    }

    /// A cost for each of some vertices, and infinity for the others.
    pub fn at(costs: impl IntoIterator<Item = (Vertex, impl Into<Number>)>) -> Self {
        Self { otherwise: Number::INFINITY, listed: by_vertex(costs) }
    }

    /// The finite ones.
    pub(crate) fn costs(&self) -> impl Iterator<Item = Number> {
        let listed = self.listed.iter().map(|&(_, cost)| cost);
        listed.chain([self.otherwise]).filter(|&cost| cost != Number::INFINITY)
    }
}

impl From<Number> for Penalties {
    fn from(cost: Number) -> Self {
        Self::everywhere(cost)
    }
}

impl From<i64> for Penalties {
    fn from(cost: i64) -> Self {
        Self::everywhere(cost)
    }
}

/// A min-cost flow with more to it than demands. With a shortage or a surplus, those need not sum to zero. Each list
/// names a vertex at most once.
///
/// ```
/// use incgraph::{Edge, Goal, IncrementalGraph, Plan};
///
/// let (mill, depot, shop) = (0, 1, 2);
/// let mut lanes = IncrementalGraph::default();
/// lanes.insert_edge(Edge::from((mill, shop, 2, 7)).with_lower(1))?;
/// lanes.insert_edges([(mill, depot, 9, 1), (depot, shop, 9, 2)])?;
/// let plan = Plan::new([(mill, -20), (shop, 8)]).with_surplus(0).with_shortage(50).with_throughput([(depot, 5)]);
/// let watch = lanes.watch(plan.into(), Goal::Exact)?;
/// let best = lanes.solution(watch)?;
/// assert_eq!((best.value, best.shortage, best.surplus), (79.into(), vec![(shop, 1.into())], vec![(mill, 13.into())]));
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Plan {
    /// What each vertex should receive: negative at sources.
    pub demands: Vec<(Vertex, Number)>,
    /// The cost of each unit of a positive demand that is not delivered.
    pub shortage: Option<Penalties>,
    /// The cost of each unit that a source keeps. At zero, supplies are upper limits.
    pub surplus: Option<Penalties>,
    /// The most that may arrive at a vertex along its edges.
    pub throughput: Vec<(Vertex, Number)>,
}

/// A demand that need not be met in full.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) struct Slack {
    pub vertex: Vertex,
    /// Not zero.
    pub demand: Number,
    /// Finite, for each unit that is left over or left out.
    pub cost: Number,
}

impl Plan {
    /// A plan that must meet these demands exactly.
    pub fn new(demands: impl IntoIterator<Item = (Vertex, impl Into<Number>)>) -> Self {
        Self { demands: by_vertex(demands), ..Self::default() }
    }

    /// The same plan, whose demands may go short.
    pub fn with_shortage(self, costs: impl Into<Penalties>) -> Self {
        Self { shortage: Some(costs.into()), ..self }
    }

    /// The same plan, whose sources may keep some of their supply.
    pub fn with_surplus(self, costs: impl Into<Penalties>) -> Self {
        Self { surplus: Some(costs.into()), ..self }
    }

    /// The same plan, with limits on what arrives at these vertices.
    pub fn with_throughput(self, limits: impl IntoIterator<Item = (Vertex, impl Into<Number>)>) -> Self {
        Self { throughput: by_vertex(limits), ..self }
    }

    /// Those that are given, each with its name.
    pub(crate) fn penalties(&self) -> impl Iterator<Item = (&'static str, &Penalties)> {
        let both = [("shortage", &self.shortage), ("surplus", &self.surplus)];
        both.into_iter().filter_map(|(name, penalties)| Some((name, penalties.as_ref()?)))
    }

    /// In the order of the demands.
    pub(crate) fn slack(&self) -> impl Iterator<Item = Slack> {
        let [shortage, surplus] = [&self.shortage, &self.surplus].map(|penalties| {
            let penalties = penalties.as_ref()?;
            Some((FxHashMap::from_iter(penalties.listed.iter().copied()), penalties.otherwise))
        });
        self.demands.iter().filter_map(move |&(vertex, demand)| {
            let (listed, otherwise) = if demand.units > 0 { &shortage } else { &surplus }.as_ref()?;
            let cost = *listed.get(&vertex).unwrap_or(otherwise);
            (!demand.is_zero() && cost != Number::INFINITY).then_some(Slack { vertex, demand, cost })
        })
    }
}

/// A plan that has only demands becomes a [`Problem::MinCostFlow`].
impl From<Plan> for Problem {
    fn from(plan: Plan) -> Self {
        if plan.penalties().next().is_none() && plan.throughput.is_empty() {
            Self::MinCostFlow { demands: plan.demands }
        } else {
            Self::Plan(plan)
        }
    }
}

pub(super) fn by_vertex(numbers: impl IntoIterator<Item = (Vertex, impl Into<Number>)>) -> Vec<(Vertex, Number)> {
    numbers.into_iter().map(|(vertex, number)| (vertex, number.into())).collect()
}

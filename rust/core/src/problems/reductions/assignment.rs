//! Assignment as a flow: each source supplies one unit, which reaches a hub through a target of its own, or
//! directly at the cost of going without. A source supplies for as long as it is declared or has an edge.

use super::Reduction;
use super::network::Network;
use crate::engine::{Demands, Dimensions, Shape, Side};
use crate::problems::witnesses::{prices, unit_flow, used_edges};
use crate::problems::{Formulation, Wanted};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node, TAIL};
use crate::work::Work;
use crate::{Amounts, Number, Result, Witness};

/// More than a source can send, so that the vertices' prices alone prove optimality.
const NEVER_FULL: i64 = 2;

fn hub() -> Node {
    Side::Hub.node()
}

fn as_source(vertex: VertexId) -> Node {
    Side::Source(vertex.index()).node()
}

fn as_target(vertex: VertexId) -> Node {
    Side::Target(vertex.index()).node()
}

/// What the network holds of a vertex.
#[derive(Clone, Copy, Default)]
struct Standing {
    out_degree: u32,
    supplies: bool,
    /// Its cost of going without, if it is declared.
    declared: Option<Number>,
    /// Its arc to the hub, with that arc's cost.
    way_out: Option<(ArcId, i64)>,
    has_been_target: bool,
}

pub(super) struct Assignment {
    penalty: Option<Number>,
    vertices: Arena<VertexId, Standing>,
}

impl Assignment {
    pub fn new(formulation: &Formulation, store: &Store) -> Self {
        let mut vertices = Arena::<VertexId, Standing>::default();
        for (label, cost) in formulation.sources.listed() {
            vertices.entry(store.slot(label)).declared = Some(cost);
        }
        Self { penalty: formulation.problem.penalty(), vertices }
    }

    fn declared(&self) -> impl Iterator<Item = VertexId> {
        self.vertices.iter().filter(|(_, standing)| standing.declared.is_some()).map(|(vertex, _)| vertex)
    }

    fn supplies(&self, vertex: VertexId) -> bool {
        self.vertices.get(vertex).is_some_and(|standing| standing.supplies)
    }

    /// Gives a vertex the supply and the arc to the hub that its edges and its declaration call for.
    #[cold]
    fn follow(&mut self, store: &Store, source: VertexId, network: &mut Network) {
        let standing = &mut self.vertices[source];
        let supplies = standing.declared.is_some() || standing.out_degree > 0;
        let penalty = standing.declared.or(self.penalty).filter(|&penalty| penalty != Number::INFINITY);
        let cost = penalty.map(|penalty| penalty.units_at(store.places().weight) as i64);
        if supplies && cost != standing.way_out.map(|(_, cost)| cost) {
            standing.way_out.into_iter().for_each(|(arc, _)| network.retire_arc(arc));
            standing.way_out = cost.map(|cost| (network.add([as_source(source), hub()], NEVER_FULL, cost), cost));
        }
        if std::mem::replace(&mut standing.supplies, supplies) != supplies {
            let supply = if supplies { 1 } else { -1 };
            network.add_demands([(as_source(source), -supply), (hub(), supply)]);
        }
    }
}

pub(super) fn dimensions(plain: Dimensions) -> Dimensions {
    let (nodes, arcs) = (2 * plain.nodes + 2, plain.arcs + 3 * plain.nodes + 1);
    Dimensions {
        nodes,
        arcs,
        largest_capacity: (plain.nodes as i128).max(NEVER_FULL.into()),
        total_capacity: 2 * arcs as i128,
        has_infinite: false,
        shape: Shape::Assignment,
        ..plain
    }
}

impl Reduction for Assignment {
    fn demands(&mut self, store: &Store, len: usize) -> Demands {
        let mut demands = Demands::filled(1, 0);
        let declared = Vec::from_iter(self.declared());
        for source in store.pairs(len).map(|[source, _]| source).chain(declared) {
            if !std::mem::replace(&mut self.vertices.entry(source).supplies, true) {
                *demands.entry(as_source(source)) -= 1;
                demands[hub()] += 1;
            }
        }
        demands
    }

    fn start(&mut self, store: &Store, network: &mut Network) {
        Vec::from_iter(self.declared()).into_iter().for_each(|source| self.follow(store, source, network));
    }

    fn declare(&mut self, store: &Store, source: VertexId, cost: Option<Number>, network: &mut Network) {
        self.vertices.entry(source).declared = cost;
        self.follow(store, source, network);
    }

    fn lacks_source(&self, vertex: VertexId) -> bool {
        !self.supplies(vertex)
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        let [source, target] = store.ends[edge];
        if !network.has_arc(edge) {
            self.vertices.entry(source).out_degree += 1;
            if self.vertices[source].out_degree == 1 {
                self.follow(store, source, network);
            }
        }
        if !std::mem::replace(&mut self.vertices.entry(target).has_been_target, true) {
            network.add([as_target(target), hub()], 1, 0);
        }
        network.set(edge, [as_source(source), as_target(target)], NEVER_FULL, store.weight.get(edge));
    }

    fn note_removal(&mut self, store: &Store, edge: EdgeId, network: &mut Network) {
        let Some(source) = network.has_arc(edge).then(|| store.ends[edge][TAIL]) else { return };
        let standing = &mut self.vertices[source];
        standing.out_degree -= 1;
        if standing.out_degree == 0 {
            self.follow(store, source, network);
        }
    }

    fn flows(&mut self, store: &Store, network: &Network) -> Amounts {
        unit_flow(store, network.edges_in_use())
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness> {
        let potentials = (wanted == Wanted::Optimum).then(|| network.solver.potentials(work)).transpose()?;
        let prices = potentials.map(|potentials| {
            let potential = |node| potentials.get(node).copied().unwrap_or(0);
            let height = |node| potential(node) - potential(hub());
            let is_target = |vertex| self.vertices.get(vertex).is_some_and(|standing| standing.has_been_target);
            [
                prices(store, |vertex| if self.supplies(vertex) { -height(as_source(vertex)) } else { 0 }),
                prices(store, |vertex| if is_target(vertex) { height(as_target(vertex)).min(0) } else { 0 }),
            ]
        });
        let edges = Vec::from_iter(used_edges(store, &flow));
        let mut is_assigned = Arena::filled(store.vertex_slots(), false);
        edges.iter().for_each(|&edge| is_assigned[store.ends[edge][TAIL]] = true);
        Ok(Witness::Assignment {
            pairs: edges.iter().map(|&edge| store.ends_of(edge)).collect(),
            edges: store.ids_of(edges),
            unassigned: store.labels_of(store.labels.present().filter(|&v| self.supplies(v) && !is_assigned[v])),
            prices,
        })
    }

    fn cut(&self, _: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        let source = |node| if let Side::Source(source) = Side::of(node) { Some(VertexId::new(source)) } else { None };
        let must_be_placed = |&vertex: &VertexId| self.supplies(vertex) && self.vertices[vertex].way_out.is_none();
        Ok(network.solver.cut(work)?.into_iter().filter_map(source).filter(must_be_placed).collect())
    }
}

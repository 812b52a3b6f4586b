//! Between the store's slots and the lists in a solution.

use rustc_hash::FxHashMap;

use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Arena;
use crate::tools::{HEAD, TAIL};
use crate::{Amounts, Prices, Problem, Value, Vertex, Witness};

pub(crate) fn prices(store: &Store, price: impl Fn(VertexId) -> i128) -> Prices {
    let units = store.labels.present().map(price).enumerate();
    Prices {
        vertices: store.labels.all().to_vec(),
        amounts: Amounts::new(store.labels.len(), units, store.places().weight),
    }
}

pub(crate) fn amounts(store: &Store, flow: impl Fn(EdgeId) -> i128) -> Amounts {
    Amounts::new(store.next_id(), store.edges().map(|edge| (store.id(edge), flow(edge))), store.places().capacity)
}

/// One unit on each of these edges.
pub(crate) fn unit_flow(store: &Store, edges: impl IntoIterator<Item = EdgeId>) -> Amounts {
    let mut ids = store.ids_of(edges);
    ids.sort_unstable();
    Amounts::new(store.next_id(), ids.into_iter().map(|id| (id, 1)), 0)
}

/// The edges that carry flow, in order.
pub(crate) fn used_edges(store: &Store, flow: &Amounts) -> impl Iterator<Item = EdgeId> {
    flow.support().filter_map(|id| store.find_edge(id).ok())
}

/// What a flow leaves of the demands that have slack, as `[shortage, surplus]`.
pub(crate) fn unmet_demands(store: &Store, problem: &Problem, flow: &Amounts) -> [Vec<(Vertex, Value)>; 2] {
    let mut unmet = [Vec::new(), Vec::new()];
    if !problem.has_slack() {
        return unmet;
    }
    let mut received = Arena::filled(store.vertex_slots(), 0);
    for (edge, units) in store.edges().zip(flow.units_at(store.ids_of(store.edges()).into_iter())) {
        received[store.ends[edge][TAIL]] -= units;
        received[store.ends[edge][HEAD]] += units;
    }
    for &(vertex, demand) in problem.demands() {
        let missing = demand.units_at(flow.places()) - received[store.slot(vertex)];
        unmet[usize::from(missing < 0)].extend((missing != 0).then(|| (vertex, flow.value(missing.abs()))));
    }
    unmet
}

/// The flow must be one simple path from `source`.
pub(crate) fn path_witness(store: &Store, source: VertexId, flow: &Amounts, potentials: Option<Prices>) -> Witness {
    let mut leaving = FxHashMap::from_iter(used_edges(store, flow).map(|edge| (store.ends[edge][TAIL], edge)));
    let edges =
        Vec::from_iter(std::iter::successors(leaving.remove(&source), |&edge| leaving.remove(&store.ends[edge][HEAD])));
    let vertices = store.labels_of([source].into_iter().chain(edges.iter().map(|&edge| store.ends[edge][HEAD])));
    Witness::Path { vertices, edges: store.ids_of(edges), potentials }
}

//! Max flow as a circulation: edges are free, and an arc back to the source pays one for each unit.

use super::network::{Network, amounts, node};
use super::{Reduction, slot};
use crate::engine::{Dimensions, Shape};
use crate::numbers::INFINITE;
use crate::problems::Wanted;
use crate::store::paths::reachable;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{Backward, Forward};
use crate::work::Work;
use crate::{Result, Vertex, Witness};

pub(super) struct MaxFlow {
    pub source: Vertex,
    pub target: Vertex,
}

impl MaxFlow {
    /// Where more flow could still go from the source.
    fn source_side(&self, store: &Store, network: &Network) -> Vec<VertexId> {
        reachable(store, slot(store, self.source), |edge, direction| match direction {
            Forward => {
                store.capacity.get(edge) == INFINITE || network.flow(edge) < i128::from(store.capacity.get(edge))
            }
            Backward => network.flow(edge) > 0,
        })
    }
}

pub(super) fn dimensions(plain: Dimensions) -> Dimensions {
    Dimensions { arcs: plain.arcs + 1, largest_cost: 1, has_infinite: true, shape: Shape::MaxFlow, ..plain }
}

impl Reduction for MaxFlow {
    fn start(&mut self, store: &Store, network: &mut Network) {
        network.add([self.target, self.source].map(|label| node(slot(store, label))), INFINITE, -1);
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        network.set(edge, store.ends[edge].map(node), store.capacity.get(edge), 0);
    }

    fn witness(&mut self, store: &Store, network: &mut Network, wanted: Wanted, _: &mut Work) -> Result<Witness> {
        let cut = (wanted == Wanted::Optimum).then(|| store.labels_in_order(self.source_side(store, network)));
        Ok(Witness::MaxFlow { flow: amounts(store, |edge| network.flow(edge)), cut })
    }
}

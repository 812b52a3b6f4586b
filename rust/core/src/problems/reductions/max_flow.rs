//! Max flow as a circulation: edges are free, and an arc back to the source pays one for each unit.

use super::Reduction;
use super::network::{Network, node};
use crate::engine::{Dimensions, Shape};
use crate::numbers::INFINITE;
use crate::problems::Wanted;
use crate::store::paths::reachable;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{Backward, Forward};
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{Amounts, Result, Vertex, Witness};

pub(super) struct MaxFlow {
    source: Vertex,
    target: Vertex,
}

impl MaxFlow {
    pub fn new(source: Vertex, target: Vertex) -> Self {
        Self { source, target }
    }

    /// Where more flow could still go from the source.
    fn source_side(&self, store: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        Ok(match network.solver.source_side(work)? {
            Some(side) => side.into_iter().map(|node| VertexId::new(node.index())).collect(),
            None => self.search_source_side(store, network),
        })
    }

    fn search_source_side(&self, store: &Store, network: &Network) -> Vec<VertexId> {
        reachable(store, store.slot(self.source), |edge, direction| match direction {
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
        network.add([self.target, self.source].map(|label| node(store.slot(label))), INFINITE, -1);
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        network.set(edge, store.ends[edge].map(node), store.capacity.get(edge), 0);
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness> {
        let side = (wanted == Wanted::Optimum).then(|| self.source_side(store, network, work)).transpose()?;
        Ok(Witness::MaxFlow { flow, cut: side.map(|side| store.labels_in_order(side)) })
    }
}

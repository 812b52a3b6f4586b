//! Max flow as a circulation: edges are free, and an arc back to the source pays one for each unit.

use super::network::{Network, amounts, node};
use super::{Reduction, Units};
use crate::engine::Dimensions;
use crate::number::INFINITE;
use crate::store::adjacency::Adjacency;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{Backward, Forward};
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{HEAD, TAIL};
use crate::work::Work;
use crate::{Result, Witness};

#[derive(Clone)]
pub(super) struct MaxFlow {
    pub source: VertexId,
    pub target: VertexId,
}

impl MaxFlow {
    /// Where more flow could still go from the source.
    fn source_side(&self, store: &Store, flow: &Arena<EdgeId, i128>) -> Vec<VertexId> {
        let (mut adjacency, mut reached) = (Adjacency::default(), IdSet::default());
        adjacency.extend(store, store.len());
        reached.insert(self.source);
        let mut stack = vec![self.source];
        while let Some(vertex) = stack.pop() {
            let has_room = |edge: &EdgeId| {
                store.capacity.get(*edge) == INFINITE || flow[*edge] < i128::from(store.capacity.get(*edge))
            };
            let ahead = adjacency.edges(vertex, Forward).filter(has_room).map(|edge| store.ends[edge][HEAD]);
            let behind =
                adjacency.edges(vertex, Backward).filter(|&edge| flow[edge] > 0).map(|edge| store.ends[edge][TAIL]);
            stack.extend(ahead.chain(behind).filter(|&next| reached.insert(next)));
        }
        reached.members().to_vec()
    }
}

impl Reduction for MaxFlow {
    fn duplicate(&self) -> Box<dyn Reduction> {
        Box::new(self.clone())
    }

    fn units(&self) -> Units {
        Units { capacity: true, weight: false, maximised: true }
    }

    fn dimensions(&self, plain: Dimensions) -> Dimensions {
        Dimensions { arcs: plain.arcs + 1, largest_cost: 1, has_infinite: true, ..plain }
    }

    fn start(&self, network: &mut Network) {
        network.add(EdgeId::NONE, [self.target, self.source].map(node), INFINITE, -1);
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, network: &mut Network) {
        network.add(edge, store.ends[edge].map(node), store.capacity.get(edge), 0);
    }

    fn witness(&self, store: &Store, network: &mut Network, optimal: bool, _: &mut Work) -> Result<Witness> {
        let flow = network.flow(store.len());
        let cut = optimal.then(|| store.labels_in_order(self.source_side(store, &flow)));
        Ok(Witness::MaxFlow { flow: amounts(store, flow), cut })
    }
}

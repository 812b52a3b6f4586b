//! Max flow as a circulation: edges are free, and an arc back to the source pays one for each unit.

use super::network::{Network, amounts, node};
use super::{Reduction, Units};
use crate::engine::Dimensions;
use crate::log::adjacency::{Adjacency, BACKWARD, FORWARD};
use crate::log::{EdgeId, Log, VertexId};
use crate::number::INFINITE;
use crate::structures::arena::{Arena, IdSet};
use crate::work::Work;
use crate::{Result, Witness};

#[derive(Clone)]
pub(super) struct MaxFlow {
    pub source: VertexId,
    pub target: VertexId,
}

impl MaxFlow {
    /// Where more flow could still go from the source.
    fn source_side(&self, log: &Log, flow: &Arena<EdgeId, i128>) -> Vec<VertexId> {
        let (mut adjacency, mut reached) = (Adjacency::default(), IdSet::default());
        adjacency.extend(log, log.len());
        reached.insert(self.source);
        let mut stack = vec![self.source];
        while let Some(vertex) = stack.pop() {
            let has_room = |edge: &EdgeId| {
                log.capacity.get(*edge) == INFINITE || flow[*edge] < i128::from(log.capacity.get(*edge))
            };
            let ahead = adjacency.edges(vertex, FORWARD).filter(has_room).map(|edge| log.ends[edge][1]);
            let behind = adjacency.edges(vertex, BACKWARD).filter(|&edge| flow[edge] > 0).map(|edge| log.ends[edge][0]);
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

    fn feed(&mut self, log: &Log, edge: EdgeId, network: &mut Network) {
        network.add(edge, log.ends[edge].map(node), log.capacity.get(edge), 0);
    }

    fn witness(&self, log: &Log, network: &mut Network, optimal: bool, _: &mut Work) -> Result<Witness> {
        let flow = network.flow(log.len());
        let cut = optimal.then(|| log.labels_in_order(self.source_side(log, &flow)));
        Ok(Witness::MaxFlow { flow: amounts(log, flow), cut })
    }
}

//! Bipartite matching as a circulation: from a hub to a source, along an edge that pays its weight,
//! and from the target back to the hub.

use super::Reduction;
use super::network::Network;
use crate::engine::{Dimensions, Shape, Side};
use crate::problems::Wanted;
use crate::problems::witnesses::{prices, unit_flow};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Arena;
use crate::tools::{HEAD, Node, TAIL};
use crate::work::Work;
use crate::{Amounts, Result, Witness};

/// More than an edge can carry, so that the vertices' prices alone prove optimality.
const NEVER_FULL: i64 = 2;

fn hub() -> Node {
    Side::Hub.node()
}

#[derive(Default)]
pub(super) struct Matching {
    /// Each vertex's node as a source and as a target, once it has been one.
    nodes: Arena<VertexId, [Node; 2]>,
    /// How many sources and targets there have been.
    counts: [usize; 2],
}

pub(super) fn dimensions(plain: Dimensions) -> Dimensions {
    let (nodes, arcs) = (2 * plain.nodes + 1, plain.arcs + 2 * plain.nodes);
    let total_capacity = 2 * arcs as i128;
    Dimensions {
        nodes,
        arcs,
        largest_capacity: NEVER_FULL.into(),
        total_capacity,
        has_infinite: false,
        shape: Shape::Matching,
        ..plain
    }
}

impl Reduction for Matching {
    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        let weight = store.weight.get(edge);
        if weight <= 0 {
            return network.retire(edge);
        }
        let ends = [TAIL, HEAD].map(|side| {
            let node = &mut self.nodes.entry(store.ends[edge][side])[side];
            if !node.is_some() {
                *node = [Side::Source, Side::Target][side](self.counts[side]).node();
                self.counts[side] += 1;
                network.add(if side == TAIL { [hub(), *node] } else { [*node, hub()] }, 1, 0);
            }
            *node
        });
        network.set(edge, ends, NEVER_FULL, -weight);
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
            [(TAIL, 1), (HEAD, -1)].map(|(side, sign)| {
                let node_of = |vertex| self.nodes.get(vertex)?[side].get();
                prices(store, |vertex| {
                    node_of(vertex).map_or(0, |node| (sign * (potentials[node] - potentials[hub()])).max(0))
                })
            })
        });
        Ok(Witness::Matching { edges: flow.support().collect(), prices })
    }
}

//! Shortest path as one unit of flow through arcs without capacity.
//!
//! An edge goes to the solver only once the source reaches its tail and its head reaches the
//! target, so a negative cycle off the way does no harm.

use super::network::{Network, node};
use super::{Reduction, Units};
use crate::engine::{Demands, Dimensions};
use crate::number::{INFINITE, Total};
use crate::store::adjacency::Adjacency;
use crate::store::paths::PathFinder;
use crate::store::{EdgeId, Store, VertexId, public_ids};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Id, IdSet};
use crate::work::Work;
use crate::{Result, Witness};

#[derive(Clone)]
pub(super) struct ShortestPath {
    /// `[source, target]`.
    ends: [VertexId; 2],
    /// What the source reaches, and what reaches the target.
    reached: [IdSet<VertexId>; 2],
    adjacency: Adjacency,
    fed: usize,
}

impl ShortestPath {
    pub fn new(ends: [VertexId; 2]) -> Self {
        let mut reached = [IdSet::default(), IdSet::default()];
        reached.iter_mut().zip(ends).for_each(|(set, end)| _ = set.insert(end));
        Self { ends, reached, adjacency: Adjacency::default(), fed: 0 }
    }

    fn admit_if_on_the_way(reached: &[IdSet<VertexId>; 2], store: &Store, edge: EdgeId, network: &mut Network) {
        let [tail, head] = store.ends[edge];
        if reached[Forward].contains(tail) && reached[Backward].contains(head) {
            network.add(edge, [node(tail), node(head)], INFINITE, store.weight.get(edge));
        }
    }

    /// A path inside the held flow. The rest of the flow is cycles, none of them negative.
    fn path(&self, store: &Store, network: &Network) -> Vec<EdgeId> {
        let flow = network.flow(self.fed);
        PathFinder::default().path(store, self.fed, self.ends, |edge| flow[edge] > 0).unwrap_or_default()
    }
}

impl Reduction for ShortestPath {
    fn duplicate(&self) -> Box<dyn Reduction> {
        Box::new(self.clone())
    }

    fn units(&self) -> Units {
        Units { capacity: false, weight: true, maximised: false }
    }

    fn dimensions(&self, plain: Dimensions) -> Dimensions {
        let (nodes, arcs) = (plain.nodes + 1, plain.arcs + 2);
        Dimensions {
            nodes,
            arcs,
            largest_capacity: 1,
            total_capacity: 2,
            has_infinite: true,
            has_unit_flows: true,
            ..plain
        }
    }

    fn demands(&self, _: &Store) -> Demands {
        let mut demands = Demands::default();
        *demands.entry(node(self.ends[0])) -= 1;
        *demands.entry(node(self.ends[1])) += 1;
        demands
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, network: &mut Network) {
        self.fed = edge.index() + 1;
        self.adjacency.extend(store, self.fed);
        Self::admit_if_on_the_way(&self.reached, store, edge, network);
        for direction in Direction::BOTH {
            let mut scanned = self.reached[direction].members().len();
            if self.reached[direction].contains(store.ends[edge][direction]) {
                self.reached[direction].insert(store.ends[edge][direction.opposite()]);
            }
            while let Some(&vertex) = self.reached[direction].members().get(scanned) {
                scanned += 1;
                for onward in self.adjacency.edges(vertex, direction) {
                    Self::admit_if_on_the_way(&self.reached, store, onward, network);
                    self.reached[direction].insert(store.ends[onward][direction.opposite()]);
                }
            }
        }
    }

    fn refine_cost(&self, store: &Store, network: &Network, _: Total) -> Total {
        self.path(store, network).into_iter().map(|edge| Total::from(store.weight.get(edge))).sum()
    }

    fn witness(&self, store: &Store, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness> {
        let path = self.path(store, network);
        let mut vertices = store.tails_of(&path);
        vertices.push(store.labels.label(self.ends[1]));
        let potentials = optimal.then(|| network.potentials(store, work)).transpose()?;
        Ok(Witness::Path { vertices, edges: public_ids(path), potentials })
    }

    fn cut(&self, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(self.reached[Forward].members().to_vec())
    }
}

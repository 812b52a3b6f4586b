//! Shortest path as one unit of flow through arcs without capacity, for the paper's engines.
//!
//! An edge goes to the solver only once the source reaches its tail and its head reaches the
//! target, so a negative cycle off the way does no harm. After a removal, edges that are no longer on
//! the way stay with the solver. That matters only if they form a negative cycle, which is checked.

use rustc_hash::FxHashSet;

use super::Reduction;
use super::network::{Network, node};
use crate::engine::{Demands, Dimensions, Upkeep};
use crate::numbers::{INFINITE, Total};
use crate::problems::Wanted;
use crate::problems::witnesses::{path_witness, unit_flow};
use crate::store::paths::{PathFinder, reachable};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::TAIL;
use crate::tools::arena::{Id, IdSet};
use crate::work::Work;
use crate::{Amounts, Result, Vertex, Witness};

/// The edges of a walk from the source to the target, and a vertex on it.
struct Way {
    through: VertexId,
    edges: FxHashSet<EdgeId>,
}

#[derive(Default)]
pub(super) struct ShortestPath {
    /// `[source, target]`.
    ends: [Vertex; 2],
    /// What the source has reached, and what has reached the target, at any time.
    reached: [IdSet<VertexId>; 2],
    has_lost_edges: bool,
    /// Shows that the last negative cycle was on the way.
    way_to_cycle: Option<Way>,
    paths: PathFinder,
}

impl ShortestPath {
    pub fn new(ends: [Vertex; 2]) -> Self {
        Self { ends, ..Self::default() }
    }

    fn slots(&self, store: &Store) -> [VertexId; 2] {
        self.ends.map(|label| store.slot(label))
    }

    fn admit_if_on_the_way(&self, store: &Store, edge: EdgeId, network: &mut Network) {
        let [tail, head] = store.ends[edge];
        if self.reached[Forward].contains(tail) && self.reached[Backward].contains(head) {
            network.set(edge, [node(tail), node(head)], INFINITE, store.weight.get(edge));
        }
    }

    /// A path inside the held flow. The rest of the flow is cycles, none of them negative.
    fn path(&mut self, store: &Store, network: &Network) -> Vec<EdgeId> {
        self.paths.path(store, self.slots(store), |edge, _| network.flow(edge) > 0).unwrap_or_default()
    }
}

pub(super) fn dimensions(plain: Dimensions) -> Dimensions {
    let (nodes, arcs) = (plain.nodes + 1, plain.arcs + 2);
    Dimensions { nodes, arcs, largest_capacity: 1, total_capacity: 2, has_infinite: true, ..plain }
}

impl Reduction for ShortestPath {
    fn demands(&mut self, store: &Store, _: usize) -> Demands {
        let (mut demands, [source, target]) = (Demands::default(), self.slots(store));
        *demands.entry(node(source)) -= 1;
        *demands.entry(node(target)) += 1;
        demands
    }

    fn start(&mut self, store: &Store, _: &mut Network) {
        let ends = self.slots(store);
        Direction::BOTH.into_iter().for_each(|direction| _ = self.reached[direction].insert(ends[direction]));
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, len: usize, network: &mut Network) {
        self.admit_if_on_the_way(store, edge, network);
        for direction in Direction::BOTH {
            let mut scanned = self.reached[direction].members().len();
            if self.reached[direction].contains(store.ends[edge][direction]) {
                self.reached[direction].insert(store.ends[edge][direction.opposite()]);
            }
            while let Some(&vertex) = self.reached[direction].members().get(scanned) {
                scanned += 1;
                for (onward, far_end) in
                    store.adjacency().edges(vertex, direction).filter(|(edge, _)| edge.index() < len)
                {
                    self.admit_if_on_the_way(store, onward, network);
                    self.reached[direction].insert(far_end);
                }
            }
        }
    }

    fn note_removal(&mut self, _: &Store, edge: EdgeId, _: &mut Network) {
        self.has_lost_edges = true;
        self.way_to_cycle.take_if(|way| way.edges.contains(&edge));
    }

    fn confirm_cycle(&mut self, store: &Store, len: usize, network: &Network) -> Upkeep {
        let Some(through) = network.first_of_negative_cycle().map(|edge| store.ends[edge][TAIL]) else {
            return Upkeep::Followed;
        };
        if !self.has_lost_edges || self.way_to_cycle.as_ref().is_some_and(|way| way.through == through) {
            return Upkeep::Followed;
        }
        let [source, target] = self.slots(store);
        let [there, onward] = [[source, through], [through, target]]
            .map(|ends| self.paths.path(store, ends, |edge, _| edge.index() < len));
        self.way_to_cycle =
            there.zip(onward).map(|(there, onward)| Way { through, edges: there.into_iter().chain(onward).collect() });
        Upkeep::followed_if(self.way_to_cycle.is_some())
    }

    fn refine_cost(&mut self, store: &Store, network: &Network, _: Total) -> Total {
        self.path(store, network).into_iter().map(|edge| Total::from(store.weight.get(edge))).sum()
    }

    fn flows(&mut self, store: &Store, network: &Network) -> Amounts {
        unit_flow(store, self.path(store, network))
    }

    /// Which path lies inside the flow cannot be told from the arcs that have moved.
    fn drain_moved(&mut self, _: &mut Network) -> Option<Vec<EdgeId>> {
        None
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness> {
        let potentials = (wanted == Wanted::Optimum).then(|| network.potentials(store, work)).transpose()?;
        Ok(path_witness(store, self.slots(store)[Forward], &flow, potentials))
    }

    fn cut(&self, store: &Store, _: &mut Network, _: &mut Work) -> Result<Vec<VertexId>> {
        Ok(reachable(store, self.slots(store)[Forward], |_, direction| direction == Forward))
    }
}

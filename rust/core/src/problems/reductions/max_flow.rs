//! Max flow as a circulation: edges are free, and an arc back to the source pays one for each unit.

use super::Reduction;
use super::layout::Layout;
use super::network::Network;
use crate::engine::{Dimensions, NetworkArc, Shape};
use crate::numbers::INFINITE;
use crate::problems::Wanted;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{HEAD, Node, TAIL};
use crate::work::Work;
use crate::{Amounts, Problem, Result, Vertex, Witness};

pub(super) struct MaxFlow {
    layout: Layout,
    source: Node,
    target: Node,
}

impl MaxFlow {
    pub fn new(problem: &Problem, store: &Store, ends: [Vertex; 2]) -> Self {
        let layout = Layout::new(problem, store);
        let [source, target] = ends.map(|label| layout.node(store.slot(label)));
        Self { layout, source, target }
    }

    /// Where more flow could still go from the source.
    fn source_side(&self, store: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        let side = network.solver.source_side(work)?;
        Ok(self.layout.vertices(side.unwrap_or_else(|| self.search_source_side(store, network))))
    }

    fn search_source_side(&self, store: &Store, network: &Network) -> Vec<Node> {
        let (mut onward, mut arriving) = (Arena::<Node, Vec<Node>>::default(), Arena::<Node, i128>::default());
        let mut link = |[tail, head]: [Node; 2], capacity, flow| {
            onward.entry(tail).extend((capacity == INFINITE || flow < i128::from(capacity)).then_some(head));
            onward.entry(head).extend((flow > 0).then_some(tail));
        };
        for edge in store.edges() {
            let (ends, flow) = (self.layout.ends(store, edge), network.flow(edge));
            link(ends, store.capacity.get(edge), flow);
            *arriving.entry(ends[HEAD]) += flow;
        }
        self.layout.gates.iter().for_each(|gate| link(gate.ends, gate.capacity, *arriving.entry(gate.ends[TAIL])));
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        reached.insert(self.source);
        while let Some(&node) = reached.members().get(scanned) {
            onward.entry(node).iter().for_each(|&next| _ = reached.insert(next));
            scanned += 1;
        }
        reached.members().to_vec()
    }
}

pub(super) fn dimensions(plain: Dimensions) -> Dimensions {
    Dimensions { arcs: plain.arcs + 1, largest_cost: 1, has_infinite: true, shape: Shape::MaxFlow, ..plain }
}

impl Reduction for MaxFlow {
    fn start(&mut self, _: &Store, network: &mut Network) {
        network.add([self.target, self.source], INFINITE, -1);
        self.layout.gates.iter().for_each(|&NetworkArc { ends, capacity, cost }| _ = network.add(ends, capacity, cost));
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        network.set(edge, self.layout.ends(store, edge), store.capacity.get(edge), 0);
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

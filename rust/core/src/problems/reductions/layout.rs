//! The nodes of a flow problem's network: first a hub if it has slack, then an entry for each vertex with a throughput,
//! and then the store's vertices. So a plain problem has just those.
//!
//! The edges into a limited vertex end at its entry, from which one arc leads on to the vertex.

use rustc_hash::FxHashMap;

use crate::Problem;
use crate::engine::NetworkArc;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Node;
use crate::tools::arena::Id;

pub(super) struct Layout {
    first_vertex: usize,
    entries: FxHashMap<VertexId, Node>,
    /// From each entry to its vertex, unless nothing may pass.
    pub gates: Vec<NetworkArc>,
}

impl Layout {
    pub fn new(problem: &Problem, store: &Store) -> Self {
        let first_entry = usize::from(problem.has_slack());
        let first_vertex = first_entry + problem.limits().count();
        let mut layout = Self { first_vertex, entries: FxHashMap::default(), gates: Vec::new() };
        for ((label, limit), entry) in problem.limits().zip((first_entry..).map(Node::new)) {
            let (vertex, capacity) = (store.slot(label), limit.units_at(store.places().capacity) as i64);
            let gate = NetworkArc { ends: [entry, layout.node(vertex)], capacity, cost: 0 };
            layout.entries.insert(vertex, entry);
            layout.gates.extend((capacity > 0).then_some(gate));
        }
        layout
    }

    /// Only a problem with slack has it.
    pub fn hub() -> Node {
        Node::new(0)
    }

    #[inline]
    pub fn node(&self, vertex: VertexId) -> Node {
        Node::new(self.first_vertex + vertex.index())
    }

    #[inline]
    pub fn ends(&self, store: &Store, edge: EdgeId) -> [Node; 2] {
        let [tail, head] = store.ends[edge];
        let entry = if self.entries.is_empty() { None } else { self.entries.get(&head).copied() };
        [self.node(tail), entry.unwrap_or_else(|| self.node(head))]
    }

    /// Those of the nodes that are vertices.
    pub fn vertices(&self, nodes: Vec<Node>) -> Vec<VertexId> {
        nodes.into_iter().filter_map(|node| node.index().checked_sub(self.first_vertex)).map(VertexId::new).collect()
    }
}

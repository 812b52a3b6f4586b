//! Conversions from and to the graphs of petgraph.

use std::collections::HashMap;
use std::hash::BuildHasher;

use petgraph::EdgeType;
use petgraph::graph::{DiGraph, Graph, IndexType, NodeIndex};
use petgraph::graphmap::{GraphMap, NodeTrait};
use petgraph::stable_graph::StableGraph;
use petgraph::visit::{EdgeRef, GraphProp, IntoEdgeReferences, IntoNodeIdentifiers};

use crate::{Cycles, Edge, Engine, Error, IncrementalGraph, Result, Vertex};

impl IncrementalGraph {
    /// Copies a `Graph`, a `StableGraph`, a `GraphMap` or a view of one. Needs the feature `petgraph`. It costs what
    /// [`Self::insert_edges`] does.
    ///
    /// `node_map` names the vertex of each node, isolated ones too. `edge_map` gets each of petgraph's edges with an
    /// [`Edge::new`] between those vertices, and gives that its numbers. An undirected edge becomes one edge each way,
    /// unless it is a loop. Beside the graph comes petgraph's id for each of its edges, indexed by our id. The row of
    /// an error counts our edges too.
    ///
    /// ```
    /// use incgraph::{Cycles, Engine, Goal, IncrementalGraph, Problem, Witness};
    /// use petgraph::graph::{NodeIndex, UnGraph};
    ///
    /// let mut map = UnGraph::<&str, i64>::default();
    /// let [bern, thun] = ["Bern", "Thun"].map(|town| map.add_node(town));
    /// let [_lane, motorway] = [45, 20].map(|minutes| map.add_edge(bern, thun, minutes));
    ///
    /// let vertex = |town: NodeIndex| town.index() as i64;
    /// let (mut graph, roads) = IncrementalGraph::from_petgraph(&map, Engine::Auto, Cycles::Ignore, vertex, |road, edge| {
    ///     Ok(edge.with_weight(*road.weight()))
    /// })?;
    ///
    /// let trip = graph.watch(Problem::ShortestPath { source: vertex(thun), target: vertex(bern) }, Goal::Exact)?;
    /// let Witness::Path { edges, .. } = graph.solution(trip)?.witness else { unreachable!() };
    /// assert_eq!(roads[edges[0]], motorway);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    ///
    /// For a graph whose edges carry nothing, `IncrementalGraph::try_from(&graph)` is shorter.
    pub fn from_petgraph<G: IntoNodeIdentifiers + IntoEdgeReferences + GraphProp>(
        petgraph: G,
        engine: Engine,
        cycles: Cycles,
        mut node_map: impl FnMut(G::NodeId) -> Vertex,
        mut edge_map: impl FnMut(G::EdgeRef, Edge) -> Result<Edge>,
    ) -> Result<(Self, Vec<G::EdgeId>)> {
        let mut graph = Self::new(engine, cycles);
        petgraph.node_identifiers().try_for_each(|node| graph.add_vertex(node_map(node)))?;
        let (mut edges, mut ids) = (Vec::new(), Vec::new());
        for original in petgraph.edge_references() {
            let (source, target) = (node_map(original.source()), node_map(original.target()));
            let way_back = (!petgraph.is_directed() && source != target).then_some((target, source));
            for ends in std::iter::once((source, target)).chain(way_back) {
                edges.push(edge_map(original, ends.into()).map_err(|error| error.in_row(ids.len()))?);
                ids.push(original.id());
            }
        }
        graph.insert_edges(edges)?;
        Ok((graph, ids))
    }

    /// A copy whose nodes carry the vertices, and the node of each vertex. Needs the feature `petgraph`. O(n + m).
    ///
    /// `edge_map` makes what an edge carries from its id and itself. Nodes come in the order of [`Self::vertices`],
    /// and edges in that of their ids. `StableGraph::from` and `GraphMap::from_graph` lead on to petgraph's other
    /// types; a `GraphMap` keeps only the last of parallel edges.
    ///
    /// ```
    /// let mut graph = incgraph::IncrementalGraph::default();
    /// graph.insert_edges([(7, 8, 1, 20), (8, 9, 1, 5)])?;
    /// let (copy, nodes) = graph.to_petgraph(|_id, edge| edge.weight.to_f64());
    /// let distances = petgraph::algo::dijkstra(&copy, nodes[&7], None, |edge| *edge.weight());
    /// assert_eq!(distances[&nodes[&9]], 25.0);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn to_petgraph<E>(
        &self,
        mut edge_map: impl FnMut(usize, Edge) -> E,
    ) -> (DiGraph<Vertex, E>, HashMap<Vertex, NodeIndex>) {
        let mut petgraph = DiGraph::with_capacity(self.num_vertices(), self.num_edges());
        let nodes: HashMap<_, _> = self.vertices().iter().map(|&vertex| (vertex, petgraph.add_node(vertex))).collect();
        for (id, edge) in self.edge_ids().zip(self.edges()) {
            petgraph.add_edge(nodes[&edge.source], nodes[&edge.target], edge_map(id, edge));
        }
        (petgraph, nodes)
    }
}

fn from_unweighted<G: IntoNodeIdentifiers + IntoEdgeReferences + GraphProp>(
    petgraph: G,
    node_map: impl FnMut(G::NodeId) -> Vertex,
) -> Result<IncrementalGraph> {
    let copy = IncrementalGraph::from_petgraph(petgraph, Engine::default(), Cycles::default(), node_map, |_, e| Ok(e));
    copy.map(|(graph, _)| graph)
}

/// [`IncrementalGraph::from_petgraph`] with the defaults. A node's vertex is its index.
impl<N, Ty: EdgeType, Ix: IndexType> TryFrom<&Graph<N, (), Ty, Ix>> for IncrementalGraph {
    type Error = Error;

    fn try_from(petgraph: &Graph<N, (), Ty, Ix>) -> Result<Self> {
        from_unweighted(petgraph, |node| node.index() as Vertex)
    }
}

/// [`IncrementalGraph::from_petgraph`] with the defaults. A node's vertex is its index.
impl<N, Ty: EdgeType, Ix: IndexType> TryFrom<&StableGraph<N, (), Ty, Ix>> for IncrementalGraph {
    type Error = Error;

    fn try_from(petgraph: &StableGraph<N, (), Ty, Ix>) -> Result<Self> {
        from_unweighted(petgraph, |node| node.index() as Vertex)
    }
}

/// [`IncrementalGraph::from_petgraph`] with the defaults. A node is its own vertex.
impl<N: NodeTrait + Into<Vertex>, Ty: EdgeType, S: BuildHasher> TryFrom<&GraphMap<N, (), Ty, S>> for IncrementalGraph {
    type Error = Error;

    fn try_from(petgraph: &GraphMap<N, (), Ty, S>) -> Result<Self> {
        from_unweighted(petgraph, Into::into)
    }
}

use super::{Measures, arc, at_least, node, positive, vertex_count};
use crate::paper::spanner;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart};
use crate::{Error, Result};

/// A sparse subgraph with a short path for every edge, under insertions, deletions and splits. An update has no
/// proven bound here; it takes about a millisecond on ten thousand edges, amortised over rebuilds. A query costs
/// about the size of its answer, and the statistics take a pass over all paths.
///
/// ```
/// let mut spanner = incgraph::parts::Spanner::new(3, None, None)?;
/// let edges = [(0, 1), (1, 2), (0, 2)].map(|(u, v)| spanner.insert_edge(u, v, 1.0));
/// assert_eq!(spanner.embedding(edges[2].clone()?)?, [0, 1]);
/// # Ok::<(), incgraph::Error>(())
/// ```
pub struct Spanner {
    inner: spanner::Spanner,
    members: std::collections::BTreeSet<ArcId>,
    recourse: usize,
    reroutes: usize,
}

impl Spanner {
    /// A path has at most `3 hops` edges and a stretch below `6 hops`; by default `hops` is the
    /// logarithm of `n`. `max_degree`, by default `n`, scales the congestion that is allowed.
    pub fn new(n: usize, hops: Option<usize>, max_degree: Option<usize>) -> Result<Self> {
        let hops = at_least("hops", hops.unwrap_or(spanner::Spanner::usual_hops(vertex_count(n)?)), 1)?;
        let max_degree = at_least("max_degree", max_degree.unwrap_or(n.max(1)), 1)?;
        Ok(Self {
            inner: spanner::Spanner::new(n, hops, max_degree),
            members: Default::default(),
            recourse: 0,
            reroutes: 0,
        })
    }

    fn arc(&self, id: usize) -> Result<ArcId> {
        arc(id, |arc| self.inner.graph.contains(arc))
    }

    fn settle(&mut self) {
        self.reroutes += self.inner.repair();
        while let Some(arc) = self.inner.rerouted.pop() {
            let changed = if self.inner.is_member(arc) { self.members.insert(arc) } else { self.members.remove(&arc) };
            self.recourse += usize::from(changed);
        }
    }

    /// Adds an edge.
    pub fn insert_edge(&mut self, u: usize, v: usize, length: f64) -> Result<usize> {
        let n = self.inner.graph.num_nodes();
        let arc = self.inner.insert([node(u, n)?, node(v, n)?], positive("length", length)?);
        self.settle();
        Ok(arc.index())
    }

    /// Removes an edge.
    pub fn delete_edge(&mut self, id: usize) -> Result<()> {
        let arc = self.arc(id)?;
        self.inner.delete(arc);
        self.inner.rerouted.insert(arc);
        self.settle();
        Ok(())
    }

    /// Returns a new vertex, which takes these edges from `v`.
    pub fn split_vertex(&mut self, v: usize, edge_ids: &[usize]) -> Result<usize> {
        let (vertex, mut moved) = (node(v, self.inner.graph.num_nodes())?, Vec::new());
        for &id in edge_ids {
            let before = moved.len();
            moved.extend(Dart::both(self.arc(id)?).into_iter().filter(|&dart| self.inner.graph.tail(dart) == vertex));
            if moved.len() == before {
                return Err(Error::Invalid(format!("edge {id} does not touch vertex {v}")));
            }
        }
        let new = self.inner.split(vertex, &moved);
        self.settle();
        Ok(new.index())
    }

    /// The spanner's edges, in increasing order.
    pub fn edges(&self) -> Vec<usize> {
        self.members.iter().map(|arc| arc.index()).collect()
    }

    /// The spanner's edges on the way from an edge's `u` to its `v`.
    pub fn embedding(&self, id: usize) -> Result<Vec<usize>> {
        Ok(self.inner.path(self.arc(id)?).iter().map(|dart| dart.arc().index()).collect())
    }

    /// Size, stretch and congestion now, and the changes to the spanner and to paths so far.
    pub fn measures(&self) -> Measures {
        let (graph, mut congestion) = (&self.inner.graph, Arena::<ArcId, f64>::default());
        let stretch = |arc| {
            let members = self.inner.path(arc).iter().map(|dart| dart.arc());
            let length: f64 = members
                .inspect(|&member| *congestion.entry(member) += 1.0)
                .map(|member| graph.length(member) as f64)
                .sum();
            length / graph.length(arc) as f64
        };
        let stretches: Vec<_> = graph.arcs().map(stretch).collect();
        vec![
            ("edges", self.members.len() as f64),
            ("mean_stretch", stretches.iter().sum::<f64>() / stretches.len().max(1) as f64),
            ("max_stretch", stretches.into_iter().fold(0.0, f64::max)),
            ("max_congestion", congestion.values().iter().copied().fold(0.0, f64::max)),
            ("recourse", self.recourse as f64),
            ("reroutes", self.reroutes as f64),
        ]
    }
}

use super::{Measures, arc, node, positive, vertex_count};
use crate::Result;
use crate::paper::cover::Cover;
use crate::paper::multigraph::Multigraph;
use crate::tools::arena::Id;
use crate::work::Work;

/// Few small clusters such that every ball of a radius lies inside one, under insertions and deletions. A change
/// only takes note, and the next query does the rebuilds that are due, which take a fraction of a millisecond for
/// each change on ten thousand edges.
///
/// ```
/// let mut cover = incgraph::parts::NeighborhoodCover::new(3, 2.0)?;
/// cover.insert_edge(0, 1, 1.0)?;
/// cover.insert_edge(1, 2, 50.0)?;
/// assert_eq!(cover.clusters()?, [vec![0, 1], vec![2]]);
/// # Ok::<(), incgraph::Error>(())
/// ```
pub struct NeighborhoodCover {
    graph: Multigraph,
    cover: Cover,
    radius: i128,
    work: Work,
}

impl NeighborhoodCover {
    /// A cover of `n` vertices without edges.
    pub fn new(n: usize, radius: f64) -> Result<Self> {
        // The margin keeps in the ball a path whose floats add up to the radius only after rounding.
        let radius = positive("radius", radius).map(|radius| radius + (radius >> 40))?;
        Ok(Self {
            graph: Multigraph::with_nodes(vertex_count(n)?),
            cover: Cover::new(radius),
            radius,
            work: Work::default(),
        })
    }

    /// Adds an edge.
    pub fn insert_edge(&mut self, u: usize, v: usize, length: f64) -> Result<usize> {
        let n = self.graph.num_nodes();
        let arc = self.graph.add([node(u, n)?, node(v, n)?], positive("length", length)?);
        self.cover.insert(&self.graph, arc);
        Ok(arc.index())
    }

    /// Removes an edge.
    pub fn delete_edge(&mut self, id: usize) -> Result<()> {
        let arc = arc(id, |arc| self.graph.contains(arc))?;
        let ends = self.graph.remove(arc);
        self.cover.delete(&self.graph, arc, ends, &mut self.work);
        Ok(())
    }

    /// Does the rebuilds that are due. The queries call it themselves.
    pub fn settle(&mut self) -> Result<()> {
        self.cover.settle(&self.graph, &mut self.work)
    }

    /// The clusters, each in increasing order.
    pub fn clusters(&mut self) -> Result<Vec<Vec<usize>>> {
        self.settle()?;
        Ok(self
            .cover
            .clusters(&self.graph)
            .into_iter()
            .map(|cluster| cluster.into_iter().map(Id::index).collect())
            .collect())
    }

    /// The clusters that hold a vertex, a bound on their depth in radii, and the work so far.
    pub fn measures(&mut self) -> Result<Measures> {
        let (clusters, mut overlap) = (self.clusters()?, vec![0.0; self.graph.num_nodes()]);
        clusters.iter().flatten().for_each(|&vertex| overlap[vertex] += 1.0);
        let stats = self.work.stats;
        Ok(vec![
            ("clusters", clusters.len() as f64),
            ("mean_overlap", overlap.iter().sum::<f64>() / overlap.len().max(1) as f64),
            ("max_overlap", overlap.into_iter().fold(0.0, f64::max)),
            ("stretch_bound", self.cover.greatest_depth() as f64 / self.radius as f64),
            ("cover_rebuilds", stats.cover_rebuilds as f64),
            ("cover_recourse", stats.cover_recourse as f64),
            ("cover_terminals", stats.cover_terminals as f64),
            ("sparsifier_recourse", stats.sparsifier_recourse as f64),
        ])
    }
}

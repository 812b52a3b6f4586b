use rustc_hash::FxHashMap;

use super::min_ratio::slope;
use super::{arc, fixed, float, node, positive, vertex_count};
use crate::paper::Slope;
use crate::paper::link_cut::{CellId, DetectingForest};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::{Error, ErrorKind, Result};

/// A forest with path sums, flow along paths, and detection of edges that have carried much. Each
/// call takes O(log n) amortised time.
///
/// ```
/// let mut forest = incgraph::parts::LinkCutForest::new(3, 1.0)?;
/// let (short, long) = (forest.insert_edge(0, 1, 1.0, 2.0)?, forest.insert_edge(2, 1, 8.0, 5.0)?);
/// assert_eq!(forest.path_sums(0, 2)?, (9.0, -3.0));
/// forest.add_flow(0, 2, 0.25)?;
/// assert_eq!((forest.flow(short)?, forest.detect()), (0.25, vec![long]));
/// # Ok::<(), incgraph::Error>(())
/// ```
pub struct LinkCutForest {
    forest: DetectingForest,
    n: usize,
    vertices: FxHashMap<Node, CellId>,
    edges: Arena<ArcId, Option<(CellId, Slope)>>,
    ids: FxHashMap<CellId, ArcId>,
    epsilon: f64,
}

impl LinkCutForest {
    /// An edge is detected once its length times its absolute flow reaches `epsilon`.
    pub fn new(n: usize, epsilon: f64) -> Result<Self> {
        positive("epsilon", epsilon)?;
        let (forest, vertices, edges, ids) = Default::default();
        Ok(Self { forest, n: vertex_count(n)?, vertices, edges, ids, epsilon })
    }

    fn cells(&mut self, u: usize, v: usize) -> Result<[CellId; 2]> {
        Ok([node(u, self.n)?, node(v, self.n)?]
            .map(|node| *self.vertices.entry(node).or_insert_with(|| self.forest.trees.add_vertex())))
    }

    fn edge(&self, id: usize) -> Result<(ArcId, CellId, Slope)> {
        let arc = arc(id, |arc| arc.index() < self.edges.len())?;
        self.edges[arc].map(|(cell, slope)| (arc, cell, slope)).ok_or(Error::UnknownEdge(id))
    }

    fn allowance(&self, slope: Slope) -> i128 {
        (self.epsilon / float(slope.length) * super::UNIT).ceil() as i128
    }

    /// Whether two vertices are in one tree.
    pub fn connected(&mut self, u: usize, v: usize) -> Result<bool> {
        let [from, to] = self.cells(u, v)?;
        Ok(self.forest.slope(from, to).is_some())
    }

    /// Links two trees. `gradient` and flow count from `u` to `v`.
    pub fn insert_edge(&mut self, u: usize, v: usize, length: f64, gradient: f64) -> Result<usize> {
        let (slope, [tail, head]) = (slope(length, gradient)?, self.cells(u, v)?);
        if self.connected(u, v)? {
            return Err(ErrorKind::AlreadyConnected.error(&[&u, &v]));
        }
        let cell = self.forest.link(tail, head, slope, self.allowance(slope));
        let arc = self.edges.push(Some((cell, slope)));
        self.ids.insert(cell, arc);
        Ok(arc.index())
    }

    /// Changes an edge's length and gradient, and starts counting afresh towards its detection.
    pub fn update_edge(&mut self, id: usize, length: f64, gradient: f64) -> Result<()> {
        let ((arc, cell, _), slope) = (self.edge(id)?, slope(length, gradient)?);
        self.forest.update(cell, slope, self.allowance(slope));
        self.edges[arc] = Some((cell, slope));
        Ok(())
    }

    /// Cuts an edge.
    pub fn delete_edge(&mut self, id: usize) -> Result<()> {
        let (arc, cell, _) = self.edge(id)?;
        self.forest.cut(cell);
        self.edges[arc] = None;
        Ok(())
    }

    /// The length and the gradient of the path from `u` to `v`.
    pub fn path_sums(&mut self, u: usize, v: usize) -> Result<(f64, f64)> {
        let [from, to] = self.cells(u, v)?;
        let slope = self.forest.slope(from, to).ok_or_else(|| ErrorKind::NotConnected.error(&[&u, &v]))?;
        Ok((float(slope.length), float(slope.gradient)))
    }

    /// Sends flow along the path from `u` to `v`.
    pub fn add_flow(&mut self, u: usize, v: usize, amount: f64) -> Result<()> {
        let (amount, [from, to]) = (fixed("amount", amount)?, self.cells(u, v)?);
        self.path_sums(u, v).map(|_| self.forest.push(from, to, amount))
    }

    /// An edge's net flow.
    pub fn flow(&mut self, id: usize) -> Result<f64> {
        Ok(float(self.forest.trees.load(self.edge(id)?.1).flow))
    }

    /// The sum of the absolute amounts sent along an edge.
    pub fn absolute_flow(&mut self, id: usize) -> Result<f64> {
        Ok(float(self.forest.trees.load(self.edge(id)?.1).traffic))
    }

    /// The edges whose length times absolute flow since their last detection has reached epsilon.
    pub fn detect(&mut self) -> Vec<usize> {
        let mut ids: Vec<_> = self.forest.detect().iter().map(|cell| self.ids[cell].index()).collect();
        ids.sort_unstable();
        ids.dedup();
        for (_, cell, slope) in ids.iter().filter_map(|&id| self.edge(id).ok()).collect::<Vec<_>>() {
            self.forest.update(cell, slope, self.allowance(slope));
        }
        ids
    }
}

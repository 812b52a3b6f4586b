//! The questions that a watch of distances answers.

use super::IncrementalGraph;
use crate::paths::Distances;
use crate::results::Origin;
use crate::store::Store;
use crate::{Error, ErrorKind, Number, Result, Solution, Value, Vertex, WatchId, Witness};

impl IncrementalGraph {
    /// A vertex's distance for a watch of [`Problem::Distances`](crate::Problem::Distances), or `None` if no path leads
    /// there. Like the other questions about distances, it fails with [`Error::Unbounded`] while one is infinite. O(1).
    ///
    /// ```
    /// use incgraph::{Event, Goal, IncrementalGraph, Problem};
    ///
    /// let mut roads = IncrementalGraph::default();
    /// roads.insert_edges([(0, 1, 1, 4), (1, 2, 1, 3), (0, 2, 1, 9)])?;
    /// let watch = roads.watch(Problem::distances([0]), Goal::Exact)?;
    /// assert_eq!(roads.distance(watch, 2)?, Some(7.into()));
    /// assert_eq!(roads.remove_edge(0)?, [Event::DistancesChanged { edge: 0, watch, count: 2 }]);
    /// assert_eq!((roads.distance(watch, 1)?, roads.path(watch, 2)?.value), (None, 9.into()));
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn distance(&mut self, watch: WatchId, vertex: Vertex) -> Result<Option<Value>> {
        let slot = self.store.find_vertex(vertex)?;
        Ok(self.finite_distances(watch)?.0.distance(slot))
    }

    /// The nearest floats to the distances of some vertices, with `None` where no path leads. O(1) for each.
    pub fn distances(
        &mut self,
        watch: WatchId,
        vertices: impl IntoIterator<Item = Vertex>,
    ) -> Result<Vec<Option<f64>>> {
        let (distances, store) = self.finite_distances(watch)?;
        let places = distances.places();
        let float = |units: i128| match i64::try_from(units) {
            Ok(units) if units < i64::MAX => Number { units, places }.to_f64(),
            _ => Value::new(units.into(), places).to_f64(),
        };
        vertices.into_iter().map(|vertex| Ok(distances.units(store.find_vertex(vertex)?).map(float))).collect()
    }

    /// How many vertices have a distance, the sources included. O(1).
    pub fn num_reachable(&mut self, watch: WatchId) -> Result<usize> {
        Ok(self.finite_distances(watch)?.0.num_reachable())
    }

    /// A path between a source and a vertex whose weight is the vertex's distance, in the direction of its edges. It
    /// comes without a proof, which the watch's [`Self::solution`] has. Fails with [`Error::Infeasible`] if there is
    /// none. It takes O(1) for each of its edges.
    pub fn path(&mut self, watch: WatchId, vertex: Vertex) -> Result<Solution> {
        let slot = self.store.find_vertex(vertex)?;
        let (distances, store) = self.finite_distances(watch)?;
        let Some(value) = distances.distance(slot) else {
            let reached = store.labels.present().filter(|&vertex| distances.units(vertex).is_some());
            return Err(Error::Infeasible { cut: store.labels_of(reached) });
        };
        let edges = distances.path(store, slot);
        let mut vertices = store.tails_of(&edges);
        vertices.push(edges.last().map_or(vertex, |&last| store.edge(last).target));
        let witness = Witness::Path { vertices, edges: store.ids_of(edges), potentials: None };
        let origin = Origin { edges: self.versions.current(), ..Origin::default() };
        Ok(Solution { origin, ..Solution::new(value, self.num_edges(), witness) })
    }

    pub(super) fn recall_distances(&mut self) -> Result<()> {
        self.open.iter().try_for_each(|id| self.watches[id.0].recall_distances(&self.store, &mut self.work))?;
        self.list_active_watches();
        Ok(())
    }

    fn finite_distances(&mut self, watch: WatchId) -> Result<(&Distances, &Store)> {
        let position = self.position(watch)?;
        self.watches[position].check_open()?;
        self.check_settled()?;
        let wrong = || ErrorKind::WrongProblem.error(&[&"a watch of distances", &"distances"]);
        Ok((self.watches[position].finite_distances(&self.store, &mut self.work)?.ok_or_else(wrong)?, &self.store))
    }
}

//! The side of a watch that follows distances. It has no goal, and counts the vertices that have moved.

use super::Watch;
use crate::paths::{Distances, Orientation, Outcome};
use crate::store::Store;
use crate::work::Work;
use crate::{Amounts, Error, Event, Prices, Problem, Result, Solution, WatchId, Witness};

/// Empty for every other problem, and until a watch of distances is first examined.
#[derive(Default)]
pub(super) struct DistanceState {
    pub distances: Option<Box<Distances>>,
    /// Whether a change has been examined and not published.
    pub is_examined: bool,
}

/// A copy must recall its distances.
impl Clone for DistanceState {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl DistanceState {
    pub(super) fn drop_unpublished(&mut self) {
        self.is_examined = false;
        self.distances.iter_mut().for_each(|distances| distances.drop_unpublished());
    }

    pub(super) fn truncate(&mut self, len: usize) {
        self.is_examined = false;
        self.distances.iter_mut().for_each(|distances| distances.truncate(len));
    }
}

impl Watch {
    /// Finds the distances of a copy or a loaded graph. They must be known before a change, to count those that move.
    pub fn recall_distances(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        if self.formulation.problem.is_distances() && self.table.distances.is_none() {
            self.examine_distances(store, store.len(), work).inspect_err(|_| self.table.distances = None)?;
            self.take_on_distances(store);
        }
        Ok(())
    }

    pub(super) fn examine_distances(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        let Problem::Distances { ref sources, reverse, longest } = *self.formulation.problem else { return Ok(()) };
        let orientation = Orientation { reverse, longest };
        let new = || Distances::new(sources.iter().map(|&label| store.slot(label)).collect(), orientation);
        self.table.distances.get_or_insert_with(|| Box::new(new())).examine(store, len, work)?;
        self.table.is_examined = true;
        Ok(())
    }

    fn take_on_distances(&mut self, store: &Store) -> Option<Outcome> {
        self.table.is_examined = false;
        let distances = self.table.distances.as_mut()?;
        let outcome = distances.publish(store);
        self.status.value = Some(distances.value());
        Some(outcome)
    }

    pub(super) fn publish_distances(&mut self, store: &Store, watch: WatchId, edge: Option<usize>) -> Option<Event> {
        match self.take_on_distances(store)? {
            Outcome::Moved(0) | Outcome::StayedUnbounded => None,
            Outcome::Moved(count) => Some(Event::DistancesChanged { edge: edge?, watch, count }),
            Outcome::BecameUnbounded => {
                let cycle = self.table.distances.as_ref()?.known_cycle()?;
                Some(Event::Unbounded { edge: edge?, watch, edges: store.ids_of(cycle.iter().copied()) })
            }
        }
    }

    /// `None` for another problem. Fails while a distance is infinite.
    pub fn finite_distances(&mut self, store: &Store, work: &mut Work) -> Result<Option<&mut Distances>> {
        self.recall_distances(store, work)?;
        let Some(distances) = self.table.distances.as_deref_mut() else { return Ok(None) };
        match distances.cycle(store, work)? {
            Some(cycle) => Err(Error::Unbounded { edges: store.ids_of(cycle.iter().copied()) }),
            None => Ok(Some(distances)),
        }
    }
}

pub(super) fn solution(distances: &Distances, store: &Store) -> Solution {
    let reached = || store.labels.present().filter_map(|vertex| Some((vertex, distances.units(vertex)?)));
    let amounts =
        Amounts::new(distances.num_reachable(), reached().map(|(_, units)| units).enumerate(), distances.places());
    let table = Prices { vertices: store.labels_of(reached().map(|(vertex, _)| vertex)), amounts };
    Solution::new(distances.value(), store.num_edges(), Witness::Distances { distances: table })
}

//! A watch's solutions, and what has changed in them.

use super::reading::{Reading, Source};
use super::{Watch, distances};
use crate::problems::{Optimiser, Wanted};
use crate::store::{EdgeId, Store};
use crate::work::Work;
use crate::{Changes, Error, Result, Solution, Vertex};

/// Nothing is kept until the optimum is first read.
#[derive(Default)]
pub(crate) struct LastReading(Option<Box<Reading>>);

/// A copy has read nothing.
impl Clone for LastReading {
    fn clone(&self) -> Self {
        Self::default()
    }
}

impl LastReading {
    /// Without an optimiser the next reading compares everything, and needs to know only the edges that have gone.
    pub(super) fn note_changes(&mut self, store: &Store, edges: &[EdgeId], optimiser: Option<&dyn Optimiser>) {
        let Some(reading) = &mut self.0 else { return };
        for &edge in edges {
            if !store.is_present(edge) {
                reading.note_removal(store, edge);
            } else if optimiser.is_some() {
                reading.note_change(store, edge);
            }
        }
    }

    /// Hears that the slots from `len` on go.
    pub(super) fn note_removals(&mut self, store: &Store, len: usize) {
        if let Some(reading) = &mut self.0 {
            store.edges_in(len..store.len()).for_each(|edge| reading.note_removal(store, edge));
        }
    }

    pub(super) fn note_source(&mut self, source: Vertex) {
        self.0.iter_mut().for_each(|reading| reading.note_source(source));
    }

    /// Returns to the last reading before the what-if of this depth.
    pub fn end_what_if(&mut self, depth: usize) {
        self.0 = self.0.take().and_then(|reading| reading.before_what_if(depth));
    }

    fn updated(&mut self, source: Source, depth: usize, work: &mut Work) -> Result<&mut Reading> {
        Ok(match &mut self.0 {
            Some(reading) => reading.update(source, depth, work).map(|()| reading)?,
            none => none.insert(Box::new(Reading::first(source, depth))),
        })
    }
}

impl Watch {
    /// The optimum with its proof, inside `depth` what-ifs.
    pub fn optimum(&mut self, store: &Store, depth: usize, work: &mut Work) -> Result<Solution> {
        if let Some(distances) = self.finite_distances(store, work)? {
            return Ok(distances::solution(distances, store));
        }
        self.solved(store, Wanted::Optimum, work, |source, reading, work| {
            let Source { formulation, optimiser, .. } = source;
            let flow = reading.updated(Source { formulation, store, optimiser }, depth, work)?.flow(formulation, store);
            optimiser.solution(formulation, store, Some(flow), Wanted::Optimum, work)
        })
    }

    /// Any solution that is at least as good as the watch's value.
    pub fn held_solution(&mut self, store: &Store, work: &mut Work) -> Result<Solution> {
        if let Some(distances) = self.finite_distances(store, work)? {
            return Ok(distances::solution(distances, store));
        }
        self.prepare(store);
        let wanted = Wanted::AtMost(self.standing);
        self.solved(store, wanted, work, |Source { formulation, optimiser, .. }, _, work| {
            optimiser.solution(formulation, store, None, wanted, work)
        })
    }

    pub fn changes(&mut self, store: &Store, depth: usize, work: &mut Work) -> Result<Changes> {
        if let Some(distances) = self.finite_distances(store, work)? {
            return Ok(Changes::Distances(distances.changes(store)));
        }
        self.solved(store, Wanted::Optimum, work, |source, reading, work| {
            let formulation = source.formulation;
            Ok(reading.updated(source, depth, work)?.changes(formulation, store))
        })
    }

    /// The vertices that the next changes may name, though they have gone.
    pub fn unreported_vertices(&self, store: &Store) -> impl Iterator<Item = Vertex> {
        let of_distances = self.table.distances.iter().flat_map(|distances| distances.unreported_vertices(store));
        self.reading.0.iter().flat_map(|reading| reading.vertices()).chain(of_distances)
    }

    /// Finds such a solution and lets `read` look at it, or fails with the reason why there is none.
    fn solved<T>(
        &mut self,
        store: &Store,
        wanted: Wanted,
        work: &mut Work,
        read: impl FnOnce(Source, &mut LastReading, &mut Work) -> Result<T>,
    ) -> Result<T> {
        self.prepare(store);
        let Self { formulation, solving, reading, .. } = self;
        solving.ask(formulation, store, store.len(), work, |optimiser, work| optimiser.solve(store, wanted, work))?;
        let optimiser = solving.optimiser_mut().expect("the question has been answered");
        let answer =
            optimiser.outcome(store, work).and_then(|_| read(Source { formulation, store, optimiser }, reading, work));
        if matches!(answer, Err(Error::Interrupted | Error::Stalled)) {
            solving.discard();
        }
        answer
    }
}

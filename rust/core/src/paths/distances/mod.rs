//! The distance of every vertex from the nearest of some sources, on every engine.
//!
//! It keeps a tree of shortest paths. A change is first examined, which can be undone, and then published, which tells
//! how many distances have moved. While a negative cycle is within reach, the tree stays as it last was.

mod journal;
mod repair;
#[cfg(test)]
mod tests;
mod tree;

use rustc_hash::FxHashMap;

use super::route::Runaway;
use super::view::{Orientation, View};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::TAIL;
use crate::tools::arena::Id;
use crate::work::{Attempt, Budget, Work, effort};
use crate::{DistanceChange, Result, Value, Vertex};
use journal::JournalledTree;
use tree::{Label, Tree};

/// Once one edge in this many has changed, a repair would settle nearly everything again.
const LARGE_BATCH: usize = 8;

/// The distances at the last call of `changes`, where they differ now. `None` before the first call.
type Unreported = Option<FxHashMap<Vertex, Option<Value>>>;

/// What the end of a what-if or a failed transaction must put back. The outermost has depth 1.
struct Bookmark {
    depth: usize,
    journal: usize,
    is_finite: bool,
    /// Once `changes` has been called inside.
    unreported: Option<Unreported>,
}

/// What a published change has done.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Outcome {
    /// So many distances are new.
    Moved(usize),
    /// A cycle has come to make one infinite.
    BecameUnbounded,
    StayedUnbounded,
}

#[derive(Default)]
pub(crate) struct Distances {
    /// Sorted.
    sources: Vec<VertexId>,
    orientation: Orientation,
    labels: JournalledTree,
    /// Whether the tree is right for the edges as they were at the last publication.
    is_finite: bool,
    /// The same for the change under examination.
    will_be_finite: bool,
    runaway: Option<Runaway>,
    /// The decimal places of its weights.
    runaway_places: u8,
    /// How many slots it has taken in, and those of them that have changed since.
    fed: usize,
    changed: Vec<EdgeId>,
    budget: Budget,
    unreported: Unreported,
    bookmarks: Vec<Bookmark>,
}

impl Distances {
    /// It knows nothing until it has examined the store.
    pub fn new(mut sources: Vec<VertexId>, orientation: Orientation) -> Self {
        sources.sort_unstable();
        sources.dedup();
        Self { sources, orientation, ..Self::default() }
    }

    fn view<'a>(&self, store: &'a Store) -> View<'a> {
        View::new(store, self.fed, None).oriented(self.orientation)
    }

    /// Hears of the removal, the return or the new numbers of some edges.
    pub fn refresh(&mut self, store: &Store, edges: &[EdgeId]) {
        self.runaway.take_if(|_| self.runaway_places != store.places().weight);
        self.runaway.iter_mut().for_each(|runaway| edges.iter().for_each(|&edge| runaway.refresh(store, edge)));
        // The end of a what-if lists edges that the next change mostly lists again.
        if self.changed.len() > 2 * store.len() {
            self.changed.sort_unstable();
            self.changed.dedup();
        }
        self.changed.extend(edges);
    }

    /// Forgets the slots from `len` on, and what has not been published.
    pub fn truncate(&mut self, len: usize) {
        self.drop_unpublished();
        self.runaway.take_if(|runaway| (len..self.fed).any(|slot| runaway.contains(EdgeId::new(slot))));
        self.fed = self.fed.min(len);
    }

    pub fn drop_unpublished(&mut self) {
        self.labels.drop_unpublished();
        self.will_be_finite = self.is_finite;
    }

    /// Finds the distances along the edges in the first `len` slots. After an error nothing of that is left.
    pub fn examine(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        self.changed.retain(|edge| edge.index() < self.fed);
        if self.is_finite {
            self.changed.extend(store.edges_in(self.fed..len));
        }
        self.fed = len;
        self.solve(store, work).inspect_err(|_| self.drop_unpublished())?;
        self.changed.clear();
        Ok(())
    }

    fn solve(&mut self, store: &Store, work: &mut Work) -> Result<()> {
        let (view, items) = (self.view(store), self.fed + store.vertex_slots());
        if self.runaway.as_ref().is_some_and(|runaway| runaway.holds(self.orientation.sign())) {
            self.will_be_finite = false;
            return Ok(());
        }
        (self.runaway, self.will_be_finite) = (None, true);
        let is_small = self.changed.len() <= 1 + items / LARGE_BATCH;
        if self.is_finite && is_small && self.labels.tree.places == store.places().weight {
            let repair = |work: &mut Work| repair::repair(view, &mut self.labels, &self.sources, &self.changed, work);
            match work.attempt(self.budget.for_size(items, effort::PATH_SOLVE), repair)? {
                Attempt::Done(()) => return Ok(()),
                Attempt::OverBudget => work.stats.abandoned_repairs += 1,
            }
        }
        let before = work.spent();
        match Tree::grow(view, &self.sources, work)? {
            Ok(tree) => self.labels.replace(tree),
            Err(mut cycle) => {
                let way = view.way_to(&self.sources, view.ends(cycle[0])[TAIL], work)?;
                self.orientation.order(&mut cycle);
                self.labels.drop_unpublished();
                (self.runaway, self.will_be_finite) = (Some(Runaway::new(store, cycle, [way])), false);
                self.runaway_places = store.places().weight;
            }
        }
        work.stats.fresh_solves += 1;
        self.budget.learn(work.spent() - before, items);
        Ok(())
    }

    pub fn publish(&mut self, store: &Store) -> Outcome {
        let was_finite = std::mem::replace(&mut self.is_finite, self.will_be_finite);
        let outcome = match (was_finite, self.is_finite) {
            (true, true) => {
                let mut count = 0;
                self.labels.for_each_change(|_, _| count += 1);
                Outcome::Moved(count)
            }
            (false, true) => Outcome::Moved(self.labels.tree.reached),
            (true, false) => Outcome::BecameUnbounded,
            (false, false) => Outcome::StayedUnbounded,
        };
        self.note_unreported(store);
        self.labels.publish();
        if self.bookmarks.is_empty() {
            self.labels.forget();
        }
        outcome
    }

    fn note_unreported(&mut self, store: &Store) {
        let Some(mut unreported) = self.unreported.take() else { return };
        // A label that has been removed and mentioned again has two slots, and only the earlier one had a distance.
        let mut moved = Vec::new();
        self.labels.for_each_change(|vertex, old| moved.push((vertex, old)));
        moved.sort_unstable_by_key(|&(vertex, _)| vertex);
        moved.iter().for_each(|&(vertex, old)| _ = unreported.entry(store.labels.label(vertex)).or_insert(old));
        // Inside a scope an entry must stay, as the change that makes it needless may be undone.
        for (vertex, _) in moved.into_iter().take_while(|_| self.bookmarks.is_empty()) {
            let label = store.labels.label(vertex);
            if unreported.get(&label) == Some(&self.unsigned_distance(store.labels.find(label))) {
                unreported.remove(&label);
            }
        }
        self.unreported = Some(unreported);
    }

    pub fn begin_scope(&mut self, depth: usize) {
        self.bookmarks.push(Bookmark {
            depth,
            journal: self.labels.bookmark(),
            is_finite: self.is_finite,
            unreported: None,
        });
    }

    /// Ends the scope of this depth, whose changes stay.
    pub fn keep_scope(&mut self, depth: usize) {
        self.bookmarks.pop_if(|bookmark| bookmark.depth == depth);
        if self.bookmarks.is_empty() {
            self.labels.forget();
        }
    }

    /// Goes back to the start of the scope of this depth, as the store has.
    pub fn undo_scopes(&mut self, depth: usize) {
        while let Some(bookmark) = self.bookmarks.pop_if(|bookmark| bookmark.depth >= depth) {
            self.labels.return_to(bookmark.journal);
            (self.is_finite, self.will_be_finite) = (bookmark.is_finite, bookmark.is_finite);
            bookmark.unreported.into_iter().for_each(|unreported| self.unreported = unreported);
        }
    }

    /// Moves from a store to its compacted twin, outside all scopes.
    pub fn renumber(&mut self, old: &Store, new: &Store) {
        let (tree, edge) = (&self.labels.tree, |edge: EdgeId| new.find_edge(old.id(edge.get()?)).ok());
        if let Some(unreported) = &mut self.unreported {
            // Vertices that went while there was no tree to tell.
            let gone =
                tree.labels.iter().filter(|&(vertex, label)| label.is_reached() && !old.labels.is_present(vertex));
            gone.for_each(|(vertex, &label)| {
                _ = unreported.entry(old.labels.label(vertex)).or_insert(tree.value(label))
            });
        }
        let moved = |label: Label| Label { via: edge(label.via).unwrap_or_default(), ..label };
        let labels = old.labels.present().map(|vertex| moved(tree.label(vertex))).collect();
        self.labels = JournalledTree::new(Tree::of(labels, tree.places, tree.may_be_negative));
        self.sources.iter_mut().for_each(|source| *source = new.slot(old.labels.label(*source)));
        self.changed =
            self.changed.iter().filter(|edge| edge.index() < old.len()).filter_map(|&changed| edge(changed)).collect();
        (self.runaway, self.fed) = (None, old.edges_in(0..self.fed).count());
    }

    /// The cycle that makes a distance infinite, if there is one. A what-if or a compaction may have lost it, and it is
    /// then found again.
    pub fn cycle(&mut self, store: &Store, work: &mut Work) -> Result<Option<&[EdgeId]>> {
        if !self.is_finite {
            self.examine(store, store.len(), work)?;
        }
        Ok(self.known_cycle())
    }

    pub fn known_cycle(&self) -> Option<&[EdgeId]> {
        self.runaway.as_ref().filter(|_| !self.is_finite).map(Runaway::cycle)
    }

    /// The sum of the distances.
    pub fn value(&self) -> Value {
        let tree = &self.labels.tree;
        self.orientation.signed(if self.is_finite { Value::new(tree.total, tree.places) } else { Value::NEG_INFINITY })
    }

    pub fn num_reachable(&self) -> usize {
        self.labels.tree.reached
    }

    fn unsigned_distance(&self, vertex: Option<VertexId>) -> Option<Value> {
        self.labels.tree.value(self.labels.tree.label(vertex?))
    }

    pub fn distance(&self, vertex: VertexId) -> Option<Value> {
        self.unsigned_distance(Some(vertex)).map(|distance| self.orientation.signed(distance))
    }

    /// A distance in whole units, and their decimal places.
    #[inline]
    pub fn units(&self, vertex: VertexId) -> Option<i128> {
        let label = self.labels.tree.label(vertex);
        label.is_reached().then(|| label.distance * i128::from(self.orientation.sign()))
    }

    pub fn places(&self) -> u8 {
        self.labels.tree.places
    }

    /// The path between a source and a vertex that has a distance, in the direction of its edges.
    pub fn path(&self, store: &Store, vertex: VertexId) -> Vec<EdgeId> {
        let (view, via) = (self.view(store), |vertex| self.labels.tree.label(vertex).via.get());
        let mut path = Vec::from_iter(std::iter::successors(via(vertex), |&edge| via(view.ends(edge)[TAIL])));
        path.reverse();
        self.orientation.order(&mut path);
        path
    }

    /// What differs from the last call.
    pub fn changes(&mut self, store: &Store) -> Vec<DistanceChange> {
        let unreported = self.unreported.replace(FxHashMap::default());
        let mut old: Vec<_> = match &unreported {
            Some(unreported) => unreported.iter().map(|(&vertex, &old)| (vertex, old)).collect(),
            None => store.labels.all().iter().map(|&vertex| (vertex, None)).collect(),
        };
        if let Some(bookmark) = self.bookmarks.last_mut() {
            bookmark.unreported.get_or_insert(unreported);
        }
        old.sort_by_cached_key(|&(vertex, _)| (store.labels.find(vertex), vertex));
        let change = |(vertex, old): (Vertex, Option<Value>)| DistanceChange {
            vertex,
            old_distance: old.map(|old| self.orientation.signed(old)),
            distance: store.labels.find(vertex).and_then(|slot| self.distance(slot)),
        };
        old.into_iter().map(change).filter(|change| change.old_distance != change.distance).collect()
    }

    /// The vertices that the next `changes` may name.
    pub fn unreported_vertices(&self, store: &Store) -> impl Iterator<Item = Vertex> {
        let is_lagging = self.unreported.is_some() && !self.is_finite;
        let lagging =
            self.labels.tree.labels.iter().take_while(move |_| is_lagging).filter(|(_, label)| label.is_reached());
        let lagging = lagging.map(|(vertex, _)| store.labels.label(vertex));
        self.unreported.iter().flat_map(|unreported| unreported.keys().copied()).chain(lagging)
    }
}

//! Changes that are undone again, from a journal.
//!
//! Insertions need no entries, as they only fill new slots. Solvers are not journalled: they hear of
//! the inverse changes, and do nothing about them until they are next asked.

use std::sync::Arc;

use super::IncrementalGraph;
use super::history::Bookmark;
use crate::components::Parts;
use crate::store::{Checkpoint, EdgeId, Numbers, Size, VertexId};
use crate::tools::arena::Id;
use crate::{Number, Problem, Vertex, WatchId, WatchStatus};

/// Most changes concern one edge, and need no allocation.
pub(super) type Few<T> = smallvec::SmallVec<[T; 1]>;

/// What undoing a change needs.
pub(super) enum Change {
    /// `parts` is `None` if the keeper of cycles has not followed the removal.
    Removal {
        edges: Few<EdgeId>,
        numbers: Few<Numbers>,
        parts: Option<Vec<Parts>>,
    },
    Update {
        edges: Few<EdgeId>,
        numbers: Few<Numbers>,
    },
    VertexRemoval(VertexId),
    Demands {
        watch: WatchId,
        old: Arc<Problem>,
    },
    /// `old` is its cost of going without, if it was declared.
    Source {
        watch: WatchId,
        vertex: Vertex,
        old: Option<Number>,
    },
}

impl Change {
    fn edges(&self) -> &[EdgeId] {
        match self {
            Self::Removal { edges, .. } | Self::Update { edges, .. } => edges,
            Self::VertexRemoval(_) | Self::Demands { .. } | Self::Source { .. } => &[],
        }
    }
}

/// Names a what-if that [`IncrementalGraph::begin_what_if`] has begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the changes stay, and the journal grows, until this is ended"]
pub struct WhatIf(u64);

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Purpose {
    WhatIf,
    Transaction,
}

/// The state at the start of a what-if or a transaction.
struct Scope {
    name: WhatIf,
    /// How many transactions are open inside it.
    transactions: usize,
    last_changed: Option<usize>,
    changes: usize,
    suspects: usize,
    store: Checkpoint,
    history: Bookmark,
    /// How many watches had been made, and the status of the open ones.
    watches: usize,
    statuses: Vec<(WatchId, WatchStatus)>,
    has_changed: bool,
}

#[derive(Default)]
pub(super) struct Journal {
    /// Outermost first.
    scopes: Vec<Scope>,
    /// Each with the store's size just after it.
    changes: Vec<(Change, Size)>,
    begun: u64,
    /// The id of the edge that the open transactions have changed last.
    pub last_changed: Option<usize>,
}

impl Journal {
    #[inline]
    pub fn is_idle(&self) -> bool {
        self.scopes.is_empty()
    }

    /// The number of open scopes.
    pub fn depth(&self) -> usize {
        self.scopes.len()
    }

    /// The outermost scope has depth 1.
    pub fn depth_of(&self, name: WhatIf) -> Option<usize> {
        Some(self.scopes.iter().rposition(|scope| scope.name == name)? + 1)
    }

    #[inline]
    pub fn transactions(&self) -> usize {
        self.scopes.last().map_or(0, |scope| scope.transactions)
    }
}

impl IncrementalGraph {
    /// Runs `scenario`, and then puts back the edges, vertices, ids, history and each watch's state.
    /// Watches made inside are closed, and those closed inside stay so. It nests, and its cost follows
    /// the changes inside.
    ///
    /// ```
    /// use incgraph::{Goal, IncrementalGraph, Problem};
    ///
    /// let mut roads = IncrementalGraph::default();
    /// roads.insert_edges([(0, 1, 1, 25), (0, 1, 1, 40)])?;
    /// let trip = roads.watch(Problem::ShortestPath { source: 0, target: 1 }, Goal::Exact)?;
    /// let detour = roads.what_if(|roads| roads.remove_edge(0).map(drop).and(roads.status(trip)))?;
    /// assert_eq!((detour.value, roads.status(trip)?.value), (Some(40.into()), Some(25.into())));
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn what_if<T>(&mut self, scenario: impl FnOnce(&mut Self) -> T) -> T {
        let what_if = self.begin_what_if();
        let outcome = scenario(self);
        self.end_what_if(what_if);
        outcome
    }

    /// The first half of [`Self::what_if`], for a scenario that is no closure. It takes O(1) for each open watch.
    pub fn begin_what_if(&mut self) -> WhatIf {
        self.begin_scope(Purpose::WhatIf)
    }

    pub(super) fn begin_scope(&mut self, purpose: Purpose) -> WhatIf {
        if !self.is_in_transaction() {
            self.journal.last_changed = None;
        }
        if self.journal.is_idle() {
            self.history.begin_change(true);
            self.cycles.keep_journal(true);
        }
        self.journal.begun += 1;
        let name = WhatIf(self.journal.begun);
        self.journal.scopes.push(Scope {
            name,
            transactions: self.journal.transactions() + usize::from(purpose == Purpose::Transaction),
            last_changed: self.journal.last_changed,
            changes: self.journal.changes.len(),
            suspects: self.lapses.suspects.len(),
            store: self.store.checkpoint(),
            history: self.history.bookmark(),
            watches: self.watches.made(),
            statuses: self.open.iter().map(|&id| (id, self.watches[id.0].status)).collect(),
            has_changed: self.has_changed,
        });
        self.open.iter().for_each(|id| self.watches[id.0].begin_scope(self.journal.depth()));
        name
    }

    /// Undoes all that has happened since [`Self::begin_what_if`], which ends any later what-if too. Does nothing
    /// if this one has ended already. It costs about what the changes inside did.
    pub fn end_what_if(&mut self, what_if: WhatIf) {
        self.journal.depth_of(what_if).into_iter().for_each(|depth| self.undo_scopes(depth));
    }

    /// Ends the innermost scope. Its changes stay, and belong to the scope around it if there is one.
    pub(super) fn keep_scope(&mut self) {
        self.open.iter().for_each(|id| self.watches[id.0].keep_scope(self.journal.depth()));
        self.journal.scopes.pop();
        self.list_active_watches();
        if self.journal.is_idle() {
            self.journal.changes = Vec::new();
            self.cycles.keep_journal(false);
        }
    }

    /// Undoes the scopes from this depth on, which is at most one more than that of the innermost.
    pub(super) fn undo_scopes(&mut self, depth: usize) {
        let Some(scope) = self.journal.scopes.drain(depth - 1..).next() else { return };
        while let Some(id) = self.open.pop_if(|id| id.0 >= scope.watches) {
            self.watches[id.0].close();
        }
        for (change, size) in self.journal.changes.split_off(scope.changes).into_iter().rev() {
            self.undo_growth(size);
            self.before_change(change.edges());
            self.undo(change);
        }
        self.undo_growth(scope.store.size);
        self.store.roll_back(scope.store);
        self.lapses.suspects.truncate(scope.suspects);
        self.history.return_to(scope.history);
        for (id, status) in scope.statuses {
            if let Some(watch) = self.watches.get_mut(id.0) {
                watch.undo_scopes(&self.store, depth, status);
            }
        }
        self.list_active_watches();
        (self.has_changed, self.journal.last_changed) = (scope.has_changed, scope.last_changed);
        if self.journal.is_idle() {
            self.cycles.keep_journal(false);
        }
    }

    pub(super) fn record(&mut self, change: Change) {
        self.has_changed = true;
        if !self.journal.is_idle() {
            self.journal.changes.push((change, self.store.size()));
        }
    }

    fn undo_growth(&mut self, size: Size) {
        if size != self.store.size() {
            self.versions.preserve(&self.store, (size.edges..self.store.len()).map(EdgeId::new));
            self.cycles.retract(&self.store, size.edges);
            self.truncate_watches(size.edges);
            self.store.truncate(size);
            self.cycles.undo_merges(&self.store, &mut self.work.stats);
        }
    }

    /// Undoes the latest change, but for the watches' status.
    pub(super) fn undo(&mut self, change: Change) {
        const FITS: &str = "the numbers have been in the store beside the same others";
        let edges = match change {
            Change::Removal { edges, numbers, parts } => {
                for (&edge, &numbers) in edges.iter().zip(&numbers) {
                    self.within_range(|graph| graph.store.write(edge, numbers)).expect(FITS);
                    self.store.revive(edge);
                    parts.iter().for_each(|_| self.cycles.revive(&self.store, edge, &mut self.work.stats));
                }
                self.cycles.rejoin(parts.unwrap_or_default());
                edges
            }
            Change::Update { edges, mut numbers } => {
                self.rewrite(&edges, &mut numbers, |error, _| error).expect(FITS);
                edges
            }
            Change::VertexRemoval(vertex) => return self.store.labels.revive(vertex),
            Change::Demands { watch, old } => return self.restore_demands(watch, old),
            Change::Source { watch, vertex, old } => return self.restore_source(watch, vertex, old),
        };
        self.open.iter().for_each(|watch| self.watches[watch.0].refresh(&self.store, &edges));
    }

    fn restore_demands(&mut self, watch: WatchId, old: Arc<Problem>) {
        let Ok(status) = self.status(watch) else { return };
        // The old demands stood beside the new ones when those came, so they fit again.
        if !status.closed {
            let admit = |graph: &mut Self| {
                old.demands().iter().try_for_each(|&(_, amount)| graph.store.admit_amount("demand", amount))
            };
            self.within_range(admit).expect("the demands have been in the store together");
        }
        self.watches[watch.0].restate(&self.store, old);
    }
}

//! Many changes as one: a what-if in which the watches only book the changes, and which is kept if all goes well.

use super::IncrementalGraph;
use super::what_if::{Purpose, WhatIf};
use crate::{Error, Event, Result};

/// Names a transaction that [`IncrementalGraph::begin_transaction`] has begun.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use = "the watches wait, and the journal grows, until this is committed or aborted"]
pub struct Transaction(WhatIf);

impl IncrementalGraph {
    /// Makes the changes inside count as one for the watches, and returns the watches' events. If `changes` fails, all
    /// is undone as after a [`Self::what_if`].
    ///
    /// Each call inside returns its events about cycles and components, and none of a watch. A watch keeps its status,
    /// and a call that needs its solution fails with [`Error::InTransaction`]. At the end each watch solves at most once,
    /// and its event names the last id changed. Transactions nest with what-ifs and with each other, and only the
    /// outermost solves.
    ///
    /// ```
    /// use incgraph::{Event, Goal, IncrementalGraph, Problem};
    ///
    /// let mut roads = IncrementalGraph::default();
    /// roads.insert_edge((0, 1, 1, 25))?;
    /// let watch = roads.watch(Problem::ShortestPath { source: 0, target: 1 }, Goal::Exact)?;
    /// let events = roads.transaction(|roads| {
    ///     roads.remove_edge(0)?;
    ///     roads.insert_edge((0, 1, 1, 20)).map(drop)
    /// })?;
    /// assert_eq!(events, [Event::Improved { edge: 1, watch, value: 20.into() }]);
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn transaction<E: From<Error>>(
        &mut self,
        changes: impl FnOnce(&mut Self) -> std::result::Result<(), E>,
    ) -> std::result::Result<&[Event], E> {
        let transaction = self.begin_transaction();
        changes(self).inspect_err(|_| self.abort(transaction))?;
        Ok(self.commit(transaction)?)
    }

    /// The first half of [`Self::transaction`], for changes that are no closure. It takes O(1) for each open watch.
    pub fn begin_transaction(&mut self) -> Transaction {
        let transaction = Transaction(self.begin_scope(Purpose::Transaction));
        self.list_active_watches();
        transaction
    }

    /// Undoes all that has happened since [`Self::begin_transaction`], as [`Self::end_what_if`] does.
    pub fn abort(&mut self, Transaction(scope): Transaction) {
        self.end_what_if(scope);
    }

    /// Keeps the changes since [`Self::begin_transaction`], and returns the watches' events. Any later what-if or
    /// transaction that is still open is undone first. After an error this one has been aborted too. It does nothing if
    /// the transaction has ended already.
    pub fn commit(&mut self, Transaction(scope): Transaction) -> Result<&[Event]> {
        let Some(depth) = self.journal.depth_of(scope) else { return Ok(&[]) };
        self.undo_scopes(depth + 1);
        let is_outermost = self.journal.transactions() == 1;
        if is_outermost {
            self.reassess_watches().inspect_err(|_| self.end_what_if(scope))?;
        }
        self.history.begin_change(false);
        if is_outermost {
            self.publish_watches_under(self.journal.last_changed);
        }
        self.keep_scope();
        Ok(self.finish_change())
    }

    /// Whether a transaction is open, so that the watches are waiting. O(1).
    pub fn is_in_transaction(&self) -> bool {
        self.journal.transactions() > 0
    }

    pub(super) fn check_settled(&self) -> Result<()> {
        if self.is_in_transaction() { Err(Error::InTransaction) } else { Ok(()) }
    }

    /// Brings the watches up to date without events, as for a graph that was copied inside a transaction.
    pub(super) fn settle_quietly(&mut self) -> Result<()> {
        self.reassess_watches()?;
        self.publish_watches_under(None);
        Ok(())
    }
}

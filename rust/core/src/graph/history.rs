//! The events that a graph remembers.

use crate::Event;

#[derive(Clone, Debug, Default)]
pub(crate) struct History {
    /// Holds more than the limit until it is trimmed, so that a change can return all its events.
    pub events: Vec<Event>,
    pub limit: Option<usize>,
    /// How many events have been trimmed away.
    trimmed: usize,
    /// Where the events of the latest change start.
    latest: usize,
    /// Where the events start that came after the graph's first number that was not whole.
    pub first_fractional: Option<usize>,
}

/// A state of the history to return to, if it has not been trimmed since.
#[derive(Clone, Copy)]
pub(crate) struct Bookmark {
    len: usize,
    first_fractional: Option<usize>,
}

impl History {
    /// The newest events, up to the limit.
    pub fn kept(&self) -> &[Event] {
        &self.events[self.limit.map_or(0, |limit| self.events.len().saturating_sub(limit))..]
    }

    pub fn total(&self) -> usize {
        self.trimmed + self.events.len()
    }

    #[inline]
    pub fn latest(&self) -> &[Event] {
        &self.events[self.latest..]
    }

    /// How many of the newest events came after the first fraction.
    pub fn fractional(&self) -> usize {
        self.first_fractional.map_or(0, |first| self.events.len() - first)
    }

    #[inline]
    pub fn begin_change(&mut self, may_trim: bool) {
        if self.limit.is_some_and(|limit| may_trim && self.events.len() / 2 > limit) {
            self.trim();
        }
        self.latest = self.events.len();
    }

    /// Frees the events past the limit.
    #[cold]
    pub fn trim(&mut self) {
        let surplus = self.events.len() - self.kept().len();
        self.events.drain(..surplus);
        self.trimmed += surplus;
        self.events.shrink_to(2 * self.events.len() + 16);
        self.latest = self.latest.saturating_sub(surplus);
        self.first_fractional = self.first_fractional.map(|first| first.saturating_sub(surplus));
    }

    #[inline]
    pub fn note_fractions(&mut self) {
        self.first_fractional.get_or_insert(self.events.len());
    }

    pub fn bookmark(&self) -> Bookmark {
        Bookmark { len: self.events.len(), first_fractional: self.first_fractional }
    }

    pub fn return_to(&mut self, bookmark: Bookmark) {
        self.events.truncate(bookmark.len);
        (self.latest, self.first_fractional) = (bookmark.len, bookmark.first_fractional);
    }
}

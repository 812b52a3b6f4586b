//! Between the slots of edges and their ids, which are for life.

use super::EdgeId;
use crate::tools::arena::Id;

/// The ids of the edges that came through the last compaction are listed. Later ones count on from
/// `first_unlisted`, so a graph that only grows keeps nothing here.
#[derive(Debug, Default)]
pub(crate) struct EdgeIds {
    listed: Vec<usize>,
    first_unlisted: usize,
}

impl EdgeIds {
    /// `listed` must rise, and stay below `next_id`.
    pub fn new(mut listed: Vec<usize>, next_id: usize) -> Self {
        let mut first_unlisted = next_id;
        while listed.pop_if(|last| *last + 1 == first_unlisted).is_some() {
            first_unlisted -= 1;
        }
        listed.shrink_to_fit();
        Self { listed, first_unlisted }
    }

    #[inline]
    pub fn id(&self, edge: EdgeId) -> usize {
        match edge.index().checked_sub(self.listed.len()) {
            Some(rank) => self.first_unlisted + rank,
            None => self.listed[edge.index()],
        }
    }

    /// The slot, if it is one of the first `len`. A listed id takes O(log m).
    pub fn slot(&self, id: usize, len: usize) -> Option<EdgeId> {
        let slot = match id.checked_sub(self.first_unlisted) {
            Some(rank) => self.listed.len().checked_add(rank)?,
            None => self.listed.binary_search(&id).ok()?,
        };
        (slot < len).then(|| EdgeId::new(slot))
    }
}

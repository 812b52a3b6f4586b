//! Notes where flow has moved, but only once somebody has asked.

use crate::tools::arena::{Id, IdSet};

#[derive(Clone, Debug)]
pub(super) struct MoveLog<I>(Option<IdSet<I>>);

impl<I> Default for MoveLog<I> {
    fn default() -> Self {
        Self(None)
    }
}

impl<I: Id> MoveLog<I> {
    #[inline]
    pub fn note(&mut self, id: I) {
        if let Some(noted) = &mut self.0 {
            noted.insert(id);
        }
    }

    #[inline]
    pub fn note_all(&mut self, ids: impl Iterator<Item = I>) {
        if let Some(noted) = &mut self.0 {
            ids.for_each(|id| _ = noted.insert(id));
        }
    }

    /// What has been noted since the last call, if there was one.
    pub fn drain(&mut self) -> Option<Vec<I>> {
        let noted = self.0.as_mut().map(|noted| std::iter::from_fn(|| noted.pop()).collect());
        self.0.get_or_insert_default();
        noted
    }
}

//! The two ends of an edge and the two ways of travel, as names for the halves of a pair.

use std::ops::{Index, IndexMut};

/// Positions in the `ends` of an edge or an arc.
pub(crate) const TAIL: usize = 0;
pub(crate) const HEAD: usize = 1;

/// A search finds an edge at `ends[direction]`, and follows it to `ends[direction.opposite()]`.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) enum Direction {
    #[default]
    Forward,
    Backward,
}

impl Direction {
    pub const BOTH: [Self; 2] = [Self::Forward, Self::Backward];

    #[inline(always)]
    pub fn opposite(self) -> Self {
        match self {
            Self::Forward => Self::Backward,
            Self::Backward => Self::Forward,
        }
    }
}

impl<T> Index<Direction> for [T; 2] {
    type Output = T;

    #[inline(always)]
    fn index(&self, direction: Direction) -> &T {
        &self[direction as usize]
    }
}

impl<T> IndexMut<Direction> for [T; 2] {
    #[inline(always)]
    fn index_mut(&mut self, direction: Direction) -> &mut T {
        &mut self[direction as usize]
    }
}

//! The flow solvers run on 64-bit integers while the input allows, and on 128-bit ones after that.

use std::fmt::Debug;
use std::ops::{Add, Neg, Shr, Sub};

use crate::numbers::INFINITE;

pub(crate) trait Word:
    Copy
    + Ord
    + Default
    + Debug
    + Send
    + Sync
    + 'static
    + From<i64>
    + Into<i128>
    + Add<Output = Self>
    + Sub<Output = Self>
    + Neg<Output = Self>
    + Shr<u32, Output = Self>
{
    const ZERO: Self;
    const MAX: Self;
    /// The cost of an artificial arc, and the room of an arc without a capacity.
    const HUGE: Self;
    /// Every real flow stays below this, and every real path cost below a quarter of it.
    const HALF_HUGE: Self;

    /// More than any real path costs, yet not enough to pass for an artificial arc.
    const DEAR: Self;

    /// More than any real path costs in the augmenting method, whose potentials add up several of these.
    const PENALTY: Self;

    fn from_wide(value: i128) -> Self;

    fn of_capacity(capacity: i64) -> Self {
        if capacity == INFINITE { Self::HUGE } else { capacity.into() }
    }

    fn highest_differing_bit(self, other: Self) -> Option<usize>;

    /// Potentials drift without limit, and only their differences matter, so they may wrap.
    fn wrapping_add(self, other: Self) -> Self;
    fn wrapping_sub(self, other: Self) -> Self;
}

macro_rules! impl_word {
    ($word:ty, $penalty:expr) => {
        impl Word for $word {
            const ZERO: Self = 0;
            const MAX: Self = Self::MAX;
            const HUGE: Self = 1 << (Self::BITS - 3);
            const HALF_HUGE: Self = Self::HUGE / 2;
            const DEAR: Self = Self::HUGE / 4;
            const PENALTY: Self = $penalty;

            fn from_wide(value: i128) -> Self {
                value as Self
            }

            #[inline]
            fn highest_differing_bit(self, other: Self) -> Option<usize> {
                (self ^ other).cast_unsigned().checked_ilog2().map(|bit| bit as usize)
            }

            #[inline]
            fn wrapping_add(self, other: Self) -> Self {
                self.wrapping_add(other)
            }

            #[inline]
            fn wrapping_sub(self, other: Self) -> Self {
                self.wrapping_sub(other)
            }
        }
    };
}
impl_word!(i64, 1 << 50);
impl_word!(i128, 1 << 93);

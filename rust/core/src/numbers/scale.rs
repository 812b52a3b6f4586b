//! Whether numbers can share a unit.

use crate::Number;

/// What some numbers ask of the unit that they share. They fit together if `places` is at most `room`.
///
/// ```
/// use incgraph::{Number, Scale};
///
/// let scale = Scale::of(Number::decimal(333_333_333, 9)?).with(Scale::of(10_000_000_000.into()));
/// assert_eq!((scale.places, scale.room), (9, 8));
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Scale {
    /// The decimal places of the finest number.
    pub places: u8,
    /// The most decimal places at which the largest has no more than [`Number::MAX_UNITS`].
    pub room: u8,
}

impl Default for Scale {
    /// That of no number at all.
    fn default() -> Self {
        Self { places: 0, room: Number::MAX_PLACES }
    }
}

impl Scale {
    /// That of one number. Infinity asks nothing.
    #[inline]
    pub fn of(number: Number) -> Self {
        if number == Number::INFINITY {
            return Self::default();
        }
        let digits = number.units.unsigned_abs().saturating_sub(1).checked_ilog10().map_or(0, |log| log as u8 + 1);
        Self { places: number.places, room: (number.places + 18).saturating_sub(digits).min(Number::MAX_PLACES) }
    }

    /// That of both sets of numbers.
    #[inline]
    pub fn with(self, other: Self) -> Self {
        Self { places: self.places.max(other.places), room: self.room.min(other.room) }
    }
}

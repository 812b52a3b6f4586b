//! The length and the gradient of an edge.

use crate::tools::Dart;

/// What the min-ratio cycle problem knows of an edge, or of a path, in fixed point. Sums are
/// exact, so gradients that cancel around a cycle cancel to the last bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slope {
    pub length: i128,
    pub gradient: i128,
}

impl Slope {
    pub fn reversed(self) -> Self {
        Self { length: self.length, gradient: self.gradient.saturating_neg() }
    }

    /// As seen when travelling along `dart`.
    pub fn towards(self, dart: Dart) -> Self {
        if dart.is_against() { self.reversed() } else { self }
    }

    pub fn ratio(self) -> f64 {
        to_float(self.gradient) / to_float(self.length.max(1))
    }
}

/// As `value as f64` but for the last bit, without the call into the runtime that this needs.
#[inline]
pub(crate) fn to_float(value: i128) -> f64 {
    // Each half must fit an `i64`, which the processor converts itself.
    const LOW_BITS: u32 = 63;
    let size = value.unsigned_abs().min(u128::MAX >> 2);
    let (high, low) = ((size >> LOW_BITS) as i64, size as i64 & i64::MAX);
    (high as f64 * (1u64 << LOW_BITS) as f64 + low as f64).copysign(value.signum() as i64 as f64)
}

/// As `value as i128` for a value that is not negative, and likewise without the call.
#[inline]
pub(crate) fn to_whole(value: f64) -> i128 {
    const FRACTION_BITS: u32 = f64::MANTISSA_DIGITS - 1;
    if value < i64::MAX as f64 {
        return (value as i64).into();
    }
    let exponent = (value.to_bits() >> FRACTION_BITS) as u32 - (f64::MAX_EXP as u32 - 1);
    let digits = value.to_bits() & ((1 << FRACTION_BITS) - 1) | 1 << FRACTION_BITS;
    if exponent < i128::BITS - 1 { i128::from(digits) << (exponent - FRACTION_BITS) } else { i128::MAX }
}

impl std::iter::Sum for Slope {
    fn sum<Slopes: Iterator<Item = Self>>(slopes: Slopes) -> Self {
        slopes.fold(Self::default(), std::ops::Add::add)
    }
}

impl std::ops::Add for Slope {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            length: self.length.saturating_add(other.length),
            gradient: self.gradient.saturating_add(other.gradient),
        }
    }
}

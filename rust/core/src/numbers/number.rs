//! The exact decimal numbers that go into a graph.

use std::fmt;

use crate::{Error, ErrorKind, Result, Value};

/// The units that stand for an infinite capacity.
pub(crate) const INFINITE: i64 = i64::MAX;

const POWERS_OF_TEN: [i64; 19] = {
    let (mut powers, mut places) = ([1; 19], 1);
    while places < powers.len() {
        powers[places] = 10 * powers[places - 1];
        places += 1;
    }
    powers
};

/// A capacity, weight or demand: a whole number of units of `10^-places`.
///
/// ```
/// use incgraph::Number;
///
/// assert_eq!(Number::decimal(1250, 3)?.to_string(), "1.25");
/// assert_eq!(Number::decimal(700, 2)?, Number::from(7));
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
pub struct Number {
    pub(crate) units: i64,
    pub(crate) places: u8,
}

impl Number {
    /// A capacity without limit.
    pub const INFINITY: Self = Self { units: INFINITE, places: 0 };
    /// The most decimal places that a number can have.
    pub const MAX_PLACES: u8 = 18;
    /// The most units that a number can have, at the finest decimal place of its column.
    pub const MAX_UNITS: i64 = 10i64.pow(18);

    /// `units / 10^places`. Fails past [`Number::MAX_PLACES`].
    pub fn decimal(units: i64, places: u8) -> Result<Self> {
        if places > Self::MAX_PLACES {
            return Err(Error::Overflow(format!("{places} decimal places are more than {}", Self::MAX_PLACES)));
        }
        Ok(Self::reduced(units.min(INFINITE - 1), places))
    }

    /// The decimal that `value` prints as, if that has at most `places` places; or else `value`
    /// rounded to `places`, ties to even. Fails on NaN, on minus infinity and out of range.
    ///
    /// ```
    /// assert_eq!(incgraph::Number::from_f64(0.1 + 0.2, 9)?.to_string(), "0.3");
    /// # Ok::<(), incgraph::Error>(())
    /// ```
    pub fn from_f64(value: f64, places: u8) -> Result<Self> {
        if value == f64::INFINITY {
            return Ok(Self::INFINITY);
        }
        if !value.is_finite() {
            return Err(ErrorKind::NotANumber.error(&[&value, &"usable number"]));
        }
        let places = places.min(Self::MAX_PLACES);
        let scaled = value * POWERS_OF_TEN[usize::from(places)] as f64;
        // The product is off by far less than this margin, so only a near tie needs the exact digits.
        let nearest = (scaled + 0.5f64.copysign(scaled)) as i64;
        if (scaled - nearest as f64).abs() < 0.5 - scaled.abs() * 1e-15 {
            return Ok(Self::reduced(nearest, places));
        }
        for shorter in 0..=places {
            let power = POWERS_OF_TEN[usize::from(shorter)] as f64;
            let units = (value * power).round();
            if units.abs() < 1e15 && units / power == value {
                return Ok(Self::reduced(units as i64, shorter));
            }
        }
        let text = printed(value);
        let is_short = text.split_once('.').is_none_or(|(_, fraction)| fraction.len() <= usize::from(places));
        let text = if is_short { text } else { format!("{value:.*}", usize::from(places)) };
        text.parse::<Value>()
            .and_then(Self::try_from)
            .map_err(|_| Error::Overflow(format!("{value:e} is out of range")))
    }

    /// The number, if it is whole.
    pub fn to_i64(self) -> Option<i64> {
        (self.places == 0 && self != Self::INFINITY).then_some(self.units)
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        if self == Self::INFINITY {
            return f64::INFINITY;
        }
        if self.units.unsigned_abs() < 1 << 53 {
            // Both operands are exact, so the quotient is rounded once.
            return self.units as f64 / POWERS_OF_TEN[usize::from(self.places)] as f64;
        }
        let mut text = String::with_capacity(24);
        text.push_str(itoa::Buffer::new().format(self.units));
        text.push_str("e-");
        text.push_str(itoa::Buffer::new().format(self.places));
        text.parse().unwrap_or(f64::NAN)
    }

    /// The nearest float, if [`Number::from_f64`] makes this number of it again.
    pub fn to_faithful_f64(self) -> Option<f64> {
        let (float, size) = (self.to_f64(), self.units.unsigned_abs());
        let prints_the_same = || {
            let mut text = zmij::Buffer::new();
            let digits = text.format(float).bytes().take_while(|&byte| byte != b'e').filter(u8::is_ascii_digit);
            digits.fold(0u64, |sum, digit| sum.wrapping_mul(10).wrapping_add(u64::from(digit - b'0'))) == size
        };
        let is_faithful =
            size < 10u64.pow(15) || prints_the_same() || Self::from_f64(float, Self::MAX_PLACES) == Ok(self);
        is_faithful.then_some(float)
    }

    /// Whether this is zero.
    pub fn is_zero(self) -> bool {
        self.units == 0
    }

    /// For a finite number within range.
    #[cfg(feature = "io")]
    pub(crate) fn negated(self) -> Self {
        Self { units: -self.units, ..self }
    }

    pub(crate) fn reduced(mut units: i64, mut places: u8) -> Self {
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        if units == INFINITE { Self::INFINITY } else { Self { units, places } }
    }

    /// The number in units of `10^-places`, which must be at least as fine as its own. Infinity counts as `INFINITE`.
    pub(crate) fn units_at(self, places: u8) -> i128 {
        i128::from(self.units) * i128::from(POWERS_OF_TEN[usize::from(places - self.places)])
    }
}

/// The shortest plain decimal that means this float. Of two as near, the even one, as in Python.
fn printed(value: f64) -> String {
    let text = zmij::Buffer::new().format(value).to_owned();
    if text.contains('e') { value.to_string() } else { text }
}

impl From<i64> for Number {
    /// `i64::MAX` is out of range like its neighbours, and never infinity.
    fn from(units: i64) -> Self {
        Self { units: units.min(INFINITE - 1), places: 0 }
    }
}

impl TryFrom<Value> for Number {
    type Error = Error;

    fn try_from(value: Value) -> Result<Self> {
        match i64::try_from(value.units) {
            _ if value == Value::INFINITY => Ok(Self::INFINITY),
            Ok(units) if units.unsigned_abs() <= Self::MAX_UNITS as u64 => Self::decimal(units, value.places),
            _ => Err(Error::Overflow(format!("{value} is out of range"))),
        }
    }
}

impl fmt::Display for Number {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        Value::from(*self).fmt(f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn floats_are_read_as_they_print() {
        let read = |value| Number::from_f64(value, 9).map(|number| number.to_string());
        let cases =
            [(123456789.1, "123456789.1"), (-2.0 / 3.0, "-0.666666667"), (1e-10, "0"), (1e18, "1000000000000000000")];
        cases.into_iter().for_each(|(value, text)| assert_eq!(read(value).unwrap(), text));
        assert!(matches!((read(1e19), read(f64::NAN)), (Err(Error::Overflow(_)), Err(Error::Invalid(_)))));
    }

    #[test]
    fn the_short_cuts_for_floats_agree_with_their_digits() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..100_000 {
            let number = Number::reduced(random.i64(..) / 10i64.pow(random.u32(1..19)), random.u8(..=18));
            let (float, places) = (number.to_f64(), random.u8(..=18));
            assert_eq!(Ok(float), number.to_string().parse());
            let decimals = printed(float).split_once('.').map_or(0, |(_, fraction)| fraction.len());
            let text = format!("{float:.*}", usize::from(places));
            let text = if decimals <= places.into() { printed(float) } else { text };
            assert_eq!(Number::from_f64(float, places).ok(), text.parse::<Value>().and_then(Number::try_from).ok());
            assert_eq!(number.to_faithful_f64().is_some(), Number::from_f64(float, 18) == Ok(number), "{number}");
        }
    }
}

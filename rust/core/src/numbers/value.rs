//! The exact totals that come out of a graph.

use std::fmt;

use ethnum::I256;

use crate::{Error, ErrorKind, Number, Result};

/// A sum of products of inputs. At most 2^30 edges of 60-bit numbers stay below 2^182.
pub(crate) type Total = I256;

/// Larger than any total, yet small enough to calculate with.
pub(crate) const BEYOND_TOTALS: Total = I256::from_words(1 << 62, 0);

/// An exact total of any size, or an infinity. Thresholds are values too.
///
/// ```
/// use incgraph::Value;
///
/// let value: Value = "-12.50".parse()?;
/// assert_eq!((value.to_f64(), value.to_i128()), (-12.5, None));
/// # Ok::<(), incgraph::Error>(())
/// ```
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
pub struct Value {
    pub(super) units: Total,
    pub(super) places: u8,
}

impl Value {
    pub(crate) const ZERO: Self = Self { units: Total::ZERO, places: 0 };
    /// An unbounded maximum.
    pub const INFINITY: Self = Self { units: Total::MAX, places: 0 };
    /// An unbounded minimum.
    pub const NEG_INFINITY: Self = Self { units: Total::MIN, places: 0 };

    pub(crate) fn new(mut units: Total, mut places: u8) -> Self {
        while places > 0 && units % 10 == 0 {
            (units, places) = (units / 10, places - 1);
        }
        Self { units, places }
    }

    pub(crate) fn is_zero(self) -> bool {
        self == Self::ZERO
    }

    /// Whether this is neither infinity.
    pub fn is_finite(self) -> bool {
        self != Self::INFINITY && self != Self::NEG_INFINITY
    }

    /// The value, if it is whole and fits.
    pub fn to_i128(self) -> Option<i128> {
        i128::try_from(self.units).ok().filter(|_| self.places == 0)
    }

    /// The nearest float.
    pub fn to_f64(self) -> f64 {
        Number::try_from(self).map_or_else(|_| self.to_string().parse().unwrap_or(f64::NAN), Number::to_f64)
    }

    pub(crate) fn negated(self) -> Self {
        match self {
            Self::INFINITY => Self::NEG_INFINITY,
            Self::NEG_INFINITY => Self::INFINITY,
            _ => Self { units: -self.units, ..self },
        }
    }

    /// The value rounded down to units of `10^-places`, and held within `BEYOND_TOTALS`.
    pub(crate) fn floor_at(self, places: u8) -> Total {
        let power = Total::new(10).pow(u32::from(places.abs_diff(self.places)));
        let units = if places < self.places { self.units.div_euclid(power) } else { self.units.saturating_mul(power) };
        units.clamp(-BEYOND_TOTALS, BEYOND_TOTALS)
    }
}

impl From<Number> for Value {
    fn from(number: Number) -> Self {
        if number == Number::INFINITY { Self::INFINITY } else { Self::new(number.units.into(), number.places) }
    }
}

impl From<i128> for Value {
    fn from(units: i128) -> Self {
        Self::new(units.into(), 0)
    }
}

impl From<i64> for Value {
    fn from(units: i64) -> Self {
        i128::from(units).into()
    }
}

/// The type that a literal such as `20.into()` falls back on.
impl From<i32> for Value {
    fn from(units: i32) -> Self {
        i128::from(units).into()
    }
}

impl std::str::FromStr for Value {
    type Err = Error;

    /// Reads what `Display` writes: `inf`, `-inf`, or digits with at most 36 decimal places.
    fn from_str(text: &str) -> Result<Self> {
        let (whole, fraction) = text.split_once('.').unwrap_or((text, ""));
        match (text, format!("{whole}{fraction}").parse()) {
            ("inf", _) => Ok(Self::INFINITY),
            ("-inf", _) => Ok(Self::NEG_INFINITY),
            (_, Ok(units)) if fraction.len() <= 36 && units != Total::MIN && !fraction.starts_with(['+', '-']) => {
                Ok(Self::new(units, fraction.len() as u8))
            }
            _ => Err(ErrorKind::NotANumber.error(&[&format!("{text:?}"), &"decimal number of at most 76 digits"])),
        }
    }
}

impl fmt::Display for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let sign = if self.units < 0 { "-" } else { "" };
        if !self.is_finite() {
            return write!(f, "{sign}inf");
        }
        let places = usize::from(self.places);
        let digits = format!("{:0>1$}", self.units.unsigned_abs().to_string(), places + 1);
        let (whole, fraction) = digits.split_at(digits.len() - places);
        write!(f, "{sign}{whole}{}{fraction}", if places > 0 { "." } else { "" })
    }
}

impl fmt::Debug for Value {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        fmt::Display::fmt(self, f)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn values_survive_text() {
        for text in ["0", "-0.05", "12.5", "inf", "-inf", "999999999999999999999999999999999999999999.000001"] {
            assert_eq!(text.parse::<Value>().unwrap().to_string(), text);
        }
        for text in ["", ".", "1e3", ".-5", "1.2.3"] {
            assert!(text.parse::<Value>().is_err(), "{text}");
        }
    }

    #[test]
    fn any_signed_integer_is_a_value() {
        assert_eq!([Value::from(-7), Value::from(-7i64)], [Value::from(-7i128); 2]);
    }

    #[test]
    fn thresholds_round_down() {
        let floor = |text: &str, places| text.parse::<Value>().unwrap().floor_at(places);
        assert_eq!([floor("1.5", 0), floor("-1.5", 0), floor("-1.5", 2)], [1, -2, -150].map(Total::new));
        assert_eq!(floor("-inf", 9), -BEYOND_TOTALS);
    }
}

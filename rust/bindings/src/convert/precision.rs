//! How precisely a graph's numbers came in, which tells how far rounding may have moved them.

use incgraph::{Rounding, Tolerance};
use pyo3::prelude::*;

/// The coarsest way in which a kind of number has come in. `incgraph._numbers` counts them alike.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Precision {
    #[default]
    Exact,
    /// Rounded to the decimal places, or a float that uses all its digits.
    Double,
    Single,
}

impl Precision {
    pub fn numbered(number: u8) -> Self {
        [Self::Exact, Self::Double, Self::Single][usize::from(number.min(2))]
    }

    /// The relative errors allow for a few operations before the number was given.
    fn tolerance(self, absolute: f64) -> Tolerance {
        match self {
            Self::Exact => Tolerance::default(),
            Self::Double => Tolerance { absolute, relative: 4.0 * f64::EPSILON },
            Self::Single => Tolerance { absolute, relative: 4.0 * f64::from(f32::EPSILON) },
        }
    }
}

#[derive(Clone, Copy, Default)]
pub struct Marks {
    pub weights: Precision,
    pub amounts: Precision,
    /// Whether the edges of an undirected graph have come in, each both ways.
    pub is_undirected: bool,
}

impl Marks {
    #[inline(always)]
    pub fn are_exact(self) -> bool {
        self.weights == Precision::Exact && self.amounts == Precision::Exact
    }

    /// Demands may have been moved by a whole unit, to balance them.
    pub fn rounding(self, decimals: u8) -> Rounding {
        let unit = 10f64.powi(-i32::from(decimals));
        Rounding { weights: self.weights.tolerance(unit / 2.0), amounts: self.amounts.tolerance(unit) }
    }

    /// The form in which they are saved.
    pub fn to_byte(self) -> u8 {
        self.weights as u8 | (self.amounts as u8) << 2 | u8::from(self.is_undirected) << 4
    }

    pub fn from_byte(byte: u8) -> Self {
        let [weights, amounts] = [byte & 3, byte >> 2 & 3].map(Precision::numbered);
        Self { weights, amounts, is_undirected: byte & 16 != 0 }
    }
}

pub fn warn_of_rounding(py: Python<'_>, is_unbounded: bool, decimals: u8) -> PyResult<()> {
    py.import("incgraph._numbers")?.call_method1("warn_of_verdict", (is_unbounded, decimals)).map(drop)
}

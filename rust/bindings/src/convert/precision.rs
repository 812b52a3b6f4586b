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
    /// Whether an edge has been given a capacity, which might have been meant as its weight.
    pub has_capacities: bool,
    /// Whether that doubt is settled: an edge has been given a weight, or there has been a warning.
    pub knows_of_weights: bool,
    pub has_chosen_decimals: bool,
}

impl Marks {
    #[inline(always)]
    pub fn are_exact(self) -> bool {
        self.weights == Precision::Exact && self.amounts == Precision::Exact
    }

    /// Demands may have been moved by a whole unit, to balance them.
    pub fn rounding(self, cost_places: u8, amount_places: u8) -> Rounding {
        let [cost_unit, amount_unit] = [cost_places, amount_places].map(|places| 10f64.powi(-i32::from(places)));
        Rounding { weights: self.weights.tolerance(cost_unit / 2.0), amounts: self.amounts.tolerance(amount_unit) }
    }

    /// The form in which they are saved.
    pub fn to_byte(self) -> u8 {
        let flags =
            [self.is_undirected, self.has_capacities, self.knows_of_weights, self.has_chosen_decimals].map(u8::from);
        self.weights as u8 | (self.amounts as u8) << 2 | flags[0] << 4 | flags[1] << 5 | flags[2] << 6 | flags[3] << 7
    }

    pub fn from_byte(byte: u8) -> Self {
        let [weights, amounts] = [byte & 3, byte >> 2 & 3].map(Precision::numbered);
        let [is_undirected, has_capacities, knows_of_weights, has_chosen_decimals] =
            [4, 5, 6, 7].map(|bit| byte >> bit & 1 != 0);
        Self { weights, amounts, is_undirected, has_capacities, knows_of_weights, has_chosen_decimals }
    }
}

pub fn warn_of_rounding(py: Python<'_>, is_unbounded: bool, decimals: u8) -> PyResult<()> {
    py.import("incgraph._numbers")?.call_method1("warn_of_verdict", (is_unbounded, decimals)).map(drop)
}

//! When a watch reports, and what it has reported.

use crate::Value;
use crate::numbers::Total;

/// When a watch reports.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
#[non_exhaustive]
pub enum Goal {
    /// Each time that the optimum changes.
    #[default]
    Exact,
    /// Often enough that `|value - optimum| <= epsilon * min(|value|, |optimum|)`.
    Within(f64),
    /// Each time that the optimum comes to be at most this (at least this, for max flow and matching),
    /// and each time that it ceases to.
    Threshold(Value),
}

/// What a watch knows.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct WatchStatus {
    /// The value last reported, or found when the watch was made. `None` while there is no
    /// solution, or none that meets the threshold. If a change rules out the value that met a threshold,
    /// but not the threshold, this becomes the value of another solution that meets it.
    pub value: Option<Value>,
    /// Whether the threshold is met now.
    pub reached: bool,
    /// The edge whose change met it, unless it held when the watch was made or got its demands.
    pub reached_at: Option<usize>,
    /// Whether the watch has been closed.
    pub closed: bool,
}

/// Epsilon is rounded down to a multiple of `2^-EPSILON_BITS`, so that a rung is found in whole numbers.
const EPSILON_BITS: u32 = 40;

/// Within this factor of any total lies nearly any other, and a larger one could overflow.
const LARGEST_EPSILON: f64 = 1e6;

/// The greatest optimum that `cost` would misreport.
pub(super) fn rung_below(cost: Total, goal: Goal) -> Total {
    let Goal::Within(epsilon) = goal else { return cost - 1 };
    let one = Total::ONE << EPSILON_BITS;
    let factor = one + (epsilon.min(LARGEST_EPSILON) * f64::from(EPSILON_BITS).exp2()) as i128;
    if cost > 0 { (cost * one - 1) / factor } else { cost * factor / one - 1 }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_rung_is_the_first_optimum_out_of_tolerance() {
        for cost in -50..50i128 {
            let is_close = |optimum: i128| 4 * (cost - optimum) <= cost.abs().min(optimum.abs());
            let rung = rung_below(cost.into(), Goal::Within(0.25)).as_i128();
            assert!(!is_close(rung) && (rung + 1..=cost).all(is_close), "{cost} {rung}");
        }
    }
}

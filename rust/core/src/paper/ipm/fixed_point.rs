//! The fixed-point format of flows, lengths and gradients, and its bit budget.
//!
//! For m arcs, n nodes, costs up to C and capacities up to U:
//! - `delta = 1 / (32 m n C)`, so that flow below zero is worth less than 1/32 in cost;
//! - flow is counted in units of `delta / (256 m)`, as slacks shrink to about `delta / m`;
//! - a length is `2^length_bits` over a slack in these units, and at least 1024.
//!
//! So `length_bits = 23 + log(m^2 n C U)`, which also bounds the sums of lengths and gradients.

use crate::engine::Dimensions;
use crate::numbers::Total;
use crate::{Error, Result};

/// The most that `log(m^2 n C U)` may be. Lengths then take 122 bits, and sums of a few still fit an `i128`.
const BUDGET: u32 = 99;

/// The logarithms of the 32 in `delta`, of the 256 in the unit of flow, and of the least length.
const DELTA_BITS: u32 = 5;
const UNIT_BITS: u32 = 8;
const LEAST_LENGTH_BITS: u32 = 10;

fn bits(value: u128) -> u32 {
    value.next_power_of_two().ilog2()
}

/// The logarithms of `[m, n, C, U]`.
fn logarithms(size: &Dimensions) -> [u32; 4] {
    let capacity = if size.has_infinite { stand_in(size) } else { size.largest_capacity };
    [size.arcs as u128, size.nodes as u128, size.largest_cost as u128, capacity as u128].map(bits)
}

/// A capacity that no optimum exceeds. It grows fourfold, to keep restarts rare.
fn stand_in(size: &Dimensions) -> i128 {
    1 << bits(size.total_capacity as u128).next_multiple_of(2)
}

fn spare_bits([arcs, nodes, cost, capacity]: [u32; 4]) -> Option<u32> {
    BUDGET.checked_sub(2 * arcs + nodes + cost + capacity)
}

pub(crate) fn check_range(size: &Dimensions) -> Result<()> {
    spare_bits(logarithms(size)).map(drop).ok_or_else(|| {
        let capacity = if size.has_infinite { size.total_capacity } else { size.largest_capacity };
        Error::Overflow(format!(
            "out of range for the interior point method: with {} edges, {} vertices, weight {} and capacity {capacity} \
             (counted in their last decimal place), edges^2 x vertices x weight x capacity exceeds 10^27; \
             the engine \"auto\" has a wider range",
            size.arcs, size.nodes, size.largest_cost,
        ))
    })
}

/// A bound whose costs were priced at `2^price_bits`, in units of cost. It is rounded up, as optima are whole.
pub(super) fn to_cost(bound: Total, price_bits: i32) -> Total {
    if price_bits >= 0 { -(-bound >> price_bits) } else { bound << -price_bits }
}

#[derive(Clone, Copy, Debug)]
pub(crate) struct FixedPoint {
    pub fraction_bits: u32,
    pub length_bits: u32,
    pub delta: i128,
}

/// A format, and how far the network may grow before it needs another.
#[derive(Clone, Copy, Debug)]
pub(super) struct Budget {
    pub fixed_point: FixedPoint,
    /// Takes the place of an infinite capacity.
    pub stand_in: i128,
    limits: [u32; 4],
}

impl Budget {
    /// Spends the spare bits on room to grow, so no edge count is needed in advance.
    pub fn new(size: &Dimensions) -> Self {
        let needed = logarithms(size);
        let spare = spare_bits(needed).unwrap_or(0);
        // Half of them go to the size, in which arcs count twice, and half to the numbers.
        let limits @ [arcs, nodes, cost, capacity] =
            [needed[0] + spare / 6, needed[1] + spare / 6, needed[2] + spare / 4, needed[3] + spare / 4];
        let fraction_bits = DELTA_BITS + UNIT_BITS + 2 * arcs + nodes + cost;
        let length_bits = fraction_bits + capacity + LEAST_LENGTH_BITS;
        let fixed_point = FixedPoint { fraction_bits, length_bits, delta: 1 << (UNIT_BITS + arcs) };
        Self { fixed_point, stand_in: stand_in(size), limits }
    }

    pub fn covers(&self, size: &Dimensions) -> bool {
        logarithms(size).iter().zip(self.limits).all(|(&needed, limit)| needed <= limit)
            && (!size.has_infinite || size.total_capacity <= self.stand_in)
    }
}

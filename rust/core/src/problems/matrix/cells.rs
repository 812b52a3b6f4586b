//! A matrix's costs as whole units of one decimal place.

use crate::numbers::INFINITE;
use crate::store::NumberColumn;
use crate::{Error, Number, Result};

/// Adding this to a float below `SMALL` rounds it to a whole number, which then stands in the low bits.
const ROUNDER: f64 = (3u64 << 51) as f64;
const SMALL: f64 = (1u64 << 51) as f64;

/// Every float from here on is whole.
const WHOLE: f64 = 2.0 * SMALL;

/// Floats are rounded this many at a time without a branch. A block with an odd one is read again, one by one.
const BLOCK: usize = 16;

#[derive(Clone, Debug)]
pub(super) struct Cells {
    /// `INFINITE` for a pair that is forbidden.
    pub units: Vec<i64>,
    pub places: u8,
    /// At least the size of each finite cell, and of the cost of going without.
    pub largest: i64,
    /// The first float that has been rounded to zero.
    pub vanished: Option<f64>,
}

impl Cells {
    /// At the finest place in use. `locate` names a cell in an error.
    pub fn of_numbers(
        costs: impl ExactSizeIterator<Item = Result<Number>> + Clone,
        unassigned: Number,
        locate: impl Fn(usize, Error) -> Error,
    ) -> Result<Self> {
        let mut column = NumberColumn::default();
        let mut admit = |name, cost| if cost == Number::INFINITY { Ok(()) } else { column.admit(name, cost).map(drop) };
        admit("unassigned", unassigned)?;
        for (cell, cost) in costs.clone().enumerate() {
            cost.and_then(|cost| admit("cost", cost)).map_err(|error| locate(cell, error))?;
        }
        let units = costs.flatten().filter_map(|cost| column.fitted(cost)).collect();
        Ok(Self { units, places: column.extent.places, largest: column.extent.largest, vanished: None })
    }

    /// `None` if a number is out of range.
    pub fn of_integers(costs: &[i64], unassigned: Number) -> Option<Self> {
        let places = unassigned.places;
        let sizes = costs.iter().fold(0, |bits, cost| bits | cost.unsigned_abs());
        let largest = units_within_range(Number::from(i64::try_from(sizes).ok()?), places)?;
        let factor = 10i64.pow(places.into());
        let units = if places == 0 { costs.to_vec() } else { costs.iter().map(|cost| cost * factor).collect() };
        Self { units, places, largest, vanished: None }.beside(unassigned)
    }

    /// Rounds as [`Number::from_f64`] does, to units of `10^-decimals` unless all are whole. `None` if a number is then
    /// out of range.
    pub fn of_floats(costs: &[f64], unassigned: Number, decimals: u8) -> Option<Self> {
        let is_fraction = |size: f64| (size < WHOLE) & (size + WHOLE - WHOLE != size);
        let are_whole = |block: &[f64]| block.iter().fold(true, |all, &cost| all & !is_fraction(cost.abs()));
        let places = if costs.chunks(BLOCK).all(are_whole) { unassigned.places } else { decimals };
        if places < unassigned.places || places > decimals {
            return None;
        }
        let mut cells = Self { units: Vec::with_capacity(costs.len()), places, largest: 0, vanished: None };
        let scale = 10i64.pow(places.into()) as f64;
        let (blocks, rest) = costs.as_chunks::<BLOCK>();
        for block in blocks {
            if !cells.push_block(block, scale) {
                block.iter().try_for_each(|&cost| cells.push(cost, scale))?;
            }
        }
        rest.iter().try_for_each(|&cost| cells.push(cost, scale))?;
        cells.beside(unassigned)
    }

    /// Returns false, and pushes nothing, if any cell is large, vanishes or lies halfway between two units.
    #[inline]
    fn push_block(&mut self, block: &[f64; BLOCK], scale: f64) -> bool {
        let (mut units, mut odd, mut sizes) = ([0; BLOCK], 0, 0);
        for (units, &cost) in units.iter_mut().zip(block) {
            let is_allowed = cost < f64::INFINITY;
            let scaled = if is_allowed { cost * scale } else { 0.0 };
            let (shifted, size) = (scaled + ROUNDER, scaled.abs());
            let is_tie = (shifted - ROUNDER - scaled).abs() == 0.5;
            odd |= -i64::from((size >= SMALL) | is_tie | ((size > 0.0) & (size < 0.5)));
            let nearest = shifted.to_bits().wrapping_sub(ROUNDER.to_bits()) as i64;
            sizes |= nearest ^ (nearest >> 63);
            *units = if is_allowed { nearest } else { INFINITE };
        }
        if odd == 0 {
            self.units.extend_from_slice(&units);
            self.largest = self.largest.max(sizes + 1);
        }
        odd == 0
    }

    fn push(&mut self, cost: f64, scale: f64) -> Option<()> {
        if cost.is_nan() || cost == f64::INFINITY {
            self.units.push(INFINITE);
            return Some(());
        }
        let scaled = cost * scale;
        let units = if scaled.abs() < SMALL {
            let nearest = scaled + ROUNDER - ROUNDER;
            // The product's own error can decide only a tie.
            let rest = scaled - nearest;
            let is_beyond = rest.abs() == 0.5 && cost.mul_add(scale, -scaled) * rest > 0.0;
            (if is_beyond { scaled + rest } else { nearest }) as i64
        } else if cost.abs() < SMALL && cost as i64 as f64 == cost {
            units_within_range(Number::from(cost as i64), self.places)?
        } else {
            units_within_range(Number::from_f64(cost, self.places).ok()?, self.places)?
        };
        if units == 0 && cost != 0.0 {
            self.vanished.get_or_insert(cost);
        }
        self.largest = self.largest.max(units.abs());
        self.units.push(units);
        Some(())
    }

    fn beside(mut self, unassigned: Number) -> Option<Self> {
        if unassigned != Number::INFINITY {
            self.largest = self.largest.max(units_within_range(unassigned, self.places)?.abs());
        }
        Some(self)
    }
}

fn units_within_range(number: Number, places: u8) -> Option<i64> {
    let units = number.units_at(places);
    (units.abs() <= i128::from(Number::MAX_UNITS)).then_some(units as i64)
}

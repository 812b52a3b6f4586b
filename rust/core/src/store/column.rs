//! The capacities or the weights, as integers at the finest decimal place seen so far.

use super::EdgeId;
use crate::number::INFINITE;
use crate::tools::arena::Id;
use crate::{Error, Number, Result};

/// The sizes of a column's numbers, from which the engines budget their bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub places: u8,
    /// The largest finite absolute value.
    pub largest: i64,
    /// The sum of the finite absolute values.
    pub sum: i128,
    pub has_infinite: bool,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct NumberColumn {
    /// The last entry repeats for all later edges, so a constant column takes no room.
    units: Vec<i64>,
    pub extent: Extent,
}

impl NumberColumn {
    #[inline]
    pub fn get(&self, edge: EdgeId) -> i64 {
        self.units[edge.index().min(self.units.len() - 1)]
    }

    pub fn number(&self, edge: EdgeId) -> Number {
        Number::reduced(self.get(edge), self.extent.places)
    }

    /// Makes the column fine enough for a finite `number`, and returns its units.
    #[inline(always)]
    pub fn admit(&mut self, name: &str, number: Number) -> Result<i64> {
        let fits = number.places == self.extent.places && number.units.unsigned_abs() <= Number::MAX_UNITS as u64;
        let units = if fits { number.units } else { self.align(name, number)? };
        self.extent.largest = self.extent.largest.max(units.abs());
        self.extent.sum += i128::from(units.abs());
        Ok(units)
    }

    #[cold]
    fn align(&mut self, name: &str, number: Number) -> Result<i64> {
        let places = number.places.max(self.extent.places);
        let largest = Number { units: self.extent.largest, places: self.extent.places };
        let limit = Number::reduced(Number::MAX_UNITS, places);
        if number.units_at(places).abs() > i128::from(Number::MAX_UNITS) {
            let reason =
                if places == 0 { String::new() } else { format!(" beside numbers with {places} decimal places") };
            return Err(Error::Overflow(format!("{name} {number} is out of range: the limit{reason} is {limit}")));
        }
        if largest.units_at(places) > i128::from(Number::MAX_UNITS) {
            return Err(Error::Overflow(format!(
                "{name} {number} is out of range: with {places} decimal places the limit is {limit}, \
                 and the graph already holds {largest}"
            )));
        }
        if places > self.extent.places {
            let factor = 10i64.pow(u32::from(places - self.extent.places));
            self.finite_units().for_each(|units| *units *= factor);
            let Extent { largest, sum, .. } = self.extent;
            self.extent = Extent { places, largest: largest * factor, sum: sum * i128::from(factor), ..self.extent };
        }
        Ok(number.units_at(places) as i64)
    }

    fn finite_units(&mut self) -> impl Iterator<Item = &mut i64> {
        self.units.iter_mut().filter(|units| **units != INFINITE)
    }

    #[inline(always)]
    pub fn push(&mut self, name: &str, edge: EdgeId, number: Number) -> Result<()> {
        if number.places == self.extent.places && self.units.last() == Some(&number.units) && number.units != INFINITE {
            self.extent.sum += i128::from(number.units.unsigned_abs());
            return Ok(());
        }
        self.push_other(name, edge, number)
    }

    #[inline(never)]
    fn push_other(&mut self, name: &str, edge: EdgeId, number: Number) -> Result<()> {
        let units = if number == Number::INFINITY {
            self.extent.has_infinite = true;
            INFINITE
        } else {
            self.admit(name, number)?
        };
        let last = self.units.last().copied();
        if last != Some(units) {
            self.units.resize(edge.index(), last.unwrap_or(units));
            self.units.push(units);
        }
        Ok(())
    }

    /// Returns to the state that had `len` entries and this extent.
    pub fn restore(&mut self, len: usize, extent: Extent) {
        self.units.truncate(len);
        if extent.places < self.extent.places {
            let factor = 10i64.pow(u32::from(self.extent.places - extent.places));
            self.finite_units().for_each(|units| *units /= factor);
        }
        self.extent = extent;
    }
}

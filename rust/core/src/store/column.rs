//! The capacities or the weights, as integers at the finest decimal place in use.

use super::EdgeId;
use crate::numbers::INFINITE;
use crate::tools::arena::Id;
use crate::{Error, Number, Result, Scale};

/// Bounds on the sizes of a column's numbers, from which the engines budget their bits.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Extent {
    pub places: u8,
    /// The largest finite absolute value.
    pub largest: i64,
    /// The sum of the finite absolute values.
    pub sum: i128,
    pub has_infinite: bool,
}

impl Extent {
    /// The sum follows removals, which `largest` does not.
    pub fn scale(self) -> Scale {
        Scale::of(Number { units: self.sum.clamp(0, self.largest.into()) as i64, places: self.places })
    }

    #[inline]
    fn cover(&mut self, units: i64) {
        if units == INFINITE {
            self.has_infinite = true;
        } else {
            self.largest = self.largest.max(units.abs());
            self.sum += i128::from(units.abs());
        }
    }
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

    #[inline]
    pub fn number(&self, edge: EdgeId) -> Number {
        Number::reduced(self.get(edge), self.extent.places)
    }

    /// Makes the column fine enough for a finite `number`, and returns its units.
    #[inline(always)]
    pub fn admit(&mut self, name: &str, number: Number) -> Result<i64> {
        let fits = number.places == self.extent.places && number.units.unsigned_abs() <= Number::MAX_UNITS as u64;
        let units = if fits { number.units } else { self.align(name, number)? };
        self.extent.cover(units);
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
            let Extent { largest, sum, .. } = self.extent;
            self.rescale(Extent { places, largest: largest * factor, sum: sum * i128::from(factor), ..self.extent });
        }
        Ok(number.units_at(places) as i64)
    }

    /// The least extent for these edges and for other numbers that have been admitted.
    pub fn extent_of(&self, edges: impl Iterator<Item = EdgeId>, others: impl Iterator<Item = Number>) -> Extent {
        // `factor` is the greatest power of ten that the unit can grow by.
        let mut extent = Extent::default();
        let mut factor = 10i64.pow(self.extent.places.into());
        for units in edges.map(|edge| self.get(edge)) {
            extent.cover(units);
            while factor > 1 && units != INFINITE && units % factor != 0 {
                (factor, extent.places) = (factor / 10, extent.places + 1);
            }
        }
        (extent.largest, extent.sum) = (extent.largest / factor, extent.sum / i128::from(factor));
        let mut empty = Self { units: Vec::new(), extent };
        others.for_each(|number| _ = empty.units_of("number", number));
        empty.extent
    }

    /// A number's units, if the column is fine enough for it and has room.
    #[inline]
    pub fn fitted(&self, number: Number) -> Option<i64> {
        if number.places == self.extent.places && number.units.unsigned_abs() <= Number::MAX_UNITS as u64 {
            return Some(number.units);
        }
        if number == Number::INFINITY {
            return Some(INFINITE);
        }
        let units = (number.places <= self.extent.places).then(|| number.units_at(self.extent.places))?;
        (units.abs() <= i128::from(Number::MAX_UNITS)).then_some(units as i64)
    }

    /// Gives an edge that is present other units.
    #[inline]
    pub fn replace(&mut self, edge: EdgeId, units: i64) {
        if self.get(edge) != units {
            self.release(edge);
            self.extent.cover(units);
            self.set_units(edge, units);
        }
    }

    /// Takes on an extent that covers the edges present. What gaps hold is never read, and may wrap.
    pub fn rescale(&mut self, extent: Extent) {
        let factor = 10i64.pow(u32::from(extent.places.abs_diff(self.extent.places)));
        let is_finer = extent.places > self.extent.places;
        if factor > 1 {
            for units in self.units.iter_mut().filter(|units| **units != INFINITE) {
                *units = if is_finer { units.wrapping_mul(factor) } else { *units / factor };
            }
        }
        self.extent = extent;
    }

    /// As `admit`, for any number.
    fn units_of(&mut self, name: &str, number: Number) -> Result<i64> {
        self.extent.has_infinite |= number == Number::INFINITY;
        if number == Number::INFINITY { Ok(INFINITE) } else { self.admit(name, number) }
    }

    #[inline(always)]
    pub fn push(&mut self, name: &str, edge: EdgeId, number: Number) -> Result<()> {
        let size = number.units.unsigned_abs();
        // The last entry may be a gap's, which the extent need not cover.
        let is_covered = number.places == self.extent.places && size <= self.extent.largest as u64;
        if is_covered && self.units.last() == Some(&number.units) {
            self.extent.sum += i128::from(size);
            return Ok(());
        }
        if is_covered && self.units.len() == edge.index() {
            self.extent.sum += i128::from(size);
            self.units.push(number.units);
            return Ok(());
        }
        self.push_other(name, edge, number)
    }

    #[inline(never)]
    fn push_other(&mut self, name: &str, edge: EdgeId, number: Number) -> Result<()> {
        let units = self.units_of(name, number)?;
        self.push_units(edge, units);
        Ok(())
    }

    fn push_units(&mut self, edge: EdgeId, units: i64) {
        let last = self.units.last().copied();
        if last != Some(units) {
            self.units.resize(edge.index(), last.unwrap_or(units));
            self.units.push(units);
        }
    }

    pub fn set(&mut self, name: &str, edge: EdgeId, number: Number) -> Result<()> {
        let units = self.units_of(name, number)?;
        self.set_units(edge, units);
        Ok(())
    }

    #[inline]
    pub fn set_units(&mut self, edge: EdgeId, units: i64) {
        let old = self.get(edge);
        if old != units {
            // One more entry keeps the old number for the later edges.
            self.units.resize(self.units.len().max(edge.index() + 2), old);
            self.units[edge.index()] = units;
        }
    }

    /// Takes an edge's number out of the sum.
    #[inline]
    pub fn release(&mut self, edge: EdgeId) {
        if self.get(edge) != INFINITE {
            self.extent.sum -= i128::from(self.get(edge).abs());
        }
    }

    /// Makes room for a batch, if the column is not constant.
    pub fn reserve(&mut self, more: usize) {
        if self.units.len() > 1 {
            self.units.reserve(more);
        }
    }

    pub fn truncate(&mut self, len: usize) {
        self.units.truncate(len);
    }

    /// A column of only these edges, which rise.
    pub fn selection(&self, edges: &[EdgeId]) -> Self {
        // Of the edges that repeat the last entry, one is enough.
        let listed = edges.partition_point(|edge| edge.index() + 1 < self.units.len());
        let mut units = Vec::from_iter(edges.iter().take(listed + 1).map(|&edge| self.get(edge)));
        let repeats = units.iter().rev().skip(1).take_while(|&entry| Some(entry) == units.last()).count();
        units.truncate(units.len() - repeats);
        units.shrink_to_fit();
        Self { units, extent: self.extent }
    }
}

//! Lists of exact numbers, as solutions hold them.

use std::sync::OnceLock;

use crate::Value;

/// A list of exact numbers that share their decimal places, such as a flow.
///
/// A flow has a place for every id that its graph has given out. Only the amounts that are not zero
/// take room, until [`Amounts::units`] is called.
#[derive(Clone, Debug)]
pub struct Amounts {
    len: usize,
    /// The places whose number is not zero, in order, and their units.
    positions: Vec<usize>,
    nonzero: Vec<i128>,
    places: u8,
    all: OnceLock<Vec<i128>>,
}

impl Amounts {
    /// `entries` come in order of position. Those left out are zero.
    pub(crate) fn new(len: usize, entries: impl IntoIterator<Item = (usize, i128)>, places: u8) -> Self {
        let (positions, nonzero) = entries.into_iter().filter(|&(_, units)| units != 0).unzip();
        Self { len, positions, nonzero, places, all: OnceLock::new() }
    }

    /// The length of the list.
    pub fn len(&self) -> usize {
        self.len
    }

    /// Whether the list is empty.
    pub fn is_empty(&self) -> bool {
        self.len == 0
    }

    /// The numbers in units of `10^-places`: the numbers themselves while all input is whole.
    pub fn units(&self) -> &[i128] {
        self.all.get_or_init(|| self.units_at(0..self.len).collect())
    }

    /// The decimal places of [`Amounts::units`].
    pub fn places(&self) -> u8 {
        self.places
    }

    /// The numbers as values.
    pub fn values(&self) -> impl ExactSizeIterator<Item = Value> {
        self.units_at(0..self.len).map(|units| self.value(units))
    }

    /// The numbers that are not zero, each with its position.
    pub fn nonzero(&self) -> impl ExactSizeIterator<Item = (usize, Value)> {
        self.positions.iter().zip(&self.nonzero).map(|(&position, &units)| (position, self.value(units)))
    }

    pub(crate) fn value(&self, units: i128) -> Value {
        Value::new(units.into(), self.places)
    }

    /// The units at rising positions.
    pub(crate) fn units_at(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> impl ExactSizeIterator<Item = i128> {
        let mut entries = self.positions.iter().zip(&self.nonzero).peekable();
        positions.map(move |position| {
            while entries.next_if(|&(&at, _)| at < position).is_some() {}
            entries.next_if(|&(&at, _)| at == position).map_or(0, |(_, &units)| units)
        })
    }
}

impl PartialEq for Amounts {
    fn eq(&self, other: &Self) -> bool {
        (self.len, self.places, &self.positions, &self.nonzero)
            == (other.len, other.places, &other.positions, &other.nonzero)
    }
}

impl Eq for Amounts {}

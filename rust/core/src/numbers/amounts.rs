//! Lists of exact numbers, as solutions hold them.

use std::sync::{Arc, OnceLock};

use crate::Value;
use crate::tools::packed::Packed;

/// A chunk is copied whole for one new number, and each list counts a reference to each of its chunks.
const CHUNK: usize = 256;

/// Some of the numbers that are not zero, in order. Lists that differ elsewhere share it.
#[derive(Debug)]
struct Chunk {
    /// The first one's position, and those of all from there.
    start: usize,
    offsets: Packed,
    units: Packed,
}

impl Chunk {
    fn of(entries: &[(usize, i128)]) -> Arc<Self> {
        let (start, [mut offsets, mut units]) = (entries[0].0, [entries.len(); 2].map(Packed::with_capacity));
        for &(position, amount) in entries {
            offsets.push((position - start) as i128);
            units.push(amount);
        }
        Arc::new(Self { start, offsets, units })
    }

    fn units_of(&self, position: usize) -> i128 {
        let (offset, mut low, mut high) = ((position - self.start) as i128, 0, self.units.len());
        while high - low > 1 {
            let middle = low.midpoint(high);
            *if self.offsets.get(middle) <= offset { &mut low } else { &mut high } = middle;
        }
        if self.offsets.get(low) == offset { self.units.get(low) } else { 0 }
    }

    fn entries(&self) -> impl Iterator<Item = (usize, i128)> {
        (0..self.units.len()).map(|index| (self.start + self.offsets.get(index) as usize, self.units.get(index)))
    }
}

/// Appends the entries that are not zero, as chunks of at most twice the usual length, and leaves `entries` empty.
fn flush(entries: &mut Vec<(usize, i128)>, chunks: &mut Vec<Arc<Chunk>>) {
    entries.retain(|&(_, units)| units != 0);
    let length = entries.len().div_ceil((entries.len() / CHUNK).max(1));
    chunks.extend(entries.chunks(length.max(1)).map(Chunk::of));
    entries.clear();
}

/// A list of exact numbers that share their decimal places, such as a flow.
///
/// A flow has a place for every id that its graph has given out. Only the amounts that are not zero
/// take room, until [`Amounts::units`] is called.
#[derive(Clone, Debug)]
pub struct Amounts {
    len: usize,
    chunks: Vec<Arc<Chunk>>,
    places: u8,
    all: OnceLock<Vec<i128>>,
}

impl Amounts {
    /// `entries` come in order of position. Those left out are zero.
    pub(crate) fn new(len: usize, entries: impl IntoIterator<Item = (usize, i128)>, places: u8) -> Self {
        let (mut chunks, mut open) = (Vec::new(), Vec::new());
        entries.into_iter().filter(|&(_, units)| units != 0).for_each(|entry| {
            open.push(entry);
            if open.len() == CHUNK {
                flush(&mut open, &mut chunks);
            }
        });
        flush(&mut open, &mut chunks);
        Self { len, chunks, places, all: OnceLock::new() }
    }

    /// The same list with another length and some other numbers, which come in order of position. All from `len` on
    /// must then be zero. It takes O(1) for each chunk that has none of them.
    pub(crate) fn patched(self, len: usize, changes: impl IntoIterator<Item = (usize, i128)>) -> Self {
        let (mut changes, mut old) = (changes.into_iter().peekable(), self.chunks.into_iter().peekable());
        let (mut chunks, mut open) = (Vec::with_capacity(old.len()), Vec::new());
        while let Some(chunk) = old.next() {
            let end = old.peek().map_or(usize::MAX, |next| next.start);
            if changes.peek().is_none_or(|&(position, _)| position >= end) {
                chunks.push(chunk);
                continue;
            }
            for entry in chunk.entries() {
                open.extend(std::iter::from_fn(|| changes.next_if(|&(position, _)| position < entry.0)));
                open.push(changes.next_if(|&(position, _)| position == entry.0).unwrap_or(entry));
            }
            open.extend(std::iter::from_fn(|| changes.next_if(|&(position, _)| position < end)));
            flush(&mut open, &mut chunks);
        }
        open.extend(changes);
        flush(&mut open, &mut chunks);
        Self { len, chunks, places: self.places, all: OnceLock::new() }
    }

    fn entries(&self) -> impl Iterator<Item = (usize, i128)> {
        self.chunks.iter().flat_map(|chunk| chunk.entries())
    }

    /// The units at any position. O(log n).
    pub(crate) fn units_of(&self, position: usize) -> i128 {
        if position >= self.len {
            return 0;
        }
        let before = &self.chunks[..self.chunks.partition_point(|chunk| chunk.start <= position)];
        before.last().map_or(0, |chunk| chunk.units_of(position))
    }

    /// The positions at which another list has another number, and perhaps more if its decimal places differ.
    pub(crate) fn differing_positions(&self, other: &Self) -> Vec<usize> {
        let (mut own, mut positions) = (self.entries().peekable(), Vec::new());
        for entry @ (position, _) in other.entries() {
            positions.extend(std::iter::from_fn(|| own.next_if(|&(at, _)| at < position)).map(|(at, _)| at));
            let is_same = own.next_if(|&(at, _)| at == position) == Some(entry) && self.places == other.places;
            positions.extend((!is_same).then_some(position));
        }
        positions.extend(own.map(|(position, _)| position));
        positions
    }

    /// The positions whose number is not zero.
    pub(crate) fn support(&self) -> impl Iterator<Item = usize> {
        self.entries().map(|(position, _)| position)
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
        let (count, mut entries) = (self.chunks.iter().map(|chunk| chunk.units.len()).sum(), self.entries());
        (0..count)
            .map(move |_| entries.next().unwrap_or_default())
            .map(|(position, units)| (position, self.value(units)))
    }

    pub(crate) fn value(&self, units: i128) -> Value {
        Value::new(units.into(), self.places)
    }

    /// The units at rising positions.
    pub(crate) fn units_at(
        &self,
        positions: impl ExactSizeIterator<Item = usize>,
    ) -> impl ExactSizeIterator<Item = i128> {
        let mut entries = self.entries().peekable();
        positions.map(move |position| {
            while entries.next_if(|&(at, _)| at < position).is_some() {}
            entries.next_if(|&(at, _)| at == position).map_or(0, |(_, units)| units)
        })
    }
}

impl PartialEq for Amounts {
    fn eq(&self, other: &Self) -> bool {
        (self.len, self.places) == (other.len, other.places) && self.entries().eq(other.entries())
    }
}

impl Eq for Amounts {}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_patched_list_is_the_list_made_afresh_and_leaves_the_old_one_alone() {
        let (mut random, mut plain) = (fastrand::Rng::with_seed(0), Vec::new());
        let mut amounts = Amounts::new(0, [], 0);
        for round in 0..300 {
            let (old, old_plain, len) = (amounts.clone(), plain.clone(), random.usize(2500..3000));
            plain.resize(3000, 0);
            let rarity = [2, 50, 2000][round % 3];
            let moved = Vec::from_iter((0..3000).filter(|&position| position >= len || random.u32(..rarity) == 0));
            for &position in &moved {
                let is_zero = position >= len || random.usize(..10) < round / 30;
                plain[position] = if is_zero { 0 } else { random.i128(..) >> random.u32(..128) };
            }
            amounts = amounts.patched(len, moved.iter().map(|&position| (position, plain[position])));
            plain.truncate(len);
            assert_eq!(amounts, Amounts::new(len, plain.iter().copied().enumerate(), 0));
            assert_eq!((amounts.clone().units(), old.units()), (&plain[..], &old_plain[..]));
        }
    }
}

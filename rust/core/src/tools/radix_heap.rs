//! A priority queue for keys that never fall below the last one taken, as in Dijkstra's algorithm.
//!
//! An entry waits in the bucket of the highest bit in which its key differs from the last one taken.
//! Entries with that very key leave in order of arrival.

use std::collections::VecDeque;

use super::word::Word;

#[derive(Clone, Debug)]
pub(crate) struct RadixHeap<W, T> {
    least: W,
    ties: VecDeque<T>,
    buckets: Vec<Vec<(W, T)>>,
    /// One bit for each bucket that has entries.
    occupied: u128,
}

impl<W: Word, T> Default for RadixHeap<W, T> {
    fn default() -> Self {
        Self { least: -W::MAX, ties: VecDeque::new(), buckets: Vec::new(), occupied: 0 }
    }
}

impl<W: Word, T: Copy> RadixHeap<W, T> {
    /// Empties the heap, for keys from `least` on.
    pub fn restart(&mut self, least: W) {
        self.least = least;
        self.ties.clear();
        while self.occupied != 0 {
            self.buckets[self.occupied.trailing_zeros() as usize].clear();
            self.occupied &= self.occupied - 1;
        }
    }

    #[inline(always)]
    pub fn push(&mut self, key: W, item: T) {
        debug_assert!(key >= self.least);
        let Some(bucket) = key.highest_differing_bit(self.least) else { return self.ties.push_back(item) };
        if self.buckets.len() <= bucket {
            self.buckets.resize_with(bucket + 1, Vec::new);
        }
        self.buckets[bucket].push((key, item));
        self.occupied |= 1 << bucket;
    }

    #[inline(always)]
    pub fn peek(&mut self) -> Option<(W, T)> {
        if self.ties.is_empty() && self.occupied != 0 {
            self.spread_lowest_bucket();
        }
        self.ties.front().map(|&item| (self.least, item))
    }

    #[inline(always)]
    pub fn pop(&mut self) -> Option<(W, T)> {
        let first = self.peek();
        self.ties.pop_front();
        first
    }

    fn spread_lowest_bucket(&mut self) {
        let bucket = self.occupied.trailing_zeros() as usize;
        self.occupied &= self.occupied - 1;
        let mut entries = std::mem::take(&mut self.buckets[bucket]);
        self.least = entries.iter().fold(W::MAX, |least, &(key, _)| least.min(key));
        entries.drain(..).for_each(|(key, item)| self.push(key, item));
        self.buckets[bucket] = entries;
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gives_the_least_key_first() {
        let (mut random, mut heap, mut twin) = (fastrand::Rng::with_seed(0), RadixHeap::default(), Vec::new());
        let mut least = -(1i128 << 100);
        for item in 0..20_000 {
            if item % 1000 == 999 {
                (least, twin) = (-(1 << random.u8(..100)), Vec::new());
                heap.restart(least);
            } else if random.u8(..5) < 3 {
                let bits = random.u8(..102);
                twin.push((least + random.i128(0..1 << bits), item));
                heap.push(twin[twin.len() - 1].0, item);
            } else {
                let taken = heap.pop();
                assert_eq!(taken, twin.iter().copied().min());
                twin.retain(|&entry| Some(entry) != taken);
                least = taken.map_or(least, |(key, _)| key);
            }
        }
    }
}

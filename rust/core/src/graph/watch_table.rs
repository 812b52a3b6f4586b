//! The watches by number. One that is forgotten takes no room, and its number is not given again.

use std::ops::{Index, IndexMut};

use rustc_hash::FxHashMap;

use crate::watch::Watch;

#[derive(Clone, Default)]
pub(super) struct WatchTable {
    known: FxHashMap<usize, Box<Watch>>,
    made: usize,
}

impl WatchTable {
    /// How many have been made, which is the next number.
    pub fn made(&self) -> usize {
        self.made
    }

    pub fn push(&mut self, watch: Watch) {
        self.known.insert(self.made, Box::new(watch));
        self.made += 1;
    }

    pub fn get(&self, number: usize) -> Option<&Watch> {
        self.known.get(&number).map(|watch| &**watch)
    }

    pub fn get_mut(&mut self, number: usize) -> Option<&mut Watch> {
        self.known.get_mut(&number).map(|watch| &mut **watch)
    }

    pub fn forget(&mut self, number: usize) {
        self.known.remove(&number);
        self.known.shrink_to(2 * self.known.len());
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (usize, &Watch)> {
        let mut numbers = Vec::from_iter(self.known.keys().copied());
        numbers.sort_unstable();
        numbers.into_iter().map(|number| (number, &self[number]))
    }
}

impl Index<usize> for WatchTable {
    type Output = Watch;

    #[inline]
    fn index(&self, number: usize) -> &Watch {
        &self.known[&number]
    }
}

impl IndexMut<usize> for WatchTable {
    #[inline]
    fn index_mut(&mut self, number: usize) -> &mut Watch {
        self.get_mut(number).expect("the watch is open, or has been looked up")
    }
}

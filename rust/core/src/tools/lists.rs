//! Many short lists in one vector, so that a list costs no allocation and neighbours can lie together.
//!
//! Each list owns a block. One that is outgrown is exchanged for the next power of two, and goes to the next list that
//! needs one of its size.

use std::ops::{Index, IndexMut};

use super::arena::{Arena, Id};

#[derive(Clone, Copy, Debug, Default)]
struct Block {
    start: usize,
    len: u32,
    capacity: u32,
}

#[derive(Clone, Debug)]
pub(crate) struct Lists<I, T> {
    blocks: Arena<I, Block>,
    items: Vec<T>,
    /// The starts of the vacant blocks, by the logarithm of their size.
    vacant: [Vec<usize>; 32],
}

impl<I, T> Default for Lists<I, T> {
    fn default() -> Self {
        Self { blocks: Arena::default(), items: Vec::new(), vacant: Default::default() }
    }
}

impl<I: Id, T: Copy> Lists<I, T> {
    /// Empty lists with just so much room each, in order in memory.
    pub fn with_room(capacities: impl Iterator<Item = u32>) -> Self
    where
        T: Default,
    {
        let mut end = 0;
        let block = |capacity| {
            end += capacity as usize;
            Block { start: end - capacity as usize, len: 0, capacity }
        };
        let blocks = capacities.map(block).collect();
        Self { blocks, items: vec![T::default(); end], vacant: Default::default() }
    }

    /// A list past the last one is empty.
    #[inline(always)]
    pub fn get(&self, list: I) -> &[T] {
        self.blocks.get(list).map_or(&[], |block| &self.items[block.start..block.start + block.len as usize])
    }

    /// The number of lists.
    pub fn len(&self) -> usize {
        self.blocks.len()
    }

    /// Adds empty lists until there are at least `len`.
    #[inline]
    pub fn grow(&mut self, len: usize) {
        self.blocks.grow(len);
    }

    /// Returns the item's position in its list.
    #[inline]
    pub fn push(&mut self, list: I, item: T) -> u32 {
        if self.blocks[list].len == self.blocks[list].capacity {
            self.enlarge(list, item);
        }
        let block = &mut self.blocks[list];
        self.items[block.start + block.len as usize] = item;
        block.len += 1;
        block.len - 1
    }

    fn enlarge(&mut self, list: I, filler: T) {
        let old = self.blocks[list];
        let capacity = (old.capacity + 1).next_power_of_two().max(2);
        let start = self.vacant[capacity.ilog2() as usize].pop().unwrap_or_else(|| {
            self.items.resize(self.items.len() + capacity as usize, filler);
            self.items.len() - capacity as usize
        });
        if old.capacity > 0 {
            self.items.copy_within(old.start..old.start + old.len as usize, start);
            self.vacant[old.capacity.ilog2() as usize].push(old.start);
        }
        self.blocks[list] = Block { start, capacity, ..old };
    }

    /// Returns the item that has taken the removed one's position, if any has.
    #[inline]
    pub fn swap_remove(&mut self, list: I, position: u32) -> Option<T> {
        let block = &mut self.blocks[list];
        block.len -= 1;
        let last = self.items[block.start + block.len as usize];
        self.items[block.start + position as usize] = last;
        (position < block.len).then_some(last)
    }

    pub fn retain(&mut self, list: I, mut keep: impl FnMut(T) -> bool) {
        let (items, mut kept) = (&mut self[list], 0);
        for position in 0..items.len() {
            items[kept] = items[position];
            kept += usize::from(keep(items[kept]));
        }
        self.blocks[list].len = kept as u32;
    }

    /// Lays all lists out in this order, under the numbers that they have.
    pub fn arrange(&mut self, order: &[I]) {
        self.reorder(order, |item| item);
        let blocks = self.blocks.clone();
        order.iter().zip(blocks.into_values()).for_each(|(&list, block)| self.blocks[list] = block);
    }

    /// Numbers the lists anew and lays them out in that order, passing each item through `renamed`.
    /// `order` has their old numbers.
    pub fn reorder(&mut self, order: &[I], renamed: impl Fn(T) -> T) {
        let mut items = Vec::with_capacity(self.items.len());
        let moved = |&list: &I| {
            let (block, start) = (self.blocks[list], items.len());
            items.extend(self[list].iter().map(|&item| renamed(item)));
            items.extend_from_slice(&self.items[block.start..][block.len as usize..block.capacity as usize]);
            Block { start, ..block }
        };
        *self = Self { blocks: order.iter().map(moved).collect(), items, vacant: Default::default() };
    }
}

impl<I: Id, T> Index<I> for Lists<I, T> {
    type Output = [T];

    #[inline(always)]
    fn index(&self, list: I) -> &[T] {
        let Block { start, len, .. } = self.blocks[list];
        &self.items[start..start + len as usize]
    }
}

impl<I: Id, T> IndexMut<I> for Lists<I, T> {
    #[inline(always)]
    fn index_mut(&mut self, list: I) -> &mut [T] {
        let Block { start, len, .. } = self.blocks[list];
        &mut self.items[start..start + len as usize]
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::Node;

    #[test]
    fn follows_a_vector_of_vectors() {
        let (mut random, mut lists, mut twin) = (fastrand::Rng::with_seed(0), Lists::default(), vec![Vec::new(); 9]);
        lists.grow(twin.len());
        for item in 0..5000u32 {
            let list = Node::new(random.usize(..twin.len()));
            let items = &mut twin[list.index()];
            match random.u8(..100) {
                0 => {
                    let mut order = Vec::from_iter((0..twin.len()).map(Node::new));
                    random.shuffle(&mut order);
                    lists.reorder(&order, |item| item + 1);
                    twin = order.iter().map(|old| twin[old.index()].iter().map(|item| item + 1).collect()).collect();
                }
                4 => lists.arrange(&Vec::from_iter((0..twin.len()).rev().map(Node::new))),
                1..4 => {
                    lists.retain(list, |item| item % 3 == 0);
                    items.retain(|item| item % 3 == 0);
                }
                5..30 if !items.is_empty() => {
                    let position = random.usize(..items.len());
                    items.swap_remove(position);
                    assert_eq!(lists.swap_remove(list, position as u32), items.get(position).copied());
                }
                _ => {
                    assert_eq!(lists.push(list, item) as usize, items.len());
                    items.push(item);
                }
            }
            assert!(twin.iter().enumerate().all(|(list, items)| lists[Node::new(list)] == items[..]));
        }
    }
}

//! An order of a graph's nodes in which a search stays within few runs of memory.

use std::collections::VecDeque;

use super::arena::{Arena, Id};

/// The nodes of a patch fill a few pages of memory.
const PATCH: usize = 256;

/// All nodes below `len`, in small balls that are grown each beside the last.
pub(crate) fn in_patches<I: Id, Neighbours: Iterator<Item = I>>(
    len: usize,
    neighbours: impl Fn(I) -> Neighbours,
) -> Vec<I> {
    let (mut order, mut is_taken) = (Vec::with_capacity(len), Arena::<I, bool>::filled(len, false));
    let (mut seeds, mut border) = (Vec::from_iter(is_taken.ids().rev()), VecDeque::new());
    while let Some(seed) = seeds.pop() {
        let end = order.len() + PATCH;
        border.push_back(seed);
        while order.len() < end
            && let Some(node) = border.pop_front()
        {
            if !std::mem::replace(&mut is_taken[node], true) {
                order.push(node);
                border.extend(neighbours(node).filter(|&other| !is_taken[other]));
            }
        }
        seeds.extend(border.drain(..));
    }
    order
}

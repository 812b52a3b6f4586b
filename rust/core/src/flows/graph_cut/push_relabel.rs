//! Highest-label push-relabel, with gaps and global relabelling (Cherkassky and Goldberg 1997).
//!
//! It moves positive balances towards negative ones, and they join on their way, so a long path is walked once for
//! all the flow that shares it. What cannot arrive stays where it is. O(n² √m).

use super::pairs::{Half, Pairs, Slot};
use crate::Result;
use crate::tools::Node;
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::work::{Work, effort};

/// The height of a node that has no way to a negative balance.
const DEAD: u32 = u32::MAX - 1;

#[derive(Clone, Copy, Default)]
struct Links {
    /// Its halves before this slot do not lead downhill.
    current: u32,
    next_active: Node,
    /// Its neighbours in its level.
    previous: Node,
    next: Node,
}

/// The heads of two lists: all nodes of one height, and those of them that have a positive balance.
#[derive(Clone, Copy, Default)]
struct Level {
    first: Node,
    first_active: Node,
}

struct Pusher<'a, W> {
    pairs: &'a mut Pairs<W>,
    /// At most the number of halves to a negative balance.
    heights: Arena<Node, u32>,
    links: Arena<Node, Links>,
    levels: Vec<Level>,
    /// No active node is higher.
    highest: usize,
    /// The work of relabelling since the heights were exact.
    relabelling: usize,
}

/// Leaves no path from a positive balance to a negative one.
pub(super) fn push_and_relabel<W: Word>(pairs: &mut Pairs<W>, work: &mut Work) -> Result<()> {
    work.stats.bulk_solves += 1;
    pairs.stirred = Default::default();
    let (heights, links) = (Arena::filled(pairs.nodes(), DEAD), Arena::filled(pairs.nodes(), Links::default()));
    let mut pusher = Pusher { pairs, heights, links, levels: Vec::new(), highest: 0, relabelling: 0 };
    let mut allowance = pusher.relabel_all(work)?;
    while let Some(node) = pusher.pop_highest() {
        let effort = pusher.discharge(node);
        work.stats.search_steps += effort as u64;
        work.spend(effort)?;
        // Exact heights are worth as much work as relabelling has taken without them.
        if pusher.relabelling > allowance {
            allowance = pusher.relabel_all(work)?;
        }
    }
    pairs.unsent = pairs.balances.values().iter().map(|&balance| balance.max(0)).sum();
    Ok(())
}

impl<W: Word> Pusher<'_, W> {
    /// Makes all heights exact, breadth-first. Returns the effort.
    fn relabel_all(&mut self, work: &mut Work) -> Result<usize> {
        self.heights.values_mut().fill(DEAD);
        self.levels.clear();
        (self.highest, self.relabelling) = (0, 0);
        let mut order = Vec::from_iter(self.heights.ids().filter(|&node| self.pairs.balances[node] < 0));
        order.iter().for_each(|&node| self.heights[node] = 0);
        let (mut scanned, mut total) = (0, self.heights.len());
        while let Some(&node) = order.get(scanned) {
            let (onward, halves) = (self.heights[node] + 1, self.pairs.halves_of(node));
            for half in halves {
                if self.heights[half.to] == DEAD && self.pairs.halves[half.twin].room > W::ZERO {
                    self.heights[half.to] = onward;
                    order.push(half.to);
                }
            }
            let effort = effort::NODE + halves.len();
            (scanned, total) = (scanned + 1, total + effort);
            self.links[node].current = self.pairs.spans[node].start;
            self.enter_level(node);
            if self.pairs.balances[node] > 0 {
                self.activate(node);
            }
            work.spend(effort)?;
        }
        work.stats.search_steps += total as u64;
        Ok(total)
    }

    #[inline]
    fn enter_level(&mut self, node: Node) {
        let height = self.heights[node] as usize;
        if height == self.levels.len() {
            self.levels.push(Level::default());
        }
        let next = std::mem::replace(&mut self.levels[height].first, node);
        (self.links[node].previous, self.links[node].next) = (Node::NONE, next);
        if next.is_some() {
            self.links[next].previous = node;
        }
    }

    #[inline]
    fn leave_level(&mut self, node: Node) {
        let Links { previous, next, .. } = self.links[node];
        match previous.get() {
            Some(previous) => self.links[previous].next = next,
            None => self.levels[self.heights[node] as usize].first = next,
        }
        if next.is_some() {
            self.links[next].previous = previous;
        }
    }

    #[inline]
    fn activate(&mut self, node: Node) {
        let height = self.heights[node] as usize;
        self.links[node].next_active = std::mem::replace(&mut self.levels[height].first_active, node);
        self.highest = self.highest.max(height);
    }

    #[inline]
    fn pop_highest(&mut self) -> Option<Node> {
        loop {
            if let Some(level) = self.levels.get_mut(self.highest)
                && let Some(node) = level.first_active.get()
            {
                level.first_active = self.links[node].next_active;
                return Some(node);
            }
            self.highest = self.highest.checked_sub(1)?;
        }
    }

    /// Pushes a node's balance downhill, and raises the node for as long as some is left. Returns the effort.
    fn discharge(&mut self, node: Node) -> usize {
        let (mut effort, end) = (effort::NODE, self.pairs.spans[node].end);
        let mut balance = self.pairs.balances[node];
        while self.heights[node] != DEAD {
            let height = self.heights[node];
            for position in self.links[node].current..end {
                effort += 1;
                let slot = Slot::new(position as usize);
                let Half { to, twin, room } = self.pairs.halves[slot];
                if room == W::ZERO || self.heights[to] >= height {
                    continue;
                }
                let (amount, before) = (W::from_wide(balance.min(room.into())), self.pairs.balances[to]);
                self.pairs.halves[slot].room = room - amount;
                self.pairs.halves[twin].room = self.pairs.halves[twin].room + amount;
                self.pairs.balances[to] = before + amount.into();
                if before <= 0 && self.pairs.balances[to] > 0 {
                    self.activate(to);
                }
                balance -= amount.into();
                if balance == 0 {
                    (self.pairs.balances[node], self.links[node].current) = (0, position);
                    return effort;
                }
            }
            effort += self.relabel(node);
        }
        self.pairs.balances[node] = balance;
        effort
    }

    /// Raises a node that has no way down. Returns the effort.
    #[inline]
    fn relabel(&mut self, node: Node) -> usize {
        self.leave_level(node);
        let height = self.heights[node] as usize;
        if !self.levels[height].first.is_some() {
            // No way down can skip the empty level.
            for level in self.levels.drain(height..) {
                let above = std::iter::successors(level.first.get(), |&above| self.links[above].next.get());
                above.for_each(|above| self.heights[above] = DEAD);
            }
            self.heights[node] = DEAD;
            return effort::NODE;
        }
        let (mut lowest, mut best) = (DEAD, 0);
        for (position, half) in self.pairs.spans[node].clone().zip(self.pairs.halves_of(node)) {
            let onward = if half.room > W::ZERO { self.heights[half.to] } else { DEAD };
            if onward < lowest {
                (lowest, best) = (onward, position);
            }
        }
        (self.heights[node], self.links[node].current) = (DEAD.min(lowest + 1), best);
        if lowest != DEAD {
            self.enter_level(node);
        }
        let effort = effort::NODE + self.pairs.spans[node].len();
        self.relabelling += effort;
        effort
    }
}

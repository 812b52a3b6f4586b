//! Augmenting paths from two forests that are mended and never rebuilt (Boykov and Kolmogorov 2004).
//!
//! The nodes with a positive balance are the roots of the source's forest, and those with a negative one of the
//! target's. Flow can go down the first and up the second. Invariant: only an active node has room that leads out of
//! the source's forest. So when none is active, that forest is all that the source can reach.

use std::collections::VecDeque;

use super::pairs::{Half, Pairs, Slot};
use crate::Result;
use crate::tools::Node;
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::work::Work;

/// The search gives up once it has wasted so many passes over the network, or spent so many in all.
const WASTED_PASSES: u64 = 2;
const MOST_PASSES: u64 = 128;

/// The work that does not count as waste: so much for each path, up to so many paths.
#[derive(Clone, Copy, Default)]
pub(super) struct Allowance {
    pub per_path: usize,
    pub paths: usize,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Forest {
    #[default]
    Neither,
    Source,
    Target,
}

#[derive(Clone, Copy, Debug, Default)]
struct Member {
    forest: Forest,
    is_active: bool,
    /// It has lost its way to a root.
    is_orphan: bool,
    /// `NONE` at a root and at an orphan.
    parent: Node,
    to_parent: Slot,
    /// Its depth was exact at this time. Towards the root times never fall, and at equal times depths do.
    time: u32,
    depth: u32,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[must_use]
pub(super) enum Growth {
    Finished,
    /// The paths are too dear. The forests must be planted again.
    GaveUp,
}

#[derive(Default)]
pub(super) struct Trees {
    members: Arena<Node, Member>,
    active: VecDeque<Node>,
    orphans: VecDeque<Node>,
    time: u32,
    /// Work that has yet to be reported.
    effort: usize,
}

/// Whether the end of a half could be the child of its start.
#[inline(always)]
fn can_bear<W: Word>(pairs: &Pairs<W>, forest: Forest, half: &Half<W>) -> bool {
    W::ZERO < if forest == Forest::Source { half.room } else { pairs.halves[half.twin].room }
}

/// Whether the end of a half could be the parent of its start.
#[inline(always)]
fn can_hang<W: Word>(pairs: &Pairs<W>, forest: Forest, half: &Half<W>) -> bool {
    W::ZERO < if forest == Forest::Source { pairs.halves[half.twin].room } else { half.room }
}

fn forest_of(balance: i128) -> Forest {
    match balance {
        0 => Forest::Neither,
        1.. => Forest::Source,
        _ => Forest::Target,
    }
}

impl Trees {
    /// Forests of roots alone.
    pub fn plant<W: Word>(pairs: &Pairs<W>) -> Self {
        let root = |&balance| Member { forest: forest_of(balance), is_active: balance != 0, ..Member::default() };
        let members: Arena<Node, _> = pairs.balances.values().iter().map(root).collect();
        let active = members.ids().filter(|&node| members[node].is_active).collect();
        Self { members, active, ..Self::default() }
    }

    /// The same where no path is left, so that only the source's forest needs to grow.
    pub fn plant_for_cut<W: Word>(pairs: &Pairs<W>) -> Self {
        let mut trees = Self::plant(pairs);
        trees.members.values_mut().iter_mut().for_each(|member| member.is_active = member.forest == Forest::Source);
        trees.active.retain(|&node| trees.members[node].is_active);
        trees
    }

    pub fn is_on_source_side(&self, node: Node) -> bool {
        self.members.get(node).is_some_and(|member| member.forest == Forest::Source)
    }

    pub fn follow_relocation(&mut self, node: Node, distance: usize) {
        let member = self.members.entry(node);
        if member.parent.is_some() {
            member.to_parent = Slot::new(member.to_parent.index() + distance);
        }
    }

    /// Follows new balances at these nodes, and new room on halves between them. `grow` must come next.
    pub fn review<W: Word>(&mut self, pairs: &Pairs<W>, nodes: &[Node]) {
        if self.is_worn() {
            *self = Self::plant(pairs);
            return;
        }
        self.members.grow(pairs.nodes());
        self.time += 1;
        for &node in nodes {
            let (Member { forest, parent, to_parent, is_active, .. }, rooted) =
                (self.members[node], forest_of(pairs.balances[node]));
            if rooted != Forest::Neither {
                if forest != rooted && forest != Forest::Neither {
                    self.leave(pairs, node, forest);
                }
                self.members[node] = Member { forest: rooted, is_active, time: self.time, ..Member::default() };
            } else if forest == Forest::Neither {
                continue;
            } else if !parent.is_some() || !can_hang(pairs, forest, &pairs.halves[to_parent]) {
                self.orphan(node);
            }
            self.activate(node);
        }
    }

    #[inline]
    fn activate(&mut self, node: Node) {
        if !std::mem::replace(&mut self.members[node].is_active, true) {
            self.active.push_back(node);
        }
    }

    #[inline]
    fn orphan(&mut self, node: Node) {
        (self.members[node].is_orphan, self.members[node].parent) = (true, Node::NONE);
        self.orphans.push_back(node);
    }

    /// Sends flow until there is no path.
    pub fn grow<W: Word>(&mut self, pairs: &mut Pairs<W>, allowance: Allowance, work: &mut Work) -> Result<Growth> {
        let (start, size, mut paths) = (work.spent(), pairs.size() as u64, 0);
        let deadline = |paths: usize| {
            let fair = allowance.per_path as u64 * paths.min(allowance.paths) as u64;
            start + (MOST_PASSES * size).min(WASTED_PASSES * size + fair)
        };
        if self.adopt_orphans(pairs, deadline(0), work)? == Growth::GaveUp {
            return Ok(Growth::GaveUp);
        }
        let mut last_chance = u64::MAX;
        while let Some(node) = self.active.pop_front() {
            self.members[node].is_active = false;
            let mut next = pairs.spans[node].start as usize;
            while let Some(bridge) = match self.members[node].forest {
                Forest::Source => self.spread(pairs, node, Forest::Source, &mut next),
                Forest::Target => self.spread(pairs, node, Forest::Target, &mut next),
                Forest::Neither => None,
            } {
                (self.time, paths) = (self.time + 1, paths + 1);
                work.stats.augmentations += 1;
                self.augment(pairs, bridge);
                // What the allowed paths have left of their work does not pass to later ones.
                if paths == allowance.paths {
                    last_chance = work.spent() + size;
                }
                if self.adopt_orphans(pairs, deadline(paths).min(last_chance), work)? == Growth::GaveUp
                    || self.is_worn()
                {
                    return Ok(Growth::GaveUp);
                }
            }
            self.report(work)?;
        }
        Ok(Growth::Finished)
    }

    /// Whether the clock is near its end.
    fn is_worn(&self) -> bool {
        self.time > u32::MAX / 2
    }

    #[inline(always)]
    fn report(&mut self, work: &mut Work) -> Result<()> {
        work.stats.search_steps += self.effort as u64;
        work.spend(std::mem::take(&mut self.effort))
    }

    /// Takes in a node's neighbours from slot `next` on, and stops at a half from the source's forest to the target's.
    #[inline(always)]
    fn spread<W: Word>(&mut self, pairs: &Pairs<W>, node: Node, forest: Forest, next: &mut usize) -> Option<Slot> {
        let Member { time, depth, .. } = self.members[node];
        for half in &pairs.halves.values()[*next..pairs.spans[node].end as usize] {
            self.effort += 1;
            let other = &mut self.members[half.to];
            let is_new = other.forest != forest;
            if (is_new || (other.time <= time && other.depth > depth + 1)) && can_bear(pairs, forest, half) {
                if is_new && other.forest != Forest::Neither {
                    return Some(if forest == Forest::Source { Slot::new(*next) } else { half.twin });
                }
                *other = Member { forest, parent: node, to_parent: half.twin, time, depth: depth + 1, ..*other };
                if is_new {
                    self.activate(half.to);
                }
            }
            *next += 1;
        }
        None
    }

    fn augment<W: Word>(&mut self, pairs: &mut Pairs<W>, bridge: Slot) {
        let [tail, head] = pairs.ends(bridge);
        let sides = [(Forest::Source, tail, 1), (Forest::Target, head, -1)];
        let carrier =
            |pairs: &Pairs<W>, forest, up: Slot| if forest == Forest::Source { pairs.halves[up].twin } else { up };
        let mut amount = pairs.halves[bridge].room;
        for (forest, mut node, sign) in sides {
            while let Some(parent) = self.members[node].parent.get() {
                amount = amount.min(pairs.halves[carrier(pairs, forest, self.members[node].to_parent)].room);
                (node, self.effort) = (parent, self.effort + 2);
            }
            amount = W::from_wide((sign * pairs.balances[node]).min(amount.into()));
        }
        pairs.shift_room(bridge, amount);
        for (forest, mut node, sign) in sides {
            while let Some(parent) = self.members[node].parent.get() {
                let slot = carrier(pairs, forest, self.members[node].to_parent);
                pairs.shift_room(slot, amount);
                if pairs.halves[slot].room == W::ZERO {
                    self.orphan(node);
                }
                node = parent;
            }
            pairs.add_balance(node, -sign * amount.into());
            if pairs.balances[node] == 0 {
                self.orphan(node);
            }
        }
        // Those nearest the roots go first, as the others may then find their way through them.
        self.orphans.make_contiguous().reverse();
    }

    /// Gives up once the work that has been spent passes the deadline.
    #[inline]
    fn adopt_orphans<W: Word>(&mut self, pairs: &Pairs<W>, deadline: u64, work: &mut Work) -> Result<Growth> {
        loop {
            self.report(work)?;
            if work.spent() > deadline {
                return Ok(Growth::GaveUp);
            }
            let Some(node) = self.orphans.pop_front() else { return Ok(Growth::Finished) };
            match self.members[node] {
                Member { is_orphan: false, .. } => {}
                Member { forest: Forest::Source, .. } => self.adopt(pairs, node, Forest::Source),
                _ => self.adopt(pairs, node, Forest::Target),
            }
        }
    }

    /// Hangs an orphan on the neighbour that is nearest to a root, or else sets it free.
    #[inline(always)]
    fn adopt<W: Word>(&mut self, pairs: &Pairs<W>, node: Node, forest: Forest) {
        let (mut least, mut best) = (u32::MAX, Slot::NONE);
        for (slot, half) in pairs.slots(node).zip(pairs.halves_of(node)) {
            self.effort += 1;
            if self.members[half.to].forest == forest
                && can_hang(pairs, forest, half)
                && let Some(depth) = self.depth(half.to).filter(|&depth| depth < least)
            {
                (least, best) = (depth, slot);
                if depth == 0 {
                    break;
                }
            }
        }
        let member = &mut self.members[node];
        member.is_orphan = false;
        if best.is_some() {
            *member =
                Member { parent: pairs.halves[best].to, to_parent: best, time: self.time, depth: least + 1, ..*member };
        } else {
            member.forest = Forest::Neither;
            self.leave(pairs, node, forest);
        }
    }

    /// The depth of a node, unless its way ends at an orphan. It is noted all along that way.
    #[inline(always)]
    fn depth(&mut self, start: Node) -> Option<u32> {
        let (mut top, mut steps) = (start, 0);
        while self.members[top].time != self.time
            && let Some(parent) = self.members[top].parent.get()
        {
            (top, steps) = (parent, steps + 1);
        }
        self.effort += steps as usize;
        if self.members[top].is_orphan {
            return None;
        }
        self.members[top].time = self.time;
        let (mut node, total) = (start, self.members[top].depth + steps);
        for step in 0..steps {
            let member = &mut self.members[node];
            (member.time, member.depth, node) = (self.time, total - step, member.parent);
        }
        Some(total)
    }

    /// Orphans the children of a node that leaves its forest, and wakes the neighbours that could take it in again.
    #[inline(always)]
    fn leave<W: Word>(&mut self, pairs: &Pairs<W>, node: Node, forest: Forest) {
        for half in pairs.halves_of(node) {
            self.effort += 1;
            if self.members[half.to].forest == forest {
                if can_hang(pairs, forest, half) {
                    self.activate(half.to);
                }
                if self.members[half.to].parent == node {
                    self.orphan(half.to);
                }
            }
        }
    }
}

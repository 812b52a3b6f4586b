//! Passes over the whole network that make the following pivots fewer and faster.

use std::collections::BinaryHeap;

use super::basis::{Branch, DOWN, root};
use super::pricing::{Residual, Unpriced};
use super::{Simplex, Word};
use crate::Result;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::{Work, effort};

/// A solve starts afresh if one arc in `NEW_SHARE` is new, and one in `VIOLATED_SHARE` is new and violated.
const NEW_SHARE: usize = 32;
const VIOLATED_SHARE: usize = 512;

/// This many nodes stay in the processor's cache in any order.
const CACHED_NODES: usize = 4096;

/// The effort of pivots, for each arc and node, that pays for a renumbering; and the length of cycles
/// that move no flow that pays for rehanging the fringe.
const RENUMBERING_WORK: usize = 16;
const REHANGING_WORK: usize = 8;

/// Rehanging does more harm than good once one node in this many is outside the fringe.
const CORE_SHARE: usize = 8;

/// What the pivots have cost since each kind of pass was last made.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Wear {
    pub effort: usize,
    pub climbed: usize,
    /// The arcs that have arrived with a negative reduced cost since the last solve.
    pub violated: usize,
    /// Each rehanging makes the next one of the same solve dearer, so that they cannot go on for ever.
    rehangings: usize,
    pub solved_arcs: usize,
}

impl<W: Word> Simplex<W> {
    pub(super) fn begin_solve(&mut self) {
        let new_arcs = self.arcs.len() - self.wear.solved_arcs;
        let is_large = |count: usize, share: usize| count > self.arcs.len() / share + NEW_SHARE;
        if self.wear.solved_arcs > 0 && is_large(new_arcs, NEW_SHARE) && is_large(self.wear.violated, VIOLATED_SHARE) {
            self.start_afresh();
        }
        self.wear = Wear { effort: self.wear.effort, solved_arcs: self.arcs.len(), ..Wear::default() };
    }

    /// Makes the passes that the pivots so far have paid for.
    #[inline]
    pub(super) fn refresh_if_worn(&mut self, work: &mut Work) -> Result<()> {
        let size = self.arcs.len() + 4 * self.basis.len();
        if self.wear.climbed > (REHANGING_WORK + self.wear.rehangings / 4) * size && self.negative_cycle.is_empty() {
            (self.wear.climbed, self.wear.rehangings) = (0, self.wear.rehangings + 1);
            self.rehang_fringe(work)?;
        }
        if self.wear.effort > RENUMBERING_WORK * size && self.basis.len() > CACHED_NODES {
            self.renumber();
        }
        Ok(())
    }

    /// Takes all flow away. That is the better start once many arcs are new, as the old tree then lies far
    /// from the optimum, and each pivot that moves it is a long one.
    fn start_afresh(&mut self) {
        let mut demands: Arena<Node, W> = self.potentials.ids().map(|node| self.unmet_at(node)).collect();
        for arc in self.arcs.ids() {
            let (flow, [tail, head]) = (self.flow_on(arc), self.original(arc).ends);
            demands[tail] = demands[tail] - flow;
            demands[head] = demands[head] + flow;
            self.point(Dart::of(arc, false));
        }
        self.plant(&demands.values()[1..]);
    }

    /// Numbers the nodes in preorder, so that a subtree, and mostly a way up, lie together in memory.
    pub fn renumber(&mut self) {
        self.renumber_in(&self.basis.preorder());
    }

    fn renumber_in(&mut self, order: &[Node]) {
        let mut place = Arena::filled(order.len(), root());
        order.iter().enumerate().for_each(|(position, &node)| place[node] = Node::new(position));
        let moved =
            |branch: Branch<W>| Branch { parent: branch.parent.get().map_or(Node::NONE, |up| place[up]), ..branch };
        self.basis.branches = order.iter().map(|&node| moved(self.basis.branches[node])).collect();
        self.basis.darts = order.iter().map(|&node| self.basis.darts[node]).collect();
        self.basis.follow(&Vec::from_iter(self.basis.branches.ids()));
        self.potentials = order.iter().map(|&node| self.potentials[node]).collect();
        self.arcs.values_mut().iter_mut().for_each(|arc| arc.ends = arc.ends.map(|end| place[end]));
        self.inner.values_mut().iter_mut().for_each(|node| *node = place[*node]);
        self.outer = order.iter().map(|&node| self.outer[node]).collect();
        self.pricing.renumber(order, &place);
        self.wear.effort = 0;
    }

    /// The fringe is the subtrees that move no flow. Most pivots only find its nodes a shorter way to the
    /// rest of the tree, and one run of Dijkstra's algorithm does that for all of them.
    pub fn rehang_fringe(&mut self, work: &mut Work) -> Result<()> {
        let order = self.basis.preorder();
        let mut is_loose = Arena::filled(order.len(), true);
        is_loose[root()] = false;
        for &node in order[1..].iter().rev() {
            let Branch { parent, room, .. } = self.basis.branches[node];
            is_loose[node] &= room[DOWN] == W::ZERO;
            is_loose[parent] &= is_loose[node];
        }
        let mut new_order = Vec::from_iter(order.iter().copied().filter(|&node| !is_loose[node]));
        if CORE_SHARE * new_order.len() > order.len() {
            return work.spend(order.len());
        }
        for &node in order.iter().filter(|&&node| is_loose[node]) {
            self.basis.darts[node].get().into_iter().for_each(|up| self.point(up));
        }
        let ways = WaysIn::new(order.len(), self.arcs.iter().filter(|(_, arc)| is_loose[arc.ends[TAIL]]));
        work.spend(self.arcs.len())?;

        let mut best = Arena::filled(order.len(), Offer { height: -W::HUGE, arc: ArcId::NONE });
        let (mut waiting, mut scanned) = (BinaryHeap::new(), 0);
        loop {
            while let Some(&node) = new_order.get(scanned) {
                for &Way { tail, arc, cost } in ways.at(node) {
                    let height = self.height(node) - cost;
                    if is_loose[tail] && height > best[tail].height {
                        best[tail] = Offer { height, arc };
                        waiting.push((height, tail));
                    }
                }
                scanned += 1;
                work.spend(2 * effort::NODE)?;
            }
            let Some((height, node)) = waiting.pop() else { break };
            if std::mem::take(&mut is_loose[node]) {
                let arc = best[node].arc;
                self.basis.branches[node] =
                    Branch { parent: self.arcs[arc].ends[HEAD], size: 1, room: [self.capacities[arc], W::ZERO] };
                self.basis.darts[node] = Dart::of(arc, self.reversed[arc]);
                self.potentials[node] = self.potentials[root()].wrapping_add(height);
                new_order.push(node);
            }
        }
        // What has no way to the rest hangs from the root as before.
        new_order.extend(order.iter().filter(|&&node| is_loose[node]));
        let order = self.basis.recount(&new_order);
        self.pricing.moved = Unpriced::Sweeping;
        self.renumber_in(&order);
        Ok(())
    }
}

/// The best way up that a loose node has been offered.
#[derive(Clone, Copy)]
struct Offer<W> {
    height: W,
    arc: ArcId,
}

#[derive(Clone, Copy, Default)]
struct Way<W> {
    tail: Node,
    arc: ArcId,
    cost: W,
}

/// Some arcs, sorted by their heads.
struct WaysIn<W> {
    starts: Vec<u32>,
    ways: Vec<Way<W>>,
}

impl<W: Word> WaysIn<W> {
    fn new<'a>(nodes: usize, arcs: impl Iterator<Item = (ArcId, &'a Residual<W>)> + Clone) -> Self {
        let mut starts = vec![0; nodes + 1];
        arcs.clone().for_each(|(_, arc)| starts[arc.ends[HEAD].index()] += 1);
        (0..nodes).for_each(|node| starts[node + 1] += starts[node]);
        let mut ways = vec![Way::default(); starts[nodes] as usize];
        for (arc, &Residual { ends: [tail, head], cost }) in arcs {
            starts[head.index()] -= 1;
            ways[starts[head.index()] as usize] = Way { tail, arc, cost };
        }
        Self { starts, ways }
    }

    fn at(&self, head: Node) -> &[Way<W>] {
        &self.ways[self.starts[head.index()] as usize..self.starts[head.index() + 1] as usize]
    }
}

//! A search for a terminal, by distances that may be stale.
//!
//! It first walks downhill, raising a node's distance and stepping back where it is stuck, as the
//! shortest augmenting path method does. That costs little more than the path, but never shows that
//! there is none. So once it is stuck too often, it starts again best-first.

use super::residual::{Exit, Residual};
use crate::tools::arena::Arena;
use crate::tools::{Dart, Direction, Node, TAIL};

/// The distance of a node that is not known to have a way to its terminal.
pub(super) const FAR: u32 = 1 << 30;

/// How often a walk may be stuck. Past that its distances are so stale that spreading is faster.
const RETREATS: usize = 512;

#[derive(Clone, Copy, Debug)]
pub(super) struct NodeState {
    /// `Forward` on the target's side of the cut, where searches follow the flow.
    pub side: Direction,
    /// An estimate of the darts between this node and the terminal of its side.
    pub distance: u32,
    /// The exit that last led downhill.
    pub current: u32,
    /// The last search that reached it, and the dart by which it did.
    pub visit: u32,
    pub via: Dart,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Progress {
    #[default]
    Walking,
    Spreading,
    Found,
    /// All that the start can reach on its side has been scanned.
    Dry,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Search {
    pub side: Direction,
    pub terminal: Node,
    /// Distances from this on count as equal.
    pub horizon: u32,
    pub progress: Progress,
    /// From the start towards the terminal, in the direction of the search.
    pub path: Vec<Dart>,
    start: Node,
    /// Where the path ends.
    tip: Node,
    pub is_downhill: bool,
    retreats: usize,
    pub reached: Vec<Node>,
    /// Reached and not yet scanned, by distance.
    buckets: Vec<Vec<Node>>,
    lowest: usize,
    highest: usize,
    visit: u32,
    /// The exits scanned since the last start.
    pub effort: usize,
}

impl Search {
    /// A dart of the path in the direction of the flow.
    #[inline]
    pub fn carrying(&self, dart: Dart) -> Dart {
        if self.side == Direction::Forward { dart } else { dart.reversed() }
    }

    pub fn start(&mut self, start: Node) {
        self.path.clear();
        (self.start, self.tip, self.is_downhill) = (start, start, true);
    }

    /// Goes on from where the path has just lost its room.
    pub fn resume(&mut self, residual: &Residual, visit: u32) {
        if let Some(full) = self.path.iter().position(|&dart| residual.room(self.carrying(dart)) == 0) {
            // Only a walk's path is downhill, so that going on cannot run into it.
            let full = if self.is_downhill { full } else { 0 };
            self.is_downhill = true;
            self.tip = residual.ends(self.path[full])[TAIL];
            self.path.truncate(full);
        }
        self.progress = if self.tip == self.terminal { Progress::Found } else { Progress::Walking };
        (self.visit, self.effort, self.retreats) = (visit, 0, 0);
    }

    /// Searches until its effort has passed `limit`, or it is over.
    pub fn advance(&mut self, residual: &Residual, nodes: &mut Arena<Node, NodeState>, limit: usize) {
        while self.effort <= limit {
            match self.progress {
                Progress::Walking => self.walk(residual, nodes),
                Progress::Spreading => self.spread(residual, nodes),
                Progress::Found | Progress::Dry => break,
            }
        }
    }

    #[inline(always)]
    fn walk(&mut self, residual: &Residual, nodes: &mut Arena<Node, NodeState>) {
        let (side, exits, NodeState { distance, current, .. }) =
            (self.side, &residual.exits[self.tip], nodes[self.tip]);
        let distance_by =
            |exit: &Exit| if exit.is_open[side] && nodes[exit.to].side == side { nodes[exit.to].distance } else { FAR };
        let (mut nearest, mut best) = (FAR, 0);
        for position in (current as usize..exits.len()).chain(0..exits.len().min(current as usize)) {
            self.effort += 1;
            let onward = distance_by(&exits[position]);
            if onward < nearest {
                (nearest, best) = (onward, position);
                if onward < distance {
                    break;
                }
            }
        }
        nodes[self.tip].current = best as u32;
        if nearest < distance {
            self.path.push(exits[best].dart);
            self.tip = exits[best].to;
            if self.tip == self.terminal {
                self.progress = Progress::Found;
            }
            return;
        }
        nodes[self.tip].distance = (nearest + 1).min(FAR);
        self.retreats += 1;
        match self.path.pop() {
            Some(dart) if self.retreats <= RETREATS => self.tip = residual.ends(dart)[TAIL],
            None if nearest < FAR && self.retreats <= RETREATS => {}
            _ => self.start_spreading(nodes),
        }
    }

    fn start_spreading(&mut self, nodes: &mut Arena<Node, NodeState>) {
        self.buckets.iter_mut().take(self.highest + 1).skip(self.lowest).for_each(Vec::clear);
        self.reached.clear();
        (self.lowest, self.highest, self.progress) = (usize::MAX, 0, Progress::Spreading);
        self.reach(&mut nodes[self.start], self.start, Dart::NONE);
    }

    #[inline(always)]
    fn reach(&mut self, state: &mut NodeState, node: Node, via: Dart) {
        let bucket = if via.is_some() { state.distance.min(self.horizon) as usize } else { 0 };
        (state.visit, state.via) = (self.visit, via);
        self.reached.push(node);
        if self.buckets.len() <= bucket {
            self.buckets.resize_with(bucket + 1, Vec::new);
        }
        self.buckets[bucket].push(node);
        (self.lowest, self.highest) = (self.lowest.min(bucket), self.highest.max(bucket));
    }

    #[inline(always)]
    fn spread(&mut self, residual: &Residual, nodes: &mut Arena<Node, NodeState>) {
        let node = loop {
            match self.buckets[self.lowest].pop() {
                Some(node) => break node,
                None if self.lowest < self.highest => self.lowest += 1,
                None => return self.progress = Progress::Dry,
            }
        };
        if node == self.terminal {
            return self.trace(residual, nodes);
        }
        let (side, mut nearest) = (self.side, FAR);
        for exit in residual.exits[node].iter().filter(|exit| exit.is_open[side]) {
            let state = &mut nodes[exit.to];
            if state.side == side {
                nearest = nearest.min(state.distance);
                if state.visit != self.visit {
                    self.reach(state, exit.to, exit.dart);
                }
            }
        }
        nodes[node].distance = (nearest + 1).min(FAR);
        self.effort += residual.exits[node].len() + 2;
    }

    fn trace(&mut self, residual: &Residual, nodes: &Arena<Node, NodeState>) {
        self.path.clear();
        let mut node = self.terminal;
        while let Some(dart) = nodes[node].via.get() {
            self.path.push(dart);
            node = residual.ends(dart)[TAIL];
        }
        self.path.reverse();
        (self.tip, self.progress, self.is_downhill) = (self.terminal, Progress::Found, false);
    }
}

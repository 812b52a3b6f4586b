//! Uses up many crossing darts at once, by pushing and relabelling.
//!
//! In a network that is nearly full, paths are long and each carries little, whereas pushes move the
//! flow of many paths together. All crossing darts are filled, which leaves surpluses on the target's
//! side and lacks on the source's. Each side settles what it can with its terminal, and the nodes that
//! have lost their way to it change sides. The cut is then a minimum one, and what is left goes back.

use super::CutKeeper;
use super::residual::{Exit, UNLIMITED};
use super::search::FAR;
use crate::Result;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::Arena;
use crate::tools::{Dart, Node};
use crate::work::Work;

/// Heights are made exact again once pushes have taken this share of the work that it needs.
const RELABELLING_SHARE: usize = 4;

/// Moves the imbalances of one sign across one side of the cut.
struct Discharge<'a> {
    keeper: &'a mut CutKeeper,
    surplus: &'a mut Arena<Node, i128>,
    side: Direction,
    /// `Forward` pushes surpluses on, and `Backward` fills lacks.
    direction: Direction,
    /// At most the darts to the terminal or to an opposite imbalance; `FAR` off this side, or with no way.
    heights: Arena<Node, u32>,
    /// The nodes that have a load and a way, by height.
    active: Vec<Vec<Node>>,
}

impl Discharge<'_> {
    /// What a node has to pass on; negative if it can take some.
    fn load(&self, node: Node) -> i128 {
        if self.direction == Forward { self.surplus[node] } else { -self.surplus[node] }
    }

    fn terminal(&self) -> Node {
        self.keeper.terminals[self.side]
    }

    /// Makes all heights exact, and returns the effort.
    fn relabel_all(&mut self, work: &mut Work) -> Result<usize> {
        let nodes = &self.keeper.nodes;
        let is_goal = |&node: &Node| node == self.terminal() || (nodes[node].side == self.side && self.load(node) < 0);
        let survey = self.keeper.survey(self.side, self.direction, nodes.ids().filter(is_goal).collect(), work)?;
        self.heights = survey.distances;
        self.active.clear();
        for node in self.heights.ids() {
            if self.is_active(node) {
                self.activate(node);
            }
        }
        Ok(survey.effort)
    }

    fn is_active(&self, node: Node) -> bool {
        self.load(node) > 0 && node != self.terminal()
    }

    fn activate(&mut self, node: Node) {
        let height = self.heights[node] as usize;
        if height < self.heights.len() {
            self.active.resize_with(self.active.len().max(height + 1), Vec::new);
            self.active[height].push(node);
        }
    }

    fn is_done(&self) -> bool {
        !self.keeper.nodes.iter().any(|(node, state)| state.side == self.side && self.is_active(node))
    }

    /// Passes a node's load downhill, and raises the node if some is left. Returns the effort.
    fn discharge(&mut self, node: Node) -> usize {
        let (degree, mut lowest) = (self.keeper.residual.exits[node].len(), FAR);
        for position in 0..degree {
            let Exit { to, dart, is_open } = self.keeper.residual.exits[node][position];
            let height = if is_open[self.direction] { self.heights[to] } else { FAR };
            if height >= self.heights[node] {
                lowest = lowest.min(height);
                continue;
            }
            let dart = if self.direction == Forward { dart } else { dart.reversed() };
            let (amount, was_idle) = (self.load(node).min(self.keeper.residual.room(dart)), self.load(to) <= 0);
            self.keeper.send_unbalanced(dart, amount, self.surplus);
            if was_idle && self.is_active(to) {
                self.activate(to);
            }
            if self.load(node) == 0 {
                return position + 1;
            }
        }
        self.heights[node] = FAR.min(lowest + 1);
        self.activate(node);
        degree + 1
    }

    /// Discharges the nodes from the highest down, so that loads join on their way. Returns the effort.
    fn wave(&mut self, work: &mut Work) -> Result<usize> {
        let mut total = self.active.len();
        for height in (0..self.active.len()).rev() {
            for node in std::mem::take(&mut self.active[height]) {
                let effort = self.discharge(node);
                total += effort;
                work.spend(effort)?;
            }
        }
        while self.active.pop_if(|nodes| nodes.is_empty()).is_some() {}
        work.stats.search_steps += total as u64;
        Ok(total)
    }

    /// Returns whether all load has arrived. If not, the rest has no way, and the heights are exact.
    fn run(&mut self, work: &mut Work) -> Result<bool> {
        while !self.is_done() {
            let mut budget = self.relabel_all(work)? / RELABELLING_SHARE + 1;
            if self.active.is_empty() {
                return Ok(false);
            }
            while budget > 0 && !self.active.is_empty() {
                budget = budget.saturating_sub(self.wave(work)?);
            }
        }
        Ok(true)
    }
}

impl CutKeeper {
    fn send_unbalanced(&mut self, dart: Dart, amount: i128, surplus: &mut Arena<Node, i128>) {
        let [from, to] = self.residual.ends(dart);
        self.residual.send(dart, amount);
        surplus[from] -= amount;
        surplus[to] += amount;
    }

    /// Whether every crossing dart can be filled.
    pub fn suits_bulk(&self) -> bool {
        self.crossing.iter().all(|&dart| !self.crosses(dart) || self.residual.room(dart) < UNLIMITED)
    }

    pub fn use_up_all(&mut self, work: &mut Work) -> Result<()> {
        work.stats.bulk_solves += 1;
        let mut surplus = Arena::filled(self.nodes.len(), 0);
        while let Some(dart) = self.crossing.pop() {
            if self.crosses(dart) {
                self.send_unbalanced(dart, self.residual.room(dart), &mut surplus);
            }
        }
        for (side, direction) in [(Forward, Forward), (Backward, Backward), (Backward, Forward), (Forward, Backward)] {
            let (heights, active) = Default::default();
            let mut discharge = Discharge { keeper: self, surplus: &mut surplus, side, direction, heights, active };
            let has_arrived = discharge.run(work)?;
            let heights = discharge.heights;
            if side != direction {
                continue;
            }
            for (node, &height) in heights.iter() {
                let state = &mut self.nodes[node];
                if state.side == side {
                    state.distance = height;
                    state.side = if height == FAR && !has_arrived { side.opposite() } else { side };
                }
            }
        }
        self.value += surplus[self.terminals[Forward]];
        Ok(())
    }
}

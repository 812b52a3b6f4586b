//! Cancels the flow that has lost its capacity, and ends a flow that has outgrown every finite cut. Both need only a
//! plain depth-first search.

use super::CutKeeper;
use super::residual::Exit;
use crate::Result;
use crate::numbers::INFINITE;
use crate::tools::Direction::{Backward, Forward};
use crate::tools::arena::Id;
use crate::tools::{ArcId, Dart, Node, TAIL};
use crate::work::{Work, effort};

/// More than all finite capacities together.
pub(super) const BEYOND_FINITE_CUTS: i128 = 1 << 92;

impl CutKeeper {
    /// A path along `usable` exits to one of `goals`, from its end back to `start`, and that end.
    fn plain_path(
        &mut self,
        start: Node,
        goals: [Node; 2],
        usable: impl Fn(&Self, &Exit) -> bool,
    ) -> Option<(Vec<Dart>, Node)> {
        let visit = self.next_visit();
        (self.nodes[start].visit, self.nodes[start].via) = (visit, Dart::NONE);
        // Each node with its next exit, so that the search need not look at all of a hub's.
        let (mut open, mut end) = (vec![(start, 0)], start);
        while !goals.contains(&end) {
            let (node, position) = open.pop()?;
            let is_new = |exit: &Exit| self.nodes[exit.to].visit != visit && usable(self, exit);
            let Some(offset) = self.residual.exits[node][position..].iter().position(is_new) else { continue };
            let (Exit { to, dart, .. }, rest) =
                (self.residual.exits[node][position + offset], (node, position + offset + 1));
            open.extend([rest, (to, 0)]);
            (self.nodes[to].visit, self.nodes[to].via, end) = (visit, dart, to);
        }
        let via = |node: Node| self.nodes[node].via.get();
        Some((std::iter::successors(via(end), |&dart| via(self.residual.ends(dart)[TAIL])).collect(), end))
    }

    /// Cancels the flow that an arc from `tail` to `head` has lost, along the ways by which it came and went.
    pub(super) fn take_back(&mut self, [tail, head]: [Node; 2], lost: i128, work: &mut Work) -> Result<()> {
        let mut owed = [lost; 2];
        // Flow that turns out to have circled back to the head never reached the target.
        for (side, start, other) in [(Backward, tail, head), (Forward, head, self.terminals[Forward])] {
            let carries =
                |_: &Self, exit: &Exit| exit.dart.is_against() == (side == Backward) && exit.is_open[side.opposite()];
            while owed[side] > 0
                && let Some((path, end)) = self.plain_path(start, [self.terminals[side], other], carries)
            {
                let back = Vec::from_iter(path.iter().map(|dart| Dart::of(dart.arc(), true)));
                let amount = self.room_along(&back).min(owed[side]);
                back.iter().for_each(|&dart| self.residual.send(dart, amount));
                self.crossing.extend(back.iter().map(|dart| dart.reversed()));
                owed[side] -= amount;
                match side {
                    Backward if end == head => owed[Forward] -= amount,
                    Backward => {}
                    Forward => self.value -= amount,
                }
                work.spend(effort::LOOKUP * path.len())?;
            }
        }
        Ok(())
    }

    /// Keeps a path of infinite capacity, if there is one.
    pub(super) fn find_unlimited_path(&mut self) -> bool {
        let [target, source] = self.terminals;
        let is_infinite = |keeper: &Self, exit: &Exit| {
            !exit.dart.is_against() && keeper.residual.arcs[exit.dart.arc()].capacity == INFINITE
        };
        let Some((path, _)) = self.plain_path(source, [target; 2], is_infinite) else { return false };
        self.unlimited_cycle = [ArcId::new(0)].into_iter().chain(path.into_iter().rev().map(Dart::arc)).collect();
        true
    }
}

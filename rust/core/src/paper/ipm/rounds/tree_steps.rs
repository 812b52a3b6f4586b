//! A round's steps on the spanning tree. Short cycles are spelled out, and long ones stay folded.

use super::folded_tree::FoldedTree;
use super::survey::{Suspect, least_descent};
use super::tree::{SpanningTree, is_much_shorter};
use crate::Result;
use crate::paper::effort::{LOOK_WORK, REWEIGH_WORK};
use crate::paper::ipm::iterate::Iterate;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// A step on the link-cut forest costs about as much as one that spells out this many edges.
const LONG_CYCLE: usize = 256;

/// The forest is built once it would have saved this many edges for each node, which is what building it costs.
const FOREST_COST: usize = 8;

#[derive(Default)]
pub(super) struct TreeSteps {
    pub tree: SpanningTree,
    /// The same arcs, with the same flow.
    folded: Option<FoldedTree>,
    /// The edges that the forest would have saved of late, or has saved, up to its cost.
    credit: usize,
    cycle: Vec<Dart>,
}

impl TreeSteps {
    pub fn offer(&mut self, arc: ArcId, ends: [Node; 2]) {
        let nodes = self.tree.len();
        if self.tree.offer(arc, ends) || self.tree.len() > nodes {
            self.unfold();
        }
    }

    /// Must be called once flow has moved by other means.
    pub fn unfold(&mut self) {
        if self.folded.take().is_some() {
            self.credit = 0;
        }
    }

    /// Steps around the cycle of each suspect if that is still good when its turn comes, and swaps the short ones in.
    /// Stops after `most` steps.
    pub fn take(&mut self, suspects: &[Suspect], most: u64, iterate: &mut Iterate, work: &mut Work) -> Result<()> {
        let (cost, before) = (FOREST_COST * self.tree.len(), work.stats.ipm_steps);
        for &Suspect { dart, .. } in suspects {
            if work.stats.ipm_steps - before == most {
                break;
            }
            if self.folded.is_none() && self.credit >= cost {
                self.folded = Some(FoldedTree::new(&mut self.tree, iterate));
            }
            let edges = match &mut self.folded {
                Some(folded) => folded.work_on(dart, iterate, work)?,
                None => self.spell_out(dart, iterate, work)?,
            };
            self.credit = (self.credit + edges).saturating_sub(LONG_CYCLE).min(cost);
        }
        if let Some(folded) = &mut self.folded {
            folded.flush(&mut self.tree, iterate, work)?;
        }
        self.folded.take_if(|_| self.credit == 0);
        Ok(())
    }

    /// Takes the shortest tree, for a caller whose steps make no swaps.
    pub fn shorten(&mut self, iterate: &Iterate, work: &mut Work) -> Result<()> {
        self.unfold();
        self.tree = SpanningTree::shortest(iterate);
        work.spend(REWEIGH_WORK * iterate.arcs.len())
    }

    /// As `FoldedTree::work_on`.
    fn spell_out(&mut self, dart: Dart, iterate: &mut Iterate, work: &mut Work) -> Result<usize> {
        let (ends, slacks) = (dart.orient(iterate.arcs[dart.arc()].ends), dart.orient(iterate.arcs[dart.arc()].slacks));
        self.tree.cycle(dart, ends, &mut self.cycle);
        let amount = iterate.along(&self.cycle).step(least_descent(slacks), 0.0);
        if amount > 0 {
            iterate.send(&self.cycle, amount);
            work.stats.ipm_steps += 1;
            work.stats.refreshed_edges += self.cycle.len() as u64;
        }
        self.swap_if_short(ends, iterate, work);
        work.spend(LOOK_WORK * self.cycle.len()).map(|()| self.cycle.len())
    }

    fn swap_if_short(&mut self, ends: [Node; 2], iterate: &Iterate, work: &mut Work) {
        let slack = |dart: &Dart| iterate.arcs[dart.arc()].slack();
        let longest = self.cycle.iter().map(slack).zip(0..).min();
        if let Some((_, position)) = longest.filter(|&(least, _)| is_much_shorter(slack(&self.cycle[0]), least)) {
            self.tree.swap(self.cycle[0], ends, position);
            work.stats.tree_swaps += 1;
        }
    }
}

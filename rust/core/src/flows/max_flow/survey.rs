//! Exact distances on one side of the cut, breadth-first.

use super::CutKeeper;
use super::search::FAR;
use crate::Result;
use crate::tools::arena::Arena;
use crate::tools::{Direction, Node};
use crate::work::Work;

const UNSEEN: u32 = FAR + 1;

/// The exits of this many nodes are fetched together, so that the waits for memory overlap.
const RUN: usize = 32;

pub(super) struct Survey {
    /// `FAR` for a node that has no way, or is on the other side.
    pub distances: Arena<Node, u32>,
    /// The nodes that have a way, nearest first.
    pub order: Vec<Node>,
    pub effort: usize,
}

impl CutKeeper {
    /// The distances to `goals`, for a search that goes in `direction` and stays on `side`.
    pub(super) fn survey(
        &self,
        side: Direction,
        direction: Direction,
        goals: Vec<Node>,
        work: &mut Work,
    ) -> Result<Survey> {
        let states = self.nodes.values().iter();
        let mut distances: Arena<Node, u32> =
            states.map(|state| if state.side == side { UNSEEN } else { FAR }).collect();
        goals.iter().for_each(|&goal| distances[goal] = 0);
        let (mut found, mut order) = (goals.len(), goals);
        order.resize(self.nodes.len() + 1, Node::NONE);
        let (mut scanned, mut effort) = (0, self.nodes.len() / 2);
        while scanned < found {
            let run = scanned..found.min(scanned + RUN);
            for &node in &order[run.clone()] {
                let exits = &self.residual.exits[node];
                std::hint::black_box([exits.first(), exits.last()].map(|exit| exit.map(|exit| exit.to)));
            }
            scanned = run.end;
            for position in run {
                let (exits, onward) = (&self.residual.exits[order[position]], distances[order[position]] + 1);
                // No branch, as it could not be predicted.
                for exit in exits {
                    let old = distances[exit.to];
                    let is_new = exit.is_open[direction.opposite()] & (old == UNSEEN);
                    distances[exit.to] = std::hint::select_unpredictable(is_new, onward, old);
                    order[found] = exit.to;
                    found += usize::from(is_new);
                }
                effort += exits.len() + 2;
                work.spend(exits.len())?;
            }
        }
        order.truncate(found);
        distances.values_mut().iter_mut().for_each(|distance| *distance = FAR.min(*distance));
        Ok(Survey { distances, order, effort })
    }
}

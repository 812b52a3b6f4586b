//! Keeps flows and potentials within their words, however long the method lives.
//!
//! Nothing in a repair does that. Flow may circle on arcs without a limit, at no cost or through a parked arc, and
//! rerouting such a circle can double the flow on another. Mending one arc can treble the largest potential.

use super::{Augmenting, ResidualArc};
use crate::Result;
use crate::engine::Demands;
use crate::numbers::INFINITE;
use crate::tools::arena::Arena;
use crate::tools::word::Word;
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::Work;

impl<W: Word> ResidualArc<W> {
    /// The flow that no capacity accounts for. Taking it away opens no dart.
    fn unlimited_flow(&self) -> W {
        if self.numbers.capacity == INFINITE { self.flow } else { self.overflow() }
    }
}

impl<W: Word> Augmenting<W> {
    /// More than all demands and finite capacities together, so only flow that circles can pass it.
    pub(super) const LARGEST_FLOW: W = W::PENALTY;

    /// Cancels every cycle of unlimited flow, by a depth-first search against it.
    #[cold]
    pub(super) fn cancel_circling_flow(&mut self, work: &mut Work) -> Result<()> {
        let mut arriving = Arena::<Node, Vec<ArcId>>::filled(self.nodes, Vec::new());
        for arc in self.arcs.ids().filter(|&arc| self.arcs[arc].unlimited_flow() > W::ZERO) {
            arriving[self.search.ends(Dart::of(arc, false))[HEAD]].push(arc);
        }
        // Where on the path each node is left.
        let (mut path, mut positions) = (Vec::<Dart>::new(), Arena::<Node, Option<usize>>::filled(self.nodes, None));
        for start in arriving.ids() {
            loop {
                work.spend(1)?;
                let node = path.last().map_or(start, |&dart| self.search.ends(dart)[HEAD]);
                if let Some(first) = positions[node] {
                    let cycle = path.split_off(first);
                    cycle.iter().for_each(|&dart| positions[self.search.ends(dart)[TAIL]] = None);
                    let amount = cycle.iter().map(|dart| self.arcs[dart.arc()].unlimited_flow()).fold(W::MAX, W::min);
                    self.augment(&cycle, amount, work)?;
                } else if let Some(&arc) = arriving[node].last() {
                    if self.arcs[arc].unlimited_flow() > W::ZERO {
                        positions[node] = Some(path.len());
                        path.push(Dart::of(arc, true));
                    } else {
                        arriving[node].pop();
                    }
                } else if let Some(dart) = path.pop() {
                    let before = self.search.ends(dart)[TAIL];
                    positions[before] = None;
                    arriving[before].pop();
                } else {
                    break;
                }
            }
        }
        Ok(())
    }

    /// Whether one more repair could carry a potential out of range.
    pub(super) fn has_drifted(&self) -> bool {
        self.search.drift() > W::HUGE >> 5
    }

    /// The same network on wide words, with no flow yet.
    pub(super) fn restarted(&self) -> Augmenting<i128> {
        let mut demands = Demands::filled(self.nodes, 0);
        for (id, arc) in self.arcs.iter() {
            let [tail, head] = self.search.ends(Dart::of(id, false));
            demands[tail] -= arc.flow.into();
            demands[head] += arc.flow.into();
        }
        let mut wide = Augmenting::new(&demands.values()[1..].to_vec().into());
        for (id, arc) in self.arcs.iter().skip(self.artificial) {
            wide.add(self.search.ends(Dart::of(id, false)), arc.numbers, 0);
        }
        wide
    }
}

//! Makes a true flow of one in which some nodes receive more than they can pass on, or send more than they get.
//!
//! A depth-first search follows the flow from those nodes to where it came from, or to where it went, and cancels the
//! cycles that it meets. The overhangs then go back in topological order, so each half is used once. All of it stays on
//! one side of the minimum cut.

use super::folded::Folded;
use super::pairs::Slot;
use crate::Result;
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::word::Word;
use crate::tools::{Direction, Node};
use crate::work::{Work, effort};

#[derive(Clone, Copy, Default)]
struct Visit {
    /// So many of its halves carry nothing or lead to finished nodes.
    passed: u32,
    is_on_path: bool,
    is_finished: bool,
}

/// All visits are blank between two calls.
#[derive(Default)]
pub(super) struct Overhangs {
    visits: Arena<Node, Visit>,
}

/// The flow that a search on this side follows along a half.
#[inline]
fn carried<W: Word>(network: &Folded<W>, side: Direction, slot: Slot) -> i128 {
    if side == Direction::Forward { network.inflow(slot) } else { -network.inflow(slot) }
}

fn cancel<W: Word>(network: &mut Folded<W>, side: Direction, slot: Slot, amount: i128, touched: &mut IdSet<Node>) {
    network.pairs.send(slot, W::from_wide(if side == Direction::Forward { amount } else { -amount }));
    network.pairs.ends(slot).into_iter().for_each(|end| _ = touched.insert(end));
}

impl Overhangs {
    /// Removes the overhangs of `starts`, and any cycle on the way. `touched` gets the nodes at which flow moves.
    pub fn remove<W: Word>(
        &mut self,
        network: &mut Folded<W>,
        side: Direction,
        starts: &[Node],
        touched: &mut IdSet<Node>,
        work: &mut Work,
    ) -> Result<()> {
        let (mut seen, mut finished, mut path) = (Vec::new(), Vec::new(), Vec::new());
        for &start in starts {
            self.visits.grow(network.pairs.nodes());
            path.extend((!self.visits[start].is_finished).then_some(start));
            while let Some(&node) = path.last() {
                work.spend(1)?;
                self.visits[node].is_on_path = true;
                let slot = self.current(network, node);
                if slot.index() == network.pairs.spans[node].end as usize {
                    (self.visits[node].is_on_path, self.visits[node].is_finished) = (false, true);
                    finished.extend(path.pop());
                    continue;
                }
                let to = network.pairs.halves[slot].to;
                if self.visits[to].is_finished || carried(network, side, slot) <= 0 {
                    seen.extend((self.visits[node].passed == 0).then_some(node));
                    self.visits[node].passed += 1;
                } else if self.visits[to].is_on_path {
                    let length = self.cancel_cycle(network, side, &mut path, to, touched);
                    work.spend(effort::NODE * length)?;
                } else {
                    path.push(to);
                }
            }
        }
        for &node in finished.iter().rev() {
            let mut overhang = network.overhang(side, node);
            for slot in network.pairs.slots(node) {
                if overhang <= 0 {
                    break;
                }
                let amount = carried(network, side, slot).min(overhang);
                if amount > 0 {
                    cancel(network, side, slot, amount, touched);
                    overhang -= amount;
                }
            }
            work.spend(effort::NODE)?;
        }
        seen.into_iter().chain(finished).for_each(|node| self.visits[node] = Visit::default());
        Ok(())
    }

    #[inline]
    fn current<W: Word>(&self, network: &Folded<W>, node: Node) -> Slot {
        Slot::new((network.pairs.spans[node].start + self.visits[node].passed) as usize)
    }

    /// Cancels the cycle from `first` to the path's end, and steps back to where it breaks. Returns its length.
    fn cancel_cycle<W: Word>(
        &mut self,
        network: &mut Folded<W>,
        side: Direction,
        path: &mut Vec<Node>,
        first: Node,
        touched: &mut IdSet<Node>,
    ) -> usize {
        let start = path.iter().rposition(|&node| node == first).unwrap_or(0);
        let amounts = (start..path.len()).map(|step| (carried(network, side, self.current(network, path[step])), step));
        let ((amount, weakest), length) = (amounts.min().unwrap_or_default(), path.len() - start);
        path[start..].iter().for_each(|&node| cancel(network, side, self.current(network, node), amount, touched));
        path.drain(weakest + 1..).for_each(|node| self.visits[node].is_on_path = false);
        length
    }
}

//! Keeps the lower bound tight between two solves, by a little dual ascent at each violating arc.
//!
//! Invariant: every arc with a negative reduced cost is full, and every arc with a positive one is empty.
//! So this flow need not meet the demands, and `bound` is the dual function at these potentials, which
//! is valid at every moment. Filling a new arc leaves a surplus at its head and a lack at its tail.
//! Bertsekas's relaxation then grows a set around each, along arcs of zero reduced cost. If the set
//! reaches the opposite imbalance, flow moves there. If its imbalance exceeds what those arcs can carry
//! out, they are filled and its potentials move, which raises the bound. It stops at a budget.

use crate::Result;
use crate::engine::ArcNumbers;
use crate::flows::method::Method;
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::lists::Lists;
use crate::tools::{ArcId, Dart, Node, TAIL};
use crate::work::{Work, effort};

/// Takes the place of an infinite capacity. While such an arc has a negative reduced cost there is no bound.
const STAND_IN: i64 = 1 << 48;

/// The ascent runs on 64 bits, and gives up on numbers past these.
const LARGEST_AMOUNT: i64 = 1 << 40;
const LARGEST_PRICE: i64 = 1 << 59;

/// The most nodes in one set, and the most exits scanned for one arc. Larger sets lift the bound by too little for
/// their work, which would be better spent on a solve.
const LARGEST_SET: usize = 32;
const MOST_EXITS: usize = 5000;

/// A dart, at the node that it leaves.
#[derive(Clone, Copy, Debug)]
struct Exit {
    to: Node,
    dart: Dart,
    cost: i64,
}

#[derive(Clone, Copy, Debug, Default)]
struct NodeState {
    potential: i64,
    surplus: i64,
}

#[derive(Clone, Copy, Debug)]
struct ResidualArc {
    ends: [Node; 2],
    /// The flow that fits `[along, against]`.
    room: [i64; 2],
}

#[derive(Debug, Default)]
pub(in crate::flows) struct Relaxation {
    nodes: Arena<Node, NodeState>,
    exits: Lists<Node, Exit>,
    arcs: Arena<ArcId, ResidualArc>,
    bound: Total,
    /// The infinite arcs that have been filled, and may still be full.
    filled: Vec<ArcId>,
    is_out_of_range: bool,
    /// The nodes that are yet to be relaxed for the current arc.
    fresh: Vec<Node>,
    set: IdSet<Node>,
    via: Arena<Node, Dart>,
    /// The darts that leave the set and could carry its imbalance at no reduced cost.
    border: Vec<Exit>,
}

impl Relaxation {
    /// Starts again from a method's optimum, which has that `cost` on its first `arcs` arcs.
    pub fn restart(&mut self, method: &dyn Method, arcs: usize, cost: Total, work: &mut Work) -> Result<()> {
        (self.bound, self.is_out_of_range) = (cost, false);
        self.filled.clear();
        for node in self.nodes.ids() {
            self.nodes[node] = self.state_of(method, node);
        }
        for id in (0..arcs).map(ArcId::new) {
            let (numbers, flow) = (method.numbers(id), method.flow(id));
            if id.index() == self.arcs.len() {
                self.list(method, id, numbers);
            }
            self.is_out_of_range |= flow > i128::from(LARGEST_AMOUNT);
            let flow = flow.min(LARGEST_AMOUNT.into()) as i64;
            self.arcs[id].room = [self.capacity(numbers) - flow, flow];
            work.spend(effort::ARC / 2)?;
        }
        Ok(())
    }

    fn state_of(&mut self, method: &dyn Method, node: Node) -> NodeState {
        let potential = method.potential(node);
        self.is_out_of_range |= potential.abs() > i128::from(LARGEST_PRICE);
        NodeState { potential: if self.is_out_of_range { 0 } else { potential as i64 }, surplus: 0 }
    }

    fn capacity(&mut self, numbers: ArcNumbers) -> i64 {
        self.is_out_of_range |= numbers.capacity != INFINITE && numbers.capacity > LARGEST_AMOUNT;
        numbers.capacity.min(STAND_IN)
    }

    fn list(&mut self, method: &dyn Method, id: ArcId, numbers: ArcNumbers) {
        let ends @ [tail, head] = method.ends(id);
        while self.nodes.len() <= tail.max(head).index() {
            let state = self.state_of(method, self.nodes.next_id());
            self.nodes.push(state);
        }
        self.exits.grow(self.nodes.len());
        self.via.grow(self.nodes.len());
        self.is_out_of_range |= numbers.cost.abs() > LARGEST_PRICE;
        if tail != head {
            self.exits.push(tail, Exit { to: head, dart: Dart::of(id, false), cost: numbers.cost });
            self.exits.push(head, Exit { to: tail, dart: Dart::of(id, true), cost: -numbers.cost });
        }
        self.arcs.push(ResidualArc { ends, room: [0, 0] });
    }

    /// How many arcs it has taken in.
    pub fn len(&self) -> usize {
        self.arcs.len()
    }

    /// No flow on the arcs taken in costs less.
    pub fn bound(&mut self) -> Option<Total> {
        self.filled.retain(|&arc| self.arcs[arc].room[0] == 0);
        (self.filled.is_empty() && !self.is_out_of_range).then_some(self.bound)
    }

    /// Takes in the method's next arc, which must be empty there.
    pub fn add_arc(&mut self, method: &dyn Method, work: &mut Work) -> Result<()> {
        let id = self.arcs.next_id();
        let numbers = method.numbers(id);
        self.list(method, id, numbers);
        let (capacity, [tail, head]) = (self.capacity(numbers), self.arcs[id].ends);
        self.arcs[id].room[0] = capacity;
        let reduced = numbers.cost + self.nodes[tail].potential - self.nodes[head].potential;
        if reduced >= 0 || self.is_out_of_range {
            return Ok(());
        }
        self.bound += Total::from(capacity) * Total::from(reduced);
        self.fresh.extend([head, tail]);
        self.send(Dart::of(id, false), capacity);
        self.relax_fresh(work)
    }

    fn relax_fresh(&mut self, work: &mut Work) -> Result<()> {
        let (mut budget, mut next) = (MOST_EXITS, 0);
        while let Some(&node) = self.fresh.get(next) {
            while self.nodes[node].surplus != 0 && !self.is_out_of_range && self.relax(node, &mut budget) {}
            next += 1;
        }
        self.fresh.clear();
        work.stats.ascent_steps += (MOST_EXITS - budget) as u64;
        work.spend(MOST_EXITS - budget)
    }

    fn send(&mut self, dart: Dart, amount: i64) {
        let arc = &mut self.arcs[dart.arc()];
        let ([from, to], [ahead, behind]) = (dart.orient(arc.ends), dart.orient(arc.room));
        arc.room = dart.orient([ahead - amount, behind + amount]);
        if arc.room == [0, STAND_IN] {
            self.filled.push(dart.arc());
        }
        self.nodes[from].surplus -= amount;
        self.nodes[to].surplus += amount;
        self.is_out_of_range |= self.nodes[from].surplus.abs().max(self.nodes[to].surplus.abs()) > 4 * STAND_IN;
    }

    /// One iteration from an unbalanced node. Returns whether it achieved something within the budget.
    fn relax(&mut self, start: Node, budget: &mut usize) -> bool {
        // A lack is mended as a surplus is, with every dart and every sign turned round.
        let sign = self.nodes[start].surplus.signum();
        let carrying = |dart: Dart| if sign > 0 { dart } else { dart.reversed() };
        self.set.clear();
        self.border.clear();
        let (mut node, mut grown, mut slope) = (start, 0, 0i128);
        self.via[start] = Dart::NONE;
        loop {
            let Some(rest) = budget.checked_sub(self.exits[node].len() + 1) else { return false };
            *budget = rest;
            self.set.insert(node);
            let NodeState { potential, surplus } = self.nodes[node];
            slope += i128::from(sign * surplus);
            for exit in self.exits[node].iter().filter(|exit| exit.cost + potential == self.nodes[exit.to].potential) {
                let [out, back] = carrying(exit.dart).orient(self.arcs[exit.dart.arc()].room);
                if self.set.contains(exit.to) {
                    slope += i128::from(back);
                } else if out > 0 {
                    slope -= i128::from(out);
                    self.border.push(*exit);
                    if sign * self.nodes[exit.to].surplus < 0 {
                        self.via[exit.to] = exit.dart;
                        self.augment(start, exit.to, sign, carrying);
                        return true;
                    }
                }
            }
            if slope > 0 {
                return self.shift(slope, sign, carrying, budget);
            }
            let onward = self.border[grown..].iter().position(|exit| !self.set.contains(exit.to));
            let Some(offset) = onward.filter(|_| self.set.members().len() < LARGEST_SET) else { return false };
            let exit = self.border[grown + offset];
            (node, grown, self.via[exit.to]) = (exit.to, grown + offset + 1, exit.dart);
        }
    }

    fn augment(&mut self, start: Node, end: Node, sign: i64, carrying: impl Fn(Dart) -> Dart) {
        let before = |this: &Self, dart: Dart| this.via[dart.orient(this.arcs[dart.arc()].ends)[TAIL]].get();
        let path = std::iter::successors(self.via[end].get(), |&dart| before(self, dart));
        let rooms = path.map(|dart| carrying(dart).orient(self.arcs[dart.arc()].room)[0]);
        let amount = rooms.fold((sign * self.nodes[start].surplus).min(-sign * self.nodes[end].surplus), i64::min);
        let mut next = self.via[end].get();
        while let Some(dart) = next {
            self.send(carrying(dart), amount);
            next = before(self, dart);
        }
    }

    /// Moves the set's potentials until another arc out of it has no reduced cost.
    fn shift(&mut self, slope: i128, sign: i64, carrying: impl Fn(Dart) -> Dart, budget: &mut usize) -> bool {
        let mut step = i64::MAX;
        for &node in self.set.members() {
            for exit in &self.exits[node] {
                let reduced = sign * (exit.cost + self.nodes[node].potential - self.nodes[exit.to].potential);
                if 0 < reduced && reduced < step && !self.set.contains(exit.to) {
                    step = reduced;
                }
            }
            *budget = budget.saturating_sub(self.exits[node].len() / 2);
        }
        if step > LARGEST_PRICE {
            return false;
        }
        for index in 0..self.border.len() {
            let Exit { to, dart, .. } = self.border[index];
            if !self.set.contains(to) {
                self.send(carrying(dart), carrying(dart).orient(self.arcs[dart.arc()].room)[0]);
                self.fresh.extend([dart.orient(self.arcs[dart.arc()].ends)[TAIL], to]);
            }
        }
        for &node in self.set.members() {
            self.nodes[node].potential -= sign * step;
            self.is_out_of_range |= self.nodes[node].potential.abs() > LARGEST_PRICE;
        }
        self.bound += Total::new(slope) * Total::from(step);
        true
    }

    #[cfg(test)]
    pub fn potentials(&self) -> Arena<Node, i128> {
        self.nodes.values().iter().map(|node| node.potential.into()).collect()
    }
}

//! Negative-cycle detection by mending one arc at a time, in exact integer arithmetic.
//!
//! Each direction of an arc has a weight, and a reduced weight `weight + p[from] - p[to]`. To mend a
//! negative one, Dijkstra's algorithm runs from both of its ends on reduced weights clamped at
//! zero. Either the searches meet within the violation, which closes a negative cycle, or their
//! radii add up to it, and shifting the two balls' potentials removes it.
//!
//! Invariant: a shift makes no reduced weight negative, and no negative one worse.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, IdSet};
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use crate::{Error, Result};

const FAR: i128 = i128::MAX;

/// Weights and potentials stay below this, so that a distance plus a reduced weight fits.
const LARGEST: i128 = 1 << 124;

/// The weight of a direction that cannot be taken.
pub(crate) const CLOSED: i128 = LARGEST;

/// Which negative cycle a search is after.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Any,
    MostNegative,
}

/// An open dart as seen from one of its ends.
#[derive(Clone, Copy, Debug)]
#[repr(C, packed(8))]
struct Slot {
    weight: i128,
    other: Node,
    dart: Dart,
}

/// The node that a dart leaves, and while it is open its positions in `[leaving, arriving]`.
#[derive(Clone, Copy, Debug, Default)]
struct Listing {
    tail: Node,
    positions: Option<[u32; 2]>,
}

#[derive(Clone, Copy, Debug)]
struct NodeState {
    potential: i128,
    /// From the mended arc's head, and to its tail.
    distances: [i128; 2],
    /// The dart by which each search arrived.
    via: [Dart; 2],
}

impl Default for NodeState {
    fn default() -> Self {
        Self { potential: 0, distances: [FAR; 2], via: [Dart::NONE; 2] }
    }
}

/// Most reduced weights near a violation are zero, so ties bypass the heap.
#[derive(Clone, Debug, Default)]
struct Front {
    radius: i128,
    at_radius: std::collections::VecDeque<Node>,
    beyond: BinaryHeap<Reverse<(i128, Node)>>,
    reached: Vec<Node>,
    scanned: usize,
}

impl Front {
    /// The nearest node not yet scanned; `radius` becomes its distance.
    fn peek(&mut self, side: Direction, states: &Arena<Node, NodeState>) -> Option<Node> {
        while self.at_radius.is_empty() {
            let Some(Reverse((distance, node))) = self.beyond.pop() else {
                self.radius = LARGEST * 2;
                break;
            };
            if states[node].distances[side] == distance {
                self.radius = distance;
                self.at_radius.push_back(node);
            }
        }
        self.at_radius.front().copied()
    }
}

#[derive(Clone, Debug, Default)]
pub(crate) struct TwoWayDijkstra {
    states: Arena<Node, NodeState>,
    /// The open darts `[leaving, arriving]`.
    slots: Arena<Node, [Vec<Slot>; 2]>,
    listings: Arena<Dart, Listing>,
    fronts: [Front; 2],
    last_side: Direction,
    /// The current search looks for paths shorter than this, and has found the best through `meeting`.
    limit: i128,
    meeting: Option<Node>,
    /// The nodes whose potential has changed since the caller last emptied this.
    pub moved: IdSet<Node>,
}

impl TwoWayDijkstra {
    pub fn potential(&self, node: Node) -> i128 {
        self.states.get(node).map_or(0, |state| state.potential)
    }

    pub fn set_potential(&mut self, node: Node, potential: i128) {
        self.states.entry(node).potential = potential;
    }

    /// The least weight of a walk into each node from anywhere, or `Backward` out of it to anywhere,
    /// given that all arcs are mended. The first are the potentials closest to zero from below.
    pub fn least_distances(&self, side: Direction, work: &mut Work) -> Result<Arena<Node, i128>> {
        let mut distances = Arena::filled(self.slots.len(), 0);
        let sign = if side == Forward { 1 } else { -1 };
        let key = |node: Node, distance: i128| Reverse((distance - sign * self.states[node].potential, node));
        // Only a negative dart can start a walk that counts.
        let is_start = |&node: &Node| self.slots[node][side].iter().any(|slot| slot.weight < 0);
        let mut waiting: BinaryHeap<_> = distances.ids().filter(is_start).map(|node| key(node, 0)).collect();
        while let Some(next @ Reverse((_, node))) = waiting.pop() {
            if next != key(node, distances[node]) {
                continue;
            }
            for &Slot { weight, other, .. } in &self.slots[node][side] {
                let distance = distances[node] + weight;
                if distance < distances[other] {
                    distances[other] = distance;
                    waiting.push(key(other, distance));
                }
            }
            work.spend(self.slots[node][side].len())?;
        }
        Ok(distances)
    }

    /// Moves the potentials halfway between the two that are closest to zero, given that all arcs are
    /// mended. Mending leaves ever more darts without slack, and the searches must cross all of those.
    pub fn centre_potentials(&mut self, work: &mut Work) -> Result<()> {
        let (lowest, highest) = (self.least_distances(Forward, work)?, self.least_distances(Backward, work)?);
        lowest.ids().for_each(|node| self.states[node].potential = (lowest[node] - highest[node]) >> 1);
        Ok(())
    }

    /// The open darts that leave a node.
    pub fn leaving(&self, node: Node) -> impl ExactSizeIterator<Item = Dart> {
        self.slots.get(node).map_or(&[][..], |[leaving, _]| leaving).iter().map(|slot| slot.dart)
    }

    /// Multiplies all potentials by `2^bits`, or resets them if they would grow too large.
    pub fn scale_potentials(&mut self, bits: i32) {
        let fits = self.states.values().iter().all(|state| state.potential.abs() < LARGEST >> bits.clamp(0, 124));
        for state in self.states.values_mut() {
            state.potential = if fits { shift(state.potential, bits) } else { 0 };
        }
    }

    /// `weights` are `[along, against]`.
    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], weights: [i128; 2]) {
        for (dart, tail) in Dart::both(arc).into_iter().zip(ends) {
            self.states.entry(tail);
            self.slots.entry(tail);
            self.listings.entry(dart).tail = tail;
        }
        self.reweigh(arc, weights);
    }

    pub fn remove(&mut self, arc: ArcId) {
        self.reweigh(arc, [CLOSED; 2]);
    }

    pub fn reweigh(&mut self, arc: ArcId, weights: [i128; 2]) {
        for (dart, weight) in Dart::both(arc).into_iter().zip(weights) {
            let ends = self.ends(dart);
            let positions = self.listings[dart]
                .positions
                .unwrap_or_else(|| Direction::BOTH.map(|side| self.slots[ends[side]][side].len() as u32));
            for (side, position) in Direction::BOTH.into_iter().zip(positions.map(|position| position as usize)) {
                let slots = &mut self.slots[ends[side]][side];
                match (slots.get_mut(position), weight == CLOSED) {
                    (Some(slot), false) => slot.weight = weight,
                    (None, false) => {
                        // Most nodes have few darts, and a vector would start with room for four.
                        slots.reserve_exact(usize::from(slots.len() < 4));
                        slots.push(Slot { weight, other: ends[side.opposite()], dart });
                    }
                    (None, true) => {}
                    (Some(_), true) => {
                        slots.swap_remove(position);
                        if let Some(moved) =
                            slots.get(position).and_then(|filler| self.listings[filler.dart].positions.as_mut())
                        {
                            moved[side] = position as u32;
                        }
                    }
                }
            }
            self.listings[dart].positions = (weight != CLOSED).then_some(positions);
        }
    }

    fn ends(&self, dart: Dart) -> [Node; 2] {
        [self.listings[dart].tail, self.listings[dart.reversed()].tail]
    }

    fn reduced_weight(&self, dart: Dart) -> i128 {
        let ([tail, head], positions) = (self.ends(dart), self.listings[dart].positions);
        positions.map_or(CLOSED, |[position, _]| {
            self.slots[tail][Forward][position as usize].weight + self.states[tail].potential
                - self.states[head].potential
        })
    }

    /// Puts a simple negative cycle that starts with `dart` into the empty `cycle`, or else lifts
    /// the dart's reduced weight to zero.
    pub fn mend(&mut self, dart: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        self.fix(Wanted::Any, dart, cycle, work)
    }

    /// As `mend`, but the cycle is the most negative one, and potentials move until all its other
    /// darts have no positive reduced weight. That takes about twice as long.
    pub fn tighten(&mut self, dart: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        self.fix(Wanted::MostNegative, dart, cycle, work)
    }

    fn fix(&mut self, wanted: Wanted, dart: Dart, cycle: &mut Vec<Dart>, work: &mut Work) -> Result<()> {
        let violation = -self.reduced_weight(dart);
        let starts = self.ends(dart.reversed());
        if violation <= 0 {
            return Ok(());
        }
        if starts[Forward] == starts[Backward] {
            cycle.push(dart);
            return Ok(());
        }
        for side in Direction::BOTH {
            let (front, start) = (&mut self.fronts[side], starts[side]);
            front.at_radius.clear();
            front.at_radius.push_back(start);
            front.beyond.clear();
            front.reached.push(start);
            (front.radius, front.scanned) = (0, 0);
            (self.states[start].distances[side], self.states[start].via[side]) = (0, Dart::NONE);
        }
        (self.limit, self.meeting) = (violation, None);
        let outcome = self.search(wanted, work).and_then(|()| {
            self.meeting.into_iter().for_each(|meeting| self.trace(dart, meeting, cycle));
            if wanted == Wanted::MostNegative || cycle.is_empty() { self.shift_balls(self.limit) } else { Ok(()) }
        });
        for side in Direction::BOTH {
            self.fronts[side].reached.drain(..).for_each(|node| self.states[node].distances[side] = FAR);
        }
        outcome
    }

    fn search(&mut self, wanted: Wanted, work: &mut Work) -> Result<()> {
        while wanted == Wanted::MostNegative || self.meeting.is_none() {
            let [Some(ahead), Some(behind)] = Direction::BOTH.map(|side| self.fronts[side].peek(side, &self.states))
            else {
                break;
            };
            if self.fronts[Forward].radius + self.fronts[Backward].radius >= self.limit {
                break;
            }
            let degrees = [self.slots[ahead][Forward].len(), self.slots[behind][Backward].len()];
            let effort = |side: Direction| self.fronts[side].scanned + degrees[side];
            let side = if effort(Backward) < effort(Forward) { Backward } else { Forward };
            self.fronts[side].scanned += degrees[side] + 1;
            self.last_side = side;
            work.spend(degrees[side] + 1)?;
            match side {
                Forward => self.scan(Forward, ahead),
                Backward => self.scan(Backward, behind),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn scan(&mut self, side: Direction, node: Node) {
        let other_radius = self.fronts[side.opposite()].radius;
        let front = &mut self.fronts[side];
        front.at_radius.pop_front();
        let (potential, radius) = (self.states[node].potential, front.radius);
        for slot in &self.slots[node][side] {
            let state = &mut self.states[slot.other];
            let drop = if side == Forward { potential - state.potential } else { state.potential - potential };
            let distance = radius + (slot.weight + drop).max(0);
            // Past the other ball's radius, a node matters only if that ball holds it.
            let rest = self.limit - distance;
            if rest <= state.distances[side.opposite()].min(other_radius) || distance >= state.distances[side] {
                continue;
            }
            if state.distances[side] == FAR {
                front.reached.push(slot.other);
            }
            (state.distances[side], state.via[side]) = (distance, slot.dart);
            if state.distances[side.opposite()] < rest {
                (self.limit, self.meeting) = (distance + state.distances[side.opposite()], Some(slot.other));
            }
            if distance == radius {
                front.at_radius.push_back(slot.other);
            } else {
                front.beyond.push(Reverse((distance, slot.other)));
            }
        }
    }

    fn trace(&self, mended: Dart, meeting: Node, cycle: &mut Vec<Dart>) {
        let way_back = |side: Direction| {
            let via = move |node: Node| self.states[node].via[side].get();
            std::iter::successors(via(meeting), move |&dart| via(self.ends(dart)[side]))
        };
        cycle.extend(way_back(Forward).chain([mended]));
        cycle.reverse();
        cycle.extend(way_back(Backward));
    }

    fn shift_balls(&mut self, violation: i128) -> Result<()> {
        // Only the side that scanned last has gone further than the violation asks.
        let mut radii = [self.fronts[self.last_side.opposite()].radius; 2];
        radii[self.last_side] = violation - radii[self.last_side.opposite()];
        for (side, sign) in [(Forward, -1), (Backward, 1)] {
            for &node in &self.fronts[side].reached {
                let state = &mut self.states[node];
                if state.distances[side] < radii[side] {
                    state.potential += sign * (radii[side] - state.distances[side]);
                    self.moved.insert(node);
                    if state.potential.abs() >= LARGEST {
                        return Err(Error::Stalled);
                    }
                }
            }
        }
        Ok(())
    }
}

/// `value * 2^bits`, rounded down.
pub(crate) fn shift(value: i128, bits: i32) -> i128 {
    if bits >= 0 { value << bits.min(127) } else { value >> (-bits).min(127) }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::tools::arena::Id;

    #[test]
    fn finds_a_negative_cycle_or_mends_and_breaks_nothing() {
        for seed in 0..400 {
            let (mut random, mut search) = (fastrand::Rng::with_seed(seed), TwoWayDijkstra::default());
            let (n, mut darts) = (random.usize(2..20), Vec::new());
            for arc in (0..3 * n).map(ArcId::new) {
                let (length, gradient) = (random.i128(1..30), random.i128(-40..40));
                search.insert(
                    arc,
                    [0, 1].map(|_| Node::new(random.usize(..n))),
                    [length + gradient, length - gradient],
                );
                darts.extend(Dart::both(arc));
                let before: Vec<_> = darts.iter().map(|&dart| search.reduced_weight(dart)).collect();
                let (suspect, mut cycle) = (Dart::of(arc, gradient > 0), Vec::new());
                let fix = if seed % 2 == 0 { TwoWayDijkstra::mend } else { TwoWayDijkstra::tighten };
                fix(&mut search, suspect, &mut cycle, &mut Work::default()).unwrap();
                assert!(seed % 2 == 0 || cycle.iter().all(|&dart| search.reduced_weight(dart) <= 0));
                assert!(darts.iter().zip(before).all(|(&dart, old)| search.reduced_weight(dart) >= old.min(0)));
                if cycle.is_empty() {
                    assert!(search.reduced_weight(suspect) >= 0);
                    continue;
                }
                let mut starts: Vec<_> = cycle.iter().map(|&dart| search.listings[dart].tail).collect();
                starts.rotate_left(1);
                assert!(cycle.iter().zip(&starts).all(|(dart, &next)| search.listings[dart.reversed()].tail == next));
                assert_eq!(starts.iter().collect::<std::collections::BTreeSet<_>>().len(), cycle.len());
                assert!(cycle.iter().map(|&dart| search.reduced_weight(dart)).sum::<i128>() < 0);
                if random.bool() {
                    search.remove(arc);
                    darts.truncate(darts.len() - 2);
                }
            }
        }
    }
}

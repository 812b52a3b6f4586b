//! The search from both ends of one dart.

use super::{NodeState, Place, Slot, TwoWayDijkstra};
use crate::tools::Dart;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::Arena;
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::Work;
use crate::{Error, Result};

/// Centring would not shorten a search this small, so that much of each does not count as wear.
const SMALL_SEARCH: usize = 256;

/// Which negative cycle a search is after.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Wanted {
    Any,
    MostNegative,
}

#[derive(Clone, Debug, Default)]
pub(super) struct Front<W: Word> {
    radius: W,
    waiting: RadixHeap<W, Place>,
    reached: Vec<Place>,
    scanned: usize,
}

impl<W: Word> Front<W> {
    /// The nearest node not yet scanned; `radius` becomes its distance.
    #[inline(always)]
    fn peek(&mut self, side: Direction, states: &Arena<Place, NodeState<W>>) -> Option<Place> {
        while let Some((distance, place)) = self.waiting.peek() {
            if states[place].distances[side] == distance {
                self.radius = distance;
                return Some(place);
            }
            self.waiting.pop();
        }
        self.radius = W::HUGE;
        None
    }
}

impl<W: Word> TwoWayDijkstra<W> {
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
        let starts = self.end_places(dart.reversed());
        if violation <= W::ZERO {
            return Ok(());
        }
        if starts[Forward] == starts[Backward] {
            cycle.push(dart);
            return Ok(());
        }
        for side in Direction::BOTH {
            let (front, start) = (&mut self.fronts[side], starts[side]);
            front.waiting.restart(W::ZERO);
            front.waiting.push(W::ZERO, start);
            front.reached.push(start);
            (front.radius, front.scanned) = (W::ZERO, 0);
            (self.states[start].distances[side], self.states[start].via[side]) = (W::ZERO, Dart::NONE);
        }
        (self.limit, self.meeting) = (violation, None);
        let outcome = self.search(wanted, work).and_then(|()| {
            self.meeting.into_iter().for_each(|meeting| self.trace(dart, meeting, cycle));
            if wanted == Wanted::MostNegative || cycle.is_empty() { self.shift_balls(self.limit) } else { Ok(()) }
        });
        self.wear += (self.fronts[Forward].scanned + self.fronts[Backward].scanned).saturating_sub(SMALL_SEARCH);
        for side in Direction::BOTH {
            self.fronts[side].reached.drain(..).for_each(|place| self.states[place].distances[side] = Self::FAR);
        }
        outcome
    }

    fn search(&mut self, wanted: Wanted, work: &mut Work) -> Result<()> {
        while wanted == Wanted::MostNegative || self.meeting.is_none() {
            let ahead = self.fronts[Forward].peek(Forward, &self.states);
            let behind = self.fronts[Backward].peek(Backward, &self.states);
            let (Some(ahead), Some(behind)) = (ahead, behind) else { break };
            if self.fronts[Forward].radius + self.fronts[Backward].radius >= self.limit {
                break;
            }
            let degrees = [self.slots[Forward][ahead].len(), self.slots[Backward][behind].len()];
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
    fn scan(&mut self, side: Direction, place: Place) {
        let other_radius = self.fronts[side.opposite()].radius;
        let front = &mut self.fronts[side];
        front.waiting.pop();
        let (potential, radius) = (self.states[place].potential, front.radius);
        for &Slot { weight, other, dart } in &self.slots[side][place] {
            let state = &mut self.states[other];
            let drop = if side == Forward { potential - state.potential } else { state.potential - potential };
            let distance = radius + (weight + drop).max(W::ZERO);
            // Past the other ball's radius, a node matters only if that ball holds it.
            let rest = self.limit - distance;
            if rest <= state.distances[side.opposite()].min(other_radius) || distance >= state.distances[side] {
                continue;
            }
            if state.distances[side] == Self::FAR {
                front.reached.push(other);
            }
            (state.distances[side], state.via[side]) = (distance, dart);
            if state.distances[side.opposite()] < rest {
                (self.limit, self.meeting) = (distance + state.distances[side.opposite()], Some(other));
            }
            front.waiting.push(distance, other);
        }
    }

    fn trace(&self, mended: Dart, meeting: Place, cycle: &mut Vec<Dart>) {
        let way_back = |side: Direction| {
            let via = move |place: Place| self.states[place].via[side].get();
            std::iter::successors(via(meeting), move |&dart| via(self.end_places(dart)[side]))
        };
        cycle.extend(way_back(Forward).chain([mended]));
        cycle.reverse();
        cycle.extend(way_back(Backward));
    }

    fn shift_balls(&mut self, violation: W) -> Result<()> {
        // Only the side that scanned last has gone further than the violation asks.
        let mut radii = [self.fronts[self.last_side.opposite()].radius; 2];
        radii[self.last_side] = violation - radii[self.last_side.opposite()];
        for side in Direction::BOTH {
            for &place in &self.fronts[side].reached {
                let state = &mut self.states[place];
                if state.distances[side] < radii[side] {
                    let amount = radii[side] - state.distances[side];
                    state.potential = if side == Forward { state.potential - amount } else { state.potential + amount };
                    self.drift = self.drift.max(state.potential).max(-state.potential);
                    self.moved.insert(place);
                }
            }
        }
        if self.drift < Self::CLOSED { Ok(()) } else { Err(Error::Stalled) }
    }
}

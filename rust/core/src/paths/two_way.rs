//! Potentials on the store's vertices, and the searches that move them.
//!
//! An edge's reduced weight is `weight + p[tail] - p[head]`. Dijkstra's algorithm runs forwards from one vertex and
//! backwards from another, on reduced weights clamped at zero. Lowering the first ball and raising the second then
//! widens the gap between the two vertices, by as much as their distance at most.
//!
//! Invariant: a shift makes no reduced weight negative, and no negative one worse.

use super::view::View;
use crate::Result;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::Arena;
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::{Work, effort};

/// Centring would not shorten a search this small, so that much of each does not count as wear.
const SMALL_SEARCH: usize = 256;

/// The work of searches, for each edge and vertex, that pays for centring the potentials.
const CENTRING_WORK: usize = 4;

#[derive(Clone, Copy)]
struct Visit<W> {
    distances: [W; 2],
    via: [EdgeId; 2],
}

impl<W: Word> Default for Visit<W> {
    fn default() -> Self {
        Self { distances: [W::MAX; 2], via: [EdgeId::NONE; 2] }
    }
}

#[derive(Default)]
struct Ball<W: Word> {
    /// The distance of the nearest vertex that has not been scanned.
    radius: W,
    waiting: RadixHeap<W, VertexId>,
    reached: Vec<VertexId>,
    effort: usize,
}

/// The buffers of a search, which all watches of a graph share.
#[derive(Default)]
struct Search<W: Word> {
    visits: Arena<VertexId, Visit<W>>,
    balls: [Ball<W>; 2],
    /// It looks for paths shorter than this, and has found the best through `meeting`.
    limit: W,
    meeting: Option<VertexId>,
    last_side: Direction,
}

/// By how much a gap is to widen.
#[derive(Clone, Copy)]
pub(super) struct Widening<W> {
    pub needed: W,
    /// So much more is welcome, if it takes no more than the same work again.
    pub spare: W,
    /// The ends of the path that is watched. To narrow their gap would cost a new search between them.
    pub watched: [VertexId; 2],
}

impl<W: Word> Widening<W> {
    /// Until a path is tight.
    pub const FULL: Self = Self { needed: W::HUGE, spare: W::ZERO, watched: [VertexId::NONE; 2] };
}

pub(super) enum Widened {
    /// By all that was needed.
    Enough,
    /// By less, as this path between the two vertices is now tight.
    Until(Vec<EdgeId>),
    /// Not at all, as a full widening would never end: the search in this direction has run dry.
    Apart(Direction),
}

#[derive(Clone, Debug, Default)]
pub(super) struct Potentials<W> {
    values: Arena<VertexId, W>,
    /// None is further from zero.
    drift: W,
    /// The work of the searches since they were last centred.
    wear: usize,
}

impl<W: Word> Potentials<W> {
    pub fn new(values: Arena<VertexId, W>) -> Self {
        let drift = values.values().iter().fold(W::ZERO, |drift, &value| drift.max(value).max(-value));
        Self { values, drift, wear: 0 }
    }

    #[inline]
    pub fn of(&self, vertex: VertexId) -> W {
        self.values.get(vertex).copied().unwrap_or(W::ZERO)
    }

    /// By how much an edge's reduced weight is below zero.
    #[inline]
    pub fn violation(&self, store: &Store, edge: EdgeId) -> W {
        let [tail, head] = store.ends[edge];
        self.of(head) - self.of(tail) - store.weight.get(edge).into()
    }

    /// Whether one more search could carry them out of range. It can at most treble the largest.
    pub fn have_drifted(&self) -> bool {
        self.drift > W::HUGE >> 4
    }

    pub fn are_worn(&self, store: &Store) -> bool {
        self.wear > CENTRING_WORK * (store.len() + store.vertex_slots())
    }

    /// Widens `p[to] - p[from]`.
    pub fn widen(&mut self, view: View, ends: [VertexId; 2], by: Widening<W>, work: &mut Work) -> Result<Widened> {
        if ends[Forward] == ends[Backward] {
            return Ok(Widened::Until(Vec::new()));
        }
        self.values.grow(view.store.vertex_slots());
        let mut search = work.take_buffer::<Search<W>>();
        search.start(ends, self.values.len(), by.needed + by.spare);
        search.run(view, &self.values, by, work)?;
        let widened = match search.meeting {
            Some(meeting) if search.limit < by.needed => Widened::Until(search.path(view.store, meeting)),
            None if by.needed == W::HUGE => Widened::Apart(search.last_side),
            _ => Widened::Enough,
        };
        if !matches!(widened, Widened::Apart(_)) {
            self.shift(&search);
        }
        // Centring would take the spare slack away, and not shorten a search that ends where the graph does.
        let has_run_dry = by.spare > W::ZERO && search.peek(search.last_side).is_none();
        let effort = search.finish();
        self.wear += if has_run_dry { 0 } else { effort.saturating_sub(SMALL_SEARCH) };
        work.stats.search_steps += effort as u64;
        work.return_buffer(search);
        Ok(widened)
    }

    fn shift(&mut self, search: &Search<W>) {
        // Only the side that scanned last has gone further than the limit asks.
        let mut radii = [search.balls[search.last_side.opposite()].radius; 2];
        radii[search.last_side] = search.limit - radii[search.last_side.opposite()];
        for side in Direction::BOTH {
            for &vertex in &search.balls[side].reached {
                let amount = (radii[side] - search.visits[vertex].distances[side]).max(W::ZERO);
                let value = &mut self.values[vertex];
                *value = if side == Forward { *value - amount } else { *value + amount };
                self.drift = self.drift.max(*value).max(-*value);
            }
        }
    }

    /// Moves them halfway between the two that are closest to zero and keep the gap between `ends`. No edge may be
    /// violated. Each shift leaves more edges without slack, and the searches must cross all of those.
    pub fn centre(&mut self, view: View, ends: [VertexId; 2], work: &mut Work) -> Result<()> {
        let (lowest, highest) =
            (self.least_walks(view, ends, Forward, work)?, self.least_walks(view, ends, Backward, work)?);
        *self = Self::new(lowest.ids().map(|vertex| (lowest[vertex] - highest[vertex]) >> 1).collect());
        Ok(())
    }

    /// The least weight of a walk into each vertex from anywhere, or `Backward` out of it to anywhere. A walk may also
    /// jump from the second of `ends` back to the first, and gains the gap between them.
    fn least_walks(
        &self,
        view: View,
        ends: [VertexId; 2],
        side: Direction,
        work: &mut Work,
    ) -> Result<Arena<VertexId, W>> {
        let (store, mut waiting) = (view.store, RadixHeap::default());
        let mut weights = Arena::filled(store.vertex_slots(), W::ZERO);
        let key = |vertex, weight: W| if side == Forward { weight - self.of(vertex) } else { weight + self.of(vertex) };
        let (jump_from, jump) = (ends[side.opposite()], (ends[side], self.of(ends[Forward]) - self.of(ends[Backward])));
        // Only a negative edge or the jump can start a walk that counts.
        let negative = view
            .has_corridor()
            .then(|| view.edges())
            .into_iter()
            .flatten()
            .filter(|&edge| store.weight.get(edge) < 0)
            .map(|edge| store.ends[edge][side]);
        let mut starts = Vec::from_iter(negative.chain([jump_from]));
        starts.sort_unstable();
        starts.dedup();
        starts.into_iter().for_each(|vertex| waiting.push(key(vertex, W::ZERO), vertex));
        while let Some((next, vertex)) = waiting.pop() {
            let so_far = weights[vertex];
            if next == key(vertex, so_far) {
                let steps = view.steps(vertex, side).map(|(_, end, weight)| (end, W::from(weight)));
                steps.chain((vertex == jump_from).then_some(jump)).for_each(|(end, weight)| {
                    if so_far + weight < weights[end] {
                        weights[end] = so_far + weight;
                        waiting.push(key(end, so_far + weight), end);
                        view.fetch(end, side);
                    }
                });
                work.spend(1 + view.degree(vertex, side))?;
            }
        }
        Ok(weights)
    }
}

impl<W: Word> Search<W> {
    fn start(&mut self, ends: [VertexId; 2], vertices: usize, limit: W) {
        self.visits.grow(vertices);
        (self.limit, self.meeting) = (limit, None);
        for side in Direction::BOTH {
            let (ball, visit) = (&mut self.balls[side], &mut self.visits[ends[side]]);
            ball.waiting.restart(W::ZERO);
            ball.waiting.push(W::ZERO, ends[side]);
            ball.reached.push(ends[side]);
            (ball.radius, ball.effort, visit.distances[side], visit.via[side]) = (W::ZERO, 0, W::ZERO, EdgeId::NONE);
        }
    }

    /// Clears the visits, and returns the effort.
    fn finish(&mut self) -> usize {
        for side in Direction::BOTH {
            self.balls[side].reached.drain(..).for_each(|vertex| self.visits[vertex].distances[side] = W::MAX);
        }
        self.effort()
    }

    fn effort(&self) -> usize {
        self.balls[Forward].effort + self.balls[Backward].effort
    }

    /// The nearest vertex of a side that has not been scanned.
    #[inline(always)]
    fn peek(&mut self, side: Direction) -> Option<VertexId> {
        let ball = &mut self.balls[side];
        while let Some((distance, vertex)) = ball.waiting.peek() {
            if self.visits[vertex].distances[side] == distance {
                ball.radius = distance;
                return Some(vertex);
            }
            ball.waiting.pop();
        }
        None
    }

    fn run(&mut self, view: View, potentials: &Arena<VertexId, W>, by: Widening<W>, work: &mut Work) -> Result<()> {
        let mut most_effort = usize::MAX;
        while let [Some(ahead), Some(behind)] = [self.peek(Forward), self.peek(Backward)] {
            let radii = self.balls[Forward].radius + self.balls[Backward].radius;
            if radii >= by.needed {
                most_effort = most_effort.min(2 * self.effort());
            }
            if radii >= self.limit || self.effort() > most_effort {
                self.limit = self.limit.min(radii);
                break;
            }
            let degrees = [view.degree(ahead, Forward), view.degree(behind, Backward)];
            let effort = |side: Direction| self.balls[side].effort + degrees[side];
            // That search would begin with the edges of the other end, which may be a hub.
            let toll = |side: Direction, vertex| {
                if vertex == by.watched[side.opposite()] { view.degree(by.watched[side], side) } else { 0 }
            };
            let is_behind_cheaper = effort(Backward) + toll(Backward, behind) < effort(Forward) + toll(Forward, ahead);
            let side = if is_behind_cheaper { Backward } else { Forward };
            (self.balls[side].effort, self.last_side) = (effort(side) + 1, side);
            work.spend(effort::NODE + degrees[side])?;
            match side {
                Forward => self.scan(view, potentials, Forward, ahead),
                Backward => self.scan(view, potentials, Backward, behind),
            }
        }
        Ok(())
    }

    #[inline(always)]
    fn scan(&mut self, view: View, potentials: &Arena<VertexId, W>, side: Direction, vertex: VertexId) {
        let other_radius = self.balls[side.opposite()].radius;
        let ball = &mut self.balls[side];
        ball.waiting.pop();
        let (potential, radius) = (potentials[vertex], ball.radius);
        for (edge, end, weight) in view.steps(vertex, side) {
            let drop = if side == Forward { potential - potentials[end] } else { potentials[end] - potential };
            let (distance, visit) = (radius + (drop + weight.into()).max(W::ZERO), &mut self.visits[end]);
            // Past the other ball's radius, a vertex matters only if that ball holds it.
            let (rest, onward) = (self.limit - distance, visit.distances[side.opposite()]);
            if distance < visit.distances[side] && onward.min(other_radius) < rest {
                ball.reached.extend((visit.distances[side] == W::MAX).then_some(end));
                (visit.distances[side], visit.via[side]) = (distance, edge);
                ball.waiting.push(distance, end);
                view.fetch(end, side);
                if onward < rest {
                    (self.limit, self.meeting) = (distance + onward, Some(end));
                }
            }
        }
    }

    fn path(&self, store: &Store, meeting: VertexId) -> Vec<EdgeId> {
        let way_back = |side: Direction| {
            let via = move |vertex: VertexId| self.visits[vertex].via[side].get();
            std::iter::successors(via(meeting), move |&edge| via(store.ends[edge][side]))
        };
        let mut path = Vec::from_iter(way_back(Forward));
        path.reverse();
        path.extend(way_back(Backward));
        path
    }
}

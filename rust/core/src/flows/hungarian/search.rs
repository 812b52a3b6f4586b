//! The two searches, each Dijkstra's algorithm over the targets on reduced costs.

use super::state::Runs;
use super::{Hungarian, Link, Placement, Slot, SourceId, TargetId};
use crate::Result;
use crate::tools::ArcId;
use crate::tools::arena::{Arena, Id};
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::{Work, effort};

/// A source wakes this many arcs at first, which is mostly enough, and after that doubles their number.
pub(super) const FIRST_WAKING: usize = 16;

/// The work of coming to a node: the heap, and a wait for the node and then for its arcs.
const SCAN: usize = 2 * effort::LOOKUP;

#[derive(Clone, Copy)]
enum Step {
    /// The search has come so far that a source's sleeping arcs could matter.
    Wake(SourceId),
    Scan(TargetId),
}

/// How a search came to a target.
#[derive(Clone, Copy)]
struct Arrival<W> {
    distance: W,
    via: ArcId,
}

impl<W: Word> Default for Arrival<W> {
    fn default() -> Self {
        Self { distance: W::MAX, via: ArcId::NONE }
    }
}

#[derive(Default)]
pub(super) struct Frontier<W: Word> {
    /// Ties leave in order of arrival, so that a search among equal costs finds a path of few moves.
    steps: RadixHeap<W, Step>,
    arrivals: Arena<TargetId, Arrival<W>>,
    reached: Vec<TargetId>,
    /// The length of the best way to end the search so far.
    limit: W,
}

impl<W: Word> Frontier<W> {
    fn restart(&mut self, targets: usize) {
        self.reached.drain(..).for_each(|target| self.arrivals[target] = Arrival::default());
        self.arrivals.grow(targets);
        self.steps.restart(-W::MAX);
        self.limit = W::MAX;
    }

    /// Returns whether this is shorter than the best way so far, which it then is.
    #[inline]
    fn end_at(&mut self, distance: W) -> bool {
        let is_better = distance < self.limit;
        self.limit = self.limit.min(distance);
        is_better
    }

    #[inline]
    fn reach(&mut self, target: TargetId, distance: W, via: ArcId) {
        let arrival = &mut self.arrivals[target];
        if distance < self.limit.min(arrival.distance) {
            self.reached.extend((arrival.distance == W::MAX).then_some(target));
            *arrival = Arrival { distance, via };
            self.steps.push(distance, Step::Scan(target));
        }
    }

    /// The nearest step, while that is nearer than the end.
    fn next(&mut self) -> Option<(W, Step)> {
        loop {
            let (distance, step) = self.steps.pop().filter(|nearest| nearest.0 < self.limit)?;
            if !matches!(step, Step::Scan(target) if self.arrivals[target].distance < distance) {
                return Some((distance, step));
            }
        }
    }
}

/// The last move of a path: this source goes to a free target or to the hub, or is stranded.
type Move = (SourceId, Placement);

impl<W: Word> Hungarian<W> {
    fn begin_search(&mut self, work: &mut Work) -> Result<()> {
        self.frontier.restart(self.targets.len());
        if self.has_overslept { self.wake_overdue(work) } else { Ok(()) }
    }

    /// Wakes all arcs that cost less than their source's price.
    #[cold]
    pub(super) fn wake_overdue(&mut self, work: &mut Work) -> Result<()> {
        self.has_overslept = false;
        self.sources.values_mut().iter_mut().for_each(|source| source.bar = i64::MAX);
        for arc in self.links.ids() {
            let Link { source, target, cost } = self.links[arc];
            if source.is_some() && target.is_some() && self.sleeps(arc) {
                let own = &mut self.sources[source];
                if own.is_placed() && W::from(cost) < own.price {
                    self.wake(arc);
                    work.spend(effort::ARC)?;
                } else {
                    own.bar = own.bar.min(cost);
                }
            }
            work.spend(1)?;
        }
        let all_awake = self.sources.values_mut().iter_mut().filter(|source| source.bar == i64::MAX);
        all_awake.for_each(|source| source.asleep = Runs::default());
        Ok(())
    }

    /// Places a waiting source along a cheapest path of moves, and raises prices to keep the invariant.
    pub(super) fn find_place(&mut self, start: SourceId, work: &mut Work) -> Result<()> {
        self.begin_search(work)?;
        self.sources[start].price = W::ZERO;
        let mut last_move = (start, Placement::Stranded);
        self.scan_source(start, W::ZERO, &mut last_move, work)?;
        while let Some((distance, step)) = self.frontier.next() {
            match step {
                Step::Scan(target) => self.scan_source(self.targets[target].owner, distance, &mut last_move, work)?,
                Step::Wake(source) => {
                    // The distance of the step is that of an arc which costs the bar.
                    let (offset, known) =
                        (distance - W::from(self.sources[source].bar), self.sources[source].awake.slots.len());
                    self.wake_cheapest(source, work)?;
                    self.offer_arcs(source, known, offset, &mut last_move);
                }
            }
        }
        self.sources[start].price = self.frontier.limit;
        self.shift_prices(|rest| -rest);
        let mut next_move = Some(last_move);
        while let Some((source, placement)) = next_move {
            let freed = self.sources[source].target.get().map(|target| self.frontier.arrivals[target].via);
            next_move = freed.map(|arc| (self.links[arc].source, Placement::Along(arc)));
            self.place(source, placement);
        }
        work.stats.augmentations += 1;
        Ok(())
    }

    fn scan_source(&mut self, source: SourceId, distance: W, last_move: &mut Move, work: &mut Work) -> Result<()> {
        let own = &mut self.sources[source];
        own.awake.refresh(&self.links);
        let (offset, to_hub, degree) = (distance - own.price, own.to_hub.get(), own.awake.slots.len());
        if self.frontier.end_at(offset + to_hub.map_or(W::PENALTY, |arc| self.links[arc].cost.into())) {
            *last_move = (source, to_hub.map_or(Placement::Stranded, Placement::Along));
        }
        self.offer_arcs(source, 0, offset, last_move);
        work.stats.search_steps += degree as u64;
        work.spend(degree + SCAN)
    }

    /// Follows a source's waking arcs from the `first` on. One of cost `c` is `offset + c` away, less its target's price.
    #[inline]
    fn offer_arcs(&mut self, source: SourceId, first: usize, offset: W, last_move: &mut Move) {
        let own = &self.sources[source];
        for &Slot { cost, far_end: target, arc } in &own.awake.slots[first..] {
            let distance = offset + W::from(cost) - self.targets[target].price;
            if self.targets[target].owner.is_some() {
                self.frontier.reach(target, distance, arc);
            } else if self.frontier.end_at(distance) {
                *last_move = (source, Placement::Along(arc));
            }
        }
        if !own.asleep.is_empty() && offset + W::from(own.bar) < self.frontier.limit {
            self.frontier.steps.push(offset + W::from(own.bar), Step::Wake(source));
        }
    }

    fn wake_cheapest(&mut self, source: SourceId, work: &mut Work) -> Result<()> {
        let asleep = std::mem::take(&mut self.sources[source].asleep);
        let count = self.sources[source].awake.slots.len().max(FIRST_WAKING);
        // Among equal costs, each source should wake other targets than the rest do.
        let rank = |arc: ArcId| (self.links[arc].cost, (arc.index() as u32).wrapping_mul(0x9e37_79b9), arc);
        // One more than will wake, which sets the bar. Whatever is past the dearest of a full set can be passed over.
        let (mut cheapest, mut dearest, mut scanned) = (Vec::new(), (i64::MAX, 0, ArcId::NONE), 0);
        asleep.iter().for_each(|arc| {
            scanned += 1;
            if self.links[arc].cost <= dearest.0
                && rank(arc) < dearest
                && self.links[arc].source.is_some()
                && self.sleeps(arc)
            {
                cheapest.push(rank(arc));
                if cheapest.len() == 2 * count + 2 {
                    dearest = *cheapest.select_nth_unstable(count).1;
                    cheapest.truncate(count + 1);
                }
            }
        });
        work.spend(scanned + effort::ARC * cheapest.len().min(count))?;
        if cheapest.len() > count {
            (self.sources[source].bar, self.sources[source].asleep) = (cheapest.select_nth_unstable(count).1.0, asleep);
        }
        cheapest.iter().take(count).for_each(|&(.., arc)| self.wake(arc));
        Ok(())
    }

    /// Raises the price of a free target to 0, or gives it to a source and frees another that can have that price.
    /// Sources only get cheaper in this, so no sleeping arc matters.
    pub(super) fn fill_vacancy(&mut self, start: TargetId, work: &mut Work) -> Result<()> {
        self.begin_search(work)?;
        self.frontier.reach(start, W::ZERO, ArcId::NONE);
        // The arc along which the first source moves, if any does.
        let mut first_move = ArcId::NONE;
        while let Some((distance, Step::Scan(target))) = self.frontier.next() {
            let offset = distance - self.targets[target].price;
            if self.frontier.end_at(offset) {
                first_move = self.frontier.arrivals[target].via;
            }
            self.targets[target].awake.refresh(&self.links);
            for &Slot { cost, far_end: source, arc } in &self.targets[target].awake.slots {
                let onward = offset + W::from(cost) - self.sources[source].price;
                match self.sources[source].target.get() {
                    Some(own) => self.frontier.reach(own, onward, arc),
                    None if self.sources[source].is_placed() && self.frontier.end_at(onward) => first_move = arc,
                    None => {}
                }
            }
            work.stats.search_steps += self.targets[target].awake.slots.len() as u64;
            work.spend(self.targets[target].awake.slots.len() + SCAN)?;
        }
        self.shift_prices(|rest| rest);
        // The moves are made from the vacancy outwards, so that each target is free when it is taken.
        let onward = |&arc: &ArcId| self.frontier.arrivals[self.links[arc].target].via.get();
        for arc in Vec::from_iter(std::iter::successors(first_move.get(), onward)).into_iter().rev() {
            self.place(self.links[arc].source, Placement::Along(arc));
        }
        work.stats.augmentations += 1;
        Ok(())
    }

    /// Moves the price of each target that the search has passed by what was left of the way, up or down.
    /// Its owner's price moves the other way.
    fn shift_prices(&mut self, signed: impl Fn(W) -> W) {
        for &target in &self.frontier.reached {
            let shift = signed((self.frontier.limit - self.frontier.arrivals[target].distance).max(W::ZERO));
            self.targets[target].price = self.targets[target].price + shift;
            if let Some(owner) = self.targets[target].owner.get() {
                self.sources[owner].price = self.sources[owner].price - shift;
            }
        }
    }
}

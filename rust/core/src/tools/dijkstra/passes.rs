//! Passes over the whole network: distances, and what makes the following searches shorter and faster.

use super::{Place, Slot, TwoWayDijkstra, shift};
use crate::Result;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::Node;
use crate::tools::arena::{Arena, Id};
use crate::tools::patches::in_patches;
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::Work;

/// This many nodes stay in the processor's cache in any order.
const CACHED_NODES: usize = 8192;

impl<W: Word> TwoWayDijkstra<W> {
    /// The least weight of a walk into each node from anywhere, or `Backward` out of it to anywhere.
    /// A dart that is not mended counts as just so much heavier that it is.
    fn least_distances(&self, side: Direction, work: &mut Work) -> Result<Arena<Place, W>> {
        let (slots, mut distances) = (&self.slots[side], Arena::filled(self.states.len(), W::ZERO));
        let key = |place: Place, distance: W| {
            let potential = self.states[place].potential;
            if side == Forward { distance - potential } else { distance + potential }
        };
        // Only a negative dart can start a walk that counts.
        let is_start = |&place: &Place| slots[place].iter().any(|&Slot { weight, .. }| weight < W::ZERO);
        let mut waiting = RadixHeap::default();
        distances.ids().filter(is_start).for_each(|place| waiting.push(key(place, W::ZERO), place));
        while let Some((next, place)) = waiting.pop() {
            if next != key(place, distances[place]) {
                continue;
            }
            for &Slot { weight, other, .. } in &slots[place] {
                let distance = (distances[place] + weight).max(next - key(other, W::ZERO));
                if distance < distances[other] {
                    distances[other] = distance;
                    waiting.push(key(other, distance), other);
                }
            }
            work.spend(slots[place].len())?;
        }
        Ok(distances)
    }

    /// The potentials that are closest to zero from below, given that all arcs are mended.
    pub fn least_potentials(&self, work: &mut Work) -> Result<Arena<Node, W>> {
        let distances = self.least_distances(Forward, work)?;
        Ok(self.places.values().iter().map(|&place| distances[place]).collect())
    }

    /// Moves the potentials halfway between the two that are closest to zero, which makes no dart's
    /// violation worse. Mending leaves ever more darts without slack, and the searches must cross all of those.
    pub fn centre_potentials(&mut self, work: &mut Work) -> Result<()> {
        self.wear = 0;
        self.renumber_if_grown();
        let (lowest, highest) = (self.least_distances(Forward, work)?, self.least_distances(Backward, work)?);
        self.drift = W::ZERO;
        for place in lowest.ids() {
            let potential = (lowest[place] - highest[place]) >> 1;
            (self.states[place].potential, self.drift) = (potential, self.drift.max(potential).max(-potential));
            self.moved.insert(place);
        }
        Ok(())
    }

    /// Whether the searches since the last centring have taken `share` for each arc and node.
    pub fn is_worn(&self, share: usize) -> bool {
        self.wear > share * (self.listings.len() / 2 + self.states.len())
    }

    /// Renumbers a large network that has grown by a quarter since the last time.
    fn renumber_if_grown(&mut self) {
        if self.states.len() > CACHED_NODES && 4 * self.listings.len() > 5 * self.renumbered_darts {
            self.renumber();
        }
    }

    /// Numbers the nodes so that a search stays within few runs of memory.
    pub(super) fn renumber(&mut self) {
        let neighbours = |place| self.slots.iter().flat_map(move |slots| &slots[place]).map(|slot| slot.other);
        let (order, mut new) =
            (in_patches(self.states.len(), neighbours), Arena::filled(self.states.len(), Place::NONE));
        order.iter().enumerate().for_each(|(position, &place)| new[place] = Place::new(position));
        self.slots.iter_mut().for_each(|slots| slots.reorder(&order, |slot| Slot { other: new[slot.other], ..slot }));
        self.states = order.iter().map(|&place| self.states[place]).collect();
        self.nodes = order.iter().map(|&place| self.nodes[place]).collect();
        self.places.values_mut().iter_mut().for_each(|place| *place = new[*place]);
        for listing in self.listings.values_mut().iter_mut().filter(|listing| listing.tail.is_some()) {
            listing.tail = new[listing.tail];
        }
        let moved = Vec::from_iter(std::iter::from_fn(|| self.moved.pop()));
        moved.into_iter().for_each(|place| _ = self.moved.insert(new[place]));
        self.renumbered_darts = self.listings.len();
    }
}

impl TwoWayDijkstra {
    /// Multiplies all potentials by `2^bits`, or resets them if they would grow too large.
    pub fn scale_potentials(&mut self, bits: i32) {
        let fits = self.states.values().iter().all(|state| state.potential.abs() < Self::CLOSED >> bits.clamp(0, 124));
        for state in self.states.values_mut() {
            state.potential = if fits { shift(state.potential, bits) } else { 0 };
        }
    }
}

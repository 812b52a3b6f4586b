//! Assignment by shortest augmenting paths, on a short list of each source's cheapest arcs.
//!
//! Each source has a price, and each target a price of at most 0. At an optimum no arc costs less than the
//! prices of its ends together, the arcs in use cost exactly that, and a free target's price is 0. A change
//! leaves a source waiting or a target vacated, and one search mends each.
//!
//! As no target's price is positive, an arc that costs at least its source's price cannot matter. Such
//! arcs sleep, and a search wakes the cheapest of them only when it would raise the price that far. On a
//! dense table of random costs, a few arcs in a hundred ever wake.
//!
//! When many sources wait, as they do at the start, `bulk` places them.

mod bulk;
mod matching;
mod search;
mod state;
#[cfg(test)]
mod tests;

use super::moves::MoveLog;
use crate::Result;
use crate::engine::{ArcNumbers, Bound, Demands, FlowSolver, Held, Moved, NetworkArc, Side, Upkeep};
use crate::numbers::Total;
use crate::tools::arena::{Arena, Id, IdSet, id_type};
use crate::tools::word::Word;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use bulk::{FEW_SOURCES, Shortage};
pub(super) use matching::FirstMatching;
use search::Frontier;
use state::{Link, Placement, Slot, Source, Target};

id_type!(SourceId);
id_type!(TargetId);

fn source_node(source: SourceId) -> Node {
    Side::Source(source.index()).node()
}

fn target_node(target: TargetId) -> Node {
    Side::Target(target.index()).node()
}

#[derive(Default)]
pub(super) struct Hungarian<W: Word> {
    links: Arena<ArcId, Link>,
    is_awake: Arena<ArcId, bool>,
    sources: Arena<SourceId, Source<W>>,
    targets: Arena<TargetId, Target<W>>,
    /// What changes have left to mend. Some of it may have mended itself.
    waiting: Vec<SourceId>,
    vacated: Vec<TargetId>,
    cost: i128,
    stranded: i64,
    /// While there is one, nothing needs mending.
    shortage: Option<Shortage>,
    /// `bulk` has moved prices, and left the waking of arcs to the next search, as there may never be one.
    has_overslept: bool,
    frontier: Frontier<W>,
    /// Of the sources' arcs, as the others stand for no edge.
    moves: MoveLog<ArcId>,
}

impl<W: Word> Hungarian<W> {
    pub fn new(arcs: usize, demands: &Demands) -> Self {
        let mut method = Self::default();
        method.links.reserve(arcs);
        for (node, &demand) in demands.iter().rev() {
            if let (Side::Source(source), true) = (Side::of(node), demand < 0) {
                method.place(SourceId::new(source), Placement::Waiting);
            }
        }
        method
    }

    /// Moves a source. A target that it leaves stays at its price.
    fn place(&mut self, source: SourceId, placement: Placement) {
        let target = if let Placement::Along(arc) = placement { self.links[arc].target } else { TargetId::NONE };
        let own = self.sources.entry(source);
        if let Some(left) = std::mem::replace(&mut own.target, target).get() {
            self.targets[left].owner = SourceId::NONE;
        }
        if let Some(taken) = target.get() {
            self.targets[taken].owner = source;
        }
        for (sign, placement) in [(-1, std::mem::replace(&mut own.placement, placement)), (1, placement)] {
            match placement {
                Placement::Along(arc) => {
                    self.cost += i128::from(sign * self.links[arc].cost);
                    self.moves.note(arc);
                }
                Placement::Stranded => self.stranded += sign,
                Placement::Idle | Placement::Waiting => {}
            }
        }
        self.waiting.extend((placement == Placement::Waiting).then_some(source));
    }

    /// Takes a source off its place, to be `Waiting` or `Idle`.
    fn release(&mut self, source: SourceId, placement: Placement) {
        self.vacated.extend(self.sources.entry(source).target.get());
        self.place(source, placement);
    }

    fn wake(&mut self, arc: ArcId) {
        if !std::mem::replace(self.is_awake.entry(arc), true) {
            let Link { source, target, cost } = self.links[arc];
            self.sources[source].awake.slots.push(Slot { cost, far_end: target, arc });
            self.targets[target].awake.slots.push(Slot { cost, far_end: source, arc });
        }
    }

    fn sleeps(&self, arc: ArcId) -> bool {
        self.is_awake.get(arc) != Some(&true)
    }

    /// Restores the invariant for an arc of a source that is new, or has a new cost.
    fn examine(&mut self, arc: ArcId) {
        let Link { source, target, cost } = self.links[arc];
        if self.sources[source].is_placed() && W::from(cost) < self.sources[source].price {
            if target.is_some() {
                self.wake(arc);
            }
            let target_price = target.get().map_or(W::ZERO, |target| self.targets[target].price);
            if W::from(cost) < self.sources[source].price + target_price {
                self.release(source, Placement::Waiting);
            }
        } else if cost < self.sources[source].bar && target.is_some() && self.sleeps(arc) {
            self.sources[source].bar = cost;
        }
    }

    fn is_solved(&self) -> bool {
        self.waiting.is_empty() && self.vacated.is_empty()
    }

    fn solve(&mut self, work: &mut Work) -> Result<()> {
        work.stats.warm_solves += u64::from(!self.is_solved());
        self.mend(work)
    }

    fn mend(&mut self, work: &mut Work) -> Result<()> {
        if self.shortage.is_none() && self.waiting.len() > FEW_SOURCES {
            self.place_many(work)?;
        }
        if self.shortage.is_some() {
            return Ok(());
        }
        while self.place_next(work)? {}
        while let Some(target) = self.vacated.pop() {
            if self.is_vacant(target) {
                self.fill_vacancy(target, work)?;
            }
        }
        Ok(())
    }

    /// Returns whether any source was on the list.
    fn place_next(&mut self, work: &mut Work) -> Result<bool> {
        let Some(source) = self.waiting.pop() else { return Ok(false) };
        if self.sources[source].placement == Placement::Waiting {
            self.find_place(source, work)?;
        }
        Ok(true)
    }

    fn is_vacant(&self, target: TargetId) -> bool {
        !self.targets[target].owner.is_some() && self.targets[target].price < W::ZERO
    }
}

impl<W: Word> FlowSolver for Hungarian<W> {
    #[inline]
    fn add_arc(&mut self, NetworkArc { ends, cost, .. }: NetworkArc) {
        let (source, target) = match ends.map(Side::of) {
            [Side::Source(source), Side::Target(target)] => (SourceId::new(source), TargetId::new(target)),
            [Side::Source(source), _] => (SourceId::new(source), TargetId::NONE),
            [Side::Target(target), _] => (SourceId::NONE, TargetId::new(target)),
            [Side::Hub, _] => (SourceId::NONE, TargetId::NONE),
        };
        let arc = self.links.push(Link { source, target, cost });
        target.get().into_iter().for_each(|target| _ = self.targets.entry(target));
        self.shortage.take_if(|shortage| shortage.ends_with_arc(source, target));
        let Some(own) = source.get().map(|source| self.sources.entry(source)) else { return };
        if !target.is_some() {
            own.to_hub = arc;
        } else if !own.is_placed() || W::from(cost) >= own.price {
            own.bar = if own.asleep.is_empty() { cost } else { own.bar.min(cost) };
            return own.asleep.push(arc);
        }
        self.examine(arc);
    }

    fn change_arc(&mut self, arc: ArcId, ArcNumbers { capacity, cost }: ArcNumbers) -> Upkeep {
        let Link { source, target, .. } = self.links[arc];
        if !self.sleeps(arc) {
            (self.sources[source].awake.is_stale, self.targets[target].awake.is_stale) = (true, true);
        }
        if self.sources[source].placement == Placement::Along(arc) && (capacity == 0 || cost != self.links[arc].cost) {
            self.release(source, Placement::Waiting);
        }
        if capacity == 0 {
            self.links[arc] = Link::default();
            if self.sources[source].to_hub == arc {
                self.sources[source].to_hub = ArcId::NONE;
            }
        } else {
            self.links[arc].cost = cost;
            self.examine(arc);
        }
        Upkeep::Followed
    }

    fn shift_demand(&mut self, ends: [Node; 2], _: i64) -> Upkeep {
        self.links.push(Link::default());
        match ends.map(Side::of) {
            [Side::Source(source), _] => self.place(SourceId::new(source), Placement::Waiting),
            [_, Side::Source(source)] => {
                self.shortage.take_if(|shortage| shortage.ends_without(SourceId::new(source)));
                self.release(SourceId::new(source), Placement::Idle);
            }
            _ => return Upkeep::Restart,
        }
        Upkeep::Followed
    }

    fn decide(&mut self, _: Total, work: &mut Work) -> Result<()> {
        self.solve(work)
    }

    fn held(&self) -> Held {
        if self.is_solved() && self.stranded == 0 && self.shortage.is_none() {
            Held::Finite(self.cost.into())
        } else {
            Held::Nothing
        }
    }

    fn bound(&self) -> Bound {
        if let Some(shortage) = &self.shortage {
            return Bound::Infeasible { deficit: shortage.deficit as i128 };
        }
        match self.stranded {
            _ if !self.is_solved() => Bound::Unknown,
            0 => Bound::AtLeast(self.cost.into()),
            stranded => Bound::Infeasible { deficit: stranded.into() },
        }
    }

    fn flow(&self, arc: ArcId) -> i128 {
        let Link { source, target, .. } = self.links[arc];
        i128::from(match source.get() {
            Some(source) => self.sources[source].placement == Placement::Along(arc),
            None => target.get().is_some_and(|target| self.targets[target].owner.is_some()),
        })
    }

    /// Those of the sources, as the others stand for no edge.
    fn arcs_in_use(&self) -> Option<Vec<ArcId>> {
        let in_use = |source: &Source<W>| if let Placement::Along(arc) = source.placement { Some(arc) } else { None };
        Some(self.sources.values().iter().filter_map(in_use).collect())
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        self.solve(work)?;
        let mut potentials = Arena::default();
        self.sources.iter().for_each(|(id, source)| *potentials.entry(source_node(id)) = (-source.price).into());
        self.targets.iter().for_each(|(id, target)| *potentials.entry(target_node(id)) = target.price.into());
        Ok(potentials)
    }

    /// The sources of the shortage. Or else a stranded source, the targets that it could take, their owners, and so on.
    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.solve(work)?;
        if let Some(shortage) = &self.shortage {
            return Ok(shortage.sources.members().iter().copied().map(source_node).collect());
        }
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        let stranded = self.sources.iter().find(|(_, source)| source.placement == Placement::Stranded);
        stranded.into_iter().for_each(|(source, _)| _ = reached.insert(source_node(source)));
        while let Some(&node) = reached.members().get(scanned) {
            scanned += 1;
            let Side::Source(source) = Side::of(node) else { continue };
            let Source { awake, asleep, .. } = &self.sources[SourceId::new(source)];
            let arcs = awake.slots.iter().map(|slot| slot.arc).chain(asleep.iter());
            for target in arcs.filter_map(|arc| self.links[arc].target.get()) {
                reached.insert(target_node(target));
                self.targets[target].owner.get().into_iter().for_each(|owner| _ = reached.insert(source_node(owner)));
            }
        }
        Ok(reached.members().to_vec())
    }

    fn drain_moved(&mut self) -> Moved {
        self.moves.drain().map_or(Moved::Unknown, Moved::Arcs)
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &[]
    }
}

//! Assignment by shortest augmenting paths, on a short list of each source's cheapest arcs.
//!
//! Each source has a price, and each target a price of at most 0. At an optimum no arc costs less than the
//! prices of its ends together, the arcs in use cost exactly that, and a free target's price is 0. A change
//! leaves a source waiting or a target vacated, and one search mends each.
//!
//! As no target's price is positive, an arc that costs at least its source's price cannot matter. Such
//! arcs sleep, and a search wakes the cheapest of them only when it would raise the price that far. On a
//! dense table of random costs, a few arcs in a hundred ever wake.

mod search;
#[cfg(test)]
mod tests;

use crate::Result;
use crate::engine::{Arc, Cost, Demands, FlowSolver, Terms};
use crate::number::Total;
use crate::tools::arena::{Arena, Id, IdSet, id_type};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use search::Frontier;

id_type!(SourceId);
id_type!(TargetId);

/// What it costs to strand a source: more than any assignment, and small enough to calculate with.
const STRANDING: i128 = 1 << 100;

/// A node of `Shape::Assignment`.
enum Side {
    Hub,
    Source(SourceId),
    Target(TargetId),
}

fn side(node: Node) -> Side {
    match node.index() {
        0 => Side::Hub,
        odd if odd % 2 == 1 => Side::Source(SourceId::new(odd / 2)),
        even => Side::Target(TargetId::new(even / 2 - 1)),
    }
}

fn source_node(source: SourceId) -> Node {
    Node::new(2 * source.index() + 1)
}

fn target_node(target: TargetId) -> Node {
    Node::new(2 * target.index() + 2)
}

/// An arc. The hub is `NONE` at either end, and a retired arc has `NONE` at both.
#[derive(Clone, Copy, Debug, Default)]
struct Link {
    source: SourceId,
    target: TargetId,
    cost: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
enum Placement {
    /// It has no supply.
    #[default]
    Idle,
    Waiting,
    Along(ArcId),
    /// It cannot be placed, and has no arc to the hub.
    Stranded,
}

#[derive(Clone, Debug, Default)]
struct Source {
    price: i128,
    placement: Placement,
    to_hub: ArcId,
    /// Both lists may hold retired arcs, and the second also some that have woken.
    awake: Vec<ArcId>,
    asleep: Vec<ArcId>,
    /// No sleeping arc costs less. While the source is placed, this is at least its price.
    bar: i64,
}

#[derive(Clone, Debug, Default)]
struct Target {
    price: i128,
    owner: SourceId,
    awake: Vec<ArcId>,
}

#[derive(Default)]
pub(super) struct Hungarian {
    links: Arena<ArcId, Link>,
    is_awake: Arena<ArcId, bool>,
    sources: Arena<SourceId, Source>,
    targets: Arena<TargetId, Target>,
    /// What changes have left to mend. Some of it may have mended itself.
    waiting: Vec<SourceId>,
    vacated: Vec<TargetId>,
    cost: i128,
    stranded: usize,
    frontier: Frontier,
}

impl Hungarian {
    pub fn new(demands: &Demands) -> Self {
        let mut method = Self::default();
        for (node, &demand) in demands.iter().rev() {
            if let (Side::Source(source), true) = (side(node), demand < 0) {
                method.place(source, Placement::Waiting);
            }
        }
        method
    }

    /// Moves a source. A target that it leaves stays at its price.
    fn place(&mut self, source: SourceId, placement: Placement) {
        match std::mem::replace(&mut self.sources.entry(source).placement, placement) {
            Placement::Along(arc) => {
                self.cost -= i128::from(self.links[arc].cost);
                self.links[arc].target.get().into_iter().for_each(|target| self.targets[target].owner = SourceId::NONE);
            }
            Placement::Stranded => self.stranded -= 1,
            Placement::Idle | Placement::Waiting => {}
        }
        match placement {
            Placement::Along(arc) => {
                self.cost += i128::from(self.links[arc].cost);
                self.links[arc].target.get().into_iter().for_each(|target| self.targets[target].owner = source);
            }
            Placement::Stranded => self.stranded += 1,
            Placement::Waiting => self.waiting.push(source),
            Placement::Idle => {}
        }
    }

    fn target_of(&self, source: SourceId) -> Option<TargetId> {
        if let Placement::Along(arc) = self.sources.get(source)?.placement {
            self.links[arc].target.get()
        } else {
            None
        }
    }

    /// Takes a source off its place, to be `Waiting` or `Idle`.
    fn release(&mut self, source: SourceId, placement: Placement) {
        self.vacated.extend(self.target_of(source));
        self.place(source, placement);
    }

    fn is_placed(&self, source: SourceId) -> bool {
        matches!(self.sources[source].placement, Placement::Along(_) | Placement::Stranded)
    }

    fn wake(&mut self, arc: ArcId) {
        if !std::mem::replace(self.is_awake.entry(arc), true) {
            let Link { source, target, .. } = self.links[arc];
            self.sources[source].awake.push(arc);
            self.targets[target].awake.push(arc);
        }
    }

    fn sleeps(&self, arc: ArcId) -> bool {
        self.is_awake.get(arc) != Some(&true)
    }

    /// Restores the invariant for an arc of a source that is new, or has a new cost.
    #[inline]
    fn examine(&mut self, arc: ArcId) {
        let Link { source, target, cost } = self.links[arc];
        if self.is_placed(source) && i128::from(cost) < self.sources[source].price {
            target.get().into_iter().for_each(|_| self.wake(arc));
            let target_price = target.get().map_or(0, |target| self.targets[target].price);
            if i128::from(cost) < self.sources[source].price + target_price {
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
        while let Some(source) = self.waiting.pop() {
            if self.sources[source].placement == Placement::Waiting {
                self.find_place(source, work)?;
            }
        }
        while let Some(target) = self.vacated.pop() {
            if !self.targets[target].owner.is_some() && self.targets[target].price < 0 {
                self.fill_vacancy(target, work)?;
            }
        }
        Ok(())
    }
}

impl FlowSolver for Hungarian {
    #[inline]
    fn add_arc(&mut self, Arc { ends, cost, .. }: Arc) {
        let (source, target) = match ends.map(side) {
            [Side::Source(source), Side::Target(target)] => (source, target),
            [Side::Source(source), _] => (source, TargetId::NONE),
            [Side::Target(target), _] => (SourceId::NONE, target),
            [Side::Hub, _] => (SourceId::NONE, TargetId::NONE),
        };
        let arc = self.links.push(Link { source, target, cost });
        target.get().into_iter().for_each(|target| _ = self.targets.entry(target));
        if source.is_some() {
            let own = self.sources.entry(source);
            if !target.is_some() {
                own.to_hub = arc;
            } else {
                own.bar = if own.asleep.is_empty() { i64::MAX } else { own.bar };
                own.asleep.push(arc);
            }
            self.examine(arc);
        }
    }

    fn change_arc(&mut self, arc: ArcId, Terms { capacity, cost }: Terms) -> bool {
        let source = self.links[arc].source;
        if self.sources[source].placement == Placement::Along(arc) && (capacity == 0 || cost != self.links[arc].cost) {
            self.release(source, Placement::Waiting);
        }
        if capacity == 0 {
            self.links[arc] = Link::default();
        } else {
            self.links[arc].cost = cost;
            self.examine(arc);
        }
        true
    }

    fn shift_demand(&mut self, ends: [Node; 2], _: i64) -> bool {
        self.links.push(Link::default());
        match ends.map(side) {
            [Side::Source(source), _] => self.place(source, Placement::Waiting),
            [_, Side::Source(source)] => self.release(source, Placement::Idle),
            _ => return false,
        }
        true
    }

    fn decide(&mut self, _: Total, work: &mut Work) -> Result<()> {
        self.solve(work)
    }

    fn cost(&self) -> Cost {
        if self.is_solved() && self.stranded == 0 { Cost::Finite(self.cost.into()) } else { Cost::Infeasible }
    }

    fn bound(&self) -> Cost {
        if self.is_solved() { self.cost() } else { Cost::Unbounded }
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
        let in_use = |source: &Source| if let Placement::Along(arc) = source.placement { Some(arc) } else { None };
        Some(self.sources.values().iter().filter_map(in_use).collect())
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        self.solve(work)?;
        let mut potentials = Arena::default();
        self.sources.iter().for_each(|(id, source)| *potentials.entry(source_node(id)) = -source.price);
        self.targets.iter().for_each(|(id, target)| *potentials.entry(target_node(id)) = target.price);
        Ok(potentials)
    }

    /// A stranded source, the targets that it could take, their owners, and so on.
    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.solve(work)?;
        let (mut reached, mut scanned) = (IdSet::default(), 0);
        let stranded = self.sources.iter().find(|(_, source)| source.placement == Placement::Stranded);
        stranded.into_iter().for_each(|(source, _)| _ = reached.insert(source_node(source)));
        while let Some(&node) = reached.members().get(scanned) {
            scanned += 1;
            let Side::Source(source) = side(node) else { continue };
            let Source { awake, asleep, .. } = &self.sources[source];
            for target in awake.iter().chain(asleep).filter_map(|&arc| self.links[arc].target.get()) {
                reached.insert(target_node(target));
                self.targets[target].owner.get().into_iter().for_each(|owner| _ = reached.insert(source_node(owner)));
            }
        }
        Ok(reached.members().to_vec())
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &[]
    }
}

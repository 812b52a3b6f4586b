//! Max flow on compact arrays, for a solve from nothing and for new capacities.
//!
//! The arcs at the source and the target are folded into one balance for each node, and an arc shares a pair with its
//! reverse. Two search forests find the paths for as long as those are short, and are reused after a change. Where
//! paths prove long, pushing and relabelling finishes the solve. A stream of changes between inner nodes is what
//! `CutKeeper` does better, so that takes over with the flow.

mod folded;
mod overhangs;
mod pairs;
mod ports;
mod push_relabel;
#[cfg(test)]
mod tests;
mod trees;

use super::max_flow::CutKeeper;
use super::method::{Load, Method, Optimum, Solve};
use super::moves::MoveLog;
use crate::Result;
use crate::engine::{ArcNumbers, Moved, NetworkArc};
use crate::numbers::INFINITE;
use crate::tools::Direction::{self, Forward};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::word::Word;
use crate::tools::{ArcId, Node};
use crate::work::{Work, effort};
use folded::{Capacities, Folded};
use overhangs::Overhangs;
use push_relabel::push_and_relabel;
use trees::{Allowance, Growth, Trees};

/// Once more than one arc in so many is a new or changed inner one, the old flow is of little use.
const REBUILD_SHARE: usize = 8;

/// If fewer than one node in so many has an arc at a terminal, the trees are deep, and one lost half can fell much of them.
const DEEP_SHARE: usize = 8;

/// `CutKeeper` mends each new capacity alone, which pays for this many at a time.
const FEW_CHANGES: usize = 16;

/// The work that the trees may take for a path, and the paths that they may take for each arc at a terminal. A picture
/// with only a few seeds takes about 1,500 and 4, and is then five times faster than by pushing.
const TWO_WAY_PATH_WORK: usize = 4096;
const ONE_WAY_PATH_WORK: usize = 64;
const PATHS_PER_PORT: usize = 8;

/// The arc from the target back to the source.
const WAY_BACK: usize = 0;

#[derive(Default)]
pub(super) struct GraphCut<W> {
    network: Folded<W>,
    trees: Trees,
    overhangs: Overhangs,
    /// The nodes that the trees have yet to review.
    touched: IdSet<Node>,
    /// The arcs that have come or changed. The network knows the nodes at which flow has moved.
    changed: MoveLog<ArcId>,
}

impl<W: Word> GraphCut<W> {
    pub fn with_capacity(arcs: usize) -> Self {
        Self { network: Folded::with_capacity(arcs), ..Self::default() }
    }

    fn is_on_source_side(&self, node: Node) -> bool {
        node == self.network.terminals[Forward] || self.trees.is_on_source_side(node)
    }

    fn arcs(&self) -> impl Iterator<Item = NetworkArc> {
        (0..self.network.len()).map(ArcId::new).map(|arc| {
            let ArcNumbers { capacity, cost } = self.numbers(arc);
            NetworkArc { ends: self.ends(arc), capacity, cost }
        })
    }

    fn solve_afresh(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<()> {
        changes.iter().for_each(|&(arc, numbers)| self.network.capacities.set(arc, numbers.capacity));
        self.trees = Trees::default();
        self.network.rebuild(work)?;
        let pairs = &mut self.network.pairs;
        pairs.spans.ids().for_each(|node| pairs.send_to_neighbours(node));
        work.spend(pairs.size())?;
        self.trees = Trees::plant(pairs);
        self.finish(work)
    }

    fn repair(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<()> {
        let Self { network, trees, touched, changed, .. } = self;
        let arrivals = (network.placed()..network.len()).map(ArcId::new);
        arrivals.chain(changes.iter().map(|&(arc, _)| arc)).for_each(|arc| changed.note(arc));
        network.place_arrivals(touched, |node, distance| trees.follow_relocation(node, distance));
        changes.iter().for_each(|&(arc, numbers)| network.set_capacity(arc, numbers.capacity, touched));
        network.recount_ports(touched.members());
        work.spend(effort::LOOKUP * touched.members().len())?;
        trees.review(&network.pairs, touched.members());
        self.finish(work)
    }

    /// The trees are at their best in a picture, where arcs go both ways and there are few paths for each root. Elsewhere
    /// pushing is faster as soon as the paths are more than a few arcs long.
    fn allowance(&self) -> Allowance {
        let is_two_way = 2 * self.network.mated_arcs > self.network.pairs.halves.len() / 2;
        let per_path = if is_two_way { TWO_WAY_PATH_WORK } else { ONE_WAY_PATH_WORK };
        Allowance { per_path, paths: PATHS_PER_PORT * self.network.port_arcs }
    }

    /// Goes on from the trees to a maximum flow. Only the nodes in `touched` have overhangs so far.
    fn finish(&mut self, work: &mut Work) -> Result<()> {
        let (suspects, allowance) = (Vec::from_iter(std::iter::from_fn(|| self.touched.pop())), self.allowance());
        // Once no path is left, growing only finds the cut.
        let growth = if self.trees.grow(&mut self.network.pairs, allowance, work)? == Growth::Finished {
            self.remove_overhangs(suspects.into_iter(), work)?;
            self.trees.review(&self.network.pairs, self.touched.members());
            self.trees.grow(&mut self.network.pairs, allowance, work)?
        } else {
            self.trees = Trees::default();
            push_and_relabel(&mut self.network.pairs, work)?;
            self.cancel_unlimited_cycles(work)?;
            self.remove_overhangs(self.network.pairs.spans.ids(), work)?;
            Growth::GaveUp
        };
        if growth == Growth::GaveUp {
            self.trees = Trees::plant_for_cut(&self.network.pairs);
            _ = self.trees.grow(&mut self.network.pairs, allowance, work)?;
        }
        self.touched.clear();
        Ok(())
    }

    /// Pushes can send the stand-in for infinity round a cycle, which no user would want to see in a flow.
    fn cancel_unlimited_cycles(&mut self, work: &mut Work) -> Result<()> {
        let Self { network, overhangs, touched, .. } = self;
        let huge = W::from_wide(Capacities::unlimited::<W>() / 4);
        let roomy = network.pairs.halves.iter().filter(|(_, half)| half.room > huge);
        let starts =
            Vec::from_iter(roomy.filter(|&(slot, _)| network.inflow(slot) > huge.into()).map(|(_, half)| half.to));
        overhangs.remove(network, Forward, &starts, touched, work)
    }

    fn remove_overhangs(&mut self, suspects: impl Iterator<Item = Node> + Clone, work: &mut Work) -> Result<()> {
        Direction::BOTH.into_iter().try_for_each(|side| {
            let starts = Vec::from_iter(suspects.clone().filter(|&node| self.network.overhang(side, node) > 0));
            self.overhangs.remove(&mut self.network, side, &starts, &mut self.touched, work)
        })
    }

    /// Its copy is not counted as work: it happens once, and a repair that it made too dear would be dropped for a new
    /// solver, which would have to make it again.
    fn hand_over(&self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        let flows = (0..self.network.len()).map(|arc| self.flow(ArcId::new(arc)));
        let mut heir = CutKeeper::with_flow(self.arcs().zip(flows), |node| self.is_on_source_side(node));
        heir.change_capacities(changes, work)?;
        Ok(Solve::HandedOver(Box::new(heir)))
    }
}

impl<W: Word> Method for GraphCut<W> {
    #[inline]
    fn add_arc(&mut self, NetworkArc { ends: [tail, head], capacity, cost }: NetworkArc, _: Load) -> i128 {
        if self.network.len() == WAY_BACK {
            self.network.terminals = [head, tail];
        }
        self.network.add([tail, head], capacity);
        i128::from(cost) + self.potential(tail) - self.potential(head)
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        match arc.index() {
            WAY_BACK => ArcNumbers { capacity: INFINITE, cost: -1 },
            _ => ArcNumbers { capacity: self.network.capacities.get(arc), cost: 0 },
        }
    }

    fn flow(&self, arc: ArcId) -> i128 {
        if arc.index() == WAY_BACK { self.network.value() } else { self.network.flow(arc) }
    }

    fn reduced_cost(&self, arc: ArcId) -> i128 {
        let [tail, head] = self.ends(arc).map(|end| self.potential(end));
        i128::from(self.numbers(arc).cost) + tail - head
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.network.ends(arc)
    }

    fn potential(&self, node: Node) -> i128 {
        -i128::from(self.is_on_source_side(node))
    }

    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        let network = &self.network;
        let inner_changes = changes.iter().filter(|&&(arc, _)| network.is_inner(network.ends(arc))).count();
        let inner_news = || inner_changes + network.arrivals.iter().filter(|&&ends| network.is_inner(ends)).count();
        if network.placed() == 0 || REBUILD_SHARE * inner_news() > network.len() {
            self.solve_afresh(changes, work)?;
        } else {
            let is_deep = DEEP_SHARE * network.port_arcs < network.pairs.nodes();
            let suits_heir = is_deep && inner_news() > 0 && inner_changes <= FEW_CHANGES;
            self.network.strain += self.network.strain_of_arrivals();
            if suits_heir || self.network.strain > self.network.len() {
                return self.hand_over(changes, work);
            }
            self.repair(changes, work)?;
        }
        if self.network.value() >= Capacities::unlimited::<W>() {
            return Ok(Solve::HandedOver(Box::new(CutKeeper::without_limit(self.arcs()))));
        }
        Ok(Solve::Finished)
    }

    fn optimum(&self) -> Optimum {
        Optimum::Finite((-self.network.value()).into())
    }

    fn potentials(&mut self, _: &mut Work) -> Result<Arena<Node, i128>> {
        Ok(self.network.pairs.spans.ids().map(|node| self.potential(node)).collect())
    }

    fn cut(&self) -> Vec<Node> {
        Vec::new()
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &[]
    }

    fn source_side(&self) -> Option<Vec<Node>> {
        // No branch, as it could not be predicted.
        let (mut side, mut len) = (vec![Node::NONE; self.network.pairs.nodes() + 1], 0);
        for node in self.network.pairs.spans.ids() {
            side[len] = node;
            len += usize::from(self.is_on_source_side(node));
        }
        side.truncate(len);
        Some(side)
    }

    fn drain_moved(&mut self) -> Moved {
        let (Some(nodes), Some(mut arcs)) = (self.network.pairs.stirred.drain(), self.changed.drain()) else {
            return Moved::Unknown;
        };
        arcs.push(ArcId::new(WAY_BACK));
        arcs.extend(nodes.into_iter().flat_map(|node| self.network.arcs_at(node)));
        Moved::Arcs(arcs)
    }
}

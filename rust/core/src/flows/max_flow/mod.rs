//! Max flow by keeping a minimum cut, so that only an arc which crosses it starts any work.
//!
//! Invariant: every dart with room from the source's side to the target's is in `crossing`. For each, one
//! search goes back from its tail to the source and one on from its head to the target, in turns, each
//! on its own side. If both arrive, flow moves. If one runs dry, what it has reached changes sides.
//! The searches go by distances, which are recomputed whenever stale ones have wasted as much work.
//! Where many darts cross at once and their paths are dear, `bulk` takes over.

mod bulk;
mod cancellation;
mod inheritance;
mod residual;
mod search;
mod survey;

use super::method::{Load, Method, Optimum, Solve};
use crate::Result;
use crate::engine::{ArcNumbers, Moved, NetworkArc};
use crate::numbers::INFINITE;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::{ArcId, Dart, HEAD, Node, TAIL};
use crate::work::Work;
use residual::{Residual, UNLIMITED};
use search::{FAR, NodeState, Progress, Search};

/// A search may scan this many exits for each dart of its path, and the rest counts as waste.
const FAIR_EFFORT: usize = 8;

/// Distances grow between two computations, so the searches tell them apart this far past twice the largest.
const LEAST_HORIZON: u32 = 64;

/// The two searches take turns of a quarter of their effort so far: long enough to stay in the cache, and short enough
/// that neither runs far past the other's end.
const SHORTEST_TURN: usize = 16;
const LONGEST_TURN: usize = 1 << 12;

/// A solve goes over to pushing if more than a few darts remain, and at the rate so far they would take this
/// much work for each arc and node. The rate counts once paths have taken a share of one such pass.
const BULK_WORK: u64 = 16;
const FEW_DARTS: usize = 8;
const SAMPLE_SHARE: u64 = 8;

#[derive(Debug, Default)]
pub(super) struct CutKeeper {
    /// Its first arc stands for the way back from the target to the source, and holds no flow.
    residual: Residual,
    /// `[target, source]`: where the searches of each direction end.
    terminals: [Node; 2],
    nodes: Arena<Node, NodeState>,
    crossing: Vec<Dart>,
    value: i128,
    /// The way back and a path of infinite capacity, if the last solve found one.
    unlimited_cycle: Vec<ArcId>,
    /// Whether the next solve should first look for such a path.
    expects_no_limit: bool,
    searches: [Search; 2],
    visits: u32,
    /// For each side, the effort that searches have wasted since its distances were computed, and what that took.
    waste: [usize; 2],
    cost_of_distances: [usize; 2],
    path: Vec<Dart>,
}

impl CutKeeper {
    fn crosses(&self, dart: Dart) -> bool {
        self.residual.ends(dart).map(|end| self.nodes[end].side) == [Backward, Forward] && self.residual.room(dart) > 0
    }

    pub fn change_capacities(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<()> {
        for &(arc, ArcNumbers { capacity, .. }) in changes {
            let surplus = self.residual.set_capacity(arc, capacity);
            self.take_back(self.residual.arcs[arc].ends, surplus, work)?;
            self.crossing.push(Dart::of(arc, false));
        }
        Ok(())
    }

    /// Solves that end at a path without a limit leave the list unfinished, and it must not grow for ever.
    fn weed_crossing(&mut self) {
        if self.crossing.len() > 4 * self.residual.arcs.len() {
            self.crossing.sort_unstable();
            self.crossing.dedup();
        }
    }

    fn next_visit(&mut self) -> u32 {
        if self.visits == u32::MAX {
            self.nodes.values_mut().iter_mut().for_each(|state| state.visit = 0);
            self.visits = 0;
        }
        self.visits += 1;
        self.visits
    }

    fn compute_distances(&mut self, side: Direction, work: &mut Work) -> Result<()> {
        let survey = self.survey(side, side, vec![self.terminals[side]], work)?;
        for (state, &distance) in self.nodes.values_mut().iter_mut().zip(survey.distances.values()) {
            state.distance = if state.side == side { distance } else { state.distance };
        }
        self.searches[side].horizon = 2 * survey.order.last().map_or(0, |&last| survey.distances[last]) + LEAST_HORIZON;
        (self.waste[side], self.cost_of_distances[side]) = (0, survey.effort);
        Ok(())
    }

    /// Sends flow through a crossing dart until it no longer crosses. Returns false if there is no limit.
    fn use_up(&mut self, dart: Dart, work: &mut Work) -> Result<bool> {
        let [tail, head] = self.residual.ends(dart);
        self.searches[Forward].start(head);
        self.searches[Backward].start(tail);
        for round in 0.. {
            if !self.crosses(dart) {
                break;
            }
            // Other paths can zigzag for as long as the capacities are large, but shortest ones cannot. They
            // are what walks find, from exact distances on and until a search has to spread.
            let needs_shortest = round.cmp(&self.nodes.len());
            for side in Direction::BOTH {
                let has_strayed =
                    needs_shortest.is_eq() || (needs_shortest.is_gt() && !self.searches[side].is_downhill);
                if has_strayed || self.waste[side] > self.cost_of_distances[side] {
                    self.compute_distances(side, work)?;
                    self.searches[side].start([head, tail][side]);
                }
                let visit = self.next_visit();
                self.searches[side].resume(&self.residual, visit);
            }
            if let Some(side) = self.search(work)? {
                self.change_sides(side);
                break;
            }
            if needs_shortest.is_gt() && self.searches.iter().any(|search| !search.is_downhill) {
                continue;
            }
            let [onward, before] = &self.searches;
            let mut path = std::mem::take(&mut self.path);
            path.clear();
            path.extend(
                before.path.iter().rev().map(|dart| dart.reversed()).chain([dart]).chain(onward.path.iter().copied()),
            );
            if !self.augment(&path, work)? {
                return Ok(false);
            }
            self.path = path;
        }
        Ok(true)
    }

    /// Searches on both sides in turns, until both have arrived or one is dry. Returns that one.
    fn search(&mut self, work: &mut Work) -> Result<Option<Direction>> {
        let (mut limit, mut dry) = (0, None);
        while dry.is_none() && self.searches.iter().any(|search| search.progress != Progress::Found) {
            let turn = (limit / 4).clamp(SHORTEST_TURN, LONGEST_TURN);
            limit += turn;
            for search in &mut self.searches {
                search.advance(&self.residual, &mut self.nodes, limit);
            }
            dry = Direction::BOTH.into_iter().find(|&side| self.searches[side].progress == Progress::Dry);
            work.spend(turn)?;
        }
        for search in &self.searches {
            work.stats.search_steps += search.effort as u64;
            if search.progress == Progress::Found {
                self.waste[search.side] += search.effort.saturating_sub(FAIR_EFFORT * search.path.len());
            }
        }
        Ok(dry)
    }

    fn room_along(&self, path: &[Dart]) -> i128 {
        path.iter().map(|&dart| self.residual.room(dart)).fold(UNLIMITED, i128::min)
    }

    /// Fills a path from the source to the target. Returns false if there is no limit.
    fn augment(&mut self, path: &[Dart], work: &mut Work) -> Result<bool> {
        let amount = self.room_along(path);
        if amount == UNLIMITED {
            self.unlimited_cycle = [ArcId::new(0)].into_iter().chain(path.iter().map(|dart| dart.arc())).collect();
            return Ok(false);
        }
        path.iter().for_each(|&dart| self.residual.send(dart, amount));
        self.value += amount;
        work.stats.augmentations += 1;
        work.spend(path.len())?;
        Ok(self.value < cancellation::BEYOND_FINITE_CUTS || !self.find_unlimited_path())
    }

    /// Moves all that a dry search has reached across the cut. No dart with room leads on from there.
    fn change_sides(&mut self, side: Direction) {
        let reached = &self.searches[side].reached;
        let own = reached[0];
        let beside = self.residual.exits[own].iter().filter(|exit| exit.is_open[side.opposite()]);
        let beside = beside.map(|exit| self.nodes[exit.to]).filter(|state| state.side != side);
        let first = beside.map(|state| state.distance).min().unwrap_or(FAR);
        for &node in reached {
            let before =
                self.nodes[node].via.get().map_or(first, |dart| self.nodes[self.residual.ends(dart)[TAIL]].distance);
            self.nodes[node] = NodeState { side: side.opposite(), distance: (before + 1).min(FAR), ..self.nodes[node] };
        }
    }
}

impl Method for CutKeeper {
    fn add_arc(&mut self, NetworkArc { ends, capacity, .. }: NetworkArc, _: Load) -> i128 {
        let is_way_back = self.residual.arcs.len() == 0;
        let id = self.residual.add(ends, if is_way_back { 0 } else { capacity });
        while self.nodes.len() < self.residual.exits.len() {
            self.nodes.push(NodeState { side: Forward, distance: FAR, current: 0, visit: 0, via: Dart::NONE });
        }
        if is_way_back {
            self.terminals = ends;
            for side in Direction::BOTH {
                let search = &mut self.searches[side];
                (search.side, search.terminal, search.horizon) = (side, ends[side], LEAST_HORIZON);
                self.nodes[ends[side]] = NodeState { side, distance: 0, ..self.nodes[ends[side]] };
            }
            return 0;
        }
        let [tail, head] = ends.map(|end| self.nodes[end]);
        match [tail.side, head.side] {
            [Backward, Forward] => self.crossing.push(Dart::of(id, false)),
            [Backward, Backward] => self.nodes[ends[HEAD]].distance = head.distance.min(tail.distance + 1),
            [Forward, Forward] => self.nodes[ends[TAIL]].distance = tail.distance.min(head.distance + 1),
            [Forward, Backward] => {}
        }
        i128::from(tail.side == Forward) - i128::from(head.side == Forward)
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        match arc.index() {
            0 => ArcNumbers { capacity: INFINITE, cost: -1 },
            _ => ArcNumbers { capacity: self.residual.arcs[arc].capacity, cost: 0 },
        }
    }

    fn flow(&self, arc: ArcId) -> i128 {
        if arc.index() == 0 { self.value } else { self.residual.arcs[arc].flow }
    }

    fn reduced_cost(&self, arc: ArcId) -> i128 {
        let [tail, head] = self.ends(arc).map(|end| self.potential(end));
        i128::from(self.numbers(arc).cost) + tail - head
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.residual.arcs[arc].ends
    }

    fn potential(&self, node: Node) -> i128 {
        -i128::from(self.nodes.get(node).is_some_and(|state| state.side == Backward))
    }

    fn wants_ascent(&self) -> bool {
        true
    }

    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        self.change_capacities(changes, work)?;
        if std::mem::take(&mut self.expects_no_limit) && self.find_unlimited_path() {
            return Ok(Solve::Finished);
        }
        self.unlimited_cycle.clear();
        self.weed_crossing();
        let (before, size) = (work.spent(), (self.residual.arcs.len() + self.nodes.len()) as u64);
        let (mut used_up, mut may_switch) = (0, true);
        while let Some(&dart) = self.crossing.last() {
            let spent = work.spent() - before;
            let is_dear =
                spent > size / SAMPLE_SHARE && spent / used_up * self.crossing.len() as u64 > BULK_WORK * size;
            if is_dear && self.crossing.len() > FEW_DARTS && std::mem::take(&mut may_switch) && self.suits_bulk() {
                self.use_up_all(work)?;
            } else if self.use_up(dart, work)? {
                self.crossing.pop();
                used_up += 1;
            } else {
                break;
            }
        }
        Ok(Solve::Finished)
    }

    fn optimum(&self) -> Optimum {
        Optimum::of_flow((-self.value).into(), &self.unlimited_cycle)
    }

    fn potentials(&mut self, _: &mut Work) -> Result<Arena<Node, i128>> {
        Ok(self.nodes.ids().map(|node| self.potential(node)).collect())
    }

    fn cut(&self) -> Vec<Node> {
        Vec::new()
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.unlimited_cycle
    }

    fn source_side(&self) -> Option<Vec<Node>> {
        let mut side = IdSet::default();
        side.insert(self.terminals[Backward]);
        let mut scanned = 0;
        while let Some(&node) = side.members().get(scanned) {
            let exits = self.residual.exits[node].iter().filter(|exit| exit.is_open[Forward]);
            exits.for_each(|exit| _ = side.insert(exit.to));
            scanned += 1;
        }
        Some(side.members().to_vec())
    }

    fn drain_moved(&mut self) -> Moved {
        // The way back has the value for its flow.
        self.residual.moved.note(ArcId::new(0));
        self.residual.moved.drain().map_or(Moved::Unknown, Moved::Arcs)
    }
}

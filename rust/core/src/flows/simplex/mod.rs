//! A primal network simplex that stays warm while the network changes.
//!
//! Artificial arcs tie every node to a root. Those that feed an unmet demand cost `HUGE`, more than
//! any real path, so a node's potential tells on which side of the cut around the unmet demand it lies.

mod basis;
mod changes;
mod pricing;
mod refresh;

use super::augmenting::{Augmenting, Potential, WarmStart};
use super::method::{Load, Method, Optimum, Solve};
use super::moves::MoveLog;
use crate::Result;
use crate::engine::{ArcNumbers, Demands, Moved, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;
use basis::{Basis, DOWN, UP, root};
use pricing::{Prices, Pricing, Residual, Unpriced};
use refresh::Wear;

/// Cycles and hubs up to this many times the square root of the number of arcs are normal, as in a
/// grid. The simplex gives up once the excess has used up its patience.
const FAIR_SIZE: usize = 8;
const SMALL_SIZE: usize = 64;
/// Patience is about what a hand-over costs: some milliseconds, and a few passes over the arcs.
const FIRST_PATIENCE: i64 = 1 << 20;
const PATIENCE_PER_ARC: i64 = 32;

/// A network carries single units if at most one arc in `WIDE_SHARE` has room for more. Its hand-over is paid for once one
/// arc in `REPAIRED_SHARE` has needed a repair.
const WIDE_SHARE: usize = 16;
const REPAIRED_SHARE: usize = 64;

/// Pricing runs straight through memory, so this many arcs take the time of one in a search.
const PRICED_PER_UNIT: usize = 4;

/// The room of the artificial arc that brings a node its unmet demand.
fn artificial_room<W: Word>(unmet: W) -> [W; 2] {
    if unmet > W::ZERO { [unmet, W::HUGE] } else { [W::HUGE, -unmet] }
}

#[derive(Clone, Debug)]
pub(super) struct Simplex<W> {
    arcs: Arena<ArcId, Residual<W>>,
    capacities: Arena<ArcId, W>,
    /// Whether the residual points against the arc. Off the tree, that means that the arc is full.
    reversed: Arena<ArcId, bool>,
    basis: Basis<W>,
    /// The basis has numbers of its own for the nodes, which change now and then.
    inner: Arena<Node, Node>,
    outer: Arena<Node, Node>,
    potentials: Arena<Node, W>,
    pricing: Pricing,
    /// The cost of the flow on real arcs, and the demand that it leaves unmet.
    cost: Total,
    unmet: i128,
    /// Found by the last solve. While demand is unmet, it only tells the solve to ignore costs.
    negative_cycle: Vec<ArcId>,
    /// The effort that pivots may still take beyond the fair size.
    patience: i64,
    wear: Wear,
    /// How often an arc has been given room for more than one unit, and how many have needed a repair.
    wide_arcs: usize,
    repairs: usize,
    /// A pass over the whole tree ends the record.
    moves: MoveLog<ArcId>,
}

impl<W: Word> Simplex<W> {
    pub fn new(demands: &Demands) -> Self {
        let mut simplex = Self {
            arcs: Arena::default(),
            capacities: Arena::default(),
            reversed: Arena::default(),
            basis: Basis::new(),
            inner: Arena::default(),
            // Retired arcs hang at the root, and any node will do for them.
            outer: Arena::filled(1, Node::new(0)),
            wear: Wear::default(),
            wide_arcs: 0,
            repairs: 0,
            moves: MoveLog::default(),
            potentials: Arena::filled(1, W::ZERO),
            pricing: Pricing::default(),
            cost: Total::ZERO,
            unmet: 0,
            negative_cycle: Vec::new(),
            patience: FIRST_PATIENCE,
        };
        demands.ids().for_each(|_| simplex.add_node());
        simplex.plant(&Vec::from_iter(demands.values().iter().copied().map(W::from_wide)));
        simplex
    }

    /// Makes the tree one of artificial arcs alone, for the demands of the nodes after the root.
    fn plant(&mut self, demands: &[W]) {
        (self.basis, self.potentials) = (Basis::new(), Arena::filled(1, W::ZERO));
        (self.cost, self.unmet, self.pricing.moved) = (Total::ZERO, 0, Unpriced::Sweeping);
        self.moves = MoveLog::default();
        for &demand in demands {
            self.basis.add_node(artificial_room(demand));
            self.potentials.push(if demand > W::ZERO { W::HUGE } else { W::ZERO });
            self.unmet += demand.into().max(0);
        }
    }

    fn add_node(&mut self) {
        self.outer.push(self.inner.push(self.potentials.next_id()));
        self.basis.add_node(artificial_room(W::ZERO));
        self.potentials.push(self.potentials[root()]);
    }

    fn height(&self, node: Node) -> W {
        self.potentials[node].wrapping_sub(self.potentials[root()])
    }

    fn is_high(&self, node: Node) -> bool {
        self.height(node) > W::HALF_HUGE
    }

    /// What a node receives along its artificial arc.
    fn unmet_at(&self, node: Node) -> W {
        match self.basis.branches[node].room {
            _ if self.basis.darts[node].is_some() => W::ZERO,
            room if self.is_high(node) => room[UP],
            room => -room[DOWN],
        }
    }

    /// The node under an arc of the tree.
    fn lower_end(&self, arc: ArcId) -> Option<Node> {
        self.arcs[arc].ends.into_iter().find(|&end| self.basis.darts[end].get().is_some_and(|up| up.arc() == arc))
    }

    fn flow_on(&self, arc: ArcId) -> W {
        match self.lower_end(arc) {
            Some(node) => self.flow_above(node),
            None if self.reversed[arc] => self.capacities[arc],
            None => W::ZERO,
        }
    }

    fn flow_above(&self, node: Node) -> W {
        self.basis.branches[node].room[if self.basis.darts[node].is_against() { UP } else { DOWN }]
    }

    /// The arc in its own direction, and by the basis' numbers for its ends.
    fn original(&self, id: ArcId) -> NetworkArc {
        let (dart, residual) = (Dart::of(id, self.reversed[id]), self.arcs[id]);
        let capacity = if self.capacities[id] == W::HUGE { INFINITE } else { self.capacities[id].into() as i64 };
        NetworkArc { ends: dart.orient(residual.ends), capacity, cost: dart.signed(residual.cost.into()) as i64 }
    }

    pub fn warm_start(&self) -> WarmStart {
        let arcs = self.arcs.ids().map(|id| NetworkArc { ends: self.ends(id), ..self.original(id) });
        let potential = |node| {
            let is_penalised = self.is_high(node);
            Potential { real: (self.height(node) - if is_penalised { W::HUGE } else { W::ZERO }).into(), is_penalised }
        };
        let nodes = self.inner.values().iter().copied();
        WarmStart {
            arcs: arcs.zip(self.arcs.ids().map(|id| self.flow_on(id).into())).collect(),
            unmet: nodes.clone().map(|node| self.unmet_at(node).into()).collect(),
            potentials: nodes.map(potential).collect(),
        }
    }

    /// Where arcs carry single units, as in tracking, most pivots move nothing, while one short search mends an arc.
    fn is_better_augmented(&mut self, changes: &[(ArcId, ArcNumbers)]) -> bool {
        self.wide_arcs += changes.iter().filter(|(_, numbers)| numbers.capacity > 1).count();
        if 2 * self.wear.solved_arcs < self.arcs.len() {
            return false;
        }
        self.repairs += self.wear.violated + changes.len();
        matches!(self.optimum(), Optimum::Finite(_))
            && WIDE_SHARE * self.wide_arcs < self.arcs.len()
            && REPAIRED_SHARE * self.repairs > self.arcs.len()
    }

    /// Costs can wait while demand is unmet. The pivot that meets the last of it starts a sweep.
    fn overlooked(&self) -> W {
        if self.unmet > 0 { -W::HALF_HUGE } else { W::ZERO }
    }

    /// Pivots until the flow is optimal, or is feasible beside a negative cycle, or patience runs out.
    fn pivot_to_optimum(&mut self, work: &mut Work) -> Result<()> {
        self.negative_cycle.clear();
        let mut effort = 0;
        while self.patience >= 0 && (self.unmet > 0 || self.negative_cycle.is_empty()) {
            // A sweep takes any gain that it comes across, unless that may be one without limit.
            let overlooked_in_sweeps = if self.negative_cycle.is_empty() { W::ZERO } else { self.overlooked() };
            let prices = Prices {
                arcs: &self.arcs,
                potentials: &self.potentials,
                overlooked: self.overlooked(),
                overlooked_in_sweeps,
            };
            let Some(arc) = self.pricing.select(prices, &mut effort) else { break };
            effort += self.pivot(arc);
            work.stats.simplex_pivots += 1;
            self.wear.effort = self.wear.effort.saturating_add(effort);
            self.refresh_if_worn(work)?;
            work.spend(std::mem::take(&mut effort) / PRICED_PER_UNIT)?;
        }
        if self.unmet > 0 {
            self.negative_cycle.clear();
        }
        work.spend(effort / PRICED_PER_UNIT)
    }

    /// Returns the number of nodes that it touched.
    fn pivot(&mut self, arc: ArcId) -> usize {
        let ends @ [tail, head] = self.arcs[arc].ends;
        let (reduced, capacity) = (self.arcs[arc].reduced_cost(&self.potentials), self.capacities[arc]);
        let (cycle, length) = self.basis.cycle(ends, capacity);
        let size = length.max(std::mem::take(&mut self.pricing.largest_degree));
        if size > SMALL_SIZE {
            self.patience -= size.saturating_sub(FAIR_SIZE * self.arcs.len().isqrt()) as i64;
        }
        if cycle.room >= W::HALF_HUGE {
            self.record_negative_cycle(arc, cycle.apex);
            return length;
        }
        if cycle.room > W::ZERO {
            self.basis.augment(ends, cycle.apex, cycle.room);
            let tree_darts = ends
                .into_iter()
                .flat_map(|end| self.basis.climb(end, cycle.apex))
                .filter_map(|node| self.basis.darts[node].get());
            self.moves.note_all(tree_darts.map(Dart::arc).chain([arc]));
            let meets_demand = reduced < -W::HALF_HUGE;
            let real_cost = if meets_demand { reduced + W::HUGE } else { reduced };
            self.cost += Total::new(cycle.room.into()) * Total::new(real_cost.into());
            self.unmet -= if meets_demand { cycle.room.into() } else { 0 };
            if meets_demand && self.unmet == 0 {
                self.pricing.moved = Unpriced::Sweeping;
            }
        } else {
            self.wear.climbed += length;
        }
        let entering = Dart::of(arc, self.reversed[arc]);
        let Some((top, on_head_side)) = cycle.blocking else {
            self.point(entering.reversed());
            return length;
        };
        if let Some(upwards) = self.basis.darts[top].get() {
            self.point(if on_head_side { upwards.reversed() } else { upwards });
        }
        let room = [capacity - cycle.room, cycle.room];
        if on_head_side {
            self.basis.rehang(top, head, tail, cycle.apex, entering.reversed(), [room[1], room[0]]);
            length + self.shift_subtree(head, reduced)
        } else {
            self.basis.rehang(top, tail, head, cycle.apex, entering, room);
            length + self.shift_subtree(tail, -reduced)
        }
    }

    /// Lists an arc for pricing, if it is worth a pivot.
    #[inline]
    fn offer(&mut self, arc: ArcId) {
        if self.pricing.moved != Unpriced::Sweeping && self.arcs[arc].reduced_cost(&self.potentials) < self.overlooked()
        {
            self.pricing.candidates.push(arc);
        }
    }

    /// Makes an arc's residual point along `dart`.
    fn point(&mut self, dart: Dart) {
        if std::mem::replace(&mut self.reversed[dart.arc()], dart.is_against()) != dart.is_against() {
            let residual = &mut self.arcs[dart.arc()];
            *residual = Residual { ends: [residual.ends[1], residual.ends[0]], cost: -residual.cost };
        }
    }

    /// Raises a subtree's potentials, or lowers all the others if they are fewer.
    fn shift_subtree(&mut self, top: Node, amount: W) -> usize {
        let inside = self.basis.branches[top].size as usize;
        let outside = self.basis.len() - inside;
        let last = self.basis.last[top];
        let (mut front, mut back, count, amount) = if inside <= outside {
            (top, last, inside, amount)
        } else {
            (self.basis.next[last], self.basis.previous[top], outside, -amount)
        };
        let lists_nodes = self.pricing.lists(count, self.basis.len());
        // Walking in from both ends lets the loads of two threads overlap.
        for _ in 0..count / 2 {
            self.shift(front, amount, lists_nodes);
            self.shift(back, amount, lists_nodes);
            (front, back) = (self.basis.next[front], self.basis.previous[back]);
        }
        if count % 2 == 1 {
            self.shift(front, amount, lists_nodes);
        }
        count
    }

    #[inline(always)]
    fn shift(&mut self, node: Node, amount: W, is_listed: bool) {
        self.potentials[node] = self.potentials[node].wrapping_add(amount);
        if is_listed {
            self.pricing.moved_nodes.insert(node);
        }
    }

    fn record_negative_cycle(&mut self, arc: ArcId, apex: Node) {
        let [tail, head] = self.arcs[arc].ends;
        let arcs_above = |node| self.basis.climb(node, apex).map(|node| self.basis.darts[node].arc());
        let descent: Vec<_> = arcs_above(tail).collect();
        self.negative_cycle = [arc].into_iter().chain(arcs_above(head)).chain(descent.into_iter().rev()).collect();
    }

    /// Checks the tree, and that the potentials prove its flow optimal.
    #[cfg(test)]
    pub fn check(&self) {
        self.basis.check();
        let least = self.arcs.values().iter().map(|arc| arc.reduced_cost(&self.potentials)).min();
        assert!(least.is_none_or(|least| least >= self.overlooked()) || !self.negative_cycle.is_empty());
        for dart in self.basis.darts.values().iter().filter(|dart| dart.is_some()) {
            assert_eq!(self.arcs[dart.arc()].reduced_cost(&self.potentials), W::ZERO);
        }
    }

    #[cfg(test)]
    pub fn set_patience(&mut self, patience: i64) {
        self.patience = patience;
    }
}

impl<W: Word> Method for Simplex<W> {
    fn add_arc(&mut self, arc: NetworkArc, load: Load) -> i128 {
        let [tail, head] = arc.ends;
        while self.inner.len() <= tail.max(head).index() {
            self.add_node();
        }
        let ends = arc.ends.map(|end| self.inner[end]);
        let id = self.arcs.push(Residual { ends, cost: arc.cost.into() });
        self.capacities.push(W::of_capacity(arc.capacity));
        self.reversed.push(false);
        self.wide_arcs += usize::from(arc.capacity > 1);
        self.patience += PATIENCE_PER_ARC;
        let reduced = self.arcs[id].reduced_cost(&self.potentials);
        self.wear.violated += usize::from(reduced < W::ZERO);
        self.point(Dart::of(id, load == Load::Full));
        self.offer(id);
        reduced.into()
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        self.original(arc).numbers()
    }

    fn flow(&self, arc: ArcId) -> i128 {
        self.flow_on(arc).into()
    }

    fn reduced_cost(&self, arc: ArcId) -> i128 {
        Dart::of(arc, self.reversed[arc]).signed(self.arcs[arc].reduced_cost(&self.potentials).into())
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.original(arc).ends.map(|end| self.outer[end])
    }

    fn potential(&self, node: Node) -> i128 {
        self.inner.get(node).map_or(0, |&node| self.height(node).into())
    }

    fn wants_ascent(&self) -> bool {
        true
    }

    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        if self.is_better_augmented(changes) {
            let mut heir = Augmenting::<i128>::warm(self.warm_start());
            heir.make_changes(changes);
            return Ok(Solve::HandedOver(Box::new(heir)));
        }
        // Patience that is saved up without limit would let one bad solve run for as long as the method has lived.
        let most_patience = FIRST_PATIENCE + PATIENCE_PER_ARC * self.arcs.len() as i64;
        self.patience = most_patience.min(self.patience + PATIENCE_PER_ARC * changes.len() as i64);
        self.begin_solve();
        self.make_changes(changes, work)?;
        self.pivot_to_optimum(work)?;
        if self.patience >= 0 {
            return Ok(Solve::Finished);
        }
        // In a deep network each pivot walks the whole depth, and at a hub all its arcs.
        Ok(Solve::HandedOver(Box::new(Augmenting::<i128>::warm(self.warm_start()))))
    }

    fn optimum(&self) -> Optimum {
        match self.unmet {
            0 => Optimum::of_flow(self.cost, &self.negative_cycle),
            deficit => Optimum::Infeasible { deficit, relieved_below: (-W::HALF_HUGE).into() },
        }
    }

    fn potentials(&mut self, _: &mut Work) -> Result<Arena<Node, i128>> {
        Ok(self.inner.values().iter().map(|&node| self.height(node).into()).collect())
    }

    fn cut(&self) -> Vec<Node> {
        self.inner.ids().filter(|&node| !self.is_high(self.inner[node])).collect()
    }

    fn drain_moved(&mut self) -> Moved {
        self.moves.drain().map_or(Moved::Unknown, Moved::Arcs)
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &self.negative_cycle
    }
}

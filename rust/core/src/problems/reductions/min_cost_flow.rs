//! Min-cost flow is the solvers' own problem: every edge is an arc.
//!
//! A lower bound is sent in advance, which moves demand between the edge's ends and has a fixed cost. A demand with
//! slack has an arc from or to the hub, whose own demand balances all the others.

use std::collections::BTreeMap;
use std::sync::Arc;

use rustc_hash::FxHashMap;

use super::Reduction;
use super::layout::Layout;
use super::network::Network;
use crate::engine::{Demands, Dimensions, NetworkArc};
use crate::numbers::{INFINITE, Total};
use crate::problems::Wanted;
use crate::problems::witnesses::prices;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Amounts, Problem, Result, Witness};

/// What an edge carries in advance, and at what cost for each unit.
#[derive(Clone, Copy, Default)]
struct Advance {
    amount: i64,
    cost: i64,
}

impl Advance {
    #[inline]
    fn of(store: &Store, edge: EdgeId) -> Self {
        Self { amount: store.lower_units(edge), cost: store.weight.get(edge) }
    }

    fn total(self) -> Total {
        (i128::from(self.amount) * i128::from(self.cost)).into()
    }
}

pub(super) struct MinCostFlow {
    problem: Arc<Problem>,
    layout: Layout,
    /// Those that the network's demands and fixed cost include.
    advances: FxHashMap<EdgeId, Advance>,
    /// The arcs at the hub, by their ends and capacity.
    slack_arcs: BTreeMap<([Node; 2], i64), ArcId>,
}

impl MinCostFlow {
    pub fn new(problem: &Arc<Problem>, store: &Store) -> Self {
        let layout = Layout::new(problem, store);
        Self { problem: problem.clone(), layout, advances: FxHashMap::default(), slack_arcs: BTreeMap::new() }
    }

    /// A problem's demands in the solver's terms. A node may come more than once.
    fn demand_units(&self, store: &Store, problem: &Problem) -> impl Iterator<Item = (Node, i128)> {
        problem.demands().iter().flat_map(|&(label, amount)| {
            let units = amount.units_at(store.places().capacity);
            let at_hub = problem.has_slack().then_some((Layout::hub(), -units));
            at_hub.into_iter().chain([(self.layout.node(store.slot(label)), units)])
        })
    }

    fn arcs_at_hub(&self, store: &Store) -> impl Iterator<Item = NetworkArc> {
        self.problem.slack().map(|slack| {
            let (node, places) = (self.layout.node(store.slot(slack.vertex)), store.places());
            let demand = slack.demand.units_at(places.capacity) as i64;
            let ends = if demand > 0 { [Layout::hub(), node] } else { [node, Layout::hub()] };
            NetworkArc { ends, capacity: demand.abs(), cost: slack.cost.units_at(places.weight) as i64 }
        })
    }

    /// Gives the hub the arcs that the problem asks for, and keeps those that it has already.
    fn connect_hub(&mut self, store: &Store, network: &mut Network) {
        let mut old = std::mem::take(&mut self.slack_arcs);
        let connect = |NetworkArc { ends, capacity, cost }| {
            ((ends, capacity), old.remove(&(ends, capacity)).unwrap_or_else(|| network.add(ends, capacity, cost)))
        };
        self.slack_arcs = self.arcs_at_hub(store).map(connect).collect();
        old.into_values().for_each(|arc| network.retire_arc(arc));
    }

    /// What is left of an edge above its lower bound.
    #[inline]
    fn arc(&self, store: &Store, edge: EdgeId) -> NetworkArc {
        let capacity = store.capacity.get(edge);
        let capacity = if capacity == INFINITE { INFINITE } else { capacity - store.lower_units(edge) };
        NetworkArc { ends: self.layout.ends(store, edge), capacity, cost: store.weight.get(edge) }
    }

    #[cold]
    fn send(&mut self, store: &Store, edge: EdgeId, new: Advance, network: &mut Network) {
        let old = if new.amount == 0 { self.advances.remove(&edge) } else { self.advances.insert(edge, new) };
        let (old, [tail, head]) = (old.unwrap_or_default(), self.layout.ends(store, edge));
        network.fixed_cost += new.total() - old.total();
        let rise = i128::from(new.amount - old.amount);
        if tail != head && rise != 0 {
            network.add_demands([(tail, rise), (head, -rise)]);
        }
    }
}

/// The size of the whole store's network, where `dimensions` has only bounds. O(m).
pub(in crate::problems) fn exact_dimensions(problem: &Arc<Problem>, store: &Store) -> Dimensions {
    let mut reduction = MinCostFlow::new(problem, store);
    let demands = reduction.demands(store, store.len());
    let mut size = Dimensions::of_demands(&demands);
    let added = reduction.arcs_at_hub(store).chain(reduction.layout.gates.iter().copied());
    added.chain(store.edges().map(|edge| reduction.arc(store, edge))).for_each(|arc| size.add_arc(&arc));
    Dimensions { nodes: size.nodes + 1, arcs: size.arcs + demands.len(), ..size }
}

#[inline]
pub(super) fn dimensions(plain: Dimensions, problem: &Problem, store: &Store) -> Dimensions {
    let size = Dimensions { nodes: plain.nodes + 1, arcs: plain.arcs + problem.demands().len(), ..plain };
    if store.lower.is_empty() && !problem.has_slack() {
        return size;
    }
    // Any node may have a demand now, which may gather all the amounts. Each of them counts at most three times.
    Dimensions {
        nodes: size.nodes + 1,
        arcs: size.arcs + size.nodes,
        largest_capacity: size.largest_capacity.max(size.total_capacity),
        total_capacity: 3 * size.total_capacity,
        ..size
    }
}

impl Reduction for MinCostFlow {
    fn demands(&mut self, store: &Store, len: usize) -> Demands {
        let mut demands = Demands::default();
        self.demand_units(store, &self.problem).for_each(|(node, units)| *demands.entry(node) += units);
        for (edge, _) in store.lower.iter().take_while(|&(edge, _)| edge.index() < len) {
            let (advance, [tail, head]) = (Advance::of(store, edge), self.layout.ends(store, edge));
            *demands.entry(tail) += i128::from(advance.amount);
            *demands.entry(head) -= i128::from(advance.amount);
            self.advances.insert(edge, advance);
        }
        demands
    }

    fn start(&mut self, store: &Store, network: &mut Network) {
        network.fixed_cost = self.advances.values().map(|advance| advance.total()).sum();
        self.layout.gates.iter().for_each(|gate| _ = network.add(gate.ends, gate.capacity, gate.cost));
        self.connect_hub(store, network);
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        let NetworkArc { ends, capacity, cost } = self.arc(store, edge);
        network.set(edge, ends, capacity, cost);
        if !store.lower.is_empty() || !self.advances.is_empty() {
            self.send(store, edge, Advance::of(store, edge), network);
        }
    }

    fn note_removal(&mut self, store: &Store, edge: EdgeId, network: &mut Network) {
        if !self.advances.is_empty() {
            self.send(store, edge, Advance::default(), network);
        }
    }

    fn restate(&mut self, store: &Store, problem: &Arc<Problem>, network: &mut Network) {
        let mut rises = BTreeMap::new();
        for (problem, sign) in [(&self.problem, -1), (problem, 1)] {
            self.demand_units(store, problem).for_each(|(node, units)| *rises.entry(node).or_default() += sign * units);
        }
        network.add_demands(rises);
        self.problem = problem.clone();
        self.connect_hub(store, network);
    }

    #[inline]
    fn flow(&self, store: &Store, network: &Network, edge: EdgeId) -> i128 {
        network.flow(edge) + i128::from(store.lower_units(edge))
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness> {
        let potentials = (wanted == Wanted::Optimum).then(|| network.solver.potentials(work)).transpose()?;
        let potentials = potentials.map(|potentials| {
            let potential = |node| potentials.get(node).copied().unwrap_or(0);
            let level = if self.problem.has_slack() { potential(Layout::hub()) } else { 0 };
            prices(store, |vertex| potential(self.layout.node(vertex)) - level)
        });
        Ok(Witness::MinCostFlow { flow, potentials })
    }

    fn cut(&self, _: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        Ok(self.layout.vertices(network.solver.cut(work)?))
    }
}

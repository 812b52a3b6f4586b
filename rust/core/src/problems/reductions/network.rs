//! An engine's solver, and which edge of the store each of its arcs stands for.

use super::arc_map::ArcMap;
use crate::engine::{ArcNumbers, Demands, Dimensions, FlowSolver, Moved, NetworkArc, Upkeep};
use crate::numbers::{INFINITE, Total};
use crate::paper::ipm::IpmSolver;
use crate::problems::witnesses::prices;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Prices, Result};

/// This many retired arcs are never worth a new start.
const TOLERATED_ARCS: usize = 64;

/// Most reductions keep the store's numbering of vertices.
pub(super) fn node(vertex: VertexId) -> Node {
    Node::new(vertex.index())
}

pub(super) struct Network {
    pub solver: Box<dyn FlowSolver>,
    arcs: ArcMap,
    retired: usize,
    /// Whether the solver has followed every change.
    pub upkeep: Upkeep,
    /// What every solution costs on top of its flow in the solver.
    pub fixed_cost: Total,
}

impl Network {
    pub fn new(engine: Engine, size: &Dimensions, demands: &Demands) -> Self {
        let solver = match engine {
            Engine::Auto => crate::flows::solver(size, demands),
            engine => Box::new(IpmSolver::new(engine, demands)),
        };
        Self { solver, arcs: ArcMap::default(), retired: 0, upkeep: Upkeep::Followed, fixed_cost: Total::ZERO }
    }

    /// Whether a new start would be smaller by enough to pay for itself.
    #[inline]
    pub fn is_mostly_retired(&self, nodes: usize) -> bool {
        2 * self.retired > self.arcs.len() + nodes + TOLERATED_ARCS
    }

    /// A solver that has failed to follow one change hears of no more.
    fn tell(&mut self, change: impl FnOnce(&mut dyn FlowSolver) -> Upkeep) {
        if self.upkeep == Upkeep::Followed {
            self.upkeep = change(&mut *self.solver);
        }
    }

    /// Adds an arc that stands for no edge.
    pub fn add(&mut self, ends: [Node; 2], capacity: i64, cost: i64) -> ArcId {
        self.arcs.skip();
        self.solver.add_arc(NetworkArc { ends, capacity, cost });
        ArcId::new(self.arcs.len() - 1)
    }

    /// Adds or changes the arc of an edge. Arcs without capacity have no interior and no use, so the
    /// solver never keeps one.
    #[inline(always)]
    pub fn set(&mut self, edge: EdgeId, ends: [Node; 2], capacity: i64, cost: i64) {
        match self.arcs.arc(edge) {
            _ if capacity == 0 => self.retire(edge),
            Some(arc) => self.tell(|solver| solver.change_arc(arc, ArcNumbers { capacity, cost })),
            None => {
                self.arcs.push(edge);
                self.solver.add_arc(NetworkArc { ends, capacity, cost });
            }
        }
    }

    #[inline]
    pub fn has_arc(&self, edge: EdgeId) -> bool {
        self.arcs.arc(edge).is_some()
    }

    pub fn retire(&mut self, edge: EdgeId) {
        if let Some(arc) = self.arcs.take(edge) {
            self.retire_arc(arc);
        }
    }

    /// Retires an arc that stands for no edge.
    pub fn retire_arc(&mut self, arc: ArcId) {
        self.retired += 1;
        self.tell(|solver| solver.change_arc(arc, ArcNumbers::default()));
    }

    /// Adds to the demands, by amounts that sum to zero.
    pub fn add_demands(&mut self, amounts: impl IntoIterator<Item = (Node, i128)>) {
        let (mut sources, mut sinks): (Vec<_>, Vec<_>) =
            amounts.into_iter().filter(|&(_, amount)| amount != 0).partition(|&(_, amount)| amount < 0);
        while let (Upkeep::Followed, Some((source, supply)), Some((sink, demand))) =
            (self.upkeep, sources.last_mut(), sinks.last_mut())
        {
            let amount = (-*supply).min(*demand).min((INFINITE - 1).into());
            self.tell(|solver| solver.shift_demand([*source, *sink], amount as i64));
            self.arcs.skip();
            (*supply, *demand, self.retired) = (*supply + amount, *demand - amount, self.retired + 1);
            [&mut sources, &mut sinks].into_iter().for_each(|side| _ = side.pop_if(|(_, rest)| *rest == 0));
        }
    }

    /// The held flow on an edge.
    pub fn flow(&self, edge: EdgeId) -> i128 {
        self.arcs.arc(edge).map_or(0, |arc| self.solver.flow(arc))
    }

    /// The edges that carry flow, in order.
    pub fn edges_in_use(&self) -> Vec<EdgeId> {
        let scan = || (0..self.arcs.len()).map(ArcId::new).filter(|&arc| self.solver.flow(arc) > 0).collect();
        let arcs = self.solver.arcs_in_use().unwrap_or_else(scan);
        let mut edges = Vec::from_iter(arcs.into_iter().filter_map(|arc| self.arcs.edge(arc)));
        edges.sort_unstable();
        edges
    }

    /// The slots, in order, outside which the flow is as at the last call; or `None` if that is not known. They may
    /// be those of edges that have gone.
    pub fn drain_moved(&mut self) -> Option<Vec<EdgeId>> {
        let Moved::Arcs(arcs) = self.solver.drain_moved() else { return None };
        let mut edges = Vec::from_iter(arcs.into_iter().filter_map(|arc| self.arcs.origin(arc)));
        edges.sort_unstable();
        edges.dedup();
        Some(edges)
    }

    /// The negative cycle's edges, starting after an added arc if it has one.
    pub fn negative_cycle(&self) -> Vec<EdgeId> {
        let mut edges: Vec<_> =
            self.solver.negative_cycle().iter().map(|&arc| self.arcs.edge(arc).unwrap_or_default()).collect();
        if let Some(added) = edges.iter().position(|edge| !edge.is_some()) {
            edges.rotate_left(added + 1);
            edges.pop();
        }
        edges
    }

    pub fn first_of_negative_cycle(&self) -> Option<EdgeId> {
        self.arcs.edge(*self.solver.negative_cycle().first()?)
    }

    /// The optimal potentials, where nodes are the store's vertices.
    pub fn potentials(&mut self, store: &Store, work: &mut Work) -> Result<Prices> {
        let potentials = self.solver.potentials(work)?;
        Ok(prices(store, |vertex| potentials.get(node(vertex)).copied().unwrap_or(0)))
    }
}

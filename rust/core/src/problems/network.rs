//! An engine's solver, and which edge of the store each of its arcs stands for.

use crate::engine::{Arc, Cost, Demands, Dimensions, FlowSolver};
use crate::flows::simplex::needs_wide_words;
use crate::flows::{Augmenting, ClassicSolver};
use crate::number::{BEYOND_TOTALS, Total};
use crate::paper::ipm::IpmSolver;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Amounts, Engine, Prices, Result};

/// Most reductions keep the store's numbering of vertices.
pub(super) fn node(vertex: VertexId) -> Node {
    Node::new(vertex.index())
}

pub(super) struct Network {
    pub solver: Box<dyn FlowSolver>,
    /// `NONE` for an arc that the reduction added.
    origins: Arena<ArcId, EdgeId>,
}

impl Network {
    pub fn new(engine: Engine, size: &Dimensions, demands: &Demands) -> Self {
        let solver: Box<dyn FlowSolver> = match engine {
            Engine::Auto if size.has_unit_flows => Box::new(Augmenting::new(demands)),
            Engine::Auto if needs_wide_words(size) => Box::new(ClassicSolver::<i128>::new(demands)),
            Engine::Auto => Box::new(ClassicSolver::<i64>::new(demands)),
            engine => Box::new(IpmSolver::new(engine, demands)),
        };
        Self { solver, origins: Arena::default() }
    }

    pub fn fork(&self) -> Option<Self> {
        Some(Self { solver: self.solver.fork()?, origins: self.origins.clone() })
    }

    /// Arcs without capacity have no interior and no use, so the solver never sees them.
    #[inline]
    pub fn add(&mut self, origin: EdgeId, ends: [Node; 2], capacity: i64, cost: i64) {
        if capacity > 0 {
            self.origins.push(origin);
            self.solver.add_arc(Arc { ends, capacity, cost });
        }
    }

    /// Whether some flow costs at most `target`. If so, one is held.
    #[inline]
    pub fn reach(&mut self, target: Total, work: &mut Work) -> Result<bool> {
        if self.solver.bound() > Cost::Finite(target) {
            return Ok(false);
        }
        self.solver.decide(target, work)?;
        Ok(self.solver.cost() <= Cost::Finite(target))
    }

    /// Improves a feasible flow until none reaches the rung below it. Bisecting between that rung
    /// and the lower bound skips the rungs in between (`thm:static_ipm`).
    pub fn descend(&mut self, rung_below: impl Fn(Total) -> Total, work: &mut Work) -> Result<()> {
        while let Cost::Finite(cost) = self.solver.cost() {
            let rung = rung_below(cost);
            let target = match self.solver.bound() {
                Cost::Finite(bound) if bound > rung => break,
                Cost::Finite(bound) => (bound + rung) >> 1,
                _ => rung,
            };
            self.solver.decide(target, work)?;
        }
        Ok(())
    }

    pub fn optimise(&mut self, work: &mut Work) -> Result<()> {
        self.reach(BEYOND_TOTALS, work)?;
        self.descend(|cost| cost - 1, work)
    }

    /// The held flow on the first `len` edges.
    pub fn flow(&self, len: usize) -> Arena<EdgeId, i128> {
        let mut flow = Arena::filled(len, 0);
        for (origin, &amount) in self.origins.values().iter().zip(self.solver.flow().values()) {
            if origin.is_some() {
                flow[*origin] = amount;
            }
        }
        flow
    }

    /// The negative cycle's edges, starting after an added arc if it has one.
    pub fn negative_cycle(&self) -> Vec<EdgeId> {
        let mut edges: Vec<_> = self.solver.negative_cycle().iter().map(|&arc| self.origins[arc]).collect();
        if let Some(added) = edges.iter().position(|edge| !edge.is_some()) {
            edges.rotate_left(added + 1);
            edges.pop();
        }
        edges
    }

    /// The optimal potentials, where nodes are the store's vertices.
    pub fn potentials(&mut self, store: &Store, work: &mut Work) -> Result<Prices> {
        let potentials = self.solver.potentials(work)?;
        Ok(prices(store, |vertex| potentials.get(node(vertex)).copied().unwrap_or(0)))
    }
}

pub(super) fn prices(store: &Store, price: impl Fn(VertexId) -> i128) -> Prices {
    let units = (0..store.num_vertices()).map(|vertex| price(VertexId::new(vertex))).collect();
    Prices { vertices: store.labels.all().to_vec(), amounts: Amounts { units, places: store.weight.extent.places } }
}

pub(super) fn amounts(store: &Store, flow: Arena<EdgeId, i128>) -> Amounts {
    Amounts { units: flow.into_values(), places: store.capacity.extent.places }
}

//! The optimiser that passes a problem through its reduction to an engine's flow solver.

use super::network::Network;
use super::{Reduction, dimensions, reduction};
use crate::engine::{Bound, Held, Upkeep};
use crate::flows::needs_wide_words;
use crate::numbers::Total;
use crate::problems::{Formulation, Optimiser, Wanted};
use crate::store::{EdgeId, Places, Store, VertexId};
use crate::tools::arena::Id;
use crate::work::{Work, effort};
use crate::{Amounts, Number, Result, Witness};

pub(in crate::problems) struct ReducedProblem {
    reduction: Box<dyn Reduction>,
    network: Network,
    /// How many slots it has taken in.
    fed: usize,
    places: Places,
    is_wide: bool,
}

impl ReducedProblem {
    pub fn new(formulation: &Formulation, store: &Store, len: usize) -> Self {
        let (mut reduction, size) = (reduction(formulation, store), dimensions(&formulation.problem, store));
        let mut network = Network::new(formulation.engine, &size, &reduction.demands(store, len));
        reduction.start(store, &mut network);
        Self { reduction, network, fed: 0, places: store.places(), is_wide: needs_wide_words(&size) }
    }

    fn remove(&mut self, store: &Store, edge: EdgeId) {
        self.reduction.note_removal(store, edge, &mut self.network);
        self.network.retire(edge);
    }
}

impl Optimiser for ReducedProblem {
    fn upkeep(&self, formulation: &Formulation, store: &Store) -> Upkeep {
        Upkeep::followed_if(
            self.network.upkeep == Upkeep::Followed
                && self.places == store.places()
                && !self.network.is_mostly_retired(store.vertex_slots())
                && (self.is_wide || !needs_wide_words(&dimensions(&formulation.problem, store))),
        )
    }

    fn feed(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<Upkeep> {
        while self.fed < len {
            self.fed += 1;
            let edge = EdgeId::new(self.fed - 1);
            if store.is_present(edge) {
                self.reduction.feed(store, edge, self.fed, &mut self.network);
            }
            work.spend(effort::ARC)?;
        }
        Ok(self.network.upkeep)
    }

    fn refresh(&mut self, store: &Store, edges: &[EdgeId]) {
        for &edge in edges {
            match edge.index() < self.fed {
                true if store.is_present(edge) => self.reduction.feed(store, edge, self.fed, &mut self.network),
                true => self.remove(store, edge),
                false => {}
            }
        }
    }

    fn truncate(&mut self, store: &Store, len: usize) {
        (len..self.fed).for_each(|slot| self.remove(store, EdgeId::new(slot)));
        self.fed = self.fed.min(len);
    }

    fn restate(&mut self, store: &Store, formulation: &Formulation) {
        self.reduction.restate(store, &formulation.problem, &mut self.network);
    }

    fn declare(&mut self, store: &Store, source: VertexId, cost: Option<Number>) {
        self.reduction.declare(store, source, cost, &mut self.network);
    }

    fn lacks_source(&self, vertex: VertexId) -> bool {
        self.reduction.lacks_source(vertex)
    }

    fn held(&self) -> Held {
        match self.network.solver.held() {
            Held::Finite(cost) => Held::Finite(cost + self.network.fixed_cost),
            held => held,
        }
    }

    fn bound(&self) -> Bound {
        match self.network.solver.bound() {
            Bound::AtLeast(least) => Bound::AtLeast(least + self.network.fixed_cost),
            bound => bound,
        }
    }

    fn decide(&mut self, _: &Store, target: Total, work: &mut Work) -> Result<()> {
        let (fixed_cost, traced) = (self.network.fixed_cost, work.trace.as_ref().map_or(0, Vec::len));
        self.network.solver.decide(target - fixed_cost, work)?;
        for point in work.trace.iter_mut().flat_map(|trace| &mut trace[traced..]) {
            (point.primal, point.dual) = (point.primal + fixed_cost.as_f64(), point.dual + fixed_cost.as_f64());
        }
        Ok(())
    }

    fn confirm(&mut self, store: &Store) -> Upkeep {
        match self.held() {
            Held::Unbounded => self.reduction.confirm_cycle(store, self.fed, &self.network),
            _ => Upkeep::Followed,
        }
    }

    fn found(&mut self, store: &Store) -> Held {
        match self.held() {
            Held::Finite(cost) if self.bound() != Bound::AtLeast(cost) => {
                Held::Finite(self.reduction.refine_cost(store, &self.network, cost))
            }
            held => held,
        }
    }

    fn flows(&mut self, store: &Store) -> Amounts {
        self.reduction.flows(store, &self.network)
    }

    fn drain_moved(&mut self, store: &Store) -> Option<Vec<EdgeId>> {
        let mut moved = self.reduction.drain_moved(&mut self.network)?;
        moved.retain(|edge| edge.index() < store.len());
        Some(moved)
    }

    fn flow(&mut self, store: &Store, edge: EdgeId) -> i128 {
        self.reduction.flow(store, &self.network, edge)
    }

    fn witness(&mut self, store: &Store, flow: Amounts, wanted: Wanted, work: &mut Work) -> Result<Witness> {
        self.reduction.witness(store, &mut self.network, flow, wanted, work)
    }

    fn cut(&mut self, store: &Store, work: &mut Work) -> Result<Vec<VertexId>> {
        self.reduction.cut(store, &mut self.network, work)
    }

    fn negative_cycle(&self) -> Vec<EdgeId> {
        self.network.negative_cycle()
    }
}

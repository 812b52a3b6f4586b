//! One problem, being solved on the edges in the store's first slots.

use std::collections::BTreeMap;

use super::min_cost_flow::demand_units;
use super::network::Network;
use super::{Formulation, Reduction};
use crate::engine::Cost;
use crate::flows::needs_wide_words;
use crate::numbers::Total;
use crate::store::{EdgeId, Places, Store};
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{Error, Problem, Result, Solution};

pub(crate) struct Optimiser {
    reduction: Box<dyn Reduction>,
    network: Network,
    /// How many slots it has taken in.
    fed: usize,
    places: Places,
    is_wide: bool,
}

impl Optimiser {
    /// It is to be fed at least the first `len` slots.
    pub fn new(formulation: &Formulation, store: &Store, len: usize) -> Self {
        let (mut reduction, size) = (formulation.blank.duplicate(), formulation.dimensions(store));
        let mut network = Network::new(formulation.engine, &size, &reduction.demands(store, len));
        reduction.start(store, &mut network);
        Self { reduction, network, fed: 0, places: store.places(), is_wide: needs_wide_words(&size) }
    }

    /// Whether it has the decimal places and the word size that the store needs, and is fit to go on.
    #[inline]
    pub fn suits(&self, formulation: &Formulation, store: &Store) -> bool {
        self.places == store.places()
            && self.network.is_fit(store.vertex_slots())
            && (self.is_wide || !needs_wide_words(&formulation.dimensions(store)))
    }

    /// Takes in the store's first `len` slots.
    #[inline]
    pub fn feed(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        while self.fed < len {
            self.fed += 1;
            let edge = EdgeId::new(self.fed - 1);
            if store.is_present(edge) {
                self.reduction.feed(store, edge, self.fed, &mut self.network);
            }
            work.spend(8)?;
        }
        Ok(())
    }

    /// Follows an edge's removal, return or new numbers, without solving.
    pub fn refresh(&mut self, store: &Store, edge: EdgeId) {
        match edge.index() < self.fed {
            true if store.is_present(edge) => self.reduction.feed(store, edge, self.fed, &mut self.network),
            true => self.remove(store, edge),
            false => {}
        }
    }

    fn remove(&mut self, store: &Store, edge: EdgeId) {
        self.reduction.note_removal(store, edge, &mut self.network);
        self.network.retire(edge);
    }

    /// Forgets the slots from `len` on.
    pub fn truncate(&mut self, store: &Store, len: usize) {
        (len..self.fed).for_each(|slot| self.remove(store, EdgeId::new(slot)));
        self.fed = self.fed.min(len);
    }

    /// Follows a min-cost flow from its `old` demands to those of `formulation`, without solving.
    pub fn change_demands(&mut self, store: &Store, old: &Problem, formulation: &Formulation) {
        let mut rises = BTreeMap::new();
        for (problem, sign) in [(old, -1), (&formulation.problem, 1)] {
            demand_units(store, problem).for_each(|(node, units)| *rises.entry(node).or_default() += sign * units);
        }
        self.network.add_demands(rises);
        self.reduction = formulation.blank.duplicate();
    }

    /// False if the solver could not take in what it was fed. A new optimiser can.
    #[inline]
    pub fn follows(&self) -> bool {
        self.network.follows
    }

    /// False if the solver's verdict rests on arcs that should have gone. A new optimiser has none.
    #[inline]
    pub fn is_sound(&mut self, store: &Store) -> bool {
        self.network.solver.cost() != Cost::Unbounded || self.reduction.accepts_cycle(store, self.fed, &self.network)
    }

    /// Whether some solution costs at most `target`. If so, one is held.
    #[inline]
    pub fn reach(&mut self, target: Total, work: &mut Work) -> Result<bool> {
        self.network.reach(target, work)
    }

    /// Whether the held flow is this good as it stands.
    pub fn holds(&self, cost: Cost) -> bool {
        self.network.solver.cost() <= cost
    }

    /// Whether the held flow is proved optimal, and costs less than `cost`.
    pub fn is_optimal_below(&self, cost: Total) -> bool {
        self.network.solver.bound() == self.network.solver.cost() && self.holds(Cost::Finite(cost - 1))
    }

    /// The cost of the held solution.
    pub fn cost(&mut self, store: &Store) -> Cost {
        match self.network.solver.cost() {
            cost @ Cost::Finite(total) if self.network.solver.bound() < cost => {
                Cost::Finite(self.reduction.refine_cost(store, &self.network, total))
            }
            cost => cost,
        }
    }

    /// At least so many units of demand stay unmet, if it is proved that some do.
    pub fn deficit(&self) -> Option<i128> {
        (self.network.solver.bound() == Cost::Infeasible).then(|| self.network.solver.deficit())
    }

    pub fn descend(&mut self, rung_below: impl Fn(Total) -> Total, work: &mut Work) -> Result<()> {
        self.network.descend(rung_below, work)
    }

    pub fn negative_cycle(&self, store: &Store) -> Vec<usize> {
        store.ids_of(self.network.negative_cycle())
    }

    /// Finds the optimum, or else any solution that costs at most `good_enough`.
    pub fn solve(&mut self, store: &Store, good_enough: Option<Total>, work: &mut Work) -> Result<()> {
        match good_enough {
            Some(target) if self.cost(store) <= Cost::Finite(target) => Ok(()),
            Some(target) => self.reach(target, work).map(drop),
            None => self.network.optimise(work),
        }
    }

    /// What `solve` has found for the whole store, with a proof if that is `optimal`.
    pub fn solution(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        optimal: bool,
        work: &mut Work,
    ) -> Result<Solution> {
        let cost = self.cost(store);
        match formulation.value_of(store, cost) {
            None => Err(Error::Infeasible {
                cut: store.labels_in_order(self.reduction.cut(store, &mut self.network, work)?),
            }),
            Some(_) if cost == Cost::Unbounded => Err(Error::Unbounded { edges: self.negative_cycle(store) }),
            Some(value) => {
                let witness = self.reduction.witness(store, &mut self.network, optimal, work)?;
                Ok(Solution { value, num_edges: store.num_edges(), witness, origin: Default::default() })
            }
        }
    }
}

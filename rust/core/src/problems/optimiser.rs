//! One question, being solved on a prefix of the store.

use super::network::Network;
use super::{Formulation, Reduction};
use crate::engine::Cost;
use crate::flows::simplex::needs_wide_words;
use crate::number::Total;
use crate::store::{EdgeId, Store, public_ids};
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{Error, Result, Solution};

pub(crate) struct Optimiser {
    reduction: Box<dyn Reduction>,
    network: Network,
    /// How many edges it has taken in.
    pub fed: usize,
    precision: Precision,
}

/// The decimal places and the word size. An optimiser ends when the store needs others.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Precision {
    places: [u8; 2],
    is_wide: bool,
}

fn precision(formulation: &Formulation, store: &Store) -> Precision {
    Precision { places: store.places(), is_wide: needs_wide_words(&formulation.dimensions(store)) }
}

impl Optimiser {
    pub fn new(formulation: &Formulation, store: &Store) -> Self {
        let reduction = formulation.blank.duplicate();
        let mut network = Network::new(formulation.engine, &formulation.dimensions(store), &reduction.demands(store));
        reduction.start(&mut network);
        Self { reduction, network, fed: 0, precision: precision(formulation, store) }
    }

    pub fn suits(&self, formulation: &Formulation, store: &Store) -> bool {
        self.precision == precision(formulation, store)
    }

    /// An independent copy, if the engine makes them.
    pub fn fork(&self) -> Option<Self> {
        Some(Self { network: self.network.fork()?, reduction: self.reduction.duplicate(), ..*self })
    }

    /// Takes in the store's first `len` edges.
    #[inline]
    pub fn feed(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        while self.fed < len {
            self.reduction.feed(store, EdgeId::new(self.fed), &mut self.network);
            self.fed += 1;
            work.spend(8)?;
        }
        Ok(())
    }

    /// Whether some solution costs at most `target`. If so, one is held.
    #[inline]
    pub fn reach(&mut self, target: Total, work: &mut Work) -> Result<bool> {
        self.network.reach(target, work)
    }

    /// The cost of the held solution.
    pub fn cost(&self, store: &Store) -> Cost {
        match self.network.solver.cost() {
            cost @ Cost::Finite(total) if self.network.solver.bound() < cost => {
                Cost::Finite(self.reduction.refine_cost(store, &self.network, total))
            }
            cost => cost,
        }
    }

    pub fn descend(&mut self, rung_below: impl Fn(Total) -> Total, work: &mut Work) -> Result<()> {
        self.network.descend(rung_below, work)
    }

    pub fn negative_cycle(&self) -> Vec<usize> {
        public_ids(self.network.negative_cycle())
    }

    /// A solution for the whole store: the optimum, or else any that costs at most `good_enough`.
    pub fn solution(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        good_enough: Option<Total>,
        work: &mut Work,
    ) -> Result<Solution> {
        self.feed(store, store.len(), work)?;
        match good_enough {
            Some(target) if self.cost(store) <= Cost::Finite(target) => {}
            Some(target) => _ = self.reach(target, work)?,
            None => self.network.optimise(work)?,
        }
        let cost = self.cost(store);
        match formulation.value_of(store, cost) {
            None => Err(Error::Infeasible { cut: store.labels_in_order(self.reduction.cut(&mut self.network, work)?) }),
            Some(_) if cost == Cost::Unbounded => Err(Error::Unbounded { edges: self.negative_cycle() }),
            Some(value) => {
                let witness = self.reduction.witness(store, &mut self.network, good_enough.is_none(), work)?;
                Ok(Solution { value, num_edges: store.len(), witness })
            }
        }
    }
}

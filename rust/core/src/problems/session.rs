//! One question, being solved on a prefix of the log.

use super::network::Network;
use super::{Question, Reduction};
use crate::combinatorial::simplex::needs_wide_words;
use crate::engine::Cost;
use crate::log::{EdgeId, Log, public_ids};
use crate::number::Total;
use crate::structures::arena::Id;
use crate::work::Work;
use crate::{Error, Result, Solution};

pub(crate) struct Session {
    reduction: Box<dyn Reduction>,
    network: Network,
    /// How many edges it has taken in.
    pub fed: usize,
    layout: Layout,
}

/// The decimal places and the word size. A session ends when the log needs others.
type Layout = ([u8; 2], bool);

fn layout(question: &Question, log: &Log) -> Layout {
    (log.places(), needs_wide_words(&question.dimensions(log)))
}

impl Session {
    pub fn new(question: &Question, log: &Log) -> Self {
        let reduction = question.blank.duplicate();
        let mut network = Network::new(question.engine, &question.dimensions(log), &reduction.demands(log));
        reduction.start(&mut network);
        Self { reduction, network, fed: 0, layout: layout(question, log) }
    }

    pub fn suits(&self, question: &Question, log: &Log) -> bool {
        self.layout == layout(question, log)
    }

    /// An independent copy, if the engine makes them.
    pub fn fork(&self) -> Option<Self> {
        Some(Self { network: self.network.fork()?, reduction: self.reduction.duplicate(), ..*self })
    }

    /// Takes in the log's first `len` edges.
    #[inline]
    pub fn feed(&mut self, log: &Log, len: usize, work: &mut Work) -> Result<()> {
        while self.fed < len {
            self.reduction.feed(log, EdgeId::new(self.fed), &mut self.network);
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
    pub fn cost(&self, log: &Log) -> Cost {
        match self.network.solver.cost() {
            cost @ Cost::Finite(total) if self.network.solver.bound() < cost => {
                Cost::Finite(self.reduction.refine_cost(log, &self.network, total))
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

    /// A solution for the whole log: the optimum, or else any that costs at most `good_enough`.
    pub fn solution(
        &mut self,
        question: &Question,
        log: &Log,
        good_enough: Option<Total>,
        work: &mut Work,
    ) -> Result<Solution> {
        self.feed(log, log.len(), work)?;
        match good_enough {
            Some(target) if self.cost(log) <= Cost::Finite(target) => {}
            Some(target) => _ = self.reach(target, work)?,
            None => self.network.optimise(work)?,
        }
        let cost = self.cost(log);
        match question.value_of(log, cost) {
            None => Err(Error::Infeasible { cut: log.labels_in_order(self.reduction.cut(&mut self.network, work)?) }),
            Some(_) if cost == Cost::Unbounded => Err(Error::Unbounded { edges: self.negative_cycle() }),
            Some(value) => {
                let witness = self.reduction.witness(log, &mut self.network, good_enough.is_none(), work)?;
                Ok(Solution { value, num_edges: log.len(), witness })
            }
        }
    }
}

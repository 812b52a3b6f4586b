//! `alg:thresh_min_cost_flow`: from a feasible integer flow, step until rounding gives a flow that
//! meets the threshold, or the dual bound shows that none does.
//!
//! The fractional flow, the potentials and `t` carry over from one arc and one threshold to the
//! next. Only a network that outgrows its bit budget starts again, from the best integer flow.

use super::rounds::Rounds;
use super::run::{Descent, Run};
use super::search::Search;
use crate::engine::NetworkArc;
use crate::numbers::Total;
use crate::paper::effort::ENTRY_WORK;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Result};

/// What a run is for.
#[derive(Clone, Copy, PartialEq)]
pub(super) enum Purpose {
    /// To meet the demands, or to find a negative cycle. Most arcs can then carry no flow at all, and a tree's proof of
    /// that breaks at every few new arcs. So each engine has the exact search here.
    Existence,
    Cost,
}

pub(super) struct PotentialReduction {
    engine: Engine,
    purpose: Purpose,
    pub run: Run,
    descent: Box<dyn Descent>,
    restarts: u64,
}

impl PotentialReduction {
    /// The run's arcs enter the iterate in `decide`, where that can be stopped.
    pub fn new(engine: Engine, purpose: Purpose, run: Run) -> Self {
        let descent: Box<dyn Descent> = if engine == Engine::Ipm || purpose == Purpose::Existence {
            Box::new(Search::new(engine, &run))
        } else {
            Box::new(Rounds::new(engine))
        };
        Self { engine, purpose, run, descent, restarts: 0 }
    }

    fn enter(&mut self, id: ArcId) {
        self.run.enter(id);
        self.run.bound = self.descent.enter(&self.run, id);
    }

    pub fn add_arc(&mut self, arc: NetworkArc) {
        let run = &mut self.run;
        let id = run.arcs.push(arc);
        run.flow.push(0);
        run.size.add_arc(&arc);
        if run.budget.covers(&run.size) {
            if run.iterate.arcs.len() == id.index() {
                self.enter(id);
            }
            return;
        }
        use std::mem::take;
        let fresh = Run::new(take(&mut run.demands), take(&mut run.arcs), take(&mut run.flow));
        *self = Self { restarts: self.restarts + 1, ..Self::new(self.engine, self.purpose, fresh) };
    }

    /// Works until `cost <= target` or `bound > target`.
    pub fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        work.stats.ipm_restarts += std::mem::take(&mut self.restarts);
        for arc in (self.run.iterate.arcs.len()..self.run.arcs.len()).map(ArcId::new) {
            self.enter(arc);
            work.spend(ENTRY_WORK)?;
        }
        self.descent.decide(&mut self.run, target, work)
    }

    /// The proof's potentials in units of cost.
    pub fn rough_potentials(&self) -> Arena<Node, i128> {
        (0..self.run.size.nodes).map(|node| self.descent.potential(&self.run, Node::new(node))).collect()
    }
}

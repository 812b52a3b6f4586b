//! The default engine's flow solver: the network simplex, which is the faster on most networks,
//! until its pivots grow long. In a deep network each walks the whole depth, and at a hub all its
//! arcs, so the augmenting solver then takes over its flow and potentials.

use super::augmenting::Augmenting;
use super::simplex::{Simplex, Word};
use crate::Result;
use crate::engine::{Arc, Cost, Demands, FlowSolver};
use crate::number::Total;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;

#[derive(Clone, Debug)]
enum Method<W> {
    Pivoting(Box<Simplex<W>>),
    Augmenting(Box<Augmenting>),
}

#[derive(Clone, Debug)]
pub(crate) struct ClassicSolver<W>(Method<W>);

macro_rules! on_method {
    ($method:expr, $solver:ident => $call:expr) => {
        match $method {
            Method::Pivoting($solver) => $call,
            Method::Augmenting($solver) => $call,
        }
    };
}

impl<W: Word> ClassicSolver<W> {
    pub fn new(demands: &Demands) -> Self {
        Self(Method::Pivoting(Box::new(Simplex::new(demands))))
    }

    /// Runs a call, and again after the change of method if the simplex has given up on it.
    fn run<T>(&mut self, mut call: impl FnMut(&mut dyn FlowSolver) -> Result<T>) -> Result<T> {
        let result = on_method!(&mut self.0, solver => call(&mut **solver))?;
        let Method::Pivoting(simplex) = &self.0 else { return Ok(result) };
        if !simplex.has_given_up() {
            return Ok(result);
        }
        let mut augmenting = Box::new(Augmenting::warm(simplex.warm_start()));
        let result = call(&mut *augmenting);
        self.0 = Method::Augmenting(augmenting);
        result
    }
}

impl<W: Word> FlowSolver for ClassicSolver<W> {
    fn fork(&self) -> Option<Box<dyn FlowSolver>> {
        Some(Box::new(self.clone()))
    }

    fn add_arc(&mut self, arc: Arc) {
        on_method!(&mut self.0, solver => solver.add_arc(arc));
    }

    fn decide(&mut self, target: Total, work: &mut Work) -> Result<()> {
        self.run(|solver| solver.decide(target, work))
    }

    fn cost(&self) -> Cost {
        on_method!(&self.0, solver => solver.cost())
    }

    fn bound(&self) -> Cost {
        on_method!(&self.0, solver => solver.bound())
    }

    fn flow(&self) -> Arena<ArcId, i128> {
        on_method!(&self.0, solver => solver.flow())
    }

    fn potentials(&mut self, work: &mut Work) -> Result<Arena<Node, i128>> {
        self.run(|solver| solver.potentials(work))
    }

    fn cut(&mut self, work: &mut Work) -> Result<Vec<Node>> {
        self.run(|solver| solver.cut(work))
    }

    fn negative_cycle(&self) -> &[ArcId] {
        on_method!(&self.0, solver => solver.negative_cycle())
    }
}

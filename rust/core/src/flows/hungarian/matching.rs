//! The first solve of a matching, which is an assignment in which going without is free.
//!
//! It keeps only that solve's flow and potentials. The first change that matters hands them to the augmenting
//! method, whose searches from both ends of an arc stay smaller than the Hungarian ones.

use super::super::augmenting::{Augmenting, Potential, WarmStart};
use super::super::method::{Load, Method, Optimum, Solve};
use super::{Hungarian, Link, Placement, SourceId};
use crate::Result;
use crate::engine::{ArcNumbers, FlowSolver, NetworkArc, Side};
use crate::tools::arena::{Arena, Id};
use crate::tools::word::Word;
use crate::tools::{ArcId, HEAD, Node, TAIL};
use crate::work::{Work, effort};

#[derive(Default)]
pub(in super::super) struct FirstMatching<W> {
    arcs: Arena<ArcId, NetworkArc>,
    /// Empty until the solve.
    is_used: Arena<ArcId, bool>,
    potentials: Arena<Node, W>,
    cost: i128,
}

impl<W: Word> FirstMatching<W> {
    /// Each arc from the hub is turned round, and is in use exactly when its reverse is not.
    fn solve(&mut self, work: &mut Work) -> Result<()> {
        let mut method = Hungarian::<W>::new(self.arcs.len(), &Arena::default());
        for &arc in self.arcs.values() {
            match arc.ends.map(Side::of) {
                _ if arc.capacity == 0 => _ = method.links.push(Link::default()),
                [Side::Hub, Side::Source(source)] => {
                    method.place(SourceId::new(source), Placement::Waiting);
                    method.add_arc(NetworkArc { ends: [arc.ends[HEAD], arc.ends[TAIL]], ..arc });
                }
                _ => method.add_arc(arc),
            }
            work.spend(effort::EDGE)?;
        }
        method.mend(work)?;
        self.potentials = method.potentials(work)?.values().iter().map(|&potential| W::from_wide(potential)).collect();
        let is_used = |(id, arc): (_, &NetworkArc)| (method.flow(id) > 0) != (arc.ends[TAIL] == Side::Hub.node());
        (self.is_used, self.cost) = (self.arcs.iter().map(is_used).collect(), method.cost);
        Ok(())
    }
}

impl<W: Word> Method for FirstMatching<W> {
    fn add_arc(&mut self, arc: NetworkArc, _: Load) -> i128 {
        let id = self.arcs.push(arc);
        self.reduced_cost(id)
    }

    fn numbers(&self, arc: ArcId) -> ArcNumbers {
        self.arcs[arc].numbers()
    }

    fn flow(&self, arc: ArcId) -> i128 {
        (self.is_used.get(arc) == Some(&true)).into()
    }

    fn reduced_cost(&self, arc: ArcId) -> i128 {
        let NetworkArc { ends: [tail, head], cost, .. } = self.arcs[arc];
        i128::from(cost) + self.potential(tail) - self.potential(head)
    }

    fn ends(&self, arc: ArcId) -> [Node; 2] {
        self.arcs[arc].ends
    }

    fn potential(&self, node: Node) -> i128 {
        self.potentials.get(node).map_or(0, |&potential| potential.into())
    }

    fn optimise(&mut self, changes: &[(ArcId, ArcNumbers)], work: &mut Work) -> Result<Solve> {
        for &(arc, ArcNumbers { capacity, cost }) in changes {
            self.arcs[arc] = NetworkArc { capacity, cost, ..self.arcs[arc] };
        }
        if self.is_used.len() == 0 {
            return self.solve(work).map(|()| Solve::Finished);
        }
        let potential = |&real: &W| Potential { real: real.into(), is_penalised: false };
        Ok(Solve::HandedOver(Box::new(Augmenting::<W>::warm(WarmStart {
            arcs: self.arcs.iter().map(|(id, &arc)| (arc, self.flow(id))).collect(),
            unmet: Arena::default(),
            potentials: self.potentials.values().iter().map(potential).collect(),
        }))))
    }

    fn optimum(&self) -> Optimum {
        Optimum::Finite(self.cost.into())
    }

    fn potentials(&mut self, _: &mut Work) -> Result<Arena<Node, i128>> {
        Ok(self.potentials.values().iter().map(|&potential| potential.into()).collect())
    }

    fn cut(&self) -> Vec<Node> {
        Vec::new()
    }

    fn negative_cycle(&self) -> &[ArcId] {
        &[]
    }
}

//! Min-cost flow is the solvers' own problem: every edge is an arc.

use std::sync::Arc;

use super::network::{Network, amounts, node};
use super::{Reduction, Units, slot};
use crate::engine::{Demands, Dimensions};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Node;
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{ErrorKind, Number, Problem, Result, Value, Vertex, Witness};

#[derive(Clone)]
pub(super) struct MinCostFlow {
    pub problem: Arc<Problem>,
}

pub(super) fn admit_demands(store: &mut Store, demands: &[(Vertex, Number)]) -> Result<()> {
    demands.iter().try_for_each(|&(_, amount)| store.admit_amount("demand", amount))?;
    let places = store.places().capacity;
    match demands.iter().map(|(_, amount)| amount.units_at(places)).sum::<i128>() {
        0 => Ok(()),
        sum => Err(ErrorKind::UnbalancedDemands.error(&[&Value::new(sum.into(), places)])),
    }
}

/// A problem's demands in the solver's terms. A node may come more than once.
pub(super) fn demand_units(store: &Store, problem: &Problem) -> impl Iterator<Item = (Node, i128)> {
    problem
        .demands()
        .iter()
        .map(|&(label, amount)| (node(slot(store, label)), amount.units_at(store.places().capacity)))
}

impl Reduction for MinCostFlow {
    fn duplicate(&self) -> Box<dyn Reduction> {
        Box::new(self.clone())
    }

    fn units(&self) -> Units {
        Units { capacity: true, weight: true, maximised: false }
    }

    fn dimensions(&self, plain: Dimensions) -> Dimensions {
        Dimensions { nodes: plain.nodes + 1, arcs: plain.arcs + self.problem.demands().len(), ..plain }
    }

    fn demands(&mut self, store: &Store, _: usize) -> Demands {
        let mut demands = Demands::default();
        demand_units(store, &self.problem).for_each(|(node, units)| *demands.entry(node) += units);
        demands
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        network.set(edge, store.ends[edge].map(node), store.capacity.get(edge), store.weight.get(edge));
    }

    fn witness(&mut self, store: &Store, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness> {
        let potentials = optimal.then(|| network.potentials(store, work)).transpose()?;
        Ok(Witness::MinCostFlow { flow: amounts(store, |edge| network.flow(edge)), potentials })
    }

    fn cut(&self, _: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        Ok(network.solver.cut(work)?.into_iter().map(|node| VertexId::new(node.index())).collect())
    }
}

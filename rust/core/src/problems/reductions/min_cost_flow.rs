//! Min-cost flow is the solvers' own problem: every edge is an arc.

use std::collections::BTreeMap;
use std::sync::Arc;

use super::Reduction;
use super::network::{Network, node};
use crate::engine::{Demands, Dimensions};
use crate::problems::Wanted;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Node;
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{Amounts, Problem, Result, Witness};

pub(super) struct MinCostFlow {
    pub problem: Arc<Problem>,
}

/// A problem's demands in the solver's terms. A node may come more than once.
fn demand_units(store: &Store, problem: &Problem) -> impl Iterator<Item = (Node, i128)> {
    problem.demands().iter().map(|&(label, amount)| (node(store.slot(label)), amount.units_at(store.places().capacity)))
}

pub(super) fn dimensions(plain: Dimensions, problem: &Problem) -> Dimensions {
    Dimensions { nodes: plain.nodes + 1, arcs: plain.arcs + problem.demands().len(), ..plain }
}

impl Reduction for MinCostFlow {
    fn demands(&mut self, store: &Store, _: usize) -> Demands {
        let mut demands = Demands::default();
        demand_units(store, &self.problem).for_each(|(node, units)| *demands.entry(node) += units);
        demands
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, _: usize, network: &mut Network) {
        network.set(edge, store.ends[edge].map(node), store.capacity.get(edge), store.weight.get(edge));
    }

    fn restate(&mut self, store: &Store, problem: &Arc<Problem>, network: &mut Network) {
        let mut rises = BTreeMap::new();
        for (problem, sign) in [(&self.problem, -1), (problem, 1)] {
            demand_units(store, problem).for_each(|(node, units)| *rises.entry(node).or_default() += sign * units);
        }
        network.add_demands(rises);
        self.problem = problem.clone();
    }

    fn witness(
        &mut self,
        store: &Store,
        network: &mut Network,
        flow: Amounts,
        wanted: Wanted,
        work: &mut Work,
    ) -> Result<Witness> {
        let potentials = (wanted == Wanted::Optimum).then(|| network.potentials(store, work)).transpose()?;
        Ok(Witness::MinCostFlow { flow, potentials })
    }

    fn cut(&self, _: &Store, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        Ok(network.solver.cut(work)?.into_iter().map(|node| VertexId::new(node.index())).collect())
    }
}

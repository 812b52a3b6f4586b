//! Min-cost flow is the solvers' own problem: every edge is an arc.

use super::network::{Network, amounts, node};
use super::{Reduction, Units};
use crate::engine::{Demands, Dimensions};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::Id;
use crate::work::Work;
use crate::{Error, Number, Result, Value, Vertex, Witness};

#[derive(Clone)]
pub(super) struct MinCostFlow {
    demands: Vec<(VertexId, Number)>,
}

impl MinCostFlow {
    pub fn new(store: &mut Store, demands: &[(Vertex, Number)]) -> Result<Self> {
        demands.iter().try_for_each(|&(_, amount)| store.admit_amount("demand", amount))?;
        let places = store.capacity.extent.places;
        let sum: i128 = demands.iter().map(|(_, amount)| amount.units_at(places)).sum();
        if sum != 0 {
            return Err(Error::Invalid(format!(
                "demands must sum to zero, but sum to {}",
                Value::new(sum.into(), places)
            )));
        }
        let demands = demands.iter().map(|&(label, amount)| Ok((store.add_vertex(label)?, amount)));
        Ok(Self { demands: demands.collect::<Result<_>>()? })
    }
}

impl Reduction for MinCostFlow {
    fn duplicate(&self) -> Box<dyn Reduction> {
        Box::new(self.clone())
    }

    fn units(&self) -> Units {
        Units { capacity: true, weight: true, maximised: false }
    }

    fn dimensions(&self, plain: Dimensions) -> Dimensions {
        Dimensions { nodes: plain.nodes + 1, arcs: plain.arcs + self.demands.len(), ..plain }
    }

    fn demands(&self, store: &Store) -> Demands {
        let mut demands = Demands::default();
        for &(vertex, amount) in &self.demands {
            *demands.entry(node(vertex)) += amount.units_at(store.capacity.extent.places);
        }
        demands
    }

    fn feed(&mut self, store: &Store, edge: EdgeId, network: &mut Network) {
        network.add(edge, store.ends[edge].map(node), store.capacity.get(edge), store.weight.get(edge));
    }

    fn witness(&self, store: &Store, network: &mut Network, optimal: bool, work: &mut Work) -> Result<Witness> {
        let potentials = optimal.then(|| network.potentials(store, work)).transpose()?;
        Ok(Witness::MinCostFlow { flow: amounts(store, network.flow(store.len())), potentials })
    }

    fn cut(&self, network: &mut Network, work: &mut Work) -> Result<Vec<VertexId>> {
        Ok(network.solver.cut(work)?.into_iter().map(|node| VertexId::new(node.index())).collect())
    }
}

//! The checks for matchings and assignments, whose proofs are a price for each source and each target.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, by_vertex, exact, weight_of};
use crate::numbers::Total;
use crate::{Edge, Error, Number, Prices, Result, Value, Vertex};

impl Checker<'_> {
    fn disjoint(&self, ids: &[usize]) -> Result<Vec<Edge>> {
        let pairs = self.look_up(ids)?;
        let ends: FxHashSet<_> = pairs.iter().flat_map(|edge| [(0, edge.source), (1, edge.target)]).collect();
        require!(ends.len() == 2 * pairs.len(), "a vertex is matched twice");
        Ok(pairs)
    }

    /// Each with its cost of going without, which is `penalty` unless it is declared.
    fn all_sources(&self, penalty: Number) -> FxHashMap<Vertex, Number> {
        self.edges.iter().map(|edge| (edge.source, penalty)).chain(self.sources.iter().copied()).collect()
    }

    pub(super) fn matching(&self, ids: &[usize], value: Value, prices: Option<&[Prices; 2]>) -> Result<()> {
        let pairs = self.disjoint(ids)?;
        require!(weight_of(&pairs) == exact(value), "the matching does not weigh {value}");
        let Some(prices) = prices else { return Ok(()) };
        let all = || prices.iter().flat_map(|side| side.amounts.values().map(exact));
        require!(
            all().all(|price| price >= 0) && all().sum::<Total>() == exact(value),
            "the prices do not prove {value}"
        );
        let [of_source, of_target] = [by_vertex(&prices[0]), by_vertex(&prices[1])];
        self.each_edge("weighs more than its ends' prices", |_, edge| {
            of_source(edge.source) + of_target(edge.target) >= exact(edge.weight)
        })
    }

    pub(super) fn assignment(
        &self,
        ids: &[usize],
        pairs: &[[Vertex; 2]],
        unassigned: &[Vertex],
        penalty: Number,
        value: Value,
    ) -> Result<()> {
        let (edges, mut sources) = (self.disjoint(ids)?, self.all_sources(penalty));
        require!(
            edges.iter().map(|edge| [edge.source, edge.target]).eq(pairs.iter().copied()),
            "the pairs do not match the edges"
        );
        let penalties = Vec::from_iter(unassigned.iter().filter_map(|source| sources.get(source).copied()));
        let is_each_once =
            edges.iter().map(|edge| &edge.source).chain(unassigned).all(|source| sources.remove(source).is_some());
        require!(is_each_once && sources.is_empty(), "not every source is assigned or left out, and only once");
        require!(!penalties.contains(&Number::INFINITY), "a source is left out, though it may not be");
        let penalties: Total = penalties.into_iter().map(exact).sum();
        require!(weight_of(&edges) + penalties == exact(value), "the assignment does not cost {value}");
        Ok(())
    }

    /// Any assignment pays each source's price, and the prices of some of the targets, which are at most 0.
    pub(super) fn assignment_prices(&self, prices: &[Prices; 2], penalty: Number, value: Value) -> Result<()> {
        let ([of_source, of_target], sources) =
            ([by_vertex(&prices[0]), by_vertex(&prices[1])], self.all_sources(penalty));
        let targets = FxHashSet::from_iter(self.edges.iter().map(|edge| edge.target));
        let (source_prices, target_prices) =
            (sources.keys().map(|&v| of_source(v)), targets.iter().map(|&v| of_target(v)));
        let are_in_range = sources.iter().all(|(&v, &penalty)| of_source(v) <= exact(penalty))
            && target_prices.clone().all(|price| price <= 0);
        let total: Total = source_prices.chain(target_prices).sum();
        require!(are_in_range && total == exact(value), "the prices do not prove {value}");
        self.each_edge("weighs less than its ends' prices", |_, edge| {
            of_source(edge.source) + of_target(edge.target) <= exact(edge.weight)
        })
    }

    /// Hall's condition fails.
    pub(super) fn too_few_targets(&self, cut: &[Vertex], penalty: Number) -> Result<()> {
        let (side, sources) = (FxHashSet::from_iter(cut), self.all_sources(penalty));
        let leaving = self.edges.iter().filter(|edge| side.contains(&edge.source));
        let targets = FxHashSet::from_iter(leaving.map(|edge| edge.target));
        require!(
            cut.iter().all(|vertex| sources.contains_key(vertex)) && targets.len() < side.len(),
            "the cut is no set of sources with too few targets"
        );
        require!(
            cut.iter().all(|source| sources[source] == Number::INFINITY),
            "the cut cannot fail, as one of its sources may go without"
        );
        Ok(())
    }
}

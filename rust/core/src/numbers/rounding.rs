//! Whether a verdict could be the work of rounding alone.
//!
//! All arithmetic is exact, but only on the numbers as they were read. A cycle that is negative, or a cut
//! that is short, by less than the errors of its numbers says nothing about what the caller meant.

use rustc_hash::FxHashSet;

use crate::numbers::Total;
use crate::{Edge, Number, Problem, Value, Vertex};

/// How far a number may lie from the one that was meant.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Tolerance {
    /// By this much...
    pub absolute: f64,
    /// ...and by this share of its size.
    pub relative: f64,
}

/// The errors of a graph's numbers. By default there are none.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Rounding {
    /// Of each weight.
    pub weights: Tolerance,
    /// Of each capacity, demand and lower bound.
    pub amounts: Tolerance,
}

impl Tolerance {
    /// The error of a sum of `count` numbers whose sizes add up to `size`.
    pub(crate) fn of_sum(self, count: usize, size: f64) -> f64 {
        self.absolute * count as f64 + self.relative * size
    }

    /// Whether these numbers could have been meant to add up to zero or more.
    fn covers(self, terms: impl Iterator<Item = Number>) -> bool {
        let (mut sum, mut count, mut size) = (Total::ZERO, 0, 0.0);
        for term in terms {
            sum += term.units_at(Number::MAX_PLACES);
            (count, size) = (count + 1, size + term.to_f64().abs());
        }
        sum >= 0 || -Value::new(sum, Number::MAX_PLACES).to_f64() <= self.of_sum(count, size)
    }
}

impl Rounding {
    pub(crate) fn explains_cycle(self, cycle: impl Iterator<Item = Edge>) -> bool {
        self.weights.covers(cycle.map(|edge| edge.weight))
    }

    /// Whether the errors of the numbers that bear on a cut add up to its `shortfall`.
    pub(crate) fn explains_cut(
        self,
        cut: &[Vertex],
        shortfall: Value,
        edges: impl Iterator<Item = Edge>,
        problem: &Problem,
    ) -> bool {
        let (side, limited) = (FxHashSet::from_iter(cut), FxHashSet::from_iter(problem.limits().map(|limit| limit.0)));
        let crossing = edges.filter_map(|edge| match [edge.source, edge.target].map(|end| side.contains(&end)) {
            [true, false] => Some(edge.capacity),
            [false, is_inside] if is_inside || limited.contains(&edge.target) => Some(edge.lower),
            _ => None,
        });
        // With slack, the demands of either side may be what makes the cut short.
        let demands =
            problem.demands().iter().copied().filter(|(vertex, _)| problem.has_slack() || side.contains(vertex));
        let terms = crossing.chain(demands.chain(problem.limits()).map(|(_, amount)| amount));
        let sizes = terms.filter(|&term| !term.is_zero() && term != Number::INFINITY).map(|term| term.to_f64().abs());
        let (count, size) = sizes.fold((0, 0.0), |(count, sum), size| (count + 1, sum + size));
        shortfall.to_f64() <= self.amounts.of_sum(count, size)
    }
}

//! The independent checker. It sees only the public edges, the problem and the witness, and shares
//! no code with any engine, so its verdict does not rest on them. O(n + m) for each check.

#[cfg(test)]
mod tests;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::numbers::Total;
use crate::{Edge, Error, Number, Prices, Problem, Result, Solution, Value, Vertex, Witness};
use distances::Question;

macro_rules! require {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(Error::WrongWitness(format!($($message)+)));
        }
    };
}

// After the macro, which they use.
mod distances;
mod flows;
mod matchings;

/// All numbers are counted in units of the finest decimal place that an input can have.
const PLACES: u8 = Number::MAX_PLACES;

fn exact(number: impl Into<Value>) -> Total {
    number.into().floor_at(PLACES)
}

fn by_vertex(prices: &Prices) -> impl Fn(Vertex) -> Total {
    let table: FxHashMap<_, _> = prices.vertices.iter().copied().zip(prices.amounts.values().map(exact)).collect();
    move |vertex| table.get(&vertex).copied().unwrap_or_default()
}

pub(crate) struct Checker<'a> {
    pub edges: &'a [Edge],
    /// The edges' ids, which rise.
    pub ids: &'a [usize],
    /// An assignment's declared sources, each with its cost of going without.
    pub sources: &'a [(Vertex, Number)],
    pub problem: &'a Problem,
}

impl Checker<'_> {
    /// Checks that the solution is feasible, has its value, and is optimal if it carries a proof.
    pub fn solution(&self, solution: &Solution) -> Result<()> {
        let Solution { value, witness, .. } = solution;
        match (self.problem, witness) {
            (Problem::MinCostFlow { .. } | Problem::Plan(_), Witness::MinCostFlow { flow, potentials }) => {
                self.min_cost_flow(solution, flow, potentials.as_ref())
            }
            (
                &(Problem::MaxFlow { source, target } | Problem::LimitedMaxFlow { source, target, .. }),
                Witness::MaxFlow { flow, cut },
            ) => self.max_flow([source, target], *value, flow, cut.as_deref()),
            (&Problem::ShortestPath { source, target }, Witness::Path { vertices, edges, potentials }) => {
                let walk = self.walk(edges, source, target)?;
                require!(
                    walk.iter().map(|edge| &edge.source).chain([&target]).eq(vertices),
                    "the vertices do not match the edges"
                );
                require!(weight_of(&walk) == exact(*value), "the path's length is not {value}");
                let Some(potential) = potentials.as_ref().map(by_vertex) else { return Ok(()) };
                require!(potential(target) - potential(source) == exact(*value), "the potentials do not prove {value}");
                let on_the_way = self.on_the_way(source, target);
                self.each_edge("could shorten the path", |_, edge| {
                    !on_the_way(edge) || exact(edge.weight) + potential(edge.source) >= potential(edge.target)
                })
            }
            (Problem::Matching, Witness::Matching { edges, prices }) => self.matching(edges, *value, prices.as_ref()),
            (Problem::Assignment { unassigned: penalty }, Witness::Assignment { edges, pairs, unassigned, prices }) => {
                self.assignment(edges, pairs, unassigned, *penalty, *value)?;
                prices.iter().try_for_each(|prices| self.assignment_prices(prices, *penalty, *value))
            }
            (&Problem::Distances { ref sources, reverse, longest }, Witness::Distances { distances }) => {
                self.distances(Question { sources, reverse, longest }, distances, *value)
            }
            (&Problem::Distances { ref sources, reverse, longest }, Witness::Path { vertices, edges, .. }) => {
                self.path_of_a_source(Question { sources, reverse, longest }, vertices, edges, *value)
            }
            _ => Err(Error::WrongWitness("the solution is for another kind of problem".into())),
        }
    }

    /// Checks the witness of [`Error::Infeasible`] or [`Error::Unbounded`].
    pub fn failure(&self, error: &Error) -> Result<()> {
        match (self.problem, error) {
            (Problem::MinCostFlow { .. } | Problem::Plan(_), Error::Infeasible { cut }) => {
                require!(!self.shortfall(cut).amount.is_zero(), "the cut can send out its supply");
            }
            (Problem::ShortestPath { source, target }, Error::Infeasible { cut }) => {
                let side = FxHashSet::from_iter(cut);
                require!(
                    side.contains(source) && !side.contains(target),
                    "the cut does not separate source and target"
                );
                self.each_edge("leaves the cut", |_, edge| {
                    !side.contains(&edge.source) || side.contains(&edge.target)
                })?;
            }
            (
                &(Problem::MaxFlow { source, target } | Problem::LimitedMaxFlow { source, target, .. }),
                Error::Unbounded { edges },
            ) => {
                require!(self.is_unlimited(&self.walk(edges, source, target)?), "the path has a finite capacity");
            }
            (Problem::MinCostFlow { .. } | Problem::Plan(_), Error::Unbounded { edges }) => {
                require!(self.is_unlimited(&self.negative_cycle(edges)?), "the cycle has a finite capacity");
            }
            (&Problem::ShortestPath { source, target }, Error::Unbounded { edges }) => {
                require!(
                    self.negative_cycle(edges)?.iter().all(self.on_the_way(source, target)),
                    "the cycle is not on the way"
                );
            }
            (&Problem::Assignment { unassigned }, Error::Infeasible { cut }) => {
                self.too_few_targets(cut, unassigned)?
            }
            (&Problem::Distances { ref sources, reverse, longest }, Error::Unbounded { edges }) => {
                self.endless_distance(Question { sources, reverse, longest }, edges)?
            }
            (&Problem::Distances { ref sources, reverse, longest }, Error::Infeasible { cut }) => {
                self.closed_around_sources(Question { sources, reverse, longest }, cut)?
            }
            _ => return Err(Error::WrongWitness("the problem cannot fail in this way".into())),
        }
        Ok(())
    }

    fn each_edge(&self, fault: &str, is_fine: impl Fn(usize, &Edge) -> bool) -> Result<()> {
        match self.edges.iter().enumerate().position(|(row, edge)| !is_fine(row, edge)) {
            Some(row) => Err(Error::WrongWitness(format!("edge {} {fault}", self.ids[row]))),
            None => Ok(()),
        }
    }

    fn look_up(&self, ids: &[usize]) -> Result<Vec<Edge>> {
        let missing = |id| Error::WrongWitness(format!("there is no edge {id}"));
        ids.iter().map(|id| self.ids.binary_search(id).map(|row| self.edges[row]).map_err(|_| missing(id))).collect()
    }

    fn walk(&self, ids: &[usize], start: Vertex, end: Vertex) -> Result<Vec<Edge>> {
        let walk = self.look_up(ids)?;
        let arrivals = [start].into_iter().chain(walk.iter().map(|edge| edge.target));
        require!(arrivals.eq(walk.iter().map(|edge| edge.source).chain([end])), "the edges do not join up");
        Ok(walk)
    }

    fn negative_cycle(&self, ids: &[usize]) -> Result<Vec<Edge>> {
        let start = self.look_up(ids)?.first().map_or(0, |edge| edge.source);
        let cycle = self.walk(ids, start, start)?;
        require!(weight_of(&cycle) < 0, "the cycle is not negative");
        Ok(cycle)
    }

    fn on_the_way(&self, source: Vertex, target: Vertex) -> impl Fn(&Edge) -> bool {
        let after_source = reachable([source], self.edges.iter().map(|edge| (edge.source, edge.target)));
        let before_target = reachable([target], self.edges.iter().map(|edge| (edge.target, edge.source)));
        move |edge| after_source.contains(&edge.source) && before_target.contains(&edge.target)
    }
}

fn weight_of(edges: &[Edge]) -> Total {
    edges.iter().map(|edge| exact(edge.weight)).sum()
}

fn reachable(
    starts: impl IntoIterator<Item = Vertex>,
    edges: impl Iterator<Item = (Vertex, Vertex)>,
) -> FxHashSet<Vertex> {
    let mut unfollowed = FxHashMap::<Vertex, Vec<Vertex>>::default();
    edges.for_each(|(from, to)| unfollowed.entry(from).or_default().push(to));
    let (mut reached, mut stack) = (FxHashSet::default(), Vec::from_iter(starts));
    while let Some(vertex) = stack.pop() {
        reached.insert(vertex);
        stack.extend(unfollowed.remove(&vertex).unwrap_or_default());
    }
    reached
}

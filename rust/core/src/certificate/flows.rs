//! Flows, their proofs and their cuts, against the problem as the user gave it.
//!
//! Lower bounds, slack and throughputs need no witness of their own: the checker chooses what the proof leaves open.

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Checker, PLACES, by_vertex, exact};
use crate::numbers::Total;
use crate::{Amounts, Edge, Error, Number, Prices, Result, Shortfall, Solution, Value, Vertex};

type ByVertex = FxHashMap<Vertex, Total>;

fn totals<N: Into<Value>>(amounts: impl IntoIterator<Item = (Vertex, N)>) -> ByVertex {
    let mut totals = ByVertex::default();
    amounts.into_iter().for_each(|(vertex, amount)| *totals.entry(vertex).or_default() += exact(amount));
    totals
}

/// A demand with slack, the cost of each unit of it that is not met, and how many those are.
struct Unmet {
    vertex: Vertex,
    demand: Total,
    cost: Total,
    amount: Total,
}

impl Checker<'_> {
    pub(super) fn min_cost_flow(&self, solution: &Solution, flow: &Amounts, potentials: Option<&Prices>) -> Result<()> {
        let (unmet, mut received) = (self.unmet(solution)?, totals(self.problem.demands().iter().copied()));
        for Unmet { vertex, demand, amount, .. } in &unmet {
            *received.entry(*vertex).or_default() -= demand.signum() * amount;
        }
        let room = self.flow(flow, received)?;
        let on_edges = self.edges.iter().zip(self.by_row(flow)).map(|(edge, units)| exact(edge.weight) * units);
        let of_unmet = unmet.iter().map(|unmet| unmet.cost * (unmet.amount / exact(flow.value(1))));
        let cost = on_edges.chain(of_unmet).fold(Total::ZERO, Total::saturating_add);
        require!(
            Value::new(cost, PLACES + flow.places()) == solution.value,
            "the flow does not cost {}",
            solution.value
        );
        potentials.into_iter().try_for_each(|potentials| self.slackness(flow, potentials, &unmet, &room))
    }

    pub(super) fn max_flow(
        &self,
        ends: [Vertex; 2],
        value: Value,
        flow: &Amounts,
        cut: Option<&[Vertex]>,
    ) -> Result<()> {
        let [source, target] = ends;
        self.flow(flow, totals([(source, value.negated()), (target, value)]))?;
        let Some(side) = cut.map(FxHashSet::from_iter) else { return Ok(()) };
        require!(side.contains(&source) && !side.contains(&target), "the cut does not separate source and target");
        require!(self.most_leaving(&side).0 == exact(value), "the cut's capacity is not {value}");
        Ok(())
    }

    /// How much more must leave a set of vertices than can. Either its own supply forces that, or the others' demand.
    pub fn shortfall(&self, cut: &[Vertex]) -> Shortfall {
        let (side, slack) = (FxHashSet::from_iter(cut), FxHashSet::from_iter(self.problem.slack().map(|s| s.vertex)));
        let [mut must_leave, mut must_arrive] = [Total::ZERO; 2];
        for &(vertex, demand) in self.problem.demands() {
            let (demand, has_slack) = (exact(demand), slack.contains(&vertex));
            if side.contains(&vertex) {
                must_leave -= if has_slack { demand.max(Total::ZERO) } else { demand };
            } else {
                must_arrive += if has_slack { demand.min(Total::ZERO) } else { demand };
            }
        }
        let (most, bottlenecks) = self.most_leaving(&side);
        Shortfall { amount: Value::new((must_leave.max(must_arrive) - most).max(Total::ZERO), PLACES), bottlenecks }
    }

    /// Whether any amount can flow along the walk.
    pub(super) fn is_unlimited(&self, walk: &[Edge]) -> bool {
        let limits = totals(self.problem.limits());
        walk.iter().all(|edge| edge.capacity == Number::INFINITY && !limits.contains_key(&edge.target))
    }

    /// A max flow takes no notice of lower bounds.
    fn bounds(&self, edge: &Edge) -> [Total; 2] {
        let is_bounded = !edge.lower.is_zero() && self.problem.is_min_cost_flow();
        [if is_bounded { exact(edge.lower) } else { Total::ZERO }, exact(edge.capacity)]
    }

    /// The flow's units on each edge in turn.
    fn by_row(&self, flow: &Amounts) -> impl Iterator<Item = i128> {
        flow.units_at(self.ids.iter().copied())
    }

    fn unmet(&self, solution: &Solution) -> Result<Vec<Unmet>> {
        let mut claims = [&solution.shortage, &solution.surplus].map(|amounts| totals(amounts.iter().copied()));
        let unmet = Vec::from_iter(self.problem.slack().map(|slack| {
            let (vertex, demand, cost) = (slack.vertex, exact(slack.demand), exact(slack.cost));
            Unmet { vertex, demand, cost, amount: claims[usize::from(demand < 0)].remove(&vertex).unwrap_or_default() }
        }));
        let is_allowed = |unmet: &Unmet| 0 <= unmet.amount && unmet.amount <= unmet.demand.abs();
        require!(
            claims.iter().all(ByVertex::is_empty) && unmet.iter().all(is_allowed),
            "a shortage or a surplus is not allowed"
        );
        Ok(unmet)
    }

    /// Checks that each vertex receives what is `due`. Returns how much more could arrive at those with a throughput.
    fn flow(&self, flow: &Amounts, mut due: ByVertex) -> Result<ByVertex> {
        let covers_the_edges = self.ids.last().is_none_or(|&last| last < flow.len());
        let is_on_the_edges = self.by_row(flow).filter(|&units| units != 0).count() == flow.nonzero().len();
        require!(covers_the_edges && is_on_the_edges, "the flow is not for these {} edges", self.edges.len());
        let mut room = totals(self.problem.limits());
        for (row, (edge, units)) in self.edges.iter().zip(self.by_row(flow)).enumerate() {
            let ([lower, upper], amount) = (self.bounds(edge), exact(flow.value(units)));
            require!(lower <= amount && amount <= upper, "the flow on edge {} is out of bounds", self.ids[row]);
            *due.entry(edge.source).or_default() += amount;
            *due.entry(edge.target).or_default() -= amount;
            room.get_mut(&edge.target).into_iter().for_each(|room| *room -= amount);
        }
        require!(due.values().all(|&amount| amount == 0), "the flow does not meet the demands");
        require!(room.values().all(|&room| room >= 0), "the flow exceeds a throughput");
        Ok(room)
    }

    /// A vertex without `room` may charge a toll on what arrives. The least that deters more flow is the best choice.
    fn slackness(&self, flow: &Amounts, potentials: &Prices, unmet: &[Unmet], room: &ByVertex) -> Result<()> {
        let potential = by_vertex(potentials);
        let reduced = |edge: &Edge| exact(edge.weight) + potential(edge.source) - potential(edge.target);
        let flow = Vec::from_iter(self.by_row(flow).map(|units| exact(flow.value(units))));
        let mut tolls = ByVertex::default();
        for (edge, &amount) in self.edges.iter().zip(&flow) {
            if room.get(&edge.target) == Some(&Total::ZERO) && amount < exact(edge.capacity) {
                let toll = tolls.entry(edge.target).or_default();
                *toll = (*toll).max(-reduced(edge));
            }
        }
        let agrees = |amount, [lower, upper]: [Total; 2], reduced: Total| {
            (amount == upper || reduced >= 0) && (amount == lower || reduced <= 0)
        };
        self.each_edge("has a reduced cost that its flow contradicts", |row, edge| {
            agrees(flow[row], self.bounds(edge), reduced(edge) + tolls.get(&edge.target).unwrap_or(&Total::ZERO))
        })?;
        let is_priced = |&Unmet { vertex, demand, cost, amount }| {
            agrees(amount, [Total::ZERO, demand.abs()], cost - demand.signum() * potential(vertex))
        };
        require!(unmet.iter().all(is_priced), "a potential contradicts a shortage or a surplus");
        Ok(())
    }

    /// The greatest net flow out of a set of vertices, and the others whose throughput holds it down.
    fn most_leaving(&self, side: &FxHashSet<&Vertex>) -> (Total, Vec<Vertex>) {
        // For each limited vertex outside: the most that can come from inside, and the least that comes from outside.
        let outside = || self.problem.limits().filter(|(vertex, _)| !side.contains(vertex));
        let mut arriving = FxHashMap::from_iter(outside().map(|(vertex, _)| (vertex, [Total::ZERO; 2])));
        let (mut most, mut bottlenecks) = (Total::ZERO, Vec::new());
        for edge in self.edges {
            match (side.contains(&edge.source), side.contains(&edge.target), arriving.get_mut(&edge.target)) {
                (true, _, Some([from_inside, _])) => *from_inside += self.bounds(edge)[1],
                (false, _, Some([_, from_outside])) => *from_outside += self.bounds(edge)[0],
                (true, false, None) => most += self.bounds(edge)[1],
                (false, true, None) => most -= self.bounds(edge)[0],
                _ => {}
            }
        }
        for (vertex, limit) in outside() {
            let [from_inside, from_outside] = arriving[&vertex];
            most += from_inside.min(exact(limit) - from_outside);
            bottlenecks.extend((exact(limit) - from_outside < from_inside).then_some(vertex));
        }
        (most, bottlenecks)
    }
}

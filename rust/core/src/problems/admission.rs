//! Checks a problem, and enters its vertices and numbers in the store.

use rustc_hash::FxHashSet;

use crate::store::Store;
use crate::{ErrorKind, Number, Problem, Result, Value, Vertex};

/// After an error the caller must roll the store back.
pub(super) fn admit(problem: &Problem, store: &mut Store) -> Result<()> {
    if problem.max_flow_ends().is_some_and(|[source, target]| source == target) {
        return Err(ErrorKind::SourceIsTarget.error(&[]));
    }
    if problem.is_distances() && problem.vertices().next().is_none() {
        return Err(ErrorKind::NoSources.error(&[]));
    }
    check_distinct("throughput", problem.throughput())?;
    if let Some((_, limit)) = problem.throughput().iter().find(|(_, limit)| limit.units < 0) {
        return Err(ErrorKind::Negative.error(&[&"throughput", limit]));
    }
    if let Problem::Plan(plan) = problem {
        check_distinct("demands", &plan.demands)?;
        plan.penalties().try_for_each(|(name, penalties)| check_distinct(name, &penalties.listed))?;
    }
    problem.amounts().try_for_each(|(name, amount)| store.admit_amount(name, amount))?;
    let places = store.places().capacity;
    let balance: i128 = problem.demands().iter().map(|(_, amount)| amount.units_at(places)).sum();
    if balance != 0 && !problem.has_slack() {
        return Err(ErrorKind::UnbalancedDemands.error(&[&Value::new(balance.into(), places)]));
    }
    problem.costs().try_for_each(|(name, cost)| store.admit_cost(name, cost))?;
    problem.vertices().try_for_each(|label| store.add_vertex(label).map(drop))
}

fn check_distinct(name: &str, numbers: &[(Vertex, Number)]) -> Result<()> {
    let mut seen = FxHashSet::default();
    let are_distinct = numbers.iter().all(|(vertex, _)| seen.insert(vertex));
    if are_distinct { Ok(()) } else { Err(ErrorKind::DuplicateVertex.error(&[&name])) }
}

//! For each of the checker's conditions, a witness that breaks it and no other.

use super::*;
use crate::{Amounts, Plan};

const UNLIMITED: i64 = -1;

/// `"ok"`, or the checker's complaint.
fn verdict(edges: &[(i64, i64, i64, i64)], lower: &[i64], problem: &Problem, claim: Result<(i64, Witness)>) -> String {
    let edge = |&(source, target, capacity, weight): &(i64, i64, i64, i64)| {
        let capacity = if capacity == UNLIMITED { Number::INFINITY } else { capacity.into() };
        Edge { capacity, ..Edge::from((source, target, 0, weight)) }
    };
    let (mut edges, ids) = (Vec::from_iter(edges.iter().map(edge)), Vec::from_iter(0..edges.len()));
    edges.iter_mut().zip(lower).for_each(|(edge, &lower)| edge.lower = lower.into());
    let checker = Checker { edges: &edges, ids: &ids, sources: &[], problem };
    let outcome = match claim {
        Ok((value, witness)) => checker.solution(&solution(value, witness)),
        Err(failure) => checker.failure(&failure),
    };
    outcome.map_or_else(|error| error.to_string(), |()| "ok".into())
}

fn solution(value: i64, witness: Witness) -> Solution {
    let (shortage, surplus, origin) = Default::default();
    Solution { value: value.into(), num_edges: 0, witness, shortage, surplus, origin }
}

#[track_caller]
fn expect(verdict: String, words: &str) {
    assert!(verdict.contains(words) && (verdict == "ok") == (words == "ok"), "{verdict}");
}

fn amounts(units: &[i128]) -> Amounts {
    Amounts::new(units.len(), units.iter().copied().enumerate(), 0)
}

/// For the vertices from 0 on; none at all if there are no units.
fn prices(units: &[i128]) -> Option<Prices> {
    (!units.is_empty()).then(|| Prices { vertices: (0..units.len() as Vertex).collect(), amounts: amounts(units) })
}

fn infeasible(cut: &[Vertex]) -> Result<(i64, Witness)> {
    Err(Error::Infeasible { cut: cut.to_vec() })
}

fn unbounded(edges: &[usize]) -> Result<(i64, Witness)> {
    Err(Error::Unbounded { edges: edges.to_vec() })
}

#[test]
fn a_min_cost_flow_must_be_feasible_and_slack() {
    let (edges, problem) = ([(0, 1, 2, 1), (0, 1, 9, 5)], Problem::min_cost_flow([(0, -3), (1, 3)]));
    let claim = |lower: &[i64], value, flow: &[i128], potentials: &[i128]| {
        let witness = Witness::MinCostFlow { flow: amounts(flow), potentials: prices(potentials) };
        verdict(&edges, lower, &problem, Ok((value, witness)))
    };
    expect(claim(&[], 7, &[2, 1], &[0, 5]), "ok");
    expect(claim(&[], 11, &[1, 2], &[]), "ok");
    expect(claim(&[0, 2], 11, &[1, 2], &[0, 1]), "ok");
    expect(claim(&[], 3, &[3, 0], &[]), "edge 0 is out of bounds");
    expect(claim(&[], 19, &[-1, 4], &[]), "edge 0 is out of bounds");
    expect(claim(&[0, 2], 7, &[2, 1], &[]), "edge 1 is out of bounds");
    expect(claim(&[], 2, &[2, 0], &[]), "does not meet the demands");
    expect(claim(&[], 6, &[2, 1], &[]), "does not cost 6");
    expect(claim(&[], 2, &[2], &[]), "not for these 2 edges");
    expect(claim(&[], 7, &[2, 1, 1], &[]), "not for these 2 edges");
    expect(claim(&[], 11, &[1, 2], &[0, 5]), "edge 0 has a reduced cost");
    expect(claim(&[], 11, &[1, 2], &[0, 1]), "edge 1 has a reduced cost");
    expect(verdict(&edges, &[], &Problem::Matching, infeasible(&[0])), "cannot fail in this way");
    let matching = Witness::Matching { edges: vec![], prices: None };
    expect(verdict(&edges, &[], &problem, Ok((0, matching))), "another kind of problem");
}

#[test]
fn a_min_cost_flow_fails_only_by_a_tight_cut_or_an_endless_cycle() {
    let problem = Problem::min_cost_flow([(0, -3), (1, 3)]);
    expect(verdict(&[(0, 1, 2, 1)], &[], &problem, infeasible(&[0])), "ok");
    expect(verdict(&[(0, 1, 3, 1)], &[], &problem, infeasible(&[0])), "can send out its supply");
    expect(verdict(&[(0, 1, 3, 1), (1, 0, 1, 1)], &[0, 1], &problem, infeasible(&[0])), "ok");
    let edges = [(0, 1, UNLIMITED, 1), (1, 0, UNLIMITED, -2), (1, 0, 5, -2), (1, 0, UNLIMITED, -1)];
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 1])), "ok");
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 2])), "has a finite capacity");
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 3])), "is not negative");
    expect(verdict(&edges, &[], &problem, unbounded(&[1])), "do not join up");
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 9])), "no edge 9");
}

#[test]
fn a_max_flow_must_fill_a_cut_between_its_ends() {
    let problem = Problem::MaxFlow { source: 0, target: 2 };
    let claim = |value, flow: &[i128], cut: &[Vertex]| {
        let witness = Witness::MaxFlow { flow: amounts(flow), cut: Some(cut.to_vec()) };
        verdict(&[(0, 1, 3, 0), (1, 2, 2, 0)], &[], &problem, Ok((value, witness)))
    };
    expect(claim(2, &[2, 2], &[0, 1]), "ok");
    expect(claim(2, &[2, 2], &[0]), "capacity is not 2");
    expect(claim(3, &[2, 2], &[0]), "does not meet the demands");
    expect(claim(2, &[2, 2], &[1]), "does not separate");
    expect(claim(0, &[0, 0], &[0, 1, 2]), "does not separate");
    let edges = [(0, 1, UNLIMITED, 0), (1, 2, UNLIMITED, 0), (1, 2, 7, 0)];
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 1])), "ok");
    expect(verdict(&edges, &[], &problem, unbounded(&[0, 2])), "has a finite capacity");
    expect(verdict(&edges, &[], &problem, unbounded(&[0])), "do not join up");
}

#[test]
fn a_path_must_join_its_ends_and_have_no_shortcut() {
    let problem = Problem::ShortestPath { source: 0, target: 2 };
    // The loops lie off the way: one cannot be reached, and one leads nowhere.
    let edges = [(0, 1, 1, 1), (1, 2, 1, 1), (0, 2, 1, 5), (3, 3, 1, -1), (3, 2, 1, 0), (4, 4, 1, -1), (0, 4, 1, 0)];
    let claim = |value, vertices: &[Vertex], path: &[usize], potentials: &[i128]| {
        let witness =
            Witness::Path { vertices: vertices.to_vec(), edges: path.to_vec(), potentials: prices(potentials) };
        verdict(&edges, &[], &problem, Ok((value, witness)))
    };
    expect(claim(2, &[0, 1, 2], &[0, 1], &[0, 1, 2]), "ok");
    expect(claim(2, &[0, 2], &[0, 1], &[]), "vertices do not match");
    expect(claim(1, &[1, 2], &[1], &[]), "do not join up");
    expect(claim(2, &[0, 2], &[2], &[]), "length is not 2");
    expect(claim(5, &[0, 2], &[2], &[0, 1, 2]), "do not prove 5");
    expect(claim(5, &[0, 2], &[2], &[0, 1, 5]), "edge 1 could shorten");
    expect(verdict(&edges, &[], &problem, unbounded(&[3])), "not on the way");
    expect(verdict(&edges, &[], &problem, unbounded(&[5])), "not on the way");
    expect(verdict(&[(0, 2, 1, 1), (2, 2, 1, -1)], &[], &problem, unbounded(&[1])), "ok");
    expect(verdict(&edges[..1], &[], &problem, infeasible(&[0, 1])), "ok");
    expect(verdict(&edges[..1], &[], &problem, infeasible(&[0])), "edge 0 leaves the cut");
    expect(verdict(&edges[..1], &[], &problem, infeasible(&[1])), "does not separate");
    expect(verdict(&edges[..1], &[], &problem, infeasible(&[0, 1, 2])), "does not separate");
}

#[test]
fn a_matching_must_be_one_and_be_paid_for() {
    let claim = |value, pairs: &[usize], of_sources: &[i128], of_targets: &[i128]| {
        let prices = prices(of_sources).zip(prices(of_targets)).map(<[_; 2]>::from);
        let edges = [(0, 1, 1, 4), (0, 2, 1, 3), (1, 2, 1, 2)];
        verdict(&edges, &[], &Problem::Matching, Ok((value, Witness::Matching { edges: pairs.to_vec(), prices })))
    };
    expect(claim(6, &[0, 2], &[4, 2, 0], &[0, 0, 0]), "ok");
    expect(claim(7, &[0, 1], &[], &[]), "matched twice");
    expect(claim(5, &[1, 2], &[], &[]), "matched twice");
    expect(claim(7, &[0, 2], &[], &[]), "does not weigh 7");
    expect(claim(4, &[0], &[4, 2, 0], &[0, 0, 0]), "do not prove 4");
    expect(claim(4, &[0], &[4, 2, -2], &[0, 0, 0]), "do not prove 4");
    expect(claim(4, &[0], &[4, 0, 0], &[0, 0, 0]), "edge 2 weighs more");
}

#[test]
fn an_assignment_must_place_every_source_and_match_its_prices() {
    let edges = [(0, 2, 1, 4), (1, 2, 1, 1), (0, 3, 1, 9)];
    let claim = |penalty: Number, value, ids: &[usize], unassigned: &[Vertex], units: [&[i128]; 2]| {
        let pairs = ids.iter().map(|&id| [edges[id].0, edges[id].1]).collect();
        let prices = prices(units[0]).zip(prices(units[1])).map(Into::into);
        let witness = Witness::Assignment { edges: ids.to_vec(), pairs, unassigned: unassigned.to_vec(), prices };
        verdict(&edges, &[], &Problem::Assignment { unassigned: penalty }, Ok((value, witness)))
    };
    let (never, five, no_proof) = (Number::INFINITY, Number::from(5), [&[][..]; 2]);
    expect(claim(never, 10, &[1, 2], &[], [&[9, 6], &[0, 0, -5]]), "ok");
    expect(claim(five, 6, &[1], &[0], [&[5, 2], &[0, 0, -1]]), "ok");
    expect(claim(never, 5, &[0, 1], &[], no_proof), "matched twice");
    expect(claim(five, 1, &[1], &[], no_proof), "not every source");
    expect(claim(five, 15, &[1, 2], &[0], no_proof), "not every source");
    expect(claim(never, 1, &[1], &[0], no_proof), "it may not be");
    expect(claim(five, 1, &[1], &[0], no_proof), "does not cost 1");
    expect(claim(five, 10, &[1, 2], &[], [&[9, 6], &[0, 0, -5]]), "do not prove 10");
    expect(claim(never, 10, &[1, 2], &[], [&[4, 1], &[0, 0, 0, 5]]), "do not prove 10");
    expect(claim(never, 10, &[1, 2], &[], [&[4, 1, 5], &[0]]), "do not prove 10");
    expect(claim(never, 10, &[1, 2], &[], [&[9, 1], &[0]]), "edge 0 weighs less");
    let swapped =
        Witness::Assignment { edges: vec![1, 2], pairs: vec![[0, 3], [1, 2]], unassigned: vec![], prices: None };
    let problem = Problem::Assignment { unassigned: never };
    expect(verdict(&edges, &[], &problem, Ok((10, swapped))), "pairs do not match");
    expect(verdict(&edges[..2], &[], &problem, infeasible(&[0, 1])), "ok");
    expect(verdict(&edges, &[], &problem, infeasible(&[0, 1])), "too few targets");
    expect(verdict(&edges[..2], &[], &problem, infeasible(&[0, 1, 2])), "too few targets");
    expect(verdict(&edges[..2], &[], &Problem::Assignment { unassigned: five }, infeasible(&[0, 1])), "cannot fail");
}

#[test]
fn a_plan_must_keep_to_its_slack_and_its_throughputs() {
    let edges = [(0, 1, 9, 1), (1, 2, 9, 2), (0, 2, 2, 7)].map(Edge::from);
    let plan = Plan::new([(0, -20), (2, 8)]).with_surplus(0).with_shortage(50).with_throughput([(1, 5)]);
    let claim = |plan: &Plan, value, flow: &[i128], [short, kept]: [i64; 2], potentials: &[i128]| {
        let witness = Witness::MinCostFlow { flow: amounts(flow), potentials: prices(potentials) };
        let (shortage, surplus) = (vec![(2, short.into())], vec![(0, kept.into())]);
        let checker = Checker { edges: &edges, ids: &[0, 1, 2], sources: &[], problem: &plan.clone().into() };
        let outcome = checker.solution(&Solution { shortage, surplus, ..solution(value, witness) });
        outcome.map_or_else(|error| error.to_string(), |()| "ok".into())
    };
    expect(claim(&plan, 79, &[5, 5, 2], [1, 13], &[0, 48, 50]), "ok");
    expect(claim(&plan, 29, &[5, 5, 2], [1, 13], &[]), "does not cost 29");
    expect(claim(&plan, 29, &[5, 5, 2], [0, 13], &[]), "does not meet the demands");
    expect(claim(&plan, 32, &[6, 6, 2], [0, 12], &[]), "exceeds a throughput");
    expect(claim(&plan, 0, &[7, 7, 2], [-1, 11], &[]), "is not allowed");
    expect(claim(&Plan { shortage: None, ..plan.clone() }, 29, &[5, 5, 2], [1, 13], &[]), "is not allowed");
    expect(claim(&plan, 79, &[5, 5, 2], [1, 13], &[0, 38, 40]), "a potential contradicts");
    // There is no toll below the throughput, and none is negative.
    expect(claim(&plan, 126, &[4, 4, 2], [2, 14], &[0, 48, 50]), "edge 0 has a reduced cost");
    expect(claim(&plan, 79, &[5, 5, 2], [1, 13], &[0, 0, 2]), "edge 0 has a reduced cost");
}

#[test]
fn a_cut_counts_throughputs_and_slack() {
    let edges = [(0, 1, UNLIMITED, 1), (1, 2, UNLIMITED, 1), (1, 1, UNLIMITED, -1)];
    let plan = |limit| Plan::new([(0, -20), (2, 8)]).with_surplus(0).with_throughput([(1, limit)]).into();
    expect(verdict(&edges, &[], &plan(7), infeasible(&[0])), "ok");
    expect(verdict(&edges, &[], &plan(8), infeasible(&[0])), "can send out its supply");
    expect(verdict(&edges, &[0, 0, 1], &plan(8), infeasible(&[0])), "ok");
    expect(verdict(&edges, &[0, 0, 31], &plan(18), infeasible(&[])), "ok");
    expect(verdict(&edges, &[], &plan(8), unbounded(&[2])), "has a finite capacity");
    let narrow = Problem::max_flow(0, 2, [(1, 4)]);
    let claim = |value: i64, cut: &[Vertex]| {
        let witness = Witness::MaxFlow { flow: amounts(&[value.into(), value.into(), 0]), cut: Some(cut.to_vec()) };
        verdict(&edges, &[0, 0, 1], &narrow, Ok((value, witness)))
    };
    expect(claim(4, &[0]), "ok");
    expect(claim(3, &[0]), "capacity is not 3");
    expect(claim(5, &[0]), "exceeds a throughput");
    expect(verdict(&edges, &[], &narrow, unbounded(&[0, 1])), "has a finite capacity");
}

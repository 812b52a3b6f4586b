//! Decides where a reading may stay as it is, though the optimiser's flow differs.
//!
//! The differences fall into groups that share no vertex. Going back to the old flow in one group gives each of its
//! vertices exactly what it had. That is feasible if each edge can still carry its old flow, and optimal if it costs
//! nothing. Such a tie stands until something changes at one of its vertices.

use rustc_hash::FxHashMap;

use crate::numbers::Total;
use crate::problems::Formulation;
use crate::store::Store;
use crate::tools::arena::Id;
use crate::tools::union_find::UnionFind;
use crate::tools::{HEAD, Node, TAIL};
use crate::{Problem, Value, Vertex};

/// An edge whose flow is `old` in the reading, and `new` in the optimiser.
#[derive(Clone, Copy, Debug)]
pub(super) struct Difference {
    pub id: usize,
    pub ends: [Vertex; 2],
    pub old: Value,
    pub new: Value,
}

/// A vertex, and for two-sided problems its side.
type Junction = (Vertex, usize);

/// Where an edge joins others in a group. Parts of two paths need not make a path, so there all edges are one group.
fn junctions(problem: &Problem, ends: [Vertex; 2]) -> [Junction; 2] {
    match problem {
        Problem::ShortestPath { .. } => [(0, TAIL); 2],
        _ => [(ends[TAIL], TAIL), (ends[HEAD], if problem.is_two_sided() { HEAD } else { TAIL })],
    }
}

/// The edges of the standing ties, each at both of its junctions.
#[derive(Default)]
pub(super) struct Ties(FxHashMap<Junction, Vec<(usize, [Vertex; 2])>>);

impl Ties {
    pub fn touch(&self, problem: &Problem, ends: [Vertex; 2]) -> bool {
        junctions(problem, ends).iter().any(|junction| self.0.contains_key(junction))
    }

    pub fn at_source(&self, source: Vertex) -> impl Iterator<Item = (usize, [Vertex; 2])> {
        self.0.get(&(source, TAIL)).into_iter().flatten().copied()
    }

    /// Dissolves each tie that one of the `open` edges touches, and adds its edges to them.
    pub fn reopen(&mut self, problem: &Problem, open: &mut FxHashMap<usize, [Vertex; 2]>) {
        let mut waiting = Vec::from_iter(open.values().filter(|_| !self.0.is_empty()).copied());
        while let Some(ends) = waiting.pop() {
            for (id, ends) in junctions(problem, ends).iter().filter_map(|junction| self.0.remove(junction)).flatten() {
                open.entry(id).or_insert(ends);
                waiting.push(ends);
            }
        }
    }

    /// Keeps the groups that tie, and returns the other differences.
    pub fn sift(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        differences: Vec<Difference>,
        may_tie: bool,
    ) -> Vec<Difference> {
        let (problem, mut unsettled) = (&*formulation.problem, Vec::new());
        for group in grouped(problem, &differences).chunk_by(|(group, _), (next, _)| group == next) {
            let members = group.iter().map(|&(_, row)| differences[row]);
            if !may_tie || cost_of_going_back(formulation, store, members.clone()) != Some(Total::ZERO) {
                unsettled.extend(members);
                continue;
            }
            for Difference { id, ends, .. } in members {
                junctions(problem, ends)
                    .into_iter()
                    .for_each(|junction| self.0.entry(junction).or_default().push((id, ends)));
            }
        }
        unsettled
    }
}

/// The rows of the differences, sorted by their groups.
fn grouped(problem: &Problem, differences: &[Difference]) -> Vec<(Node, usize)> {
    let (mut nodes, mut groups) = (FxHashMap::default(), UnionFind::<Node>::default());
    let mut join = |difference: &Difference| {
        let [tail, head] = junctions(problem, difference.ends).map(|junction| {
            let node = *nodes.entry(junction).or_insert_with(|| groups.push());
            groups.find(node)
        });
        if tail != head {
            groups.union(tail, head);
        }
        tail
    };
    let members = Vec::from_iter(differences.iter().map(&mut join));
    let mut rows = Vec::from_iter(members.into_iter().map(|node| groups.find(node)).zip(0..));
    rows.sort_unstable_by_key(|&(group, row)| (group.index(), row));
    rows
}

/// `None` if the old flow is no longer feasible.
fn cost_of_going_back(
    formulation: &Formulation,
    store: &Store,
    group: impl Iterator<Item = Difference>,
) -> Option<Total> {
    let (places, mut cost) = (formulation.flow_places(store), Total::ZERO);
    // What each vertex would `[send, receive]` on top of what it does.
    let mut traffic = FxHashMap::<Vertex, [i128; 2]>::default();
    for Difference { id, ends, old, new } in group {
        let edge = store.find_edge(id).ok()?;
        let units =
            i128::try_from(old.floor_at(places)).ok().filter(|&units| Value::new(units.into(), places) == old)?;
        let rise = units - new.floor_at(places).as_i128();
        cost += Total::from(formulation.unit_cost(store, edge, units)?) * rise;
        [TAIL, HEAD].into_iter().for_each(|side| traffic.entry(ends[side]).or_default()[side] += rise);
    }
    traffic
        .into_iter()
        .try_fold(cost, |cost, (vertex, traffic)| Some(cost + formulation.traffic_cost(store, vertex, traffic)?))
}

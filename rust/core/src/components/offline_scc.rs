//! When components merge during a known run of insertions, by divide and conquer on time:
//! O(m log m).
//!
//! Each edge has a time at which its ends first share a component. One static computation on the
//! edges present at the middle of an interval tells, for every edge whose time lies in the
//! interval, in which half.

use std::collections::VecDeque;

use super::tarjan::Tarjan;
use crate::Result;
use crate::store::{EdgeId, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::tools::union_find::UnionFind;
use crate::work::Work;

#[derive(Clone, Copy)]
pub(super) struct TimedEdge {
    pub ends: [VertexId; 2],
    pub arrival: EdgeId,
}

/// The insertions that merge components, each once for every component involved, with its root.
pub(super) type Merges = VecDeque<(EdgeId, VertexId)>;

/// Finds the merges and applies them to `sets`. The edges come in order of arrival, all end up
/// inside components, and those before `first` merge nothing further.
pub(super) fn merge_times(
    mut edges: Vec<TimedEdge>,
    first: EdgeId,
    sets: &mut UnionFind<VertexId>,
    work: &mut Work,
) -> Result<Merges> {
    let (mut merges, mut halver) = (Merges::new(), Halver::default());
    halver.local.grow(sets.len());
    let Some(last) = edges.last() else { return Ok(merges) };
    let mut intervals = vec![(0..edges.len(), first, last.arrival)];
    while let Some((range, earliest, latest)) = intervals.pop() {
        let part = &mut edges[range.clone()];
        // Only an edge of the part can complete a cycle within it.
        let arrivals =
            part.partition_point(|edge| edge.arrival < earliest)..part.partition_point(|edge| edge.arrival <= latest);
        if arrivals.len() == 1 {
            merge_all(part, part[arrivals.start].arrival, sets, &mut merges);
        } else if arrivals.len() > 1 {
            let present = arrivals.start + arrivals.len() / 2;
            let middle = part[present - 1].arrival;
            let [early, late] = halver.split(part, present, sets, work)?;
            let start = range.start;
            intervals.push((start + early..start + early + late, EdgeId::new(middle.index() + 1), latest));
            intervals.push((start..start + early, earliest, middle));
        }
    }
    Ok(merges)
}

fn merge_all(edges: &[TimedEdge], time: EdgeId, sets: &mut UnionFind<VertexId>, merges: &mut Merges) {
    let mut root = None;
    for edge in edges {
        let [tail, head] = edge.ends.map(|end| sets.find(end));
        if tail != head {
            let [kept, absorbed] = sets.union(tail, head);
            merges.push_back((time, absorbed));
            root = Some(kept);
        }
    }
    merges.extend(root.map(|root| (time, root)));
}

#[derive(Default)]
struct Halver {
    tarjan: Tarjan,
    /// Numbers the roots of the current part from 0; `NONE` between calls.
    local: Arena<VertexId, VertexId>,
    roots: Vec<VertexId>,
    late: Vec<TimedEdge>,
}

impl Halver {
    /// Moves to the front the edges that lie inside a component of the first `present`, and the
    /// others behind them, both in order of arrival. Drops loops. Returns the two counts.
    fn split(
        &mut self,
        edges: &mut [TimedEdge],
        present: usize,
        sets: &mut UnionFind<VertexId>,
        work: &mut Work,
    ) -> Result<[usize; 2]> {
        for edge in &mut edges[..present] {
            edge.ends = edge.ends.map(|end| {
                let root = sets.find(end);
                if !self.local[root].is_some() {
                    self.local[root] = VertexId::new(self.roots.len());
                    self.roots.push(root);
                }
                self.local[root]
            });
            work.spend(1)?;
        }
        let local_edges = edges[..present].iter().map(|edge| edge.ends);
        let component = self.tarjan.components(self.roots.len(), local_edges, work)?;
        let mut early = 0;
        self.late.clear();
        for index in 0..edges.len() {
            work.spend(1)?;
            let TimedEdge { ends, arrival } = edges[index];
            let roots = ends.map(|end| if index < present { self.roots[end.index()] } else { sets.find(end) });
            let [tail, head] = if index < present { ends } else { roots.map(|root| self.local[root]) };
            let inside = tail.is_some() && head.is_some() && component[tail] == component[head];
            if roots[0] == roots[1] || (inside && index >= present) {
                continue;
            }
            if inside {
                edges[early] = TimedEdge { ends: roots, arrival };
                early += 1;
            } else {
                self.late.push(TimedEdge { ends: roots, arrival });
            }
        }
        edges[early..early + self.late.len()].copy_from_slice(&self.late);
        self.roots.drain(..).for_each(|root| self.local[root] = VertexId::NONE);
        Ok([early, self.late.len()])
    }
}

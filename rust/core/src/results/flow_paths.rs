//! Takes a flow apart into simple paths and cycles.
//!
//! A walk follows edges that have flow left, until it meets a vertex that is still owed some, or one that it has passed.
//! Taking off that path or cycle empties an edge or settles a vertex, so there are at most n + m of them.

use rustc_hash::FxHashMap;

use crate::{Amounts, Edge, ErrorKind, Result, Value, Vertex};

/// An amount, and the ids of the edges along which it flows.
pub type FlowPath = (Value, Vec<usize>);

struct UsedEdge {
    id: usize,
    head: usize,
    left: i128,
}

#[derive(Default)]
struct Stop {
    /// What it has yet to send, less what it has yet to receive.
    excess: i128,
    /// Its edges, oldest last. Those at the end may have no flow left.
    leaving: Vec<usize>,
    /// Its position in the walk.
    position: Option<usize>,
}

/// Paths come first, while any vertex has an excess.
pub(super) struct FlowPaths<'a> {
    flow: &'a Amounts,
    edges: Vec<UsedEdge>,
    stops: Vec<Stop>,
    /// The first stops that may still have an excess, and flow that leaves.
    next_source: usize,
    next_start: usize,
    /// Those met on the way, which wait until the paths are done.
    cycles: Vec<FlowPath>,
}

impl<'a> FlowPaths<'a> {
    pub fn new(flow: &'a Amounts, rows: impl Iterator<Item = (usize, Edge)>) -> Result<Self> {
        let (mut edges, mut stops) = (Vec::new(), Vec::<Stop>::new());
        let mut numbers = FxHashMap::<Vertex, usize>::default();
        for (id, edge, left) in rows.map(|(id, edge)| (id, edge, flow.units_of(id))).filter(|row| row.2 != 0) {
            if left < 0 {
                return Err(ErrorKind::Negative.error(&[&"the flow of a path", &flow.value(left)]));
            }
            let [tail, head] = [edge.source, edge.target].map(|vertex| {
                *numbers.entry(vertex).or_insert_with(|| {
                    stops.push(Stop::default());
                    stops.len() - 1
                })
            });
            stops[tail].leaving.push(edges.len());
            stops[tail].excess += left;
            stops[head].excess -= left;
            edges.push(UsedEdge { id, head, left });
        }
        stops.iter_mut().for_each(|stop| stop.leaving.reverse());
        Ok(Self { flow, edges, stops, next_source: 0, next_start: 0, cycles: Vec::new() })
    }

    fn way_on(&mut self, stop: usize) -> Option<usize> {
        let leaving = &mut self.stops[stop].leaving;
        while leaving.pop_if(|edge| self.edges[*edge].left == 0).is_some() {}
        leaving.last().copied()
    }

    /// Takes off as much as it can along these edges, up to `most`.
    fn take(&mut self, walk: &[usize], most: i128) -> (i128, FlowPath) {
        let amount = walk.iter().map(|&edge| self.edges[edge].left).fold(most, i128::min);
        walk.iter().for_each(|&edge| self.edges[edge].left -= amount);
        (amount, (self.flow.value(amount), walk.iter().map(|&edge| self.edges[edge].id).collect()))
    }

    /// Walks to the first stop that is owed flow, and takes off the cycles on the way. If none is owed any, the walk
    /// ends where it began, once no flow leaves there.
    fn walk_from(&mut self, start: usize) -> (usize, Vec<usize>) {
        let (mut at, mut walk) = (start, Vec::new());
        self.stops[start].position = Some(0);
        while self.stops[at].excess >= 0
            && let Some(edge) = self.way_on(at)
        {
            walk.push(edge);
            at = self.edges[edge].head;
            if let Some(position) = self.stops[at].position {
                let cycle = walk.split_off(position);
                cycle.iter().for_each(|&edge| self.stops[self.edges[edge].head].position = None);
                let (_, cycle) = self.take(&cycle, i128::MAX);
                self.cycles.push(cycle);
            }
            self.stops[at].position = Some(walk.len());
        }
        let passed = walk.iter().map(|&edge| self.edges[edge].head);
        passed.chain([start]).for_each(|stop| self.stops[stop].position = None);
        (at, walk)
    }
}

impl Iterator for FlowPaths<'_> {
    type Item = FlowPath;

    fn next(&mut self) -> Option<FlowPath> {
        self.next_source += self.stops[self.next_source..].iter().take_while(|stop| stop.excess <= 0).count();
        if let Some(&Stop { excess, .. }) = self.stops.get(self.next_source) {
            let (sink, walk) = self.walk_from(self.next_source);
            let (amount, path) = self.take(&walk, excess.min(-self.stops[sink].excess));
            self.stops[self.next_source].excess -= amount;
            self.stops[sink].excess += amount;
            return Some(path);
        }
        while self.cycles.is_empty() && self.next_start < self.stops.len() {
            self.walk_from(self.next_start);
            self.next_start += 1;
        }
        self.cycles.pop()
    }
}

//! Breadth-first searches in the store, for witnesses and queries.

use std::collections::VecDeque;

use super::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id, IdSet};
use crate::tools::{HEAD, TAIL};

/// How a search came to a vertex.
#[derive(Clone, Copy, Debug, Default)]
struct Arrival {
    via: EdgeId,
    depth: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub(crate) enum Route {
    Any,
    Shortest,
}

pub(crate) enum Outcome {
    /// A path leads through this vertex.
    Met(VertexId),
    /// There is no path, and this side has reached all that it can.
    Exhausted(Direction),
}

/// Searches from both ends, an edge at a time each, so the cost is twice that of the cheaper side.
#[derive(Clone, Debug, Default)]
pub(crate) struct PathFinder {
    reached: [IdSet<VertexId>; 2],
    arrivals: Arena<VertexId, [Arrival; 2]>,
    /// The edges looked at since the caller last reset this.
    pub steps: usize,
}

impl PathFinder {
    /// Follows an edge to its far end only if that is `allowed`.
    pub fn search(
        &mut self,
        store: &Store,
        ends: [VertexId; 2],
        route: Route,
        mut allowed: impl FnMut(EdgeId, VertexId) -> bool,
    ) -> Outcome {
        let incidence = store.adjacency();
        for side in Direction::BOTH {
            self.reached[side].clear();
            self.reached[side].insert(ends[side]);
            self.arrivals.entry(ends[side])[side] = Arrival::default();
        }
        let mut next = Direction::BOTH.map(|side| incidence.edges(ends[side], side));
        let (mut scanned, mut depths, mut side) = ([0; 2], [0; 2], Backward);
        let (mut length, mut meeting) =
            if ends[Forward] == ends[Backward] { (0, Some(ends[Forward])) } else { (u32::MAX, None) };
        // A path that has not been found yet has more edges than the two depths together.
        while meeting.is_none() || (route == Route::Shortest && length > depths[Forward] + depths[Backward] + 1) {
            side = side.opposite();
            self.steps += 1;
            let Some((edge, far_end)) = next[side].next() else {
                scanned[side] += 1;
                let Some(&vertex) = self.reached[side].members().get(scanned[side]) else { break };
                (next[side], depths[side]) = (incidence.edges(vertex, side), self.arrivals[vertex][side].depth);
                continue;
            };
            if !allowed(edge, far_end) || !self.reached[side].insert(far_end) {
                continue;
            }
            let arrivals = self.arrivals.entry(far_end);
            arrivals[side] = Arrival { via: edge, depth: depths[side] + 1 };
            let through = arrivals[Forward].depth + arrivals[Backward].depth;
            if self.reached[side.opposite()].contains(far_end) && through < length {
                (length, meeting) = (through, Some(far_end));
            }
        }
        meeting.map_or(Outcome::Exhausted(side), Outcome::Met)
    }

    /// What one side of the last search reached.
    pub fn reached(&self, side: Direction) -> &[VertexId] {
        self.reached[side].members()
    }

    /// The edges of a shortest path, as in `search`.
    pub fn path(
        &mut self,
        store: &Store,
        ends: [VertexId; 2],
        allowed: impl FnMut(EdgeId, VertexId) -> bool,
    ) -> Option<Vec<EdgeId>> {
        let Outcome::Met(meeting) = self.search(store, ends, Route::Shortest, allowed) else { return None };
        let way_back = |side: Direction| {
            let via = move |vertex: VertexId, arrivals: &Arena<_, [Arrival; 2]>| arrivals[vertex][side].via.get();
            let arrivals = &self.arrivals;
            std::iter::successors(via(meeting, arrivals), move |&edge| via(store.ends[edge][side], arrivals))
        };
        let mut path: Vec<_> = way_back(Forward).collect();
        path.reverse();
        path.extend(way_back(Backward));
        Some(path)
    }
}

/// What `start` reaches along the edges that `leads_on` allows in each direction, itself first.
pub(crate) fn reachable(store: &Store, start: VertexId, leads_on: impl Fn(EdgeId, Direction) -> bool) -> Vec<VertexId> {
    let (mut reached, mut scanned) = (IdSet::default(), 0);
    reached.insert(start);
    while let Some(&vertex) = reached.members().get(scanned) {
        for direction in Direction::BOTH {
            let onward = store.adjacency().edges(vertex, direction).filter(|&(edge, _)| leads_on(edge, direction));
            onward.for_each(|(_, far_end)| _ = reached.insert(far_end));
        }
        scanned += 1;
    }
    reached.members().to_vec()
}

/// A shortest path along these edges alone. It indexes only them, which suits a search that happens once.
pub(crate) fn path_among(store: &Store, edges: &[EdgeId], [start, end]: [VertexId; 2]) -> Option<Vec<EdgeId>> {
    // Here an `EdgeId` is a position in `edges`.
    let mut newest = Arena::filled(store.vertex_slots(), EdgeId::NONE);
    let enlist = |(position, &edge)| std::mem::replace(&mut newest[store.ends[edge][TAIL]], EdgeId::new(position));
    let older: Arena<EdgeId, EdgeId> = edges.iter().enumerate().map(enlist).collect();
    let (mut via, mut queue) = (Arena::filled(store.vertex_slots(), EdgeId::NONE), VecDeque::from([start]));
    while !via[end].is_some() {
        for position in std::iter::successors(newest[queue.pop_front()?].get(), |&position| older[position].get()) {
            let (edge, head) = (edges[position.index()], store.ends[edges[position.index()]][HEAD]);
            if head != start && !via[head].is_some() {
                via[head] = edge;
                queue.push_back(head);
            }
        }
    }
    let mut path = Vec::from_iter(std::iter::successors(via[end].get(), |&edge| via[store.ends[edge][TAIL]].get()));
    path.reverse();
    Some(path)
}

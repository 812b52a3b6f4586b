//! A small set of edges that meets every cycle. Finding the smallest is NP-hard.
//!
//! The greedy rule of Eades, Lin and Smyth orders the vertices, and moving each to its best place improves that order.
//! The edges that run against it meet every cycle. Those of them that close no cycle are then given back.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::order_list::OrderList;
use super::ordered::OrderedComponents;
use super::tarjan::Tarjan;
use crate::Result;
use crate::engine::{ComponentTracker, Insertion};
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id};
use crate::work::{Work, effort};

/// Each round of moves gains far less than the one before, and a limit keeps them within O(m log m).
const MAX_ROUNDS: usize = 8;

/// In order of id. No edge of them can be put back without closing a cycle.
pub(crate) fn feedback_edges(store: &Store, work: &mut Work) -> Result<Vec<EdgeId>> {
    let ranks = Tarjan::default().components(store.vertex_slots(), store.pairs(store.len()), work)?.clone();
    let on_cycles = store.edges().filter(|&edge| matches!(store.ends[edge].map(|end| ranks[end]), [a, b] if a == b));
    let (mut feedback, tangled): (Vec<_>, Vec<_>) = on_cycles.partition(|&edge| store.is_loop(edge));

    let tangle = subgraph(store, &tangled, work)?;
    let mut order = greedy_order(&tangle, work)?;
    for _ in 0..MAX_ROUNDS {
        if !sift(&tangle, &mut order, work)? {
            break;
        }
    }
    let leads_forwards = |&edge: &EdgeId| store.ends[edge].map(|end| order.key(end)).is_sorted();
    let (forward, backward): (Vec<_>, Vec<_>) = tangled.into_iter().partition(leads_forwards);

    let mut kept = subgraph(store, &forward, work)?;
    let mut tracker = OrderedComponents::new(&kept, kept.len(), true, work)?;
    for edge in backward {
        let (size, slot) = (kept.size(), kept.ends.next_id());
        kept.push_between(store.ends[edge], Default::default())?;
        if matches!(tracker.insert(&kept, slot, &mut Vec::new(), work)?, Insertion::ClosesCycle) {
            // A tracker that rejects, and is given one edge at a time, always follows.
            _ = tracker.retract(&kept, slot);
            kept.truncate(size);
            feedback.push(edge);
        }
    }
    feedback.sort_unstable();
    Ok(feedback)
}

/// A store with the same vertex slots, and only these edges.
fn subgraph(store: &Store, edges: &[EdgeId], work: &mut Work) -> Result<Store> {
    let mut part = Store::default();
    for slot in 0..store.vertex_slots() {
        part.add_vertex(slot as crate::Vertex)?;
    }
    for &edge in edges {
        part.push_between(store.ends[edge], Default::default())?;
        work.spend(effort::EDGE)?;
    }
    Ok(part)
}

/// Of the vertices that remain, sinks go last, sources first, and otherwise the one with the most edges out over in.
fn greedy_order(store: &Store, work: &mut Work) -> Result<OrderList> {
    let mut degrees = Arena::<VertexId, [i64; 2]>::filled(store.vertex_slots(), [0; 2]);
    for ends in store.pairs(store.len()) {
        Direction::BOTH.into_iter().for_each(|direction| degrees[ends[direction]][direction] += 1);
    }
    let urgency = |[out, into]: [i64; 2]| if out == 0 || into == 0 { i64::MAX } else { out - into };
    let mut queue = BinaryHeap::from_iter(degrees.iter().map(|(vertex, &both)| (urgency(both), Reverse(vertex))));
    let (mut is_placed, mut front, mut back) = (Arena::filled(degrees.len(), false), Vec::new(), Vec::new());
    while let Some((queued, Reverse(vertex))) = queue.pop() {
        work.spend(effort::LOOKUP)?;
        if is_placed[vertex] || queued != urgency(degrees[vertex]) {
            continue;
        }
        is_placed[vertex] = true;
        if degrees[vertex][Forward] == 0 { &mut back } else { &mut front }.push(vertex);
        for direction in Direction::BOTH {
            for (_, other) in store.adjacency().edges(vertex, direction).filter(|&(_, other)| !is_placed[other]) {
                degrees[other][direction.opposite()] -= 1;
                queue.push((urgency(degrees[other]), Reverse(other)));
            }
        }
    }
    front.extend(back.into_iter().rev());
    let mut order = OrderList::default();
    order.grow(front.len());
    order.insert_after(VertexId::NONE, &front);
    Ok(order)
}

/// Moves each vertex to the place where the fewest of its edges run backwards. Returns whether any has moved.
fn sift(store: &Store, order: &mut OrderList, work: &mut Work) -> Result<bool> {
    let (mut has_moved, mut neighbours) = (false, Vec::new());
    for vertex in (0..store.vertex_slots()).map(VertexId::new) {
        // Passing a successor turns one more edge backwards, and passing a predecessor one fewer. Where a neighbour
        // is both, its losses are sorted first, so that no best place lies halfway through it.
        neighbours.clear();
        for (direction, gain) in [(Forward, -1), (Backward, 1)] {
            let edges = store.adjacency().edges(vertex, direction);
            neighbours.extend(edges.map(|(_, other)| (order.key(other), gain, other)));
        }
        neighbours.sort_unstable();
        work.spend(effort::LOOKUP * neighbours.len())?;
        let (mut gained, mut present, mut best, mut anchor) = (0i64, 0, 0, VertexId::NONE);
        for &(key, gain, other) in &neighbours {
            gained += gain;
            if key < order.key(vertex) {
                present = gained;
            }
            if gained > best {
                (best, anchor) = (gained, other);
            }
        }
        if best > present {
            order.remove(vertex);
            order.insert_after(anchor, &[vertex]);
            has_moved = true;
        }
    }
    Ok(has_moved)
}

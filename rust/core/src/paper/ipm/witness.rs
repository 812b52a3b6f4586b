//! Reads witnesses off integer flows that the method has already found.

use std::collections::VecDeque;

use crate::Result;
use crate::engine::NetworkArc;
use crate::numbers::INFINITE;
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// For each of `nodes` nodes, where flow can still go and at what cost.
pub(super) fn residual_network(
    nodes: usize,
    arcs: &Arena<ArcId, NetworkArc>,
    flow: &Arena<ArcId, i128>,
) -> Arena<Node, Vec<(Node, i64)>> {
    let mut residual = Arena::filled(nodes, Vec::new());
    for (id, &NetworkArc { ends: [tail, head], capacity, cost }) in arcs.iter() {
        if capacity == INFINITE || flow[id] < i128::from(capacity) {
            residual[tail].push((head, cost));
        }
        if flow[id] > 0 {
            residual[head].push((tail, -cost));
        }
    }
    residual
}

/// Lowers rough potentials until they prove an optimal flow optimal (Bellman and Ford).
pub(super) fn exact_potentials(
    arcs: &Arena<ArcId, NetworkArc>,
    flow: &Arena<ArcId, i128>,
    mut potentials: Arena<Node, i128>,
    work: &mut Work,
) -> Result<Arena<Node, i128>> {
    let residual = residual_network(potentials.len(), arcs, flow);
    let (mut queue, mut queued) = (VecDeque::from_iter(potentials.ids()), Arena::filled(potentials.len(), true));
    while let Some(node) = queue.pop_front() {
        queued[node] = false;
        work.spend(residual[node].len())?;
        for &(next, cost) in &residual[node] {
            if potentials[node] + i128::from(cost) < potentials[next] {
                potentials[next] = potentials[node] + i128::from(cost);
                if !std::mem::replace(&mut queued[next], true) {
                    queue.push_back(next);
                }
            }
        }
    }
    Ok(close_gaps(potentials, arcs.values().iter().map(|arc| i128::from(arc.cost).abs()).max().unwrap_or(0)))
}

/// A barrier drives the potentials of nodes that no flow can pass very far apart. No residual arc leads up a gap wider
/// than every cost, so each such gap can shrink to that width.
fn close_gaps(mut potentials: Arena<Node, i128>, largest_cost: i128) -> Arena<Node, i128> {
    let mut rising = Vec::from_iter(potentials.iter().map(|(node, &potential)| (potential, node)));
    rising.sort_unstable();
    let (mut below, mut level) = (rising.first().map_or(0, |&(lowest, _)| lowest), 0);
    for (potential, node) in rising {
        level += (potential - below).min(largest_cost);
        (below, potentials[node]) = (potential, level);
    }
    potentials
}

/// A simple negative cycle of a circulation of zeros and ones whose cost is negative.
pub(super) fn negative_cycle(arcs: &Arena<ArcId, NetworkArc>, flow: &Arena<ArcId, i128>) -> Vec<ArcId> {
    let mut unused = Arena::<Node, Vec<ArcId>>::default();
    for (id, arc) in arcs.iter().filter(|&(id, _)| flow[id] > 0) {
        unused.entry(arc.ends[0]).push(id);
    }
    let (mut trail, mut position) = (Vec::new(), Arena::<Node, Option<usize>>::filled(unused.len(), None));
    for mut node in (0..unused.len()).map(Node::new) {
        while let Some(arc) = unused[node].pop() {
            position[node] = Some(trail.len());
            trail.push(arc);
            node = arcs[arc].ends[1];
            if let Some(start) = position[node] {
                let cycle = trail.split_off(start);
                if cycle.iter().map(|&arc| i128::from(arcs[arc].cost)).sum::<i128>() < 0 {
                    return cycle;
                }
                cycle.iter().for_each(|&arc| position[arcs[arc].ends[0]] = None);
            }
        }
    }
    Vec::new()
}

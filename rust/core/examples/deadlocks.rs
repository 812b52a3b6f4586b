//! A deadlock detector. An edge says that one transaction waits for another, so a cycle is a deadlock.

use incgraph::{Event, IncrementalGraph, Result, Vertex};

/// Who comes to wait for whom. Transactions are numbered in the order in which they began.
const WAITS: [(Vertex, Vertex); 7] = [(1, 2), (2, 3), (4, 2), (3, 1), (2, 5), (5, 4), (4, 6)];

fn main() -> Result<()> {
    // A detector runs for ever, so it keeps no history.
    let mut waits = IncrementalGraph::default().with_max_history(0);

    for (waiter, holder) in WAITS {
        println!("{waiter} waits for {holder}");
        let edge = waits.next_edge_id();
        let events = waits.insert_edge((waiter, holder))?;
        if events.iter().any(|event| matches!(event, Event::CycleDetected { .. })) {
            resolve(&mut waits, edge)?;
        }
    }

    let mut order = waits.stable_topological_order()?;
    order.reverse();
    println!("the rest can finish in the order {order:?}");
    Ok(())
}

/// Aborts the youngest transaction of each cycle that the edge has closed, as that loses the least work.
fn resolve(waits: &mut IncrementalGraph, edge: usize) -> Result<()> {
    while waits.has_cycle()? {
        let edges = waits.find_cycle(edge)?.expect("every cycle runs through the newest edge");
        let members = edges.into_iter().map(|id| Ok(waits.edge(id)?.source)).collect::<Result<Vec<_>>>()?;
        let youngest = *members.iter().max().expect("a cycle has a vertex");
        println!("  deadlock among {members:?}: aborting {youngest}");
        waits.remove_vertex(youngest)?;
    }
    Ok(())
}

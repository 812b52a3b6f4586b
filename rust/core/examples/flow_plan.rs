//! A flow plan. Routes open one by one, and a watch follows the least cost of supplying two shops.

use incgraph::{Cycles, Edge, Engine, Error, Event, Goal, IncrementalGraph, Problem, Result, Vertex, Witness};

const PLACES: [&str; 4] = ["plant", "depot", "north shop", "south shop"];
const PLANT: Vertex = 0;
const DEPOT: Vertex = 1;
const NORTH: Vertex = 2;
const SOUTH: Vertex = 3;

/// From, to, the most crates, and the cost of each.
const ROUTES: [(Vertex, Vertex, i64, i64); 5] =
    [(PLANT, NORTH, 10, 9), (PLANT, DEPOT, 8, 2), (DEPOT, SOUTH, 6, 3), (DEPOT, NORTH, 5, 4), (PLANT, SOUTH, 3, 4)];

fn name(route: Edge) -> String {
    format!("{} -> {}", PLACES[route.source as usize], PLACES[route.target as usize])
}

fn main() -> Result<()> {
    let mut network = IncrementalGraph::new(Engine::Auto, Cycles::Ignore);
    let plan = network.watch(Problem::min_cost_flow([(PLANT, -10), (NORTH, 6), (SOUTH, 4)]), Goal::Exact)?;

    for route in ROUTES.map(Edge::from) {
        match network.insert_edge(route)? {
            [Event::Improved { value, .. }] => println!("{} opens: the plan costs {value}", name(route)),
            _ => println!("{} opens", name(route)),
        }
    }

    let best = network.solution(plan)?;
    network.verify(plan, &best)?;
    let Witness::MinCostFlow { flow, .. } = &best.witness else { unreachable!("the watch is a min-cost flow") };

    println!("\nThe plan, proven optimal, and what the loss of each route would do:");
    for (id, crates) in flow.nonzero() {
        let outage = network.what_if(|network| {
            network.remove_edge(id)?;
            network.solution(plan)
        });
        let effect = match outage {
            Ok(detour) => format!("the cost becomes {}", detour.value),
            Err(Error::Infeasible { .. }) => "a shop goes short".to_owned(),
            Err(error) => return Err(error),
        };
        println!("{crates} on {}; without it, {effect}", name(network.edge(id)?));
    }
    Ok(())
}

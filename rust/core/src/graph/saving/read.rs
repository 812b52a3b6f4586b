//! Reads what `write` wrote. Input passes the same checks as a user's, and every index is checked.

use super::bytes::{Reader, damaged};
use super::{ENGINES, MODES};
use crate::problems::Formulation;
use crate::store::{EdgeId, Store};
use crate::tools::arena::Id;
use crate::watch::Watch;
use crate::{Cycles, Edge, Engine, Event, Goal, IncrementalGraph, Problem, Result, Vertex, WatchId, WatchStatus};

pub(super) fn graph<'a>(input: &mut Reader<'a>) -> Result<(IncrementalGraph, &'a [u8])> {
    let note = input.bytes()?;
    let mut graph = IncrementalGraph::new(input.choice(&ENGINES)?, input.choice(&MODES)?);
    let store = &mut graph.store;
    for position in 0..input.count()? {
        if store.add_vertex(input.signed()?)?.index() != position {
            return Err(damaged("a vertex is listed twice"));
        }
    }
    for _ in 0..input.count()? {
        let edge = Edge::new(vertex(input, store)?, vertex(input, store)?);
        store.push(edge.with_capacity(input.number()?).with_weight(input.number()?))?;
    }
    let first_fraction = input.optional(store.len() + 1)?;
    graph.watches = input.list(|input| watch(input, store, graph.engine))?;
    // Only the file knows how many edges there were when a fractional demand came.
    if first_fraction.is_some() != store.first_fraction.is_some() || first_fraction > store.first_fraction {
        return Err(damaged("its first fraction is misplaced"));
    }
    store.first_fraction = first_fraction;
    graph.history = input.list(|input| event(input, store, graph.watches.len()))?;
    graph.active = (0..graph.watches.len()).filter(|&id| graph.watches[id].is_active()).map(WatchId).collect();
    if graph.cycles.restore(store, &mut graph.work)? && graph.cycles.mode == Cycles::Reject {
        return Err(damaged("it rejects cycles, but has one"));
    }
    Ok((graph, note))
}

fn vertex(input: &mut Reader, store: &Store) -> Result<Vertex> {
    input.choice(store.labels.all())
}

fn watch(input: &mut Reader, store: &mut Store, engine: Engine) -> Result<Watch> {
    let problem = match input.below(4)? {
        0 => Problem::MinCostFlow { demands: input.list(|input| Ok((vertex(input, store)?, input.number()?)))? },
        1 => Problem::MaxFlow { source: vertex(input, store)?, target: vertex(input, store)? },
        2 => Problem::ShortestPath { source: vertex(input, store)?, target: vertex(input, store)? },
        _ => Problem::Matching,
    };
    let goal = match input.below(3)? {
        0 => Goal::Exact,
        1 => Goal::Within(f64::from_bits(input.unsigned()?)),
        _ => Goal::Threshold(input.value()?),
    };
    let mut watch = Watch::new(Formulation::new(problem, engine, store)?, goal)?;
    watch.status = WatchStatus {
        value: input.optional_value()?,
        reached: input.choice(&[false, true])?,
        reached_at: input.optional(store.len())?,
        closed: input.choice(&[false, true])?,
    };
    Ok(watch)
}

fn event(input: &mut Reader, store: &Store, watches: usize) -> Result<Event> {
    let edge_list = |input: &mut Reader| input.list(|input| input.below(store.len()));
    let edge = input.below(store.len())?;
    Ok(match input.below(5)? {
        0 => {
            let edges = edge_list(input)?;
            let cycle = store.tails_of(&Vec::from_iter(edges.iter().copied().map(EdgeId::new)));
            Event::CycleDetected { edge, cycle, edges }
        }
        1 => Event::SccMerged {
            edge,
            component: vertex(input, store)?,
            absorbed: input.list(|input| vertex(input, store))?,
            size: input.below(store.num_vertices() + 1)?,
        },
        2 => Event::ThresholdReached { edge, watch: WatchId(input.below(watches)?), value: input.value()? },
        3 => Event::Improved { edge, watch: WatchId(input.below(watches)?), value: input.value()? },
        _ => Event::Unbounded { edge, watch: WatchId(input.below(watches)?), edges: edge_list(input)? },
    })
}

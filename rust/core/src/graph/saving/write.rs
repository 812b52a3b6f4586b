//! Writes the body of version 4: the caller's note, the settings, vertices, edges, watches and history.
//!
//! An edge gives its ends by their position in the list of vertices, and its id by how many ids it
//! skips. Watches and events may name vertices that have gone, so they give labels.

use super::bytes::Writer;
use super::{ENGINES, MODES};
use crate::store::Store;
use crate::tools::arena::Arena;
use crate::{Event, Goal, IncrementalGraph, Number, Problem, Value, Vertex, WatchStatus};

pub(super) fn graph(out: &mut Writer, graph: &IncrementalGraph, note: &[u8]) {
    out.bytes(note);
    out.count(ENGINES.iter().position(|&engine| engine == graph.engine).unwrap_or(0));
    out.count(MODES.iter().position(|&mode| mode == graph.cycles.mode).unwrap_or(0));
    store(out, &graph.store);
    out.count(graph.watches.made());
    for number in 0..graph.watches.made() {
        match graph.watches.get(number) {
            Some(known) => watch(out, &known.formulation.problem, known.goal, known.status, known.initial_value),
            // A watch's number is its position, so a forgotten one needs a stand-in.
            None => {
                watch(out, &Problem::Matching, Goal::Exact, WatchStatus { closed: true, ..Default::default() }, None)
            }
        }
    }
    out.list(graph.history(), event);
    out.count(graph.history.fractional().min(graph.history().len()));
    out.optional(graph.history.limit);
    out.count(graph.has_changed.into());
    out.count(graph.is_in_transaction().into());
    let declared = graph.open.iter().map(|id| (id.0, graph.watches[id.0].formulation.sources.listed()));
    out.list(&Vec::from_iter(declared.filter(|(_, sources)| !sources.is_empty())), |out, (watch, sources)| {
        out.count(*watch);
        by_vertex(out, sources);
    });
}

fn store(out: &mut Writer, store: &Store) {
    vertices(out, store.labels.all());
    let mut positions = Arena::filled(store.vertex_slots(), 0);
    store.labels.present().enumerate().for_each(|(position, vertex)| positions[vertex] = position);
    out.count(store.num_edges());
    let mut next_id = 0;
    for edge in store.edges() {
        out.count(store.id(edge) - next_id);
        next_id = store.id(edge) + 1;
        store.ends[edge].into_iter().for_each(|end| out.count(positions[end]));
        out.number(store.capacity.number(edge));
        out.number(store.weight.number(edge));
    }
    out.count(store.next_id() - next_id);
    out.count(store.lower.iter().len());
    for (edge, lower) in store.lower.iter() {
        out.count(store.id(edge));
        out.number(lower);
    }
    out.optional(store.first_fraction);
}

fn vertices(out: &mut Writer, labels: &[Vertex]) {
    out.list(labels, |out, &label| out.signed(label));
}

fn by_vertex(out: &mut Writer, numbers: &[(Vertex, Number)]) {
    out.list(numbers, |out, &(label, number)| {
        out.signed(label);
        out.number(number);
    });
}

fn watch(out: &mut Writer, problem: &Problem, goal: Goal, status: WatchStatus, initial_value: Option<Value>) {
    match problem {
        Problem::MinCostFlow { demands } => {
            out.count(0);
            by_vertex(out, demands);
        }
        Problem::MaxFlow { .. } | Problem::ShortestPath { .. } => {
            out.count(if matches!(problem, Problem::MaxFlow { .. }) { 1 } else { 2 });
            problem.vertices().for_each(|label| out.signed(label));
        }
        Problem::Matching => out.count(3),
        &Problem::Assignment { unassigned } => {
            out.count(4);
            out.number(unassigned);
        }
        Problem::Plan(plan) => {
            out.count(5);
            by_vertex(out, &plan.demands);
            for penalties in [&plan.shortage, &plan.surplus] {
                out.count(penalties.is_some().into());
                if let Some(penalties) = penalties {
                    out.number(penalties.otherwise);
                    by_vertex(out, &penalties.listed);
                }
            }
            by_vertex(out, &plan.throughput);
        }
        Problem::LimitedMaxFlow { source, target, throughput } => {
            out.count(6);
            [*source, *target].into_iter().for_each(|label| out.signed(label));
            by_vertex(out, throughput);
        }
        Problem::Distances { sources, reverse, longest } => {
            out.count(7);
            vertices(out, sources);
            [*reverse, *longest].into_iter().for_each(|flag| out.count(flag.into()));
        }
    }
    match goal {
        Goal::Exact => out.count(0),
        Goal::Within(epsilon) => [1, epsilon.to_bits()].into_iter().for_each(|item| out.unsigned(item)),
        Goal::Threshold(threshold) => {
            out.count(2);
            out.value(Some(threshold));
        }
    }
    out.value(status.value);
    out.count(status.reached.into());
    out.optional(status.reached_at);
    out.count(status.closed.into());
    out.value(initial_value);
}

fn event(out: &mut Writer, event: &Event) {
    let edge_list = |out: &mut Writer, edges: &[usize]| out.list(edges, |out, &edge| out.count(edge));
    out.count(event.edge());
    match event {
        Event::CycleDetected { cycle, edges, .. } => {
            out.count(0);
            edge_list(out, edges);
            vertices(out, cycle);
        }
        Event::SccMerged { component, absorbed, size, .. } => {
            out.count(1);
            out.signed(*component);
            vertices(out, absorbed);
            out.count(*size);
        }
        Event::ThresholdReached { watch, value, .. } | Event::Improved { watch, value, .. } => {
            out.count(if matches!(event, Event::ThresholdReached { .. }) { 2 } else { 3 });
            out.count(watch.0);
            out.value(Some(*value));
        }
        Event::Unbounded { watch, edges, .. } => {
            out.count(4);
            out.count(watch.0);
            edge_list(out, edges);
        }
        Event::CyclesCleared { .. } => out.count(5),
        Event::SccSplit { component, parts, .. } => {
            out.count(6);
            out.signed(*component);
            vertices(out, parts);
        }
        Event::ThresholdLost { watch, .. } => [7, watch.0].into_iter().for_each(|item| out.count(item)),
        Event::Worsened { watch, value, .. } => {
            out.count(8);
            out.count(watch.0);
            out.value(*value);
        }
        Event::DistancesChanged { watch, count, .. } => {
            [9, watch.0, *count].into_iter().for_each(|item| out.count(item))
        }
    }
}

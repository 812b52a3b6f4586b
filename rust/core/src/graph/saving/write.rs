//! Writes the body of version 3: the caller's note, the settings, vertices, edges, watches and history.
//!
//! An edge gives its ends by their position in the list of vertices, and its id by how many ids it
//! skips. Watches and events may name vertices that have gone, so they give labels.

use super::bytes::Writer;
use super::{ENGINES, MODES};
use crate::store::Store;
use crate::tools::arena::Arena;
use crate::watch::Watch;
use crate::{Event, Goal, IncrementalGraph, Problem, Vertex};

pub(super) fn graph(out: &mut Writer, graph: &IncrementalGraph, note: &[u8]) {
    out.bytes(note);
    out.count(ENGINES.iter().position(|&engine| engine == graph.engine).unwrap_or(0));
    out.count(MODES.iter().position(|&mode| mode == graph.cycles.mode).unwrap_or(0));
    store(out, &graph.store);
    out.list(&graph.watches, watch);
    out.list(graph.history(), event);
    out.count(graph.history.fractional().min(graph.history().len()));
    out.optional(graph.history.limit);
    out.count(graph.has_changed.into());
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
    out.optional(store.first_fraction);
}

fn vertices(out: &mut Writer, labels: &[Vertex]) {
    out.list(labels, |out, &label| out.signed(label));
}

fn watch(out: &mut Writer, watch: &Watch) {
    match &*watch.formulation.problem {
        Problem::MinCostFlow { demands } => {
            out.count(0);
            out.list(demands, |out, &(label, amount)| {
                out.signed(label);
                out.number(amount);
            });
        }
        problem @ (Problem::MaxFlow { .. } | Problem::ShortestPath { .. }) => {
            out.count(if matches!(problem, Problem::MaxFlow { .. }) { 1 } else { 2 });
            problem.vertices().for_each(|label| out.signed(label));
        }
        Problem::Matching => out.count(3),
        &Problem::Assignment { unassigned } => {
            out.count(4);
            out.number(unassigned);
        }
    }
    match watch.goal {
        Goal::Exact => out.count(0),
        Goal::Within(epsilon) => [1, epsilon.to_bits()].into_iter().for_each(|item| out.unsigned(item)),
        Goal::Threshold(threshold) => {
            out.count(2);
            out.value(Some(threshold));
        }
    }
    out.value(watch.status.value);
    out.count(watch.status.reached.into());
    out.optional(watch.status.reached_at);
    out.count(watch.status.closed.into());
    out.value(watch.initial_value);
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
    }
}

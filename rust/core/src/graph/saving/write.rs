//! Writes the body: the caller's note, the settings, vertices, edges, watches and history. After
//! their own list, vertices are given by their position in it.

use super::bytes::Writer;
use super::{ENGINES, MODES};
use crate::store::Store;
use crate::tools::arena::Id;
use crate::watch::Watch;
use crate::{Event, Goal, IncrementalGraph, Problem, Vertex};

pub(super) fn graph(out: &mut Writer, graph: &IncrementalGraph, note: &[u8]) {
    let store = &graph.store;
    out.bytes(note);
    out.count(ENGINES.iter().position(|&engine| engine == graph.engine).unwrap_or(0));
    out.count(MODES.iter().position(|&mode| mode == graph.cycles.mode).unwrap_or(0));
    out.list(store.labels.all(), |out, &label| out.signed(label));
    out.count(store.len());
    for (id, ends) in store.ends.iter() {
        ends.iter().for_each(|end| out.count(end.index()));
        out.number(store.capacity.number(id));
        out.number(store.weight.number(id));
    }
    out.optional(store.first_fraction);
    out.list(&graph.watches, |out, one| watch(out, store, one));
    out.list(&graph.history, |out, one| event(out, store, one));
}

fn vertex(out: &mut Writer, store: &Store, label: Vertex) {
    out.count(store.labels.find(label).map_or(0, Id::index));
}

fn watch(out: &mut Writer, store: &Store, watch: &Watch) {
    match &watch.formulation.problem {
        Problem::MinCostFlow { demands } => {
            out.count(0);
            out.list(demands, |out, &(label, amount)| {
                vertex(out, store, label);
                out.number(amount);
            });
        }
        problem @ (&Problem::MaxFlow { source, target } | &Problem::ShortestPath { source, target }) => {
            out.count(if matches!(problem, Problem::MaxFlow { .. }) { 1 } else { 2 });
            [source, target].into_iter().for_each(|label| vertex(out, store, label));
        }
        Problem::Matching => out.count(3),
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
}

fn event(out: &mut Writer, store: &Store, event: &Event) {
    let edge_list = |out: &mut Writer, edges: &[usize]| out.list(edges, |out, &edge| out.count(edge));
    out.count(event.edge());
    match event {
        Event::CycleDetected { edges, .. } => {
            out.count(0);
            edge_list(out, edges);
        }
        Event::SccMerged { component, absorbed, size, .. } => {
            out.count(1);
            vertex(out, store, *component);
            out.list(absorbed, |out, &label| vertex(out, store, label));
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
    }
}

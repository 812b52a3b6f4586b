//! Writes the body: the caller's note, the settings, vertices, edges, watches and history. After
//! their own list, vertices are given by their position in it.

use super::bytes::Writer;
use super::{ENGINES, MODES};
use crate::log::Log;
use crate::structures::arena::Id;
use crate::watch::Watch;
use crate::{Event, Goal, IncrementalGraph, Problem, Vertex};

pub(super) fn graph(out: &mut Writer, graph: &IncrementalGraph, note: &[u8]) {
    let log = &graph.log;
    out.bytes(note);
    out.count(ENGINES.iter().position(|&engine| engine == graph.engine).unwrap_or(0));
    out.count(MODES.iter().position(|&mode| mode == graph.cycles.mode).unwrap_or(0));
    out.list(log.labels.all(), |out, &label| out.signed(label));
    out.count(log.len());
    for (id, ends) in log.ends.iter() {
        ends.iter().for_each(|end| out.count(end.index()));
        out.number(log.capacity.number(id));
        out.number(log.weight.number(id));
    }
    out.optional(log.first_fraction);
    out.list(&graph.watches, |out, one| watch(out, log, one));
    out.list(&graph.history, |out, one| event(out, log, one));
}

fn vertex(out: &mut Writer, log: &Log, label: Vertex) {
    out.count(log.labels.find(label).map_or(0, Id::index));
}

fn watch(out: &mut Writer, log: &Log, watch: &Watch) {
    match &watch.question.problem {
        Problem::MinCostFlow { demands } => {
            out.count(0);
            out.list(demands, |out, &(label, amount)| {
                vertex(out, log, label);
                out.number(amount);
            });
        }
        problem @ (&Problem::MaxFlow { source, target } | &Problem::ShortestPath { source, target }) => {
            out.count(if matches!(problem, Problem::MaxFlow { .. }) { 1 } else { 2 });
            [source, target].into_iter().for_each(|label| vertex(out, log, label));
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

fn event(out: &mut Writer, log: &Log, event: &Event) {
    let edge_list = |out: &mut Writer, edges: &[usize]| out.list(edges, |out, &edge| out.count(edge));
    out.count(event.edge());
    match event {
        Event::CycleDetected { edges, .. } => {
            out.count(0);
            edge_list(out, edges);
        }
        Event::SccMerged { component, absorbed, size, .. } => {
            out.count(1);
            vertex(out, log, *component);
            out.list(absorbed, |out, &label| vertex(out, log, label));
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

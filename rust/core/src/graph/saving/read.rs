//! Reads what `write` wrote. Input passes the same checks as a user's, and every index is checked.
//!
//! Version 1 holds a graph that has only grown. It has no ids, gives every vertex by its position, and
//! lacks a cycle's vertices, a watch's initial value and all that follows the history. Version 2 lacks assignments.
//! Version 3 lacks lower bounds, plans, throughputs, distances, and all from the flag for an open transaction on.

use std::sync::Arc;

use super::bytes::{Reader, damaged};
use super::{ENGINES, MODES};
use crate::problems::Formulation;
use crate::store::{EdgeIds, Numbers, Store, VertexId};
use crate::tools::arena::Id;
use crate::watch::Watch;
use crate::{
    Cycles, Engine, Event, Goal, IncrementalGraph, Number, Penalties, Plan, Problem, Result, Vertex, WatchId,
    WatchStatus,
};

/// Leaves room to count on without overflow.
const MOST_IDS: usize = usize::MAX / 2;

struct Body<'a, 'b> {
    input: &'b mut Reader<'a>,
    is_version_1: bool,
    store: Store,
}

pub(super) fn graph<'a>(input: &mut Reader<'a>, version: u32) -> Result<(IncrementalGraph, &'a [u8])> {
    let note = input.bytes()?;
    let mut graph = IncrementalGraph::new(input.choice(&ENGINES)?, input.choice(&MODES)?);
    let mut body = Body { input, is_version_1: version == 1, store: Store::default() };
    body.edges()?;
    if version >= 4 {
        body.list(Body::lower_bound)?;
    }
    let first_fraction = body.input.optional(body.store.next_id() + 1)?;
    body.list(|body| body.watch(graph.engine).map(|watch| graph.watches.push(watch)))?;
    // Only the file knows when the first fraction came, which may have gone since.
    if first_fraction.is_none() && body.store.first_fraction.is_some() {
        return Err(damaged("its first fraction is misplaced"));
    }
    graph.history.events = body.list(|body| body.event(graph.watches.made()))?;
    let events = &graph.history.events;
    let fractional = if body.is_version_1 {
        events.iter().rev().take_while(|event| first_fraction.is_some_and(|first| event.edge() >= first)).count()
    } else {
        body.input.below(events.len() + 1)?
    };
    graph.history.first_fractional = (fractional > 0).then(|| events.len() - fractional);
    if !body.is_version_1 {
        (graph.history.limit, graph.has_changed) = (body.input.optional(usize::MAX)?, body.input.flag()?);
    }
    let is_unsettled = version >= 4 && body.input.flag()?;
    if version >= 4 {
        body.list(|body| {
            let watch = body.input.below(graph.watches.made())?;
            body.declared_sources(&mut graph.watches[watch])
        })?;
    }
    graph.history.begin_change(false);
    graph.store = body.store;
    graph.store.first_fraction = first_fraction;
    graph.open = (0..graph.watches.made()).filter(|&id| !graph.watches[id].status.closed).map(WatchId).collect();
    graph.list_active_watches();
    if graph.cycles.restore(&graph.store, &mut graph.work)? && graph.cycles.mode == Cycles::Reject {
        return Err(damaged("it rejects cycles, but has one"));
    }
    if is_unsettled {
        graph.settle_quietly()?;
    }
    graph.recall_distances()?;
    Ok((graph, note))
}

impl Body<'_, '_> {
    fn list<T>(&mut self, mut read: impl FnMut(&mut Self) -> Result<T>) -> Result<Vec<T>> {
        (0..self.input.count()?).map(|_| read(self)).collect()
    }

    fn edges(&mut self) -> Result<()> {
        for position in 0..self.input.count()? {
            if self.store.add_vertex(self.input.signed()?)?.index() != position {
                return Err(damaged("a vertex is listed twice"));
            }
        }
        let mut next_id = 0;
        let ids = self.list(|body| {
            next_id += body.skipped_ids(next_id)? + 1;
            let ends = [body.position()?, body.position()?];
            let numbers =
                Numbers { capacity: body.input.number()?, weight: body.input.number()?, ..Numbers::default() };
            body.store.push_between(ends, numbers)?;
            Ok(next_id - 1)
        })?;
        self.store.ids = EdgeIds::new(ids, next_id + self.skipped_ids(next_id)?);
        Ok(())
    }

    fn lower_bound(&mut self) -> Result<()> {
        let id = self.id()?;
        self.store.set_lower(self.store.find_edge(id)?, self.input.number()?)
    }

    fn skipped_ids(&mut self, next_id: usize) -> Result<usize> {
        if self.is_version_1 { Ok(0) } else { self.input.below(MOST_IDS - next_id) }
    }

    fn position(&mut self) -> Result<VertexId> {
        self.input.below(self.store.vertex_slots()).map(VertexId::new)
    }

    fn vertex(&mut self) -> Result<Vertex> {
        if self.is_version_1 {
            self.position().map(|vertex| self.store.labels.label(vertex))
        } else {
            self.input.signed()
        }
    }

    fn id(&mut self) -> Result<usize> {
        self.input.below(self.store.next_id())
    }

    fn by_vertex(&mut self) -> Result<Vec<(Vertex, Number)>> {
        self.list(|body| Ok((body.vertex()?, body.input.number()?)))
    }

    fn penalties(&mut self) -> Result<Option<Penalties>> {
        let is_given = self.input.flag()?;
        is_given.then(|| Ok(Penalties { otherwise: self.input.number()?, listed: self.by_vertex()? })).transpose()
    }

    fn watch(&mut self, engine: Engine) -> Result<Watch> {
        let problem = match self.input.below(8)? {
            0 => Problem::MinCostFlow { demands: self.by_vertex()? },
            1 => Problem::MaxFlow { source: self.vertex()?, target: self.vertex()? },
            2 => Problem::ShortestPath { source: self.vertex()?, target: self.vertex()? },
            3 => Problem::Matching,
            4 => Problem::Assignment { unassigned: self.input.number()? },
            5 => Problem::Plan(Plan {
                demands: self.by_vertex()?,
                shortage: self.penalties()?,
                surplus: self.penalties()?,
                throughput: self.by_vertex()?,
            }),
            6 => Problem::LimitedMaxFlow {
                source: self.vertex()?,
                target: self.vertex()?,
                throughput: self.by_vertex()?,
            },
            _ => Problem::Distances {
                sources: self.list(Self::vertex)?,
                reverse: self.input.flag()?,
                longest: self.input.flag()?,
            },
        };
        let goal = match self.input.below(3)? {
            0 => Goal::Exact,
            1 => Goal::Within(f64::from_bits(self.input.unsigned()?)),
            _ => Goal::Threshold(self.input.value()?),
        };
        let mut watch = Watch::new(Formulation::new(Arc::new(problem), engine), goal)?;
        watch.status = WatchStatus {
            value: self.input.optional_value()?,
            reached: self.input.flag()?,
            // A watch that was made inside a what-if may name an id that has not been given out.
            reached_at: self.input.optional(MOST_IDS)?,
            closed: self.input.flag()?,
        };
        watch.initial_value = if self.is_version_1 { None } else { self.input.optional_value()? };
        if !watch.status.closed {
            watch.formulation.problem.vertices().try_for_each(|label| self.store.find_vertex(label).map(drop))?;
            watch.formulation.admit(&mut self.store)?;
        }
        Ok(watch)
    }

    fn declared_sources(&mut self, watch: &mut Watch) -> Result<()> {
        if watch.status.closed || !matches!(*watch.formulation.problem, Problem::Assignment { .. }) {
            return Err(damaged("it declares sources for a watch that is no open assignment"));
        }
        for (vertex, cost) in self.by_vertex()? {
            self.store.find_vertex(vertex)?;
            Formulation::admit_source(&mut self.store, vertex, cost)?;
            watch.formulation.sources.set(vertex, Some(cost));
        }
        Ok(())
    }

    fn event(&mut self, watches: usize) -> Result<Event> {
        let watch = |body: &mut Self| body.input.below(watches).map(WatchId);
        let edge = self.id()?;
        Ok(match self.input.below(if self.is_version_1 { 5 } else { 10 })? {
            0 => {
                let edges = self.list(Self::id)?;
                let cycle = if self.is_version_1 { self.sources_of(&edges)? } else { self.list(Self::vertex)? };
                Event::CycleDetected { edge, cycle, edges }
            }
            1 => Event::SccMerged {
                edge,
                component: self.vertex()?,
                absorbed: self.list(Self::vertex)?,
                size: self.input.below(MOST_IDS)?,
            },
            2 => Event::ThresholdReached { edge, watch: watch(self)?, value: self.input.value()? },
            3 => Event::Improved { edge, watch: watch(self)?, value: self.input.value()? },
            4 => Event::Unbounded { edge, watch: watch(self)?, edges: self.list(Self::id)? },
            5 => Event::CyclesCleared { edge },
            6 => Event::SccSplit { edge, component: self.vertex()?, parts: self.list(Self::vertex)? },
            7 => Event::ThresholdLost { edge, watch: watch(self)? },
            8 => Event::Worsened { edge, watch: watch(self)?, value: self.input.optional_value()? },
            _ => Event::DistancesChanged { edge, watch: watch(self)?, count: self.input.below(MOST_IDS)? },
        })
    }

    fn sources_of(&self, ids: &[usize]) -> Result<Vec<Vertex>> {
        ids.iter().map(|&id| Ok(self.store.edge(self.store.find_edge(id)?).source)).collect()
    }
}

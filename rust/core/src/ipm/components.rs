//! Cycles and components by the interior point method (`subsec:scc`).
//!
//! Every edge has cost -1 and capacity 1, and `t` is fixed. An edge that lies on no cycle can carry
//! at most `m delta` (`lemma:contract`), so one that carries more is contracted. When the queue is
//! empty the potentials fall along every remaining edge, which proves that no cycle is left.
//!
//! The constants are those for the largest graph that the log admits, so no edge count is needed.

use super::format::Format;
use super::walk::{Advance, Scope, Walk};
use crate::engine::ComponentTracker;
use crate::log::{EdgeId, Log, VertexId};
use crate::min_ratio::{Quality, oracle};
use crate::structures::arena::{Id, IdSet};
use crate::structures::union_find::UnionFind;
use crate::structures::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Result};

const FORMAT: Format = Format { fraction_bits: 100, length_bits: 96, delta: 1 << 40 };
const LOG_T: i32 = 34;
const CONTRACTION_FLOW: i128 = FORMAT.delta << 32;

/// Below 1, so that mending leaves room between the potentials of an edge's ends.
const QUALITY: Quality = Quality { bits: 10 };

pub(crate) struct ContractedComponents {
    walk: Walk,
    sets: UnionFind<VertexId>,
    rejects: bool,
    /// In a rejecting tracker, the arcs whose flow is not zero.
    loaded: IdSet<ArcId>,
}

fn node(root: VertexId) -> Node {
    Node::new(root.index())
}

impl ContractedComponents {
    /// Starts with the log's first `len` edges, whose components are `sets`.
    pub fn new(
        engine: Engine,
        log: &Log,
        len: usize,
        sets: UnionFind<VertexId>,
        rejects: bool,
        work: &mut Work,
    ) -> Result<Self> {
        let walk = Walk::new(FORMAT, LOG_T, Scope::UpperBound, oracle(engine, QUALITY));
        let mut tracker = Self { walk, sets, rejects, loaded: IdSet::default() };
        for edge in (0..len).map(EdgeId::new) {
            tracker.insert(log, edge, &mut Vec::new(), work)?;
            work.spend(16)?;
        }
        Ok(tracker)
    }

    /// Puts an edge between the current components of its ends, unless that makes it a loop.
    fn place(&mut self, log: &Log, arc: ArcId, flow: i128) {
        let ends = log.ends[EdgeId::new(arc.index())].map(|end| node(self.sets.find(end)));
        if ends[0] != ends[1] {
            self.walk.insert(arc, ends, -1, 1, flow);
        }
    }

    /// Contracts all the arcs at once, moving the edges of all their ends but the busiest. Returns
    /// how many moved.
    fn contract(&mut self, log: &Log, arcs: &[ArcId], merged: &mut Vec<VertexId>) -> usize {
        let mut moved = Vec::new();
        for &arc in arcs {
            let mut roots = log.ends[EdgeId::new(arc.index())].map(|end| self.sets.find(end));
            if roots[0] == roots[1] {
                continue;
            }
            roots.sort_by_key(|&root| self.walk.proof().leaving(node(root)).len());
            let [absorbed, kept] = roots;
            self.sets.absorb(kept, absorbed);
            merged.push(absorbed);
            loop {
                let Some(dart) = self.walk.proof().leaving(node(absorbed)).next() else { break };
                moved.push((dart.arc(), self.walk.remove(dart.arc())));
            }
        }
        moved.iter().for_each(|&(arc, flow)| self.place(log, arc, flow));
        moved.len()
    }
}

impl ComponentTracker for ContractedComponents {
    fn insert(&mut self, log: &Log, edge: EdgeId, merged: &mut Vec<VertexId>, work: &mut Work) -> Result<bool> {
        self.sets.grow(log.num_vertices());
        self.place(log, ArcId::new(edge.index()), 0);
        loop {
            match self.walk.advance(work)? {
                Advance::Idle => break,
                Advance::Mended => continue,
                Advance::Stepped { .. } => {}
            }
            let changed = self.walk.reports.iter().map(|&(arc, _)| arc);
            let grown: Vec<_> = changed.clone().filter(|&arc| self.walk.flow(arc) >= CONTRACTION_FLOW).collect();
            if !self.rejects {
                work.spend(16 * self.contract(log, &grown, merged))?;
                continue;
            }
            changed.for_each(|arc| _ = self.loaded.insert(arc));
            if !grown.is_empty() {
                return Ok(true);
            }
        }
        if !merged.is_empty() {
            merged.push(self.sets.find(log.ends[edge][0]));
        }
        Ok(!merged.is_empty())
    }

    /// The potentials still fall along the older edges, and the flow goes back to zero.
    fn retract(&mut self, log: &Log, first: EdgeId) -> bool {
        let is_ahead = self.walk.arcs.len() > first.index();
        if !is_ahead || !self.rejects {
            return !is_ahead;
        }
        self.walk.flush();
        self.walk.reports.iter().for_each(|&(arc, _)| _ = self.loaded.insert(arc));
        for arc in (first.index()..self.walk.arcs.len()).map(ArcId::new) {
            if self.walk.arcs[arc].ends[0].is_some() {
                self.walk.remove(arc);
            }
        }
        self.walk.truncate(first.index());
        while let Some(arc) = self.loaded.pop() {
            if arc.index() < first.index() {
                self.walk.remove(arc);
                self.place(log, arc, 0);
            }
        }
        true
    }

    fn rank(&mut self, vertex: VertexId) -> i128 {
        self.sets.grow(vertex.index() + 1);
        -self.walk.proof().potential(node(self.sets.find(vertex)))
    }
}

//! Cycles and components by the interior point method (`subsec:scc`).
//!
//! Every edge has cost -1 and capacity 1, and `t` is fixed. An edge that lies on no cycle can carry
//! at most `m delta` (`lemma:contract`), so one that carries more is contracted. When the queue is
//! empty the potentials fall along every remaining edge, which proves that no cycle is left.
//!
//! The constants are those for the largest graph that the store admits, so no edge count is needed.

use super::fixed_point::FixedPoint;
use super::iterate::Iterate;
use super::search::{Advance, Mending, Quality, Scope};
use crate::engine::{ComponentTracker, Insertion, Upkeep};
use crate::paper::effort::REFRESH_WORK;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::arena::{Id, IdSet};
use crate::tools::union_find::UnionFind;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Result};

/// `delta` is 2^-60, which keeps `CONTRACTION_FLOW` far below the capacity. Lengths stay near 2^56 at most, so
/// their sums fit.
const FIXED_POINT: FixedPoint = FixedPoint { fraction_bits: 100, length_bits: 96, delta: 1 << 40 };

/// `t` is far above `LARGEST_SHARE`, so an edge with little flow is queued until the potentials fall along it.
const LOG_T: i32 = 34;

/// Above `m delta`, as the store holds fewer than 2^32 edges.
const CONTRACTION_FLOW: i128 = FIXED_POINT.delta << 32;

/// Below 1, so that mending leaves room between the potentials of an edge's ends.
const QUALITY: Quality = Quality { bits: 10, least_slack: 0 };

pub(crate) struct ContractedComponents {
    iterate: Iterate,
    mending: Mending,
    sets: UnionFind<VertexId>,
    rejects: bool,
    /// In a rejecting tracker, the arcs whose flow is not zero.
    loaded: IdSet<ArcId>,
}

fn node(root: VertexId) -> Node {
    Node::new(root.index())
}

impl ContractedComponents {
    /// Starts with the edges in the store's first `len` slots, whose components are `sets`.
    pub fn new(
        engine: Engine,
        store: &Store,
        len: usize,
        sets: UnionFind<VertexId>,
        rejects: bool,
        work: &mut Work,
    ) -> Result<Self> {
        let (iterate, mending) = (Iterate::new(FIXED_POINT, LOG_T), Mending::new(engine, QUALITY, Scope::UpperBound));
        let mut tracker = Self { iterate, mending, sets, rejects, loaded: IdSet::default() };
        for edge in store.edges_in(0..len) {
            tracker.insert(store, edge, &mut Vec::new(), work)?;
            work.spend(REFRESH_WORK)?;
        }
        Ok(tracker)
    }

    /// A vertex that stands for this one's component.
    pub fn root(&mut self, vertex: VertexId) -> VertexId {
        self.sets.grow(vertex.index() + 1);
        self.sets.find(vertex)
    }

    /// Puts an edge between the current components of its ends, unless that makes it a loop.
    fn place(&mut self, store: &Store, arc: ArcId, flow: i128) {
        let ends = store.ends[EdgeId::new(arc.index())].map(|end| node(self.sets.find(end)));
        if ends[0] != ends[1] {
            self.iterate.insert(arc, ends, -1, 1, flow);
            self.mending.insert(&self.iterate, arc);
        }
    }

    /// Contracts all the arcs at once, moving the edges of all their ends but the busiest. Returns
    /// how many moved.
    fn contract(&mut self, store: &Store, arcs: &[ArcId], merged: &mut Vec<VertexId>) -> usize {
        let mut moved = Vec::new();
        for &arc in arcs {
            let mut roots = store.ends[EdgeId::new(arc.index())].map(|end| self.sets.find(end));
            if roots[0] == roots[1] {
                continue;
            }
            roots.sort_by_key(|&root| self.mending.search.leaving(node(root)).len());
            let [absorbed, kept] = roots;
            self.sets.absorb(kept, absorbed);
            merged.push(absorbed);
            loop {
                let Some(dart) = self.mending.search.leaving(node(absorbed)).next() else { break };
                moved.push((dart.arc(), self.mending.remove(&mut self.iterate, dart.arc())));
            }
        }
        moved.iter().for_each(|&(arc, flow)| self.place(store, arc, flow));
        moved.len()
    }
}

impl ComponentTracker for ContractedComponents {
    fn insert(
        &mut self,
        store: &Store,
        edge: EdgeId,
        merged: &mut Vec<VertexId>,
        work: &mut Work,
    ) -> Result<Insertion> {
        self.sets.grow(store.vertex_slots());
        self.place(store, ArcId::new(edge.index()), 0);
        loop {
            match self.mending.advance(&mut self.iterate, work)? {
                Advance::Idle => break,
                Advance::Mended => continue,
                Advance::Stepped => {}
            }
            let changed = self.mending.reports.iter().map(|&(arc, _)| arc);
            let grown: Vec<_> = changed.clone().filter(|&arc| self.iterate.flow(arc) >= CONTRACTION_FLOW).collect();
            if !self.rejects {
                work.spend(REFRESH_WORK * self.contract(store, &grown, merged))?;
                continue;
            }
            changed.for_each(|arc| _ = self.loaded.insert(arc));
            if !grown.is_empty() {
                return Ok(Insertion::ClosesCycle);
            }
        }
        if !merged.is_empty() {
            merged.push(self.sets.find(store.ends[edge][0]));
        }
        Ok(Insertion::closing_if(!merged.is_empty()))
    }

    /// The potentials still fall along the older edges, and the flow goes back to zero.
    fn retract(&mut self, store: &Store, first: EdgeId) -> Upkeep {
        let is_ahead = self.iterate.arcs.len() > first.index();
        if !is_ahead || !self.rejects {
            return Upkeep::followed_if(!is_ahead);
        }
        self.mending.flush(&mut self.iterate);
        self.mending.reports.iter().for_each(|&(arc, _)| _ = self.loaded.insert(arc));
        for arc in (first.index()..self.iterate.arcs.len()).map(ArcId::new) {
            if self.iterate.arcs[arc].ends[0].is_some() {
                self.mending.remove(&mut self.iterate, arc);
            }
        }
        self.mending.truncate(&mut self.iterate, first.index());
        while let Some(arc) = self.loaded.pop() {
            if arc.index() < first.index() {
                self.mending.remove(&mut self.iterate, arc);
                self.place(store, arc, 0);
            }
        }
        Upkeep::Followed
    }

    fn rank(&mut self, vertex: VertexId) -> i128 {
        let root = self.root(vertex);
        -self.mending.search.potential(node(root))
    }
}

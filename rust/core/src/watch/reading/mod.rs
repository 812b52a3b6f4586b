//! The optimal solution as the user last read it, and what has changed in it.
//!
//! Every solution is a flow on the edges, which is 1 on a path or in a matching. A reading follows the optimiser's flow
//! where that has moved, except that it stays as it is wherever it still ties. So a solution does not change for
//! nothing, whatever a what-if or a new start has done to the optimiser.

mod flow;
mod ties;

use std::sync::Arc;

use rustc_hash::FxHashMap;

use crate::problems::witnesses::used_edges;
use crate::problems::{Formulation, Optimiser};
use crate::store::{EdgeId, Store};
use crate::work::{Work, effort};
use crate::{Amounts, Changes, PairChange, Problem, Result, Value, Vertex};
use flow::PatchedFlow;
use ties::{Difference, Ties};

/// An edge's flow at some earlier time. The edge may have gone since.
#[derive(Clone, Copy, Debug)]
struct Former {
    ends: [Vertex; 2],
    flow: Value,
}

/// What the last call of `changes` saw, where the reading differs from that now. `None` before the first call.
type Unreported = Option<FxHashMap<usize, Former>>;

/// What a what-if must put back. The outermost has depth 1.
struct Bookmark {
    depth: usize,
    problem: Arc<Problem>,
    next_id: usize,
    unreported: Unreported,
    overwritten: Vec<(usize, Former)>,
}

pub(crate) struct Reading {
    flow: PatchedFlow,
    /// The problem and the next edge id at the last reading.
    problem: Arc<Problem>,
    next_id: usize,
    /// The edges that have changed since, with their ends.
    changed: FxHashMap<usize, [Vertex; 2]>,
    ties: Ties,
    unreported: Unreported,
    /// The depth of what-ifs at the first reading.
    first_depth: usize,
    bookmarks: Vec<Bookmark>,
}

/// What a reading is made of. The optimiser holds an optimum.
pub(crate) struct Source<'a> {
    pub formulation: &'a Formulation,
    pub store: &'a Store,
    pub optimiser: &'a mut (dyn Optimiser + 'static),
}

impl Reading {
    pub fn first(Source { formulation, store, optimiser }: Source, depth: usize) -> Self {
        optimiser.drain_moved(store);
        Self {
            flow: PatchedFlow::new(optimiser.flows(store)),
            problem: formulation.problem.clone(),
            next_id: store.next_id(),
            changed: FxHashMap::default(),
            ties: Ties::default(),
            unreported: None,
            first_depth: depth,
            bookmarks: Vec::new(),
        }
    }

    /// Hears that an edge has new numbers, or is back.
    pub fn note_change(&mut self, store: &Store, edge: EdgeId) {
        self.changed.insert(store.id(edge), store.ends_of(edge));
    }

    /// Hears that an edge goes. Of those that never mattered, nothing is kept.
    pub fn note_removal(&mut self, store: &Store, edge: EdgeId) {
        let (id, ends) = (store.id(edge), store.ends_of(edge));
        if !self.flow.get(id).is_zero() || self.ties.touch(&self.problem, ends) {
            self.changed.insert(id, ends);
        } else {
            self.changed.remove(&id);
        }
    }

    /// Hears that a source has another cost of going without, which may end a tie.
    pub fn note_source(&mut self, source: Vertex) {
        self.changed.extend(self.ties.at_source(source));
    }

    /// Brings the reading up to date, inside `depth` what-ifs. After an error it is as it was, but needs a new optimiser.
    pub fn update(&mut self, source: Source, depth: usize, work: &mut Work) -> Result<()> {
        let Source { formulation, store, optimiser } = source;
        let differences = self.differences(formulation, store, optimiser);
        work.spend(effort::LOOKUP * differences.len())?;
        if depth > self.bookmarks.last().map_or(self.first_depth, |bookmark| bookmark.depth) {
            let (problem, unreported) = (self.problem.clone(), self.unreported.clone());
            self.bookmarks.push(Bookmark {
                depth,
                problem,
                next_id: self.next_id,
                unreported,
                overwritten: Vec::new(),
            });
        }
        // What met other demands need not meet these.
        let may_tie = Arc::ptr_eq(&self.problem, &formulation.problem);
        for Difference { id, ends, old, new } in self.ties.sift(formulation, store, differences, may_tie) {
            self.overwrite(id, Former { ends, flow: old }, new);
        }
        (self.problem, self.next_id, self.changed) =
            (formulation.problem.clone(), store.next_id(), FxHashMap::default());
        self.flow.tidy(store, formulation.flow_places(store));
        Ok(())
    }

    /// Where the optimiser's flow differs from the reading, but for the ties that nothing has touched.
    fn differences(
        &mut self,
        formulation: &Formulation,
        store: &Store,
        optimiser: &mut dyn Optimiser,
    ) -> Vec<Difference> {
        let places = formulation.flow_places(store);
        let moved = optimiser.drain_moved(store).filter(|_| Arc::ptr_eq(&self.problem, &formulation.problem));
        let Some(moved) = moved else {
            self.ties = Ties::default();
            let ends = |id| {
                store
                    .find_edge(id)
                    .map_or_else(|_| self.changed.get(&id).copied().unwrap_or_default(), |edge| store.ends_of(edge))
            };
            let differing = self.flow.differences(&optimiser.flows(store));
            return differing.into_iter().map(|(id, old, new)| Difference { id, ends: ends(id), old, new }).collect();
        };
        let new = (self.next_id..store.next_id()).filter_map(|id| store.find_edge(id).ok());
        let mut open = self.changed.clone();
        open.reserve(moved.len() + store.next_id().saturating_sub(self.next_id).min(store.len()));
        open.extend(moved.into_iter().chain(new).map(|edge| (store.id(edge), store.ends_of(edge))));
        self.ties.reopen(&formulation.problem, &mut open);
        let difference = |(id, ends)| {
            let edge = store.find_edge(id).ok();
            let new = Value::new(edge.map_or(0, |edge| optimiser.flow(store, edge)).into(), places);
            // An id that a what-if has taken back may belong to another edge by now.
            Difference { id, ends: edge.map_or(ends, |edge| store.ends_of(edge)), old: self.flow.get(id), new }
        };
        open.into_iter().map(difference).filter(|difference| difference.old != difference.new).collect()
    }

    fn overwrite(&mut self, id: usize, former: Former, flow: Value) {
        self.flow.set(id, flow);
        self.bookmarks.last_mut().into_iter().for_each(|bookmark| bookmark.overwritten.push((id, former)));
        if let Some(unreported) = &mut self.unreported
            && unreported.entry(id).or_insert(former).flow == flow
        {
            unreported.remove(&id);
        }
    }

    /// Returns to the last reading before the what-if of this depth, or to none if there was none.
    pub fn before_what_if(mut self: Box<Self>, depth: usize) -> Option<Box<Self>> {
        while let Some(bookmark) = self.bookmarks.pop_if(|bookmark| bookmark.depth >= depth) {
            (self.problem, self.next_id, self.unreported) = (bookmark.problem, bookmark.next_id, bookmark.unreported);
            for (id, Former { ends, flow }) in bookmark.overwritten.into_iter().rev() {
                self.flow.set(id, flow);
                self.changed.insert(id, ends);
            }
        }
        (self.first_depth < depth).then_some(self)
    }

    /// The flow of a reading that is up to date.
    pub fn flow(&mut self, formulation: &Formulation, store: &Store) -> Amounts {
        self.flow.whole(store, formulation.flow_places(store)).clone()
    }

    /// What differs in a reading that is up to date from the last call.
    pub fn changes(&mut self, formulation: &Formulation, store: &Store) -> Changes {
        let mut edges: Vec<_> = match self.unreported.replace(FxHashMap::default()) {
            Some(unreported) => unreported.into_iter().collect(),
            None => {
                let unused = |edge| Former { ends: store.ends_of(edge), flow: Value::ZERO };
                let flow = self.flow(formulation, store);
                used_edges(store, &flow).map(|edge| (store.id(edge), unused(edge))).collect()
            }
        };
        edges.sort_unstable_by_key(|&(id, _)| id);
        if !formulation.problem.is_two_sided() {
            return Changes::Flows(edges.into_iter().map(|(id, _)| (id, self.flow.get(id))).collect());
        }
        let (mut pairs, mut rows) = (Vec::new(), FxHashMap::default());
        for (_, Former { ends: [source, target], flow }) in edges {
            let row = *rows.entry(source).or_insert(pairs.len());
            pairs.extend((row == pairs.len()).then_some(PairChange { source, old_target: None, target: None }));
            *if flow.is_zero() { &mut pairs[row].target } else { &mut pairs[row].old_target } = Some(target);
        }
        pairs.retain(|pair| pair.old_target != pair.target);
        Changes::Pairs(pairs)
    }

    /// The vertices that the next `changes` may name, though they have gone.
    pub fn vertices(&self) -> impl Iterator<Item = Vertex> {
        let unreported = self.unreported.iter().flat_map(|unreported| unreported.values().map(|former| &former.ends));
        unreported.chain(self.changed.values()).flatten().copied()
    }
}

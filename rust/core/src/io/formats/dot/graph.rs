//! What Graphviz remembers of a graph between its statements: the subgraphs, and which edges are the same.

use std::collections::hash_map::Entry;
use std::ops::Range;
use std::sync::Arc;

use rustc_hash::{FxHashMap, FxHashSet};

use crate::Result;
use crate::io::Output;
use crate::io::formats::attributes::{Collector, Terms};
use crate::io::lines::Line;

pub(super) type Label = Arc<str>;

#[derive(Default)]
pub(super) struct Subgraph {
    /// The defaults for edges that it sets itself.
    pub defaults: Terms,
    /// Its nodes, with those of the subgraphs in it, in the order of their first mention.
    pub members: Vec<Label>,
    seen: FxHashSet<Label>,
    /// Where the named subgraphs in it are kept. A name means nothing outside its parent.
    pub children: FxHashMap<String, usize>,
}

impl Subgraph {
    /// Returns whether the node is new to it.
    pub fn admit(&mut self, node: &Label) -> bool {
        let is_new = self.seen.insert(node.clone());
        self.members.extend(is_new.then(|| node.clone()));
        is_new
    }
}

/// What a statement says of each of its edges.
pub(super) struct Description {
    pub own: Terms,
    pub defaults: Terms,
    /// Edges with the same ends and the same key are one.
    pub key: Option<Label>,
}

/// An edge that a later statement can name again.
struct Known {
    key: Option<Label>,
    /// Its place among the edges that were collected, where it may stand both ways.
    edges: Range<usize>,
}

#[derive(Default)]
pub(super) struct Graph {
    pub is_directed: bool,
    /// Whether it has no two edges with the same ends.
    is_strict: bool,
    is_mirrored: bool,
    known: FxHashMap<([Label; 2], Option<Label>), Known>,
}

impl Graph {
    pub fn new(is_directed: bool, is_strict: bool, output: &mut Output) -> Self {
        Self { is_directed, is_strict, is_mirrored: !is_directed && output.note_undirected(), ..Self::default() }
    }

    /// Makes an edge, or gives the statement's own attributes to the one that it names again.
    pub fn edge(
        &mut self,
        line: Line,
        [tail, head]: [&Label; 2],
        Description { own, defaults, key }: &Description,
        collector: &mut Collector,
        output: &mut Output,
    ) -> Result<()> {
        let mut vacancy = None;
        if self.is_strict || key.is_some() {
            let ends = if self.is_directed || tail <= head { [tail, head] } else { [head, tail] };
            match self.known.entry((ends.map(Label::clone), key.clone().filter(|_| !self.is_strict))) {
                Entry::Vacant(vacant) => vacancy = Some(vacant),
                Entry::Occupied(known) => {
                    // With another key it would be a second edge, which a strict graph drops.
                    let terms = if key.is_none() || *key == known.get().key { *own } else { Terms::default() };
                    return collector.amend(line, known.get().edges.clone(), terms, output);
                }
            }
        }
        let (first, terms) = (collector.edges(), own.over(*defaults));
        collector.push(line, [tail, head], terms, output)?;
        if self.is_mirrored && tail != head {
            collector.push(line, [head, tail], terms, output)?;
        }
        vacancy
            .into_iter()
            .for_each(|vacant| _ = vacant.insert(Known { key: key.clone(), edges: first..collector.edges() }));
        Ok(())
    }
}

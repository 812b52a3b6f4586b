//! A tree that can go back to any earlier state, in time proportional to what has changed since.

use super::tree::{Label, Tree};
use crate::Value;
use crate::store::VertexId;
use crate::tools::arena::{Arena, Id};

enum Undo {
    Label(VertexId, Label),
    Tree(Box<Tree>),
}

/// The entries from `published` on are those of the change under examination. It has either one entry for each vertex
/// that it has touched, or one for the whole tree.
#[derive(Default)]
pub(super) struct JournalledTree {
    pub tree: Tree,
    entries: Vec<Undo>,
    published: usize,
    /// Where each vertex's entry stands after `published`, if it has one there.
    offsets: Arena<VertexId, u32>,
}

impl JournalledTree {
    pub fn new(tree: Tree) -> Self {
        Self { tree, ..Self::default() }
    }

    #[inline]
    fn entry_of(&self, vertex: VertexId) -> Option<Label> {
        match self.entries.get(self.published + *self.offsets.get(vertex)? as usize)? {
            &Undo::Label(owner, old) if owner == vertex => Some(old),
            _ => None,
        }
    }

    /// The label before the change under examination.
    #[inline]
    pub fn old_label(&self, vertex: VertexId) -> Label {
        self.entry_of(vertex).unwrap_or_else(|| self.tree.label(vertex))
    }

    #[inline]
    pub fn set(&mut self, vertex: VertexId, label: Label) {
        let old = self.tree.set(vertex, label);
        if self.entry_of(vertex).is_none() {
            *self.offsets.entry(vertex) = (self.entries.len() - self.published) as u32;
            self.entries.push(Undo::Label(vertex, old));
        }
    }

    /// Takes the place of all that the change under examination has done.
    pub fn replace(&mut self, tree: Tree) {
        self.drop_unpublished();
        self.entries.push(Undo::Tree(Box::new(std::mem::replace(&mut self.tree, tree))));
    }

    /// Tells of each vertex to which the change under examination has given another distance, with the old one.
    pub fn for_each_change(&self, mut visit: impl FnMut(VertexId, Option<Value>)) {
        for entry in &self.entries[self.published..] {
            match entry {
                &Undo::Label(vertex, old) if { old.distance } != { self.tree.label(vertex).distance } => {
                    visit(vertex, self.tree.value(old))
                }
                Undo::Label(..) => {}
                Undo::Tree(old) => {
                    let vertices = (0..old.labels.len().max(self.tree.labels.len())).map(VertexId::new);
                    let distances = vertices.map(|vertex| (vertex, old.value(old.label(vertex))));
                    distances
                        .filter(|&(vertex, old)| old != self.tree.value(self.tree.label(vertex)))
                        .for_each(|(vertex, old)| visit(vertex, old));
                }
            }
        }
    }

    /// Ends the change under examination.
    pub fn publish(&mut self) {
        self.published = self.entries.len();
    }

    /// A state to go back to, between two changes.
    pub fn bookmark(&self) -> usize {
        self.published
    }

    /// Gives up all bookmarks, between two changes.
    pub fn forget(&mut self) {
        /// Room for this many is kept, so that small changes allocate nothing.
        const KEPT_ROOM: usize = 1024;
        self.entries.clear();
        self.entries.shrink_to(KEPT_ROOM);
        self.published = 0;
    }

    pub fn drop_unpublished(&mut self) {
        self.return_to(self.published);
    }

    pub fn return_to(&mut self, bookmark: usize) {
        for entry in self.entries.drain(bookmark..).rev() {
            match entry {
                Undo::Label(vertex, old) => _ = self.tree.set(vertex, old),
                Undo::Tree(old) => self.tree = *old,
            }
        }
        self.published = bookmark;
    }
}

//! The components as users know them: with names and sizes.

use crate::Result;
use crate::components::tarjan::Tarjan;
use crate::store::{Store, VertexId};
use crate::tools::arena::{Arena, Id};
use crate::tools::union_find::UnionFind;
use crate::work::Work;

/// A set's root is its name, the earliest-mentioned vertex. Vertices past the end are singletons.
#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    pub sets: UnionFind<VertexId>,
    /// The number of vertices less the number of components.
    pub merges: usize,
}

impl Partition {
    /// The store's components from scratch, and a topological rank for each vertex.
    pub fn of(store: &Store, work: &mut Work) -> Result<(Self, Arena<VertexId, u32>)> {
        let rank =
            Tarjan::default().components(store.num_vertices(), store.ends.values().iter().copied(), work)?.clone();
        let (mut partition, mut names) = (Self::default(), vec![VertexId::NONE; rank.len()]);
        for (vertex, &rank) in rank.iter() {
            let name = &mut names[(u32::MAX - rank) as usize];
            match name.get() {
                Some(name) => _ = partition.merge(&mut [name, vertex]),
                None => *name = vertex,
            }
        }
        Ok((partition, rank))
    }

    pub fn name(&mut self, vertex: VertexId) -> VertexId {
        if vertex.index() < self.sets.len() { self.sets.find(vertex) } else { vertex }
    }

    /// Joins the distinct components of `members`, which become their former names, earliest first.
    /// Returns the new size.
    pub fn merge(&mut self, members: &mut [VertexId]) -> usize {
        for member in members.iter_mut() {
            self.sets.grow(member.index() + 1);
            *member = self.sets.find(*member);
        }
        members.sort_unstable();
        members[1..].iter().for_each(|&absorbed| self.sets.absorb(members[0], absorbed));
        self.merges += members.len() - 1;
        self.sets.size(members[0])
    }
}

//! What every engine offers for strongly connected components.

use super::Upkeep;
use crate::Result;
use crate::store::{EdgeId, Store, VertexId};
use crate::work::{Stats, Work};

/// What a new edge does to the components.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Insertion {
    /// It lies within one, or leads from one to a later one.
    InOrder,
    /// It closes a cycle between components. A tracker that rejects cycles must then be retracted.
    ClosesCycle,
}

impl Insertion {
    #[inline]
    pub fn closing_if(condition: bool) -> Self {
        if condition { Self::ClosesCycle } else { Self::InOrder }
    }
}

/// Keeps the strongly connected components of the edges in the store's first slots. In a tracker that
/// was made to reject cycles nothing ever merges.
pub(crate) trait ComponentTracker: Send + Sync {
    /// Takes in the next edge, which is no loop. If components merge, `merged` receives a vertex of each. After an
    /// error the tracker is of no more use.
    fn insert(&mut self, store: &Store, edge: EdgeId, merged: &mut Vec<VertexId>, work: &mut Work)
    -> Result<Insertion>;

    /// Forgets the edges from `first` on, which the store still has.
    fn retract(&mut self, store: &Store, first: EdgeId) -> Upkeep;

    /// Forgets edges that the store has lost.
    fn remove(&mut self, _: &Store, _: &[EdgeId]) -> Upkeep {
        Upkeep::Restart
    }

    /// Divides a component that no longer holds together. Like `revive`, it cannot be interrupted.
    fn split(&mut self, _: &Store, _: &Split, _: &mut Stats) -> Upkeep {
        Upkeep::Restart
    }

    /// Takes in a removed edge that the store has again.
    fn revive(&mut self, _: &Store, _: EdgeId, _: &mut Stats) -> Upkeep {
        Upkeep::Restart
    }

    /// A number that grows along every edge between components.
    fn rank(&mut self, vertex: VertexId) -> i128;
}

/// A component that falls apart.
#[derive(Clone, Debug)]
pub(crate) struct Split {
    pub name: VertexId,
    /// All the parts but one, which is the rest.
    pub pieces: Pieces,
}

/// Sets of vertices, one after the other, as there can be one for each vertex.
#[derive(Clone, Debug, Default)]
pub(crate) struct Pieces {
    pub vertices: Vec<VertexId>,
    sizes: Vec<u32>,
}

impl Pieces {
    pub fn len(&self) -> usize {
        self.sizes.len()
    }

    pub fn is_empty(&self) -> bool {
        self.sizes.is_empty()
    }

    pub fn push(&mut self, piece: &[VertexId]) {
        self.vertices.extend(piece);
        self.sizes.push(piece.len() as u32);
    }

    pub fn iter(&self) -> impl Iterator<Item = &[VertexId]> {
        self.sizes.iter().scan(&self.vertices[..], |rest, &size| rest.split_off(..size as usize))
    }

    pub fn without_largest(mut self) -> Self {
        if let Some(largest) = (0..self.len()).max_by_key(|&piece| self.sizes[piece]) {
            let start = self.sizes[..largest].iter().sum::<u32>() as usize;
            self.vertices.drain(start..start + self.sizes.remove(largest) as usize);
        }
        self
    }

    /// Groups vertices by numbers below `count`, in linear time. Pieces keep the order of their first vertices.
    pub fn grouped(count: usize, numbered: impl Iterator<Item = (usize, VertexId)> + Clone) -> Self {
        let mut sizes = vec![0; count];
        numbered.clone().for_each(|(number, _)| sizes[number] += 1);
        let (mut pieces, mut next) = (Self::default(), vec![0; count]);
        for (number, vertex) in numbered {
            if let size @ 1.. = std::mem::take(&mut sizes[number]) {
                next[number] = pieces.vertices.len() as u32;
                pieces.vertices.resize(pieces.vertices.len() + size as usize, vertex);
                pieces.sizes.push(size);
            }
            pieces.vertices[next[number] as usize] = vertex;
            next[number] += 1;
        }
        pieces
    }
}

impl<Piece: AsRef<[VertexId]>> FromIterator<Piece> for Pieces {
    fn from_iter<All: IntoIterator<Item = Piece>>(all: All) -> Self {
        let mut pieces = Self::default();
        all.into_iter().for_each(|piece| pieces.push(piece.as_ref()));
        pieces
    }
}

//! A set of vertices that is quick to build and to ask.

use rustc_hash::FxHashSet;

use crate::Vertex;

/// A table may have this many places for each member. It is then no larger than a hash set.
const SPARSEST_TABLE: u64 = 16;

pub(super) enum VertexSet {
    Table { least: Vertex, is_member: Vec<bool> },
    Hashed(FxHashSet<Vertex>),
}

impl VertexSet {
    pub fn of(members: &[Vertex]) -> Self {
        let (least, most) = members
            .iter()
            .fold((Vertex::MAX, Vertex::MIN), |(least, most), &vertex| (least.min(vertex), most.max(vertex)));
        if most.abs_diff(least) >= SPARSEST_TABLE * members.len() as u64 {
            return Self::Hashed(members.iter().copied().collect());
        }
        let mut is_member = vec![false; most.abs_diff(least) as usize + 1];
        members.iter().for_each(|vertex| is_member[vertex.abs_diff(least) as usize] = true);
        Self::Table { least, is_member }
    }

    #[inline]
    pub fn contains(&self, vertex: Vertex) -> bool {
        match self {
            Self::Table { least, is_member } => {
                let place = usize::try_from(vertex.wrapping_sub(*least).cast_unsigned());
                place.is_ok_and(|place| is_member.get(place) == Some(&true))
            }
            Self::Hashed(members) => members.contains(&vertex),
        }
    }
}

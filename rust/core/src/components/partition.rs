//! The components as users know them: each is named by its earliest-mentioned vertex.
//!
//! A merge moves the smaller groups into the largest, and a split moves only the pieces that leave.
//! Either takes O(log n) for each vertex that moves, amortised.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use crate::engine::Split;
use crate::store::VertexId;
use crate::tools::arena::{Arena, Id, Pool, id_type};
use crate::tools::union_find::UnionFind;

id_type!(
    /// A component that has, or has had, several vertices.
    GroupId
);

#[derive(Clone, Debug, Default)]
struct Group {
    name: VertexId,
    size: u32,
    /// Also holds vertices that have left, and those that came back twice.
    members: BinaryHeap<Reverse<VertexId>>,
}

#[derive(Clone, Debug, Default)]
pub(crate) struct Partition {
    /// `NONE`, or past the end, for a vertex on its own.
    group_of: Arena<VertexId, GroupId>,
    groups: Pool<GroupId, Group>,
    /// The number of vertices less the number of components.
    pub merges: usize,
}

impl Partition {
    /// Puts each vertex, in turn, with the earlier vertex or itself that `names` gives.
    pub fn from_names(names: impl IntoIterator<Item = VertexId>) -> Self {
        let mut partition = Self::default();
        for (vertex, name) in (0..).map(VertexId::new).zip(names).filter(|(vertex, name)| vertex != name) {
            let group = partition.group(name).unwrap_or_else(|| partition.found(&[name]));
            partition.join(group, vertex);
            partition.merges += 1;
        }
        partition
    }

    /// From the component numbers of `Tarjan`.
    pub fn from_ranks(ranks: &Arena<VertexId, u32>) -> Self {
        let mut names = Arena::<VertexId, VertexId>::default();
        Self::from_names(ranks.iter().map(|(vertex, &rank)| {
            let name = names.entry(VertexId::new((u32::MAX - rank) as usize));
            *name = name.get().unwrap_or(vertex);
            *name
        }))
    }

    /// The same components among the first `len` vertices, with their names as roots.
    pub fn to_sets(&self, len: usize) -> UnionFind<VertexId> {
        let mut sets = UnionFind::default();
        for _ in 0..len {
            let vertex = sets.push();
            if self.name(vertex) != vertex {
                sets.absorb(self.name(vertex), vertex);
            }
        }
        sets
    }

    #[inline]
    fn group(&self, vertex: VertexId) -> Option<GroupId> {
        self.group_of.get(vertex)?.get()
    }

    #[inline]
    pub fn name(&self, vertex: VertexId) -> VertexId {
        self.group(vertex).map_or(vertex, |group| self.groups[group].name)
    }

    pub fn size(&self, vertex: VertexId) -> usize {
        self.group(vertex).map_or(1, |group| self.groups[group].size as usize)
    }

    /// The vertices of a vertex's component, earliest first.
    pub fn members(&self, vertex: VertexId) -> Vec<VertexId> {
        let Some(group) = self.group(vertex) else { return vec![vertex] };
        let listed = self.groups[group].members.iter().map(|&Reverse(member)| member);
        let mut members: Vec<_> = listed.filter(|&member| self.group_of[member] == group).collect();
        members.sort_unstable();
        members.dedup();
        members
    }

    fn largest(&self, members: &[VertexId]) -> VertexId {
        members.iter().copied().max_by_key(|&member| self.size(member)).unwrap_or_default()
    }

    /// The split that would undo a merge of these components.
    pub fn undoing(&self, members: &[VertexId]) -> Split {
        let largest = self.largest(members);
        Split {
            name: members.iter().map(|&member| self.name(member)).min().unwrap_or_default(),
            pieces: members.iter().filter(|&&member| member != largest).map(|&member| self.members(member)).collect(),
        }
    }

    /// Joins the distinct components of `members`, which become their former names, earliest first.
    /// Returns the new size.
    pub fn merge(&mut self, members: &mut [VertexId]) -> usize {
        members.iter_mut().for_each(|member| *member = self.name(*member));
        members.sort_unstable();
        let largest = self.largest(members);
        let kept = self.group(largest).unwrap_or_else(|| self.found(&[largest]));
        for &name in members.iter().filter(|&&name| name != largest) {
            let Some(absorbed) = self.group(name) else {
                self.join(kept, name);
                continue;
            };
            for Reverse(member) in std::mem::take(&mut self.groups[absorbed].members) {
                if self.group_of[member] == absorbed {
                    self.join(kept, member);
                }
            }
            self.groups.release(absorbed);
        }
        self.merges += members.len() - 1;
        self.groups[kept].size as usize
    }

    fn found(&mut self, members: &[VertexId]) -> GroupId {
        let group = self.groups.add(Group::default());
        members.iter().for_each(|&member| self.join(group, member));
        group
    }

    fn join(&mut self, id: GroupId, vertex: VertexId) {
        *self.group_of.entry(vertex) = id;
        let group = &mut self.groups[id];
        group.members.push(Reverse(vertex));
        (group.name, group.size) = (group.name.min(vertex), group.size + 1);
    }

    /// Returns the names of all the parts: those of the pieces, and last that of the rest.
    pub fn split(&mut self, Split { name, pieces }: &Split) -> Vec<VertexId> {
        let id = self.group_of[*name];
        let mut names = Vec::with_capacity(pieces.len() + 1);
        for piece in pieces.iter() {
            match *piece {
                [alone] => self.group_of[alone] = GroupId::NONE,
                _ => _ = self.found(piece),
            }
            self.groups[id].size -= piece.len() as u32;
            names.push(self.name(piece[0]));
        }
        self.merges -= pieces.len();
        let rest = &mut self.groups[id];
        if rest.members.len() > 2 * rest.size as usize {
            let mut members = std::mem::take(&mut rest.members).into_vec();
            members.retain(|&Reverse(member)| self.group_of[member] == id);
            members.sort_unstable();
            members.dedup();
            members.shrink_to_fit();
            rest.members = members.into();
        }
        while let Some(&Reverse(earliest)) = rest.members.peek() {
            rest.name = earliest;
            if self.group_of[earliest] == id {
                break;
            }
            rest.members.pop();
        }
        let name = rest.name;
        if rest.size == 1 {
            (rest.members, self.group_of[name]) = Default::default();
            self.groups.release(id);
        }
        names.push(name);
        names
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn agrees_with_lists_of_members() {
        let (mut random, mut partition) = (fastrand::Rng::with_seed(4), Partition::default());
        let mut naive: Vec<_> = (0..30).map(|vertex| vec![VertexId::new(vertex)]).collect();
        for _ in 0..3000 {
            let mut one = naive.swap_remove(random.usize(..naive.len()));
            if !naive.is_empty() && (one.len() == 1 || random.bool()) {
                let other = naive.swap_remove(random.usize(..naive.len()));
                assert_eq!(partition.merge(&mut [one[0], other[0]]), one.len() + other.len());
                one.extend(other);
            } else {
                let name = one[0];
                random.shuffle(&mut one);
                let piece = one.split_off(random.usize(1..one.len()));
                let names = partition.split(&Split { name, pieces: [&piece].into_iter().collect() });
                assert_eq!(names, [&piece, &one].map(|part| *part.iter().min().unwrap()));
                naive.push(piece);
            }
            naive.push(one);
            for members in &mut naive {
                members.sort();
                assert!(members.iter().all(|&v| partition.name(v) == members[0] && partition.size(v) == members.len()));
                assert_eq!(partition.members(members[0]), *members);
            }
            assert_eq!(partition.merges, 30 - naive.len());
        }
    }
}

//! Components and their topological order under insertions, by the two-way ordered search of
//! Haeupler, Kavitha, Mathew, Sen and Tarjan: O(m^1.5 log n) in total.
//!
//! Invariant: every edge between two components goes from a lower key of the order to a higher one.
//! An edge against the order starts a search forwards from its head, lowest key first, and
//! backwards from its tail, highest key first, an edge at a time each, until the two fronts cross.

use std::collections::BinaryHeap;

use super::order_list::OrderList;
use crate::Result;
use crate::store::VertexId;
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id, id_type};
use crate::tools::union_find::UnionFind;
use crate::work::Work;

id_type!(
    /// An edge that joined two components when it arrived.
    LinkId
);

/// The mark of the components that one search has reached.
fn mark(direction: Direction) -> u8 {
    1 << direction as u8
}

const BOTH_MARKS: u8 = 0b11;

#[derive(Clone, Copy, Debug)]
struct Link {
    far_end: VertexId,
    next: LinkId,
}

/// One direction's adjacency lists and search state. Lists are circular, so that two join in O(1).
#[derive(Clone, Debug, Default)]
struct Side {
    /// Each component's oldest link, whose `next` is its newest.
    last: Arena<VertexId, LinkId>,
    links: Arena<LinkId, Link>,
    /// Reached and not yet scanned, the most urgent on top.
    waiting: BinaryHeap<(u64, VertexId)>,
    /// Fully scanned, in order of distance from the new edge.
    scanned: Vec<VertexId>,
}

/// A component in the middle of its scan, and the link before the next one to follow.
#[derive(Clone, Copy)]
struct Cursor {
    vertex: VertexId,
    before: LinkId,
}

impl Side {
    #[inline]
    fn add(&mut self, vertex: VertexId, far_end: VertexId) {
        let link = self.links.push(Link { far_end, next: self.links.next_id() });
        match self.last[vertex].get() {
            Some(last) => self.swap_next(last, link),
            None => self.last[vertex] = link,
        }
    }

    fn swap_next(&mut self, a: LinkId, b: LinkId) {
        (self.links[a].next, self.links[b].next) = (self.links[b].next, self.links[a].next);
    }

    fn unlink_after(&mut self, vertex: VertexId, before: LinkId) {
        let link = self.links[before].next;
        self.links[before].next = self.links[link].next;
        if link == self.last[vertex] {
            self.last[vertex] = if link == before { LinkId::NONE } else { before };
        }
    }

    fn absorb(&mut self, kept: VertexId, absorbed: VertexId) {
        match (self.last[kept].get(), self.last[absorbed].get()) {
            (Some(a), Some(b)) => self.swap_next(a, b),
            (None, Some(b)) => self.last[kept] = b,
            (_, None) => {}
        }
    }

    fn far_ends(&self, vertex: VertexId) -> impl Iterator<Item = VertexId> {
        let last = self.last[vertex];
        let first = last.get().map(|last| self.links[last].next);
        std::iter::successors(first, move |&link| (link != last).then(|| self.links[link].next))
            .map(|link| self.links[link].far_end)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct TwoWaySearch {
    pub sets: UnionFind<VertexId>,
    order: OrderList,
    sides: [Side; 2],
    /// How many edges the sides have taken in.
    linked: usize,
    /// Bit `Forward`: reached from the head. Bit `Backward`: reaches the tail.
    marks: Arena<VertexId, u8>,
    marked: Vec<VertexId>,
    block: Vec<VertexId>,
    pub steps: u64,
}

impl TwoWaySearch {
    /// Starts from known components, whose roots are listed in topological order.
    pub fn new(sets: UnionFind<VertexId>, order: &[VertexId]) -> Self {
        let mut search = Self { sets, ..Self::default() };
        search.order.grow(search.sets.len());
        search.order.insert_after(VertexId::NONE, order);
        search
    }

    /// Creates the vertices up to `vertex`. A new source starts at the front, where it is in order.
    #[inline(always)]
    fn admit(&mut self, vertex: VertexId, is_source: bool) {
        while self.sets.len() <= vertex.index() {
            let new = self.sets.push();
            self.order.push(is_source && new == vertex);
        }
    }

    pub fn key(&mut self, vertex: VertexId) -> u64 {
        self.admit(vertex, false);
        self.order.key(self.sets.find(vertex))
    }

    /// Takes in the last of `edges`, and returns whether it closes a cycle between components. With
    /// `merged`, they merge and their roots are listed there; without, the order stays as it is.
    #[inline(always)]
    pub fn insert(
        &mut self,
        edges: &[[VertexId; 2]],
        merged: Option<&mut Vec<VertexId>>,
        work: &mut Work,
    ) -> Result<bool> {
        let Some((&[tail, head], earlier)) = edges.split_last() else { return Ok(false) };
        if tail.max(head).index() >= self.sets.len() {
            self.admit(tail, true);
            self.admit(head, false);
        }
        // A search that never merges has no other roots than the vertices themselves.
        let [tail, head] = [tail, head].map(|end| if merged.is_some() { self.sets.find(end) } else { end });
        Ok(self.order.key(tail) > self.order.key(head) && self.restore_order(earlier, tail, head, merged, work)?)
    }

    /// Edges enter the adjacency lists only when a search needs them, and most never do.
    fn link(&mut self, edges: &[[VertexId; 2]], work: &mut Work) -> Result<()> {
        self.marks.grow(self.sets.len());
        self.sides.iter_mut().for_each(|side| side.last.grow(self.sets.len()));
        for part in edges[self.linked..].chunks(1 << 12) {
            // A loop never comes through `insert`, so its vertex may not exist here yet.
            for ends in part.iter().filter(|[tail, head]| tail != head) {
                let [tail, head] = ends.map(|end| self.sets.find(end));
                if tail != head {
                    self.sides[Forward].add(tail, head);
                    self.sides[Backward].add(head, tail);
                }
            }
            work.spend(part.len())?;
        }
        self.linked = edges.len();
        Ok(())
    }

    /// Forgets the edges from `len` on, provided that there is no cycle and no loop.
    pub fn truncate(&mut self, edges: &[[VertexId; 2]], len: usize) {
        while self.linked > len {
            self.linked -= 1;
            for (side, vertex) in self.sides.iter_mut().zip(edges[self.linked]) {
                side.unlink_after(vertex, side.last[vertex]);
                side.links.truncate(side.links.len() - 1);
            }
        }
    }

    #[inline(never)]
    fn restore_order(
        &mut self,
        earlier: &[[VertexId; 2]],
        tail: VertexId,
        head: VertexId,
        merged: Option<&mut Vec<VertexId>>,
        work: &mut Work,
    ) -> Result<bool> {
        self.link(earlier, work)?;
        // A source can go first and a sink last, where they are least in the way of later edges.
        for (end, inward) in [(tail, Backward), (head, Forward)] {
            if !self.sides[inward].last[end].is_some() {
                self.order.move_to_end(end, inward == Backward);
                return Ok(false);
            }
        }
        let (pivot, met) = self.search(tail, head, merged.is_none(), work)?;
        match merged {
            Some(merged) if met => {
                self.mark_cycles(work)?;
                merged.extend(self.marked.iter().filter(|&&vertex| self.marks[vertex] == BOTH_MARKS));
                self.reorder(pivot, merged);
            }
            _ if met => {}
            _ => self.reorder(pivot, &[]),
        }
        self.marked.drain(..).for_each(|vertex| self.marks[vertex] = 0);
        Ok(met)
    }

    /// Returns a pivot such that all that the head reaches before it, and all that reaches the tail
    /// after it, is in `scanned`; and whether the searches met.
    fn search(
        &mut self,
        tail: VertexId,
        head: VertexId,
        stop_on_meeting: bool,
        work: &mut Work,
    ) -> Result<(VertexId, bool)> {
        for (direction, start) in [(Forward, head), (Backward, tail)] {
            self.sides[direction].waiting.clear();
            self.sides[direction].scanned.clear();
            self.marks[start] = mark(direction);
            self.marked.push(start);
        }
        let limits = [!self.order.key(tail), self.order.key(head)];
        let mut met = false;
        let mut forward = Some(self.cursor(Forward, head));
        let mut backward = Some(self.cursor(Backward, tail));
        while let (Some(ahead), Some(behind)) = (forward, backward) {
            if self.order.key(ahead.vertex) >= self.order.key(behind.vertex) || (met && stop_on_meeting) {
                break;
            }
            forward = self.follow(Forward, ahead, limits[Forward], &mut met);
            backward = self.follow(Backward, behind, limits[Backward], &mut met);
            self.steps += 2;
            work.spend(2)?;
        }
        // The last step may have carried both fronts past each other.
        let pivot = forward.map_or(tail, |cursor| cursor.vertex);
        let (order, key) = (&self.order, self.order.key(pivot));
        while self.sides[Forward].scanned.pop_if(|vertex| order.key(*vertex) >= key).is_some() {}
        while self.sides[Backward].scanned.pop_if(|vertex| order.key(*vertex) <= key).is_some() {}
        Ok((pivot, met))
    }

    fn cursor(&self, direction: Direction, vertex: VertexId) -> Cursor {
        Cursor { vertex, before: self.sides[direction].last[vertex] }
    }

    /// Follows one link, dropping it if merges have made it a loop. Components less urgent than
    /// `limit` lie beyond the other end of the new edge and are left alone.
    #[inline(always)]
    fn follow(&mut self, direction: Direction, cursor: Cursor, limit: u64, met: &mut bool) -> Option<Cursor> {
        let Cursor { vertex, mut before } = cursor;
        let side = &mut self.sides[direction];
        if before.is_some() {
            let link = side.links[before].next;
            let is_last = link == side.last[vertex];
            let far_end = self.sets.find(side.links[link].far_end);
            if far_end == vertex {
                side.unlink_after(vertex, before);
            } else {
                before = link;
                let key = self.order.key(far_end);
                let urgency = if direction == Forward { !key } else { key };
                if urgency >= limit && self.marks[far_end] & mark(direction) == 0 {
                    if self.marks[far_end] == 0 {
                        self.marked.push(far_end);
                    } else {
                        *met = true;
                    }
                    self.marks[far_end] |= mark(direction);
                    side.waiting.push((urgency, far_end));
                }
            }
            if !is_last {
                return Some(Cursor { vertex, before });
            }
        }
        side.scanned.push(vertex);
        let (_, next) = side.waiting.pop()?;
        Some(self.cursor(direction, next))
    }

    /// Hands each search's mark back through what the other has scanned, so that exactly the
    /// components on a cycle carry both.
    fn mark_cycles(&mut self, work: &mut Work) -> Result<()> {
        for (side, other_mark) in self.sides.iter().zip([mark(Backward), mark(Forward)]) {
            for &vertex in side.scanned.iter().rev() {
                if side.far_ends(vertex).any(|far_end| self.marks[self.sets.find(far_end)] & other_mark != 0) {
                    self.marks[vertex] = BOTH_MARKS;
                }
                work.spend(1)?;
            }
        }
        Ok(())
    }

    /// Moves to the pivot's place what reaches the tail, the merged component, and what the head
    /// reaches, in this order.
    fn reorder(&mut self, pivot: VertexId, merged: &[VertexId]) {
        let [forward, backward] = &self.sides;
        forward.scanned.iter().chain(&backward.scanned).for_each(|&vertex| self.order.remove(vertex));
        let mut anchor = self.order.previous(pivot);
        match self.marks[pivot] {
            BOTH_MARKS => self.order.remove(pivot),
            marks if marks == mark(Backward) => anchor = pivot,
            _ => {}
        }
        self.block.clear();
        self.block.extend(backward.scanned.iter().rev().filter(|&&vertex| self.marks[vertex] != BOTH_MARKS));
        self.block.extend(merged.iter().copied().reduce(|root, other| {
            let [kept, absorbed] = self.sets.union(root, other);
            self.sides.iter_mut().for_each(|side| side.absorb(kept, absorbed));
            kept
        }));
        self.block.extend(self.sides[Forward].scanned.iter().filter(|&&vertex| self.marks[vertex] != BOTH_MARKS));
        self.order.insert_after(anchor, &self.block);
    }

    /// Checks that the order lists exactly the roots and that every link follows it.
    #[cfg(test)]
    pub fn check(&mut self, edges: &[[VertexId; 2]]) {
        self.link(edges, &mut Work::default()).unwrap();
        let mut listed = self.order.checked();
        listed.sort();
        assert_eq!(listed, self.marks.ids().filter(|&vertex| self.sets.find(vertex) == vertex).collect::<Vec<_>>());
        for root in listed {
            let key = self.order.key(root);
            assert!(self.sides[Forward].far_ends(root).all(|head| self.order.key(self.sets.find(head)) >= key));
            assert!(self.sides[Backward].far_ends(root).all(|tail| self.order.key(self.sets.find(tail)) <= key));
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::components::tarjan::Tarjan;

    #[test]
    fn agrees_with_static_components() {
        for seed in 0..300 {
            let (mut random, mut search) = (fastrand::Rng::with_seed(seed), TwoWaySearch::default());
            let (n, mut edges, mut tarjan) = (random.usize(2..40), Vec::new(), Tarjan::default());
            search.admit(VertexId::new(n - 1), false);
            for _ in 0..3 * n {
                edges.push([0, 1].map(|_| VertexId::new(random.usize(..n))));
                search.insert(&edges, Some(&mut Vec::new()), &mut Work::default()).unwrap();
                search.check(&edges);
                let expected = tarjan.components(n, edges.iter().copied(), &mut Work::default()).unwrap();
                for &[tail, head] in &edges {
                    assert_eq!(search.key(tail).cmp(&search.key(head)), expected[tail].cmp(&expected[head]));
                }
            }
        }
    }
}

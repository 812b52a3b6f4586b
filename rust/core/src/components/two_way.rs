//! Components and their topological order under insertions, by the two-way ordered search of
//! Haeupler, Kavitha, Mathew, Sen and Tarjan: O(m^1.5 log n) in total.
//!
//! Invariant: every edge between two components goes from a lower key of the order to a higher one.
//! An edge against the order starts a search forwards from its head, lowest key first, and
//! backwards from its tail, highest key first, an edge at a time each, until the two fronts cross.
//! A removal leaves the order valid, and the parts of a split component take its place.

use std::collections::BinaryHeap;

use super::order_list::OrderList;
use super::partition::Partition;
use super::tarjan::Tarjan;
use crate::Result;
use crate::engine::Split;
use crate::store::adjacency::Adjacency;
use crate::store::{EdgeId, Store, VertexId};
use crate::tools::Direction::{self, Backward, Forward};
use crate::tools::arena::{Arena, Id};
use crate::work::Work;

/// The mark of the components that one search has reached.
fn mark(direction: Direction) -> u8 {
    1 << direction as u8
}

const BOTH_MARKS: u8 = 0b11;

/// One direction's search state.
#[derive(Clone, Debug, Default)]
struct Side {
    /// Reached and not yet scanned, the most urgent on top.
    waiting: BinaryHeap<(u64, VertexId)>,
    /// Fully scanned, in order of distance from the new edge.
    scanned: Vec<VertexId>,
}

/// A component in the middle of its scan, and the next edge to follow.
#[derive(Clone, Copy)]
struct Cursor {
    vertex: VertexId,
    next: EdgeId,
}

/// Components go by their names.
#[derive(Clone, Debug, Default)]
pub(super) struct TwoWaySearch {
    pub partition: Partition,
    order: OrderList,
    /// The edges between components among the first `linked` slots, and some that merges have made inner.
    links: Adjacency,
    linked: usize,
    /// Until an edge must be found again, the links are numbered densely and not by their edges' slots,
    /// so that inner edges take no room.
    is_keyed_by_edge: bool,
    dense_links: usize,
    sides: [Side; 2],
    /// Forward: reached from the head. Backward: reaches the tail.
    marks: Arena<VertexId, u8>,
    marked: Vec<VertexId>,
    block: Vec<VertexId>,
    pub steps: u64,
}

impl TwoWaySearch {
    /// Starts from the component numbers of `Tarjan`.
    pub fn new(ranks: &Arena<VertexId, u32>, work: &mut Work) -> Result<Self> {
        let mut search = Self { partition: Partition::from_ranks(ranks), ..Self::default() };
        let mut names = vec![VertexId::NONE; ranks.len() - search.partition.merges];
        for (vertex, &rank) in ranks.iter() {
            work.spend(1)?;
            names[(u32::MAX - rank) as usize] = search.partition.name(vertex);
        }
        names.reverse();
        search.order.grow(ranks.len());
        search.order.insert_after(VertexId::NONE, &names);
        Ok(search)
    }

    /// Creates the vertices up to `vertex`. A new source starts at the front, where it is in order.
    #[inline(always)]
    fn admit(&mut self, vertex: VertexId, is_source: bool) {
        while self.order.len() <= vertex.index() {
            self.order.push(is_source && self.order.len() == vertex.index());
        }
    }

    pub fn key(&mut self, vertex: VertexId) -> u64 {
        self.admit(vertex, false);
        self.order.key(self.partition.name(vertex))
    }

    #[inline(always)]
    fn names(&self, store: &Store, edge: EdgeId) -> [VertexId; 2] {
        store.ends[edge].map(|end| self.partition.name(end))
    }

    /// Takes in an edge beside the others of the first `len` slots, and returns whether it closes a
    /// cycle between components. With `merged`, they merge and their names are listed there; without,
    /// the order stays as it is.
    #[inline(always)]
    pub fn insert(
        &mut self,
        store: &Store,
        edge: EdgeId,
        len: usize,
        merged: Option<&mut Vec<VertexId>>,
        work: &mut Work,
    ) -> Result<bool> {
        let [tail, head] = store.ends[edge];
        if tail.max(head).index() >= self.order.len() {
            self.admit(tail, true);
            self.admit(head, false);
        }
        let [tail, head] = self.names(store, edge);
        Ok(self.order.key(tail) > self.order.key(head) && self.restore_order(store, edge, len, merged, work)?)
    }

    /// Takes in an edge that has come back into its old slot.
    pub fn revive(&mut self, store: &Store, edge: EdgeId, work: &mut Work) -> Result<()> {
        self.key_links_by_edge();
        if !store.is_loop(edge) {
            self.insert(store, edge, store.len(), Some(&mut Vec::new()), work)?;
        }
        if edge.index() < self.linked {
            self.link(store, edge);
        }
        Ok(())
    }

    #[inline]
    fn link(&mut self, store: &Store, edge: EdgeId) {
        let names @ [tail, head] = self.names(store, edge);
        if tail != head {
            let link = if self.is_keyed_by_edge { edge } else { EdgeId::new(self.dense_links) };
            self.dense_links += 1;
            self.links.add(link, store.ends[edge], names);
        }
    }

    /// Edges enter the adjacency lists only when a search needs them, and most never do.
    fn link_up_to(&mut self, store: &Store, len: usize, work: &mut Work) -> Result<()> {
        self.marks.grow(self.order.len());
        for edge in store.edges_in(self.linked..len) {
            self.link(store, edge);
            work.spend(1)?;
        }
        self.linked = len;
        Ok(())
    }

    fn key_links_by_edge(&mut self) {
        if !self.is_keyed_by_edge {
            (self.links, self.linked, self.is_keyed_by_edge) = (Adjacency::default(), 0, true);
        }
    }

    pub fn unlink(&mut self, store: &Store, edge: EdgeId) {
        if edge.index() < self.linked {
            self.key_links_by_edge();
            self.links.remove(edge, self.names(store, edge));
        }
    }

    /// Forgets the edges from `len` on. Components that they have merged stay so, until they are split.
    pub fn truncate(&mut self, store: &Store, len: usize) {
        (len..self.linked).for_each(|slot| self.unlink(store, EdgeId::new(slot)));
        self.linked = self.linked.min(len);
    }

    /// Takes time in proportion to the edges at the pieces, whatever the size of the rest.
    pub fn split(&mut self, store: &Store, split: &Split, work: &mut Work) -> Result<()> {
        self.key_links_by_edge();
        let edges = store.adjacency().incident(split.pieces.vertices.iter().copied());
        self.steps += edges.len() as u64;
        let linked = &edges[..edges.partition_point(|edge| edge.index() < self.linked)];
        linked.iter().for_each(|&edge| self.unlink(store, edge));
        let mut names = self.partition.split(split);
        if let Some(&rest) = names.last().filter(|&&rest| rest != split.name) {
            self.links.absorb(rest, split.name);
        }
        linked.iter().for_each(|&edge| self.link(store, edge));

        names.sort_unstable();
        let part = |name| names.binary_search(&name).ok().map(VertexId::new);
        let between_parts = edges.iter().map(|&edge| self.names(store, edge));
        let between_parts: Vec<_> = between_parts.filter_map(|[tail, head]| Some([part(tail)?, part(head)?])).collect();
        let mut tarjan = Tarjan::default();
        let ranks = tarjan.components(names.len(), between_parts.iter().copied(), work)?;
        let mut ranked: Vec<_> = ranks.values().iter().zip(names).collect();
        ranked.sort_unstable();
        let anchor = self.order.previous(split.name);
        self.order.remove(split.name);
        self.order.insert_after(anchor, &Vec::from_iter(ranked.into_iter().map(|(_, name)| name)));
        Ok(())
    }

    #[inline(never)]
    fn restore_order(
        &mut self,
        store: &Store,
        edge: EdgeId,
        len: usize,
        merged: Option<&mut Vec<VertexId>>,
        work: &mut Work,
    ) -> Result<bool> {
        self.link_up_to(store, len, work)?;
        self.unlink(store, edge);
        let [tail, head] = self.names(store, edge);
        // A source can go first and a sink last, where they are least in the way of later edges.
        for (end, inward) in [(tail, Backward), (head, Forward)] {
            if !self.links.lists[inward].first(end).is_some() {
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
            _ => self.reorder(pivot, &mut []),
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
            self.steps += Direction::BOTH.len() as u64;
            work.spend(Direction::BOTH.len())?;
        }
        // The last step may have carried both fronts past each other.
        let pivot = forward.map_or(tail, |cursor| cursor.vertex);
        let (order, key) = (&self.order, self.order.key(pivot));
        while self.sides[Forward].scanned.pop_if(|vertex| order.key(*vertex) >= key).is_some() {}
        while self.sides[Backward].scanned.pop_if(|vertex| order.key(*vertex) <= key).is_some() {}
        Ok((pivot, met))
    }

    fn cursor(&self, direction: Direction, vertex: VertexId) -> Cursor {
        Cursor { vertex, next: self.links.lists[direction].first(vertex) }
    }

    /// Follows one link, dropping it if merges have made it a loop. Components less urgent than
    /// `limit` lie beyond the other end of the new edge and are left alone.
    #[inline(always)]
    fn follow(&mut self, direction: Direction, cursor: Cursor, limit: u64, met: &mut bool) -> Option<Cursor> {
        let Cursor { vertex, next: edge } = cursor;
        let (side, lists) = (&mut self.sides[direction], &mut self.links.lists[direction]);
        if edge.is_some() {
            let link = lists.link(edge);
            let far_end = self.partition.name(link.far_end);
            if far_end == vertex {
                lists.remove(vertex, edge);
            } else {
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
            if link.next.is_some() {
                return Some(Cursor { vertex, next: link.next });
            }
        }
        side.scanned.push(vertex);
        let (_, next) = side.waiting.pop()?;
        Some(self.cursor(direction, next))
    }

    /// Hands each search's mark back through what the other has scanned, so that exactly the
    /// components on a cycle carry both.
    fn mark_cycles(&mut self, work: &mut Work) -> Result<()> {
        for direction in Direction::BOTH {
            for &vertex in self.sides[direction].scanned.iter().rev() {
                let is_marked = |far_end| self.marks[self.partition.name(far_end)] & mark(direction.opposite()) != 0;
                if self.links.edges(vertex, direction).any(|(_, far_end)| is_marked(far_end)) {
                    self.marks[vertex] = BOTH_MARKS;
                }
                work.spend(1)?;
            }
        }
        Ok(())
    }

    /// Moves to the pivot's place what reaches the tail, the merged component, and what the head
    /// reaches, in this order.
    fn reorder(&mut self, pivot: VertexId, merged: &mut [VertexId]) {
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
        if !merged.is_empty() {
            self.partition.merge(merged);
            merged[1..].iter().for_each(|&absorbed| self.links.absorb(merged[0], absorbed));
            self.block.push(merged[0]);
        }
        self.block.extend(self.sides[Forward].scanned.iter().filter(|&&vertex| self.marks[vertex] != BOTH_MARKS));
        self.order.insert_after(anchor, &self.block);
    }

    /// Checks that the order lists exactly the names, and that each edge between components is linked
    /// and follows it.
    #[cfg(test)]
    fn check(&mut self, store: &Store) {
        self.key_links_by_edge();
        self.link_up_to(store, store.len(), &mut Work::default()).unwrap();
        let mut listed = self.order.checked();
        listed.sort();
        assert_eq!(listed, Vec::from_iter(self.marks.ids().filter(|&vertex| self.partition.name(vertex) == vertex)));
        for (name, direction) in listed.into_iter().flat_map(|name| Direction::BOTH.map(|direction| (name, direction)))
        {
            let linked = self.links.edges(name, direction).map(|(edge, _)| edge);
            let leaves = |&edge: &EdgeId| self.names(store, edge)[direction.opposite()] != name;
            let mut linked = Vec::from_iter(linked.filter(leaves));
            linked.sort();
            let own = store.edges().filter(|&edge| self.names(store, edge)[direction] == name);
            assert_eq!(linked, Vec::from_iter(own.filter(leaves)));
        }
        assert!(
            store.edges().map(|edge| self.names(store, edge).map(|name| self.order.key(name))).all(|[a, b]| a <= b)
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::components::splitting::Splitter;

    #[test]
    fn agrees_with_static_components() {
        for seed in 0..300 {
            let (mut random, work) = (fastrand::Rng::with_seed(seed), &mut Work::default());
            let (n, mut store, mut search) = (random.i64(2..40), Store::default(), TwoWaySearch::default());
            (0..n).for_each(|label| search.admit(store.labels.intern(label), false));
            for _ in 0..6 * n {
                let edge = EdgeId::new(random.usize(..=store.len() * 2).min(store.len()));
                if edge.index() == store.len() {
                    store.push((random.i64(0..n), random.i64(0..n)).into()).unwrap();
                    search.insert(&store, edge, edge.index(), Some(&mut Vec::new()), work).unwrap();
                } else if store.is_present(edge) {
                    store.remove(edge);
                    search.unlink(&store, edge);
                    let ([name, other], lost) = (search.names(&store, edge), vec![store.ends[edge]]);
                    let split = (name == other).then(|| {
                        let mut splitter = Splitter::new(&store, &search.partition, usize::MAX);
                        splitter.find_split(name, lost, &mut Default::default(), work).unwrap().unwrap()
                    });
                    split
                        .filter(|split| !split.pieces.is_empty())
                        .inspect(|split| search.split(&store, split, work).unwrap());
                } else {
                    store.revive(edge);
                    search.revive(&store, edge, work).unwrap();
                }
                if seed % 2 == 0 {
                    search.check(&store);
                }
                let expected =
                    Tarjan::default().components(n as usize, store.pairs(store.len()), work).unwrap().clone();
                for [tail, head] in store.pairs(store.len()) {
                    assert_eq!(search.key(tail).cmp(&search.key(head)), expected[tail].cmp(&expected[head]));
                }
            }
        }
    }
}

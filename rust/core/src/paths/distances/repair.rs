//! Settles again only what lies below the changed edges, after Ramalingam and Reps.
//!
//! The subtrees below edges that have gone or grown longer lose their distances. Then Dijkstra's algorithm starts from
//! their border and from the edges that have become shortcuts. Among negative weights it goes by how far each distance
//! has moved, so that the old distances serve as potentials. It may then scan a vertex more than once, and on a negative
//! cycle it never ends, so it needs a budget.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::journal::JournalledTree;
use super::tree::Label;
use crate::Result;
use crate::paths::view::View;
use crate::store::{EdgeId, VertexId};
use crate::tools::Direction::{Backward, Forward};
use crate::work::{Work, effort};

struct Repair<'a> {
    view: View<'a>,
    labels: &'a mut JournalledTree,
    waiting: BinaryHeap<Reverse<(i128, VertexId)>>,
}

/// `sources` are sorted. Only the `changed` edges may disagree with the tree.
pub(super) fn repair(
    view: View,
    labels: &mut JournalledTree,
    sources: &[VertexId],
    changed: &[EdgeId],
    work: &mut Work,
) -> Result<()> {
    labels.tree.may_be_negative |= changed.iter().any(|&edge| view.has_edge(edge) && view.weight(edge) < 0);
    let mut repair = Repair { view, labels, waiting: BinaryHeap::new() };
    let before = work.spent();
    for vertex in repair.unsettle(changed, work)? {
        if sources.binary_search(&vertex).is_ok() {
            repair.offer(vertex, Label::SOURCE);
        }
        let ways = view.steps(vertex, Backward).filter_map(|(edge, tail, weight)| repair.along(tail, edge, weight));
        ways.min_by_key(|way| way.distance).into_iter().for_each(|way| repair.offer(vertex, way));
        work.spend(effort::NODE + view.degree(vertex, Backward))?;
    }
    for &edge in changed.iter().filter(|&&edge| view.has_edge(edge)) {
        let [tail, head] = view.ends(edge);
        repair.along(tail, edge, view.weight(edge)).into_iter().for_each(|way| repair.offer(head, way));
    }
    repair.settle(work)?;
    work.stats.search_steps += work.spent() - before;
    Ok(())
}

impl Repair<'_> {
    /// The label that an edge would give to its head.
    #[inline(always)]
    fn along(&self, tail: VertexId, via: EdgeId, weight: i64) -> Option<Label> {
        let label = self.labels.tree.label(tail);
        label.is_reached().then(|| Label { distance: label.distance + i128::from(weight), via })
    }

    /// Takes the labels from the subtrees below the edges that no longer bear them, and returns their vertices.
    fn unsettle(&mut self, changed: &[EdgeId], work: &mut Work) -> Result<Vec<VertexId>> {
        let (view, mut unsettled, mut scanned) = (self.view, Vec::new(), 0);
        for &edge in changed {
            let [tail, head] = view.ends(edge);
            let label = self.labels.tree.label(head);
            let bears =
                || self.along(tail, edge, view.weight(edge)).is_some_and(|way| { way.distance } <= { label.distance });
            if label.via == edge && !(view.has_edge(edge) && bears()) {
                self.labels.set(head, Label::default());
                unsettled.push(head);
            }
        }
        while let Some(&vertex) = unsettled.get(scanned) {
            for (edge, child, _) in view.steps(vertex, Forward) {
                if self.labels.tree.label(child).via == edge {
                    self.labels.set(child, Label::default());
                    unsettled.push(child);
                }
            }
            scanned += 1;
            work.spend(1 + view.degree(vertex, Forward))?;
        }
        Ok(unsettled)
    }

    #[inline]
    fn key(&self, vertex: VertexId) -> i128 {
        let old =
            self.labels.tree.may_be_negative.then(|| self.labels.old_label(vertex)).filter(|old| old.is_reached());
        self.labels.tree.label(vertex).distance - old.map_or(0, |old| old.distance)
    }

    #[inline]
    fn offer(&mut self, vertex: VertexId, way: Label) {
        if { way.distance } < { self.labels.tree.label(vertex).distance } {
            self.labels.set(vertex, way);
            self.waiting.push(Reverse((self.key(vertex), vertex)));
        }
    }

    fn settle(&mut self, work: &mut Work) -> Result<()> {
        while let Some(Reverse((key, vertex))) = self.waiting.pop() {
            if key == self.key(vertex) {
                let distance = self.labels.tree.label(vertex).distance;
                for (via, head, weight) in self.view.steps(vertex, Forward) {
                    self.offer(head, Label { distance: distance + i128::from(weight), via });
                }
                work.spend(2 * effort::NODE + self.view.degree(vertex, Forward))?;
            }
        }
        Ok(())
    }
}

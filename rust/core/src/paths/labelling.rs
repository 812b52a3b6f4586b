//! Distances from nothing under weights of any sign, by Goldberg and Radzik's topological scan.
//!
//! Each pass orders what the improved vertices reach along edges that are tight or too short, and scans in that order.
//! A graph without cycles takes one pass, and any other O(nm) at worst. A negative cycle comes to show among the
//! edges by which the vertices were reached.

use super::view::View;
use crate::Result;
use crate::store::{EdgeId, VertexId};
use crate::tools::Direction::Forward;
use crate::tools::TAIL;
use crate::tools::arena::Arena;
use crate::work::{Work, effort};

/// The distance of a vertex that has not been reached.
pub(super) const UNREACHED: i128 = i128::MAX;

pub(super) enum Labelling {
    /// They are on wide words, as they fall without limit until a negative cycle is noticed. Each vertex has the last
    /// edge of its path.
    Distances {
        distances: Arena<VertexId, i128>,
        via: Arena<VertexId, EdgeId>,
    },
    NegativeCycle(Vec<EdgeId>),
}

#[derive(Clone, Copy)]
struct Label {
    via: EdgeId,
    /// Whether its distance has fallen since it was last scanned.
    is_improved: bool,
    /// The last pass that ordered it.
    pass: u32,
}

struct Scan<'a> {
    view: View<'a>,
    distances: Arena<VertexId, i128>,
    labels: Arena<VertexId, Label>,
    improved: Vec<VertexId>,
    pass: u32,
}

pub(super) fn label(view: View, sources: &[VertexId], work: &mut Work) -> Result<Labelling> {
    let vertices = view.store.vertex_slots();
    let labels = Arena::filled(vertices, Label { via: EdgeId::NONE, is_improved: false, pass: 0 });
    let mut scan = Scan { view, distances: Arena::filled(vertices, UNREACHED), labels, improved: Vec::new(), pass: 0 };
    sources.iter().for_each(|&source| scan.improve(source, 0, EdgeId::NONE));
    let mut unchecked = 0;
    while !scan.improved.is_empty() {
        let order = scan.postorder(work)?;
        order.iter().rev().try_for_each(|&vertex| scan.scan(vertex, work))?;
        unchecked += order.len();
        if unchecked >= vertices {
            unchecked = 0;
            work.spend(vertices)?;
            if let Some(cycle) = scan.cycle() {
                return Ok(Labelling::NegativeCycle(cycle));
            }
        }
    }
    Ok(Labelling::Distances {
        distances: scan.distances,
        via: scan.labels.values().iter().map(|label| label.via).collect(),
    })
}

impl Scan<'_> {
    fn improve(&mut self, vertex: VertexId, distance: i128, via: EdgeId) {
        let label = &mut self.labels[vertex];
        (self.distances[vertex], label.via) = (distance, via);
        self.improved.extend((!std::mem::replace(&mut label.is_improved, true)).then_some(vertex));
    }

    /// Whether an improvement of `from` would pass along this edge.
    fn is_admissible(&self, from: VertexId, to: VertexId, weight: i64) -> bool {
        self.distances[from].saturating_add(weight.into()) <= self.distances[to]
    }

    fn postorder(&mut self, work: &mut Work) -> Result<Vec<VertexId>> {
        self.pass += 1;
        let (view, mut order, mut open) = (self.view, Vec::new(), Vec::new());
        for root in std::mem::take(&mut self.improved) {
            let mut entering =
                Some(root).filter(|&root| self.labels[root].is_improved && self.labels[root].pass < self.pass);
            loop {
                if let Some(vertex) = entering {
                    self.labels[vertex].pass = self.pass;
                    open.push((vertex, view.steps(vertex, Forward)));
                    work.spend(effort::NODE + view.degree(vertex, Forward))?;
                }
                let Some((vertex, steps)) = open.last_mut() else { break };
                let is_onward = |&(_, end, weight): &(EdgeId, VertexId, i64)| {
                    self.labels[end].pass < self.pass && self.is_admissible(*vertex, end, weight)
                };
                entering = steps.find(is_onward).map(|(_, end, _)| end);
                if entering.is_none() {
                    order.extend(open.pop().map(|(vertex, _)| vertex));
                }
            }
        }
        Ok(order)
    }

    fn scan(&mut self, vertex: VertexId, work: &mut Work) -> Result<()> {
        if !std::mem::take(&mut self.labels[vertex].is_improved) {
            return Ok(());
        }
        let distance = self.distances[vertex];
        for (edge, end, weight) in self.view.steps(vertex, Forward) {
            if distance + i128::from(weight) < self.distances[end] {
                self.improve(end, distance + i128::from(weight), edge);
            }
        }
        work.spend(1 + self.view.degree(vertex, Forward))
    }

    /// A cycle among the edges by which the vertices were reached. Any such cycle is negative. It starts with its
    /// newest edge, as one that an insertion closes does.
    fn cycle(&self) -> Option<Vec<EdgeId>> {
        let before = |vertex: VertexId| self.labels[vertex].via.get().map(|edge| self.view.ends(edge)[TAIL]);
        let mut walks = Arena::filled(self.labels.len(), VertexId::NONE);
        let on_cycle = self.labels.ids().find_map(|start| {
            let mut walk = std::iter::successors(Some(start), |&vertex| before(vertex));
            let met =
                walk.find(|&vertex| walks[vertex].is_some() || std::mem::replace(&mut walks[vertex], start).is_some());
            met.filter(|&vertex| walks[vertex] == start)
        })?;
        let round = std::iter::successors(Some(on_cycle), |&vertex| before(vertex).filter(|&next| next != on_cycle));
        let mut cycle = Vec::from_iter(round.map(|vertex| self.labels[vertex].via));
        cycle.reverse();
        let newest = (0..cycle.len()).max_by_key(|&position| cycle[position])?;
        cycle.rotate_left(newest);
        Some(cycle)
    }
}

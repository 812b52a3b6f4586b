//! A tree of shortest paths from some sources, and its making from nothing.

use crate::numbers::Total;
use crate::paths::labelling::{Labelling, UNREACHED, label};
use crate::paths::view::{View, fits};
use crate::store::{EdgeId, VertexId};
use crate::tools::Direction::Forward;
use crate::tools::arena::Arena;
use crate::tools::radix_heap::RadixHeap;
use crate::tools::word::Word;
use crate::work::{Work, effort};
use crate::{Result, Value};

/// A vertex's distance, and the last edge of its path.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[repr(C, packed(4))]
pub(super) struct Label {
    pub distance: i128,
    pub via: EdgeId,
}

impl Label {
    pub const SOURCE: Self = Self { distance: 0, via: EdgeId::NONE };

    pub fn is_reached(self) -> bool {
        self.distance != UNREACHED
    }
}

impl Default for Label {
    fn default() -> Self {
        Self { distance: UNREACHED, via: EdgeId::NONE }
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Tree {
    pub labels: Arena<VertexId, Label>,
    /// The decimal places of its distances, which the store may have left since.
    pub places: u8,
    /// The sum of the distances, and how many there are.
    pub total: Total,
    pub reached: usize,
    /// False only if no weight is negative.
    pub may_be_negative: bool,
}

impl Tree {
    /// The tree of a view, or else a negative cycle that a source reaches.
    pub fn grow(view: View, sources: &[VertexId], work: &mut Work) -> Result<std::result::Result<Self, Vec<EdgeId>>> {
        let may_be_negative = view.has_negative_weight(work)?;
        let labels = if may_be_negative {
            match label(view, sources, work)? {
                Labelling::NegativeCycle(cycle) => return Ok(Err(cycle)),
                Labelling::Distances { distances, via } => {
                    distances.iter().map(|(vertex, &distance)| Label { distance, via: via[vertex] }).collect()
                }
            }
        } else if fits::<i64>(view.store) {
            dijkstra::<i64>(view, sources, work)?
        } else {
            dijkstra::<i128>(view, sources, work)?
        };
        Ok(Ok(Self::of(labels, view.store.places().weight, may_be_negative)))
    }

    pub fn of(labels: Arena<VertexId, Label>, places: u8, may_be_negative: bool) -> Self {
        let distances = labels.values().iter().filter(|label| label.is_reached()).map(|label| label.distance);
        // Each is below 2^90, and there are fewer than 2^30.
        let (total, reached) = distances.fold((0, 0), |(total, count), distance| (total + distance, count + 1));
        Self { labels, places, total: Total::new(total), reached, may_be_negative }
    }

    #[inline(always)]
    pub fn label(&self, vertex: VertexId) -> Label {
        self.labels.get(vertex).copied().unwrap_or_default()
    }

    /// Returns the old label.
    #[inline]
    pub fn set(&mut self, vertex: VertexId, new: Label) -> Label {
        let old = std::mem::replace(self.labels.entry(vertex), new);
        let units = |label: Label| if label.is_reached() { label.distance } else { 0 };
        self.total += units(new) - units(old);
        self.reached = self.reached + usize::from(new.is_reached()) - usize::from(old.is_reached());
        old
    }

    pub fn value(&self, label: Label) -> Option<Value> {
        label.is_reached().then(|| Value::new(Total::new(label.distance), self.places))
    }
}

fn dijkstra<W: Word>(view: View, sources: &[VertexId], work: &mut Work) -> Result<Arena<VertexId, Label>> {
    let (mut labels, mut waiting) = (Arena::filled(view.store.vertex_slots(), Label::default()), RadixHeap::default());
    waiting.restart(W::ZERO);
    for &source in sources {
        labels[source] = Label::SOURCE;
        waiting.push(W::ZERO, source);
    }
    while let Some((distance, vertex)) = waiting.pop() {
        if distance.into() > { labels[vertex].distance } {
            continue;
        }
        for (via, end, weight) in view.steps(vertex, Forward) {
            let onward = distance + weight.into();
            if onward.into() < { labels[end].distance } {
                labels[end] = Label { distance: onward.into(), via };
                waiting.push(onward, end);
            }
        }
        work.spend(effort::NODE + view.degree(vertex, Forward))?;
    }
    Ok(labels)
}

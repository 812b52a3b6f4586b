//! What the method keeps for each arc, source and target.

use std::ops::Range;

use super::{SourceId, TargetId};
use crate::tools::ArcId;
use crate::tools::arena::{Arena, Id};

/// An arc. The hub is `NONE` at either end, and a retired arc has `NONE` at both.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Link {
    pub source: SourceId,
    pub target: TargetId,
    pub cost: i64,
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) enum Placement {
    /// It has no supply.
    #[default]
    Idle,
    Waiting,
    Along(ArcId),
    /// It cannot be placed, and has no arc to the hub. That counts as dearer than any assignment, and caps all prices.
    Stranded,
}

/// An arc as seen from one of its ends.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Slot<FarEnd> {
    pub cost: i64,
    pub far_end: FarEnd,
    pub arc: ArcId,
}

/// The waking arcs at a node. They are copies, which the next search brings up to date if an arc has changed.
#[derive(Clone, Debug, Default)]
pub(super) struct Shortlist<FarEnd> {
    pub slots: Vec<Slot<FarEnd>>,
    pub is_stale: bool,
}

impl<FarEnd> Shortlist<FarEnd> {
    pub fn refresh(&mut self, links: &Arena<ArcId, Link>) {
        if std::mem::take(&mut self.is_stale) {
            self.slots.retain(|slot| links[slot.arc].source.is_some());
            self.slots.iter_mut().for_each(|slot| slot.cost = links[slot.arc].cost);
        }
    }
}

/// Arcs as runs of consecutive numbers, so that a row of a table takes no room.
#[derive(Clone, Debug, Default)]
pub(super) struct Runs(Vec<Range<u32>>);

impl Runs {
    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    #[inline]
    pub fn push(&mut self, arc: ArcId) {
        let number = arc.index() as u32;
        match self.0.last_mut() {
            Some(run) if run.end == number => run.end += 1,
            _ => self.0.push(number..number + 1),
        }
    }

    pub fn iter(&self) -> impl Iterator<Item = ArcId> {
        self.0.iter().cloned().flatten().map(|number| ArcId::new(number as usize))
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Source<W> {
    pub price: W,
    pub placement: Placement,
    /// Where the placement leads, if to a target.
    pub target: TargetId,
    pub to_hub: ArcId,
    pub awake: Shortlist<TargetId>,
    /// It may also hold arcs that are retired, or have woken.
    pub asleep: Runs,
    /// No sleeping arc costs less. While the source is placed, this is at least its price.
    pub bar: i64,
}

impl<W> Source<W> {
    pub fn is_placed(&self) -> bool {
        matches!(self.placement, Placement::Along(_) | Placement::Stranded)
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Target<W> {
    pub price: W,
    pub owner: SourceId,
    pub awake: Shortlist<SourceId>,
}

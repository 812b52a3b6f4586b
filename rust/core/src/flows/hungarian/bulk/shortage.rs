//! A proof that no assignment exists, which takes no prices to find or to keep.

use super::super::{SourceId, TargetId};
use super::pairing::{Moves, Pairing};
use super::table::Table;
use crate::Result;
use crate::tools::arena::{Arena, IdSet};
use crate::work::Work;

/// All moves, whatever they cost. It holds whether each source has an arc to the hub.
struct AnyMove(Arena<SourceId, bool>);

impl Moves for AnyMove {
    fn may_take(&self, _: SourceId, _: TargetId, _: i64) -> bool {
        true
    }

    fn may_go_without(&self, source: SourceId) -> bool {
        self.0[source]
    }
}

/// Sources that need a target, and outnumber all that they could take by at least `deficit`.
pub(in super::super) struct Shortage {
    pub sources: IdSet<SourceId>,
    targets: IdSet<TargetId>,
    pub deficit: usize,
}

impl Shortage {
    /// Starts from any pairing in which only sources with an arc to the hub go without.
    pub(super) fn find(
        table: &Table,
        mut pairing: Pairing,
        has_arc_to_hub: Arena<SourceId, bool>,
        work: &mut Work,
    ) -> Result<Option<Self>> {
        pairing.extend(table, &AnyMove(has_arc_to_hub), work)?;
        let (mut sources, mut targets, mut scanned) = (IdSet::default(), IdSet::default(), 0);
        pairing.waiting.iter().for_each(|&source| _ = sources.insert(source));
        while let Some(&source) = sources.members().get(scanned) {
            for slot in table.rows[source].iter().filter(|slot| targets.insert(slot.far_end)) {
                sources.insert(pairing.owners[slot.far_end]);
            }
            scanned += 1;
            work.spend(table.rows[source].len() + 1)?;
        }
        Ok((scanned > 0).then_some(Self { sources, targets, deficit: pairing.waiting.len() }))
    }

    /// Follows a new arc. Returns whether the proof is used up.
    pub fn ends_with_arc(&mut self, source: SourceId, target: TargetId) -> bool {
        if self.sources.contains(source) {
            self.deficit = target.get().map_or(0, |target| self.deficit - usize::from(self.targets.insert(target)));
        }
        self.deficit == 0
    }

    /// Follows a source that no longer needs a target. Returns whether the proof is used up.
    pub fn ends_without(&mut self, source: SourceId) -> bool {
        self.deficit -= usize::from(self.sources.contains(source));
        self.deficit == 0
    }
}

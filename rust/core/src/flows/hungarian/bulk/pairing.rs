//! Places as many sources as some of the arcs allow, whatever they cost, by pushing and relabelling.
//!
//! A target's label is at most the number of sources that must move before it is free. A waiting source takes the
//! target with the least label, whose owner then waits. Now and then one search makes all labels exact.

use std::collections::VecDeque;

use super::super::{SourceId, TargetId};
use super::table::Table;
use crate::Result;
use crate::tools::arena::Arena;
use crate::work::{Work, effort};

/// The label of a target that can never be freed.
const NEVER: u32 = u32::MAX;

/// The moves that sources may make.
pub(super) trait Moves {
    fn may_take(&self, source: SourceId, target: TargetId, cost: i64) -> bool;

    fn may_go_without(&self, source: SourceId) -> bool;
}

/// A source that neither waits nor owns a target goes without.
#[derive(Clone, Default)]
pub(super) struct Pairing {
    pub owners: Arena<TargetId, SourceId>,
    pub waiting: Vec<SourceId>,
}

impl Pairing {
    /// The target of each source.
    pub fn seats(&self, table: &Table) -> Arena<SourceId, TargetId> {
        let mut seats = Arena::filled(table.sources, TargetId::NONE);
        self.owners.iter().filter(|(_, owner)| owner.is_some()).for_each(|(target, &owner)| seats[owner] = target);
        seats
    }

    /// Leaves as few sources waiting as can be. No target that has an owner becomes free.
    pub fn extend(&mut self, table: &Table, moves: &impl Moves, work: &mut Work) -> Result<()> {
        let mut queue = VecDeque::from(std::mem::take(&mut self.waiting));
        let mut labels: Arena<_, _> = self.owners.values().iter().map(|owner| u32::from(owner.is_some())).collect();
        let mut since_relabelling = 0;
        while let Some(source) = queue.pop_front() {
            // Pushes and relabelling get about equal time.
            if since_relabelling > table.pass {
                (labels, since_relabelling) = (self.exact_labels(table, moves, work)?, 0);
            }
            let (mut best, mut least, mut second, mut steps) = (TargetId::NONE, NEVER, NEVER, effort::NODE);
            for slot in &table.rows[source] {
                steps += 1;
                let label = if moves.may_take(source, slot.far_end, slot.cost) { labels[slot.far_end] } else { NEVER };
                second = second.min(label.max(least));
                if label < least {
                    (best, least) = (slot.far_end, label);
                    if label == 0 {
                        second = 0;
                        break;
                    }
                }
            }
            if least == 0 || (least != NEVER && !moves.may_go_without(source)) {
                labels[best] = second.saturating_add(1);
                queue.extend(std::mem::replace(&mut self.owners[best], source).get());
            } else if !moves.may_go_without(source) {
                self.waiting.push(source);
            }
            since_relabelling += steps;
            work.stats.search_steps += steps as u64;
            work.spend(steps)?;
        }
        Ok(())
    }

    fn exact_labels(&self, table: &Table, moves: &impl Moves, work: &mut Work) -> Result<Arena<TargetId, u32>> {
        let (mut labels, mut seats) = (Arena::filled(self.owners.len(), NEVER), self.seats(table));
        let mut queue = VecDeque::new();
        for (target, &owner) in self.owners.iter() {
            if !owner.is_some() {
                labels[target] = 0;
                queue.push_front(target);
            } else if moves.may_go_without(owner) {
                (labels[target], seats[owner]) = (1, TargetId::NONE);
                queue.push_back(target);
            }
        }
        // A source keeps its entry in `seats` until its target has a label.
        while let Some(target) = queue.pop_front() {
            for slot in &table.columns[target] {
                if seats[slot.far_end].is_some() && moves.may_take(slot.far_end, target, slot.cost) {
                    let seat = std::mem::take(&mut seats[slot.far_end]);
                    labels[seat] = labels[target] + 1;
                    queue.push_back(seat);
                }
            }
            work.stats.search_steps += table.columns[target].len() as u64;
            work.spend(table.columns[target].len() + effort::NODE)?;
        }
        Ok(labels)
    }
}

//! All arcs between sources and targets, packed by source and by target for passes over the whole network.

use std::ops::Index;

use super::super::state::{Link, Slot};
use super::super::{SourceId, TargetId};
use crate::Result;
use crate::tools::ArcId;
use crate::tools::arena::Id;
use crate::work::{Work, effort};

/// The arcs at each node of one side.
pub(super) struct Lines<FarEnd> {
    starts: Vec<u32>,
    slots: Vec<Slot<FarEnd>>,
}

impl<FarEnd: Copy + Default> Lines<FarEnd> {
    fn new(len: usize, arcs: impl Iterator<Item = (usize, Slot<FarEnd>)> + Clone, work: &mut Work) -> Result<Self> {
        let (mut starts, mut total) = (vec![0; len + 1], 0);
        arcs.clone().for_each(|(node, _)| starts[node] += 1);
        for start in &mut starts {
            total += *start;
            *start = total;
        }
        let mut slots = vec![Slot::default(); total as usize];
        for (node, slot) in arcs {
            starts[node] -= 1;
            slots[starts[node] as usize] = slot;
            work.spend(effort::EDGE)?;
        }
        Ok(Self { starts, slots })
    }
}

impl<Node: Id, FarEnd> Index<Node> for Lines<FarEnd> {
    type Output = [Slot<FarEnd>];

    #[inline]
    fn index(&self, node: Node) -> &Self::Output {
        &self.slots[self.starts[node.index()] as usize..self.starts[node.index() + 1] as usize]
    }
}

pub(super) struct Table {
    pub rows: Lines<TargetId>,
    pub columns: Lines<SourceId>,
    pub sources: usize,
    /// The work of looking at every arc and node once.
    pub pass: usize,
}

impl Table {
    pub fn new(
        [sources, targets]: [usize; 2],
        links: impl Iterator<Item = (ArcId, Link)> + Clone,
        work: &mut Work,
    ) -> Result<Self> {
        let by_source = |(arc, Link { source, target, cost })| (source.index(), Slot { cost, far_end: target, arc });
        let by_target = |(arc, Link { source, target, cost })| (target.index(), Slot { cost, far_end: source, arc });
        let rows = Lines::new(sources, links.clone().map(by_source), work)?;
        let columns = Lines::new(targets, links.map(by_target), work)?;
        Ok(Self { pass: rows.slots.len() + sources + targets, rows, columns, sources })
    }

    pub fn costs(&self) -> impl Iterator<Item = i64> {
        self.rows.slots.iter().map(|slot| slot.cost)
    }
}

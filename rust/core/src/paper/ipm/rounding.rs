//! Rounds a fractional flow to integers by cancelling its fractional cycles on the link-cut forest,
//! in O(m log n) (Kang and Payor).
//!
//! Each cycle is cancelled in the direction that does not raise the cost, where flow outside an
//! arc's bounds costs more than any cycle. There is less than one unit of such flow to begin with,
//! so none is left in the end.

use rustc_hash::FxHashMap;

use super::iterate::Iterate;
use crate::Result;
use crate::paper::effort::{LOOK_WORK, PATH_WORK};
use crate::paper::link_cut::{CellId, LinkCutForest, Load, Sums, UNLIMITED};
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// Above `n C` for every network within the bit budget, and small enough to sum along a path.
const PENALTY: i128 = 1 << 96;

#[derive(Clone, Copy)]
struct Fraction {
    cost: i128,
    /// The flow that fits `[along, against]` before some arc's is whole.
    room: [i128; 2],
}

impl Sums for Fraction {
    const EMPTY: Self = Self { cost: 0, room: [UNLIMITED; 2] };

    fn join(self, other: &Self) -> Self {
        Self { cost: self.cost + other.cost, room: [self.room[0].min(other.room[0]), self.room[1].min(other.room[1])] }
    }

    fn mirror(&mut self) {
        self.cost = -self.cost;
        self.room.reverse();
    }

    fn carry(&mut self, load: Load) {
        self.room = [self.room[0].saturating_sub(load.flow), self.room[1].saturating_add(load.flow)];
    }
}

/// No flow may be hidden.
pub(super) fn round(iterate: &Iterate, work: &mut Work) -> Result<Arena<ArcId, i128>> {
    work.stats.ipm_roundings += 1;
    let bits = iterate.fixed_point.fraction_bits;
    let mut flow: Arena<ArcId, i128> = iterate.arcs.ids().map(|arc| iterate.flow(arc)).collect();
    let (mut forest, mut cells) = (LinkCutForest::<Fraction>::default(), Arena::<Node, CellId>::default());
    let mut arc_of = FxHashMap::default();
    for (arc, barrier) in iterate.arcs.iter() {
        work.spend(LOOK_WORK)?;
        let floor = flow[arc] >> bits;
        let mut room = [((floor + 1) << bits) - flow[arc], flow[arc] - (floor << bits)];
        if room[1] == 0 {
            continue;
        }
        work.spend(PATH_WORK)?;
        let outside = i128::from(floor >= iterate.capacity(arc)) - i128::from(floor < 0);
        let cost = i128::from(barrier.cost) + outside * PENALTY;
        let [tail, head] = barrier.ends.map(|node| {
            let cell = cells.entry(node);
            *cell = cell.get().unwrap_or_else(|| forest.add_vertex());
            *cell
        });
        if let Some(mut way_back) = forest.path(head, tail) {
            let side = usize::from(cost + way_back.sums().cost > 0);
            let amount = room[side].min(way_back.sums().room[side]) * [1, -1][side];
            way_back.push(amount);
            flow[arc] += amount;
            room = [room[0] - amount, room[1] + amount];
            for (edge, _) in way_back.edges_where(|sums| sums.room.contains(&0)) {
                flow[arc_of[&edge]] += forest.cut(edge).flow;
            }
        }
        if !room.contains(&0) {
            arc_of.insert(forest.link(tail, head, Fraction { cost, room }), arc);
        }
    }
    // Conservation leaves no fractional arc at a leaf, so the forest has ended up empty.
    flow.values_mut().iter_mut().for_each(|amount| *amount >>= bits);
    Ok(flow)
}

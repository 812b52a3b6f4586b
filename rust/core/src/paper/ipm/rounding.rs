//! Rounds a fractional flow to integers by cancelling its fractional cycles on the link-cut forest,
//! in O(m log n) (Kang and Payor).
//!
//! Each cycle is cancelled in the direction that does not raise the cost, where flow outside an
//! arc's bounds costs more than any cycle. There is less than one unit of such flow to begin with,
//! so none is left in the end.

use rustc_hash::FxHashMap;

use super::iterate::Iterate;
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::{LOOK_WORK, PATH_WORK};
use crate::paper::link_cut::{CellId, LinkCutForest, TreeEdge, UNLIMITED};
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Node};
use crate::work::Work;

/// Above `n C` for every network within the bit budget, and small enough to sum along a path.
const PENALTY: i128 = 1 << 96;

pub(super) fn round(
    iterate: &mut Iterate,
    capacity: impl Fn(ArcId) -> i128,
    work: &mut Work,
) -> Result<Arena<ArcId, i128>> {
    work.stats.ipm_roundings += 1;
    iterate.flush();
    let bits = iterate.fixed_point.fraction_bits;
    let mut flow: Arena<ArcId, i128> = iterate.arcs.ids().map(|arc| iterate.flow(arc)).collect();
    let (mut forest, mut cells) = (LinkCutForest::default(), Arena::<Node, CellId>::default());
    let mut arc_of = FxHashMap::default();
    for (arc, barrier) in iterate.arcs.iter() {
        work.spend(LOOK_WORK)?;
        let floor = flow[arc] >> bits;
        let mut room = [((floor + 1) << bits) - flow[arc], flow[arc] - (floor << bits)];
        if room[1] == 0 {
            continue;
        }
        work.spend(PATH_WORK)?;
        let outside = i128::from(floor >= capacity(arc)) - i128::from(floor < 0);
        let slope = Slope { length: 0, gradient: i128::from(barrier.cost) + outside * PENALTY };
        let [tail, head] = barrier.ends.map(|node| {
            let cell = cells.entry(node);
            *cell = cell.get().unwrap_or_else(|| forest.add_vertex());
            *cell
        });
        if let Some((way_back, room_back)) = forest.path(head, tail) {
            let side = usize::from((slope + way_back).gradient > 0);
            let amount = room[side].min(room_back[side]) * [1, -1][side];
            forest.push(head, tail, amount);
            flow[arc] += amount;
            room = [room[0] - amount, room[1] + amount];
            for edge in forest.full_edges(head, tail) {
                flow[arc_of[&edge]] += forest.cut(edge).flow;
            }
        }
        if !room.contains(&0) {
            arc_of.insert(forest.link(tail, head, TreeEdge { slope, room, allowance: UNLIMITED }), arc);
        }
    }
    // Conservation leaves no fractional arc at a leaf, so the forest has ended up empty.
    flow.values_mut().iter_mut().for_each(|amount| *amount >>= bits);
    Ok(flow)
}

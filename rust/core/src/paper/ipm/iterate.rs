//! A fractional flow strictly inside its bounds, and the steps that move it.
//!
//! An arc's share of the duality gap is its reduced cost times the slack that this cost would like to be zero.
//! At the centre no share exceeds `1/t`.

use super::fixed_point::FixedPoint;
use super::line_search::LineSearch;
use crate::numbers::Total;
use crate::paper::Slope;
use crate::paper::min_ratio::{HierarchySolver, Proposal, Report, STALENESS};
use crate::paper::slope::{to_float, to_whole};
use crate::tools::arena::Arena;
use crate::tools::dijkstra::shift;
use crate::tools::{ArcId, Dart, Node};

#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct Barrier {
    /// `NONE` while the arc is absent.
    pub ends: [Node; 2],
    pub cost: i64,
    /// `[x, y]`, but for the flow that a forest hides.
    pub slacks: [i128; 2],
}

impl Barrier {
    /// The distance to the nearer bound.
    pub fn slack(&self) -> i128 {
        self.slacks[0].min(self.slacks[1])
    }
}

pub(crate) struct Iterate {
    pub fixed_point: FixedPoint,
    pub arcs: Arena<ArcId, Barrier>,
    /// The cost of the flow, in fixed point.
    pub cost: Total,
    /// `t` is a power of two, so that pricing a cost is a shift.
    pub log_t: i32,
    /// `2^length_bits`.
    pub length_unit: f64,
    line_search: LineSearch,
}

impl Iterate {
    pub fn new(fixed_point: FixedPoint, log_t: i32) -> Self {
        let length_unit = f64::from(fixed_point.length_bits).exp2();
        let (arcs, line_search) = Default::default();
        Self { fixed_point, arcs, cost: Total::ZERO, log_t, length_unit, line_search }
    }

    /// A cost times `2^price_bits` is `t c` in the unit of gradients and potentials.
    pub fn price_bits(&self) -> i32 {
        self.log_t + self.fixed_point.length_bits as i32 - self.fixed_point.fraction_bits as i32
    }

    /// In fixed point.
    pub fn flow(&self, arc: ArcId) -> i128 {
        self.arcs[arc].slacks[0] - self.fixed_point.delta
    }

    /// In whole units.
    pub fn capacity(&self, arc: ArcId) -> i128 {
        (self.flow(arc) + self.arcs[arc].slacks[1] - self.fixed_point.delta) >> self.fixed_point.fraction_bits
    }

    /// `-sum(ln x + ln y)`. All arcs must be present.
    pub fn barrier(&self) -> f64 {
        let unit = f64::from(self.fixed_point.fraction_bits).exp2();
        -self.arcs.values().iter().flat_map(|arc| arc.slacks).map(|slack| (slack as f64 / unit).ln()).sum::<f64>()
    }

    #[inline]
    pub fn slope(&self, arc: ArcId) -> Slope {
        let Barrier { cost, slacks, .. } = self.arcs[arc];
        let [below, above] = slacks.map(|slack| to_whole(self.length_unit / to_float(slack)));
        Slope { length: (below + above).max(1), gradient: shift(cost.into(), self.price_bits()) - below + above }
    }

    /// The direction in which an arc of this reduced cost wants flow, and its share of the gap times `t`.
    #[inline]
    pub fn share(&self, arc: ArcId, reduced: i128) -> (Dart, f64) {
        let wants_less = reduced > 0;
        let slack = self.arcs[arc].slacks[usize::from(!wants_less)];
        (Dart::of(arc, wants_less), to_float(reduced.abs()) * to_float(slack) / self.length_unit)
    }

    /// Both bounds are relaxed by `delta`, so any feasible flow is a place to start. `flow` is in fixed point.
    pub fn insert(&mut self, arc: ArcId, ends: [Node; 2], cost: i64, capacity: i128, flow: i128) {
        let FixedPoint { fraction_bits, delta, .. } = self.fixed_point;
        *self.arcs.entry(arc) = Barrier { ends, cost, slacks: [delta, (capacity << fraction_bits) + delta] };
        self.take((arc, flow));
    }

    /// Takes in flow that has moved along one arc.
    #[inline]
    pub fn take(&mut self, (arc, change): Report) {
        if change != 0 {
            self.cost += Total::new(change) * Total::from(self.arcs[arc].cost);
            self.move_flow(arc, change);
        }
    }

    #[inline]
    fn move_flow(&mut self, arc: ArcId, change: i128) {
        let [below, above] = &mut self.arcs[arc].slacks;
        (*below, *above) = (*below + change, *above - change);
    }

    /// Sends flow around a cycle.
    pub fn send(&mut self, cycle: &[Dart], amount: i128) {
        let mut unit_cost = 0;
        for dart in cycle {
            unit_cost += dart.signed(self.arcs[dart.arc()].cost.into());
            self.move_flow(dart.arc(), dart.signed(amount));
        }
        self.cost += Total::new(amount) * Total::new(unit_cost);
    }

    /// The potential along these darts. One that is used more than once is repeated in a row.
    pub fn along(&mut self, darts: &[Dart]) -> &mut LineSearch {
        self.along_with(darts, 0)
    }

    /// The same, where a unit costs so much on the rest of the cycle.
    pub fn along_with(&mut self, darts: &[Dart], mut unit_cost: i128) -> &mut LineSearch {
        self.line_search.clear();
        for repeats in darts.chunk_by(|a, b| a == b) {
            let (dart, Barrier { cost, slacks, .. }) = (repeats[0], self.arcs[repeats[0].arc()]);
            let (times, slacks) = (repeats.len() as i128, dart.orient(slacks));
            if times == 1 {
                unit_cost += dart.signed(cost.into());
                self.line_search.add_arc(slacks, 1.0);
            } else {
                unit_cost += dart.signed(cost.into()) * times;
                self.line_search.add_arc(slacks.map(|slack| slack / times), 1.0);
            }
        }
        let bits = self.log_t - self.fixed_point.fraction_bits as i32;
        self.line_search.add_price(to_float(unit_cost) * 2f64.powi(bits));
        &mut self.line_search
    }

    /// The amount to send around a cycle of the hierarchy. A folded cycle is spelled out only as far as the step
    /// changes its lengths; on the rest the potential counts as linear. Any other gets no flow unless it falls as fast
    /// as `descent` asks of its least slacks.
    pub fn step_for(
        &mut self,
        proposal: &mut Proposal,
        hierarchy: &mut HierarchySolver,
        descent: impl Fn([i128; 2]) -> f64,
    ) -> i128 {
        loop {
            let left_out = proposal.folded.map_or(0.0, |folded| {
                let listed: Slope = proposal.darts.iter().map(|&dart| self.slope(dart.arc()).towards(dart)).sum();
                to_float(folded.gradient.saturating_sub(listed.gradient)) / self.length_unit
            });
            let line = self.along(&proposal.darts);
            line.add_price(left_out);
            let descent = if proposal.folded.is_some() { 0.0 } else { descent(line.least) };
            let amount = line.step(descent, 2.0 / STALENESS as f64);
            if proposal.folded.is_none_or(|folded| !proposal.darts.is_empty() && amount < folded.reach) {
                return amount;
            }
            hierarchy.unfold(proposal);
        }
    }
}

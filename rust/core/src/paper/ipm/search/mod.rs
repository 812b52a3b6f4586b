//! Cycles and proofs from the exact search, one arc at a time.

mod dual_bound;
mod mending;

use super::run::{Descent, ROUNDING_GAP, Run};
use crate::numbers::Total;
use crate::tools::dijkstra::shift;
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Engine, Error, Result};
use dual_bound::DualBound;
use mending::LARGEST_SHARE;
pub(super) use mending::{Advance, Mending, Quality, Scope};

/// `rho` over the number of arcs. Few arcs have their full share of the gap, so this mostly settles the
/// question. If not, the queue empties and `t` is doubled.
const RHO_PER_ARC: f64 = 8.0;

/// `t` follows the gap once that has moved by this many powers of two, as each move refreshes every arc.
const RETUNE_BITS: i32 = 4;

/// The work of searches, for each arc and node, that pays for centring the potentials.
const CENTRING_WORK: usize = 16;

/// An empty queue settles the question once `t` is this many powers of two above `rho` over the gap.
const SETTLING_BITS: i32 = ((LARGEST_SHARE / RHO_PER_ARC) as u32).ilog2() as i32 + 1;

/// The proof is looked for once the turns have grown by one part in this many, which bounds the turns wasted.
const PROOF_SPACING: usize = 8;

pub(super) struct Search {
    mending: Mending,
    dual: DualBound,
}

impl Search {
    pub fn new(engine: Engine, run: &Run) -> Self {
        // With all the bits, the quality is 1.
        // An arc at its true bound has no share of the gap, so the search may skip that direction.
        let quality = Quality { bits: i128::BITS - 1, least_slack: run.budget.fixed_point.delta };
        Self { mending: Mending::new(engine, quality, Scope::BothBounds), dual: DualBound::default() }
    }

    fn prove(&mut self, run: &mut Run) {
        self.dual.update(&mut self.mending.search, run);
        run.bound = run.bound.max(self.dual.value(run));
    }

    /// Goes on from the rounded flow, if that is cheaper than the iterate's.
    fn round(&mut self, run: &mut Run, work: &mut Work) -> Result<()> {
        let bits = run.budget.fixed_point.fraction_bits;
        if let Some((flow, _)) = run.round(work)?.filter(|&(_, cost)| cost << bits < run.iterate.cost) {
            let changes = flow.iter().map(|(arc, &amount)| (arc, (amount << bits) - run.iterate.flow(arc)));
            self.mending.reports = changes.filter(|&(_, change)| change != 0).collect();
            self.mending.take_reports(&mut run.iterate);
        }
        Ok(())
    }
}

impl Descent for Search {
    fn enter(&mut self, run: &Run, arc: ArcId) -> Total {
        self.mending.insert(&run.iterate, arc);
        self.dual.add_arc(&self.mending.search, run, arc);
        self.dual.value(run)
    }

    fn decide(&mut self, run: &mut Run, target: Total, work: &mut Work) -> Result<()> {
        let rho = RHO_PER_ARC * run.arcs.len() as f64;
        let (mut turns, mut next_proof, mut idle) = (0, 0, false);
        let mut is_rounded = false;
        while run.is_open(target) {
            let (gap, log_t) = (run.gap(target), run.iterate.log_t);
            let wanted = Run::wanted_log_t(rho, gap);
            let rise = (wanted - log_t).max(if idle { 1 } else { i32::MIN });
            let must_move = idle || rise >= RETUNE_BITS || (turns == 0 && -rise > SETTLING_BITS + RETUNE_BITS);
            // What a forest hides may change the gap, and give the queue more to do.
            if (must_move || gap < ROUNDING_GAP) && self.mending.flush(&mut run.iterate) {
                idle = false;
                continue;
            }
            // Rounding gains most of what centring would, so it is tried before each rise of `t`.
            if !is_rounded && (gap < ROUNDING_GAP || (must_move && rise > 0)) {
                self.round(run, work)?;
                is_rounded = true;
                continue;
            }
            if gap < ROUNDING_GAP || (idle && log_t > wanted + SETTLING_BITS) {
                return Err(Error::Stalled);
            }
            if must_move {
                self.mending.retune(&mut run.iterate, rise, work)?;
                self.dual.recount(&mut self.mending.search, run);
                work.spend(run.arcs.len())?;
            }
            if self.mending.search.is_worn(CENTRING_WORK) {
                self.mending.search.centre_potentials(work)?;
            }
            let advance = self.mending.advance(&mut run.iterate, work)?;
            is_rounded &= advance != Advance::Stepped;
            idle = advance == Advance::Idle;
            turns += 1;
            if idle || turns >= next_proof {
                self.prove(run);
                next_proof = turns + turns / PROOF_SPACING;
                run.record(rho, target, work);
            }
        }
        self.prove(run);
        Ok(())
    }

    fn potential(&self, run: &Run, node: Node) -> i128 {
        shift(self.mending.search.potential(node), -run.iterate.price_bits().max(0))
    }
}

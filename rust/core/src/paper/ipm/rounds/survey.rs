//! The one pass over all arcs in a round: the tree's potentials, their bound, and the arcs that are out of balance.

use super::proof::{LARGEST_POTENTIAL, Proof};
use super::tree::SpanningTree;
use crate::numbers::Total;
use crate::paper::ipm::iterate::Barrier;
use crate::paper::ipm::run::Run;
use crate::paper::slope::to_float;
use crate::tools::Dart;

/// An arc whose share of the gap is above this, over `t`, holds the proof back.
pub(super) const LARGEST_SHARE: f64 = 4.0;

/// An arc with a share below this lies too close to a bound. Without such centring the proof is as tight as a
/// simplex's, and breaks as often.
const LEAST_SHARE: f64 = 0.1;

/// How fast the potential must fall around the cycle of a dart with these slacks, for its share to be out of range.
pub(super) fn least_descent([growing, shrinking]: [i128; 2]) -> f64 {
    if growing < shrinking {
        (1.0 - LEAST_SHARE) / to_float(growing)
    } else {
        (LARGEST_SHARE - 1.0) / to_float(shrinking)
    }
}

/// An arc that is out of balance.
#[derive(Clone, Copy, Debug)]
pub(super) struct Suspect {
    /// The way in which its flow should move.
    pub dart: Dart,
    /// Its share if that is too large, and otherwise 0.
    pub share: f32,
}

#[derive(Default)]
pub(super) struct Survey {
    pub proof: Proof,
    /// In order of arrival. Taking the largest shares first doubles the rounds on a ladder, and gains nothing elsewhere.
    pub suspects: Vec<Suspect>,
}

impl Survey {
    /// No flow may be hidden.
    pub fn take(&mut self, run: &Run, tree: &mut SpanningTree) {
        let (iterate, proof) = (&run.iterate, &mut self.proof);
        proof.price_bits = iterate.price_bits();
        proof.potentials.truncate(0);
        proof.potentials.grow(run.size.nodes);
        // The sums of gradients along the tree leave its own arcs in perfect balance.
        for (node, parent, up) in tree.downwards(iterate) {
            let potential = proof.potentials[parent] - up.signed(iterate.slope(up.arc()).gradient);
            proof.potentials[node] = potential.clamp(-LARGEST_POTENTIAL, LARGEST_POTENTIAL);
        }
        let demands = run.demands.iter().filter(|&(_, &demand)| demand != 0);
        proof.total = demands.map(|(node, &demand)| Total::new(demand) * Total::new(proof.potentials[node])).sum();
        self.suspects.clear();
        let unit = iterate.length_unit.recip();
        for (arc, &Barrier { ends, cost, slacks }) in iterate.arcs.iter() {
            let reduced = proof.reduced_cost(ends, cost);
            if reduced < 0 {
                proof.total += Total::new(iterate.capacity(arc)) * Total::new(reduced);
            }
            let (price, [below, above]) = (to_float(reduced) * unit, slacks.map(to_float));
            let share = (price * below).max(-price * above);
            if share > LARGEST_SHARE {
                self.suspects.push(Suspect { dart: Dart::of(arc, reduced > 0), share: share as f32 });
                continue;
            }
            let is_high = above < below;
            let [near, far, push] = if is_high { [above, below, -price] } else { [below, above, price] };
            if near * (push * far + 1.0) < LEAST_SHARE * far {
                self.suspects.push(Suspect { dart: Dart::of(arc, is_high), share: 0.0 });
            }
        }
    }
}

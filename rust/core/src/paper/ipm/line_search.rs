//! How much flow to send around a cycle: the minimum of the potential along it.

/// An arc of the cycle, by its slacks in the direction of travel.
#[derive(Clone, Copy)]
pub(super) struct Slacks {
    pub growing: i128,
    pub shrinking: i128,
}

/// Bisection stops once the step and the slack that it leaves are both known within this factor. The
/// potential is flat near its minimum, so more would gain little.
const PRECISION: f64 = 1.03;

#[derive(Default)]
pub(super) struct LineSearch {
    cycle: Vec<Slacks>,
    /// Each arc's growing slack, and how far its shrinking one exceeds the smallest.
    arcs: Vec<[f64; 2]>,
}

impl LineSearch {
    /// The amount at which `price + sum(1 / shrinking - 1 / growing)` reaches zero, from below.
    /// No slack shrinks to less than `reserve` times its size.
    pub fn step(&mut self, price: f64, cycle: impl Iterator<Item = Slacks>, reserve: f64) -> i128 {
        self.cycle.clear();
        self.cycle.extend(cycle);
        let tightest = self.cycle.iter().map(|arc| arc.shrinking).min().unwrap_or(0);
        self.arcs.clear();
        self.arcs.extend(self.cycle.iter().map(|arc| [arc.growing as f64, (arc.shrinking - tightest) as f64]));
        // The step may be tiny, or leave a tiny slack, so search on the logarithm of their ratio.
        let room = tightest as f64;
        let split = |odds: f64| [room * odds / (1.0 + odds), room / (1.0 + odds)];
        let (mut low, mut high) = (1.0 / room, room.min((1.0 - reserve) / reserve));
        while high > low * PRECISION {
            let odds = (low * high).sqrt();
            let [step, left] = split(odds);
            let barrier: f64 =
                self.arcs.iter().map(|[growing, excess]| 1.0 / (excess + left) - 1.0 / (growing + step)).sum();
            *if price + barrier < 0.0 { &mut low } else { &mut high } = odds;
        }
        let [step, left] = split(low);
        if step < left { step as i128 } else { tightest - left.ceil() as i128 }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn resolves_both_a_tiny_step_and_a_tiny_remainder() {
        let step = |price, growing, shrinking| {
            LineSearch::default().step(price, [Slacks { growing, shrinking }].into_iter(), 0.0)
        };
        let close = |found: i128, exact: f64| (found as f64 / exact - 1.0).abs() < 0.04;
        assert!(close(step(0.0, 1000, 9000), 4000.0));
        assert!(close(step(1e-6, 1, 1 << 110), 1e6));
        assert!(close((1 << 110) - step(-1e-6, 1, 1 << 110), 1e6));
    }
}

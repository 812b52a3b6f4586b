//! How much flow to send around a cycle: the minimum of the potential along it.
//!
//! The derivative is `price + sum(1 / shrinking - 1 / growing)`. Each pass replaces either sum by a constant and the
//! pole of its least slack, with the same value and slope, and solves that exactly (Bunch, Nielsen and Sorensen).

use crate::paper::slope::{to_float, to_whole};

/// The search stops once a pass changes the step, and the slack that it leaves, by less than this factor. The
/// next pass would change far less, and the potential is flat near its minimum.
const PRECISION: f64 = 1.3;

/// Two or three passes are usual. After this many, the step is the largest that is known to descend all the way.
const MOST_PASSES: usize = 64;

#[derive(Clone, Copy)]
struct Term {
    growing: f64,
    shrinking: f64,
    weight: f64,
}

/// A step, and what it leaves of the least shrinking slack. Either may be tiny beside the other, so both are kept.
#[derive(Clone, Copy)]
struct Point {
    step: f64,
    left: f64,
}

impl Point {
    fn odds(self) -> f64 {
        self.step / self.left
    }

    fn at_odds(odds: f64, room: f64) -> Self {
        Self { step: room * odds / (1.0 + odds), left: room / (1.0 + odds) }
    }
}

#[derive(Default)]
pub(crate) struct LineSearch {
    terms: Vec<Term>,
    price: f64,
    /// The least slack that `[grows, shrinks]`.
    pub least: [i128; 2],
}

impl LineSearch {
    pub fn clear(&mut self) {
        self.terms.clear();
        (self.price, self.least) = (0.0, [i128::MAX; 2]);
    }

    pub fn add_price(&mut self, price: f64) {
        self.price += price;
    }

    /// Adds `weight` arcs with these slacks.
    #[inline]
    pub fn add_arc(&mut self, [growing, shrinking]: [i128; 2], weight: f64) {
        self.least = [self.least[0].min(growing), self.least[1].min(shrinking)];
        self.terms.push(Term { growing: to_float(growing), shrinking: to_float(shrinking), weight });
    }

    /// The derivative at a point, and the zero of its model there.
    fn pass(&self, Point { step, left }: Point) -> (f64, Point) {
        let [base, room] = self.least.map(to_float);
        let grown = base + step;
        let (mut constant, mut push, mut pull) = (self.price, 0.0, 0.0);
        for term in &self.terms {
            let [above, beyond] = [term.growing - base, term.shrinking - room];
            let [growing, shrinking] = [above + grown, beyond + left].map(|slack| term.weight / (slack * slack));
            constant += beyond * shrinking - above * growing;
            (push, pull) = (push + growing, pull + shrinking);
        }
        let derivative = constant + pull * left - push * grown;
        // The model is `constant + pull / left - push / grown`, and `left + grown` stays the same.
        let (push, pull, width) = (push * grown * grown, pull * left * left, base + room);
        let tilt = constant * width;
        let root = ((tilt + pull - push).powi(2) + 4.0 * push * pull).sqrt();
        let zero = if tilt > 2.0 * (push - pull) {
            let step = 2.0 * push * width / (push + pull + tilt + root) - base;
            Point { step, left: room - step }
        } else {
            let left = 2.0 * pull * width / (push + pull - tilt + root);
            Point { step: room - left, left }
        };
        (derivative, zero)
    }

    /// The amount at which the derivative reaches zero, or 0 unless it starts below `-descent`. No slack shrinks to
    /// less than `reserve` times its size.
    pub fn step(&self, descent: f64, reserve: f64) -> i128 {
        let room = to_float(self.least[1]);
        let (derivative, mut point) = self.pass(Point { step: 0.0, left: room });
        if self.terms.is_empty() || derivative >= -descent || self.least[1] < 2 {
            return 0;
        }
        // The odds of steps that are known to be short and long.
        let (mut short, mut long) = (1.0 / room, (room - 1.0).min((1.0 - reserve) / reserve));
        let furthest = long;
        for _ in 0..MOST_PASSES {
            if point.left <= 0.0 || point.odds() >= long {
                point = Point::at_odds(if long == furthest { long } else { (short * long).sqrt() }, room);
            } else if point.odds() < short {
                point = Point::at_odds((short * long).sqrt(), room);
            }
            let (derivative, zero) = self.pass(point);
            let is_within = zero.left > 0.0 && zero.odds() <= furthest;
            if is_within && (1.0 / PRECISION..PRECISION).contains(&(zero.odds() / point.odds())) {
                return self.amount(zero);
            }
            *if derivative < 0.0 { &mut short } else { &mut long } = point.odds();
            if long < short * PRECISION {
                break;
            }
            point = zero;
        }
        self.amount(Point::at_odds(short, room))
    }

    fn amount(&self, Point { step, left }: Point) -> i128 {
        if step < left { to_whole(step) } else { self.least[1] - to_whole(left).max(1) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn line(price: f64, arcs: &[[i128; 2]]) -> LineSearch {
        let mut line = LineSearch::default();
        line.clear();
        line.add_price(price);
        arcs.iter().for_each(|&slacks| line.add_arc(slacks, 1.0));
        line
    }

    #[test]
    fn resolves_both_a_tiny_step_and_a_tiny_remainder() {
        let step = |price, growing, shrinking| line(price, &[[growing, shrinking]]).step(0.0, 0.0);
        let close = |found: i128, exact: f64| (found as f64 / exact - 1.0).abs() < 0.04;
        assert!(close(step(0.0, 1000, 9000), 4000.0));
        assert!(close(step(1e-6, 1, 1 << 110), 1e6));
        assert!(close((1 << 110) - step(-1e-6, 1, 1 << 110), 1e6));
    }

    #[test]
    fn gains_nearly_as_much_as_the_best_of_many_steps() {
        let mut random = fastrand::Rng::with_seed(1);
        for _ in 0..3000 {
            let (spread, len) = (random.u32(1..70), random.usize(1..30));
            let mut slack = || random.i128(1 << 20..1 << 21) << random.u32(..spread);
            let arcs = Vec::from_iter((0..len).map(|_| [slack(), slack()]));
            let price = [-1.0, 1.0][len % 2] / slack() as f64;
            let gain = |step: i128| {
                let growth = |slack: i128, change: i128| ((slack + change) as f64 / slack as f64).ln();
                arcs.iter().map(|&[x, y]| growth(x, step) + growth(y, -step)).sum::<f64>() - price * step as f64
            };
            let room = arcs.iter().map(|slacks| slacks[1]).min().unwrap();
            let parts = (0..400).map(|quarters| (f64::from(quarters) / 4.0).exp2() as i128).filter(|&part| part < room);
            let best = parts.flat_map(|part| [part, room - part]).map(gain).fold(0.0, f64::max);
            assert!(gain(line(price, &arcs).step(0.0, 0.0)) >= 0.9 * best - 1e-9, "{price} {arcs:?}");
            assert!(line(price, &arcs).step(0.0, 0.25) <= room - room / 5);
        }
    }
}

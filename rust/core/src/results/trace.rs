//! A record of the interior point method at work, for people who want to see it converge.

/// The state of the interior point method after some steps, in the problem's own units.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct TracePoint {
    /// The cycles along which flow has moved so far.
    pub step: u64,
    /// `rho ln(cost - F) - sum(ln x + ln y)`, which every step lowers.
    pub potential: f64,
    /// The value of the fractional flow.
    pub primal: f64,
    /// The best proven bound on the optimum, from the other side.
    pub dual: f64,
}

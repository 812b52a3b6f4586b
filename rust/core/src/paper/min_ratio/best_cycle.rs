//! The cycle of least ratio, by Dinkelbach's iteration on the exact search.
//!
//! The bar `q` rises past each cycle found. That only raises weights, so an arc once mended stays
//! mended and one pass over the arcs is enough. The potentials are kept for the next query.

use super::TwoWayDijkstra;
use crate::Result;
use crate::paper::Slope;
use crate::paper::effort::REWEIGH_WORK;
use crate::tools::arena::Arena;
use crate::tools::{ArcId, Dart, Node};
use crate::work::Work;

/// A query starts from the newest cycle that is still whole. A few are kept, as each change must look through them.
const RECENT_CYCLES: usize = 8;

/// Weights are capped at this power of two, so that adding a gradient and potentials cannot overflow.
const WEIGHT_BITS: i32 = 120;

#[derive(Clone, Debug, Default)]
pub(crate) struct BestCycle {
    search: TwoWayDijkstra,
    slopes: Arena<ArcId, Option<Slope>>,
    /// The cycles that the last query passed through, unless an arc of theirs has gone.
    recent: Vec<Vec<Dart>>,
}

impl BestCycle {
    /// Inserts, changes or removes an arc.
    pub fn set(&mut self, arc: ArcId, new: Option<([Node; 2], Slope)>) {
        if self.slopes.entry(arc).take().is_some() {
            self.search.remove(arc);
            self.recent.retain(|cycle| cycle.iter().all(|dart| dart.arc() != arc));
        }
        if let Some((ends, slope)) = new {
            self.search.insert(arc, ends, [0; 2]);
            self.slopes[arc] = Some(slope);
        }
    }

    fn ratio(&self, cycle: &[Dart]) -> f64 {
        cycle.iter().map(|&dart| self.slopes[dart.arc()].unwrap_or_default().towards(dart)).sum::<Slope>().ratio()
    }

    fn raise_bar(&mut self, bar: f64, work: &mut Work) -> Result<()> {
        for (arc, slope) in self.slopes.iter().filter_map(|(arc, slope)| Some((arc, (*slope)?))) {
            // Rounding up makes sure that the cycle which set the bar is not found again.
            let length = (bar * slope.length as f64).ceil().min(2f64.powi(WEIGHT_BITS)) as i128;
            self.search.reweigh(arc, [length + slope.gradient, length - slope.gradient]);
        }
        work.spend(REWEIGH_WORK * self.slopes.len())
    }

    /// A simple cycle whose negative ratio is within a factor `1 + tolerance` of the least.
    pub fn find(&mut self, tolerance: f64, work: &mut Work) -> Result<Option<&[Dart]>> {
        self.recent.drain(..self.recent.len().saturating_sub(RECENT_CYCLES));
        let bar_above = |ratio: f64| -ratio * (1.0 + tolerance);
        self.raise_bar(self.recent.last().map_or(0.0, |cycle| bar_above(self.ratio(cycle))), work)?;
        for dart in self.slopes.ids().flat_map(Dart::both) {
            while self.slopes[dart.arc()].is_some() {
                let mut cycle = Vec::new();
                self.search.mend(dart, &mut cycle, work)?;
                if cycle.is_empty() {
                    break;
                }
                self.raise_bar(bar_above(self.ratio(&cycle)), work)?;
                self.recent.push(cycle);
            }
        }
        Ok(self.recent.last().map(Vec::as_slice))
    }
}

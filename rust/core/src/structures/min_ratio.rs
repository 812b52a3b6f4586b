use super::{Measures, Settings, arc, at_least, fixed, node, positive, vertex_count};
use crate::paper::Slope;
use crate::paper::min_ratio::{BestCycle, Hierarchy};
use crate::tools::arena::{Arena, Id};
use crate::tools::{ArcId, Node};
use crate::work::Work;
use crate::{Monitor, Result};

/// A simple cycle with a negative ratio.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Cycle {
    /// Its gradient over its length.
    pub ratio: f64,
    /// In order of travel.
    pub edges: Vec<usize>,
    /// +1 along an edge as it was inserted, -1 against.
    pub signs: Vec<i8>,
}

enum Oracle {
    Exact(Box<BestCycle>),
    Hierarchy(Box<Hierarchy>),
}

/// The cycle of least gradient over length in a changing graph. A change only takes note, in O(1), and the next
/// query does its work. That has no proven bound here; it takes milliseconds for each change on ten thousand
/// edges.
///
/// ```
/// use incgraph::parts::{MinRatioCycle, Settings};
///
/// let mut cycles = MinRatioCycle::hierarchy(2, Settings::default())?;
/// cycles.insert_edge(0, 1, 1.0, -3.0)?;
/// cycles.insert_edge(0, 1, 1.0, 1.0)?;
/// assert_eq!(cycles.best_cycle()?.map(|cycle| cycle.ratio), Some(-2.0));
/// # Ok::<(), incgraph::Error>(())
/// ```
pub struct MinRatioCycle {
    n: usize,
    edges: Arena<ArcId, Option<([Node; 2], Slope)>>,
    oracle: Oracle,
    work: Work,
}

impl MinRatioCycle {
    /// Finds the best cycle to within one part in a million.
    pub fn exact(n: usize) -> Result<Self> {
        Ok(Self {
            n: vertex_count(n)?,
            edges: Arena::default(),
            oracle: Oracle::Exact(Box::default()),
            work: Work::default(),
        })
    }

    /// Finds a good cycle by the paper's data structure.
    pub fn hierarchy(n: usize, settings: Settings) -> Result<Self> {
        at_least("trees", settings.trees, 1)?;
        at_least("scales", settings.scales, 1)?;
        at_least("degree", settings.degree, 4)?;
        at_least("reduction", settings.reduction.unwrap_or(1), 1)?;
        Ok(Self { oracle: Oracle::Hierarchy(Box::new(Hierarchy::new(settings))), ..Self::exact(n)? })
    }

    /// Sets the hook through which a long query can be stopped.
    pub fn set_monitor(&mut self, monitor: Option<Monitor>) {
        self.work.monitor = monitor;
    }

    fn set(&mut self, arc: ArcId, edge: Option<([Node; 2], Slope)>) {
        *self.edges.entry(arc) = edge;
        match &mut self.oracle {
            Oracle::Exact(exact) => exact.set(arc, edge),
            Oracle::Hierarchy(hierarchy) => _ = hierarchy.set(arc, edge),
        }
    }

    fn arc(&self, id: usize) -> Result<ArcId> {
        arc(id, |arc| self.edges.get(arc).is_some_and(Option::is_some))
    }

    /// `gradient` counts from `u` to `v`.
    pub fn insert_edge(&mut self, u: usize, v: usize, length: f64, gradient: f64) -> Result<usize> {
        let arc = self.edges.next_id();
        self.set(arc, Some(([node(u, self.n)?, node(v, self.n)?], slope(length, gradient)?)));
        Ok(arc.index())
    }

    /// Changes an edge's length and gradient.
    pub fn update_edge(&mut self, id: usize, length: f64, gradient: f64) -> Result<()> {
        let (arc, slope) = (self.arc(id)?, slope(length, gradient)?);
        self.set(arc, self.edges[arc].map(|(ends, _)| (ends, slope)));
        Ok(())
    }

    /// Removes an edge.
    pub fn delete_edge(&mut self, id: usize) -> Result<()> {
        self.arc(id).map(|arc| self.set(arc, None))
    }

    /// `None` if no cycle has a negative ratio. The changes since the last query are applied here.
    pub fn best_cycle(&mut self) -> Result<Option<Cycle>> {
        let darts = match &mut self.oracle {
            Oracle::Exact(exact) => exact.find(1e-6, &mut self.work)?.map(<[_]>::to_vec),
            Oracle::Hierarchy(hierarchy) => hierarchy.best_cycle(&mut self.work)?,
        };
        Ok(darts.map(|darts| Cycle {
            ratio: darts
                .iter()
                .filter_map(|&dart| Some(self.edges[dart.arc()]?.1.towards(dart)))
                .sum::<Slope>()
                .ratio(),
            edges: darts.iter().map(|dart| dart.arc().index()).collect(),
            signs: darts.iter().map(|dart| dart.signed(1) as i8).collect(),
        }))
    }

    /// The hierarchy's sizes at the last query, and its work so far. Empty for the exact oracle.
    pub fn measures(&self) -> Measures {
        let Oracle::Hierarchy(hierarchy) = &self.oracle else { return Measures::new() };
        let work = self.work.stats.part_counters().into_iter().map(|(name, count)| (name, count as f64));
        hierarchy.measures().into_iter().chain(work).collect()
    }
}

pub(super) fn slope(length: f64, gradient: f64) -> Result<Slope> {
    Ok(Slope { length: positive("length", length)?, gradient: fixed("gradient", gradient)? })
}

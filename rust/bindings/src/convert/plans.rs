//! The parts of a flow problem, as `incgraph._plans` prepares them.

use incgraph::{Number, Penalties, Plan, Vertex};
use pyo3::prelude::*;

use super::labels::Labels;
use super::numbers::Reader;
use super::precision::Precision;

/// Reads lists of `(vertex, number)` pairs.
pub struct PlanReader<'a, Exists> {
    pub labels: &'a mut Labels,
    pub numbers: &'a mut Reader,
    pub exists: Exists,
}

impl<Exists: Fn(Vertex) -> bool> PlanReader<'_, Exists> {
    /// From demands, shortage, surplus and throughput.
    pub fn plan(&mut self, parts: &Bound<'_, PyAny>) -> PyResult<Plan> {
        let [demands, shortage, surplus, throughput]: [Bound<'_, PyAny>; 4] = parts.extract()?;
        let mut plan = Plan::new(self.demands(&demands)?);
        plan.shortage = self.penalties("shortage", &shortage)?;
        plan.surplus = self.penalties("surplus", &surplus)?;
        Ok(plan.with_throughput(self.by_vertex("throughput", &throughput)?))
    }

    /// If only rounding keeps them from summing to zero, they are rounded so that they do.
    pub fn demands(&mut self, pairs: &Bound<'_, PyAny>) -> PyResult<Vec<(Vertex, Number)>> {
        let (mut demands, decimals) = (self.by_vertex("demand", pairs)?, self.numbers.decimals);
        if self.numbers.marks.amounts != Precision::Exact && !surely_balance(&demands, decimals) {
            let balanced = pairs.py().import("incgraph._numbers")?.call_method1("balanced", (pairs, decimals))?;
            for (row, amount) in balanced.extract::<Vec<(usize, Bound<'_, PyAny>)>>()? {
                demands[row].1 = self.numbers.read("demand", &amount)?;
            }
        }
        Ok(demands)
    }

    pub fn by_vertex(&mut self, name: &str, pairs: &Bound<'_, PyAny>) -> PyResult<Vec<(Vertex, Number)>> {
        let read = |pair: PyResult<Bound<'_, PyAny>>| {
            let (label, number): (Bound<'_, PyAny>, Bound<'_, PyAny>) = pair?.extract()?;
            Ok((self.labels.intern("vertex", &label, &self.exists)?, self.numbers.read(name, &number)?))
        };
        pairs.try_iter()?.map(read).collect()
    }

    /// From `None`, or the cost for other vertices and the pairs.
    fn penalties(&mut self, name: &str, given: &Bound<'_, PyAny>) -> PyResult<Option<Penalties>> {
        let Some([otherwise, listed]) = given.extract::<Option<[Bound<'_, PyAny>; 2]>>()? else { return Ok(None) };
        let mut penalties = Penalties::at(self.by_vertex(name, &listed)?);
        penalties.otherwise = self.numbers.read(name, &otherwise)?;
        Ok(Some(penalties))
    }
}

/// Floats count the units exactly while there are few enough.
fn surely_balance(demands: &[(Vertex, Number)], decimals: u8) -> bool {
    let units = demands.iter().map(|(_, amount)| (amount.to_f64() * 10f64.powi(decimals.into())).round());
    units.map(|units| (units.abs() < 1e15).then_some(units as i128)).sum::<Option<i128>>() == Some(0)
}

//! Gathers what an `InfeasibleError` says. `incgraph._infeasibility` puts it into words.

use std::collections::HashSet;

use incgraph::{Edge, Problem, Shortfall, Vertex};
use pyo3::prelude::*;

use super::label_objects::LabelObjects;
use super::numbers::Style;

pub struct Infeasibility<'a> {
    pub problem: &'a Problem,
    pub cut: &'a [Vertex],
    /// All of them, in order of first mention.
    pub vertices: &'a [Vertex],
    /// Those that the problem names, and that have no edge.
    pub isolated: Vec<Vertex>,
    /// For a flow.
    pub shortfall: Option<Shortfall>,
}

impl Infeasibility<'_> {
    pub fn exception(self, py: Python<'_>, labels: &LabelObjects, style: Style) -> PyErr {
        let build = || {
            let (module, tuple) = (py.import("incgraph._infeasibility")?, |vertices| labels.tuple(py, vertices));
            let (cut, isolated) = (tuple(self.cut)?, tuple(&self.isolated)?);
            let rest = || self.smaller_rest().map(|rest| labels.tuple(py, &rest)).transpose();
            match (self.problem, &self.shortfall) {
                (_, Some(Shortfall { amount, bottlenecks, .. })) => {
                    let amount = style.value(py, *amount)?;
                    module.call_method1("of_flow", (cut, rest()?, isolated, amount, tuple(bottlenecks)?))
                }
                (&Problem::ShortestPath { source, target }, _) => {
                    let [source, target] = [source, target].map(|end| labels.object(py, end));
                    module.call_method1("of_path", (cut, rest()?, isolated, source, target))
                }
                _ => module.call_method1("of_assignment", (cut,)),
            }
        };
        build().map_or_else(|failure| failure, PyErr::from_value)
    }

    /// The vertices outside the cut, if they are fewer.
    fn smaller_rest(&self) -> Option<Vec<Vertex>> {
        let cut: HashSet<_> = (2 * self.cut.len() > self.vertices.len()).then(|| self.cut.iter().collect())?;
        Some(self.vertices.iter().copied().filter(|vertex| !cut.contains(vertex)).collect())
    }
}

/// The vertices that the problem names and none of the edges has.
pub fn isolated(problem: &Problem, edges: impl Iterator<Item = Edge>) -> Vec<Vertex> {
    let mut unseen: HashSet<_> = problem.vertices().collect();
    for end in edges.flat_map(|edge| [edge.source, edge.target]) {
        if unseen.remove(&end) && unseen.is_empty() {
            break;
        }
    }
    problem.vertices().filter(|vertex| unseen.remove(vertex)).collect()
}

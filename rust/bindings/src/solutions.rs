//! The core's solutions as the fields of the classes in `incgraph._solutions`.

use incgraph::{Edge, Prices, Solution, WatchId, Witness};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::labels::Labels;
use crate::numbers::Style;

/// A watch's exact solution, kept for the checker.
#[pyclass(frozen, module = "incgraph._native")]
pub struct Snapshot {
    pub watch: WatchId,
    pub solution: Solution,
    pub style: Style,
}

#[pymethods]
impl Snapshot {
    #[getter]
    fn num_edges(&self) -> usize {
        self.solution.num_edges
    }
}

pub fn fields<'py>(
    py: Python<'py>,
    solution: &Solution,
    style: Style,
    labels: &Labels,
    edge: impl Fn(usize) -> Option<Edge>,
) -> PyResult<Bound<'py, PyDict>> {
    let by_vertex = |prices: &Prices| {
        let table = PyDict::new(py);
        for (&vertex, amount) in prices.vertices.iter().zip(prices.amounts.values()) {
            table.set_item(labels.object(py, vertex), style.value(py, amount)?)?;
        }
        PyResult::Ok(table)
    };
    let fields = PyDict::new(py);
    fields.set_item("value", style.value(py, solution.value)?)?;
    match &solution.witness {
        Witness::MinCostFlow { flow, potentials } => {
            fields.set_item("flow", style.array(py, flow)?)?;
            fields.set_item("potentials", potentials.as_ref().map(by_vertex).transpose()?)?;
        }
        Witness::MaxFlow { flow, cut } => {
            fields.set_item("flow", style.array(py, flow)?)?;
            fields.set_item("cut", cut.as_ref().map(|cut| labels.tuple(py, cut)).transpose()?)?;
        }
        Witness::Path { vertices, edges, .. } => {
            fields.set_item("vertices", labels.tuple(py, vertices)?)?;
            fields.set_item("edges", PyTuple::new(py, edges)?)?;
        }
        Witness::Matching { edges, .. } => {
            let pairs =
                edges.iter().filter_map(|&id| edge(id)).map(|edge| labels.tuple(py, &[edge.source, edge.target]));
            fields.set_item("edges", PyTuple::new(py, edges)?)?;
            fields.set_item("pairs", PyTuple::new(py, pairs.collect::<PyResult<Vec<_>>>()?)?)?;
        }
        _ => {}
    }
    Ok(fields)
}

//! The core's solutions as the fields of the classes in `incgraph._solutions`.

use incgraph::{Edge, Prices, Solution, Value, Vertex, Witness};
use numpy::PyArray1;
use pyo3::exceptions::PyTypeError;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyList, PyTuple};

use super::errors::exception;
use super::label_objects::LabelObjects;
use super::numbers::Style;

/// The number of ids, those of them that carry flow, and how much.
pub type SparseFlow<'py> = (usize, Bound<'py, PyArray1<i64>>, Bound<'py, PyAny>);

pub fn sparse_flow<'py>(py: Python<'py>, solution: &Solution, style: Style) -> PyResult<SparseFlow<'py>> {
    let (Witness::MinCostFlow { flow, .. } | Witness::MaxFlow { flow, .. }) = &solution.witness else {
        return Err(PyTypeError::new_err("the solution is no flow"));
    };
    let (ids, amounts): (Vec<_>, Vec<_>) = flow.nonzero().map(|(id, amount)| (id as i64, amount)).unzip();
    Ok((flow.len(), PyArray1::from_vec(py, ids), style.array(py, &amounts)?))
}

/// Pairs of an amount and edge ids. `rows` are the edges that the graph had, by id.
pub fn paths<'py>(
    py: Python<'py>,
    solution: &Solution,
    style: Style,
    rows: impl Iterator<Item = (usize, Edge)>,
) -> PyResult<Bound<'py, PyList>> {
    let list = PyList::empty(py);
    for (amount, ids) in solution.paths(rows).map_err(|error| exception(py, error, &LabelObjects::default()))? {
        py.check_signals()?;
        list.append((style.value(py, amount)?, PyTuple::new(py, ids)?))?;
    }
    Ok(list)
}

/// All fields but a flow and a cut. `rows` are the edges that the graph had, by id.
pub fn fields<'py>(
    py: Python<'py>,
    solution: &Solution,
    style: Style,
    labels: &LabelObjects,
    rows: impl Iterator<Item = (usize, Edge)>,
) -> PyResult<Bound<'py, PyDict>> {
    let by_vertex = |amounts: &mut dyn Iterator<Item = (Vertex, Value)>| {
        let table = PyDict::new(py);
        for (vertex, amount) in amounts {
            table.set_item(labels.object(py, vertex), style.value(py, amount)?)?;
        }
        PyResult::Ok(table)
    };
    let priced = |prices: &Prices| by_vertex(&mut prices.vertices.iter().copied().zip(prices.amounts.values()));
    let fields = PyDict::new(py);
    fields.set_item("value", style.value(py, solution.value)?)?;
    match &solution.witness {
        Witness::MinCostFlow { potentials, .. } => {
            fields.set_item("potentials", potentials.as_ref().map(priced).transpose()?)?;
            fields.set_item("shortage", by_vertex(&mut solution.shortage.iter().copied())?)?;
            fields.set_item("surplus", by_vertex(&mut solution.surplus.iter().copied())?)?;
        }
        Witness::Path { vertices, edges, .. } => {
            fields.set_item("vertices", labels.tuple(py, vertices)?)?;
            fields.set_item("edges", PyTuple::new(py, edges)?)?;
        }
        Witness::Matching { edges, .. } => {
            let mut wanted = edges.iter().peekable();
            let matched = rows.filter(|(id, _)| wanted.next_if_eq(&id).is_some());
            let pairs = matched.map(|(_, edge)| labels.tuple(py, &[edge.source, edge.target]));
            fields.set_item("edges", PyTuple::new(py, edges)?)?;
            fields.set_item("pairs", PyTuple::new(py, pairs.collect::<PyResult<Vec<_>>>()?)?)?;
        }
        Witness::Assignment { edges, pairs, unassigned, .. } => {
            let pairs = pairs.iter().map(|pair| labels.tuple(py, pair)).collect::<PyResult<Vec<_>>>()?;
            fields.set_item("edges", PyTuple::new(py, edges)?)?;
            fields.set_item("pairs", PyTuple::new(py, pairs)?)?;
            fields.set_item("unassigned", labels.tuple(py, unassigned)?)?;
        }
        Witness::Distances { distances } => fields.set_item("distances", priced(distances)?)?,
        _ => {}
    }
    Ok(fields)
}

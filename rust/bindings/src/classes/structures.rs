//! The classes of `incgraph.structures`.

use incgraph::structures::{self, Measures, Settings};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{IntoPyDict, PyDict, PyTuple};

use crate::convert::columns::edge_id;
use crate::convert::errors::exception;
use crate::convert::label_objects::LabelObjects;
use crate::convert::numbers::shown;
use crate::runtime::exclusive::Exclusive;
use crate::runtime::monitor::monitor;

fn checked<T>(py: Python<'_>, result: incgraph::Result<T>) -> PyResult<T> {
    result.map_err(|error| exception(py, error, &LabelObjects::default()))
}

/// A vertex or a count.
struct Natural(usize);

impl FromPyObject<'_, '_> for Natural {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        object.extract().map(Self).map_err(|error: PyErr| {
            match error.is_instance_of::<pyo3::exceptions::PyOverflowError>(object.py()) {
                true => PyValueError::new_err(format!("a vertex or a count cannot be {}", shown(&object))),
                false => error,
            }
        })
    }
}

struct EdgeId(usize);

impl FromPyObject<'_, '_> for EdgeId {
    type Error = PyErr;

    fn extract(object: Borrowed<'_, '_, PyAny>) -> PyResult<Self> {
        edge_id(&object).map(Self)
    }
}

fn table(py: Python<'_>, measures: Measures) -> PyResult<Bound<'_, PyDict>> {
    measures.into_py_dict(py)
}

/// The cycle of least gradient over length in a changing graph. A change only takes note, in O(1), and the next
/// query does its work. That has no proven bound here; it takes milliseconds for each change on ten thousand
/// edges.
///
/// `oracle` is "hierarchy", the paper's data structure, or "exact". The hierarchy keeps `trees`
/// routing trees over at most `scales` covers of a graph reduced to `degree`, with a portal for every
/// `reduction` edges, and solves graphs of at most `base` edges exactly.
#[pyclass(frozen, module = "incgraph.structures")]
pub struct MinRatioCycle(Exclusive<structures::MinRatioCycle>);

#[pymethods]
impl MinRatioCycle {
    #[new]
    #[pyo3(signature = (n, *, oracle = "hierarchy", trees = None, scales = None, degree = None, reduction = None, base = None))]
    fn new(
        n: Bound<'_, PyAny>,
        oracle: &str,
        trees: Option<Natural>,
        scales: Option<Natural>,
        degree: Option<Natural>,
        reduction: Option<Natural>,
        base: Option<Natural>,
    ) -> PyResult<Self> {
        let (py, Natural(n), mut settings) = (n.py(), n.extract()?, Settings::default());
        settings.reduction = reduction.map(|given| given.0);
        for (setting, given) in [
            (&mut settings.trees, trees),
            (&mut settings.scales, scales),
            (&mut settings.degree, degree),
            (&mut settings.base, base),
        ] {
            *setting = given.map_or(*setting, |given| given.0);
        }
        let mut cycles = match oracle {
            "hierarchy" => checked(py, structures::MinRatioCycle::hierarchy(n, settings))?,
            "exact" => checked(py, structures::MinRatioCycle::exact(n))?,
            _ => return Err(PyValueError::new_err(format!("oracle must be 'hierarchy' or 'exact', got '{oracle}'"))),
        };
        cycles.set_monitor(Some(monitor(None)));
        Ok(Self(Exclusive::new(cycles)))
    }

    /// Add an edge whose gradient counts from u to v, and return its id.
    fn insert_edge(&self, py: Python<'_>, u: Natural, v: Natural, length: f64, gradient: f64) -> PyResult<usize> {
        checked(py, self.0.turn(py)?.insert_edge(u.0, v.0, length, gradient))
    }

    fn update_edge(&self, py: Python<'_>, id: EdgeId, length: f64, gradient: f64) -> PyResult<()> {
        checked(py, self.0.turn(py)?.update_edge(id.0, length, gradient))
    }

    fn delete_edge(&self, py: Python<'_>, id: EdgeId) -> PyResult<()> {
        checked(py, self.0.turn(py)?.delete_edge(id.0))
    }

    /// A `Cycle`, or `None` if no cycle has a negative ratio.
    fn best_cycle<'py>(&self, py: Python<'py>) -> PyResult<Option<Bound<'py, PyAny>>> {
        let Some(cycle) = checked(py, self.0.turn(py)?.best_cycle())? else { return Ok(None) };
        let fields = (cycle.ratio, PyTuple::new(py, cycle.edges)?, PyTuple::new(py, cycle.signs)?);
        py.import("incgraph.structures")?.call_method1("Cycle", fields).map(Some)
    }

    /// The hierarchy's sizes at the last query, and its work so far.
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        table(py, self.0.turn(py)?.measures())
    }
}

/// A sparse subgraph with a short path for every edge, under insertions, deletions and splits. An update has no
/// proven bound here; it takes about a millisecond on ten thousand edges, amortised over rebuilds. A query costs
/// about the size of its answer, and the statistics take a pass over all paths.
///
/// A path's stretch is below `6 * hops`, by default the logarithm of n. `max_degree`, by default n,
/// scales the congestion that is allowed.
#[pyclass(frozen, module = "incgraph.structures")]
pub struct Spanner(Exclusive<structures::Spanner>);

#[pymethods]
impl Spanner {
    #[new]
    #[pyo3(signature = (n, *, hops = None, max_degree = None))]
    fn new(py: Python<'_>, n: Natural, hops: Option<Natural>, max_degree: Option<Natural>) -> PyResult<Self> {
        checked(py, structures::Spanner::new(n.0, hops.map(|hops| hops.0), max_degree.map(|degree| degree.0)))
            .map(Exclusive::new)
            .map(Self)
    }

    /// Add an edge and return its id.
    fn insert_edge(&self, py: Python<'_>, u: Natural, v: Natural, length: f64) -> PyResult<usize> {
        checked(py, self.0.turn(py)?.insert_edge(u.0, v.0, length))
    }

    fn delete_edge(&self, py: Python<'_>, id: EdgeId) -> PyResult<()> {
        checked(py, self.0.turn(py)?.delete_edge(id.0))
    }

    /// Return a new vertex, which takes these edges from v.
    fn split_vertex(&self, py: Python<'_>, v: Natural, edge_ids: Bound<'_, PyAny>) -> PyResult<usize> {
        let ids = edge_ids.try_iter()?.map(|id| edge_id(&id?)).collect::<PyResult<Vec<_>>>()?;
        checked(py, self.0.turn(py)?.split_vertex(v.0, &ids))
    }

    /// The ids of the spanner's edges.
    fn edges(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        Ok(self.0.turn(py)?.edges())
    }

    /// The spanner's edges on the way from an edge's u to its v.
    fn embedding(&self, py: Python<'_>, id: EdgeId) -> PyResult<Vec<usize>> {
        checked(py, self.0.turn(py)?.embedding(id.0))
    }

    /// Size, stretch and congestion now, and the changes to the spanner and to paths so far.
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        table(py, self.0.turn(py)?.measures())
    }
}

/// Few small clusters such that every ball of the radius lies inside one. A change only takes note, and the next
/// query does the rebuilds that are due, which take a fraction of a millisecond for each change on ten thousand
/// edges.
#[pyclass(frozen, module = "incgraph.structures")]
pub struct NeighborhoodCover(Exclusive<structures::NeighborhoodCover>);

#[pymethods]
impl NeighborhoodCover {
    #[new]
    fn new(py: Python<'_>, n: Natural, radius: f64) -> PyResult<Self> {
        checked(py, structures::NeighborhoodCover::new(n.0, radius)).map(Exclusive::new).map(Self)
    }

    /// Add an edge and return its id.
    fn insert_edge(&self, py: Python<'_>, u: Natural, v: Natural, length: f64) -> PyResult<usize> {
        checked(py, self.0.turn(py)?.insert_edge(u.0, v.0, length))
    }

    fn delete_edge(&self, py: Python<'_>, id: EdgeId) -> PyResult<()> {
        checked(py, self.0.turn(py)?.delete_edge(id.0))
    }

    /// The clusters, as sorted lists of vertices.
    fn clusters(&self, py: Python<'_>) -> PyResult<Vec<Vec<usize>>> {
        checked(py, self.0.turn(py)?.clusters())
    }

    /// The clusters that hold a vertex, a bound on their depth in radii, and the work so far.
    fn stats<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        table(py, checked(py, self.0.turn(py)?.measures())?)
    }
}

/// A forest with path sums, flow along paths, and detection of edges that have carried much. Each call takes
/// O(log n) amortised time.
///
/// An edge is detected once its length times its absolute flow reaches `epsilon`.
#[pyclass(frozen, module = "incgraph.structures")]
pub struct LinkCutForest(Exclusive<structures::LinkCutForest>);

#[pymethods]
impl LinkCutForest {
    #[new]
    #[pyo3(signature = (n, *, epsilon = 1.0))]
    fn new(py: Python<'_>, n: Natural, epsilon: f64) -> PyResult<Self> {
        checked(py, structures::LinkCutForest::new(n.0, epsilon)).map(Exclusive::new).map(Self)
    }

    /// Link two trees by an edge whose gradient and flow count from u to v, and return its id.
    #[pyo3(signature = (u, v, length = 1.0, gradient = 0.0))]
    fn insert_edge(&self, py: Python<'_>, u: Natural, v: Natural, length: f64, gradient: f64) -> PyResult<usize> {
        checked(py, self.0.turn(py)?.insert_edge(u.0, v.0, length, gradient))
    }

    /// Change an edge, and start counting afresh towards its detection.
    fn update_edge(&self, py: Python<'_>, id: EdgeId, length: f64, gradient: f64) -> PyResult<()> {
        checked(py, self.0.turn(py)?.update_edge(id.0, length, gradient))
    }

    fn delete_edge(&self, py: Python<'_>, id: EdgeId) -> PyResult<()> {
        checked(py, self.0.turn(py)?.delete_edge(id.0))
    }

    fn connected(&self, py: Python<'_>, u: Natural, v: Natural) -> PyResult<bool> {
        checked(py, self.0.turn(py)?.connected(u.0, v.0))
    }

    /// The length and the gradient of the path from u to v.
    fn path_sums(&self, py: Python<'_>, u: Natural, v: Natural) -> PyResult<(f64, f64)> {
        checked(py, self.0.turn(py)?.path_sums(u.0, v.0))
    }

    /// Send flow along the path from u to v.
    fn add_flow(&self, py: Python<'_>, u: Natural, v: Natural, amount: f64) -> PyResult<()> {
        checked(py, self.0.turn(py)?.add_flow(u.0, v.0, amount))
    }

    /// An edge's net flow.
    fn flow(&self, py: Python<'_>, id: EdgeId) -> PyResult<f64> {
        checked(py, self.0.turn(py)?.flow(id.0))
    }

    /// The sum of the absolute amounts sent along an edge.
    fn absolute_flow(&self, py: Python<'_>, id: EdgeId) -> PyResult<f64> {
        checked(py, self.0.turn(py)?.absolute_flow(id.0))
    }

    /// The edges that have reached epsilon since they were last detected.
    fn detect(&self, py: Python<'_>) -> PyResult<Vec<usize>> {
        Ok(self.0.turn(py)?.detect())
    }
}

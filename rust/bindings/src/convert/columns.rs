//! Columns of edges, on the way in and out. Batches come prepared by `incgraph._columns`, and their
//! arrays of `int64` are read in place.

use incgraph::{Edge, Error, Number, Vertex};
use numpy::ndarray::ArrayView1;
use numpy::{PyArray1, PyArrayMethods, PyReadonlyArray1};
use pyo3::exceptions::{PyIndexError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt, PyList};

use super::errors::{exception, in_row};
use super::label_objects::{FIRST_PLAIN_INTEGER, LabelObjects};
use super::labels::Labels;
use super::numbers::{Reader, Style, exact_array, shown};

/// Rows between two looks for Ctrl-C.
const SIGNAL_INTERVAL: usize = 1 << 14;

pub enum Column<'py, T> {
    Integers(PyReadonlyArray1<'py, i64>),
    /// One for each row, or a single one for all.
    Converted(Vec<T>),
}

/// A column that can be read without the GIL.
#[derive(Clone, Copy)]
pub enum View<'a, T> {
    Integers(ArrayView1<'a, i64>),
    Converted(&'a [T]),
}

impl<T: Copy + From<i64>> View<'_, T> {
    #[inline]
    pub fn get(&self, row: usize) -> T {
        match self {
            Self::Integers(array) => array[row].into(),
            Self::Converted(values) => values[row.min(values.len() - 1)],
        }
    }
}

fn convert<Item, T>(
    py: Python<'_>,
    items: impl Iterator<Item = Item>,
    mut read: impl FnMut(Item) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut converted = Vec::new();
    let is_granted = converted.try_reserve_exact(items.size_hint().0).is_ok();
    is_granted.then_some(()).ok_or_else(|| exception(py, Error::OutOfMemory, &LabelObjects::default()))?;
    for (row, item) in items.enumerate() {
        if row % SIGNAL_INTERVAL == 0 {
            py.check_signals()?;
        }
        converted.push(read(item).map_err(|error| in_row(py, row, error))?);
    }
    Ok(converted)
}

impl<'py, T> Column<'py, T> {
    /// `column` is an array, a list, or a tuple that holds a scalar.
    fn new(
        column: &Bound<'py, PyAny>,
        is_plain: impl Fn(i64) -> bool,
        mut read: impl FnMut(&Bound<'py, PyAny>) -> PyResult<T>,
    ) -> PyResult<Self> {
        let list = match column.cast::<PyArray1<i64>>() {
            Ok(array) => {
                let array = array.try_readonly()?;
                if array.as_array().iter().all(|&value| is_plain(value)) {
                    return Ok(Self::Integers(array));
                }
                column.call_method0("tolist")?
            }
            Err(_) => column.clone(),
        };
        Ok(Self::Converted(match list.cast::<PyList>() {
            Ok(list) => convert(column.py(), list.iter(), |item| read(&item))?,
            Err(_) => vec![read(&column.get_item(0)?)?],
        }))
    }

    pub fn view(&self) -> View<'_, T> {
        match self {
            Self::Integers(array) => View::Integers(array.as_array()),
            Self::Converted(values) => View::Converted(values),
        }
    }
}

impl<'py> Column<'py, Number> {
    pub fn of_numbers(name: &str, column: &Bound<'py, PyAny>, reader: &mut Reader) -> PyResult<Self> {
        let py = column.py();
        if let Ok(array) = column.cast::<PyArray1<f64>>() {
            return convert(py, array.try_readonly()?.as_array().iter(), |&value| reader.read_float(name, value))
                .map(Self::Converted);
        }
        if let Ok(array) = column.cast::<PyArray1<f32>>() {
            return convert(py, array.try_readonly()?.as_array().iter(), |&value| reader.read_single(name, value))
                .map(Self::Converted);
        }
        Self::new(column, |value| value != i64::MAX, |value| reader.read(name, value))
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Integers(array) => array.as_array().iter().all(|&value| value == 0),
            Self::Converted(numbers) => numbers.iter().all(|number| number.is_zero()),
        }
    }
}

#[inline]
pub fn edge_id(id: &Bound<'_, PyAny>) -> PyResult<usize> {
    if let Some(id) = id.cast_exact::<PyInt>().ok().and_then(|id| id.extract().ok()) {
        return Ok(id);
    }
    let index = id.py().import("operator")?.call_method1("index", (id,));
    let id = index.map_err(|_| PyTypeError::new_err(format!("an edge id must be an integer, got {}", shown(id))))?;
    id.extract().map_err(|_| PyIndexError::new_err(format!("there is no edge {}", shown(&id))))
}

/// `column` is an array or a list.
pub fn edge_ids(column: &Bound<'_, PyAny>) -> PyResult<Vec<usize>> {
    let ids = Column::new(
        column,
        |id| id >= 0,
        |id| match id.is_instance_of::<PyBool>() {
            true => Err(PyTypeError::new_err("edge ids must be integers, not a mask of booleans")),
            false => edge_id(id),
        },
    )?;
    Ok(match ids {
        Column::Integers(array) => array.as_array().iter().map(|&id| id as usize).collect(),
        Column::Converted(ids) => ids,
    })
}

/// The row count, then sources, targets, capacity and weight, and then the lower bounds if there are any.
pub type RawBatch<'py> = (usize, [Bound<'py, PyAny>; 4], Option<Bound<'py, PyAny>>);

pub struct Batch<'py> {
    len: usize,
    ends: [Column<'py, Vertex>; 2],
    capacity: Column<'py, Number>,
    weight: Column<'py, Number>,
    pub lower: Option<Column<'py, Number>>,
}

impl<'py> Batch<'py> {
    pub fn new(
        (len, [sources, targets, capacity, weight], lower): RawBatch<'py>,
        labels: &mut Labels,
        exists: impl Fn(Vertex) -> bool,
        reader: &mut Reader,
    ) -> PyResult<Self> {
        let mut vertices = |name, column| {
            Column::new(column, |label| label >= FIRST_PLAIN_INTEGER, |label| labels.intern(name, label, &exists))
        };
        Ok(Self {
            len,
            ends: [vertices("source", &sources)?, vertices("target", &targets)?],
            capacity: Column::of_numbers("capacity", &capacity, reader)?,
            weight: Column::of_numbers("weight", &weight, reader)?,
            lower: lower.map(|lower| Column::of_numbers("lower", &lower, reader)).transpose()?,
        })
    }

    pub fn edges(&self) -> impl Iterator<Item = Edge> + Send {
        let (sources, targets, capacity, weight) =
            (self.ends[0].view(), self.ends[1].view(), self.capacity.view(), self.weight.view());
        let lower = self.lower.as_ref().map(Column::view);
        (0..self.len).map(
            #[inline(always)]
            move |row| {
                Edge::new(sources.get(row), targets.get(row))
                    .with_capacity(capacity.get(row))
                    .with_weight(weight.get(row))
                    .with_lower(lower.as_ref().map_or(Number::default(), |lower| lower.get(row)))
            },
        )
    }
}

/// Arrays of sources, targets, capacities and weights, which make the same edges again.
fn edge_columns<'py, Edges: Iterator<Item = Edge>>(
    py: Python<'py>,
    edges: impl Fn() -> Edges,
    labels: &LabelObjects,
    style: Style,
) -> PyResult<[Bound<'py, PyAny>; 4]> {
    let ends = |end: fn(Edge) -> Vertex| labels.array(py, edges().map(end).collect());
    let numbers = |number: fn(Edge) -> Number| exact_array(py, &Vec::from_iter(edges().map(number)), style);
    Ok([
        ends(|edge| edge.source)?,
        ends(|edge| edge.target)?,
        numbers(|edge| edge.capacity)?,
        numbers(|edge| edge.weight)?,
    ])
}

/// The columns of `edge_columns`, the ids unless they are 0, 1, 2..., and the lower bounds unless all are zero.
pub type EdgeTable<'py> = ([Bound<'py, PyAny>; 4], Option<Bound<'py, PyArray1<i64>>>, Option<Bound<'py, PyAny>>);

pub fn edge_table<'py, Rows: Iterator<Item = (usize, Edge)>>(
    py: Python<'py>,
    rows: impl Fn() -> Rows,
    labels: &LabelObjects,
    style: Style,
) -> PyResult<EdgeTable<'py>> {
    let has_gaps = rows().enumerate().any(|(row, (id, _))| row != id);
    let ids = has_gaps.then(|| PyArray1::from_iter(py, rows().map(|(id, _)| id as i64)));
    let lower = || rows().map(|(_, edge)| edge.lower);
    let lower = lower().any(|lower| !lower.is_zero()).then(|| exact_array(py, &Vec::from_iter(lower()), style));
    Ok((edge_columns(py, || rows().map(|(_, edge)| edge), labels, style)?, ids, lower.transpose()?))
}

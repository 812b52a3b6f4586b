//! Columns of edges, on the way in and out. Batches come prepared by `incgraph._columns`. Their arrays are
//! copied before the core sees a row, as Python runs during a batch and may write to them.

use incgraph::{Edge, Error, Number, Scale, Vertex};
use numpy::{Element, PyArray1, PyArrayMethods};
use pyo3::exceptions::{PyIndexError, PyRuntimeError, PyTypeError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyInt, PyList};

use super::errors::{exception, in_row};
use super::label_objects::{FIRST_PLAIN_INTEGER, LabelObjects};
use super::labels::Labels;
use super::numbers::{Reader, Style, exact_array, shown};

/// Rows between two looks for Ctrl-C.
const SIGNAL_INTERVAL: usize = 1 << 14;

/// Each has a value for every row, or a single one for all.
pub enum Column<T> {
    /// Most integers are small, and so is their copy.
    Narrow(Vec<i32>),
    Converted(Vec<T>),
}

fn with_capacity<T>(py: Python<'_>, len: usize) -> PyResult<Vec<T>> {
    let mut values = Vec::new();
    values.try_reserve_exact(len).map_err(|_| exception(py, Error::OutOfMemory, &LabelObjects::default()))?;
    Ok(values)
}

fn convert<Item, T>(
    py: Python<'_>,
    items: impl Iterator<Item = Item>,
    mut read: impl FnMut(Item) -> PyResult<T>,
) -> PyResult<Vec<T>> {
    let mut converted = with_capacity(py, items.size_hint().0)?;
    for (row, item) in items.enumerate() {
        if row % SIGNAL_INTERVAL == 0 {
            py.check_signals()?;
        }
        converted.push(read(item).map_err(|error| in_row(py, row, error))?);
    }
    Ok(converted)
}

/// The values of an array, each made `smaller`, or `None` if it does not come out as `is_same`. An array that repeats
/// one value by broadcasting gives just that.
fn copy<Old: Element + Copy, New: Copy>(
    array: &Bound<'_, PyArray1<Old>>,
    smaller: impl Fn(Old) -> New,
    is_same: impl Fn(Old, New) -> bool,
) -> PyResult<Option<Vec<New>>> {
    let borrowed = array.try_readonly()?;
    let mut values = borrowed.as_array();
    if values.strides() == [0] && !values.is_empty() {
        values = values.split_at(numpy::ndarray::Axis(0), 1).0;
    }
    let mut copy = with_capacity(array.py(), values.len())?;
    let is_faithful = |all, (&old, &new): (&Old, &New)| all & is_same(old, new);
    let is_faithful = if let Some(values) = values.as_slice() {
        copy.extend(values.iter().copied().map(smaller));
        std::hint::black_box(values).iter().zip(&copy).fold(true, is_faithful)
    } else {
        copy.extend(values.iter().copied().map(smaller));
        std::hint::black_box(values).iter().zip(&copy).fold(true, is_faithful)
    };
    Ok(is_faithful.then_some(copy))
}

/// NumPy writes without the GIL, so even a copy can be torn.
fn whole_copy<T: Element + Copy, Bits: PartialEq>(
    array: &Bound<'_, PyArray1<T>>,
    bits: impl Fn(T) -> Bits,
) -> PyResult<Vec<T>> {
    let copy = copy(array, |value| value, |old, new| bits(old) == bits(new))?;
    copy.ok_or_else(|| PyRuntimeError::new_err("an array changed while its batch was being read"))
}

impl<T: Copy + From<i64>> Column<T> {
    /// `column` is an array, a list, or a tuple that holds a scalar. Integers that are `is_plain` stand for themselves,
    /// as all small ones must.
    fn new<'py>(
        column: &Bound<'py, PyAny>,
        is_plain: impl Fn(i64) -> bool,
        mut read: impl FnMut(&Bound<'py, PyAny>) -> PyResult<T>,
    ) -> PyResult<Self> {
        let py = column.py();
        if let Ok(array) = column.cast::<PyArray1<i64>>() {
            if let Some(narrow) = copy(array, |value| value as i32, |old, new| old == i64::from(new))? {
                return Ok(Self::Narrow(narrow));
            }
            let value = |value| if is_plain(value) { Ok(value.into()) } else { read(PyInt::new(py, value).as_any()) };
            return convert(py, whole_copy(array, |value| value)?.into_iter(), value).map(Self::Converted);
        }
        Ok(Self::Converted(match column.cast::<PyList>() {
            Ok(list) => convert(py, list.iter(), |item| read(&item))?,
            Err(_) => vec![read(&column.get_item(0)?)?],
        }))
    }

    #[inline(always)]
    pub fn get(&self, row: usize) -> T {
        match self {
            Self::Narrow(values) => i64::from(values[row.min(values.len() - 1)]).into(),
            Self::Converted(values) => values[row.min(values.len() - 1)],
        }
    }
}

impl Column<Number> {
    pub fn of_numbers(name: &str, column: &Bound<'_, PyAny>, reader: &mut Reader) -> PyResult<Self> {
        let py = column.py();
        if let Ok(array) = column.cast::<PyArray1<f64>>() {
            let floats = whole_copy(array, f64::to_bits)?.into_iter();
            return convert(py, floats, |value| reader.read_float(name, value)).map(Self::Converted);
        }
        if let Ok(array) = column.cast::<PyArray1<f32>>() {
            let floats = whole_copy(array, f32::to_bits)?.into_iter();
            return convert(py, floats, |value| reader.read_single(name, value)).map(Self::Converted);
        }
        let is_plain = |value: i64| value.unsigned_abs() <= Number::MAX_UNITS as u64;
        let numbers = Self::new(column, is_plain, |value| reader.read(name, value))?;
        match &numbers {
            Self::Narrow(values) => {
                let largest = values.iter().map(|value| value.unsigned_abs()).max().unwrap_or(0);
                reader.note(name, Scale::of(i64::from(largest).into()));
            }
            Self::Converted(values) => values.iter().for_each(|&number| reader.note(name, Scale::of(number))),
        }
        Ok(numbers)
    }

    pub fn is_zero(&self) -> bool {
        match self {
            Self::Narrow(values) => values.iter().all(|&value| value == 0),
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
    let py = column.py();
    if let Ok(array) = column.cast::<PyArray1<i64>>() {
        let id = |&id: &i64| usize::try_from(id).or_else(|_| edge_id(PyInt::new(py, id).as_any()));
        return convert(py, array.to_owned_array().iter(), id);
    }
    convert(py, column.cast::<PyList>()?.iter(), |id| match id.is_instance_of::<PyBool>() {
        true => Err(PyTypeError::new_err("edge ids must be integers, not a mask of booleans")),
        false => edge_id(&id),
    })
}

/// The row count, then sources, targets, capacity and weight, and then the lower bounds if there are any.
pub type RawBatch<'py> = (usize, [Bound<'py, PyAny>; 4], Option<Bound<'py, PyAny>>);

pub struct Batch {
    len: usize,
    ends: [Column<Vertex>; 2],
    capacity: Column<Number>,
    weight: Column<Number>,
    pub lower: Option<Column<Number>>,
}

impl Batch {
    pub fn new(
        (len, [sources, targets, capacity, weight], lower): &RawBatch<'_>,
        labels: &mut Labels,
        exists: impl Fn(Vertex) -> bool,
        reader: &mut Reader,
    ) -> PyResult<Self> {
        let mut vertices = |name, column| {
            Column::new(column, |label| label >= FIRST_PLAIN_INTEGER, |label| labels.intern(name, label, &exists))
        };
        Ok(Self {
            len: *len,
            ends: [vertices("source", sources)?, vertices("target", targets)?],
            capacity: Column::of_numbers("capacity", capacity, reader)?,
            weight: Column::of_numbers("weight", weight, reader)?,
            lower: lower.as_ref().map(|lower| Column::of_numbers("lower", lower, reader)).transpose()?,
        })
    }

    /// The copies go with the iterator, and so are freed once the core has stored the edges.
    pub fn edges(self) -> impl Iterator<Item = Edge> + Send {
        let Self { len, ends: [sources, targets], capacity, weight, lower } = self;
        (0..len).map(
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

//! The core's file parser, for `incgraph._files.reading` to feed with text.

use incgraph::io::{self, Column, Format, Options, Roles};
use incgraph::{Number, Vertex};
use numpy::IntoPyArray;
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyDict, PyInt, PyString};
use rustc_hash::FxHashMap;

use crate::errors::exception;
use crate::label_objects::LabelObjects;
use crate::names::choice;
use crate::numbers::{Style, exact_array, exact_number};

const FORMATS: [(&str, Format); 7] = [
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("edgelist", Format::EdgeList),
    ("snap", Format::EdgeList),
    ("dimacs", Format::Dimacs),
    ("mtx", Format::MatrixMarket),
    ("matrixmarket", Format::MatrixMarket),
];

/// `None`, `False`, a name or a position.
fn column(choice: &Bound<'_, PyAny>) -> PyResult<Column> {
    Ok(match choice {
        _ if choice.is_none() => Column::Auto,
        _ if choice.is_instance_of::<PyBool>() => Column::Absent,
        _ if choice.is_instance_of::<PyString>() => Column::Named(choice.extract()?),
        _ => Column::At(choice.extract()?),
    })
}

/// The choices for source, target, capacity, weight, lower and order_by.
fn choosing(columns: &[Bound<'_, PyAny>; 6]) -> PyResult<Options> {
    let mut options = Options::default();
    let Options { source, target, capacity, weight, lower, order_by, .. } = &mut options;
    for (option, choice) in [source, target, capacity, weight, lower, order_by].into_iter().zip(columns) {
        *option = column(choice)?;
    }
    Ok(options)
}

type UnreadColumns = Vec<(usize, Option<String>)>;

/// The positions of those six among a data frame's columns, the warnings, and the unread columns.
#[pyfunction]
pub fn find_columns(
    names: Vec<String>,
    numeric: Vec<usize>,
    columns: [Bound<'_, PyAny>; 6],
) -> PyResult<([Option<usize>; 6], Vec<String>, UnreadColumns)> {
    let (Roles { ends: [source, target], capacity, weight, lower, order_by, .. }, facts) =
        Roles::of_header(&names, |at| numeric.contains(&at), &choosing(&columns)?)
            .map_err(|error| PyValueError::new_err(error.to_string()))?;
    Ok(([Some(source), Some(target), capacity, weight, lower, order_by], facts.warnings, facts.unread_columns))
}

#[pyclass(module = "incgraph._native")]
pub struct Parser {
    parser: io::Parser,
    /// One object for each of the parser's names, and for each integer among them.
    names: Vec<Py<PyAny>>,
    integers: FxHashMap<Vertex, Py<PyAny>>,
}

impl Parser {
    fn run(
        &mut self,
        py: Python<'_>,
        call: impl FnOnce(&mut io::Parser) -> incgraph::Result<()> + Send,
    ) -> PyResult<()> {
        let parser = &mut self.parser;
        py.detach(|| call(parser)).map_err(|error| exception(py, error, &LabelObjects::default()))
    }

    fn labels<'py>(&mut self, py: Python<'py>, vertices: Vec<Vertex>, all_text: bool) -> PyResult<Bound<'py, PyAny>> {
        let facts = self.parser.facts();
        if facts.names.is_empty() {
            return Ok(vertices.into_pyarray(py).into_any());
        }
        self.names
            .extend(facts.names[self.names.len()..].iter().map(|name| PyString::new(py, name).into_any().unbind()));
        let integer = |vertex: Vertex| match all_text {
            true => PyString::new(py, &vertex.to_string()).into_any().unbind(),
            false => PyInt::new(py, vertex).into_any().unbind(),
        };
        let mut label = |&vertex: &Vertex| match self.names.get(vertex.abs_diff(Vertex::MIN) as usize) {
            Some(name) => name.clone_ref(py),
            None => self.integers.entry(vertex).or_insert_with(|| integer(vertex)).clone_ref(py),
        };
        let mut labels = Vec::with_capacity(vertices.len());
        for part in vertices.chunks(1 << 16) {
            py.check_signals()?;
            labels.extend(part.iter().map(&mut label));
        }
        Ok(labels.into_pyarray(py).into_any())
    }
}

#[pymethods]
impl Parser {
    #[new]
    fn new(
        format: Option<&str>,
        header: Option<bool>,
        delimiter: Option<char>,
        decimal: Option<char>,
        comment: Option<String>,
        columns: [Bound<'_, PyAny>; 6],
    ) -> PyResult<Self> {
        let mut options = choosing(&columns)?;
        options.format = format.map(|format| choice("format", format, &FORMATS)).transpose()?;
        (options.header, options.delimiter, options.decimal, options.comment) = (header, delimiter, decimal, comment);
        // Rounding is left to the graph that the edges go into.
        options.decimals = Number::MAX_PLACES;
        Ok(Self { parser: io::Parser::new(options), names: Vec::new(), integers: FxHashMap::default() })
    }

    fn feed(&mut self, py: Python<'_>, text: &str) -> PyResult<()> {
        self.run(py, |parser| parser.feed(text))
    }

    fn settle(&mut self, py: Python<'_>) -> PyResult<()> {
        self.run(py, io::Parser::settle)
    }

    fn finish(&mut self, py: Python<'_>) -> PyResult<()> {
        self.run(py, io::Parser::finish)
    }

    #[getter]
    fn line(&self) -> usize {
        self.parser.line()
    }

    #[getter]
    fn problem(&self) -> Option<&str> {
        self.parser.facts().problem
    }

    #[getter]
    fn warnings(&self) -> Vec<String> {
        self.parser.facts().warnings.clone()
    }

    #[getter]
    fn unread_columns(&self) -> UnreadColumns {
        self.parser.facts().unread_columns.clone()
    }

    /// The fields of an `EdgeList` for the rows since the last call. With `all_text`, one label that
    /// is no integer makes all of them strings.
    fn take<'py>(&mut self, py: Python<'py>, all_text: bool) -> PyResult<Bound<'py, PyDict>> {
        let (rows, fields) = (py.detach(|| self.parser.take_rows()), PyDict::new(py));
        fields.set_item("sources", self.labels(py, rows.sources, all_text)?)?;
        fields.set_item("targets", self.labels(py, rows.targets, all_text)?)?;
        for (name, numbers) in [("capacity", rows.capacity), ("weight", rows.weight), ("lower", rows.lower)] {
            py.check_signals()?;
            if !numbers.is_empty() {
                fields.set_item(name, exact_array(py, &numbers, Style { whole: true })?)?;
            }
        }
        let facts = self.parser.facts();
        if let Some(demands) = &facts.demands {
            let amounts = PyDict::new(py);
            demands.iter().try_for_each(|&(vertex, amount)| amounts.set_item(vertex, exact_number(py, amount)?))?;
            fields.set_item("demands", amounts)?;
        }
        fields.set_item("source", facts.source)?;
        fields.set_item("target", facts.target)?;
        Ok(fields)
    }
}

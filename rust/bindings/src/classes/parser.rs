//! The core's file parser, for `incgraph._files.reading` to feed with text.

use incgraph::io::{self, Format};
use incgraph::{Number, Vertex};
use numpy::IntoPyArray;
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyInt, PyString};
use rustc_hash::FxHashMap;

use crate::convert::column_choices::{UnreadColumns, choosing, identifier};
use crate::convert::errors::exception;
use crate::convert::label_objects::LabelObjects;
use crate::convert::names::choice;
use crate::convert::numbers::{Style, exact_array, exact_number};

const FORMATS: [(&str, Format); 12] = [
    ("csv", Format::Csv),
    ("tsv", Format::Tsv),
    ("edgelist", Format::EdgeList),
    ("snap", Format::EdgeList),
    ("dimacs", Format::Dimacs),
    ("mtx", Format::MatrixMarket),
    ("matrixmarket", Format::MatrixMarket),
    ("dot", Format::Dot),
    ("arrows", Format::Arrows),
    ("make", Format::Make),
    ("networkx", Format::NetworkX),
    ("tntp", Format::Tntp),
];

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
        flags: [Option<bool>; 3],
        marks: [Option<char>; 2],
        characters: [Option<String>; 2],
        columns: [Bound<'_, PyAny>; 6],
        of_demands: bool,
    ) -> PyResult<Self> {
        let mut options = choosing(&columns)?;
        options.format = format.map(|format| choice("format", format, &FORMATS)).transpose()?;
        [options.header, options.footer, options.directed] = flags;
        [options.delimiter, options.decimal] = marks;
        [options.comment, options.split] = characters;
        // Rounding is left to the graph that the edges go into.
        options.decimals = Number::MAX_PLACES;
        let parser = if of_demands { io::Parser::of_demands(options) } else { io::Parser::new(options) };
        Ok(Self { parser, names: Vec::new(), integers: FxHashMap::default() })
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
    fn unread<'py>(&self, py: Python<'py>) -> Vec<Bound<'py, PyAny>> {
        self.parser.facts().unread.iter().filter_map(|column| identifier(py, column)).collect()
    }

    #[getter]
    fn unread_columns(&self) -> UnreadColumns {
        self.parser.facts().unread_columns.clone()
    }

    #[getter]
    fn has_skipped_numbers(&self) -> bool {
        self.parser.facts().has_skipped_numbers
    }

    /// The fields of an `EdgeList` for the rows since the last call. With `all_text`, one label that
    /// is no integer makes all of them strings. Demands come as pairs, as a table may name a vertex twice.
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
        if !rows.isolated.is_empty() {
            fields.set_item("isolated", self.labels(py, rows.isolated, all_text)?.call_method0("tolist")?)?;
        }
        if let Some(demands) = self.parser.facts().demands.clone() {
            let (vertices, amounts): (Vec<_>, Vec<_>) = demands.into_iter().unzip();
            let labels = self.labels(py, vertices, all_text)?.call_method0("tolist")?;
            let pair = |(label, amount): (PyResult<_>, _)| Ok((label?, exact_number(py, amount)?));
            fields.set_item("demands", labels.try_iter()?.zip(amounts).map(pair).collect::<PyResult<Vec<_>>>()?)?;
        }
        let facts = self.parser.facts();
        fields.set_item("undirected", facts.is_undirected)?;
        fields.set_item("source", facts.source)?;
        fields.set_item("target", facts.target)?;
        Ok(fields)
    }
}

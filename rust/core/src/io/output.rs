//! What comes out of a file.

use rustc_hash::FxHashSet;

use super::columns::names::is_in;
use super::labels::{Numbering, ShortName, plain_integer, short_name, whole_float};
use super::lines::{Line, quoted};
use crate::work::memory;
use crate::{Edge, Error, Number, Result, Vertex};

/// What programs write in place of a value that is missing.
const GAPS: &str = "na n/a #n/a <na> nan null none \\n";

/// Edges by column. A column that the file lacks is empty.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Rows {
    /// An integer label stands for itself; [`Facts::name`] gives the text of the others.
    pub sources: Vec<Vertex>,
    /// Likewise.
    pub targets: Vec<Vertex>,
    /// At least zero, or infinite.
    pub capacity: Vec<Number>,
    /// Finite.
    pub weight: Vec<Number>,
    /// The least flow on each edge.
    pub lower: Vec<Number>,
    /// The vertices that the file names on their own, and that none of these edges has.
    pub isolated: Vec<Vertex>,
}

impl Rows {
    /// The edges, with capacity 1 and weight 1 where the file gives none.
    pub fn edges(&self) -> impl Iterator<Item = Edge> {
        let number = |column: &[Number], row: usize| column.get(row).copied().unwrap_or(1.into());
        self.sources.iter().zip(&self.targets).enumerate().map(move |(row, (&source, &target))| {
            Edge::new(source, target).with_capacity(number(&self.capacity, row)).with_weight(number(&self.weight, row))
        })
    }
}

/// What a file says besides its edges.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Facts {
    /// The labels of the rows taken that are not plain integers. They are the vertices from [`Vertex::MIN`] upwards.
    pub names: Vec<String>,
    /// The problem of a DIMACS file: `min`, `max`, `sp` or `asn`.
    pub problem: Option<&'static str>,
    /// Negative at sources, from a DIMACS `min` or `asn` file, or a table of demands.
    pub demands: Option<Vec<(Vertex, Number)>>,
    /// The source of a DIMACS `max` or `sp` file.
    pub source: Option<Vertex>,
    /// Its target.
    pub target: Option<Vertex>,
    /// Columns that were not read but could hold weights or capacities: position, and name if any.
    pub unread_columns: Vec<(usize, Option<String>)>,
    /// Whether the file has numbers that were left out because of [`Column::Absent`](super::Column::Absent).
    pub has_skipped_numbers: bool,
    /// Whether it holds an undirected graph, so that each of its edges was read both ways.
    pub is_undirected: bool,
    /// Each guess that could be wrong, with the option that settles it.
    pub warnings: Vec<String>,
}

impl Facts {
    /// The text of a label that is not a plain integer.
    pub fn name(&self, vertex: Vertex) -> Option<&str> {
        self.names.get(usize::try_from(vertex.abs_diff(Vertex::MIN)).ok()?).map(String::as_str)
    }
}

#[derive(Default)]
pub(super) struct Output {
    pub rows: Rows,
    /// A key for each row, if they are to be sorted.
    pub order: Vec<i128>,
    pub facts: Facts,
    numbering: Numbering,
    /// Short names with their row and end. Looking up many at once overlaps the cache misses.
    waiting: Vec<(ShortName, usize, usize)>,
    warned: Vec<&'static str>,
    /// A header that would have been an edge after all, if its words turn up as vertices.
    pub dropped_header: Option<DroppedHeader>,
    /// Whether labels have been guessed to be cells of a table, where `2.0` may mean `2`.
    pub has_cells: bool,
    /// How many names there were when rows were last taken.
    known_names: usize,
    has_integers: bool,
}

pub(super) struct DroppedHeader {
    pub line: usize,
    pub words: [String; 2],
    /// How many of the two it takes to raise a doubt.
    pub enough: usize,
}

impl Output {
    #[inline]
    pub fn push_labels(&mut self, labels: [&str; 2]) {
        let ends = [0, 1].map(|end| {
            plain_integer(labels[end]).unwrap_or_else(|| match short_name(labels[end]) {
                Some(name) => {
                    self.waiting.push((name, self.rows.sources.len(), end));
                    0
                }
                None => self.numbering.of_long(labels[end], &mut self.facts.names),
            })
        });
        self.push_ends(ends);
        if self.waiting.len() >= 1024 {
            self.look_up_waiting();
        }
    }

    fn look_up_waiting(&mut self) {
        let columns = [&mut self.rows.sources, &mut self.rows.targets];
        for (name, row, end) in self.waiting.drain(..) {
            columns[end][row] = self.numbering.of_short(name, &mut self.facts.names);
        }
    }

    pub fn vertex(&mut self, label: &str) -> Vertex {
        self.numbering.of_label(label, &mut self.facts.names)
    }

    /// Names a vertex that need not have an edge.
    pub fn declare(&mut self, label: &str) {
        let vertex = self.vertex(label);
        self.rows.isolated.push(vertex);
    }

    /// Checks that there is memory to take `more` edges, and then to sort and hand over all of them.
    pub fn make_room(&self, more: usize) -> Result<()> {
        let Rows { sources, capacity, weight, lower, isolated, .. } = &self.rows;
        let numbers = capacity.len() + weight.len() + lower.len() + 2 * self.order.len();
        let names = self.facts.names.len() * memory::PER_LABEL;
        // A column that doubles may have to be copied.
        memory::ensure(32 * (sources.len() + numbers + isolated.len()) + names + more * memory::PER_EDGE)
    }

    pub fn push_ends(&mut self, [source, target]: [Vertex; 2]) {
        self.rows.sources.push(source);
        self.rows.targets.push(target);
    }

    /// Warns once on each topic.
    pub fn warn(&mut self, topic: &'static str, line: usize, message: impl FnOnce() -> String) {
        if !self.warned.contains(&topic) {
            self.warned.push(topic);
            self.facts.warnings.push(Error::format(Some(line), message()).to_string());
        }
    }

    pub fn take_rows(&mut self) -> Rows {
        self.look_up_waiting();
        let (mut rows, keys) = (std::mem::take(&mut self.rows), std::mem::take(&mut self.order));
        self.doubt_header();
        if self.has_cells {
            self.has_integers = self.has_integers || self.integer_ends(&rows).next().is_some();
            self.doubt_floats(&rows);
            self.doubt_gaps();
        }
        if !rows.isolated.is_empty() {
            let mut lonely = FxHashSet::from_iter(rows.isolated.iter().copied());
            rows.sources.iter().chain(&rows.targets).for_each(|end| _ = lonely.remove(end));
            rows.isolated.retain(|vertex| lonely.remove(vertex));
        }
        // A row that was refused may have left its first numbers behind.
        for column in [&mut rows.capacity, &mut rows.weight, &mut rows.lower] {
            column.truncate(rows.sources.len());
        }
        if !keys.is_sorted() {
            let mut order = Vec::from_iter(0..keys.len());
            order.sort_by_key(|&row| keys[row]);
            [&mut rows.sources, &mut rows.targets].into_iter().for_each(|column| permute(column, &order));
            [&mut rows.capacity, &mut rows.weight, &mut rows.lower]
                .into_iter()
                .for_each(|column| permute(column, &order));
        }
        rows
    }

    fn doubt_header(&mut self) {
        let recurs = |header: &mut DroppedHeader| {
            header.words.iter().filter(|word| self.numbering.knows(word)).count() >= header.enough
        };
        if let Some(DroppedHeader { line, words, .. }) = self.dropped_header.take_if(recurs) {
            self.warn_of_header(line, [&words[0], &words[1]], true);
        }
    }

    /// For a comment that would do as an edge. One whose `text` is set off from its mark is meant as a comment.
    pub fn doubt_comment(&mut self, line: Line, text: &str) {
        if text.starts_with(|c: char| !c.is_whitespace()) {
            self.warn("comment", line.number, || {
                format!("{} is skipped as a comment; pass comment='' to read it, or comment='#'", quoted(line.text))
            });
        }
    }

    pub fn warn_of_title(&mut self, line: usize, text: &str) {
        self.warn("title", line, || {
            format!("{} is skipped as a title; start the line with # to settle it", quoted(text))
        });
    }

    pub fn warn_of_header(&mut self, line: usize, words: [&str; 2], is_header: bool) {
        let (words, guess) = (words.map(quoted).join(", "), if is_header { "a header" } else { "an edge" });
        self.warn("header", line, || {
            format!("{words} is read as {guess}; pass header=True or header=False to settle it")
        });
    }

    fn integer_ends(&self, rows: &Rows) -> impl Iterator<Item = Vertex> {
        rows.sources.iter().chain(&rows.targets).copied().filter(|&vertex| self.facts.name(vertex).is_none())
    }

    /// `NA` is a country among other names, but among integers it marks a gap.
    fn doubt_gaps(&mut self) {
        let marks_a_gap = |name: &String| is_in(GAPS, &name.to_ascii_lowercase());
        if self.has_integers
            && self.facts.names.iter().all(marks_a_gap)
            && let Some(name) = self.facts.names.first()
        {
            let name = quoted(name);
            self.warn("gaps", 0, || {
                format!("{name} is read as a vertex, and so all labels as text; remove its rows if it marks a gap")
            });
        }
    }

    /// A column of ids that once had a gap comes out of many programs as `2.0`, beside another's `2`.
    fn doubt_floats(&mut self, rows: &Rows) {
        let names = &self.facts.names;
        let new_names = &names[std::mem::replace(&mut self.known_names, names.len())..];
        let floats = FxHashSet::from_iter(new_names.iter().filter_map(|name| whole_float(name)));
        if !self.has_integers || floats.is_empty() {
            return;
        }
        let are_all_whole = || names.iter().all(|name| whole_float(name).is_some());
        let twin = self.integer_ends(rows).find(|vertex| floats.contains(vertex));
        let example =
            new_names.iter().find(|name| whole_float(name).is_some_and(|own| twin.is_none_or(|twin| twin == own)));
        if let Some(name) = example.filter(|_| twin.is_some() || are_all_whole()).map(|name| quoted(name)) {
            self.warn("floats", 0, || {
                format!("the label {name} is text, and so another vertex than the integer; write each id in one way")
            });
        }
    }
}

fn permute<T: Copy>(column: &mut Vec<T>, order: &[usize]) {
    *column = order.iter().filter_map(|&row| column.get(row).copied()).collect();
}

//! What comes out of a file.

use rustc_hash::FxHashSet;

use super::labels::{Numbering, ShortName, plain_integer, short_name};
use super::lines::{Line, quoted};
use super::review::Review;
use super::{Column, Options};
use crate::work::memory;
use crate::{Edge, Error, Number, Result, Vertex};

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

    /// The same vertices, with the edges of these rows.
    fn select(&mut self, order: &[usize]) {
        fn select<T: Copy>(column: &mut Vec<T>, order: &[usize]) {
            *column = order.iter().filter_map(|&row| column.get(row).copied()).collect();
        }
        [&mut self.sources, &mut self.targets].into_iter().for_each(|column| select(column, order));
        [&mut self.capacity, &mut self.weight, &mut self.lower].into_iter().for_each(|column| select(column, order));
    }

    /// Follows each edge but a loop with its reverse.
    fn mirror(&mut self) {
        let copies = |row| std::iter::repeat_n(row, 1 + usize::from(self.sources[row] != self.targets[row]));
        let order = Vec::from_iter((0..self.sources.len()).flat_map(copies));
        self.select(&order);
        for row in (1..order.len()).filter(|&row| order[row] == order[row - 1]) {
            std::mem::swap(&mut self.sources[row], &mut self.targets[row]);
        }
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
    /// Every column and attribute that was not read: by its name, or else by its position.
    pub unread: Vec<Column>,
    /// Those of them that could hold weights or capacities: position, and name if any.
    pub unread_columns: Vec<(usize, Option<String>)>,
    /// Whether the file has numbers that were left out because of [`Column::Absent`].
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
    /// For labels that have been guessed to be the cells of a table.
    pub review: Option<Review>,
    /// Whether the last line has been read.
    pub is_whole: bool,
    directed: Option<bool>,
    unread_names: FxHashSet<String>,
}

pub(super) struct DroppedHeader {
    pub line: usize,
    pub words: [String; 2],
    /// How many of the two it takes to raise a doubt.
    pub enough: usize,
}

impl Output {
    pub fn new(options: &Options) -> Self {
        let facts = Facts { is_undirected: options.directed == Some(false), ..Facts::default() };
        Self { facts, directed: options.directed, ..Self::default() }
    }

    /// Notes that the format calls an edge undirected. Returns whether its reader is to add the way back, which it
    /// is not if the caller has decided for all edges.
    pub fn note_undirected(&mut self) -> bool {
        self.facts.is_undirected |= self.directed.is_none();
        self.directed.is_none()
    }

    pub fn note_unread(&mut self, name: &str) {
        if !self.unread_names.contains(name) {
            self.unread_names.insert(name.into());
            self.facts.unread.push(Column::Named(name.into()));
        }
    }

    /// Notes numbers that the caller does not want.
    pub fn note_skipped(&mut self, name: &str) {
        self.facts.has_skipped_numbers = true;
        self.note_unread(name);
    }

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
        let copies = 1 + usize::from(self.directed == Some(false));
        // A column that doubles may have to be copied.
        memory::ensure(32 * (copies * (sources.len() + numbers) + isolated.len()) + names + more * memory::PER_EDGE)
    }

    pub fn push_ends(&mut self, [source, target]: [Vertex; 2]) {
        self.rows.sources.push(source);
        self.rows.targets.push(target);
    }

    /// Gives the last numbers to the edges that have none yet.
    pub fn repeat_last_numbers(&mut self) {
        fn repeat_last<T: Copy>(column: &mut Vec<T>, len: usize) {
            column.last().copied().into_iter().for_each(|last| column.resize(len, last));
        }
        let Rows { sources, capacity, weight, lower, .. } = &mut self.rows;
        [capacity, weight, lower].into_iter().for_each(|column| repeat_last(column, sources.len()));
        repeat_last(&mut self.order, sources.len());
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
        if !rows.isolated.is_empty() {
            let mut lonely = FxHashSet::from_iter(rows.isolated.iter().copied());
            rows.sources.iter().chain(&rows.targets).for_each(|end| _ = lonely.remove(end));
            rows.isolated.retain(|vertex| lonely.remove(vertex));
        }
        // A row that was refused may have left its first numbers behind.
        for column in [&mut rows.capacity, &mut rows.weight, &mut rows.lower] {
            column.truncate(rows.sources.len());
        }
        if let Some(review) = &mut self.review {
            let found = review.warnings(&rows, &self.facts, &self.numbering, self.is_whole);
            found.into_iter().for_each(|(topic, message)| self.warn(topic, 0, || message));
        }
        if !keys.is_sorted() {
            let mut order = Vec::from_iter(0..keys.len());
            order.sort_by_key(|&row| keys[row]);
            rows.select(&order);
        }
        if self.directed == Some(false) {
            rows.mirror();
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
}

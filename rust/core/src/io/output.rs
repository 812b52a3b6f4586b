//! What comes out of a file.

use super::names::{Numbering, ShortName, plain_integer, short_name};
use crate::{Edge, Error, Number, Vertex};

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
    /// Negative at sources, from a DIMACS `min` or `asn` file.
    pub demands: Option<Vec<(Vertex, Number)>>,
    /// The source of a DIMACS `max` file.
    pub source: Option<Vertex>,
    /// Its target.
    pub target: Option<Vertex>,
    /// Columns that were not read but could hold weights or capacities: position, and name if any.
    pub unread_columns: Vec<(usize, Option<String>)>,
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
}

fn permute<T: Copy>(column: &mut Vec<T>, order: &[usize]) {
    *column = order.iter().filter_map(|&row| column.get(row).copied()).collect();
}

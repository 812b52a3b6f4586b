//! A table's columns as its header and first rows show them, and the search among their names.

use super::names::{self, Fit, Name, Role, Spelling};
use super::{Content, Tally};
use crate::io::lines::quoted;
use crate::io::numerals::is_numeral;
use crate::io::{Column, Options};
use crate::{Error, Result};

/// More columns than this never compete for one role.
const MOST_CANDIDATES: usize = 16;

pub(in crate::io) struct Described<'a> {
    pub text: &'a str,
    pub name: Name,
    pub tally: Tally,
    is_empty: bool,
}

/// The columns of a table, as its header and its first rows show them.
pub(in crate::io) struct Heading<'a> {
    pub line: usize,
    /// If not, each column's `text` is its first cell.
    pub has_names: bool,
    pub columns: Vec<Described<'a>>,
}

impl<'a> Heading<'a> {
    /// `cells` gives the first cells of the column at a position.
    pub fn new<Cells: Iterator<Item = &'a str>>(
        line: usize,
        has_names: bool,
        first_row: impl Iterator<Item = &'a str>,
        cells: impl Fn(usize) -> Cells,
    ) -> Self {
        let describe = |(at, text)| {
            let name = if has_names { text } else { "" };
            let is_empty = name.is_empty() && cells(at).all(str::is_empty);
            Described { text, name: Name::new(name), tally: Tally::of(name, cells(at)), is_empty }
        };
        Self { line, has_names, columns: first_row.enumerate().map(describe).collect() }
    }

    pub fn text(&self, at: usize) -> &'a str {
        self.columns.get(at).map_or("", |column| column.text)
    }

    /// Whether a column has no name where others have one, as the index of pandas, or holds nothing at all.
    pub fn is_index(&self, at: usize) -> bool {
        names::is_index(self.text(at)) && (self.has_names || at == 0 || self.identify(at).is_none())
    }

    /// A column by its name, or else by its position; `None` if it has neither a name nor a cell.
    pub fn identify(&self, at: usize) -> Option<Column> {
        let column = self.columns.get(at).filter(|column| !column.is_empty)?;
        Some(if self.has_names && !column.text.is_empty() { Column::Named(column.text.into()) } else { Column::At(at) })
    }

    pub fn error(&self, message: String) -> Error {
        Error::format(Some(self.line), message)
    }

    /// The columns that are not `taken` and whose names suggest the role, best first.
    pub fn candidates(&self, role: Role, taken: &[usize]) -> Vec<(Fit, usize)> {
        let fitting = self.columns.iter().enumerate().filter_map(|(at, column)| {
            let could_be_numbers = matches!(column.tally.content(), Content::Numbers | Content::Unseen);
            let fit = column.name.fit(role).filter(|fit| fit.spelling != Spelling::WithUnit || could_be_numbers)?;
            (!taken.contains(&at)).then_some((fit, at))
        });
        let mut found = Vec::from_iter(fitting);
        found.sort_unstable();
        found.truncate(MOST_CANDIDATES);
        found
    }

    /// The one column whose name suggests the role best.
    pub fn best(&self, role: Role, taken: &[usize]) -> Result<Option<usize>> {
        match self.candidates(role, taken)[..] {
            [(best, one), (next, other), ..] if best == next => Err(self.tie(role, [one, other])),
            [(_, at), ..] => Ok(Some(at)),
            [] => Ok(None),
        }
    }

    pub fn tie(&self, role: Role, columns: [usize; 2]) -> Error {
        self.error(role.tie(columns.map(|at| self.text(at))))
    }

    /// The position of a column that the caller chose.
    pub fn chosen(&self, role: Role, options: &Options) -> Result<Option<usize>> {
        let (option, texts) = (role.option(), self.columns.iter().map(|column| column.text));
        match options.column(role) {
            Column::Auto | Column::Absent => Ok(None),
            &Column::At(at) if at < self.columns.len() => Ok(Some(at)),
            Column::At(at) => {
                Err(self
                    .error(format!("{option}={at} is past the last of {} columns, which count from 0", texts.len())))
            }
            Column::Named(name) => {
                names::position(texts.clone(), name).filter(|_| self.has_names).map(Some).ok_or_else(|| {
                    let names = Vec::from_iter(texts.filter(|text| !text.is_empty()).take(12).map(quoted)).join(", ");
                    let found =
                        if self.has_names { format!("the header has {names}") } else { "there is no header".into() };
                    self.error(format!("no column is named {} for {option}=: {found}", quoted(name)))
                })
            }
        }
    }

    /// A table whose first column repeats its header, above numbers, is no list of edges.
    pub fn refuse_matrix(&self, first_cells: impl Iterator<Item = &'a str>) -> Result<()> {
        let (first_cells, rest) = (Vec::from_iter(first_cells.take(100)), self.columns.get(1..).unwrap_or_default());
        let repeats = first_cells.iter().zip(rest).all(|(&cell, column)| cell == column.text);
        let is_square = first_cells.len() == rest.len().min(100) && rest.len() >= 2;
        // Two rows of an edge list that pandas wrote look the same.
        let is_index_and_ends = rest.len() == 2 && rest.iter().all(|column| is_numeral(column.text));
        let has_numbers = rest.iter().any(|column| column.tally.content() == Content::Numbers);
        if self.has_names && repeats && is_square && has_numbers && !is_index_and_ends {
            return Err(self.error(
                "this looks like an adjacency matrix, which from_scipy takes; \
                 if it is a table of edges, pass source= and target="
                    .into(),
            ));
        }
        Ok(())
    }
}

impl Role {
    pub fn tie(self, names: [&str; 2]) -> String {
        let (option, [one, other]) = (self.option(), names.map(quoted));
        let remedy = if self <= Self::OrderBy { format!("choose with {option}=") } else { "keep one of them".into() };
        format!("both {one} and {other} could be the {option}; {remedy}")
    }
}

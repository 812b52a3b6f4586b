//! Keeps account of the columns that have no role.

use super::heading::Described;
use super::names::is_index;
use super::{Content, Heading, Tally};
use crate::io::Output;

/// Once a column has shown this many cells, a glance at every so many rows is enough.
const WELL_KNOWN: usize = 256;
const GLANCE: usize = 61;

struct Watched {
    at: usize,
    name: String,
    tally: Tally,
}

/// The spare columns that have not shown numbers yet. Any of them may do so, however late.
#[derive(Default)]
pub(in crate::io) struct Spare {
    columns: Vec<Watched>,
}

impl Spare {
    pub(super) fn new(heading: &Heading, taken: &[usize], output: &mut Output) -> Self {
        let is_spare =
            |at, column: &Described| !taken.contains(&at) && !is_index(column.text) && !column.name.is_idle();
        let mut spare = Self::default();
        output.facts.unread_columns.clear();
        for (at, column) in heading.columns.iter().enumerate().filter(|&(at, column)| is_spare(at, column)) {
            let name = heading.has_names.then(|| column.text.to_owned());
            match name {
                Some(name) if column.tally.content() != Content::Numbers => {
                    spare.columns.push(Watched { at, name, tally: column.tally });
                }
                _ => output.facts.unread_columns.push((at, name)),
            }
        }
        spare
    }

    /// Takes in a row that was not in the sample. It has `width` cells.
    #[inline]
    pub fn note<'a>(&mut self, line: usize, width: usize, cell: impl Fn(usize) -> &'a str, output: &mut Output) {
        let mut has_news = false;
        for Watched { at, tally, .. } in self.columns.iter_mut().take_while(|column| column.at < width) {
            if (tally.evidence() < WELL_KNOWN || line.is_multiple_of(GLANCE)) && !cell(*at).is_empty() {
                tally.count(cell(*at));
                has_news |= tally.content() == Content::Numbers;
            }
        }
        if has_news {
            let numeric = self.columns.extract_if(.., |column| column.tally.content() == Content::Numbers);
            output.facts.unread_columns.extend(numeric.map(|column| (column.at, Some(column.name))));
        }
    }
}

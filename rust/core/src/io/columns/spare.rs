//! Keeps account of the columns that have no role.

use super::clues::is_vague;
use super::{Clue, Content, Heading, Roles, Tally};
use crate::io::lines::quoted;
use crate::io::{Column, Options, Output};

/// Once a column has shown this many cells, a glance at every so many rows is enough.
const WELL_KNOWN: usize = 256;
const GLANCE: usize = 61;

/// A column that has not shown numbers yet. It may do so, however late.
struct Uncounted {
    at: usize,
    name: Option<String>,
    tally: Tally,
}

/// A column whose cells have not borne out its clue yet.
struct Suspect {
    at: usize,
    /// As an option would choose it.
    name: String,
    clue: Clue,
    patience: usize,
}

#[derive(Default)]
pub(in crate::io) struct Spare {
    uncounted: Vec<Uncounted>,
    suspects: Vec<Suspect>,
    /// The columns without a name or a cell so far. Delimiters at the ends of lines make them.
    empty: Vec<usize>,
}

impl Spare {
    /// `skipped` holds the columns of numbers that the caller does not want.
    pub(super) fn new(
        heading: &Heading,
        roles: Roles,
        skipped: &[usize],
        options: &Options,
        output: &mut Output,
    ) -> Self {
        let mut spare = Self::default();
        let used = Vec::from_iter(roles.ends.into_iter().chain(roles.numbers()).chain(roles.order_by));
        let lacks_weight = roles.weight.is_none() && options.weight == Column::Auto;
        (output.facts.unread, output.facts.unread_columns) = Default::default();
        for (at, column) in heading.columns.iter().enumerate().filter(|(at, _)| !used.contains(at)) {
            match heading.identify(at) {
                Some(unread) => output.facts.unread.push(unread),
                None => spare.empty.push(at),
            }
            if skipped.contains(&at) || heading.is_index(at) || column.name.is_idle() {
                continue;
            }
            let name = heading.has_names.then(|| column.text.to_owned());
            let clue = name.as_deref().map_or(Clue::None, Clue::of);
            let patience = if clue == Clue::Minimum && roles.lower.is_some() { 0 } else { clue.patience(options) };
            if patience > 0 {
                let name = name.as_deref().map_or_else(|| format!("column {at}"), quoted);
                spare.suspects.push(Suspect { at, name, clue, patience });
            }
            let could_be_weight = lacks_weight && is_vague(column.text);
            match column.tally.content() {
                _ if !clue.allows_numbers() && !could_be_weight => {}
                Content::Numbers => output.facts.unread_columns.push((at, name)),
                _ => spare.uncounted.push(Uncounted { at, name, tally: column.tally }),
            }
        }
        spare
    }

    /// Looks at any row, which has `width` cells, for what may change its meaning.
    #[inline]
    pub fn look<'a>(&mut self, line: usize, width: usize, cell: impl Fn(usize) -> &'a str, output: &mut Output) {
        let mut has_news = false;
        for Suspect { at, name, clue, patience } in self.suspects.iter_mut().take_while(|column| column.at < width) {
            *patience -= 1;
            if clue.is_borne_out(cell(*at)) {
                output.warn(clue.topic(), line, || clue.warning(name, cell(*at)));
                *patience = 0;
            }
            has_news |= *patience == 0;
        }
        if has_news {
            self.suspects.retain(|column| column.patience > 0);
        }
    }

    /// Counts a row that was not in the sample.
    #[inline]
    pub fn count<'a>(&mut self, line: usize, width: usize, cell: impl Fn(usize) -> &'a str, output: &mut Output) {
        let mut has_news = false;
        for Uncounted { at, tally, .. } in self.uncounted.iter_mut().take_while(|column| column.at < width) {
            if (tally.evidence() < WELL_KNOWN || line.is_multiple_of(GLANCE)) && !cell(*at).is_empty() {
                tally.count(cell(*at));
                has_news |= tally.content() == Content::Numbers;
            }
        }
        if has_news {
            let numeric = self.uncounted.extract_if(.., |column| column.tally.content() == Content::Numbers);
            output.facts.unread_columns.extend(numeric.map(|column| (column.at, column.name)));
        }
        if self.empty.iter().take_while(|&&at| at < width).any(|&at| !cell(at).is_empty()) {
            output.facts.unread.extend(self.empty.extract_if(.., |at| !cell(*at).is_empty()).map(Column::At));
        }
    }
}

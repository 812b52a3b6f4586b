//! Tables with an edge in each row: CSV, TSV and plain edge lists.

mod cells;
mod delimiter;
mod header;
mod roles;

use super::lines::{Line, quoted};
use super::numerals::{Numerals, is_numeral};
use super::{Grammar, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Result};
use cells::{Row, Splitter};
pub use roles::Roles;

/// What the sample showed of a table that has rows.
struct Layout {
    /// The header, or else the first row. It sets the number of cells.
    first: Row,
    has_header: bool,
    roles: Roles,
}

pub(super) struct Table {
    splitter: Splitter,
    layout: Option<Layout>,
    numerals: Numerals,
    /// Tries comments as rows, unless the caller has said what starts one.
    doubter: Option<Splitter>,
    /// The last row that lacked cells, all of them unread.
    short_row: Option<usize>,
}

impl Table {
    pub fn new(sample: &[Line], options: &Options, output: &mut Output) -> Result<Self> {
        let delimiter = delimiter::choose(sample, options, output)?;
        let sample = &sample[usize::from(sample.first().copied().and_then(delimiter::announced).is_some())..];
        let splitter = Splitter::new(delimiter, options.comment.as_deref());
        let rows = delimiter::rows(sample, delimiter, options);
        let (title, has_header) = header::find(&rows, delimiter, options, output);
        let mut numerals = Numerals::new(options, if delimiter == b';' { ',' } else { '.' });
        let mut layout = None;
        if let Some(first) = rows.get(title) {
            let commented = (!has_header).then(|| commented_header(sample, first, &splitter, options)).flatten();
            let body = &rows[title + usize::from(has_header)..];
            let has_header = has_header || commented.is_some();
            let first = commented.unwrap_or_else(|| first.clone());
            let is_numeric = |at| body.first().is_some_and(|row| is_numeral(row.cell(at)));
            let roles = Roles::assign(&first, has_header, is_numeric, options, output)?;
            body.iter().for_each(|row| roles.numbers().for_each(|at| numerals.preview(row.cell(at))));
            layout = Some(Layout { first, has_header, roles });
        }
        let doubter = options.comment.is_none().then(|| Splitter::new(delimiter, None));
        Ok(Self { splitter, layout, numerals, doubter, short_row: None })
    }

    /// `#rust,#python` may well be an edge.
    #[cold]
    fn doubt_comment(&mut self, line: Line, comment: &str, output: &mut Output) {
        let (Some(doubter), Some(layout)) = (&mut self.doubter, &self.layout) else { return };
        let could_be_label = comment.starts_with(|c: char| !c.is_whitespace()) && !comment.contains('"');
        let is_header = layout.has_header && line.number <= layout.first.line;
        if could_be_label && !is_header && doubter.read(line).is_ok() && doubter.row.width() == layout.first.width() {
            output.warn("comment", line.number, || {
                format!("{} is skipped as a comment; pass comment='' to read it, or comment='#'", quoted(line.text))
            });
        }
    }

    #[inline]
    fn read_row(&mut self, output: &mut Output) -> Result<()> {
        let row = &self.splitter.row;
        let line = Line { number: row.line, text: "" };
        let Some(Layout { first, has_header, roles }) = &self.layout else {
            return Err(line.error("too many comments before the first row"));
        };
        if *has_header && row.cell(0) == first.cell(0) && row.cells().eq(first.cells()) {
            output.warn("repeated", row.line, || "the header is repeated here, and skipped".into());
            return Ok(());
        }
        if row.len() < first.width() || row.width() > first.len() {
            let is_needed = roles.ends.into_iter().chain(roles.numbers()).any(|at| at >= row.len());
            if row.width() > first.len() || is_needed || !has_header {
                let (expected, found) = (first.width(), row.width());
                return Err(line.error(format!("expected {expected} cells as in line {}, got {found}", first.line)));
            }
            self.short_row = Some(row.line);
        }
        let [source, target] = roles.ends.map(|at| row.cell(at));
        if source.is_empty() || target.is_empty() {
            return Err(line.error(format!("the {} is missing", if source.is_empty() { "source" } else { "target" })));
        }
        if output.rows.sources.len() == MAX_ITEMS {
            return Err(line.error(format!("more edges than the limit of {MAX_ITEMS}")));
        }
        if let Some(at) = roles.capacity {
            let capacity = self.numerals.capacity(line, row.cell(at), output)?;
            output.rows.capacity.push(capacity);
        }
        if let Some(at) = roles.weight {
            let weight = self.numerals.finite(line, "weight", row.cell(at), output)?;
            output.rows.weight.push(weight);
        }
        if let Some(at) = roles.lower {
            let lower = self.numerals.lower(line, row.cell(at), output)?;
            output.rows.lower.push(lower);
        }
        if let Some(at) = roles.order_by {
            output.order.push(self.numerals.sort_key(line, row.cell(at))?);
        }
        output.push_labels([source, target]);
        Ok(())
    }
}

/// The header in a comment just above the first row, where SNAP and NumPy put it.
fn commented_header(sample: &[Line], first: &Row, splitter: &Splitter, options: &Options) -> Option<Row> {
    let above = sample.iter().rfind(|line| line.number < first.line && !line.is_blank())?;
    let line = Line { text: splitter.comment(*above)?, ..*above };
    let header = delimiter::rows(&[line], splitter.delimiter, options).pop()?;
    (options.header != Some(false) && header.len() == first.len() && roles::names_both_ends(&header, options))
        .then_some(header)
}

impl Grammar for Table {
    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        if let Some(comment) = self.splitter.comment(line) {
            self.doubt_comment(line, comment, output);
            return Ok(());
        }
        let is_row = delimiter::announced(line).is_none() && self.splitter.read(line)?;
        let first_row = self.layout.as_ref().map_or(0, |layout| layout.first.line + usize::from(layout.has_header));
        if is_row && self.splitter.row.line >= first_row { self.read_row(output) } else { Ok(()) }
    }

    fn finish(&mut self, last_line: usize, _: &mut Output) -> Result<()> {
        if self.short_row == Some(last_line) {
            return Err(Error::format(Some(last_line), "the last row lacks cells, so the file seems cut short"));
        }
        self.splitter.finish()
    }
}

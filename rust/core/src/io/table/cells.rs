//! Splits lines into cells. Unlike a strict CSV reader this takes blanks around quotes and runs of
//! blanks as a delimiter, and it refuses a quote that is never closed.

use std::ops::Range;

use crate::io::Options;
use crate::io::columns::Roles;
use crate::io::lines::{Line, MAX_LINE_BYTES};
use crate::{Error, Result};

/// The delimiter that stands for any run of blanks.
pub(super) const BLANKS: u8 = b' ';

const MAX_LINES_IN_A_ROW: usize = 1000;

/// A row's cells, without their quotes and the blanks around them.
#[derive(Clone, Debug, Default)]
pub(super) struct Row {
    /// Where it starts.
    pub line: usize,
    text: String,
    cells: Vec<Range<usize>>,
}

impl Row {
    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty past the end.
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", |range| &self.text[range.clone()])
    }

    #[inline]
    pub fn ends(&self, roles: Roles) -> [&str; 2] {
        [self.cell(roles.ends[0]), self.cell(roles.ends[1])]
    }

    pub fn cells(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells.iter().map(|range| &self.text[range.clone()])
    }

    /// The length without the empty cells at the end.
    pub fn width(&self) -> usize {
        self.cells.iter().rposition(|range| !range.is_empty()).map_or(0, |last| last + 1)
    }

    pub fn filled(&self) -> impl Iterator<Item = &str> + Clone {
        self.cells().filter(|cell| !cell.is_empty())
    }

    /// Ends the cell whose text began at `start`.
    fn end_cell(&mut self, start: usize) {
        self.cells.push(start..self.text.len());
    }

    /// Appends quoted text up to its closing quote, and returns what follows that, if it comes.
    fn push_quoted<'a>(&mut self, mut rest: &'a str) -> Option<&'a str> {
        loop {
            let (text, after) = rest.split_once('"').map_or((rest, None), |(text, after)| (text, Some(after)));
            self.text.push_str(text);
            let Some(after_double) = after?.strip_prefix('"') else { return after };
            self.text.push('"');
            rest = after_double;
        }
    }
}

#[derive(Clone)]
pub(super) struct Splitter {
    pub delimiter: u8,
    comment_marks: Vec<char>,
    /// Where the cell starts whose quote is still open. Its next line goes on from there.
    open_cell: Option<usize>,
    pub row: Row,
}

impl Splitter {
    pub fn new(delimiter: u8, options: &Options) -> Self {
        Self { delimiter, comment_marks: options.comment_marks(), open_cell: None, row: Row::default() }
    }

    /// A comment line's text after its marks.
    #[inline]
    pub fn comment<'a>(&self, line: Line<'a>) -> Option<&'a str> {
        let (marks, text) = (&self.comment_marks[..], line.text.trim_start());
        let first = text.chars().next()?;
        (self.open_cell.is_none() && marks.contains(&first)).then(|| text.trim_start_matches(marks))
    }

    /// Whether the line completes a row that is not empty.
    #[inline]
    pub fn read(&mut self, line: Line) -> Result<bool> {
        let open_cell = self.open_cell.take();
        if open_cell.is_none() {
            self.row.line = line.number;
            self.row.text.clear();
            self.row.cells.clear();
        } else if self.row.text.len() + self.row.len() + line.text.len() > MAX_LINE_BYTES
            || line.number - self.row.line > MAX_LINES_IN_A_ROW
        {
            return Err(self.open_quote());
        } else {
            self.row.text.push('\n');
        }
        if open_cell.is_some() || !self.split_bare(line.text) {
            self.split(line.text, open_cell)?;
        }
        Ok(self.open_cell.is_none() && self.row.width() > 0)
    }

    /// The line as a row of its own, if it is one.
    pub fn read_alone(&mut self, line: Line) -> Option<&Row> {
        self.open_cell = None;
        self.read(line).ok()?.then_some(&self.row)
    }

    pub fn finish(&self) -> Result<()> {
        if self.open_cell.is_none() { Ok(()) } else { Err(self.open_quote()) }
    }

    fn open_quote(&self) -> Error {
        Error::format(Some(self.row.line), "a quote is never closed")
    }

    /// Most lines have nothing to unquote or trim. Returns whether this is one of them.
    #[inline]
    fn split_bare(&mut self, text: &str) -> bool {
        let delimiter = self.delimiter;
        let is_bare = |byte: u8| (byte == delimiter) | (byte.is_ascii_graphic() & (byte != b'"'));
        // A fold, unlike `all`, is vectorised.
        if delimiter == BLANKS || !text.bytes().fold(true, |so_far, byte| so_far & is_bare(byte)) {
            return false;
        }
        self.row.text.push_str(text);
        let mut start = 0;
        for cell in text.as_bytes().split(|&byte| byte == delimiter) {
            self.row.cells.push(start..start + cell.len());
            start += cell.len() + 1;
        }
        true
    }

    fn split(&mut self, mut rest: &str, mut quoted_from: Option<usize>) -> Result<()> {
        let delimiter = self.delimiter;
        let is_delimiter = |byte: u8| byte == delimiter || (delimiter == BLANKS && byte == b'\t');
        let is_padding = |c: char| c.is_whitespace() && (delimiter == BLANKS || c != char::from(delimiter));
        loop {
            let start = quoted_from.unwrap_or(self.row.text.len());
            let mut is_quoted = quoted_from.take().is_some();
            if !is_quoted {
                rest = rest.trim_start_matches(is_padding);
                if delimiter == BLANKS {
                    if self.row.len() == 1 {
                        rest = after_arrow(rest);
                    }
                    if rest.is_empty() || (self.row.len() >= 2 && rest.starts_with(&self.comment_marks[..])) {
                        return Ok(());
                    }
                }
                (rest, is_quoted) = rest.strip_prefix('"').map_or((rest, false), |inside| (inside, true));
            }
            if is_quoted {
                let Some(after) = self.row.push_quoted(rest) else {
                    self.open_cell = Some(start);
                    return Ok(());
                };
                rest = after;
            }
            let end = rest.bytes().position(is_delimiter).unwrap_or(rest.len());
            let unquoted = rest[..end].trim_end();
            if is_quoted && !unquoted.is_empty() {
                return Err(Error::format(Some(self.row.line), "text follows a closing quote"));
            }
            self.row.text.push_str(unquoted);
            self.row.end_cell(start);
            let Some(after) = rest.get(end + 1..) else { return Ok(()) };
            rest = after;
        }
    }
}

/// In `a -> b 5`, the arrow is no cell.
#[inline]
fn after_arrow(text: &str) -> &str {
    let after = text.strip_prefix("->").or_else(|| text.strip_prefix('→'));
    after.filter(|after| after.starts_with([' ', '\t'])).map_or(text, str::trim_start)
}

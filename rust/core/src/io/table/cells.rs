//! Splits lines into cells. Unlike a strict CSV reader this takes blanks around quotes and runs of
//! blanks as a delimiter, and it refuses a quote that is never closed.

use std::ops::Range;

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
    pub fn of(cells: &[String]) -> Self {
        let mut row = Self::default();
        cells.iter().for_each(|cell| row.push([cell]));
        row
    }

    pub fn len(&self) -> usize {
        self.cells.len()
    }

    /// Empty past the end.
    pub fn cell(&self, position: usize) -> &str {
        self.cells.get(position).map_or("", |range| &self.text[range.clone()])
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

    fn push(&mut self, pieces: impl IntoIterator<Item: AsRef<str>>) {
        let start = self.text.len();
        pieces.into_iter().for_each(|piece| self.text.push_str(piece.as_ref()));
        self.cells.push(start..self.text.len());
    }
}

pub(super) struct Splitter {
    pub delimiter: u8,
    comment_marks: Vec<char>,
    /// The lines of a row whose quote is still open.
    unfinished: String,
    pub row: Row,
}

impl Splitter {
    pub fn new(delimiter: u8, comment_marks: Option<&str>) -> Self {
        let comment_marks = comment_marks.unwrap_or("#%").chars().collect();
        Self { delimiter, comment_marks, unfinished: String::new(), row: Row::default() }
    }

    /// A comment line's text after its marks.
    #[inline]
    pub fn comment<'a>(&self, line: Line<'a>) -> Option<&'a str> {
        let marks = &self.comment_marks[..];
        Some(
            line.text
                .trim_start()
                .strip_prefix(marks)
                .filter(|_| self.unfinished.is_empty())?
                .trim_start_matches(marks),
        )
    }

    /// Whether the line completes a row that is not empty.
    #[inline]
    pub fn read(&mut self, line: Line) -> Result<bool> {
        if self.unfinished.is_empty() {
            self.row.line = line.number;
            if self.split(line.text)? {
                return Ok(self.row.width() > 0);
            }
            self.unfinished.push_str(line.text);
            return Ok(false);
        }
        let text = std::mem::take(&mut self.unfinished) + "\n" + line.text;
        if text.len() > MAX_LINE_BYTES || line.number - self.row.line > MAX_LINES_IN_A_ROW {
            return Err(self.open_quote());
        }
        let is_whole = line.text.contains('"') && self.split(&text)?;
        if !is_whole {
            self.unfinished = text;
        }
        Ok(is_whole)
    }

    pub fn finish(&self) -> Result<()> {
        if self.unfinished.is_empty() { Ok(()) } else { Err(self.open_quote()) }
    }

    fn open_quote(&self) -> Error {
        Error::format(Some(self.row.line), "a quote is never closed")
    }

    /// Returns whether every quote is closed.
    fn split(&mut self, mut rest: &str) -> Result<bool> {
        let delimiter = self.delimiter;
        let is_delimiter = |byte: u8| byte == delimiter || (delimiter == BLANKS && byte == b'\t');
        let is_padding = |c: char| c.is_whitespace() && (delimiter == BLANKS || c != char::from(delimiter));
        self.row.text.clear();
        self.row.cells.clear();
        // Most lines have nothing to unquote or trim. A fold, unlike `all`, is vectorised.
        let is_bare = |byte: u8| (byte == delimiter) | (byte.is_ascii_graphic() & (byte != b'"'));
        if delimiter != BLANKS && rest.bytes().fold(true, |so_far, byte| so_far & is_bare(byte)) {
            self.row.text.push_str(rest);
            let mut start = 0;
            for cell in rest.as_bytes().split(|&byte| byte == delimiter) {
                self.row.cells.push(start..start + cell.len());
                start += cell.len() + 1;
            }
            return Ok(true);
        }
        loop {
            rest = rest.trim_start_matches(is_padding);
            if delimiter == BLANKS {
                if self.row.len() == 1 {
                    rest = rest.strip_prefix("-> ").map_or(rest, str::trim_start);
                }
                if rest.is_empty() || (self.row.len() >= 2 && rest.starts_with(&self.comment_marks[..])) {
                    return Ok(true);
                }
            }
            let inside = rest.strip_prefix('"');
            if let Some(inside) = inside {
                let Some(end) = closing_quote(inside) else { return Ok(false) };
                self.row
                    .push(inside[..end].split_inclusive("\"\"").map(|piece| piece.strip_suffix('"').unwrap_or(piece)));
                rest = &inside[end + 1..];
            }
            let end = rest.bytes().position(is_delimiter).unwrap_or(rest.len());
            match (inside, rest[..end].trim_end()) {
                (None, cell) => self.row.push([cell]),
                (Some(_), "") => {}
                (Some(_), _) => return Err(Error::format(Some(self.row.line), "text follows a closing quote")),
            }
            let Some(after) = rest.get(end + 1..) else { return Ok(true) };
            rest = after;
        }
    }
}

/// The first quote that is not doubled.
fn closing_quote(text: &str) -> Option<usize> {
    let mut from = 0;
    loop {
        let quote = from + text[from..].find('"')?;
        if !text[quote + 1..].starts_with('"') {
            return Some(quote);
        }
        from = quote + 2;
    }
}

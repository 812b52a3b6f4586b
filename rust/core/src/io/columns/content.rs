//! What the cells of a column hold.

use super::names::is_unit;
use crate::io::numerals::is_numeral;
use crate::io::times::is_time;

/// What people write where they have no number.
const PLACEHOLDERS: [&str; 13] = ["", "-", "--", "–", "?", ".", "na", "n/a", "#n/a", "nan", "null", "none", "unknown"];

/// Seconds since 1970 have had nine digits or more since 1973.
const EPOCH_DIGITS: usize = 9;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(in crate::io) enum Content {
    /// There has been no row yet.
    Unseen,
    Text,
    Numbers,
    Times,
}

#[derive(Clone, Copy, Debug, Default)]
pub(in crate::io) struct Tally {
    /// A column called `time` holds moments if its numbers are huge, and otherwise durations.
    is_called_time: bool,
    has_rows: bool,
    numbers: usize,
    times: usize,
    texts: usize,
}

impl Tally {
    pub fn of<'a>(name: &str, cells: impl IntoIterator<Item = &'a str>) -> Self {
        let mut tally = Self { is_called_time: name.to_lowercase().ends_with("time"), ..Self::default() };
        cells.into_iter().for_each(|cell| tally.count(cell));
        tally
    }

    pub fn count(&mut self, cell: &str) {
        self.has_rows = true;
        if is_placeholder(cell) {
            return;
        }
        let is_epoch = self.is_called_time && cell.bytes().take_while(u8::is_ascii_digit).count() >= EPOCH_DIGITS;
        match is_numeral(without_unit(cell)) {
            true if !is_epoch => self.numbers += 1,
            _ if is_epoch || is_time(cell) => self.times += 1,
            _ => self.texts += 1,
        }
    }

    /// How many cells have told something.
    pub fn evidence(&self) -> usize {
        self.numbers + self.times + self.texts
    }

    pub fn content(&self) -> Content {
        match self.has_rows {
            false => Content::Unseen,
            true if self.numbers >= (self.texts + self.times).max(1) => Content::Numbers,
            true if self.times > self.texts => Content::Times,
            true => Content::Text,
        }
    }
}

pub(in crate::io) fn is_placeholder(cell: &str) -> bool {
    PLACEHOLDERS.iter().any(|placeholder| cell.eq_ignore_ascii_case(placeholder))
}

/// `5` of `5 km` and of `5%`.
pub(super) fn without_unit(cell: &str) -> &str {
    let number = cell.trim_end_matches(char::is_alphabetic);
    let has_unit = cell.starts_with(|c: char| c.is_ascii_digit()) && is_unit(&cell[number.len()..].to_lowercase());
    if has_unit { number.trim_end() } else { cell.trim_end_matches('%') }
}

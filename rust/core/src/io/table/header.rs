//! Tells a table's title and header from its rows, and says so where that is a guess.

use super::cells::{BLANKS, Row};
use super::roles::{has_header_words, names_both_ends};
use crate::io::lines::quoted;
use crate::io::numerals::is_numeral;
use crate::io::{Column, Options, Output};

const MAX_TITLE_ROWS: usize = 20;
/// So many rows of numbers leave no doubt that the words above them are a header.
const ENOUGH_ROWS: usize = 5;

/// How many of the rows are a title, and whether the next one is a header.
pub(super) fn find(rows: &[Row], delimiter: u8, options: &Options, output: &mut Output) -> (usize, bool) {
    let width = usual_width(rows);
    let is_full = |row: &Row| row.width() == width && row.filled().count() >= 2;
    let is_named_header = |at: usize| {
        let fits = delimiter != BLANKS
            || rows.get(at + 1).is_none_or(|next| next.len() == rows[at].len())
            || is_full(&rows[at]);
        let follows_title = rows[..at].iter().filter(|row| is_full(row)).count() < 2;
        fits && follows_title
            && names_both_ends(&rows[at], options)
            && !is_edge_between_keywords(&rows[at], &rows[at + 1..])
    };
    let named = (0..rows.len().min(MAX_TITLE_ROWS)).find(|&at| options.header != Some(false) && is_named_header(at));
    let title =
        named.unwrap_or_else(|| (0..MAX_TITLE_ROWS).take_while(|&at| is_title(rows, at, width, delimiter)).count());
    let is_header = named.is_some()
        || (title < rows.len() && is_header(&rows[title], &rows[title + 1..], delimiter, options, output));
    if let Some(skipped) = rows[..title].iter().find(|row| !is_header || (is_full(row) && delimiter != BLANKS)) {
        output.warn("title", skipped.line, || {
            format!("{} is skipped as a title; start the line with # to settle it", quoted(skipped.cell(0)))
        });
    }
    (title, is_header)
}

/// The commonest width of two or more; in a tie, that of the later row.
fn usual_width(rows: &[Row]) -> usize {
    let widths = Vec::from_iter(rows.iter().map(Row::width).filter(|&width| width >= 2).take(1000));
    widths.iter().copied().max_by_key(|width| widths.iter().filter(|&other| other == width).count()).unwrap_or(0)
}

fn is_title(rows: &[Row], at: usize, width: usize, delimiter: u8) -> bool {
    let (Some(row), Some(last)) = (rows.get(at), rows.last()) else { return false };
    let starts_with_number = |row: &Row| row.filled().next().is_some_and(is_numeral);
    let stands_apart = rows.get(at + 1).is_some_and(|next| next.line > row.line + 1) || starts_with_number(last);
    let is_one_cell = row.filled().count() < 2 && delimiter != BLANKS;
    at + 1 < rows.len()
        && !starts_with_number(row)
        && (is_one_cell || (row.width() != width && stands_apart && row.len() != last.len()))
}

/// Whether one of the row's first two words is a vertex further down. A repeated header is not.
fn recurs(row: &Row, below: &[Row]) -> bool {
    let others = below.iter().filter(|other| !other.cells().eq(row.cells()));
    others.flat_map(|other| other.filled().take(2)).any(|label| row.filled().take(2).any(|word| word == label))
}

/// Whether only numbers stand below one of the row's words.
fn tops_numbers(row: &Row, below: &[Row]) -> bool {
    let is_word = |at: &usize| !row.cell(*at).is_empty() && !is_numeral(row.cell(*at));
    let share = |at| below.iter().filter(|other| is_numeral(other.cell(at))).count();
    (0..row.len().min(100)).filter(is_word).any(|at| 10 * share(at) > 9 * below.len())
}

/// `source,sink,5` and `u v` above `v w` are edges, whatever their vertices are called.
fn is_edge_between_keywords(row: &Row, below: &[Row]) -> bool {
    let is_standard = |pair: &[&str; 2]| row.filled().take(2).map(str::to_lowercase).eq(pair.iter().copied());
    let is_classic = [["source", "target"], ["from", "to"], ["src", "dst"]].iter().any(is_standard);
    !tops_numbers(row, below) && (row.cells().any(is_numeral) || (!is_classic && recurs(row, below)))
}

/// Whether the cells below one of the row's words have something in common that it lacks.
fn stands_out(row: &Row, below: &[Row]) -> bool {
    let traits = |cell: &str| {
        let has_digit = cell.contains(|c: char| c.is_ascii_digit());
        [has_digit, cell.contains('/'), cell.contains('@'), cell.contains('.')]
    };
    let shared =
        |at: usize, kind: usize| !traits(row.cell(at))[kind] && below.iter().all(|other| traits(other.cell(at))[kind]);
    below.len() >= ENOUGH_ROWS && [0, 1].into_iter().all(|at| (0..4).any(|kind| shared(at, kind)))
}

/// Judges a first row that does not name both ends.
fn is_header(row: &Row, below: &[Row], delimiter: u8, options: &Options, output: &mut Output) -> bool {
    let asks_by_name = options.columns().iter().any(|column| matches!(column, Column::Named(_)));
    if let Some(is_header) =
        options.header.or(asks_by_name.then(|| !row.filled().all(is_numeral) || names_both_ends(row, options)))
    {
        return is_header;
    }
    if row.filled().count() < 2 || row.cells().any(is_numeral) || recurs(row, below) {
        return false;
    }
    let tops_numbers = tops_numbers(row, below);
    if has_header_words(row) || (tops_numbers && below.len() >= ENOUGH_ROWS) {
        return true;
    }
    let is_header = tops_numbers || stands_out(row, below);
    if is_header || (delimiter != BLANKS && !below.is_empty()) {
        let (words, guess) =
            ([0, 1].map(|at| quoted(row.cell(at))).join(", "), if is_header { "a header" } else { "an edge" });
        output.warn("header", row.line, || {
            format!("{words} is read as {guess}; pass header=True or header=False to settle it")
        });
    }
    is_header
}

//! Tells a table's title and header from its rows, and says so where that is a guess.

use super::cells::{BLANKS, Row};
use crate::io::columns::is_classic_pair;
use crate::io::columns::names::{self, Name, Role};
use crate::io::numerals::is_numeral;
use crate::io::output::DroppedHeader;
use crate::io::{Column, Options, Output};

pub(super) const MAX_TITLE_ROWS: usize = 20;
/// So many rows of numbers leave no doubt that the words above them are a header.
const ENOUGH_ROWS: usize = 5;

/// How many of the rows are a title, and whether the next one is a header. Borders may have shown the header's line.
pub(super) fn find(
    rows: &[Row],
    delimiter: u8,
    header_line: Option<usize>,
    options: &Options,
    output: &mut Output,
) -> (usize, bool) {
    let underlined = matches!(rows, [first, second, ..] if underlines(second, first)).then_some(0);
    let sure = rows.iter().position(|row| Some(row.line) == header_line).or(underlined);
    if let Some(title) = sure.filter(|_| options.header != Some(false)) {
        return (title, true);
    }
    let width = usual_width(rows);
    let is_full = |row: &Row| row.width() == width && row.filled().count() >= 2;
    let is_named_header = |at: usize| {
        let fits = delimiter != BLANKS
            || rows.get(at + 1).is_none_or(|next| next.len() == rows[at].len())
            || is_full(&rows[at]);
        let mut above = rows[..at].iter().filter(|row| is_full(row));
        let follows_title = above.clone().count() < 2 && !above.any(|row| recurs(row, &rows[at + 1..]));
        fits && follows_title
            && names_both_ends(&rows[at], options)
            && !is_edge_between_keywords(&rows[at], &rows[at + 1..])
    };
    let named = (0..rows.len().min(MAX_TITLE_ROWS)).find(|&at| options.header != Some(false) && is_named_header(at));
    let title =
        named.unwrap_or_else(|| (0..MAX_TITLE_ROWS).take_while(|&at| is_title(rows, at, width, delimiter)).count());
    let Some((row, below)) = rows[title..].split_first() else { return (title, false) };
    let asks_by_name = options.columns().iter().any(|column| matches!(column, Column::Named(_)));
    let by_name =
        asks_by_name.then(|| named.is_some() || !row.filled().all(is_numeral) || names_both_ends(row, options));
    if let Some(is_header) = options.header.or(by_name) {
        return (title, is_header);
    }
    let verdict = if named.is_some() { judge_named(row, below) } else { judge(row, below, delimiter, options) };
    let is_header = matches!(verdict, Verdict::Header | Verdict::LikelyHeader);
    let words = first_words(row);
    match verdict {
        Verdict::LikelyHeader | Verdict::LikelyEdge => output.warn_of_header(row.line, words, is_header),
        Verdict::Header if !tops_numbers(row, below) => {
            let enough = if is_classic(row) { 2 } else { 1 };
            output.dropped_header = Some(DroppedHeader { line: row.line, words: words.map(String::from), enough });
        }
        _ => {}
    }
    (title, is_header)
}

/// Whether a row only draws a line below each name of the header, as SQLite and SQL Server do.
pub(super) fn underlines(row: &Row, header: &Row) -> bool {
    let is_drawn_with = |stroke: char| row.filled().all(|cell| cell.chars().all(|c| c == stroke));
    let is_long = row.filled().any(|cell| cell.len() >= 3);
    let count = row.filled().count();
    count >= 2 && count >= header.filled().count() && is_long && (is_drawn_with('-') || is_drawn_with('='))
}

/// Whether the row has every name that was asked for, or else names for both ends.
pub(super) fn names_both_ends(row: &Row, options: &Options) -> bool {
    let mut asked = options.columns().into_iter().filter_map(|column| match column {
        Column::Named(name) => Some(names::position(row.cells(), name).is_some()),
        _ => None,
    });
    let has_ends = || Role::ENDS.into_iter().all(|role| suggests(row.filled(), role));
    row.filled().count() >= 2 && (asked.next().is_some_and(|found| found && asked.all(|found| found)) || has_ends())
}

pub(super) fn suggests<'a>(mut cells: impl Iterator<Item = &'a str>, role: Role) -> bool {
    cells.any(|cell| Name::new(cell).fit(role).is_some())
}

/// What a first row is. A likely verdict comes with a warning.
#[derive(Clone, Copy)]
enum Verdict {
    Header,
    LikelyHeader,
    LikelyEdge,
    Edge,
}

/// Judges a row that names both ends. `u v` are as often the names of vertices.
fn judge_named(row: &Row, below: &[Row]) -> Verdict {
    let is_terse = row.filled().chain(below.iter().flat_map(Row::filled)).all(|cell| cell.len() == 1);
    if is_terse && !tops_numbers(row, below) { Verdict::LikelyHeader } else { Verdict::Header }
}

/// Judges any other first row.
fn judge(row: &Row, below: &[Row], delimiter: u8, options: &Options) -> Verdict {
    let tops_numbers = tops_numbers(row, below);
    if row.filled().count() < 2 {
        return Verdict::Edge;
    }
    if tops_an_index(row, below) {
        return if row.cells().any(is_numeral) { Verdict::LikelyHeader } else { Verdict::Header };
    }
    if tops_numbers && row.cells().skip(1).zip(below).all(|(name, other)| name == other.cell(0)) && below.len() >= 2 {
        // It tops a matrix, which is refused next.
        return Verdict::LikelyHeader;
    }
    if row.cells().any(is_numeral) || recurs(row, below) {
        let is_like_a_header = if row.cells().any(is_numeral) {
            is_classic(row) || numbers_top_words(row, below) || (tops_numbers && below.len() >= 2)
        } else {
            tops_numbers || (names_both_ends(row, options) && row.filled().any(|cell| cell.len() > 1))
        };
        return if is_like_a_header { Verdict::LikelyEdge } else { Verdict::Edge };
    }
    let names = Vec::from_iter(row.filled().take(2).map(Name::new));
    let are_of_ends = names.iter().all(Name::is_of_an_end);
    let names_a_number = Role::NUMBERS.into_iter().any(|role| suggests(row.cells().skip(2), role));
    if names_a_number || (are_of_ends && !names.iter().any(Name::is_numbered)) {
        Verdict::Header
    } else if tops_numbers || stands_out(row, below) {
        if tops_numbers && below.len() >= ENOUGH_ROWS { Verdict::Header } else { Verdict::LikelyHeader }
    } else if !below.is_empty() && (delimiter != BLANKS || stands_alone(row, below) || is_counted_off(row, below)) {
        Verdict::LikelyEdge
    } else {
        Verdict::Edge
    }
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
    // The root of a hierarchy has one cell too.
    let is_root = row.len() >= 2 && recurs(row, &rows[at + 1..]);
    let is_one_cell = row.filled().count() < 2 && delimiter != BLANKS && !is_root;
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

/// `0,1` above labels is what pandas calls columns that have no names.
fn numbers_top_words(row: &Row, below: &[Row]) -> bool {
    let counts_up = row.cells().enumerate().all(|(at, cell)| cell.parse() == Ok(at));
    counts_up && !below.is_empty() && below.iter().all(|other| !other.cells().take(2).any(is_numeral))
}

/// `V1 V2` is what R calls such columns, unless the labels below are numbered too.
fn is_counted_off(row: &Row, below: &[Row]) -> bool {
    let stems = (row.cell(0).strip_suffix('1'), row.cell(1).strip_suffix('2'));
    let is_numbered = |other: &Row| other.cell(0).ends_with(|c: char| c.is_ascii_digit());
    stems.0.is_some() && stems.0 == stems.1 && !below.iter().any(is_numbered)
}

/// pandas and R leave the name of their index empty.
fn tops_an_index(row: &Row, below: &[Row]) -> bool {
    row.cell(0).is_empty() && !below.is_empty() && below.iter().all(|other| !other.cell(0).is_empty())
}

fn is_classic(row: &Row) -> bool {
    is_classic_pair(first_words(row))
}

fn first_words(row: &Row) -> [&str; 2] {
    [0, 1].map(|at| row.filled().nth(at).unwrap_or(""))
}

/// `source,sink,5` and `u v` above `v w` are edges, whatever their vertices are called.
fn is_edge_between_keywords(row: &Row, below: &[Row]) -> bool {
    !tops_numbers(row, below) && (row.cells().any(is_numeral) || (!is_classic(row) && recurs(row, below)))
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

/// Whether a row of words has no part in a graph whose other edges hang together, or is set off from them,
/// or looks unlike them.
fn stands_alone(row: &Row, below: &[Row]) -> bool {
    let is_word = |cell: &str| cell.chars().filter(|c| c.is_alphabetic()).count() >= 3;
    let joined = (0..below.len()).filter(|&at| recurs(&below[at], below)).count();
    let is_unlike = |at| {
        below
            .iter()
            .all(|other| !is_word(other.cell(at)) || is_capitalised(other.cell(at)) != is_capitalised(row.cell(at)))
    };
    let is_set_off = below[0].line > row.line + 1 && below.windows(2).all(|pair| pair[1].line == pair[0].line + 1);
    let are_words = row.filled().all(is_word) && row.cell(0) != row.cell(1);
    (is_set_off && row.filled().any(is_word))
        || are_words && (4 * joined > 3 * below.len() || (is_unlike(0) && is_unlike(1)))
}

fn is_capitalised(word: &str) -> bool {
    word.starts_with(char::is_uppercase)
}

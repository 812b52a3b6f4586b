//! Signs that lines are no table of directed edges, though they split like one.

use super::cells::Row;
use crate::io::Output;
use crate::io::columns::names::words;
use crate::io::columns::{Roles, warning_of_direction};
use crate::io::lines::{Line, quoted};
use crate::io::numerals::is_numeral;

pub(super) fn warn(rows: &[Row], roles: Roles, output: &mut Output) {
    let Some(first) = rows.first() else { return };
    let sign = leftover_syntax(rows, roles)
        .or_else(|| verb_between_ends(rows, roles))
        .or_else(|| list_of_neighbours(rows, roles))
        .or_else(|| adjacency_matrix(rows));
    if let Some(sign) = sign {
        output.warn("lookalike", first.line, || format!("{sign}; pass source= and target= if these are the ends"));
    }
}

/// SNAP says `# Undirected graph` above its rows, and KONECT `% sym`.
pub(super) fn warn_of_undirected<'a>(mut above: impl Iterator<Item = &'a Line<'a>>, output: &mut Output) {
    let says_so = |line: &&Line| line.text.starts_with("% sym ") || words(line.text).contains(&"undirected".into());
    if let Some(line) = above.find(says_so) {
        output.warn("direction", line.number, || warning_of_direction("this calls the graph undirected"));
    }
}

/// The second number of a first row `n m`, if it could count the edges below, as in the tasks of programming
/// contests. It must be too large to be one of the vertices from 0 to `n`.
pub(super) fn counted_edges(rows: &[Row]) -> Option<usize> {
    let (first, below) = rows.split_first()?;
    let number = |cell: &str| cell.parse::<u32>().ok();
    let (vertices, edges) = (number(first.cell(0))?, number(first.cell(1))?);
    let is_edge = |row: &Row| row.cells().take(2).all(|cell| number(cell).is_some_and(|vertex| vertex <= vertices));
    (edges > vertices.max(3) && below.iter().all(is_edge)).then_some(edges as usize)
}

/// `(a, b)` splits into `(a` and `b)`.
fn leftover_syntax(rows: &[Row], roles: Roles) -> Option<String> {
    let is_unbalanced = |label: &str| label.matches(['(', '[', '{']).count() != label.matches([')', ']', '}']).count();
    let is_odd = |label: &&str| is_unbalanced(label) || label.ends_with([';', ',', ':']) || label.contains(" -> ");
    let mut odd = rows.iter().filter_map(|row| row.ends(roles).into_iter().find(is_odd));
    let first = odd.next()?;
    (2 * (1 + odd.count()) > rows.len()).then(|| format!("{} is read as a label, punctuation and all", quoted(first)))
}

/// `a needs b`.
fn verb_between_ends(rows: &[Row], Roles { ends: [_, target], .. }: Roles) -> Option<String> {
    let verb = rows[0].cell(target);
    let is_sign = !verb.contains(char::is_alphanumeric);
    let has_label_after =
        |row: &Row| !row.cell(target + 1).is_empty() && (is_sign || !is_numeral(row.cell(target + 1)));
    let is_between = rows.iter().all(|row| row.cell(target) == verb && has_label_after(row));
    (is_between && (is_sign || rows.len() > 1)).then(|| format!("every edge is read as ending at {}", quoted(verb)))
}

/// `a b c` may mean that `a` leads to both.
fn list_of_neighbours(rows: &[Row], Roles { ends: [source, target], .. }: Roles) -> Option<String> {
    let is_source = |cell: &&str| !is_numeral(cell) && rows.iter().any(|row| row.cell(source) == *cell);
    let vertex = rows.iter().flat_map(|row| row.filled().skip(target + 1).take(8)).find(is_source)?;
    Some(format!("{} follows the two ends of an edge and is not read, though it is a vertex", quoted(vertex)))
}

fn adjacency_matrix(rows: &[Row]) -> Option<String> {
    let is_zero = |cell: &str| cell.parse() == Ok(0.0);
    let is_square = rows.len() >= 3 && rows.iter().all(|row| row.len() == rows.len() || row.len() > 100);
    let has_empty_diagonal = || rows.iter().enumerate().all(|(at, row)| is_zero(row.cell(at)));
    let is_binary = || rows.iter().flat_map(Row::cells).all(|cell| is_zero(cell) || cell.parse() == Ok(1.0));
    (is_square && (has_empty_diagonal() || is_binary()))
        .then(|| "this is read as a list of edges, though it looks like an adjacency matrix".into())
}

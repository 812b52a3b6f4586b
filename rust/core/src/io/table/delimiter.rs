//! Finds what separates a table's cells.

use super::cells::{BLANKS, Row, Splitter};
use super::header::names_both_ends;
use crate::io::labels::plain_integer;
use crate::io::lines::Line;
use crate::io::numerals::is_numeral;
use crate::io::{Format, Options, Output};
use crate::{Error, Result};

/// The rarer a character is inside cells, the earlier it stands.
const CANDIDATES: [u8; 4] = *b"\t;|,";

/// The sample's rows, leaving out any that cannot be split.
pub(super) fn rows(sample: &[Line], delimiter: u8, options: &Options) -> Vec<Row> {
    let mut splitter = Splitter::new(delimiter, options);
    let row =
        |&line: &Line| (splitter.comment(line).is_none() && splitter.read(line).ok()?).then(|| splitter.row.clone());
    sample.iter().filter(|&&line| announced(line).is_none()).filter_map(row).collect()
}

/// The delimiter of Excel's first line `sep=;`.
pub(super) fn announced(line: Line) -> Option<u8> {
    if line.number != 1 {
        return None;
    }
    match line.text.trim_matches('"').as_bytes() {
        &[b's', b'e', b'p', b'=', delimiter] => Some(delimiter),
        _ => None,
    }
}

pub(super) fn choose(sample: &[Line], options: &Options, output: &mut Output) -> Result<u8> {
    let certain = match (options.delimiter, options.format) {
        (Some(given), _) if given.is_ascii() && given != '"' => Some(given as u8),
        (Some(given), _) => return Err(Error::format(None, format!("{given:?} cannot be a delimiter"))),
        (None, Some(Format::Tsv)) => Some(b'\t'),
        (None, Some(Format::EdgeList)) => Some(BLANKS),
        _ => sample.first().copied().and_then(announced),
    };
    if let Some(delimiter) = certain {
        return Ok(delimiter);
    }
    let tables = CANDIDATES.map(|delimiter| (delimiter, rows(sample, delimiter, options)));
    if let Some(&(delimiter, _)) = tables.iter().find(|(_, rows)| rows.iter().any(|row| names_both_ends(row, options)))
    {
        return Ok(delimiter);
    }
    let by_blanks = rows(sample, BLANKS, options);
    let mut fitting = tables.iter().filter(|(delimiter, rows)| {
        let (has_edge, split) =
            (rows.iter().any(|row| row.filled().count() >= 2), rows.iter().filter(|row| row.len() >= 2).count());
        has_edge && 2 * split >= rows.len() && !is_really_blanks(*delimiter, rows, &by_blanks)
    });
    let Some((chosen, rows)) = fitting.next() else {
        return Ok(if options.format == Some(Format::Csv) { b',' } else { BLANKS });
    };
    let labels_hold = |other: u8| {
        rows.iter().all(|row| row.cells().take(2).any(|cell| cell.contains(char::from(other)) && !is_numeral(cell)))
    };
    if let Some((other, _)) = fitting.find(|(other, rows)| *chosen != b'\t' && is_even(rows) && labels_hold(*other)) {
        let [chosen, other] = [*chosen, *other].map(char::from);
        output.warn("delimiter", rows[0].line, || {
            format!("cells are split at '{chosen}', though '{other}' would do too; pass delimiter= to settle it")
        });
    }
    Ok(*chosen)
}

fn is_even(rows: &[Row]) -> bool {
    rows.windows(2).all(|pair| pair[0].len() == pair[1].len())
}

/// Tabs may be mixed with spaces or repeated to align, and commas may be the decimal marks of `a b 1,5`.
fn is_really_blanks(delimiter: u8, rows: &[Row], by_blanks: &[Row]) -> bool {
    let words = |row: &Row| Vec::from_iter(row.cell(0).split_whitespace().map(|word| plain_integer(word).is_some()));
    match delimiter {
        b'\t' => {
            let is_irregular = !is_even(rows) || rows.iter().any(|row| row.cell(1).is_empty());
            let has_arrows = rows.iter().all(|row| matches!(row.cell(1), "->" | "→"));
            has_arrows
                || (is_irregular && is_even(by_blanks))
                || rows.iter().all(|row| words(row).starts_with(&[true, true]))
        }
        b',' => rows.iter().filter(|row| row.len() > 1).all(|row| {
            let is_cut_number =
                row.cell(0).ends_with(|c: char| c.is_ascii_digit()) && row.cell(1).split_whitespace().all(is_numeral);
            words(row).len() >= 3 && is_cut_number
        }),
        _ => false,
    }
}

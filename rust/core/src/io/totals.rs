//! The row of totals that spreadsheets put below a table.

use super::columns::is_placeholder;
use super::columns::names::{is_in, words};
use super::lines::quoted;

const TOTALS: &str = "total totals subtotal sum overall summe gesamt gesamtergebnis ergebnis totale totaal totalt \
    somme suma soma summa razem итого всего 合计 合計 总计";

/// Below fewer rows than this, a number is often their sum by chance.
const ENOUGH_ROWS: usize = 3;

/// Spreadsheets show their sums rounded.
const TOLERANCE: f64 = 1e-6;

/// The last row of a table, beside those above it.
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
pub struct LastRow {
    /// The labels of its ends.
    pub ends: [String; 2],
    /// Whether each is a label that no other row has.
    pub are_new: [bool; 2],
    /// The number of other rows.
    pub rows_above: usize,
    /// Each of its numbers, with the sum of those above it.
    pub numbers: Vec<[f64; 2]>,
}

impl LastRow {
    /// The warning that is due if it seems to hold totals. A sum alone is no sign, as `a,c,3` may well follow
    /// `a,b,1` and `b,c,2`, so the ends must also be strangers to the graph.
    pub fn warning_of_totals(&self) -> Option<String> {
        let is_sum = self.numbers.iter().any(|&[own, sum]| (own - sum).abs() < TOLERANCE * own.abs());
        let are_fillers = self.ends.each_ref().map(|end| is_placeholder(end) || !end.contains(char::is_alphanumeric));
        let say_total =
            [0, 1].map(|at| self.are_new[at] && words(&self.ends[at]).iter().any(|word| is_in(TOTALS, word)));
        let are_all = |kind: [bool; 2]| (0..2).all(|at| kind[at] || are_fillers[at]);
        let is_no_pair = are_fillers.contains(&true) || self.ends[0] == self.ends[1];
        let holds_totals = match say_total.contains(&true) {
            true => is_sum || are_all(say_total),
            false => is_sum && are_all(self.are_new) && (is_no_pair || self.rows_above >= ENOUGH_ROWS),
        };
        (holds_totals && self.rows_above > 0).then(|| {
            let ends = self.ends.each_ref().map(|end| quoted(end)).join(", ");
            format!(
                "the last row, {ends}, seems to hold totals, but is read as an edge; \
                 pass footer=True to leave it out, or footer=False to keep it"
            )
        })
    }
}

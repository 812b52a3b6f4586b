//! A column of text that comes from a data frame, read by the rules for a file's cells.

use super::lines::Line;
use super::numerals::Numerals;
use super::times::SortKeys;
use super::{Options, Output};
use crate::{Number, Result};

/// The cells of one column. Errors and warnings count them from 1, as lines.
///
/// ```
/// use incgraph::io::{Options, TextColumn};
///
/// let cells = ["10:30", "9:15"].map(String::from);
/// assert_eq!(TextColumn::new(&cells, &Options::default()).order()?, [1, 0]);
/// # Ok::<(), incgraph::Error>(())
/// ```
pub struct TextColumn<'a> {
    cells: &'a [String],
    numerals: Numerals,
    output: Output,
}

fn lines(cells: &[String]) -> impl Iterator<Item = Line<'_>> {
    cells.iter().enumerate().map(|(row, cell)| Line { number: row + 1, text: cell.trim() })
}

impl<'a> TextColumn<'a> {
    /// Of the options, those about numbers count.
    pub fn new(cells: &'a [String], options: &Options) -> Self {
        let mut numerals = Numerals::new(options, '.');
        lines(cells).take(super::sample::LINES).for_each(|line| numerals.preview(line.text));
        Self { cells, numerals, output: Output::default() }
    }

    /// The positions of the cells, earliest or least first. Ties keep their order. O(n log n).
    pub fn order(&mut self) -> Result<Vec<usize>> {
        let mut reader = SortKeys::default();
        let read = |line: Line| reader.read(line, line.text, &mut self.numerals, &mut self.output);
        let keys = lines(self.cells).map(read).collect::<Result<Vec<_>>>()?;
        let mut order = Vec::from_iter(0..keys.len());
        order.sort_by_key(|&row| keys[row]);
        Ok(order)
    }

    /// The cells as numbers, which messages call `name`. Only a "capacity" can be infinite.
    pub fn numbers(&mut self, name: &str) -> Result<Vec<Number>> {
        let read = |line: Line| match name {
            "capacity" => self.numerals.capacity(line, line.text, &mut self.output),
            _ => self.numerals.finite(line, name, line.text, &mut self.output),
        };
        lines(self.cells).map(read).collect()
    }

    /// The guesses made so far.
    pub fn warnings(&self) -> &[String] {
        &self.output.facts.warnings
    }
}

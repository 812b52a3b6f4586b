//! What only the labels of many rows show about a table: gaps, ids written as floats, lists, and a row of totals.

use std::cell::LazyCell;

use rustc_hash::FxHashSet;

use super::columns::names::is_in;
use super::labels::{Numbering, plain_integer, whole_float};
use super::lines::quoted;
use super::{Facts, LastRow, Options, Rows, lists};
use crate::Vertex;

/// What programs write in place of a value that is missing.
const GAPS: &str = "na n/a #n/a <na> nan null none \\n";
/// Those marks that would be odd names even among words.
const SURE_GAPS: [&str; 8] = ["-", "--", "–", "N/A", "#N/A", "<NA>", "NULL", "\\N"];

/// Sees a table's rows as they are handed over: all at once, or from a pipe in parts.
#[derive(Default)]
pub(super) struct Review {
    looks_for_lists: bool,
    looks_for_totals: bool,
    /// How many names and rows there were in the parts before.
    known_names: usize,
    known_rows: usize,
    has_integers: bool,
    /// Of the capacities and the weights in those parts.
    sums: [f64; 2],
    /// The warning that is due if no further row comes.
    of_totals: Option<String>,
}

fn integer_ends(rows: &Rows, facts: &Facts) -> impl Iterator<Item = Vertex> {
    rows.sources.iter().chain(&rows.targets).copied().filter(|&vertex| facts.name(vertex).is_none())
}

impl Review {
    pub fn new(options: &Options) -> Self {
        Self { looks_for_lists: options.split.is_none(), looks_for_totals: options.footer.is_none(), ..Self::default() }
    }

    /// Each comes with its topic. `is_whole` tells that no more rows will come.
    pub fn warnings(
        &mut self,
        rows: &Rows,
        facts: &Facts,
        numbering: &Numbering,
        is_whole: bool,
    ) -> Vec<(&'static str, String)> {
        self.has_integers = self.has_integers || integer_ends(rows, facts).next().is_some();
        let mut found = vec![("floats", self.of_floats(rows, facts)), ("gaps", self.of_gaps(facts))];
        if self.looks_for_totals && !rows.sources.is_empty() {
            self.note_last_row(rows, facts, is_whole);
        }
        found.push(("gaps", self.of_gaps_among_words(rows, facts)));
        if is_whole {
            found.extend([("lists", self.of_lists(rows, facts, numbering)), ("totals", self.of_totals.take())]);
        }
        (self.known_names, self.known_rows) = (facts.names.len(), self.known_rows + rows.sources.len());
        found.into_iter().filter_map(|(topic, message)| Some((topic, message?))).collect()
    }

    /// `NA` is a country among other names, but among integers it marks a gap.
    fn of_gaps(&self, facts: &Facts) -> Option<String> {
        let are_gaps = facts.names.iter().all(|name| is_in(GAPS, &name.to_ascii_lowercase()));
        let name = quoted(facts.names.first().filter(|_| self.has_integers && are_gaps)?);
        Some(format!("{name} is read as a vertex, and so all labels as text; remove its rows if it marks a gap"))
    }

    /// The `-` of `chief,-`, if it stands at only one end of edges. A last row of totals has a warning of its own.
    fn of_gaps_among_words(&self, rows: &Rows, facts: &Facts) -> Option<String> {
        let footer = usize::from(!self.looks_for_totals || self.of_totals.is_some());
        let above = rows.sources.len().saturating_sub(footer);
        let (_, name) = (Vertex::MIN..).zip(&facts.names).skip(self.known_names).find(|(vertex, name)| {
            SURE_GAPS.contains(&name.as_str())
                && rows.sources[..above].contains(vertex) != rows.targets[..above].contains(vertex)
        })?;
        Some(format!("{} is read as a vertex; if it marks a gap, empty its cells or remove its rows", quoted(name)))
    }

    /// A column of ids that once had a gap comes out of many programs as `2.0`, beside another's `2`.
    fn of_floats(&self, rows: &Rows, facts: &Facts) -> Option<String> {
        let new_names = &facts.names[self.known_names..];
        let floats = FxHashSet::from_iter(new_names.iter().filter_map(|name| whole_float(name)));
        if !self.has_integers || floats.is_empty() {
            return None;
        }
        let are_all_whole = || facts.names.iter().all(|name| whole_float(name).is_some());
        let twin = integer_ends(rows, facts).find(|vertex| floats.contains(vertex));
        let example =
            new_names.iter().find(|name| whole_float(name).is_some_and(|own| twin.is_none_or(|twin| twin == own)));
        let name = quoted(example.filter(|_| twin.is_some() || are_all_whole())?);
        Some(format!("the label {name} is text, and so another vertex than the integer; write each id in one way"))
    }

    fn of_lists(&mut self, rows: &Rows, facts: &Facts, numbering: &Numbering) -> Option<String> {
        std::mem::take(&mut self.looks_for_lists).then_some(())?;
        let is_vertex = |item: &str| plain_integer(item).map_or_else(|| numbering.knows(item), |_| self.has_integers);
        let has_blank = |&vertex: &Vertex| facts.name(vertex).is_some_and(|name| name.contains(' '));
        let sources_are_words = LazyCell::new(|| !rows.sources.iter().any(has_blank));
        let sides =
            LazyCell::new(|| [&rows.sources, &rows.targets].map(|ends| FxHashSet::from_iter(ends.iter().copied())));
        (Vertex::MIN..).zip(&facts.names).find_map(|(vertex, name)| {
            let separator = lists::separator(name, is_vertex, || *sources_are_words)?;
            (!sides.iter().all(|side| side.contains(&vertex))).then(|| lists::warning(name, separator))
        })
    }

    fn note_last_row(&mut self, rows: &Rows, facts: &Facts, is_whole: bool) {
        let last = rows.sources.len() - 1;
        let ends = [rows.sources[last], rows.targets[last]];
        let are_new = ends.map(|end| {
            let is_old_name = end.abs_diff(Vertex::MIN) < self.known_names as u64;
            !is_old_name && !rows.sources[..last].contains(&end) && !rows.targets[..last].contains(&end)
        });
        if is_whole && are_new == [false; 2] {
            self.of_totals = None;
            return;
        }
        let mut numbers = Vec::new();
        for (sum, column) in self.sums.iter_mut().zip([&rows.capacity, &rows.weight]) {
            let Some((own, above)) = column.split_last() else { continue };
            *sum += above.iter().map(|number| number.to_f64()).sum::<f64>();
            numbers.push([own.to_f64(), *sum]);
            *sum += own.to_f64();
        }
        let ends = ends.map(|end| facts.name(end).map_or_else(|| end.to_string(), String::from));
        self.of_totals = LastRow { ends, are_new, rows_above: self.known_rows + last, numbers }.warning_of_totals();
    }
}

//! Finds the columns of a table that hold sources, targets and numbers.

use super::cells::Row;
use crate::io::lines::quoted;
use crate::io::{Column, Facts, Options, Output};
use crate::{Error, Result};

/// Each role's option, and the names that suggest it: those in an earlier tier win.
const ROLES: [(&str, &[&str]); 6] = [
    ("source", &["source", "from src", "origin start sender u"]),
    ("target", &["target", "to dst dest destination tgt", "sink end receiver recipient v"]),
    ("capacity", &["capacity", "cap capacities upper upperbound"]),
    ("weight", &["weight", "weights cost costs unitcost length distance dist price", "value"]),
    ("lower", &["lower lowerbound"]),
    ("order_by", &[]),
];

/// Names that are typical of a header, but leave the direction to the order of the columns.
const END_NAMES: &str = "node vertex tail head parent child package dependency dependent dependson";
/// Names of columns that are surely no weight.
const IDLE_NAMES: &str = "id index key edge time timestamp date datetime year";

/// Numbered labels such as `u1` and `node2` are more likely vertices than a header.
fn is_listed(name: &str, list: &str) -> bool {
    let stem = stem(name);
    !name.ends_with(|c: char| c.is_ascii_digit()) && list.split(' ').any(|listed| listed == stem)
}

/// A name's core: `cost` of `Cost (EUR)`, and `from` of `FromNodeId`.
fn stem(name: &str) -> String {
    let before_unit = name.split(['(', '[']).next().unwrap_or(name);
    let mut stem: String = before_unit.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
    for suffix in ["id", "name", "label", "node", "vertex"] {
        if stem.len() > suffix.len() && stem.ends_with(suffix) {
            stem.truncate(stem.len() - suffix.len());
        }
    }
    stem
}

fn named(header: &Row, name: &str) -> Option<usize> {
    let loosely = || header.cells().position(|cell| cell.trim().to_lowercase() == name.trim().to_lowercase());
    header.cells().position(|cell| cell == name).or_else(loosely)
}

/// The free columns whose names suggest a role best.
fn suggested(header: &Row, role: usize, taken: &[Option<usize>]) -> Vec<usize> {
    let matching = |matches: &dyn Fn(&str) -> bool| {
        Vec::from_iter((0..header.len()).filter(|&at| !taken.contains(&Some(at)) && matches(header.cell(at))))
    };
    let (option, tiers) = ROLES[role];
    let tiers = tiers.iter().map(|tier| matching(&|name| is_listed(name, tier)));
    let mut ranked = std::iter::once(matching(&|name| name.eq_ignore_ascii_case(option))).chain(tiers);
    ranked.find(|found| !found.is_empty()).unwrap_or_default()
}

/// Whether the row has every name that was asked for, or else names for both ends.
pub(super) fn names_both_ends(row: &Row, options: &Options) -> bool {
    let mut asked = options.columns().into_iter().filter_map(|column| match column {
        Column::Named(name) => Some(named(row, name).is_some()),
        _ => None,
    });
    let has_ends = || [0, 1].into_iter().all(|role| !suggested(row, role, &[]).is_empty());
    row.filled().count() >= 2 && (asked.next().is_some_and(|found| found && asked.all(|found| found)) || has_ends())
}

/// Whether the row's words are those of a header, though it may not say which end is which.
pub(super) fn has_header_words(row: &Row) -> bool {
    let names_number = (2..5).any(|role| suggested(row, role, &[]).iter().any(|&position| position >= 2));
    names_number || row.filled().take(2).all(|name| is_listed(name, END_NAMES))
}

/// The positions of a table's columns, counted from 0.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Roles {
    /// Sources and targets.
    pub ends: [usize; 2],
    /// Capacities.
    pub capacity: Option<usize>,
    /// Weights.
    pub weight: Option<usize>,
    /// Lower bounds.
    pub lower: Option<usize>,
    /// What to sort by.
    pub order_by: Option<usize>,
}

impl Roles {
    /// For a table that is not text: the roles that a file with this header would get, and its
    /// [`Facts`]. `is_numeric` tells which columns hold numbers.
    pub fn of_header(names: &[String], is_numeric: impl Fn(usize) -> bool, options: &Options) -> Result<(Self, Facts)> {
        let mut output = Output::default();
        Self::assign(&Row::of(names), true, is_numeric, options, &mut output).map(|roles| (roles, output.facts))
    }

    /// `first` is the header if there is one, and else the first row.
    pub(super) fn assign(
        first: &Row,
        is_header: bool,
        is_numeric: impl Fn(usize) -> bool,
        options: &Options,
        output: &mut Output,
    ) -> Result<Self> {
        let error = |message: String| Error::format(Some(first.line), message);
        let mut taken = [None; 6];
        for (role, column) in options.columns().into_iter().enumerate() {
            taken[role] = chosen(ROLES[role].0, column, first, is_header).map_err(error)?;
        }
        let is_open = |role: usize| is_header && *options.columns()[role] == Column::Auto;
        let unnamed_ends = [0, 1].map(|role| taken[role].is_none() && suggested(first, role, &taken).is_empty());
        for role in (0..5).filter(|&role| is_open(role)) {
            taken[role] = match suggested(first, role, &taken)[..] {
                [] => None,
                // Beside an unnamed end, a later column called `source` or `start` means something else.
                [position] if role < 2 && unnamed_ends[1 - role] && position > 1 => None,
                [position] => Some(position),
                [one, other, ..] => {
                    let (option, one, other) = (ROLES[role].0, quoted(first.cell(one)), quoted(first.cell(other)));
                    return Err(error(format!("both {one} and {other} could be the {option}; choose with {option}=")));
                }
            };
        }
        let is_index = |name: &str| name.is_empty() || (is_header && name.starts_with("Unnamed: "));
        let spare = (0..first.len()).filter(|&at| !taken.contains(&Some(at)) && !is_index(first.cell(at)));
        let mut spare = Vec::from_iter(spare.rev());
        let [Some(source), Some(target)] = [0, 1].map(|role| taken[role].or_else(|| spare.pop())) else {
            return Err(error(format!("an edge needs a source and a target, got {}", quoted(first.cell(0)))));
        };
        if is_header && taken[..2].contains(&None) && !spare.is_empty() {
            let [source, target] = [source, target].map(|position| quoted(first.cell(position)));
            output.warn("ends", first.line, || {
                format!("edges are read from {source} to {target}; pass source= and target= to settle it")
            });
        }
        let could_be_weight = |&&at: &&usize| !is_header || (is_numeric(at) && !is_listed(first.cell(at), IDLE_NAMES));
        let describe = |&at: &usize| (at, is_header.then(|| first.cell(at).to_owned()));
        output.facts.unread_columns = spare.iter().rev().filter(could_be_weight).map(describe).collect();
        let [_, _, capacity, weight, lower, order_by] = taken;
        Ok(Self { ends: [source, target], capacity, weight, lower, order_by })
    }

    pub(super) fn numbers(&self) -> impl Iterator<Item = usize> {
        [self.capacity, self.weight, self.lower].into_iter().flatten()
    }
}

/// The position of a column that the caller chose.
fn chosen(option: &str, column: &Column, first: &Row, is_header: bool) -> std::result::Result<Option<usize>, String> {
    match column {
        Column::Auto | Column::Absent => Ok(None),
        &Column::At(position) if position < first.len() => Ok(Some(position)),
        Column::At(position) => {
            Err(format!("{option}={position} is past the last of {} columns, which count from 0", first.len()))
        }
        Column::Named(name) => named(first, name).filter(|_| is_header).map(Some).ok_or_else(|| {
            let names = Vec::from_iter(first.filled().take(12).map(quoted)).join(", ");
            let found = if is_header { format!("the header has {names}") } else { "there is no header".into() };
            format!("no column is named {} for {option}=: {found}", quoted(name))
        }),
    }
}

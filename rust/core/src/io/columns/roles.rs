//! Gives each column of a table its role.

use super::names::Role;
use super::{Heading, Spare, StrayHeaders, ends};
use crate::Result;
use crate::io::lines::quoted;
use crate::io::{Column, Facts, Options, Output};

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
        let cells =
            Vec::from_iter((0..names.len()).map(|at| vec![String::from(if is_numeric(at) { "1" } else { "" })]));
        Self::of_sample(names, &cells, options)
    }

    /// As [`Self::of_header`], judged from some cells of each column, the first ones first.
    pub fn of_sample(names: &[String], columns: &[Vec<String>], options: &Options) -> Result<(Self, Facts)> {
        let cells = |at: usize| columns.get(at).into_iter().flatten().map(String::as_str);
        let (heading, mut output) = (Heading::new(0, true, names.iter().map(String::as_str), cells), Output::default());
        if !options.chooses_ends() {
            heading.refuse_matrix(cells(0))?;
        }
        let (roles, _) = Self::assign(&heading, options, &mut output)?;
        if !options.chooses_ends() && roles.numbers().next().is_none() {
            let mut rows = cells(roles.ends[0]).zip(cells(roles.ends[1])).map(<[&str; 2]>::from);
            let headers = StrayHeaders::new(None, rows.clone());
            if let Some(words) = rows.find(|&ends| headers.contains(ends)).map(|ends| ends.map(quoted).join(", ")) {
                output.warn("header", 0, || {
                    format!("the row {words} looks like a header; drop it, or pass source= and target= to keep it")
                });
            }
        }
        Ok((roles, output.facts))
    }

    pub(in crate::io) fn assign(heading: &Heading, options: &Options, output: &mut Output) -> Result<(Self, Spare)> {
        let chosen = |role| heading.chosen(role, options);
        let (given_ends, order_by) = ([chosen(Role::Source)?, chosen(Role::Target)?], chosen(Role::OrderBy)?);
        let mut numbers = [chosen(Role::Capacity)?, chosen(Role::Weight)?, chosen(Role::Lower)?];
        let mut taken = Vec::from_iter(given_ends.into_iter().chain([order_by]).chain(numbers).flatten());
        let mut skipped = Vec::new();
        for (role, found) in Role::NUMBERS.into_iter().zip(&mut numbers) {
            match options.column(role) {
                Column::Auto => *found = heading.best(role, &taken)?,
                Column::Absent => {
                    skipped.extend(heading.candidates(role, &taken).into_iter().map(|(_, at)| at));
                    output.facts.has_skipped_numbers |= !skipped.is_empty();
                    taken.extend(&skipped);
                }
                _ => {}
            }
            taken.extend(*found);
        }
        let ends = ends::choose(heading, given_ends, &taken, output)?;
        let [capacity, weight, lower] = numbers;
        let roles = Self { ends, capacity, weight, lower, order_by };
        Ok((roles, Spare::new(heading, roles, &skipped, options, output)))
    }

    pub(in crate::io) fn numbers(&self) -> impl Iterator<Item = usize> {
        [self.capacity, self.weight, self.lower].into_iter().flatten()
    }
}

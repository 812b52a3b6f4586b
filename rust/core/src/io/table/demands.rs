//! A table of vertices, each with its demand, its supply, or both.

use super::cells::{Row, Splitter};
use super::header::{MAX_TITLE_ROWS, suggests};
use super::{commented_header, delimiter, heading, usual_mark};
use crate::io::columns::names::{Role, is_index};
use crate::io::columns::{Content, Heading};
use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, is_numeral};
use crate::io::{Grammar, Options, Output};
use crate::{Number, Result, Value};

#[derive(Clone, Copy, Default)]
struct Layout {
    /// The first line after the header.
    first_line: usize,
    width: usize,
    vertex: usize,
    demand: Option<usize>,
    supply: Option<usize>,
}

pub(in crate::io) struct Demands {
    splitter: Splitter,
    doubter: Option<Splitter>,
    layout: Layout,
    numerals: Numerals,
}

fn names_an_amount(row: &Row) -> bool {
    let has_name = [Role::Demand, Role::Supply].into_iter().any(|role| suggests(row.filled(), role));
    has_name && row.len() >= 2 && !row.cells().any(is_numeral)
}

impl Demands {
    pub fn new(sample: &[Line], options: &Options, output: &mut Output) -> Result<Self> {
        // The delimiter of the edges holds here too, unless it splits nothing.
        let occurs = |&delimiter: &char| sample.iter().any(|line| line.text.contains(delimiter));
        let options = &Options {
            delimiter: options.delimiter.filter(occurs),
            comment: options.comment.clone(),
            decimal: options.decimal,
            decimals: options.decimals,
            ..Options::default()
        };
        let delimiter = delimiter::choose(sample, options, output)?;
        let (splitter, rows) = (Splitter::new(delimiter, options), delimiter::rows(sample, delimiter, options));
        let (mut numerals, mut layout) = (Numerals::new(options, usual_mark(delimiter)), Layout::default());
        let named = rows.iter().take(MAX_TITLE_ROWS).position(names_an_amount);
        let title = named.or_else(|| rows.iter().position(|row| row.width() >= 2)).unwrap_or(0);
        if let Some(first) = rows.get(title) {
            let is_header = named.is_some() || first.cell(0).is_empty() || !first.cells().skip(1).any(is_numeral);
            let commented = commented_header(sample, first, &splitter).filter(|row| !is_header && names_an_amount(row));
            let body = &rows[title + usize::from(is_header)..];
            let heading = heading(commented.as_ref().unwrap_or(first), is_header || commented.is_some(), body);
            layout = Layout::new(&heading, first.line + usize::from(is_header), output)?;
            let amounts = [layout.demand, layout.supply].into_iter().flatten();
            amounts.for_each(|at| body.iter().for_each(|row| numerals.preview(row.cell(at))));
            let has_number = |row: &&Row| row.cells().skip(1).any(is_numeral);
            rows[..title].iter().filter(has_number).for_each(|row| output.warn_of_title(row.line, row.cell(0)));
        }
        output.facts.demands = Some(Vec::new());
        Ok(Self { doubter: options.comment.is_none().then(|| splitter.clone()), splitter, layout, numerals })
    }

    fn read_row(&mut self, output: &mut Output) -> Result<()> {
        let (row, Layout { width, vertex, demand, supply, .. }) = (&self.splitter.row, self.layout);
        let line = Line { number: row.line, text: "" };
        if row.width() > width {
            return Err(line.error(format!("expected {width} cells, got {}", row.width())));
        }
        if row.cell(vertex).is_empty() {
            return Err(line.error("the vertex is missing"));
        }
        let has_both = demand.is_some() && supply.is_some();
        let mut read = |role: Role, at: Option<usize>| match at.map(|at| row.cell(at)) {
            Some(text) if !(has_both && text.is_empty()) => self.numerals.finite(line, role.option(), text, output),
            _ => Ok(Number::default()),
        };
        let (demand, supply) = (read(Role::Demand, demand)?, read(Role::Supply, supply)?);
        let places = demand.places.max(supply.places);
        let net = Value::new((demand.units_at(places) - supply.units_at(places)).into(), places);
        let net = Number::try_from(net).map_err(|error| line.error(error.to_string()))?;
        let vertex = output.vertex(row.cell(vertex));
        output.facts.demands.get_or_insert_default().push((vertex, net));
        Ok(())
    }
}

impl Layout {
    fn new(heading: &Heading, first_line: usize, output: &mut Output) -> Result<Self> {
        let supply = heading.best(Role::Supply, &[])?;
        let is_called_demand = |&at: &usize| supply.is_none() || heading.text(at).to_lowercase().contains("demand");
        let mut demand = heading.best(Role::Demand, &[])?.filter(is_called_demand);
        let amounts = Vec::from_iter(demand.into_iter().chain(supply));
        let others = Vec::from_iter((0..heading.columns.len()).filter(|at| !amounts.contains(at)));
        let named = Vec::from_iter(others.iter().copied().filter(|&at| !is_index(heading.text(at))));
        // pandas keeps the vertices of a series in its index.
        let pool = if named.len() + amounts.len() >= 2 { named } else { others };
        let by_name = heading.best(Role::Vertex, &amounts)?;
        let vertex = by_name.or(pool.first().copied()).unwrap_or(0);
        let mut rest = pool.iter().copied().filter(|&at| at != vertex);
        let mut is_sure = by_name.is_some() || pool.len() == 1;
        if amounts.is_empty() {
            demand = rest.clone().find(|&at| heading.columns[at].tally.content() == Content::Numbers).or(rest.next());
            let has_names = heading.has_names && !demand.is_some_and(|at| is_numeral(heading.text(at)));
            is_sure = pool.len() == 2 && !has_names;
        }
        let Some(amount) = demand.or(supply) else {
            return Err(heading.error(format!("expected a vertex and its demand, got {}", quoted(heading.text(0)))));
        };
        if !is_sure {
            let name = |at| if heading.has_names { quoted(heading.text(at)) } else { format!("column {at}") };
            output.warn("columns", heading.line, || {
                let (vertex, amount) = (name(vertex), name(amount));
                format!(
                    "vertices are read from {vertex} and amounts from {amount}; call them vertex, and demand or supply"
                )
            });
        }
        let unread = (0..heading.columns.len()).filter(|&at| ![Some(vertex), demand, supply].contains(&Some(at)));
        output.facts.unread = unread.filter_map(|at| heading.identify(at)).collect();
        Ok(Self { first_line, width: heading.columns.len(), vertex, demand, supply })
    }
}

impl Grammar for Demands {
    fn reading(&self) -> String {
        "a table of demands".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        if let Some(comment) = self.splitter.comment(line) {
            let row = self.doubter.as_mut().and_then(|doubter| doubter.read_alone(line));
            if row.is_some_and(|row| row.cells().skip(1).any(is_numeral)) {
                output.doubt_comment(line, comment);
            }
            return Ok(());
        }
        let is_row = delimiter::announced(line).is_none() && self.splitter.read(line)?;
        if is_row && self.splitter.row.line >= self.layout.first_line { self.read_row(output) } else { Ok(()) }
    }

    fn finish(&mut self, _: usize, _: &mut Output) -> Result<()> {
        self.splitter.finish()
    }
}

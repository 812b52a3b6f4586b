//! TNTP, the road networks of transport research: `<METADATA>`, a header after `~`, and rows that end in `;`.

use crate::io::columns::Heading;
use crate::io::columns::names::Role;
use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, declared_size, numbered_vertex};
use crate::io::times::SortKeys;
use crate::io::{Column, Grammar, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Result};

/// The columns in their customary order. Files spell them in many ways.
const NAMES: [&str; 10] =
    ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

/// The column of each role, unless the caller chooses another.
const USUAL: [(Role, Option<usize>); 6] = [
    (Role::Source, Some(0)),
    (Role::Target, Some(1)),
    (Role::Capacity, Some(2)),
    (Role::Weight, Some(3)),
    (Role::Lower, None),
    (Role::OrderBy, None),
];

pub(in crate::io) fn fits(lines: &[Line]) -> bool {
    let first = lines.iter().map(|line| line.text.trim_start()).find(|text| !text.starts_with('~'));
    first.is_some_and(|text| text.to_uppercase().starts_with("<NUMBER OF "))
}

pub(in crate::io) struct Tntp {
    options: Options,
    /// The last comment before the rows.
    header: String,
    /// The columns of the roles in `USUAL`, from the first row on.
    columns: Option<[Option<usize>; 6]>,
    declared_links: Option<usize>,
    links: usize,
    numerals: Numerals,
    sort_keys: SortKeys,
}

impl Tntp {
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            header: String::new(),
            columns: None,
            declared_links: None,
            links: 0,
            numerals: Numerals::new(options, '.'),
            sort_keys: SortKeys::default(),
        }
    }

    fn metadata(&mut self, line: Line, text: &str, output: &mut Output) -> Result<()> {
        let (key, value) = text.split_once('>').ok_or_else(|| line.error("expected '<NAME> value'"))?;
        let value = value.split_whitespace().next().unwrap_or("");
        match &*key.to_uppercase() {
            "NUMBER OF LINKS" => self.declared_links = Some(declared_size(line, "links", value)?),
            "TOTAL OD FLOW" => return Err(line.error("this is a table of trips; the edges are in the file _net.tntp")),
            "FIRST THRU NODE" if value.parse().is_ok_and(|first: u64| first > 1) => {
                output.warn("zones", line.number, || {
                    format!("the nodes below {value} are zones that traffic must not cross, but paths and flows can")
                });
            }
            _ => {}
        }
        Ok(())
    }

    /// A name is looked for in the file's own header, and then among the customary ones.
    fn find_columns(&self, line: Line, width: usize, output: &mut Output) -> Result<[Option<usize>; 6]> {
        let header = self.header.trim().trim_end_matches(';').trim_end();
        let by_tabs = Vec::from_iter(header.split('\t').map(str::trim));
        let own = if by_tabs.len() == width { by_tabs } else { header.split_whitespace().collect() };
        let customary = Vec::from_iter(NAMES.into_iter().chain(std::iter::repeat("")).take(width));
        let headings = [if own.len() == width { &own } else { &customary }, &customary]
            .map(|names| Heading::new(line.number, true, names.iter().copied(), |_| std::iter::empty()));
        let mut columns = [None; 6];
        for (column, (role, usual)) in columns.iter_mut().zip(USUAL) {
            *column = match self.options.column(role) {
                Column::Auto => usual,
                Column::Absent => {
                    output.facts.has_skipped_numbers |= usual.is_some();
                    usual.filter(|_| Role::ENDS.contains(&role))
                }
                _ => headings[0]
                    .chosen(role, &self.options)
                    .or_else(|error| headings[1].chosen(role, &self.options).map_err(|_| error))?,
            };
        }
        Ok(columns)
    }

    fn link(&mut self, line: Line, text: &str, output: &mut Output) -> Result<()> {
        let cells = Vec::from_iter(text.trim_end_matches(';').split_ascii_whitespace());
        let columns = match self.columns {
            Some(columns) => columns,
            None => *self.columns.insert(self.find_columns(line, cells.len(), output)?),
        };
        if let Some(needed) = columns.into_iter().flatten().max().filter(|&last| last >= cells.len()) {
            return Err(line.error(format!("expected at least {} cells, got {}", needed + 1, quoted(text))));
        }
        if self.links == self.declared_links.unwrap_or(MAX_ITEMS) {
            return Err(line.error(format!("more links than the {} declared", self.links)));
        }
        let [source, target, capacity, weight, lower, order_by] = columns.map(|at| at.map(|at| cells[at]));
        let vertex = |cell: Option<&str>| numbered_vertex(line, cell.unwrap_or(""), i64::MAX as usize);
        let ends = [vertex(source)?, vertex(target)?];
        let capacity = capacity.map(|text| self.numerals.capacity(line, text, output)).transpose()?;
        output.rows.capacity.extend(capacity);
        let weight = weight.map(|text| self.numerals.finite(line, "weight", text, output)).transpose()?;
        output.rows.weight.extend(weight);
        let lower = lower.map(|text| self.numerals.lower(line, text, output)).transpose()?;
        output.rows.lower.extend(lower);
        let key = order_by.map(|text| self.sort_keys.read(line, text, &mut self.numerals, output)).transpose()?;
        output.order.extend(key);
        output.push_ends(ends);
        self.links += 1;
        Ok(())
    }
}

impl Grammar for Tntp {
    fn reading(&self) -> String {
        "TNTP".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        let text = line.text.trim();
        match text.chars().next() {
            None | Some('#' | '%') => {}
            Some('<') => self.metadata(line, &text[1..], output)?,
            Some('~') if self.columns.is_none() => text[1..].clone_into(&mut self.header),
            Some('~') => {}
            Some(_) => self.link(line, text, output)?,
        }
        Ok(())
    }

    fn finish(&mut self, last_line: usize, _: &mut Output) -> Result<()> {
        match self.declared_links.filter(|&declared| self.links < declared) {
            Some(declared) => Err(Error::format(
                Some(last_line),
                format!("the file ends after {} of its {declared} links", self.links),
            )),
            None => Ok(()),
        }
    }
}

//! TNTP, the road networks of transport research: `<METADATA>`, a header after `~`, and rows that end in `;`.

use crate::io::columns::Heading;
use crate::io::columns::names::{Name, Role, words};
use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, declared_size, numbered_vertex};
use crate::io::times::SortKeys;
use crate::io::{Column, Grammar, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Result};

/// The columns in their customary order. Files spell them in many ways.
const NAMES: [&str; 10] =
    ["init_node", "term_node", "capacity", "length", "free_flow_time", "b", "power", "speed", "toll", "link_type"];

/// The column of each role, unless the caller or the header chooses another.
const USUAL: [(Role, Option<usize>); 6] = [
    (Role::Source, Some(0)),
    (Role::Target, Some(1)),
    (Role::Capacity, Some(2)),
    (Role::Weight, Some(3)),
    (Role::Lower, None),
    (Role::OrderBy, None),
];

pub(in crate::io) fn fits(lines: &[Line]) -> bool {
    let texts = lines.iter().map(|line| line.text.trim_start()).filter(|text| !text.starts_with('~'));
    let mut metadata = texts.take_while(|text| text.starts_with('<')).map(str::to_uppercase);
    metadata.any(|text| text.starts_with("<NUMBER OF ") || text.starts_with("<END OF METADATA>"))
}

/// The cells between tabs if one of them is empty, unless the tabs only align the `width` cells that there should be.
fn cells(text: &str, width: usize) -> Vec<&str> {
    let mut words = Vec::with_capacity(width);
    words.extend(text.split_ascii_whitespace());
    if words.len() >= width {
        return words;
    }
    let by_tabs = Vec::from_iter(text.split('\t').map(str::trim));
    if by_tabs.len() > words.len() && !by_tabs.iter().any(|cell| cell.contains(' ')) { by_tabs } else { words }
}

/// Most lines hold no comment and no second link, and one look shows it.
fn is_one_link(text: &str) -> bool {
    memchr::memchr2(b';', b'~', text.strip_suffix(';').unwrap_or(text).as_bytes()).is_none()
}

#[derive(Clone, Copy)]
struct Layout {
    /// The number of cells in the first link.
    first_width: usize,
    /// That, or the number of names if the header has more.
    width: usize,
    /// The columns of the roles in `USUAL`.
    columns: [Option<usize>; 6],
}

pub(in crate::io) struct Tntp {
    options: Options,
    /// The names in the last comment before the rows that could be a header: between tabs, and between blanks.
    headers: [Vec<String>; 2],
    layout: Option<Layout>,
    declared_links: Option<usize>,
    links: usize,
    numerals: Numerals,
    sort_keys: SortKeys,
}

impl Tntp {
    pub fn new(options: &Options) -> Self {
        Self {
            options: options.clone(),
            headers: Default::default(),
            layout: None,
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

    fn note_header(&mut self, text: &str) {
        let text = text.trim().trim_end_matches(';').trim_end();
        let by_tabs = text.split('\t').map(str::trim).filter(|name| !name.is_empty());
        if by_tabs.clone().count() > 1 || self.headers[0].len() < 2 {
            self.headers = [by_tabs.map(String::from).collect(), text.split_whitespace().map(String::from).collect()];
        }
    }

    /// A name is looked for in the file's own header, and then among the customary ones.
    fn find_layout(&self, line: Line, text: &str, output: &mut Output) -> Result<Layout> {
        let count = text.split_ascii_whitespace().count();
        let named = self.headers.iter().map(Vec::len).find(|&len| len >= count);
        let first_width = cells(text, named.unwrap_or(NAMES.len())).len();
        let width = first_width.max(self.headers[0].len());
        let customary = Vec::from_iter(NAMES.into_iter().chain(std::iter::repeat("")).take(width));
        let own = self.headers.iter().find(|names| names.len() == width);
        let own = own.map_or_else(|| customary.clone(), |names| names.iter().map(String::as_str).collect());
        let headings = [&own, &customary]
            .map(|names| Heading::new(line.number, true, names.iter().copied(), |_| std::iter::once("0")));
        let by_name = |role| match role {
            Role::Capacity => own.iter().position(|name| Name::new(name).fit(role).is_some()),
            Role::Weight => own.iter().position(|name| words(name).first().is_some_and(|word| word == "length")),
            _ => None,
        };
        let mut columns = [None; 6];
        for (column, (role, usual)) in columns.iter_mut().zip(USUAL) {
            *column = match self.options.column(role) {
                Column::Auto => by_name(role).or(usual),
                Column::Absent => {
                    output.facts.has_skipped_numbers |= usual.is_some();
                    usual.filter(|_| Role::ENDS.contains(&role))
                }
                _ => headings[0]
                    .chosen(role, &self.options)
                    .or_else(|error| headings[1].chosen(role, &self.options).map_err(|_| error))?,
            };
        }
        if columns[2].is_some() && columns[2] == columns[3] && !self.options.chooses_columns() {
            return Err(line.error("the header lacks a capacity or a length; choose with capacity= and weight="));
        }
        let unread = (0..width).filter(|&at| !columns.contains(&Some(at)));
        output.facts.unread = unread.filter_map(|at| headings[0].identify(at)).collect();
        Ok(Layout { first_width, width, columns })
    }

    fn link(&mut self, line: Line, text: &str, output: &mut Output) -> Result<()> {
        let (text, is_closed) = text.strip_suffix(';').map_or((text, false), |text| (text.trim_ascii_end(), true));
        let Layout { first_width, width, columns } = match self.layout {
            Some(layout) => layout,
            None => *self.layout.insert(self.find_layout(line, text, output)?),
        };
        let cells = cells(text, first_width);
        // Only tabs show which cells are missing.
        if cells.len() > width || (cells.len() != first_width && !(is_closed && text.contains('\t'))) {
            return Err(line.error(format!("expected {first_width} cells as in the first link, got {}", cells.len())));
        }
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
            Some('~') if self.layout.is_none() => self.note_header(&text[1..]),
            Some('~') => {}
            Some(first) if first != ';' && is_one_link(text) => self.link(line, text, output)?,
            Some(_) => {
                let links = text.split_once('~').map_or(text, |(links, _)| links).split_inclusive(';');
                links
                    .map(str::trim)
                    .filter(|link| !matches!(*link, "" | ";"))
                    .try_for_each(|link| self.link(line, link, output))?;
            }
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

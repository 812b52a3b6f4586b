//! Tables with an edge in each row: CSV, TSV and plain edge lists.

mod borders;
mod cells;
mod delimiter;
mod demands;
mod header;
mod lookalikes;

use super::columns::{Heading, Roles, Spare, StrayHeaders};
use super::lines::Line;
use super::lists::{MAX_EDGES_PER_BYTE, list_items, too_many_edges};
use super::numerals::{Numerals, is_numeral};
use super::review::Review;
use super::times::SortKeys;
use super::{Grammar, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Result};
pub(super) use borders::Borders;
use cells::{Row, Splitter};
pub(super) use demands::Demands;

/// What the sample showed of a table that has rows.
struct Layout {
    /// The header, or else the first row. It sets the number of cells.
    first: Row,
    has_header: bool,
    roles: Roles,
    spare: Spare,
    stray_headers: StrayHeaders,
    /// The number of edges below the first row, if that row may be a count of vertices and edges.
    counted_edges: Option<usize>,
    /// The first line that may hold an edge.
    start: usize,
    /// The last line of the sample.
    sampled: usize,
}

impl Layout {
    /// Whether the row would be read as an edge, if it stood among the others.
    fn could_be_edge(&self, row: &Row) -> bool {
        let fits = row.width() <= self.first.len() && (self.has_header || row.len() >= self.first.width());
        fits && !row.ends(self.roles).contains(&"") && self.roles.numbers().all(|at| is_numeral(row.cell(at)))
    }
}

pub(super) struct Table {
    splitter: Splitter,
    layout: Option<Layout>,
    numerals: Numerals,
    sort_keys: SortKeys,
    /// Tries comments as rows, unless the caller has said what starts one.
    doubter: Option<Splitter>,
    /// The last row that lacked cells, all of them unread.
    short_row: Option<usize>,
    edges: usize,
    /// What parts the vertices of a list in a cell.
    separators: String,
    /// If the last row is to be left out, each row waits here for the next.
    waiting: Option<Option<Row>>,
    /// The first line with a source alone, and how many there are.
    roots: Option<(usize, usize)>,
}

/// The decimal mark that goes with a delimiter.
fn usual_mark(delimiter: u8) -> char {
    if delimiter == b';' { ',' } else { '.' }
}

fn heading<'a>(first: &'a Row, has_header: bool, body: &'a [Row]) -> Heading<'a> {
    let cells = |at| body.iter().map(move |row| row.cell(at));
    Heading::new(first.line, has_header, first.cells(), cells)
}

impl Table {
    pub fn new(sample: &[Line], options: &Options, header_line: Option<usize>, output: &mut Output) -> Result<Self> {
        let delimiter = delimiter::choose(sample, options, output)?;
        let (splitter, rows) = (Splitter::new(delimiter, options), delimiter::rows(sample, delimiter, options));
        let mut numerals = Numerals::new(options, usual_mark(delimiter));
        let (title, has_header) = header::find(&rows, delimiter, header_line, options, output);
        let mut layout = None;
        if let Some(first) = rows.get(title) {
            let is_header = |row: &Row| options.header != Some(false) && header::names_both_ends(row, options);
            let commented = commented_header(sample, first, &splitter).filter(|row| !has_header && is_header(row));
            let is_underlined = has_header && rows.get(title + 1).is_some_and(|row| header::underlines(row, first));
            let (above, body) = rows.split_at(title + usize::from(has_header) + usize::from(is_underlined));
            let start = if has_header { above.last().map_or(0, |row| row.line + 1) } else { first.line };
            let has_header = has_header || commented.is_some();
            let first = commented.unwrap_or_else(|| first.clone());
            let heading = heading(&first, has_header, body);
            if !options.chooses_ends() {
                heading.refuse_matrix(body.iter().map(|row| row.cell(0)))?;
            }
            let (roles, spare) = Roles::assign(&heading, options, output)?;
            if !has_header && !options.chooses_ends() && options.format.is_none() && options.delimiter.is_none() {
                lookalikes::warn(body, roles, output);
            }
            if options.directed.is_none() {
                lookalikes::warn_of_undirected(sample.iter().take_while(|line| line.number < first.line), output);
            }
            body.iter().for_each(|row| roles.numbers().for_each(|at| numerals.preview(row.cell(at))));
            let (mut stray_headers, mut counted_edges) = (StrayHeaders::default(), None);
            // Where numbers are read, a stray header is refused for its words.
            if options.header.is_none() && roles.numbers().next().is_none() {
                let own = has_header.then(|| first.ends(roles));
                stray_headers = StrayHeaders::new(own, body.iter().map(|row| row.ends(roles)));
                counted_edges = lookalikes::counted_edges(body).filter(|_| !has_header);
            }
            let sampled = sample.last().map_or(0, |line| line.number);
            let layout =
                layout.insert(Layout { first, has_header, roles, spare, stray_headers, counted_edges, start, sampled });
            if let Some(skipped) = rows[..title].iter().find(|row| !has_header || layout.could_be_edge(row)) {
                output.warn_of_title(skipped.line, skipped.filled().next().unwrap_or(""));
            }
        }
        output.review.get_or_insert_with(|| Review::new(options));
        Ok(Self {
            doubter: options.comment.is_none().then(|| splitter.clone()),
            splitter,
            layout,
            numerals,
            sort_keys: SortKeys::default(),
            short_row: None,
            edges: 0,
            separators: options.split.clone().unwrap_or_default(),
            waiting: (options.footer == Some(true)).then_some(None),
            roots: None,
        })
    }

    /// `#rust,#python` may well be an edge.
    #[cold]
    fn doubt_comment(&mut self, line: Line, comment: &str, output: &mut Output) {
        let (Some(doubter), Some(layout)) = (&mut self.doubter, &self.layout) else { return };
        let is_header = layout.has_header && line.number == layout.first.line;
        if !is_header && doubter.read_alone(line).is_some_and(|row| layout.could_be_edge(row)) {
            output.doubt_comment(line, comment);
        }
    }

    #[inline]
    fn read_row(&mut self, output: &mut Output) -> Result<()> {
        let row = &self.splitter.row;
        let line = Line { number: row.line, text: "" };
        let Some(Layout { first, has_header, roles, spare, stray_headers, sampled, .. }) = &mut self.layout else {
            return Err(line.error("too many comments before the first row"));
        };
        if *has_header && row.cell(0) == first.cell(0) && row.cells().eq(first.cells()) {
            output.warn("repeated", row.line, || "the header is repeated here, and skipped".into());
            return Ok(());
        }
        if row.len() < first.width() || row.width() > first.len() {
            let is_needed = roles.ends.into_iter().chain(roles.numbers()).any(|at| at >= row.len());
            if row.width() > first.len() || is_needed || !*has_header {
                let (expected, found) = (first.width(), row.width());
                return Err(line.error(format!("expected {expected} cells as in line {}, got {found}", first.line)));
            }
            self.short_row = Some(row.line);
        }
        let [source, target] = row.ends(*roles);
        if row.line > *sampled {
            spare.count(row.line, row.len(), |at| row.cell(at), output);
        }
        let has_lists = !self.separators.is_empty();
        let is_empty =
            |cell: &str| cell.is_empty() || (has_lists && list_items(cell, &self.separators).next().is_none());
        if is_empty(source) || is_empty(target) {
            let has_numbers = roles.numbers().any(|at| !row.cell(at).is_empty());
            if is_empty(source) || has_numbers {
                let end = if is_empty(source) { "source" } else { "target" };
                let remedy = if has_numbers { "; if this is a last row of totals, pass footer=True" } else { "" };
                return Err(line.error(format!("the {end} is missing{remedy}")));
            }
            match has_lists {
                true => list_items(source, &self.separators).for_each(|root| output.declare(root)),
                false => output.declare(source),
            }
            self.roots.get_or_insert((row.line, 0)).1 += 1;
            return Ok(());
        }
        if output.rows.sources.len() >= MAX_ITEMS {
            return Err(line.error(format!("more edges than the limit of {MAX_ITEMS}")));
        }
        if let Some(at) = roles.capacity {
            let capacity = self.numerals.capacity(line, row.cell(at), output)?;
            output.rows.capacity.push(capacity);
        }
        if let Some(at) = roles.weight {
            let weight = self.numerals.finite(line, "weight", row.cell(at), output)?;
            output.rows.weight.push(weight);
        }
        if let Some(at) = roles.lower {
            let lower = self.numerals.lower(line, row.cell(at), output)?;
            output.rows.lower.push(lower);
        }
        if let Some(at) = roles.order_by {
            let key = self.sort_keys.read(line, row.cell(at), &mut self.numerals, output)?;
            output.order.push(key);
        }
        spare.look(row.line, row.len(), |at| row.cell(at), output);
        // Most rows start with an id, and are spared the comparisons.
        if !source.as_bytes()[0].is_ascii_digit() && stray_headers.contains([source, target]) {
            output.warn_of_header(row.line, [source, target], false);
        }
        self.edges += 1;
        if has_lists {
            return push_lists(line, [source, target], &self.separators, output);
        }
        output.push_labels([source, target]);
        Ok(())
    }
}

/// An edge from each source to each target, all with the numbers that were read last.
#[cold]
fn push_lists(line: Line, cells: [&str; 2], separators: &str, output: &mut Output) -> Result<()> {
    let [sources, targets] = cells.map(|cell| Vec::from_iter(list_items(cell, separators)));
    if sources.len() * targets.len() > MAX_EDGES_PER_BYTE * (cells[0].len() + cells[1].len()) {
        return Err(too_many_edges(line));
    }
    for source in sources {
        targets.iter().for_each(|target| output.push_labels([source, target]));
    }
    output.repeat_last_numbers();
    Ok(())
}

/// The comment just above the first row, if it has as many cells. SNAP and NumPy put their header there.
fn commented_header(sample: &[Line], first: &Row, splitter: &Splitter) -> Option<Row> {
    let above = sample.iter().rfind(|line| line.number < first.line && !line.is_blank())?;
    let line = Line { text: splitter.comment(*above)?, ..*above };
    splitter.clone().read_alone(line).filter(|header| header.len() == first.len()).cloned()
}

impl Grammar for Table {
    fn reading(&self) -> String {
        let has_header = self.layout.as_ref().is_some_and(|layout| layout.has_header);
        let delimiter = char::from(self.splitter.delimiter);
        format!("a table that is split at {delimiter:?} and has {} header", if has_header { "a" } else { "no" })
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        if let Some(comment) = self.splitter.comment(line) {
            self.doubt_comment(line, comment, output);
            return Ok(());
        }
        let is_row = delimiter::announced(line).is_none() && self.splitter.read(line)?;
        let start = self.layout.as_ref().map_or(0, |layout| layout.start);
        if !is_row || self.splitter.row.line < start {
            return Ok(());
        }
        if let Some(waiting) = &mut self.waiting {
            let Some(before) = waiting.replace(self.splitter.row.clone()) else { return Ok(()) };
            self.splitter.row = before;
        }
        self.read_row(output)
    }

    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()> {
        if let Some(Layout { first, counted_edges: Some(counted), .. }) = &self.layout
            && counted + 1 == self.edges
        {
            output.warn_of_header(first.line, [first.cell(0), first.cell(1)], false);
        }
        if self.short_row == Some(last_line) {
            return Err(Error::format(Some(last_line), "the last row lacks cells, so the file seems cut short"));
        }
        if let Some((line, count)) = self.roots {
            output.warn("roots", line, || match count {
                1 => "1 row has no target, so it gives a vertex and no edge".into(),
                _ => format!("{count} rows have no target, from this one on, so each gives a vertex and no edge"),
            });
        }
        self.splitter.finish()
    }
}

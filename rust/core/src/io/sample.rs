//! Tells the format of a file from its first lines.

use super::formats::{arrows, dimacs, dot, make, matrix_market, networkx, tntp};
use super::lines::Line;
use super::table::{Borders, Demands, Table};
use super::{Format, Grammar, Options, Output};
use crate::{Error, Result};

/// The format and the layout are judged from this many lines that are not blank or comments...
pub(super) const LINES: usize = 200;
/// ...or from as many as fit into this.
const BYTES: usize = 1 << 22;

/// How other kinds of graph file begin.
const FOREIGN_FORMATS: [(&str, &str); 13] = [
    ("<?xml", "XML"),
    ("<graphml", "XML"),
    ("<!doctype", "HTML"),
    ("{\"", "JSON"),
    ("[{", "JSON"),
    ("[[", "JSON"),
    ("graph [", "GML"),
    ("*vertices", "Pajek"),
    ("flowchart ", "Mermaid"),
    ("graph td", "Mermaid"),
    ("graph tb", "Mermaid"),
    ("graph lr", "Mermaid"),
    ("@startuml", "PlantUML"),
];

/// What a file is read for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Subject {
    Edges,
    Demands,
}

#[derive(Default)]
pub(super) struct Sample {
    lines: Vec<(usize, String)>,
    telling_lines: usize,
    bytes: usize,
}

impl Sample {
    pub fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines.iter().map(|(number, text)| Line { number: *number, text })
    }

    pub fn push(&mut self, line: Line) {
        self.telling_lines += usize::from(!line.is_remark() && !dimacs::is_comment(line));
        self.bytes += line.text.len() + size_of::<(usize, String)>();
        self.lines.push((line.number, line.text.into()));
    }

    pub fn is_full(&self) -> bool {
        self.telling_lines >= LINES || self.bytes > BYTES
    }

    /// Whether there is enough to go by, for a pipe that has fallen silent.
    pub fn has_a_row(&self) -> bool {
        let is_row = |line: Line| line.text.trim().contains([' ', '\t', ',', ';', '|']) || arrows::is_edge(line.text);
        self.telling_lines > 0 && self.lines().any(is_row) && dot::opens(self.lines()).is_some()
    }

    /// `None` stands for a table of any kind.
    fn format(&self, options: &Options) -> Result<Option<Format>> {
        let Some(first) = self.lines().find(|line| !line.is_blank()) else { return Ok(None) };
        let telling = Vec::from_iter(self.lines().filter(|&line| !line.is_blank() && !line.is_remark()));
        let unmistakable = if matrix_market::is_banner(first) {
            Some(Format::MatrixMarket)
        } else if dot::opens(self.lines()) == Some(true) {
            Some(Format::Dot)
        } else if dimacs::has_problem_line(self.lines()) {
            Some(Format::Dimacs)
        } else if tntp::fits(&telling) {
            Some(Format::Tntp)
        } else {
            networkx::fits(&telling, options).then_some(Format::NetworkX)
        };
        if unmistakable.is_some() {
            return Ok(unmistakable);
        }
        self.refuse_foreign(first)?;
        Ok(if options.asks_for_table() || Borders::find(&Vec::from_iter(self.lines()), options).is_some() {
            None
        } else if arrows::fits(&telling, options) {
            Some(Format::Arrows)
        } else {
            make::fits(self.lines()).then_some(Format::Make)
        })
    }

    fn refuse_foreign(&self, first: Line) -> Result<()> {
        let text = first.text.trim().to_lowercase();
        let is_bracket = matches!(&*text, "{" | "[").then_some("JSON");
        let by_start = FOREIGN_FORMATS.iter().find(|(start, _)| text.starts_with(start)).map(|&(_, name)| name);
        let is_stamped = self.lines().nth(1).is_some_and(|line| line.text.starts_with("# GMT "));
        let is_adjacency_list = is_stamped.then_some("NetworkX's adjacency list");
        let opens_dot = |line: Line| dot::opens(std::iter::once(line)) == Some(true);
        let is_buried_dot = self.lines().any(opens_dot).then_some("DOT below other text");
        match by_start.or(is_bracket).or(is_adjacency_list).or(is_buried_dot) {
            Some(name) => Err(first.error(format!("this looks like {name}; if it is a table of edges, pass format="))),
            None => Ok(()),
        }
    }

    pub fn grammar(&self, subject: Subject, options: &Options, output: &mut Output) -> Result<Box<dyn Grammar>> {
        let lines = Vec::from_iter(self.lines());
        if subject == Subject::Demands {
            return table(subject, &lines, options, output);
        }
        Ok(match options.format.map_or_else(|| self.format(options), |format| Ok(Some(format)))? {
            Some(Format::Dimacs | Format::MatrixMarket) if options.chooses_columns() => {
                return Err(Error::format(None, "a DIMACS or Matrix Market file has no columns to choose"));
            }
            Some(Format::Dimacs) => Box::new(dimacs::Dimacs::new(options)),
            Some(Format::MatrixMarket) => Box::new(matrix_market::MatrixMarket::new(options)),
            Some(Format::Dot) => Box::new(dot::Dot::new(options)?),
            Some(Format::Arrows) => Box::new(arrows::Arrows::new(&lines, options, output)?),
            Some(Format::Make) => Box::new(make::Make::new(&lines, options)?),
            Some(Format::NetworkX) => Box::new(networkx::NetworkX::new(options)?),
            Some(Format::Tntp) => Box::new(tntp::Tntp::new(options)),
            Some(Format::Csv | Format::Tsv | Format::EdgeList) | None => table(subject, &lines, options, output)?,
        })
    }
}

fn table(subject: Subject, lines: &[Line], options: &Options, output: &mut Output) -> Result<Box<dyn Grammar>> {
    let mut plain = |lines: &[Line], options: &Options, header_line| -> Result<Box<dyn Grammar>> {
        Ok(match subject {
            Subject::Edges => Box::new(Table::new(lines, options, header_line, output)?),
            Subject::Demands => Box::new(Demands::new(lines, options, output)?),
        })
    };
    match Borders::find(lines, options) {
        Some(borders) => borders.around(lines, options, plain),
        None => plain(lines, options, None),
    }
}

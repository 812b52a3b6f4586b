//! Reads edge files, told apart by content: CSV, TSV, plain edge lists, DIMACS and Matrix Market.
//!
//! A [`Parser`] is fed text in pieces of any size, so that it can follow a pipe. Decompressing and
//! decoding are the caller's business.
//!
//! ```
//! use incgraph::io::{Options, Parser};
//!
//! let mut parser = Parser::new(Options::default());
//! parser.feed("From;To;Cost\nBern;7;1,5\n")?;
//! parser.finish()?;
//! let edge = parser.take_rows().edges().next().unwrap();
//! assert_eq!((parser.facts().name(edge.source), edge.target), (Some("Bern"), 7));
//! assert_eq!(edge.weight.to_string(), "1.5");
//! # Ok::<(), incgraph::Error>(())
//! ```

mod dimacs;
mod lines;
mod matrix_market;
mod names;
mod numerals;
mod options;
mod output;
mod table;

use crate::{Error, Result};
use dimacs::Dimacs;
use lines::{Line, Lines};
use matrix_market::MatrixMarket;
pub use options::{Column, Format, Options};
use output::Output;
pub use output::{Facts, Rows};
pub use table::Roles;
use table::Table;

/// The format and the layout are judged from this many lines that are not blank or comments...
const SAMPLE_LINES: usize = 200;
/// ...or from as many as fit into this.
const SAMPLE_BYTES: usize = 1 << 22;

/// How other kinds of graph file begin.
const FOREIGN_FORMATS: [(&str, &str); 9] = [
    ("<?xml", "XML"),
    ("<graphml", "XML"),
    ("<!doctype", "HTML"),
    ("{\"", "JSON"),
    ("[{", "JSON"),
    ("[[", "JSON"),
    ("digraph ", "DOT"),
    ("graph [", "GML"),
    ("*vertices", "Pajek"),
];

/// One format's reader.
trait Grammar: Send + Sync {
    fn read(&mut self, line: Line, output: &mut Output) -> Result<()>;

    /// Checks that nothing is missing after the last line, which has this number.
    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()>;
}

/// The first lines, kept until they show what the file is.
#[derive(Default)]
struct Sample {
    lines: Vec<(usize, String)>,
    telling_lines: usize,
    bytes: usize,
}

impl Sample {
    fn lines(&self) -> impl Iterator<Item = Line<'_>> + Clone {
        self.lines.iter().map(|(number, text)| Line { number: *number, text })
    }

    fn push(&mut self, line: Line) {
        self.telling_lines += usize::from(!line.text.trim_start().starts_with(['#', '%']) && !dimacs::is_comment(line));
        self.bytes += line.text.len() + size_of::<(usize, String)>();
        self.lines.push((line.number, line.text.into()));
    }

    fn grammar(&self, options: &Options, output: &mut Output) -> Result<Box<dyn Grammar>> {
        let first = self.lines().find(|line| !line.is_blank());
        let format = match (options.format, first) {
            (None, Some(first)) if matrix_market::is_banner(first) => Some(Format::MatrixMarket),
            (None, _) if dimacs::has_problem_line(self.lines()) => Some(Format::Dimacs),
            (None, Some(first)) => refuse_foreign(first).map(|()| None)?,
            (format, _) => format,
        };
        Ok(match format {
            Some(Format::Dimacs | Format::MatrixMarket) if options.chooses_columns() => {
                return Err(Error::format(None, "a DIMACS or Matrix Market file has no columns to choose"));
            }
            Some(Format::Dimacs) => Box::new(Dimacs::new(options)),
            Some(Format::MatrixMarket) => Box::new(MatrixMarket::new(options)),
            _ => Box::new(Table::new(&Vec::from_iter(self.lines()), options, output)?),
        })
    }
}

fn refuse_foreign(first: Line) -> Result<()> {
    let text = first.text.trim().to_lowercase();
    let is_bracket = matches!(&*text, "{" | "[").then_some("JSON");
    match FOREIGN_FORMATS.iter().find(|(start, _)| text.starts_with(start)).map(|&(_, name)| name).or(is_bracket) {
        Some(name) => Err(first.error(format!("this looks like {name}; if it is a table of edges, pass format="))),
        None => Ok(()),
    }
}

/// Takes whole lines: into the sample first, and then to the format's reader.
struct Dispatcher {
    options: Options,
    sample: Sample,
    grammar: Option<Box<dyn Grammar>>,
    output: Output,
}

impl Dispatcher {
    fn read(&mut self, line: Line) -> Result<()> {
        if let Some(grammar) = &mut self.grammar {
            return grammar.read(line, &mut self.output);
        }
        self.sample.push(line);
        let is_full = self.sample.telling_lines >= SAMPLE_LINES || self.sample.bytes > SAMPLE_BYTES;
        if is_full { self.decide() } else { Ok(()) }
    }

    fn decide(&mut self) -> Result<()> {
        if self.grammar.is_some() {
            return Ok(());
        }
        let sample = std::mem::take(&mut self.sample);
        let grammar = self.grammar.insert(sample.grammar(&self.options, &mut self.output)?);
        sample.lines().try_for_each(|line| grammar.read(line, &mut self.output))
    }
}

/// Reads one file. Every failure is an [`Error::Format`], after which it must not be fed again.
pub struct Parser {
    lines: Lines,
    dispatcher: Dispatcher,
}

impl Parser {
    /// A parser that has read nothing.
    pub fn new(options: Options) -> Self {
        let dispatcher = Dispatcher { options, sample: Sample::default(), grammar: None, output: Output::default() };
        Self { lines: Lines::default(), dispatcher }
    }

    /// Reads the next piece of the file, which may end anywhere.
    pub fn feed(&mut self, text: &str) -> Result<()> {
        self.lines.feed(text, |line| self.dispatcher.read(line))
    }

    /// Judges the format from the lines so far, if they allow it. Rows otherwise wait for a sample
    /// of 200 lines, so call this when a pipe falls silent.
    pub fn settle(&mut self) -> Result<()> {
        let sample = &self.dispatcher.sample;
        let has_row = sample.lines().any(|line| line.text.trim().contains([' ', '\t', ',', ';', '|']));
        if sample.telling_lines > 0 && has_row { self.dispatcher.decide() } else { Ok(()) }
    }

    /// Reads the last line, and checks that the file is whole.
    pub fn finish(&mut self) -> Result<()> {
        self.lines.finish(|line| self.dispatcher.read(line))?;
        self.dispatcher.decide()?;
        let Dispatcher { grammar, output, .. } = &mut self.dispatcher;
        grammar.iter_mut().try_for_each(|grammar| grammar.finish(self.lines.count, output))
    }

    /// The number of the line that is being read, from 1.
    pub fn line(&self) -> usize {
        self.lines.count + 1
    }

    /// The edges read since the last call, sorted if [`Options::order_by`] is set.
    pub fn take_rows(&mut self) -> Rows {
        self.dispatcher.output.take_rows()
    }

    /// What the file has said so far besides its edges.
    pub fn facts(&self) -> &Facts {
        &self.dispatcher.output.facts
    }
}

//! Reads edge files, told apart by content: tables of any kind, and the other [`Format`]s.
//!
//! Nothing is dropped unseen: what is not read is listed in [`Facts::unread`], and what may change the meaning
//! gives one of [`Facts::warnings`].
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

mod columns;
mod formats;
mod labels;
mod lines;
mod lists;
mod numerals;
mod options;
mod output;
mod review;
mod sample;
mod table;
mod text_column;
mod times;
mod totals;

use crate::Result;
pub use columns::Roles;
use lines::{Line, Lines};
pub use options::{Column, Format, Options};
use output::Output;
pub use output::{Facts, Rows};
use sample::{Sample, Subject};
pub use text_column::TextColumn;

// For the data frames of the Python package, which go by the same rules. They are no part of the stable interface.
#[doc(hidden)]
pub use {
    columns::warning_of_unread,
    lists::{list_items, warning_of_lists},
    totals::LastRow,
};

/// Memory is checked after this much text, which holds at most a quarter as many edges.
const STRIDE: usize = 1 << 20;

/// One format's reader.
trait Grammar: Send + Sync {
    /// What it takes the file for, in words.
    fn reading(&self) -> String;

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()>;

    /// Checks that nothing is missing after the last line, which has this number.
    fn finish(&mut self, last_line: usize, output: &mut Output) -> Result<()>;
}

/// Takes whole lines: into the sample first, and then to the format's reader.
struct Dispatcher {
    subject: Subject,
    options: Options,
    /// Until it is full. A pipe's reader may have been chosen before that.
    sample: Option<Sample>,
    grammar: Option<Box<dyn Grammar>>,
    unchecked_bytes: usize,
    output: Output,
}

impl Dispatcher {
    #[inline]
    fn read(&mut self, line: Line) -> Result<()> {
        self.unchecked_bytes += line.text.len();
        if self.unchecked_bytes > STRIDE {
            self.output.make_room(std::mem::take(&mut self.unchecked_bytes) / 4)?;
        }
        if let Some(grammar) = &mut self.grammar {
            grammar.read(line, &mut self.output)?;
        }
        let Some(sample) = &mut self.sample else { return Ok(()) };
        sample.push(line);
        if sample.is_full() { self.close_sample() } else { Ok(()) }
    }

    fn decide(&mut self) -> Result<()> {
        let (Some(sample), None) = (&self.sample, &self.grammar) else { return Ok(()) };
        let grammar = self.grammar.insert(sample.grammar(self.subject, &self.options, &mut self.output)?);
        sample.lines().try_for_each(|line| grammar.read(line, &mut self.output))
    }

    /// A choice that was made on fewer lines is judged again, so that no doubt depends on timing.
    fn close_sample(&mut self) -> Result<()> {
        if let (Some(sample), Some(early)) = (&self.sample, &self.grammar) {
            let (early, late) =
                (early.reading(), sample.grammar(self.subject, &self.options, &mut self.output)?.reading());
            if early != late {
                self.output.warn("early", 0, || {
                    format!(
                        "the first lines were read as {early}, but later ones suggest {late}; pass format= or header="
                    )
                });
            }
        }
        self.decide()?;
        self.sample = None;
        Ok(())
    }
}

/// Reads one file. It fails with [`Error::Format`](crate::Error::Format), or with
/// [`Error::OutOfMemory`](crate::Error::OutOfMemory), and must then not be fed again.
pub struct Parser {
    lines: Lines,
    dispatcher: Dispatcher,
}

impl Parser {
    /// A parser that has read nothing. It takes time in proportion to the text and the edges.
    pub fn new(options: Options) -> Self {
        Self::of(Subject::Edges, options)
    }

    /// A parser for a table of vertices with their demands or supplies, which go to [`Facts::demands`].
    /// The options that choose a format or columns do not apply.
    pub fn of_demands(options: Options) -> Self {
        Self::of(Subject::Demands, options)
    }

    fn of(subject: Subject, options: Options) -> Self {
        let (sample, output) = (Some(Sample::default()), Output::new(&options));
        let dispatcher = Dispatcher { subject, options, sample, grammar: None, unchecked_bytes: 0, output };
        Self { lines: Lines::default(), dispatcher }
    }

    /// Reads the next piece of the file, which may end anywhere.
    pub fn feed(&mut self, text: &str) -> Result<()> {
        self.lines.feed(text, |line| self.dispatcher.read(line))
    }

    /// Judges the format from the lines so far, if they allow it. Rows otherwise wait for a sample
    /// of 200 lines, so call this when a pipe falls silent.
    pub fn settle(&mut self) -> Result<()> {
        if self.dispatcher.sample.as_ref().is_some_and(Sample::has_a_row) { self.dispatcher.decide() } else { Ok(()) }
    }

    /// Reads the last line, and checks that the file is whole.
    pub fn finish(&mut self) -> Result<()> {
        self.lines.finish(|line| self.dispatcher.read(line))?;
        self.dispatcher.close_sample()?;
        let Dispatcher { grammar, output, .. } = &mut self.dispatcher;
        output.make_room(0)?;
        output.is_whole = true;
        grammar.iter_mut().try_for_each(|grammar| grammar.finish(self.lines.count, output))
    }

    /// The number of the line that is being read, from 1.
    pub fn line(&self) -> usize {
        self.lines.count + 1
    }

    /// The edges read since the last call, sorted if [`Options::order_by`] is set. Their labels can add to the
    /// warnings. It takes O(m), or O(m log m) to sort.
    pub fn take_rows(&mut self) -> Rows {
        self.dispatcher.output.take_rows()
    }

    /// What the file has said so far besides its edges.
    pub fn facts(&self) -> &Facts {
        &self.dispatcher.output.facts
    }
}

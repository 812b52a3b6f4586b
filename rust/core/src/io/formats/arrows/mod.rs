//! Lines such as `a -> b`, with chains, lists, quotes, captions and the attributes of DOT.

mod decoration;
mod pieces;

use std::borrow::Cow;

use super::attributes::{Collector, Terms};
use super::dot::{Lexer, Token};
use crate::Result;
use crate::io::columns::names::{Name, Role};
use crate::io::lines::{Line, quoted};
use crate::io::{Column, Grammar, Options, Output};
use pieces::{Piece, Way, statements};

/// Whether a line is surely an edge with an arrow, and no row of a table whose labels hold one.
pub(in crate::io) fn is_edge(text: &str) -> bool {
    let is_edge = |statement: &[Piece]| match *statement {
        [Piece::Bare(tail), ..] if tail.contains(['\t', '|', '"']) => false,
        [Piece::Bare(_) | Piece::Quoted(_), Piece::Arrow { is_spaced, .. }, ..] => {
            let splits_as_row = |piece: &Piece| match piece {
                Piece::Bare(label) => label.contains([' ', '\t', '|']),
                other => *other == Piece::Comma,
            };
            is_spaced || !statement.iter().any(splits_as_row)
        }
        _ => false,
    };
    let pieces = pieces::split(text, &['#'], true);
    let mut statements = statements(&pieces).peekable();
    statements.peek().is_some() && statements.all(is_edge)
}

/// The words of `a -> b 5` without the arrow, if the line could be a row of a table with blanks between its cells.
fn cells(text: &str) -> Option<Vec<&str>> {
    let mut is_quoted = false;
    let parts = |c: char| {
        is_quoted ^= c == '"';
        c.is_whitespace() && !is_quoted
    };
    let words = text.split(parts).filter(|word| !word.is_empty());
    let mut words = Vec::from_iter(words.take_while(|word| !word.starts_with(['#', '%']) && *word != "//"));
    let is_syntax =
        |word: &&str| word.starts_with(['[', '{']) || word.ends_with([',', ';', ':']) || matches!(*word, "->" | "→");
    (words.len() >= 3 && matches!(words.remove(1), "->" | "→") && !words.iter().any(is_syntax)).then_some(words)
}

/// Arrows with further columns, or below a header, are left to the reader of tables.
fn is_table(edges: &[Line]) -> bool {
    let rows = edges.iter().map(|line| cells(line.text)).collect::<Option<Vec<_>>>();
    let Some((first, below)) = rows.as_ref().and_then(|rows| rows.split_first()) else { return false };
    let names = [first[0], first[1]].map(Name::new);
    let names_ends = Role::ENDS.into_iter().all(|role| names.iter().any(|name| name.fit(role).is_some()))
        || names.iter().all(Name::is_of_an_end);
    let has_digit = |cell: &&str| cell.contains(|c: char| c.is_ascii_digit());
    let tops_numbers = !first.iter().any(has_digit) && below.iter().flatten().all(has_digit);
    let recurs = below.iter().flatten().any(|cell| first.contains(cell));
    let has_header = !below.is_empty() && !recurs && (names_ends || tops_numbers);
    below.iter().all(|row| row.len() == first.len()) && (first.len() > 2 || has_header)
}

pub(in crate::io) fn fits(lines: &[Line], options: &Options) -> bool {
    let is_row = |line: &&Line| {
        let text = line.text.trim().trim_end_matches(';');
        text.contains([' ', '\t', ',', ';', '|']) && !text.starts_with("//") && !text.contains('[')
    };
    let (edges, others): (Vec<Line>, Vec<Line>) = lines.iter().partition(|line| is_edge(line.text));
    let asks_for_columns = options.columns().into_iter().any(|column| matches!(column, Column::At(2..)));
    edges.len() >= others.iter().filter(is_row).count().max(1) && !is_table(&edges) && !asks_for_columns
}

pub(in crate::io) struct Arrows {
    collector: Collector,
    comment_marks: Vec<char>,
    has_captions: bool,
    has_edges: bool,
    has_blanks_in_tails: bool,
}

impl Arrows {
    pub fn new(sample: &[Line], options: &Options, output: &mut Output) -> Result<Self> {
        let comment_marks = options.comment_marks();
        let has_captions = decoration::allows_captions(sample, &comment_marks);
        decoration::point_out(sample, &comment_marks, has_captions, output);
        Ok(Self {
            collector: Collector::new(options, None)?,
            comment_marks,
            has_captions,
            has_edges: false,
            has_blanks_in_tails: false,
        })
    }

    fn statement(&mut self, line: Line, pieces: &[Piece], output: &mut Output) -> Result<()> {
        let (pieces, attributes) = match pieces {
            [before @ .., Piece::Attributes(text)] => (before, attributes(Line { text, ..line })?),
            [before @ .., Piece::Caption(text)] => {
                if is_edge(text) {
                    output.warn("caption", line.number, || {
                        format!("{} is read as a caption; quote a label that holds a colon", quoted(text))
                    });
                }
                (before, vec![("label".into(), (*text).into())])
            }
            _ => (pieces, Vec::new()),
        };
        let mut ways =
            pieces.iter().filter_map(|piece| if let Piece::Arrow { way, .. } = piece { Some(*way) } else { None });
        let Some(first_way) = ways.next() else {
            attributes.iter().for_each(|(key, _)| output.note_unread(key));
            return self.without_arrow(line, pieces, output);
        };
        let terms = self.collector.terms(line, &attributes, output)?;
        self.collector.doubt_drawing(line, &attributes, first_way != Way::Both, output);
        if let Piece::Bare(tail) = pieces[0]
            && self.has_captions
            && tail.contains(": ")
        {
            decoration::warn_of_label(line.number, tail, output);
        }
        let mut sides = pieces.split(|piece| matches!(piece, Piece::Arrow { .. }));
        let mut left = labels(line, sides.next().unwrap_or_default())?;
        self.has_blanks_in_tails |= has_blanks(&pieces[0]);
        for (way, side) in [first_way].into_iter().chain(ways).zip(sides) {
            let right = labels(line, side)?;
            if let Some(Piece::Bare(head)) = side.iter().find(|piece| !self.has_blanks_in_tails && has_blanks(piece)) {
                decoration::warn_of_label(line.number, head, output);
            }
            if left.len() > 1 {
                output.warn("lists", line.number, || {
                    "commas are read as parting labels; quote those that hold one".into()
                });
            }
            for (one, other) in left.iter().flat_map(|one| right.iter().map(move |other| (one, other))) {
                self.edge(line, [one, other], way, terms, output)?;
            }
            left = right;
        }
        Ok(())
    }

    fn edge(
        &mut self,
        line: Line,
        [left, right]: [&str; 2],
        way: Way,
        terms: Terms,
        output: &mut Output,
    ) -> Result<()> {
        self.has_edges = true;
        let is_mirrored = way == Way::Both && output.note_undirected();
        if way != Way::Backward {
            self.collector.push(line, [left, right], terms, output)?;
        }
        if way == Way::Backward || (is_mirrored && left != right) {
            self.collector.push(line, [right, left], terms, output)?;
        }
        Ok(())
    }

    /// A vertex on its own, a title, or an edge whose arrow was left out.
    fn without_arrow(&mut self, line: Line, pieces: &[Piece], output: &mut Output) -> Result<()> {
        let words = match pieces {
            [Piece::Bare(text)] => Vec::from_iter(text.split_whitespace()),
            _ => Vec::new(),
        };
        match (pieces, &words[..]) {
            ([Piece::Quoted(label)], _) => output.declare(&unescaped(label)),
            (_, ["node" | "edge" | "graph"]) if line.text.contains('[') => {
                output.warn("defaults", line.number, || "default attributes count only inside 'digraph { }'".into());
            }
            (_, &[label]) if !label.ends_with(':') && !label.contains('=') => output.declare(label),
            _ if !self.has_edges => output.warn_of_title(line.number, line.text),
            (_, &[tail, head]) => self.edge(line, [tail, head], Way::Forward, Terms::default(), output)?,
            _ => return Err(line.error(format!("expected an edge such as 'a -> b', got {}", quoted(line.text)))),
        }
        Ok(())
    }
}

fn has_blanks(piece: &Piece) -> bool {
    matches!(piece, Piece::Bare(label) if label.contains([' ', '\t']) && !label.starts_with('{'))
}

fn unescaped(text: &str) -> Cow<'_, str> {
    if text.contains('"') { text.replace("\\\"", "\"\"").replace("\"\"", "\"").into() } else { text.into() }
}

/// The labels on one side of an arrow: `a`, `a, b` or `{a b}`.
fn labels<'a>(line: Line, side: &[Piece<'a>]) -> Result<Vec<Cow<'a, str>>> {
    let mut labels = Vec::new();
    for item in side.split(|&piece| piece == Piece::Comma) {
        match *item {
            [Piece::Bare(text)] => match text.strip_prefix('{').and_then(|text| text.strip_suffix('}')) {
                Some(list) => {
                    let words = list.split([' ', '\t', ',']).map(|word| word.trim_matches('"'));
                    labels.extend(words.filter(|word| !word.is_empty()).map(Cow::from));
                }
                None => labels.push(text.into()),
            },
            [Piece::Quoted(text)] if !text.is_empty() => labels.push(unescaped(text)),
            [.., Piece::OpenQuote] => return Err(line.error("a quote is never closed")),
            [] | [_] => return Err(line.error("a label is missing")),
            _ => return Err(line.error("text follows a closing quote")),
        }
    }
    Ok(labels)
}

/// The pairs of `[weight=3, label="x"];`.
fn attributes(line: Line) -> Result<Vec<(String, String)>> {
    let mut tokens = Vec::new();
    Lexer::default().read(line, |token| {
        tokens.extend(Some(token).filter(|token| !matches!(token, Token::Sign(',' | ';'))));
        Ok(())
    })?;
    let malformed = || line.error(format!("expected attributes such as '[weight=3]', got {}", quoted(line.text)));
    let [Token::Sign('['), inside @ .., Token::Sign(']')] = &tokens[..] else { return Err(malformed()) };
    let pair = |tokens: &[Token]| match tokens {
        [key, Token::Sign('='), value] => Ok((key.spelling(), value.spelling())),
        _ => Err(malformed()),
    };
    inside.chunks(3).map(pair).collect()
}

impl Grammar for Arrows {
    fn reading(&self) -> String {
        "lines with arrows".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        self.collector.count(line);
        if let Some(comment) = line.text.trim_start().strip_prefix(&self.comment_marks[..]) {
            if self.collector.doubts_comments() && is_edge(line.text) {
                output.doubt_comment(line, comment);
            }
            return Ok(());
        }
        if let Some(ends) = pieces::plain_edge(line.text) {
            return self.edge(line, ends, Way::Forward, Terms::default(), output);
        }
        let pieces = pieces::split(line.text, &self.comment_marks, self.has_captions);
        statements(&pieces).try_for_each(|statement| self.statement(line, statement, output))
    }

    fn finish(&mut self, _: usize, _: &mut Output) -> Result<()> {
        self.collector.finish()
    }
}

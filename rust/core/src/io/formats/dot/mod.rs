//! Graphviz DOT, as build tools print it.
//!
//! Tokens drive a state machine, and subgraphs lie on a stack, so edges come out as a pipe delivers
//! them and nothing recurses. The published parsers build a whole tree by recursive descent.

mod graph;
mod lexer;
mod statements;

use super::attributes::Collector;
use crate::io::lines::Line;
use crate::io::{Grammar, Options, Output};
use crate::{Error, Result};
pub(super) use lexer::{Lexer, Token};
use statements::Statements;

/// Whether the lines begin with `digraph name {` or the like; `None` if they end too soon to tell.
pub(in crate::io) fn opens<'a>(lines: impl Iterator<Item = Line<'a>>) -> Option<bool> {
    let (mut lexer, mut tokens) = (Lexer::default(), Vec::new());
    for line in lines {
        // The error only stops the lexer, once there are tokens enough.
        let keep = |token| {
            tokens.push(token);
            if tokens.len() < 4 { Ok(()) } else { Err(Error::Interrupted) }
        };
        if lexer.read(line, keep).is_err() {
            break;
        }
    }
    let is_strict = tokens.first()?.is_keyword("strict");
    let (kind, rest) = tokens[usize::from(is_strict)..].split_first()?;
    match rest {
        _ if !kind.is_keyword("digraph") && !kind.is_keyword("graph") => Some(false),
        [] | [Token::Word(_) | Token::Text(_)] => None,
        [Token::Sign('{'), ..] | [Token::Word(_) | Token::Text(_), Token::Sign('{'), ..] => Some(true),
        _ => Some(false),
    }
}

pub(in crate::io) struct Dot {
    lexer: Lexer,
    /// A quoted string, and whether a `+` has promised more of it.
    joining: Option<(String, bool)>,
    statements: Statements,
}

impl Dot {
    pub fn new(options: &Options) -> Result<Self> {
        Ok(Self { lexer: Lexer::default(), joining: None, statements: Statements::new(Collector::new(options, None)?) })
    }
}

impl Grammar for Dot {
    fn reading(&self) -> String {
        "DOT".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        self.statements.collector.count(line);
        self.lexer.read(line, |token| {
            match (self.joining.take(), token) {
                (Some((text, false)), Token::Sign('+')) => self.joining = Some((text, true)),
                (Some((text, true)), Token::Text(more)) => self.joining = Some((text + &more, false)),
                (Some((_, true)), _) => return Err(line.error("expected a quoted string after '+'")),
                (whole, token) => {
                    whole
                        .into_iter()
                        .try_for_each(|(text, _)| self.statements.read(line, Token::Text(text), output))?;
                    match token {
                        Token::Text(text) => self.joining = Some((text, false)),
                        token => self.statements.read(line, token, output)?,
                    }
                }
            }
            Ok(())
        })?;
        if let Some(doubt) = self.lexer.doubt.take() {
            output.warn(doubt, line.number, || doubt.into());
        }
        Ok(())
    }

    fn finish(&mut self, last_line: usize, _: &mut Output) -> Result<()> {
        if !self.lexer.is_between_tokens() {
            return Err(Error::format(Some(last_line), "the file ends inside a string or a comment"));
        }
        if !self.statements.is_outside() || self.joining.is_some() {
            return Err(Error::format(Some(last_line), "the file ends before its graph does"));
        }
        self.statements.collector.finish()
    }
}

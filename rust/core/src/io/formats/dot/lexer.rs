//! Cuts DOT into tokens, a line at a time. Strings and comments may go on over several lines.

use crate::Result;
use crate::io::lines::{Line, MAX_LINE_BYTES};

#[derive(Clone, Debug, PartialEq, Eq)]
pub(in crate::io) enum Token {
    /// An id without quotes, which may be a keyword.
    Word(String),
    /// An id in quotes or angle brackets.
    Text(String),
    /// `->`, or `--` if it is not directed.
    Edge {
        is_directed: bool,
    },
    Sign(char),
}

impl Token {
    pub fn is_keyword(&self, keyword: &str) -> bool {
        matches!(self, Self::Word(word) if word.eq_ignore_ascii_case(keyword))
    }

    pub fn spelling(&self) -> String {
        match self {
            Self::Word(text) | Self::Text(text) => text.clone(),
            Self::Edge { is_directed } => if *is_directed { "->" } else { "--" }.into(),
            Self::Sign(sign) => sign.to_string(),
        }
    }
}

const SIGNS: [char; 10] = ['{', '}', '[', ']', ';', ',', '=', ':', '+', '>'];

#[derive(Clone, Copy, Default, PartialEq, Eq)]
enum Inside {
    #[default]
    Nothing,
    Comment,
    Quotes,
    /// So many angle brackets.
    Html(usize),
}

#[derive(Default)]
pub(in crate::io) struct Lexer {
    inside: Inside,
    /// The string so far.
    text: String,
    /// What Graphviz and the file's author may well disagree about.
    pub doubt: Option<&'static str>,
}

impl Lexer {
    pub fn is_between_tokens(&self) -> bool {
        self.inside == Inside::Nothing
    }

    pub fn read(&mut self, line: Line, mut emit: impl FnMut(Token) -> Result<()>) -> Result<()> {
        if self.text.len() > MAX_LINE_BYTES {
            return Err(line.error(format!("a string is longer than the limit of {MAX_LINE_BYTES} bytes")));
        }
        let mut rest = Some(line.text);
        while let Some(text) = rest {
            let (token, after) = match self.inside {
                Inside::Nothing => self.token(text.trim_ascii_start()),
                Inside::Comment => (None, text.split_once("*/").map(|(_, after)| self.leave(after))),
                Inside::Quotes | Inside::Html(_) => {
                    let after = if self.inside == Inside::Quotes { self.quoted(text) } else { self.html(text) };
                    (after.map(|_| Token::Text(std::mem::take(&mut self.text))), after)
                }
            };
            token.into_iter().try_for_each(&mut emit)?;
            rest = after;
        }
        Ok(())
    }

    fn leave<'a>(&mut self, after: &'a str) -> &'a str {
        self.inside = Inside::Nothing;
        after
    }

    /// The next token if it is whole, and what is left of the line.
    fn token<'a>(&mut self, text: &'a str) -> (Option<Token>, Option<&'a str>) {
        let (inside, token, len) = match text.as_bytes() {
            [] | [b'#', ..] | [b'/', b'/', ..] => return (None, None),
            [b'/', b'*', ..] => (Inside::Comment, None, 2),
            [b'"', ..] => (Inside::Quotes, None, 1),
            [b'<', ..] => (Inside::Html(1), None, 1),
            [b'-', second @ (b'>' | b'-'), ..] => {
                (Inside::Nothing, Some(Token::Edge { is_directed: *second == b'>' }), 2)
            }
            &[sign, ..] if SIGNS.contains(&sign.into()) => (Inside::Nothing, Some(Token::Sign(sign.into())), 1),
            _ => {
                let len = word_len(text);
                let word = text[..len].trim();
                if word.len() < len {
                    self.doubt = Some("a no-break space or the like is skipped, though Graphviz takes it for a letter");
                } else if text[len..].starts_with('#') {
                    self.doubt = Some("'#' starts a comment, as in Graphviz; quote a name that holds it");
                }
                (Inside::Nothing, (!word.is_empty()).then(|| Token::Word(word.into())), len)
            }
        };
        self.inside = inside;
        (token, Some(&text[len..]))
    }

    /// A backslash escapes only a quote and the end of a line, and stays elsewhere.
    fn quoted<'a>(&mut self, mut text: &'a str) -> Option<&'a str> {
        while let Some(at) = text.find(['"', '\\']) {
            self.text.push_str(&text[..at]);
            let (kept, len) = match &text.as_bytes()[at..] {
                [b'"', ..] => return Some(self.leave(&text[at + 1..])),
                [_] => return None,
                [_, b'"', ..] => ("\"", 2),
                [_, b'\\', ..] => ("\\\\", 2),
                _ => ("\\", 1),
            };
            self.text.push_str(kept);
            text = &text[at + len..];
        }
        self.text.extend([text, "\n"]);
        None
    }

    fn html<'a>(&mut self, text: &'a str) -> Option<&'a str> {
        for (at, bracket) in text.match_indices(['<', '>']) {
            self.inside = match (self.inside, bracket) {
                (Inside::Html(depth), "<") => Inside::Html(depth + 1),
                (Inside::Html(depth @ 2..), _) => Inside::Html(depth - 1),
                _ => {
                    self.text.push_str(&text[..at]);
                    return Some(self.leave(&text[at + 1..]));
                }
            };
        }
        self.text.extend([text, "\n"]);
        None
    }
}

/// All beyond ASCII counts as a letter. Unlike Graphviz, this takes names such as `libc-2.0` and `src/main.c` without quotes.
fn word_len(text: &str) -> usize {
    let ends_word = |&(at, c): &(usize, char)| match c {
        '-' => text[at + 1..].starts_with(['>', '-']),
        '/' => text[at + 1..].starts_with(['/', '*']),
        '+' => false,
        _ => c.is_ascii_whitespace() || SIGNS.contains(&c) || matches!(c, '"' | '<' | '#'),
    };
    text.char_indices().skip(1).find(ends_word).map_or(text.len(), |(at, _)| at)
}

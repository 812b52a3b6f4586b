//! What NetworkX's `write_edgelist` writes: two labels and a Python dictionary, as in `a b {'weight': 3}`.

use super::MAX_NESTING;
use super::attributes::{Collector, Terms};
use crate::io::lines::{Line, quoted};
use crate::io::{Grammar, Options, Output};
use crate::{Number, Result};

/// Splits Python's text where `is_separator` holds outside all strings and brackets. `None` if those do not close.
fn split_outside(text: &str, is_separator: impl Fn(char) -> bool) -> Option<Vec<&str>> {
    let (mut parts, mut start, mut depth) = (Vec::with_capacity(2), 0, 0usize);
    let (mut quote, mut is_escaped) = (None, false);
    for (at, c) in text.char_indices() {
        // An apostrophe inside a bare label opens no string.
        let could_open = || depth > 0 || text[..at].chars().next_back().is_none_or(|before| !before.is_alphanumeric());
        match (quote, c) {
            _ if std::mem::take(&mut is_escaped) => {}
            (Some(_), '\\') => is_escaped = true,
            (Some(open), _) => quote = quote.filter(|_| open != c),
            (None, '\'' | '"') if could_open() => quote = Some(c),
            (None, '(' | '[' | '{') => depth = Some(depth + 1).filter(|&depth| depth <= MAX_NESTING)?,
            (None, ')' | ']' | '}') => depth = depth.checked_sub(1)?,
            (None, _) if depth == 0 && is_separator(c) => {
                parts.push(text[start..at].trim());
                start = at + c.len_utf8();
            }
            _ => {}
        }
    }
    parts.push(text[start..].trim());
    parts.retain(|part| !part.is_empty());
    (depth == 0 && quote.is_none()).then_some(parts)
}

/// The text of the two labels, the delimiter after them, and the inside of the dictionary.
fn dictionary(text: &str) -> Option<(&str, char, &str)> {
    let body = text.trim().strip_suffix('}')?;
    let opens = |&at: &usize| {
        let starts_with_key =
            body[at + 1..].chars().next().is_none_or(|c| c.is_ascii_digit() || matches!(c, '\'' | '"'));
        starts_with_key && body[..at].ends_with([' ', '\t', ',', ';', '|'])
    };
    let at = body.match_indices('{').map(|(at, _)| at).find(opens)?;
    Some((&body[..at - 1], body[..at].chars().next_back()?, &body[at + 1..]))
}

/// A tuple stays one label, with its blanks and commas.
fn ends(text: &str, delimiter: char) -> Option<[&str; 2]> {
    let is_separator = |c: char| c == delimiter || (delimiter == ' ' && c == '\t');
    if text.starts_with('(') || text.ends_with(')') {
        return split_outside(text, is_separator)?.try_into().ok();
    }
    let mut labels = text.split(is_separator).map(str::trim).filter(|label| !label.is_empty());
    let ends = [labels.next()?, labels.next()?];
    labels.next().is_none().then_some(ends)
}

/// A short cut for `a b {}`.
#[inline]
fn plain_edge(text: &str) -> Option<[&str; 2]> {
    let is_plain = |byte: u8| byte.is_ascii_graphic() && !matches!(byte, b'(' | b')' | b'{');
    let (tail, rest) = text.split_at(text.bytes().position(|byte| !is_plain(byte))?);
    let head = rest.strip_prefix(' ')?.strip_suffix(" {}")?;
    (!head.is_empty() && head.bytes().all(is_plain)).then_some([tail, head])
}

/// Without dictionaries, only tuples set the lines apart from a table's.
pub(in crate::io) fn fits(lines: &[Line], options: &Options) -> bool {
    let is_pair_of_tuples = |text: &str| {
        ends(text.trim(), ' ').is_some_and(|ends| ends.iter().any(|end| end.starts_with('(') && end.contains(", ")))
    };
    let is_edge = |line: &Line| dictionary(line.text).is_some() || is_pair_of_tuples(line.text);
    options.header != Some(true)
        && lines.first().is_some_and(is_edge)
        && 2 * lines.iter().filter(|line| is_edge(line)).count() > lines.len()
}

/// `3.5` of `np.float64(3.5)`, `Decimal('3.5')` and `'3.5'`.
fn literal(text: &str) -> &str {
    let is_wrapped = ["np.", "numpy.", "Decimal(", "Timestamp("].iter().any(|start| text.starts_with(start));
    let argument = text.split_once('(').filter(|_| is_wrapped).and_then(|(_, rest)| rest.split([',', ')']).next());
    let text = argument.unwrap_or(text);
    ['\'', '"'].into_iter().find_map(|quote| text.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(text)
}

fn attributes(text: &str) -> Option<Vec<(&str, &str)>> {
    let pair = |item| split_outside(item, |c| c == ':').and_then(|parts| <[_; 2]>::try_from(parts).ok());
    let items = if text.is_empty() { Vec::new() } else { split_outside(text, |c| c == ',')? };
    // What Python prints of an object, such as `<Point at 0x1>`, is no pair and names no number.
    let pairs = items.into_iter().filter(|item| item.starts_with(['\'', '"'])).map(pair);
    pairs.map(|pair| pair.map(|[key, value]| (literal(key), literal(value)))).collect()
}

pub(in crate::io) struct NetworkX {
    collector: Collector,
    comment_marks: Vec<char>,
}

impl NetworkX {
    pub fn new(options: &Options) -> Result<Self> {
        Ok(Self { collector: Collector::new(options, Some(Number::INFINITY))?, comment_marks: options.comment_marks() })
    }
}

impl Grammar for NetworkX {
    fn reading(&self) -> String {
        "NetworkX's edge list".into()
    }

    fn read(&mut self, line: Line, output: &mut Output) -> Result<()> {
        self.collector.count(line);
        let text = line.text.trim();
        if let Some(comment) = text.strip_prefix(&self.comment_marks[..]) {
            if self.collector.doubts_comments() && dictionary(text).is_some() {
                output.doubt_comment(line, comment);
            }
            return Ok(());
        }
        if text.is_empty() {
            return Ok(());
        }
        if let Some(ends) = plain_edge(text) {
            return self.collector.push(line, ends, Terms::default(), output);
        }
        let (labels, delimiter, inside) = dictionary(text).unwrap_or((text, ' ', ""));
        let ends = ends(labels, delimiter).ok_or_else(|| {
            let remedy = "write labels that hold blanks with tabs between them";
            line.error(format!("expected two labels and a dictionary, got {}; {remedy}", quoted(text)))
        })?;
        let attributes = attributes(inside).ok_or_else(|| {
            line.error(format!("the dictionary is broken, or nested deeper than the limit of {MAX_NESTING}"))
        })?;
        let terms = self.collector.terms(line, &attributes, output)?;
        self.collector.push(line, ends, terms, output)
    }

    fn finish(&mut self, _: usize, _: &mut Output) -> Result<()> {
        self.collector.finish()
    }
}

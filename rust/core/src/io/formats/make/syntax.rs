//! What a line of a Makefile is, before its variables are expanded.

use crate::io::columns::names::is_in;

const MODIFIERS: &str = "export unexport override private";
const CONDITIONALS: &str = "ifeq ifneq ifdef ifndef else endif";
/// The directives that bring in other files, or that tell where to look for them.
const OUTWARD: &str = "include -include sinclude load -load vpath";

#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum Operator {
    Recursive,
    Simple,
    Append,
    IfUnset,
    Shell,
}

/// Each comes before the shorter ones that end it.
const OPERATORS: [(&str, Operator); 7] = [
    (":::=", Operator::Simple),
    ("::=", Operator::Simple),
    (":=", Operator::Simple),
    ("+=", Operator::Append),
    ("?=", Operator::IfUnset),
    ("!=", Operator::Shell),
    ("=", Operator::Recursive),
];

#[derive(Clone, Copy)]
pub(super) struct Assignment<'a> {
    pub name: &'a str,
    pub operator: Operator,
    pub value: &'a str,
    pub overrides: bool,
}

pub(super) enum Statement<'a> {
    Assignment(Assignment<'a>),
    /// An assignment whose value is in the lines up to `endef`.
    Define(Assignment<'a>),
    Undefine(Assignment<'a>),
    /// The keyword, and the rest.
    Conditional(&'a str, &'a str),
    Outward(&'a str),
    /// `export CC`, or an assignment that only holds in the recipes of some targets.
    Setting,
    /// A rule, or references that may expand to one.
    Other,
}

/// The characters outside references such as `$(a:b=c)`, and without those that a backslash guards.
pub(super) fn bare(text: &str) -> impl Iterator<Item = (usize, char)> {
    let (mut depth, mut previous) = (0usize, ' ');
    text.char_indices().filter(move |&(_, c)| {
        let (is_guarded, follows_dollar) = (previous == '\\', previous == '$');
        previous = if (is_guarded && c == '\\') || (follows_dollar && c == '$') { ' ' } else { c };
        match c {
            '(' | '{' if depth > 0 || follows_dollar => depth += 1,
            ')' | '}' if depth > 0 => depth -= 1,
            _ => return depth == 0 && !is_guarded,
        }
        false
    })
}

/// The text before the first of these characters that is bare.
pub(super) fn before<'a>(text: &'a str, marks: &[char]) -> &'a str {
    let found = text.contains(marks).then(|| bare(text).find(|(_, c)| marks.contains(c))).flatten();
    found.map_or(text, |(at, _)| &text[..at])
}

pub(super) fn first_word(text: &str) -> (&str, &str) {
    let text = text.trim_start();
    text.split_once([' ', '\t']).map_or((text, ""), |(word, rest)| (word, rest.trim_start()))
}

/// The text without the backslash that carries it on to the next line, if it has one.
pub(super) fn continued(text: &str) -> Option<&str> {
    let text = text.trim_end();
    ((text.len() - text.trim_end_matches('\\').len()) % 2 == 1).then(|| &text[..text.len() - 1])
}

/// `CC = gcc`, but not the `numpy>=2` or `numpy==2` of a list of packages.
fn assignment(text: &str, overrides: bool) -> Option<Assignment<'_>> {
    let (head, value) = text.split_at_checked(before(text, &['=']).len() + 1)?;
    let (name, operator) = OPERATORS.iter().find_map(|&(sign, operator)| Some((head.strip_suffix(sign)?, operator)))?;
    let is_version = name.ends_with(['<', '>', '~']) || (value.starts_with('=') && !name.ends_with(' '));
    let name = name.trim();
    let is_name = !name.is_empty() && before(name, &[' ', '\t', ':', ';']) == name;
    (is_name && !is_version).then_some(Assignment { name, operator, value: value.trim_start(), overrides })
}

/// A statement about a variable, perhaps after words such as `export`.
fn of_variable(mut text: &str) -> Option<Statement<'_>> {
    let mut overrides = false;
    for _ in 0..=MODIFIERS.split(' ').count() {
        if let Some(assignment) = assignment(text, overrides) {
            return Some(Statement::Assignment(assignment));
        }
        let (word, rest) = first_word(text);
        let plain = Assignment { name: rest.trim_end(), operator: Operator::Recursive, value: "", overrides };
        match word {
            _ if rest.is_empty() || rest.starts_with(':') => return None,
            "define" => return Some(Statement::Define(assignment(rest, overrides).unwrap_or(plain))),
            "undefine" => return Some(Statement::Undefine(plain)),
            _ if is_in(MODIFIERS, word) => (text, overrides) = (rest, overrides || word == "override"),
            _ => return None,
        }
    }
    None
}

/// `text` has no comment.
pub(super) fn statement(text: &str) -> Statement<'_> {
    if let Some(statement) = of_variable(text) {
        return statement;
    }
    let (word, rest) = first_word(text);
    let needs = || text.get(before(text, &[':', ';']).len()..)?.strip_prefix(':');
    match word {
        _ if word.ends_with(':') && !text.contains('=') => Statement::Other,
        _ if rest.starts_with(':') && !text.contains('=') => Statement::Other,
        _ if is_in(CONDITIONALS, word) => Statement::Conditional(word, rest.trim_end()),
        _ if is_in(OUTWARD, word) => Statement::Outward(word),
        "export" | "unexport" => Statement::Setting,
        _ => match needs().and_then(|needs| of_variable(needs.trim_start_matches(':'))) {
            Some(Statement::Assignment(Assignment { name: ".EXTRA_PREREQS", .. })) => {
                Statement::Outward(".EXTRA_PREREQS")
            }
            Some(Statement::Assignment(_)) => Statement::Setting,
            _ => Statement::Other,
        },
    }
}

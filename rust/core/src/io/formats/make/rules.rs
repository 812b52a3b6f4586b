//! The parts of a rule whose variables have been expanded, and the names in them.

use super::syntax::{bare, before};

pub(super) struct Rule<'a> {
    pub targets: &'a str,
    /// The middle part of a static pattern rule such as `a.o b.o: %.o: %.c`.
    pub pattern: Option<&'a str>,
    pub needs: &'a str,
}

impl<'a> Rule<'a> {
    /// The colon of `C:\src` or `host:80` parts it only if nothing else could.
    pub fn new(text: &'a str) -> Option<Self> {
        let text = before(text, &[';']);
        let colons = || bare(text).filter(|&(_, c)| c == ':').map(|(at, _)| at);
        let split = |at: usize| (text[..at].trim_end_matches([':', '&']).trim(), text[at..].trim_start_matches(':'));
        let (targets, rest) = split(colons().next()?);
        let middle = before(rest, &[':']);
        if middle.len() < rest.len() && middle.contains('%') && middle.split_whitespace().count() == 1 {
            return Some(Self { targets, pattern: Some(middle.trim()), needs: &rest[middle.len() + 1..] });
        }
        let ends_word = |&at: &usize| text[at + 1..].chars().next().is_none_or(char::is_whitespace);
        let (targets, needs) = colons().find(ends_word).map_or((targets, rest), split);
        Some(Self { targets, pattern: None, needs })
    }

    /// Whether it could be nothing but a rule with one target.
    pub fn is_plain(&self) -> bool {
        let Self { targets, needs, .. } = *self;
        let is_one_word = !targets.is_empty() && !targets.replace("\\ ", "").contains([' ', '\t', ',', ';', '|', '"']);
        let is_set_off = needs.starts_with([' ', '\t']) || !needs.contains([' ', '\t', ',', ';', '|']);
        is_one_word && is_set_off && !needs.trim_end().ends_with(':')
    }
}

/// What the `%` of a pattern stands for in a name.
pub(super) fn stem<'a>(pattern: &str, name: &'a str) -> Option<&'a str> {
    let (prefix, suffix) = pattern.split_once('%')?;
    name.strip_prefix(prefix)?.strip_suffix(suffix)
}

/// The names on one side of a rule. Blanks part them, unless a backslash comes first. Outside a Makefile, people
/// also write `a, "b c"` and `[a, b]`.
pub(super) fn names(text: &str, is_makefile: bool) -> Vec<String> {
    let text = text.trim_ascii();
    let list = text.strip_prefix('[').and_then(|text| text.strip_suffix(']')).filter(|_| !is_makefile);
    let (mut is_quoted, mut depth, mut is_guarded) = (false, 0usize, false);
    let parts = |c: char| {
        is_quoted ^= c == '"' && !is_makefile;
        depth = (depth + usize::from(c == '(')).saturating_sub(usize::from(c == ')'));
        let is_separator = if is_makefile { c.is_ascii_whitespace() } else { c.is_whitespace() || c == ',' };
        let was_guarded = is_guarded;
        is_guarded = c == '\\' && !was_guarded;
        !is_quoted && depth == 0 && !was_guarded && (is_separator || c == '|')
    };
    let mut names = Vec::new();
    for word in list.unwrap_or(text).split(parts) {
        let word = without_dot_slash(if is_makefile { word } else { word.trim_matches(['"', '\'']) });
        // `lib.a(x.o y.o)` names two members of an archive.
        match word.strip_suffix(')').and_then(|word| word.split_once('(')) {
            Some((archive, members)) if is_members(archive, members) => {
                names.extend(members.split_ascii_whitespace().map(|member| format!("{archive}({member})")));
            }
            _ if word.contains('\\') => names.push(unguarded(word)),
            _ => names.extend((!word.is_empty()).then(|| word.into())),
        }
    }
    names
}

/// The longest name of a file. It bounds the text that the members of an archive make.
const MAX_NAME_BYTES: usize = 255;

fn is_members(archive: &str, members: &str) -> bool {
    (1..=MAX_NAME_BYTES).contains(&archive.len())
        && !archive.contains(' ')
        && !members.trim().is_empty()
        && !members.contains(',')
}

fn without_dot_slash(mut name: &str) -> &str {
    while let Some(rest) =
        name.strip_prefix("./").map(|rest| rest.trim_start_matches('/')).filter(|rest| !rest.is_empty())
    {
        name = rest;
    }
    name
}

/// A backslash stays where it guards nothing, as in the paths of Windows.
fn unguarded(word: &str) -> String {
    ["\\ ", "\\:", "\\;", "\\|", "\\="]
        .into_iter()
        .fold(word.into(), |word, guarded| word.replace(guarded, &guarded[1..]))
}

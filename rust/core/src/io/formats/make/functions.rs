//! Those functions of make whose results depend on nothing but their arguments.

use super::rules::stem;

/// How many arguments a function takes, if it is one of these.
pub(super) fn arity(name: &str) -> Option<usize> {
    match name {
        "subst" | "patsubst" => Some(3),
        "addprefix" | "addsuffix" | "filter" | "filter-out" | "findstring" => Some(2),
        "strip" | "sort" | "dir" | "notdir" | "basename" | "firstword" | "lastword" => Some(1),
        // These only print.
        "info" | "warning" | "error" => Some(0),
        _ => None,
    }
}

/// A bound on the time that a call takes, and on the length of its result.
pub(super) fn cost(name: &str, arguments: &[String]) -> usize {
    let Some((text, others)) = arguments.split_last() else { return 0 };
    let repeats = match (name, others) {
        ("subst", [from, _]) => text.matches(&from[..]).count(),
        _ => text.split_ascii_whitespace().count(),
    };
    (repeats + 1).saturating_mul(others.iter().map(String::len).sum::<usize>() + 2).saturating_add(text.len())
}

/// `None` if arguments are missing.
pub(super) fn apply(name: &str, arguments: &[String]) -> Option<String> {
    let arguments = Vec::from_iter(arguments.iter().map(String::as_str));
    let mut words = arguments.last().unwrap_or(&"").split_ascii_whitespace();
    let file_start = |word: &str| word.rfind('/').map_or(0, |slash| slash + 1);
    let matches = |patterns: &str, word: &str| {
        patterns.split_ascii_whitespace().any(|pattern| pattern == word || stem(pattern, word).is_some())
    };
    let results: Vec<String> = match (name, &arguments[..]) {
        ("subst", &["", to, text]) => vec![format!("{text}{to}")],
        ("subst", &[from, to, text]) => vec![text.replace(from, to)],
        ("findstring", &[part, text]) => vec![if text.contains(part) { part } else { "" }.into()],
        ("patsubst", &[from, to, _]) => {
            let replaced = |word: &str| match stem(from, word) {
                Some(stem) => to.replacen('%', stem, 1),
                None => if word == from { to } else { word }.into(),
            };
            words.map(replaced).filter(|word| !word.is_empty()).collect()
        }
        ("addprefix", &[prefix, _]) => words.map(|word| format!("{prefix}{word}")).collect(),
        ("addsuffix", &[suffix, _]) => words.map(|word| format!("{word}{suffix}")).collect(),
        ("filter" | "filter-out", &[patterns, _]) => {
            words.filter(|word| matches(patterns, word) == (name == "filter")).map(String::from).collect()
        }
        ("strip", _) => words.map(String::from).collect(),
        ("sort", _) => std::collections::BTreeSet::from_iter(words).into_iter().map(String::from).collect(),
        ("firstword", _) => words.next().into_iter().map(String::from).collect(),
        ("lastword", _) => words.next_back().into_iter().map(String::from).collect(),
        ("notdir", _) => words.map(|word| word[file_start(word)..].into()).collect(),
        ("dir", _) => {
            words.map(|word| if word.contains('/') { &word[..file_start(word)] } else { "./" }.into()).collect()
        }
        ("basename", _) => {
            let end = |word: &str| word.rfind('.').filter(|&dot| dot >= file_start(word)).unwrap_or(word.len());
            words.map(|word| word[..end(word)].into()).collect()
        }
        (_, []) => Vec::new(),
        _ => return None,
    };
    Some(results.join(" "))
}

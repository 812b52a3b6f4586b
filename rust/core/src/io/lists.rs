//! Cells that hold several vertices, as in `build,"test, docs"`.

use rustc_hash::FxHashMap;

use super::lines::{Line, quoted};
use crate::Error;

/// Lists at both ends of an edge multiply, up to this many edges for each byte of their text.
pub(super) const MAX_EDGES_PER_BYTE: usize = 10;

/// These part the items of lists more often than the words of names, so one item that is a vertex is a sign.
const STRONG: [char; 4] = [',', ';', '|', '\n'];
/// With these, every item must be one.
const WEAK: [char; 4] = ['+', '&', '/', ' '];

pub(super) fn too_many_edges(line: Line) -> Error {
    line.error(format!("the lists give more edges than the limit of {MAX_EDGES_PER_BYTE} a byte"))
}

/// The vertices in a cell such as `a, b` or `['a', 'b']`, which any of the `separators` part.
///
/// ```
/// assert!(incgraph::io::list_items("['test', 'docs']", ",").eq(["test", "docs"]));
/// ```
pub fn list_items<'a>(cell: &'a str, separators: &str) -> impl Iterator<Item = &'a str> + Clone {
    let inside = |[open, close]: [char; 2]| cell.strip_prefix(open)?.strip_suffix(close);
    let unquoted = |item: &'a str| {
        ['\'', '"'].into_iter().find_map(|quote| item.strip_prefix(quote)?.strip_suffix(quote)).unwrap_or(item)
    };
    let items = inside(['[', ']']).or_else(|| inside(['{', '}'])).unwrap_or(cell).split(|c| separators.contains(c));
    items.map(str::trim).map(unquoted).filter(|item| !item.is_empty())
}

/// The character at which a label falls into other vertices, if there is one.
///
/// Where `sources_are_words`, with no blank in any, blanks are a strong sign too, unless capitals suggest a name such
/// as `New York`.
pub(super) fn separator(
    label: &str,
    is_vertex: impl Fn(&str) -> bool,
    sources_are_words: impl Fn() -> bool,
) -> Option<char> {
    let is_bracketed = label.starts_with(['[', '{']);
    // A tuple is one label.
    if label.ends_with(')') || (!is_bracketed && label.bytes().all(|byte| byte.is_ascii_alphanumeric())) {
        return None;
    }
    let strong = STRONG.into_iter().find(|&c| label.contains(c));
    let separator = strong.or_else(|| WEAK.into_iter().find(|&c| label.contains(c))).or(is_bracketed.then_some(','))?;
    let mut text = [0; 4];
    let mut items = list_items(label, separator.encode_utf8(&mut text));
    let is_strong = || {
        let are_words = separator == ' ' && !label.contains(char::is_uppercase) && sources_are_words();
        strong.is_some() || is_bracketed || are_words
    };
    let is_list =
        items.clone().any(|item| item != label && is_vertex(item)) && (is_strong() || items.clone().all(is_vertex));
    (is_list && (is_bracketed || items.nth(1).is_some())).then_some(separator)
}

pub(super) fn warning(label: &str, separator: char) -> String {
    let [label, separator] = [label, &separator.to_string()].map(quoted);
    format!(
        "{label} looks like a list of vertices, but is read as one; \
         pass split={separator} for an edge with each, or split='' to keep it"
    )
}

/// For a table that is not text: the warning that a file with these labels would get if one seems to list others.
/// A label that stands at both ends of edges is no list.
pub fn warning_of_lists<Label: AsRef<str>>(sources: &[Label], targets: &[Label]) -> Option<String> {
    // The distinct labels in their order, and the ends at which each stands.
    let (mut labels, mut ends) = (Vec::new(), FxHashMap::default());
    for (end, side) in [sources, targets].into_iter().enumerate() {
        for label in side.iter().map(|label| label.as_ref().trim()) {
            ends.entry(label).or_insert_with(|| {
                labels.push(label);
                [false; 2]
            })[end] = true;
        }
    }
    let sources_are_words = !labels.iter().any(|label| label.contains(' ') && ends[label][0]);
    labels
        .into_iter()
        .filter(|label| ends[label] != [true; 2])
        .find_map(|label| Some(warning(label, separator(label, |item| ends.contains_key(item), || sources_are_words)?)))
}

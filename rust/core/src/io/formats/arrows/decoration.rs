//! Signs that a label has swallowed text which only stands beside it, as in `1. a -> b` or `a --uses--> b`.

use rustc_hash::FxHashSet;

use super::pieces::{self, Piece};
use crate::io::Output;
use crate::io::lines::{Line, quoted};

/// The most words that are tried as the decoration before or after a label.
const MOST_WORDS: usize = 8;

/// A label that has no quotes.
#[derive(Clone, Copy)]
struct Mention<'a> {
    label: &'a str,
    line: usize,
    is_first: bool,
    is_last: bool,
}

pub(super) fn point_out(sample: &[Line], comment_marks: &[char], has_captions: bool, output: &mut Output) {
    let mentions = mentions(sample, comment_marks, has_captions);
    let odd = (mentions.iter().find(|mention| !mention.is_last && holds_part_of_an_arrow(mention.label)))
        .or_else(|| decorated(&mentions, |mention| mention.is_first))
        .or_else(|| decorated(&mentions, |mention| mention.is_last));
    if let Some(Mention { label, line, .. }) = odd {
        warn_of_label(*line, label, output);
    }
}

pub(super) fn warn_of_label(line: usize, label: &str, output: &mut Output) {
    output.warn("label", line, || format!("{} is read as one label; quote it to settle it", quoted(label)));
}

/// Whether a colon after an edge starts a caption. Not if tails hold colons too, as in `Step 1: mix -> Step 2: bake`.
pub(super) fn allows_captions(sample: &[Line], comment_marks: &[char]) -> bool {
    !mentions(sample, comment_marks, true).iter().any(|mention| mention.label.contains(": "))
}

fn mentions<'a>(sample: &[Line<'a>], comment_marks: &[char], has_captions: bool) -> Vec<Mention<'a>> {
    let mut mentions = Vec::new();
    for line in sample.iter().filter(|line| !line.text.trim_start().starts_with(comment_marks)) {
        for statement in pieces::statements(&pieces::split(line.text, comment_marks, has_captions)) {
            let is_arrow = |piece: &Piece| matches!(piece, Piece::Arrow { .. });
            let (Some(first), Some(last)) = (statement.iter().position(is_arrow), statement.iter().rposition(is_arrow))
            else {
                continue;
            };
            for (at, piece) in statement.iter().enumerate() {
                if let Piece::Bare(label) = *piece {
                    mentions.push(Mention { label, line: line.number, is_first: at < first, is_last: at > last });
                }
            }
        }
    }
    mentions
}

/// `a -5-> b`, `a -.-> b` and `(a)-[:USES]->(b)` have text inside their arrows.
fn holds_part_of_an_arrow(label: &str) -> bool {
    let last_word = label.rsplit_once([' ', '\t']).map_or("", |(_, word)| word);
    last_word.starts_with(['-', '=']) || label.contains("-[")
}

/// A label that is another with something added, if no label from its end of the lines stands anywhere else.
/// Decoration on every line cuts all paths in just that way.
fn decorated<'a, 'b>(mentions: &'b [Mention<'a>], is_outer: fn(&Mention) -> bool) -> Option<&'b Mention<'a>> {
    let others = FxHashSet::from_iter(mentions.iter().filter(|mention| !is_outer(mention)).map(|other| other.label));
    let mut outer = mentions.iter().filter(|mention| is_outer(mention));
    if outer.clone().any(|mention| others.contains(mention.label)) {
        return None;
    }
    outer.find(|mention| parts(mention.label).any(|part| others.contains(part)))
}

/// The label without its first words, without its last words, without a full stop, or up to a colon.
fn parts(label: &str) -> impl Iterator<Item = &str> {
    let ends = label.match_indices([' ', '\t']).take(MOST_WORDS).map(|(at, _)| label[at..].trim_start());
    let starts = label.rmatch_indices([' ', '\t']).take(MOST_WORDS).map(|(at, _)| label[..at].trim_end());
    ends.chain(starts).chain(label.strip_suffix('.')).chain(label.split_once(':').map(|(name, _)| name))
}

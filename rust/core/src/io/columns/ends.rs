//! Chooses the two columns that hold the ends of edges, and says so where others would do as well.

use super::names::{Fit, Role, Spelling, is_in};
use super::{Content, Heading};
use crate::Result;
use crate::io::Output;
use crate::io::lines::quoted;

/// Names that are used together.
const PARTNERS: [(&str, &str); 7] = [
    ("source", "target destination dest sink"),
    ("from", "to"),
    ("src", "dst dest tgt"),
    ("origin", "destination dest"),
    ("sender", "receiver recipient"),
    ("start", "end"),
    ("u", "v"),
];

/// How well two names suit each other and their roles. Less is better, and earlier fields weigh more.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Rank {
    vague_names: usize,
    suffixes_differ: bool,
    longer_names: usize,
    are_strangers: bool,
    tiers: usize,
}

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Pair {
    rank: Rank,
    columns: [usize; 2],
}

impl Pair {
    fn new(heading: &Heading, ends: [(Fit, usize); 2]) -> Self {
        let [source, target] = ends.map(|(_, at)| &heading.columns[at].name);
        let count = |spelling| ends.iter().filter(|(fit, _)| fit.spelling == spelling).count();
        let are_partners = |&(first, seconds): &(&str, &str)| first == source.stem() && is_in(seconds, target.stem());
        let rank = Rank {
            vague_names: count(Spelling::Vague),
            suffixes_differ: source.suffix() != target.suffix(),
            longer_names: count(Spelling::Longer),
            are_strangers: !PARTNERS.iter().any(are_partners),
            tiers: ends.iter().map(|(fit, _)| fit.tier).sum(),
        };
        Self { rank, columns: ends.map(|(_, at)| at) }
    }

    /// Whether people could as well have meant this pair as the `best`.
    fn rivals(self, best: Self) -> bool {
        let (own, best) = (self.rank, best.rank);
        let is_as_short = own.longer_names == best.longer_names;
        let is_natural = !own.are_strangers && !own.suffixes_differ;
        own.vague_names == best.vague_names && is_natural && (is_as_short || own.tiers < best.tiers)
    }
}

/// `taken` holds the columns that have another role. The ends that the caller chose are `given`.
pub(super) fn choose(
    heading: &Heading,
    given: [Option<usize>; 2],
    taken: &[usize],
    output: &mut Output,
) -> Result<[usize; 2]> {
    let candidates = Role::ENDS.map(|role| heading.candidates(role, taken));
    if given == [None; 2] && candidates.iter().all(|found| !found.is_empty()) {
        return named_pair(heading, &candidates, taken, output);
    }
    let mut ends = given;
    for (side, role) in Role::ENDS.into_iter().enumerate().filter(|&(side, _)| given[side].is_none()) {
        // Beside an unnamed end, a later column called `source` or `start` means something else.
        ends[side] = heading.best(role, taken)?.filter(|&at| at < 2 || given[1 - side].is_some());
    }
    let is_free = |at: &usize| !taken.contains(at) && !ends.contains(&Some(*at)) && !heading.is_index(*at);
    let mut free = (0..heading.columns.len()).filter(is_free);
    let [Some(source), Some(target)] = ends.map(|end| end.or_else(|| free.next())) else {
        return Err(heading.error(format!("an edge needs a source and a target, got {}", quoted(heading.text(0)))));
    };
    if heading.has_names && ends.contains(&None) && free.next().is_some() {
        doubt(heading, [source, target], output);
    }
    Ok([source, target])
}

fn named_pair(
    heading: &Heading,
    [sources, targets]: &[Vec<(Fit, usize)>; 2],
    taken: &[usize],
    output: &mut Output,
) -> Result<[usize; 2]> {
    let with_each_target = |&source| targets.iter().map(move |&target| Pair::new(heading, [source, target]));
    let mut pairs = Vec::from_iter(sources.iter().flat_map(with_each_target));
    pairs.sort_unstable();
    let (best, others) = (pairs[0], &pairs[1..]);
    if let Some(equal) = others.first().filter(|next| next.rank == best.rank) {
        let side = usize::from(equal.columns[0] == best.columns[0]);
        return Err(heading.tie(Role::ENDS[side], [best.columns[side], equal.columns[side]]));
    }
    if others.iter().any(|other| other.rivals(best)) || has_unnamed_rival(heading, best, taken) {
        doubt(heading, best.columns, output);
    }
    Ok(best.columns)
}

/// `caller,callee,start,end` has its ends in the columns whose names say less.
fn has_unnamed_rival(heading: &Heading, best: Pair, taken: &[usize]) -> bool {
    let is_other = |at: usize| !best.columns.contains(&at) && !taken.contains(&at) && !heading.is_index(at);
    let others = heading.columns.iter().enumerate().filter(|&(at, column)| is_other(at) && !column.name.is_idle());
    let hold_times = best.columns.iter().all(|&at| heading.columns[at].tally.content() == Content::Times);
    let is_doubtful = hold_times || best.rank.vague_names > 0;
    let could_be_ends = others.filter(|&(at, column)| {
        let could_hold_labels = hold_times || at < best.columns[0] || column.tally.content() == Content::Text;
        (is_doubtful && could_hold_labels) || column.name.is_of_an_end()
    });
    could_be_ends.count() >= 2
}

fn doubt(heading: &Heading, ends: [usize; 2], output: &mut Output) {
    let [source, target] = ends.map(|at| quoted(heading.text(at)));
    output.warn("ends", heading.line, || {
        format!("edges are read from {source} to {target}; pass source= and target= to settle it")
    });
}

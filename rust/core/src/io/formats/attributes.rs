//! Collects the edges of formats that name each number where it stands, as in `[weight=3]`.
//! Attributes get their roles by the rules for columns.

use rustc_hash::FxHashMap;

use crate::io::columns::names::{Fit, Name, Role, Spelling, is_in, is_same};
use crate::io::columns::{Content, Tally};
use crate::io::lines::{Line, quoted};
use crate::io::numerals::{Numerals, is_numeral};
use crate::io::times::SortKeys;
use crate::io::{Column, Options, Output};
use crate::store::MAX_ITEMS;
use crate::{Error, Number, Result};

const ROLES: [Role; 4] = [Role::Capacity, Role::Weight, Role::Lower, Role::OrderBy];

/// Lists on both sides of an arrow multiply. Past the first million, a file may have this many edges a byte.
const MAX_EDGES_PER_BYTE: usize = 10;
const FREE_EDGES: usize = 1_000_000;
/// Memory is checked after this many edges.
const STRIDE: usize = 1 << 16;

/// The numbers of Graphviz that only affect a drawing.
const DRAWING: &str = "penwidth fontsize arrowsize minlen labelfontsize labeldistance labelangle color colorscheme \
    fontcolor pos lp xlp head_lp tail_lp constraint samehead sametail";

/// What the attributes of an edge have said: its capacity, weight and lower bound, and its place in the order.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    numbers: [Option<Number>; 3],
    sort_key: Option<i128>,
}

impl Terms {
    pub fn is_empty(&self) -> bool {
        self.numbers == [None; 3]
    }
}

/// What the name of an attribute suggests: a position in `ROLES`, and how well it fits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    For(usize, Fit),
    Unknown,
    /// It needs no more attention.
    Idle,
}

pub(super) struct Collector {
    options: Options,
    is_reversed: bool,
    /// The capacity that the format gives to an edge that has none, where others do.
    usual_capacity: Option<Number>,
    meanings: FxHashMap<String, Meaning>,
    /// The attribute that plays each role, and how many edges had come before it.
    players: [Option<(String, Fit, usize)>; 4],
    numerals: Numerals,
    sort_keys: SortKeys,
    edges: usize,
    /// The edges, and those that were dropped as repeats.
    attempts: usize,
    bytes: usize,
}

impl Collector {
    pub fn new(options: &Options, usual_capacity: Option<Number>) -> Result<Self> {
        let is_reversed = match (&options.source, &options.target) {
            (Column::Auto | Column::At(0), Column::Auto | Column::At(1)) => false,
            (Column::Auto | Column::At(1), Column::Auto | Column::At(0)) => true,
            _ => {
                return Err(Error::format(None, "in this format, source= and target= can only be 0 and 1, or 1 and 0"));
            }
        };
        if let Some(role) = ROLES.into_iter().find(|&role| matches!(options.column(role), Column::At(_))) {
            return Err(Error::format(
                None,
                format!("in this format, {}= takes the name of an attribute", role.option()),
            ));
        }
        Ok(Self {
            options: options.clone(),
            is_reversed,
            usual_capacity,
            meanings: FxHashMap::default(),
            players: Default::default(),
            numerals: Numerals::new(&Options { decimal: options.decimal.or(Some('.')), ..options.clone() }, '.'),
            sort_keys: SortKeys::default(),
            edges: 0,
            attempts: 0,
            bytes: 0,
        })
    }

    pub fn count(&mut self, line: Line) {
        self.bytes += line.text.len() + 1;
    }

    /// Whether a comment that would do as an edge deserves a warning. Not if the caller has said what starts one.
    pub fn doubts_comments(&self) -> bool {
        self.options.comment.is_none()
    }

    fn meaning(&mut self, key: &str) -> Meaning {
        if let Some(&meaning) = self.meanings.get(key) {
            return meaning;
        }
        let (name, choice) = (Name::new(key), |place: usize| self.options.column(ROLES[place]));
        let is_asked_for = |&place: &usize| matches!(choice(place), Column::Named(asked) if is_same(key, asked));
        let asked =
            (0..ROLES.len()).find(is_asked_for).map(|place| (place, Fit { spelling: Spelling::Exact, tier: 0 }));
        let suggested = |place: usize| Some((place, name.fit(ROLES[place]).filter(|_| !choice(place).is_chosen())?));
        let meaning = match asked.or_else(|| (0..ROLES.len()).find_map(suggested)) {
            Some((place, fit)) => Meaning::For(place, fit),
            None if name.is_idle() || is_in(DRAWING, key) => Meaning::Idle,
            None => Meaning::Unknown,
        };
        *self.meanings.entry(key.into()).or_insert(meaning)
    }

    /// Lays attributes over the `terms` that hold by default.
    pub fn terms<Text: AsRef<str>>(
        &mut self,
        line: Line,
        attributes: &[(Text, Text)],
        mut terms: Terms,
        output: &mut Output,
    ) -> Result<Terms> {
        let texts = attributes.iter().map(|(key, value)| (key.as_ref(), value.as_ref()));
        let mut ranked = Vec::from_iter(texts.map(|(key, value)| (self.meaning(key), key, value)));
        ranked.sort_by_key(|&(meaning, ..)| meaning);
        for (meaning, key, value) in ranked {
            match meaning {
                Meaning::For(_, fit) if fit.spelling == Spelling::WithUnit && !is_numeral(value) => {}
                Meaning::For(place, _) if *self.options.column(ROLES[place]) == Column::Absent => {
                    output.facts.has_skipped_numbers = true;
                }
                Meaning::For(place, fit) if self.plays(line, place, key, fit)? => match ROLES[place] {
                    Role::Capacity => terms.numbers[place] = Some(self.numerals.capacity(line, value, output)?),
                    Role::OrderBy => {
                        terms.sort_key = Some(self.sort_keys.read(line, value, &mut self.numerals, output)?)
                    }
                    role => terms.numbers[place] = Some(self.numerals.finite(line, role.option(), value, output)?),
                },
                Meaning::Idle => {}
                _ => self.note_unread(key, value, output),
            }
        }
        Ok(terms)
    }

    /// The first attribute to suggest a role keeps it, unless a later one has as good a claim.
    fn plays(&mut self, line: Line, place: usize, key: &str, fit: Fit) -> Result<bool> {
        let (player, best, _) = self.players[place].get_or_insert_with(|| (key.into(), fit, self.edges));
        if player != key && fit <= *best { Err(line.error(ROLES[place].tie([player, key]))) } else { Ok(player == key) }
    }

    fn note_unread(&mut self, key: &str, value: &str, output: &mut Output) {
        if Tally::of(key, [value]).content() == Content::Numbers && self.meaning(key) != Meaning::Idle {
            output.facts.unread_columns.push((2 + output.facts.unread_columns.len(), Some(key.into())));
            self.meanings.insert(key.into(), Meaning::Idle);
        }
    }

    pub fn push(&mut self, line: Line, [tail, head]: [&str; 2], terms: Terms, output: &mut Output) -> Result<()> {
        self.check_size(line, output)?;
        if self.options.order_by.is_chosen() {
            output.order.push(terms.sort_key.ok_or_else(|| line.error("the attribute to sort by is missing"))?);
        }
        for (place, number) in terms.numbers.into_iter().enumerate() {
            let Some((key, _, edges_before)) = &self.players[place] else { continue };
            let (role, held) = (ROLES[place], output.rows.sources.len());
            // Edges that a pipe has handed on cannot get the usual capacity any more.
            let is_too_late = self.edges == *edges_before && held < self.edges;
            let (default, is_customary) = match role {
                Role::Capacity => self.usual_capacity.map_or((1.into(), false), |usual| (usual, !is_too_late)),
                Role::Weight => (1.into(), key == "weight"),
                _ => (0.into(), true),
            };
            if (number.is_none() || *edges_before > 0) && !is_customary {
                output.warn(role.option(), line.number, || {
                    format!("some edges have no {}, so their {} is 1", quoted(key), role.option())
                });
            }
            let columns = [&mut output.rows.capacity, &mut output.rows.weight, &mut output.rows.lower];
            columns[place].resize(held, default);
            columns[place].push(number.unwrap_or(default));
        }
        output.push_labels(if self.is_reversed { [head, tail] } else { [tail, head] });
        self.edges += 1;
        Ok(())
    }

    /// Counts an edge against the limits, even if it is then dropped.
    pub fn check_size(&mut self, line: Line, output: &Output) -> Result<()> {
        self.attempts += 1;
        if self.attempts > FREE_EDGES + MAX_EDGES_PER_BYTE * self.bytes {
            return Err(line.error(format!("the lists give more edges than the limit of {MAX_EDGES_PER_BYTE} a byte")));
        }
        if output.rows.sources.len() == MAX_ITEMS {
            return Err(line.error(format!("more edges than the limit of {MAX_ITEMS}")));
        }
        if self.attempts.is_multiple_of(STRIDE) { output.make_room(STRIDE) } else { Ok(()) }
    }

    pub fn finish(&self) -> Result<()> {
        for (role, player) in ROLES.into_iter().zip(&self.players) {
            if let (Column::Named(name), None) = (self.options.column(role), player) {
                return Err(Error::format(None, format!("no edge has {} for {}=", quoted(name), role.option())));
            }
        }
        Ok(())
    }
}

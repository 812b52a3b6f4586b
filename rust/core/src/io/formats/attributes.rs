//! Collects the edges of formats that name each number where it stands, as in `[weight=3]`.
//! Attributes get their roles by the rules for columns.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::io::columns::names::{Fit, Name, Role, Spelling, is_in, is_same};
use crate::io::columns::{Clue, Content, Tally, warning_of_direction};
use crate::io::lines::{Line, quoted};
use crate::io::lists::{MAX_EDGES_PER_BYTE, too_many_edges};
use crate::io::numerals::{Numerals, is_numeral};
use crate::io::times::SortKeys;
use crate::io::{Column, Options, Output, Rows};
use crate::store::MAX_ITEMS;
use crate::{Error, Number, Result};

const ROLES: [Role; 4] = [Role::Capacity, Role::Weight, Role::Lower, Role::OrderBy];

/// So many edges may come from lists before the limit for each byte counts.
const FREE_EDGES: usize = 1_000_000;
/// Memory is checked after this many edges.
const STRIDE: usize = 1 << 16;

/// The attributes of Graphviz that only affect a drawing.
const DRAWING: &str = "penwidth fontsize arrowsize minlen labelfontsize labeldistance labelangle color colorscheme \
    fontcolor pos lp xlp head_lp tail_lp constraint samehead sametail dir style arrowhead arrowtail";

/// What the attributes of an edge have said: its capacity, weight and lower bound, and its place in the order.
#[derive(Clone, Copy, Default)]
pub(super) struct Terms {
    numbers: [Option<Number>; 3],
    sort_key: Option<i128>,
    /// Which of the four they have spoken of, if only to unset it.
    are_given: [bool; 4],
}

impl Terms {
    /// These terms, and the `defaults` where they say nothing.
    pub fn over(mut self, defaults: Self) -> Self {
        for place in (0..ROLES.len()).filter(|&place| !self.are_given[place]) {
            match self.numbers.get_mut(place) {
                Some(number) => *number = defaults.numbers[place],
                None => self.sort_key = defaults.sort_key,
            }
        }
        Self { are_given: std::array::from_fn(|place| self.are_given[place] || defaults.are_given[place]), ..self }
    }
}

/// What the name of an attribute suggests: a position in `ROLES`, and how well it fits.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
enum Meaning {
    For(usize, Fit),
    Unread(Clue),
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
    /// The edges, and their repeats.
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

    pub fn is_asked_for(&self, key: &str) -> bool {
        self.options.columns().into_iter().any(|column| matches!(column, Column::Named(asked) if is_same(key, asked)))
    }

    fn meaning(&mut self, key: &str, output: &mut Output) -> Meaning {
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
            None => Meaning::Unread(Clue::of(key)),
        };
        if !matches!(meaning, Meaning::For(..)) {
            output.note_unread(key);
        }
        *self.meanings.entry(key.into()).or_insert(meaning)
    }

    /// What the attributes say. One that is empty unsets its number, as in Graphviz.
    pub fn terms<Text: AsRef<str>>(
        &mut self,
        line: Line,
        attributes: &[(Text, Text)],
        output: &mut Output,
    ) -> Result<Terms> {
        let texts = attributes.iter().map(|(key, value)| (key.as_ref(), value.as_ref()));
        let mut ranked = Vec::from_iter(texts.map(|(key, value)| (self.meaning(key, output), key, value)));
        ranked.sort_by_key(|&(meaning, ..)| meaning);
        let mut terms = Terms::default();
        for (meaning, key, value) in ranked {
            match meaning {
                Meaning::For(place, _) if value.is_empty() => {
                    if self.players[place].as_ref().is_none_or(|(player, ..)| player == key) {
                        self.read(line, place, None, &mut terms, output)?;
                    }
                }
                Meaning::For(_, fit) if fit.spelling == Spelling::WithUnit && !is_numeral(value) => {
                    output.note_unread(key);
                }
                Meaning::For(place, _) if *self.options.column(ROLES[place]) == Column::Absent => {
                    output.note_skipped(key);
                }
                Meaning::For(place, fit) if self.plays(line, place, key, fit)? => {
                    self.read(line, place, Some(value), &mut terms, output)?;
                }
                Meaning::For(..) => {
                    output.note_unread(key);
                    self.look(line, Clue::None, key, value, output);
                }
                Meaning::Unread(clue) => self.look(line, clue, key, value, output),
                Meaning::Idle => {}
            }
        }
        Ok(terms)
    }

    fn read(
        &mut self,
        line: Line,
        place: usize,
        text: Option<&str>,
        terms: &mut Terms,
        output: &mut Output,
    ) -> Result<()> {
        let numerals = &mut self.numerals;
        match ROLES[place] {
            Role::OrderBy => {
                terms.sort_key = text.map(|text| self.sort_keys.read(line, text, numerals, output)).transpose()?;
            }
            Role::Capacity => {
                terms.numbers[place] = text.map(|text| numerals.capacity(line, text, output)).transpose()?
            }
            role => {
                terms.numbers[place] =
                    text.map(|text| numerals.finite(line, role.option(), text, output)).transpose()?;
            }
        }
        terms.are_given[place] = true;
        Ok(())
    }

    /// The first attribute to suggest a role keeps it, unless a later one has as good a claim.
    fn plays(&mut self, line: Line, place: usize, key: &str, fit: Fit) -> Result<bool> {
        let (player, best, _) = self.players[place].get_or_insert_with(|| (key.into(), fit, self.edges));
        if player != key && fit <= *best { Err(line.error(ROLES[place].tie([player, key]))) } else { Ok(player == key) }
    }

    /// Looks at an attribute that is not read, for what may change the meaning of its edge.
    fn look(&mut self, line: Line, clue: Clue, key: &str, value: &str, output: &mut Output) {
        if self.edges < clue.patience(&self.options) && clue.is_borne_out(value) {
            output.warn(clue.topic(), line.number, || clue.warning(&quoted(key), value));
        } else if clue.allows_numbers()
            && Tally::of(key, [value]).content() == Content::Numbers
            && self.meaning(key, output) != Meaning::Idle
        {
            output.facts.unread_columns.push((2 + output.facts.unread_columns.len(), Some(key.into())));
        } else {
            return;
        }
        self.meanings.insert(key.into(), Meaning::Idle);
    }

    /// Warns of the attributes of Graphviz with which a drawing shows other edges than the text has.
    pub fn doubt_drawing(&self, line: Line, attributes: &[(String, String)], is_directed: bool, output: &mut Output) {
        for (key, value) in attributes {
            let sign = || quoted(&format!("{key}={value}"));
            match (&key[..], &value[..], is_directed) {
                ("style", ..) if value.contains("invis") => output.warn("invisible", line.number, || {
                    format!("an edge with {} is read like any other; remove it if it only serves the layout", sign())
                }),
                _ if self.options.directed.is_some() => {}
                ("dir", "back" | "both" | "none", true) | ("arrowhead", "none", true) => {
                    output.warn("direction", line.number, || {
                        warning_of_direction(&format!("the drawing has {}", sign()))
                    });
                }
                ("dir", "forward" | "back", false) => output.warn("direction", line.number, || {
                    format!(
                        "the drawing has {}, but each edge is read as leading both ways; \
                         pass directed=True if all lead only as they are written, or directed=False to keep them so",
                        sign()
                    )
                }),
                _ => {}
            }
        }
    }

    /// How many edges there have been.
    pub fn edges(&self) -> usize {
        self.edges
    }

    /// The column of a role, with a number for each edge that is held, and the number for an edge that has none. That
    /// gets a warning if there `are_gaps`, unless the format defines it.
    #[inline]
    fn column<'a>(
        &self,
        line: Line,
        place: usize,
        are_gaps: impl Fn(usize) -> bool,
        output: &'a mut Output,
    ) -> Option<(&'a mut Vec<Number>, Number)> {
        let (key, _, edges_before) = self.players[place].as_ref()?;
        let (role, held) = (ROLES[place], output.rows.sources.len());
        // Edges that a pipe has handed on cannot get the usual capacity any more.
        let is_too_late = self.edges == *edges_before && held < self.edges;
        let (default, is_customary) = match role {
            Role::Capacity => self.usual_capacity.map_or((1.into(), false), |usual| (usual, !is_too_late)),
            Role::Weight => (1.into(), key == "weight"),
            _ => (0.into(), true),
        };
        if are_gaps(*edges_before) && !is_customary {
            output.warn(role.option(), line.number, || {
                format!("some edges have no {}, so their {} is 1", quoted(key), role.option())
            });
        }
        let Rows { capacity, weight, lower, .. } = &mut output.rows;
        let column = [capacity, weight, lower].into_iter().nth(place)?;
        column.resize(held, default);
        Some((column, default))
    }

    pub fn push(&mut self, line: Line, [tail, head]: [&str; 2], terms: Terms, output: &mut Output) -> Result<()> {
        self.check_size(line, output)?;
        if self.options.order_by.is_chosen() {
            output.order.push(terms.sort_key.ok_or_else(|| line.error("the attribute to sort by is missing"))?);
        }
        for (place, number) in terms.numbers.into_iter().enumerate() {
            if let Some((column, default)) = self.column(line, place, |before| number.is_none() || before > 0, output) {
                column.push(number.unwrap_or(default));
            }
        }
        output.push_labels(if self.is_reversed { [head, tail] } else { [tail, head] });
        self.edges += 1;
        Ok(())
    }

    /// Gives further terms to edges that have come before.
    pub fn amend(&mut self, line: Line, edges: Range<usize>, terms: Terms, output: &mut Output) -> Result<()> {
        self.check_size(line, output)?;
        let Some(first) = (edges.start + output.rows.sources.len()).checked_sub(self.edges) else {
            if terms.are_given.contains(&true) {
                output.warn("amended", line.number, || {
                    "this edge has been handed on already, and keeps its first numbers; read it from a file".into()
                });
            }
            return Ok(());
        };
        let rows = first..first + edges.len();
        for (place, number) in terms.numbers.into_iter().enumerate().filter(|&(place, _)| terms.are_given[place]) {
            let are_gaps = |before| number.is_none() || before > edges.len();
            if let Some((column, default)) = self.column(line, place, are_gaps, output) {
                column[rows.clone()].fill(number.unwrap_or(default));
            }
        }
        if let Some((key, keys)) = terms.sort_key.zip(output.order.get_mut(rows)) {
            keys.fill(key);
        }
        Ok(())
    }

    /// Counts an edge against the limits, even if it is no new one.
    fn check_size(&mut self, line: Line, output: &Output) -> Result<()> {
        self.attempts += 1;
        if self.attempts > FREE_EDGES + MAX_EDGES_PER_BYTE * self.bytes {
            return Err(too_many_edges(line));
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

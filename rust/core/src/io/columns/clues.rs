//! Columns and attributes that are not read, but may change what the edges mean. A name gives the clue, and a
//! cell bears it out, so `Type` says nothing while it holds `Directed`.

use super::content::{is_placeholder, without_unit};
use super::names::{Name, Role, is_in, is_unit, words};
use crate::io::lines::quoted;
use crate::io::numerals::is_numeral;
use crate::io::{Column, Options};

const ONE_WAY_FLAGS: &str = "directed oneway unidirectional";
const TWO_WAY_FLAGS: &str = "undirected bidirectional bidirected bidir twoway bothways bothdirections roundtrip duplex \
    symmetric symmetrical reciprocal reversible";
/// Within a longer name these say something else, as in `mutual_friends`.
const LONE_TWO_WAY_FLAGS: &str = "both mutual reverse reversed";
const DIRECTIONS: &str = "direction directions dir directionality orientation arrow arrows";
const KINDS: &str = "type kind relation relationship interaction way ways";

const BACK: &str = "reverse reversed rev r back backward backwards bwd return opposite inverse ba tf";
const LEAST: &str =
    "min minimum minimal lower low lo least lb lbound floor required mandatory committed guaranteed must";
/// On their own, these could name a weight too: minutes, pounds, a storey or a flag.
const VAGUELY_LEAST: &str = "min lb low lo floor required mandatory committed guaranteed must";
/// What an edge carries.
const AMOUNTS: &str = "flow cap capacity volume vol quantity qty amount load units ship shipment order bound limit p q \
    throughput tonnage tons tonnes pallets supply delivery contract daily weekly monthly";
/// What else is measured of an edge, besides what the names of weights say.
const MEASURES: &str = "time duration delay latency speed fare toll temp temperature version age height width score";

/// A column whose name gives no clue is judged by this many cells.
const GLANCE: usize = 100;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io) enum Clue {
    /// `oneway`, whose cells should say yes.
    OneWayFlag,
    /// `bidirectional`, whose cells should say no.
    TwoWayFlag,
    /// A flag within a longer name, as in `one_way_street`, with the answer that means both ways. No other cell bears
    /// it out, as `directed_by` holds people.
    FlagWithin(bool),
    Direction,
    /// `type`, which holds `Undirected` in the tables of Gephi.
    Kind,
    /// `reverse_cost`.
    WayBack,
    /// `min_flow`.
    Minimum,
    None,
}

fn is_weight(word: &str) -> bool {
    Name::new(word).fit(Role::Weight).is_some() || is_in(MEASURES, word)
}

/// Whether one of the words is in the list, alone or joined to the next as in `two_way`.
fn mentions(list: &str, words: &[String]) -> bool {
    words.iter().any(|word| is_in(list, word)) || words.windows(2).any(|pair| is_in(list, &pair.concat()))
}

/// The words of a name besides one from a list, which may also be joined to another as in `minflow` and `qmin`.
fn beside(list: &str, words: &[String]) -> Option<Vec<String>> {
    if words.iter().any(|word| is_in(list, word)) {
        return Some(words.iter().filter(|word| !is_in(list, word) && *word != "at").cloned().collect());
    }
    let first = words.first()?;
    let rests = list.split_ascii_whitespace().flat_map(|listed| {
        // Short pieces make other words by chance, as in `lop` and `flower`.
        let after = first.strip_prefix(listed).filter(|rest| rest.len() > 1);
        [after, first.strip_suffix(listed).filter(|_| listed.len() > 2)]
    });
    rests.flatten().find(|rest| is_in(AMOUNTS, rest) || is_weight(rest)).map(|rest| vec![rest.into()])
}

fn names_a_minimum(words: &[String]) -> bool {
    let Some(others) = beside(LEAST, words) else { return false };
    // At the end of `drive_min` or `load_lb` stands a unit.
    let leads = !others.contains(&words[0]) && is_in("min minimum minimal lower least", &words[0]);
    let ends_in_pounds = words.len() > 1 && words[words.len() - 1] == "lb" && words[0] != "flow";
    let is_of_flow = others.iter().any(|word| is_in(AMOUNTS, word)) && !ends_in_pounds;
    let is_plain = leads || others.is_empty() || mentions("minimum", words);
    (is_plain || is_of_flow) && !others.iter().any(|word| is_weight(word))
}

/// Whether the name of a minimum could as well be that of a weight.
pub(super) fn is_vague(name: &str) -> bool {
    is_in(VAGUELY_LEAST, &name.to_lowercase())
}

/// What a cell of a flag says.
fn answer(word: &[u8]) -> Option<bool> {
    match word {
        b"yes" | b"y" | b"true" | b"t" | b"1" | b"1.0" => Some(true),
        b"no" | b"n" | b"false" | b"f" | b"0" | b"0.0" => Some(false),
        _ => None,
    }
}

/// `NW` and `eastbound` tell where an edge leads on a map, not which of its ends comes first.
fn is_bearing(word: &[u8]) -> bool {
    let is_short = word.len() <= 3 && word.iter().all(|letter| b"nesw".contains(letter));
    is_short
        || word.ends_with(b"bound")
        || ["north", "south", "east", "west"].iter().any(|point| word.starts_with(point.as_bytes()))
}

/// A short cell in lower case, without the blanks and dashes between its words.
#[inline]
fn squeezed<'a>(cell: &str, buffer: &'a mut [u8; 16]) -> &'a [u8] {
    let bytes = cell.bytes().filter(|byte| !matches!(byte, b' ' | b'-' | b'_'));
    let len = buffer.iter_mut().zip(bytes).map(|(slot, byte)| *slot = byte.to_ascii_lowercase()).count();
    &buffer[..len]
}

impl Clue {
    pub fn of(name: &str) -> Self {
        let words = words(name);
        let (letters, last) = (words.concat(), words.last().map_or("", String::as_str));
        let flag = letters.strip_prefix("is").unwrap_or(&letters);
        let is_measure = |word: &String| is_weight(word) || is_unit(word) || (word != "order" && is_in(AMOUNTS, word));
        match () {
            () if is_in(ONE_WAY_FLAGS, flag) => Self::OneWayFlag,
            () if is_in(TWO_WAY_FLAGS, flag) || is_in(LONE_TWO_WAY_FLAGS, flag) => Self::TwoWayFlag,
            () if beside(BACK, &words).is_some_and(|others| others.iter().any(is_measure)) => Self::WayBack,
            () if names_a_minimum(&words) => Self::Minimum,
            () if is_in(DIRECTIONS, last) && (last != "dir" || words.len() == 1) => Self::Direction,
            () if words.iter().any(is_measure) && !is_in(KINDS, last) => Self::None,
            () if mentions(ONE_WAY_FLAGS, &words) => Self::FlagWithin(false),
            () if mentions(TWO_WAY_FLAGS, &words) => Self::FlagWithin(true),
            () if is_in(KINDS, last) || letters == "edgetype" || mentions(DIRECTIONS, &words) => Self::Kind,
            () => Self::None,
        }
    }

    /// Whether numbers under this name could as well be weights or capacities.
    pub fn allows_numbers(self) -> bool {
        matches!(self, Self::FlagWithin(_) | Self::Kind | Self::None)
    }

    /// How many cells deserve a look. None do once the caller has settled the matter.
    pub fn patience(self, options: &Options) -> usize {
        match self {
            Self::Minimum if options.lower == Column::Auto => usize::MAX,
            Self::Minimum => 0,
            _ if options.directed.is_some() => 0,
            Self::None => GLANCE,
            _ => usize::MAX,
        }
    }

    #[inline]
    pub fn is_borne_out(self, cell: &str) -> bool {
        let mut buffer = [0; 16];
        match self {
            Self::Minimum => cell.bytes().any(|byte| matches!(byte, b'1'..=b'9')) && is_numeral(without_unit(cell)),
            Self::WayBack => is_numeral(without_unit(cell)),
            Self::FlagWithin(both_ways) => answer(squeezed(cell, &mut buffer)) == Some(both_ways),
            Self::Kind | Self::None => match squeezed(cell, &mut buffer) {
                b"undirected" | b"bidirectional" | b"bidirected" | b"twoway" | b"2way" | b"bothways" => true,
                b"nondirected" | b"nondirectional" | b"bothdirections" | b"<>" | b"<=>" => true,
                b"both" | b"mutual" | b"symmetric" | b"reciprocal" => self == Self::Kind,
                b"reverse" | b"reversed" | b"backward" | b"backwards" => self == Self::Kind,
                _ => cell == "↔",
            },
            // In OpenStreetMap, -1 is against the order of the ends.
            Self::OneWayFlag | Self::Direction if cell.starts_with("-1") => true,
            _ => !is_placeholder(cell) && !self.confirms_one_way(squeezed(cell, &mut buffer)) && cell != "→",
        }
    }

    fn confirms_one_way(self, word: &[u8]) -> bool {
        match word {
            b"directed" | b"oneway" | b"forward" | b"fwd" | b"ft" | b">" | b"=>" => true,
            _ if self == Self::Direction && (is_bearing(word) || matches!(word, b"out" | b"outgoing")) => true,
            _ => answer(word) == Some(self != Self::TwoWayFlag),
        }
    }

    pub fn topic(self) -> &'static str {
        match self {
            Self::WayBack => "way back",
            Self::Minimum => "minimum",
            _ => "direction",
        }
    }

    /// `name` is the column as an option would choose it.
    pub fn warning(self, name: &str, cell: &str) -> String {
        match self {
            Self::Minimum => {
                format!("{name} is not read, but could be a lower bound; pass lower={name}, or lower=False to leave it")
            }
            Self::WayBack => format!(
                "{name} seems to be for the way back, but each row is read as one edge; \
                 give each way that exists a row of its own, or pass directed=True to do without the ways back"
            ),
            _ => warning_of_direction(&format!("{name} has {}", quoted(cell))),
        }
    }
}

/// `sign` says what suggests that edges lead another way.
pub(in crate::io) fn warning_of_direction(sign: &str) -> String {
    format!(
        "{sign}, but each edge is read as leading from its source to its target; \
         pass directed=False if all lead both ways, or directed=True to keep them so"
    )
}

/// For a table that is not text: the warning that a file would get if this column of it were not read. It takes
/// no more of the cells than it needs.
///
/// ```
/// use incgraph::io::{Options, warning_of_unread};
///
/// assert!(warning_of_unread("min_flow", ["0", "2"], &Options::default()).is_some());
/// assert!(warning_of_unread("Type", ["Directed"], &Options::default()).is_none());
/// ```
pub fn warning_of_unread(name: &str, cells: impl IntoIterator<Item: AsRef<str>>, options: &Options) -> Option<String> {
    let clue = Clue::of(name);
    let cell = cells.into_iter().take(clue.patience(options)).find(|cell| clue.is_borne_out(cell.as_ref()))?;
    Some(clue.warning(&quoted(name), cell.as_ref()))
}

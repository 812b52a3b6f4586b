//! What the name of a column says about it.

/// What a column can be for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io) enum Role {
    Source,
    Target,
    Capacity,
    Weight,
    Lower,
    OrderBy,
    Vertex,
    Demand,
    Supply,
}

/// The names that suggest a role, in tiers of falling strength.
struct Vocabulary {
    option: &'static str,
    tiers: &'static [&'static str],
    /// Names that often mean something else.
    vague: &'static str,
}

impl Role {
    pub const ENDS: [Self; 2] = [Self::Source, Self::Target];
    pub const NUMBERS: [Self; 3] = [Self::Capacity, Self::Weight, Self::Lower];

    fn vocabulary(self) -> Vocabulary {
        let (option, tiers, vague): (_, &[_], _) = match self {
            Self::Source => ("source", &["source", "from src", "origin sender u"], "start"),
            Self::Target => ("target", &["target", "to dst dest destination tgt", "sink receiver recipient v"], "end"),
            Self::Capacity => ("capacity", &["capacity", "cap capacities upper upperbound"], ""),
            Self::Weight => ("weight", &["weight", "weights cost costs unitcost length distance dist price"], "value"),
            Self::Lower => ("lower", &["lower lowerbound"], ""),
            Self::OrderBy => ("order_by", &[], ""),
            Self::Vertex => ("vertex", &["vertex node"], "id name label"),
            Self::Demand => ("demand", &["demand demands netdemand"], "amount quantity value"),
            Self::Supply => ("supply", &["supply supplies netsupply"], ""),
        };
        Vocabulary { option, tiers, vague }
    }

    /// The option of `read` that chooses it.
    pub fn option(self) -> &'static str {
        self.vocabulary().option
    }

    fn holds_labels(self) -> bool {
        matches!(self, Self::Source | Self::Target | Self::Vertex)
    }
}

/// How a name is written, surest first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io) enum Spelling {
    Exact,
    /// `FromNodeId` or `Cost (EUR)`.
    Longer,
    /// `start` or `value`.
    Vague,
    /// `cost_eur`, which counts only above numbers.
    WithUnit,
}

/// How well a name suggests a role. Less is better.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(in crate::io) struct Fit {
    pub spelling: Spelling,
    pub tier: usize,
}

const LABEL_SUFFIXES: [&str; 5] = ["id", "name", "label", "node", "vertex"];

const UNITS: &str = "mm cm m km mi ft meter meters metre metres kilometers kilometres mile miles feet nm \
    ns us ms s sec secs seconds mins minutes h hr hrs hour hours d day days \
    g kg t kt lb lbs ton tons tonne tonnes l litres liters gal bbl teu pcs unit units pallets seats pax veh vph \
    w kw mw gw kwh mwh gwh kva mva mvar bps kbps mbps gbps tbps kbit mbit gbit bits bytes kb mb gb tb mgd lps \
    usd eur gbp chf jpy cny inr cad aud nzd sek nok dkk pln czk brl mxn zar krw keur kusd \
    dollar dollars euro euros cent cents pounds";

/// Names that are typical of the ends of edges, but leave the direction to the order of the columns.
const END_NAMES: &str = "node vertex tail head parent child package dependency dependencies dependent dependson \
    requires caller callee importer imported imports module predecessor successor follower followee citing cited \
    before after prerequisite upstream downstream payer payee";

/// Names of columns that are surely no weight.
const IDLE_NAMES: &str = "id index key edge timestamp date datetime year";

/// Whether a word is among those of a list with blanks between them.
pub(in crate::io) fn is_in(list: &str, word: &str) -> bool {
    list.split_ascii_whitespace().any(|listed| listed == word)
}

/// The words of `min_flow`, `MinFlow` or `Min. flow`, in lower case.
pub(in crate::io) fn words(text: &str) -> Vec<String> {
    let (mut spaced, mut follows_small) = (String::new(), false);
    for c in text.chars() {
        spaced.extend((follows_small && c.is_uppercase()).then_some(' '));
        spaced.extend(if c.is_alphabetic() { c } else { ' ' }.to_lowercase());
        follows_small = c.is_lowercase();
    }
    spaced.split_whitespace().map(String::from).collect()
}

/// A name, ready to be compared.
#[derive(Clone, Debug, Default)]
pub(in crate::io) struct Name {
    /// Its letters up to any bracket, in lower case: `cost` of `Cost (EUR)`.
    letters: String,
    /// How many of those are left without a suffix: `from` of `FromNodeId`.
    stem_len: usize,
    has_brackets: bool,
    /// Numbered labels such as `u1` and `node2` are more likely vertices than names.
    is_numbered: bool,
}

impl Name {
    pub fn new(text: &str) -> Self {
        let outside = text.split(['(', '[', '{']).next().unwrap_or(text);
        let spelled = outside.replace('/', "per");
        let letters: String = spelled.chars().filter(|c| c.is_alphabetic()).flat_map(char::to_lowercase).collect();
        let shortened = |stem, suffix| str::strip_suffix(stem, suffix).filter(|rest| !rest.is_empty()).unwrap_or(stem);
        let stem_len = LABEL_SUFFIXES.into_iter().fold(&letters[..], shortened).len();
        let is_numbered = text.ends_with(|c: char| c.is_ascii_digit()) && !text.ends_with("m3");
        Self { letters, stem_len, has_brackets: outside.len() < text.len(), is_numbered }
    }

    pub fn stem(&self) -> &str {
        &self.letters[..self.stem_len]
    }

    pub fn suffix(&self) -> &str {
        &self.letters[self.stem_len..]
    }

    pub fn fit(&self, role: Role) -> Option<Fit> {
        let Vocabulary { tiers, vague, .. } = role.vocabulary();
        let word = if role.holds_labels() { self.stem() } else { &self.letters };
        let is_exact = word.len() == self.letters.len() && !self.has_brackets;
        let fit = |spelling, tier| Some(Fit { spelling, tier });
        match tiers.iter().position(|tier| is_in(tier, word)) {
            _ if self.is_numbered => None,
            Some(tier) => fit(if is_exact { Spelling::Exact } else { Spelling::Longer }, tier),
            // `start_node` leaves no doubt.
            None if is_in(vague, word) && word.len() < self.letters.len() => fit(Spelling::Longer, tiers.len()),
            None if is_in(vague, word) => fit(Spelling::Vague, tiers.len()),
            None if role.holds_labels() => None,
            None => {
                let has_unit = |listed| word.strip_prefix(listed).is_some_and(is_unit);
                let mut lists = tiers.iter().chain([&vague]);
                fit(Spelling::WithUnit, lists.position(|list| list.split_ascii_whitespace().any(has_unit))?)
            }
        }
    }

    /// Whether it is a name like `parent`, `callee` or `node2`.
    pub fn is_of_an_end(&self) -> bool {
        is_in(END_NAMES, self.stem())
    }

    pub fn is_numbered(&self) -> bool {
        self.is_numbered
    }

    pub fn is_idle(&self) -> bool {
        !self.is_numbered && is_in(IDLE_NAMES, self.stem())
    }
}

/// `km`, `inkm`, `gwhd`, `perunit` or `usdperkm`.
pub(super) fn is_unit(text: &str) -> bool {
    let measure = text.split_once("per").map_or(text, |(measure, _)| measure);
    let is_over_time = |time| measure.strip_suffix(time).is_some_and(|amount| amount.len() > 1 && is_in(UNITS, amount));
    is_in(UNITS, measure.strip_prefix("in").unwrap_or(measure))
        || is_in(UNITS, measure)
        || ["s", "h", "d", "day"].into_iter().any(is_over_time)
        || (measure.is_empty() && text.len() > "per".len())
}

/// The column that pandas writes for its index.
pub(in crate::io) fn is_index(name: &str) -> bool {
    name.is_empty() || name.starts_with("Unnamed: ")
}

/// Whether a name is the one that the caller asked for, but for case, blanks and underscores.
pub(in crate::io) fn is_same(name: &str, asked: &str) -> bool {
    let plain = |text: &str| text.trim().to_lowercase().replace(' ', "_");
    plain(name) == plain(asked)
}

/// Where the caller's name stands among these.
pub(in crate::io) fn position<'a>(mut names: impl Iterator<Item = &'a str> + Clone, asked: &str) -> Option<usize> {
    names.clone().position(|name| name == asked).or_else(|| names.position(|name| is_same(name, asked)))
}

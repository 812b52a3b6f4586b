//! Headers among the rows, as when tables were joined or a data frame was made without its header.

/// The usual names of an edge's two ends.
const CLASSIC: [[&str; 2]; 3] = [["source", "target"], ["from", "to"], ["src", "dst"]];

#[inline]
fn is_same_pair(names: [&str; 2], cells: [&str; 2]) -> bool {
    names[0].eq_ignore_ascii_case(cells[0]) && names[1].eq_ignore_ascii_case(cells[1])
}

pub(in crate::io) fn is_classic_pair(cells: [&str; 2]) -> bool {
    CLASSIC.into_iter().any(|names| is_same_pair(names, cells))
}

/// The pairs of ends that would be a header sooner than an edge.
#[derive(Default)]
pub(in crate::io) struct StrayHeaders {
    pairs: Vec<[String; 2]>,
}

impl StrayHeaders {
    /// `own` is the table's header, if it has one. A name that is a vertex in another of the `rows` is no sign of one.
    pub fn new<'a>(own: Option<[&str; 2]>, rows: impl Iterator<Item = [&'a str; 2]> + Clone) -> Self {
        let names_a_vertex = |names: [&str; 2]| {
            let others = rows.clone().filter(|&ends| !is_same_pair(names, ends));
            others.flatten().any(|label| names.iter().any(|name| name.eq_ignore_ascii_case(label)))
        };
        let pairs = CLASSIC.into_iter().chain(own).filter(|&names| !names_a_vertex(names));
        Self { pairs: pairs.map(|names| names.map(String::from)).collect() }
    }

    #[inline]
    pub fn contains(&self, ends: [&str; 2]) -> bool {
        self.pairs.iter().any(|[source, target]| is_same_pair([source, target], ends))
    }
}

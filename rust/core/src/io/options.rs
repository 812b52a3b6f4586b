//! What a caller can settle about a file.

use super::columns::names::Role;

/// A kind of file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Format {
    /// A table with commas, semicolons, bars or tabs between its cells.
    Csv,
    /// A table with tabs between its cells.
    Tsv,
    /// A table with blanks between its cells, as SNAP publishes.
    EdgeList,
    /// The DIMACS problems `min`, `max`, `sp` and `asn`.
    Dimacs,
    /// A real, integer or pattern matrix.
    MatrixMarket,
    /// Graphviz DOT. A label is the node's id.
    Dot,
    /// Lines such as `a -> b`.
    Arrows,
    /// Lines such as `target: needs`, with an edge from the target to each need.
    Make,
    /// NetworkX's edge list: two labels, and a dictionary of attributes.
    NetworkX,
    /// The road networks of transport research.
    Tntp,
}

/// Which of a table's columns, or of an edge's attributes, plays a role.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub enum Column {
    /// The one that the header suggests, if any.
    #[default]
    Auto,
    /// None, whatever the header says.
    Absent,
    /// The one with this name, in any letter case.
    Named(String),
    /// The one at this position, counted from 0.
    At(usize),
}

/// What is left at its default is judged from the file.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Options {
    /// The kind of file.
    pub format: Option<Format>,
    /// Whether a table's first row names its columns.
    pub header: Option<bool>,
    /// The ASCII character between cells. A space stands for any run of blanks.
    pub delimiter: Option<char>,
    /// The decimal mark, a point or a comma. The other one then groups thousands.
    pub decimal: Option<char>,
    /// The characters that start a comment in a table; by default `#` and `%`.
    pub comment: Option<String>,
    /// Where edges start.
    pub source: Column,
    /// Where edges end.
    pub target: Column,
    /// Their capacities.
    pub capacity: Column,
    /// Their weights.
    pub weight: Column,
    /// Their lower bounds.
    pub lower: Column,
    /// Numbers, ISO 8601 times or times of day by which to sort the rows. Ties keep their order.
    pub order_by: Column,
    /// With `false` each row is an edge both ways. With `true` it is one edge, even in an undirected format.
    pub directed: Option<bool>,
    /// Whether a table's last row holds totals, and is no edge.
    pub footer: Option<bool>,
    /// The characters that part the vertices of a list in a table's cell. With none, each cell is one label.
    pub split: Option<String>,
    /// The decimal places to which fractions are rounded: 9 by default, and 18 at most.
    pub decimals: u8,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            format: None,
            header: None,
            delimiter: None,
            decimal: None,
            comment: None,
            source: Column::Auto,
            target: Column::Auto,
            capacity: Column::Auto,
            weight: Column::Auto,
            lower: Column::Auto,
            order_by: Column::Auto,
            directed: None,
            footer: None,
            split: None,
            decimals: 9,
        }
    }
}

impl Options {
    pub(super) fn columns(&self) -> [&Column; 6] {
        [&self.source, &self.target, &self.capacity, &self.weight, &self.lower, &self.order_by]
    }

    pub(super) fn column(&self, role: Role) -> &Column {
        self.columns().get(role as usize).copied().unwrap_or(&Column::Auto)
    }

    pub(super) fn chooses_columns(&self) -> bool {
        self.columns().into_iter().any(Column::is_chosen)
    }

    pub(super) fn chooses_ends(&self) -> bool {
        self.source.is_chosen() || self.target.is_chosen()
    }

    pub(super) fn asks_for_table(&self) -> bool {
        let splits_cells = self.split.as_ref().is_some_and(|separators| !separators.is_empty());
        self.delimiter.is_some() || self.header == Some(true) || self.footer == Some(true) || splits_cells
    }

    pub(super) fn comment_marks(&self) -> Vec<char> {
        self.comment.as_deref().unwrap_or("#%").chars().collect()
    }
}

impl Column {
    pub(super) fn is_chosen(&self) -> bool {
        matches!(self, Self::Named(_) | Self::At(_))
    }
}

//! Everything that can go wrong.

mod kind;

use crate::Vertex;
pub use kind::ErrorKind;

/// A result whose error is this crate's [`Error`].
pub type Result<T> = std::result::Result<T, Error>;

/// Why a call failed. The graph is then as it was, except that a batch of insertions which ends in
/// [`Error::Interrupted`] or [`Error::Stalled`] leaves a prefix of its rows.
#[derive(Clone, Debug, PartialEq, Eq, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// An argument makes no sense. The message names it, and [`Error::kind`] tells the cause.
    #[error("{0}")]
    Invalid(String),
    /// A number or a size is past the engine's range.
    #[error("{0}")]
    Overflow(String),
    /// The graph does not have this vertex.
    #[error("vertex {0} is not in the graph")]
    UnknownVertex(Vertex),
    /// The graph has no edge with this id.
    #[error("there is no edge {0}")]
    UnknownEdge(usize),
    /// An edge would close a cycle in a graph that rejects them, or a cyclic graph was asked for
    /// its order.
    #[error("the vertices {cycle:?} form a cycle")]
    Cycle {
        /// The cycle's vertices, from the source of its newest edge.
        cycle: Vec<Vertex>,
        /// The row of the batch that was rejected, if one was.
        row: Option<usize>,
    },
    /// The problem has no solution.
    #[error("no solution exists: too little can leave the {} vertices of the cut", cut.len())]
    Infeasible {
        /// Vertices that must send out more than the edges leaving them can carry; for a path,
        /// those reachable from the source; for an assignment, sources with too few targets among them.
        cut: Vec<Vertex>,
    },
    /// The problem has no finite optimum.
    #[error("no finite optimum exists")]
    Unbounded {
        /// The negative cycle, or the path of infinite capacity.
        edges: Vec<usize>,
    },
    /// The checker refused a witness.
    #[error("{0}")]
    WrongWitness(String),
    /// A file is broken, ambiguous or past a limit.
    #[error("{}{message}", line.map(|line| format!("line {line}: ")).unwrap_or_default())]
    Format {
        /// Where, counted from 1.
        line: Option<usize>,
        /// What is wrong.
        message: String,
    },
    /// The system would not grant the memory that a file or a batch needs.
    #[error("there is not enough memory for this input")]
    OutOfMemory,
    /// The monitor asked to stop.
    #[error("interrupted")]
    Interrupted,
    /// The interior point method ran out of precision before it had a flow or a proof.
    #[error("the interior point method ran out of precision on these numbers")]
    Stalled,
    /// A watch was asked for its solution inside a transaction, whose changes it has yet to solve.
    #[error("a watch has no solution inside a transaction; ask once that has ended")]
    InTransaction,
}

impl Error {
    /// The cause, for a caller that handles some and not others.
    pub fn kind(&self) -> ErrorKind {
        match self {
            Self::Invalid(message) => ErrorKind::of_message(split_row(message).map_or(message, |(_, rest)| rest)),
            Self::Overflow(_) => ErrorKind::Overflow,
            Self::UnknownVertex(_) => ErrorKind::UnknownVertex,
            Self::UnknownEdge(_) => ErrorKind::UnknownEdge,
            Self::Cycle { .. } => ErrorKind::Cycle,
            Self::Infeasible { .. } => ErrorKind::Infeasible,
            Self::Unbounded { .. } => ErrorKind::Unbounded,
            Self::WrongWitness(_) => ErrorKind::WrongWitness,
            Self::Format { .. } => ErrorKind::Format,
            Self::OutOfMemory => ErrorKind::OutOfMemory,
            Self::Interrupted => ErrorKind::Interrupted,
            Self::Stalled => ErrorKind::Stalled,
            Self::InTransaction => ErrorKind::InTransaction,
        }
    }

    /// The row of a batch that was refused, counted from 0.
    pub fn row(&self) -> Option<usize> {
        match self {
            Self::Invalid(message) | Self::Overflow(message) => Some(split_row(message)?.0),
            Self::Cycle { row, .. } => *row,
            _ => None,
        }
    }

    /// Line 0 is no line: the file is empty, or there is no file.
    pub(crate) fn format(line: Option<usize>, message: impl Into<String>) -> Self {
        Self::Format { line: line.filter(|&line| line > 0), message: message.into() }
    }

    /// Names the row of a batch in the message.
    pub(crate) fn in_row(self, row: usize) -> Self {
        match self {
            Self::Invalid(message) => Self::Invalid(format!("row {row}: {message}")),
            Self::Overflow(message) => Self::Overflow(format!("row {row}: {message}")),
            other => other,
        }
    }
}

/// Undoes [`Error::in_row`].
fn split_row(message: &str) -> Option<(usize, &str)> {
    let (row, rest) = message.strip_prefix("row ")?.split_once(": ")?;
    Some((row.parse().ok()?, rest))
}

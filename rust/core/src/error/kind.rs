//! Tells errors apart without their text.
//!
//! [`Error::Invalid`] holds a message and nothing else, and programs match on it, so it can neither gain a field nor
//! give up its causes to new variants. Each of its messages is therefore made from a template in one table, and the
//! same table leads from a message back to its kind.

use std::fmt::Display;

use super::Error;

/// The cause of an [`Error`]. It is finer than the variants, as it divides [`Error::Invalid`].
///
/// ```
/// use incgraph::{ErrorKind, IncrementalGraph};
///
/// let mut graph = IncrementalGraph::default();
/// let error = graph.insert_edges([(0, 1, 5, 1), (1, 2, -5, 1)]).unwrap_err();
/// assert_eq!((error.kind(), error.row()), (ErrorKind::Negative, Some(1)));
/// ```
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// A float is NaN or minus infinity, or a text is no decimal number.
    NotANumber,
    /// A number must be finite, and is not.
    Infinite,
    /// A capacity or another amount is negative.
    Negative,
    /// A lower bound exceeds its edge's capacity.
    LowerAboveCapacity,
    /// The demands do not sum to zero.
    UnbalancedDemands,
    /// A max flow has the same vertex at both ends.
    SourceIsTarget,
    /// An epsilon is negative or not finite.
    InvalidEpsilon,
    /// Two columns differ in length.
    LengthMismatch,
    /// A batch names an edge twice.
    DuplicateEdge,
    /// A vertex cannot be removed, as an open watch names it.
    VertexInUse,
    /// The graph has no such watch.
    UnknownWatch,
    /// The watch has been closed.
    ClosedWatch,
    /// The call does not apply to the watch's problem.
    WrongProblem,
    /// A watch of distances has no source.
    NoSources,
    /// An edge would close a cycle in a [`LinkCutForest`](crate::structures::LinkCutForest).
    AlreadyConnected,
    /// No path of such a forest joins two vertices.
    NotConnected,
    /// Any other [`Error::Invalid`].
    InvalidArgument,
    /// [`Error::Overflow`].
    Overflow,
    /// [`Error::UnknownVertex`].
    UnknownVertex,
    /// [`Error::UnknownEdge`].
    UnknownEdge,
    /// [`Error::Cycle`].
    Cycle,
    /// [`Error::Infeasible`].
    Infeasible,
    /// [`Error::Unbounded`].
    Unbounded,
    /// [`Error::WrongWitness`].
    WrongWitness,
    /// [`Error::Format`].
    Format,
    /// [`Error::OutOfMemory`].
    OutOfMemory,
    /// [`Error::Interrupted`].
    Interrupted,
    /// [`Error::Stalled`].
    Stalled,
    /// A list of a problem names a vertex twice.
    DuplicateVertex,
    /// [`Error::InTransaction`].
    InTransaction,
}

/// The first template that fits a message decides. Only the first one quotes a caller's text.
const TEMPLATES: &[(ErrorKind, &str)] = &[
    (ErrorKind::NotANumber, "{} is not a {}"),
    (ErrorKind::Infinite, "{} must be finite, got {}"),
    (ErrorKind::Negative, "{} must not be negative, got {}"),
    (ErrorKind::LowerAboveCapacity, "lower {} exceeds capacity {}"),
    (ErrorKind::UnbalancedDemands, "demands must sum to zero, but sum to {}"),
    (ErrorKind::SourceIsTarget, "source and target of a max flow must differ"),
    (ErrorKind::InvalidEpsilon, "epsilon must be finite and at least 0, got {}"),
    (ErrorKind::LengthMismatch, "{} has {} rows, but there are {} edges"),
    (ErrorKind::DuplicateEdge, "edge {} is given twice"),
    (ErrorKind::DuplicateVertex, "a vertex is given twice in {}"),
    (ErrorKind::VertexInUse, "the vertex cannot be removed while watch {} names it"),
    (ErrorKind::UnknownWatch, "the graph has no watch {}"),
    (ErrorKind::ClosedWatch, "the watch is closed"),
    (ErrorKind::WrongProblem, "only {} has {}"),
    (ErrorKind::NoSources, "distances need at least one source"),
    (ErrorKind::AlreadyConnected, "vertices {} and {} are already connected"),
    (ErrorKind::NotConnected, "vertices {} and {} are not connected"),
];

impl ErrorKind {
    /// The [`Error::Invalid`] of this kind, with the gaps of its template filled.
    #[cold]
    pub(crate) fn error(self, details: &[&dyn Display]) -> Error {
        let template = TEMPLATES.iter().find(|(kind, _)| *kind == self).map_or("{}", |(_, template)| template);
        let mut details = details.iter().map(ToString::to_string);
        Error::Invalid(template.split("{}").map(|text| text.to_owned() + &details.next().unwrap_or_default()).collect())
    }

    pub(super) fn of_message(message: &str) -> Self {
        TEMPLATES.iter().find(|(_, template)| fits(message, template)).map_or(Self::InvalidArgument, |&(kind, _)| kind)
    }
}

fn fits(message: &str, template: &str) -> bool {
    let mut texts = template.split("{}");
    let rest = message.strip_prefix(texts.next().unwrap_or_default());
    rest.and_then(|rest| texts.try_fold(rest, |rest, text| Some(rest.split_once(text)?.1))).is_some()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_message_leads_back_to_its_kind_and_row() {
        for &(kind, template) in TEMPLATES {
            let error = kind.error(&vec![&"7" as &dyn Display; template.matches("{}").count()]);
            assert_eq!((error.kind(), error.row(), error.to_string()), (kind, None, template.replace("{}", "7")));
            assert_eq!((error.clone().in_row(3).kind(), error.in_row(3).row()), (kind, Some(3)));
        }
    }

    #[test]
    fn quoted_text_does_not_mislead() {
        let error = "row 1: the watch is closed".parse::<crate::Value>().unwrap_err();
        assert_eq!((error.kind(), error.row()), (ErrorKind::NotANumber, None));
    }
}

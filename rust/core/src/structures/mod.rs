//! Data structures that know nothing of flows, engines or events.

pub(crate) mod arena;
pub(crate) mod link_cut;
pub(crate) mod union_find;

use arena::{Id, id_type};

id_type!(
    /// A vertex of a network inside a solver or a structure.
    Node
);
id_type!(
    /// An edge of a network inside a solver or a structure.
    ArcId
);
id_type!(
    /// An arc with a direction of travel: along it, or against it.
    Dart
);

impl Dart {
    pub fn of(arc: ArcId, against: bool) -> Self {
        Self::new(2 * arc.index() + usize::from(against))
    }

    pub fn arc(self) -> ArcId {
        ArcId::new(self.index() / 2)
    }

    pub fn is_against(self) -> bool {
        self.0 & 1 == 1
    }

    pub fn reversed(self) -> Self {
        Self(self.0 ^ 1)
    }

    /// `value` as seen when travelling this way.
    pub fn signed(self, value: i128) -> i128 {
        if self.is_against() { -value } else { value }
    }

    /// The arc's `[tail, head]` in the order of travel.
    pub fn orient<T>(self, [tail, head]: [T; 2]) -> [T; 2] {
        if self.is_against() { [head, tail] } else { [tail, head] }
    }
}

/// What the min-ratio cycle problem knows of an edge, or of a path, in fixed point. Sums are
/// exact, so gradients that cancel around a cycle cancel to the last bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slope {
    pub length: i128,
    pub gradient: i128,
}

impl Slope {
    pub fn reversed(self) -> Self {
        Self { length: self.length, gradient: -self.gradient }
    }
}

impl std::ops::Add for Slope {
    type Output = Self;

    fn add(self, other: Self) -> Self {
        Self {
            length: self.length.saturating_add(other.length),
            gradient: self.gradient.saturating_add(other.gradient),
        }
    }
}

//! The nodes, arcs and darts of a network inside a solver or a structure.

use super::arena::{Id, id_type};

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

    /// `[along, against]`.
    pub fn both(arc: ArcId) -> [Self; 2] {
        [Self::of(arc, false), Self::of(arc, true)]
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

    /// A path that runs along the arc, in the order and direction of travel.
    pub fn orient_path(self, path: &[Self]) -> impl Iterator<Item = Self> {
        (0..path.len())
            .map(move |step| if self.is_against() { path[path.len() - 1 - step].reversed() } else { path[step] })
    }

    /// The arc's `[tail, head]` in the order of travel.
    pub fn orient<T>(self, [tail, head]: [T; 2]) -> [T; 2] {
        if self.is_against() { [head, tail] } else { [tail, head] }
    }
}

//! Data structures that know nothing of flows, engines or events.

pub(crate) mod arena;
pub(crate) mod cover;
pub(crate) mod degree_reduction;
pub(crate) mod link_cut;
pub(crate) mod multigraph;
pub(crate) mod repair;
pub(crate) mod spanner;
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

/// What the min-ratio cycle problem knows of an edge, or of a path, in fixed point. Sums are
/// exact, so gradients that cancel around a cycle cancel to the last bit.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct Slope {
    pub length: i128,
    pub gradient: i128,
}

impl Slope {
    pub fn reversed(self) -> Self {
        Self { length: self.length, gradient: self.gradient.saturating_neg() }
    }

    /// As seen when travelling along `dart`.
    pub fn towards(self, dart: Dart) -> Self {
        if dart.is_against() { self.reversed() } else { self }
    }

    pub fn ratio(self) -> f64 {
        self.gradient as f64 / self.length.max(1) as f64
    }
}

impl std::iter::Sum for Slope {
    fn sum<Slopes: Iterator<Item = Self>>(slopes: Slopes) -> Self {
        slopes.fold(Self::default(), std::ops::Add::add)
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

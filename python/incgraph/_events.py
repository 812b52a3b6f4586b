"""What a graph reports. The native module builds these by position."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Any

from . import _html
from ._text import shown
from ._watch import Watch


@dataclass(frozen=True, slots=True, repr=False)
class Event:
    """Something that became true with a change of `edge`. A batch that is one change gives its last id."""

    edge: int

    def _fields(self) -> dict[str, Any]:
        return {field.name: getattr(self, field.name) for field in fields(self)}

    def _repr_html_(self) -> str:
        return _html.table(type(self).__name__, list(self._fields()), [self._fields().values()], 1)

    def __repr__(self) -> str:
        parts = (f"{name}={shown(value)}" for name, value in self._fields().items())
        return f"{type(self).__name__}({', '.join(parts)})"


@dataclass(frozen=True, slots=True, repr=False)
class CycleDetected(Event):
    """An acyclic graph got a cycle. A shortest one has these vertices and edges, from the new edge on."""

    cycle: tuple[Hashable, ...]
    edges: tuple[int, ...]


@dataclass(frozen=True, slots=True, repr=False)
class CyclesCleared(Event):
    """The last cycle is gone."""


@dataclass(frozen=True, slots=True, repr=False)
class SccSplit(Event):
    """The component that was named `component` fell into `parts`, whose names come earliest first."""

    component: Hashable
    parts: tuple[Hashable, ...]


@dataclass(frozen=True, slots=True, repr=False)
class SccMerged(Event):
    """The components named in `absorbed` joined `component`, which now has `size` vertices."""

    component: Hashable
    absorbed: tuple[Hashable, ...]
    size: int


@dataclass(frozen=True, slots=True, repr=False)
class ThresholdReached(Event):
    """A watch's optimum met its threshold. `value` is that of a solution which meets it."""

    watch: Watch[Any]
    value: int | float


@dataclass(frozen=True, slots=True, repr=False)
class Improved(Event):
    """A watch's value got better."""

    watch: Watch[Any]
    value: int | float


@dataclass(frozen=True, slots=True, repr=False)
class ThresholdLost(Event):
    """A watch's optimum no longer meets its threshold."""

    watch: Watch[Any]


@dataclass(frozen=True, slots=True, repr=False)
class Worsened(Event):
    """A watch's value got worse, or is finite again. `value` is `None` if there is no solution any more."""

    watch: Watch[Any]
    value: int | float | None


@dataclass(frozen=True, slots=True, repr=False)
class Unbounded(Event):
    """A watch has no finite optimum left. `edges` is the negative cycle, or the path of infinite capacity."""

    watch: Watch[Any]
    edges: tuple[int, ...]


@dataclass(frozen=True, slots=True, repr=False)
class DistancesChanged(Event):
    """`count` vertices have another distance, or have gained or lost theirs. `watch.changes()` names them."""

    watch: Watch[Any]
    count: int

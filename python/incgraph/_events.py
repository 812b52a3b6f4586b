"""What a graph reports. The native module builds these by position."""

from collections.abc import Hashable
from dataclasses import dataclass, fields
from typing import Any

from . import _html
from ._text import shown
from ._watch import Watch


@dataclass(frozen=True, slots=True, repr=False)
class Event:
    """Something that became true with the insertion whose id is `edge`."""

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
    """The graph's first cycle: its vertices from the new edge's source, and its edges from the new one."""

    cycle: tuple[Hashable, ...]
    edges: tuple[int, ...]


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
    """A watch's value changed."""

    watch: Watch[Any]
    value: int | float


@dataclass(frozen=True, slots=True, repr=False)
class Unbounded(Event):
    """A watch has no finite optimum left. `edges` is the negative cycle, or the path of infinite capacity."""

    watch: Watch[Any]
    edges: tuple[int, ...]

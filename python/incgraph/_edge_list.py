"""Edges by column, on their way into a graph or out of one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _columns, _html
from ._labels import from_numpy_time
from ._text import counted, warn


@dataclass(frozen=True, repr=False, eq=False)
class EdgeList:
    """What `read` and the `from_...` functions give, and `insert_edges` takes.

    Attributes:
        sources, targets: A label for each edge.
        capacity, weight: A number for each edge, or one for all.
        lower: A least flow for each edge, for `min_cost_flow`.
        demands: What each vertex must receive, negative at sources.
        source, target: The terminals of a max flow.
        isolated: Vertices without edges.
        ids: For the edges of a graph that has lost some, their ids there. `insert_edges` gives new ones.
        undirected: Whether these are the edges of an undirected graph, each of them both ways.
    """

    sources: Any
    targets: Any
    capacity: Any = 1
    weight: Any = 1
    _: KW_ONLY
    lower: Any = None
    demands: dict[Hashable, Any] | None = None
    source: Hashable | None = None
    target: Hashable | None = None
    isolated: Sequence[Hashable] = ()
    ids: Any = None
    undirected: bool = False

    def __post_init__(self) -> None:
        for name in ("capacity", "weight"):
            if np.isscalar(number := getattr(self, name)):
                object.__setattr__(self, name, np.broadcast_to(number, len(self)))

    @classmethod
    def _from_native(cls, table: tuple[list[Any], Any]) -> "EdgeList":
        columns, ids = table
        return cls(*columns, ids=ids)

    def _ids(self) -> NDArray[Any]:
        return np.arange(len(self)) if self.ids is None else np.asarray(self.ids)

    def _by_id(self) -> Iterator[tuple[int, tuple[Any, ...]]]:
        return zip(self._ids().tolist(), self, strict=True)

    def __len__(self) -> int:
        return len(self.sources)

    def __iter__(self) -> Iterator[tuple[Any, ...]]:
        """The edges as (source, target, capacity, weight), in Python's own types."""
        columns = [_values(column, len(self)) for column in (self.sources, self.targets, self.capacity, self.weight)]
        return zip(*columns, strict=True)

    def _has_lower_bounds(self) -> bool:
        return self.lower is not None and bool(np.any(self.lower))

    def _batch(self, capacity: Any, weight: Any) -> _columns.Batch:
        """A capacity or weight other than the default 1 replaces the list's own."""
        if self._has_lower_bounds():
            warn("a graph has no lower bounds, so these are left out; min_cost_flow honours them")
        pairs = ((capacity, self.capacity), (weight, self.weight))
        numbers = [own if type(given) is int and given == 1 else given for given, own in pairs]
        return _columns.from_columns(self.sources, self.targets, *numbers)

    def _table(self) -> dict[str, NDArray[Any]]:
        columns = {"source": self.sources, "target": self.targets, "capacity": self.capacity, "weight": self.weight}
        columns |= {} if self.lower is None else {"lower": self.lower}
        return {"edge": self._ids()} | {
            name: column if isinstance(column, np.ndarray) else np.fromiter(_values(column, len(self)), object)
            for name, column in columns.items()
        }

    def _summary(self) -> str:
        parts = [counted(len(self), "edge")]
        parts += ["lower bounds"] if self._has_lower_bounds() else []
        parts += [counted(len(self.demands), "demand")] if self.demands else []
        parts += [f"from {self.source!r} to {self.target!r}"] if self.source is not None else []
        return f"EdgeList: {', '.join(parts)}"

    def __repr__(self) -> str:
        return f"<{self._summary()}>"

    def _repr_html_(self) -> str:
        return _html.table(self._summary(), ("source", "target", "capacity", "weight"), self, len(self))


def _values(column: Any, rows: int) -> Iterator[Any]:
    if isinstance(column, np.ndarray) and column.dtype.kind in "mM":
        return map(from_numpy_time, column)
    if isinstance(column, np.ndarray):
        return (value for start in range(0, len(column), 4096) for value in column[start : start + 4096].tolist())
    return iter(column) if hasattr(column, "__iter__") else repeat(column, rows)

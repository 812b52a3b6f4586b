"""Edges by column, on their way into a graph or out of one."""

from collections.abc import Hashable, Iterator, Sequence
from dataclasses import KW_ONLY, dataclass
from itertools import repeat
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _columns, _html
from ._label_column import label_column
from ._labels import from_numpy_time
from ._text import counted, listed, warn


@dataclass(frozen=True, repr=False, eq=False)
class EdgeList:
    """What `read` and the `from_...` functions give, and `insert_edges` takes.

    Attributes:
        sources, targets: A label for each edge.
        capacity, weight: A number for each edge, or one for all.
        lower: A least flow for each edge or one for all, or `None` if there is none.
        demands: What each vertex must receive, negative at sources.
        source, target: The terminals of a max flow.
        isolated: Vertices without edges.
        ids: For the edges of a graph that has lost some, their ids there. `insert_edges` gives new ones.
        undirected: Whether these are the edges of an undirected graph, each of them both ways.
        unread: The names, or else the positions, of the columns and attributes of the input that were not read.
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
    unread: Sequence[Hashable] = ()

    def __post_init__(self) -> None:
        for name in ("capacity", "weight"):
            if np.isscalar(number := getattr(self, name)):
                object.__setattr__(self, name, np.broadcast_to(number, len(self)))

    @classmethod
    def _from_native(cls, table: tuple[list[Any], Any, Any]) -> "EdgeList":
        (sources, targets, *numbers), ids, lower = table
        return cls(label_column(sources), label_column(targets), *numbers, ids=ids, lower=lower)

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

    def _lower_by_id(self) -> dict[int, Any]:
        """Empty if there are no lower bounds."""
        return (
            {} if self.lower is None else dict(zip(self._ids().tolist(), _values(self.lower, len(self)), strict=True))
        )

    def _batch(self, capacity: Any, weight: Any, lower: Any) -> _columns.Batch:
        """A number other than the default replaces the list's own."""
        capacity, weight = (
            own if _columns.is_default(given, 1) else given
            for given, own in ((capacity, self.capacity), (weight, self.weight))
        )
        lower = self._own_lower(capacity) if _columns.is_default(lower, 0) else lower
        return _columns.from_columns(self.sources, self.targets, capacity, weight, lower)

    def _own_lower(self, capacity: Any) -> Any:
        """A list that is sound as it stands can always be inserted, if need be without its lower bounds."""
        if not self._has_lower_bounds():
            return None
        is_meant = capacity is self.capacity and not np.all(np.equal(capacity, 1))
        is_comparable = not is_meant and np.shape(capacity) in ((), (len(self),))
        if np.any(np.less(self.lower, 0)):
            warn("a graph has no negative lower bounds, so all are left out; min_cost_flow honours them")
        elif is_comparable and np.any(np.greater(self.lower, capacity)):
            warn("the lower bounds are left out, as they exceed these capacities")
        else:
            return self.lower
        return None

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
        parts += [f"unread: {listed(self.unread)}"] if self.unread else []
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

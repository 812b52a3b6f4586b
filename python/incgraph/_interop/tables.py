"""Edges, solutions and events as pandas or Polars tables."""

import importlib
from collections.abc import Iterable
from datetime import datetime
from typing import Any

import numpy as np

from .._edge_list import EdgeList
from .._events import Event
from .._graph import IncrementalGraph
from .._solutions import Solution
from .._text import shown


def _event_table(events: Iterable[Any]) -> dict[str, list[Any]]:
    rows = []
    for event in events:
        if not isinstance(event, Event):
            raise TypeError(f"expected a graph, an EdgeList, a solution or events, got {shown(event)} in the list")
        row: dict[str, Any] = {"event": type(event).__name__} | event._fields()
        rows.append(row | ({"watch": row["watch"]._index} if "watch" in row else {}))
    names = dict.fromkeys(["event", "edge", *(name for row in rows for name in row)])
    return {name: [row.get(name) for row in rows] for name in names}


def to_dataframe(data: IncrementalGraph | EdgeList | Solution | Iterable[Event], *, library: str = "pandas") -> Any:
    """A "pandas" or "polars" table of a graph's edges, of a solution's, or of a list of events.

    A flow has a row for every edge, a path or a matching for each of its own. Events give their
    watch by its number.

    It takes time in proportion to the edges of the graph, or to the events.
    """
    if library not in ("pandas", "polars"):
        raise ValueError(f"library must be 'pandas' or 'polars', got {shown(library)}")
    source = data.edges() if isinstance(data, IncrementalGraph) else data
    table: dict[str, Any] = source._table() if isinstance(source, EdgeList | Solution) else _event_table(source)
    module = importlib.import_module(library)
    return module.DataFrame({name: _series(module, column) for name, column in table.items()})


def _series(module: Any, column: Any) -> Any:
    """A column in a type that keeps every value as it is."""
    if isinstance(column, np.ndarray) and column.dtype != object:
        return np.array(column)
    values = list(column)
    present = [value for value in values if value is not None]
    kinds = {type(value) for value in present}
    is_small = all(abs(value) < 2 ** (63 if kinds == {int} else 53) for value in present if type(value) is int)
    are_moments = kinds == {datetime} and all(value.tzinfo is None and 1677 < value.year < 2262 for value in present)
    is_plain = are_moments or kinds <= {str} or (kinds <= {int, float} and is_small)
    if module.__name__ == "pandas":
        has_gaps = kinds == {int} and len(present) < len(values)
        return module.Series(values, dtype=object if not is_plain else "Int64" if has_gaps else None)
    parts = {type(part) for value in present if type(value) is tuple for part in value}
    if kinds == {tuple} and parts in ({int}, {str}):
        return module.Series([value and list(value) for value in values])
    return module.Series(values, strict=False) if is_plain else module.Series(values, dtype=module.Object)

"""To and from NetworkX, SciPy, pandas and Polars. None of them is imported before it is needed."""

import importlib
import math
from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np

from . import _columns, _native
from ._edge_list import EdgeList
from ._events import Event
from ._files.reading import COLUMNS, Column, checked_column, warn_of_unread
from ._graph import IncrementalGraph
from ._solutions import Solution
from ._text import shown, warn


def from_networkx(
    graph: Any,
    *,
    capacity: Hashable = "capacity",
    weight: Hashable = "weight",
    demand: Hashable = "demand",
    default_weight: Any = None,
) -> EdgeList:
    """The edges of any NetworkX graph; the keywords name its attributes.

    As in NetworkX, a missing capacity is infinite and an undirected edge leads both ways. A missing
    weight is `default_weight`, or 1.
    """
    if not hasattr(graph, "is_directed"):
        raise TypeError(f"graph must be a NetworkX graph, got {shown(graph)}")
    edges = list(graph.edges(data=True))
    if not graph.is_directed():
        edges = [edge for u, v, data in edges for edge in [(u, v, data), (v, u, data)][: 1 if u == v else 2]]
    demands = {vertex: data[demand] for vertex, data in graph.nodes(data=True) if demand in data}
    if demands and default_weight is None and any(weight not in data for *_, data in edges):
        warn("a missing weight is read as 1, but as 0 by NetworkX's flow functions; pass default_weight= to settle it")
    return EdgeList(
        [u for u, _, _ in edges],
        [v for _, v, _ in edges],
        [data.get(capacity, math.inf) for *_, data in edges],
        [data.get(weight, 1 if default_weight is None else default_weight) for *_, data in edges],
        demands=demands or None,
        isolated=[vertex for vertex, degree in graph.degree if degree == 0],
    )


def from_scipy(matrix: Any, *, values: str = "weight") -> EdgeList:
    """An edge from i to j for each entry of a sparse matrix, or each non-zero one of an array.

    `values` says whether the entries are "weight" or "capacity". As in `scipy.sparse.csgraph`, a
    stored zero is an edge, and repeated entries add up.
    """
    if values not in ("weight", "capacity"):
        raise ValueError(f"values must be 'weight' or 'capacity', got {shown(values)}")
    if not (hasattr(matrix, "tocoo") or isinstance(matrix, np.ndarray)):
        raise TypeError(f"matrix must be a SciPy sparse matrix or a NumPy array, got {shown(matrix)}")
    if matrix.ndim != 2:
        raise ValueError(f"matrix must have two dimensions, got shape {matrix.shape}")
    if isinstance(matrix, np.ndarray):
        rows, columns = np.nonzero(matrix)
        data = np.asarray(matrix)[rows, columns]
    else:
        entries = matrix.tocoo(copy=True)
        entries.sum_duplicates()
        rows, columns, data = entries.row, entries.col, entries.data
    data = data.astype(np.int64) if data.dtype == bool else data
    return EdgeList(rows, columns, weight=data) if values == "weight" else EdgeList(rows, columns, data)


def from_dataframe(
    frame: Any,
    *,
    source: Column = None,
    target: Column = None,
    capacity: Column = None,
    weight: Column = None,
    lower: Column = None,
    order_by: Column = None,
) -> EdgeList:
    """The rows of a pandas or Polars data frame. Columns are found or chosen as in `read`."""
    is_pandas = hasattr(frame, "iloc")
    if not hasattr(frame, "columns") or not (is_pandas or hasattr(frame, "get_columns")):
        raise TypeError(f"frame must be a pandas or Polars DataFrame, got a {type(frame).__name__}")
    names = list(frame.columns)
    series = [frame.iloc[:, at] for at in range(len(names))] if is_pandas else frame.get_columns()
    numeric = [at for at, s in enumerate(series) if (s.dtype.kind in "iuf" if is_pandas else s.dtype.is_numeric())]
    choices = dict(zip(COLUMNS, (source, target, capacity, weight, lower, order_by), strict=True))
    # A pandas column may be named by an integer, and that goes before its position.
    chosen = [
        checked_column(role, names.index(c) if type(c) is int and c in names else c) for role, c in choices.items()
    ]
    positions, doubts, unread = _native.find_columns([str(name) for name in names], numeric, chosen)
    found = {role: at for role, at in zip(COLUMNS, positions, strict=True) if at is not None}
    for role, at in found.items():
        missing = np.flatnonzero(series[at].isna() if is_pandas else series[at].is_null())
        if len(missing):
            raise ValueError(f"row {missing[0]}: {role} is missing in column {shown(names[at])}")
    for doubt in doubts:
        warn(doubt)
    warn_of_unread(unread, "weight" in found, choices)
    order = np.arange(len(frame))
    if "order_by" in found:
        order = np.argsort(series[found.pop("order_by")].to_numpy(), kind="stable")
    columns = {
        role: _columns.column(
            role, series[at].iloc[order] if is_pandas else series[at].gather(order), labels=role in COLUMNS[:2]
        )
        for role, at in found.items()
    }
    return EdgeList(columns.pop("source"), columns.pop("target"), **columns)


def to_networkx(graph: IncrementalGraph, solution: Solution | None = None, *, multigraph: bool = True) -> Any:
    """A `MultiDiGraph` whose keys are the edge ids, or a `DiGraph` if there are no parallel edges.

    Edges have the attributes `id`, `weight` and, unless it is infinite, `capacity`. A solution adds
    `flow`, which is 1 on the edges of a path or a matching.
    """
    result = getattr(importlib.import_module("networkx"), "MultiDiGraph" if multigraph else "DiGraph")()
    edges = graph.edges()
    result.add_nodes_from(graph.vertices())
    flow = {} if solution is None else solution._amounts()
    for id, (u, v, capacity, weight) in edges._by_id():
        if not multigraph and result.has_edge(u, v):
            raise ValueError(f"edge {id} is parallel to edge {result.edges[u, v]['id']}; pass multigraph=True")
        data = {"id": id, "weight": weight} | ({} if capacity == math.inf else {"capacity": capacity})
        data |= {} if solution is None else {"flow": flow.get(id, 0)}
        result.add_edge(u, v, *([id] if multigraph else []), **data)
    return result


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
    is_plain = kinds <= {str} or (kinds <= {int, float} and is_small)
    if module.__name__ == "pandas":
        has_gaps = kinds == {int} and len(present) < len(values)
        return module.Series(values, dtype=object if not is_plain else "Int64" if has_gaps else None)
    parts = {type(part) for value in present if type(value) is tuple for part in value}
    if kinds == {tuple} and parts in ({int}, {str}):
        return module.Series([value and list(value) for value in values])
    return module.Series(values, strict=False) if is_plain else module.Series(values, dtype=module.Object)

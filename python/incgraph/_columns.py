"""Brings the many shapes of a batch to the few that the native module reads.

A column becomes an array of int64, float32 or float64, a list, or a tuple that holds one scalar.
"""

from collections.abc import Hashable, Iterable, KeysView, Mapping, Set, Sized
from typing import Any, TypeAlias

import numpy as np

from ._text import shown

Batch: TypeAlias = tuple[int, list[Any]]


def column(name: str, values: Any, *, labels: bool = False) -> Any:
    if isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        raise ValueError(f"row {np.flatnonzero(np.ma.getmaskarray(values))[0]}: {name} is masked")
    if isinstance(values, range):
        values = np.arange(values.start, values.stop, values.step)
    if hasattr(values, "__array__") and not isinstance(values, np.generic):
        return _array_column(name, values, labels)
    if isinstance(values, str | bytes | frozenset) or not isinstance(values, Iterable):
        return (values,)
    if isinstance(values, Set | Mapping) and not isinstance(values, KeysView):
        raise TypeError(f"{name} must be a sequence or an array, got a {type(values).__name__}")
    return list(values)


def _array_column(name: str, values: Any, labels: bool) -> Any:
    array = np.asarray(values)
    if array.ndim == 0:
        return (array[()],)
    if array.ndim > 1:
        raise ValueError(f"{name} must have one dimension, got shape {array.shape}")
    if array.dtype.kind in "iu" and (np.can_cast(array.dtype, np.int64) or array.max(initial=0) < 2**63):
        return np.require(array, np.int64, "A")
    if not labels and array.dtype in (np.float32, np.float64):
        return np.require(array, None, "A")
    # A data frame's column yields its own kind of timestamp, and NumPy's scalars print as they were typed.
    return list(values) if array.dtype.kind in "mM" or (array.dtype.kind == "f" and not labels) else array.tolist()


def row_count(columns: Mapping[str, Any]) -> int:
    lengths = {name: len(values) for name, values in columns.items() if not isinstance(values, tuple)}
    if len(set(lengths.values())) > 1:
        raise ValueError("columns differ in length: " + ", ".join(f"{name} has {n}" for name, n in lengths.items()))
    return next(iter(lengths.values()), 1)


def from_columns(sources: Any, targets: Any, capacity: Any, weight: Any, **more: Any) -> Batch:
    columns = {"sources": column("sources", sources, labels=True), "targets": column("targets", targets, labels=True)}
    columns |= {name: column(name, values) for name, values in {"capacity": capacity, "weight": weight, **more}.items()}
    return row_count(columns), list(columns.values())


def from_rows(rows: Any, capacity: Any, weight: Any) -> Batch:
    """Rows are (source, target[, capacity[, weight]]), and the two arguments fill in for the rest."""
    if hasattr(rows, "columns"):
        raise TypeError("pass a data frame through incgraph.from_dataframe")
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"insert_edges takes two columns, an EdgeList or an iterable of tuples, got {shown(rows)}")
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and 2 <= rows.shape[1] <= 4:
        return from_columns(*[*np.asarray(rows).T, *(capacity, weight)[rows.shape[1] - 2 :]])
    rows = list(rows)
    for number, row in enumerate(rows):
        if type(row) is not tuple and (isinstance(row, str | bytes | Set | Mapping) or not isinstance(row, Sized)):
            raise TypeError(f"row {number}: an edge must be a tuple, got {shown(row)}")
        if not 2 <= len(row) <= 4:
            raise ValueError(f"row {number}: an edge is (source, target[, capacity[, weight]]), got {shown(row)}")
    widest = max(map(len, rows), default=2)
    numbers = [
        [row[place] if len(row) > place else default for row in rows] if widest > place else default
        for place, default in ((2, capacity), (3, weight))
    ]
    return from_columns([row[0] for row in rows], [row[1] for row in rows], *numbers)


def id_column(ids: Any) -> Any:
    column_of_ids = column("ids", ids, labels=True)
    if isinstance(column_of_ids, tuple):
        raise TypeError(f"ids must be a sequence or an array of edge ids, got {shown(ids)}")
    return column_of_ids


def demand_pairs(demands: Any) -> tuple[tuple[Hashable, Any], ...]:
    if not hasattr(demands, "items"):
        raise TypeError(f"demands must map vertices to amounts, got {shown(demands)}")
    return tuple(demands.items())

"""Brings the many shapes of a batch to the few that the native module reads.

A column becomes an array of int64, float32 or float64, a list, or a tuple that holds one scalar.
"""

from collections.abc import Iterable, KeysView, Mapping, Set, Sized
from typing import Any, TypeAlias

import numpy as np
from numpy.typing import NDArray

from ._foreign_columns import is_arrow, is_polars, own_values, unwrapped
from ._labels import is_missing
from ._text import shown

# The row count, then sources, targets, capacity and weight, and then the lower bounds if there are any.
Batch: TypeAlias = tuple[int, list[Any], Any]


def column(name: str, values: Any, *, labels: bool = False) -> Any:
    if isinstance(values, range):
        values = _range_column(values)
    if hasattr(values, "__array__") and not isinstance(values, np.generic):
        return _array_column(name, values, labels)
    if isinstance(values, str | bytes | frozenset) or not isinstance(values, Iterable):
        return (values,)
    if isinstance(values, Set | Mapping) and not isinstance(values, KeysView):
        raise TypeError(f"{name} must be a sequence or an array, got a {type(values).__name__}")
    return list(values)


def vertex_list(name: str, vertices: Any) -> list[Any]:
    """The labels in any collection. A string is refused, as it would be read letter by letter."""
    labels = list(vertices) if isinstance(vertices, Set | Mapping) else column(name, vertices, labels=True)
    if isinstance(labels, tuple):
        raise TypeError(f"{name} must be a collection of vertices, got {shown(vertices)}")
    return labels if isinstance(labels, list) else list(labels.tolist())


def _range_column(values: range) -> Any:
    """`np.arange` would count the rows in floating point."""
    fits = max(map(abs, (values.start, values.stop, values.step))) < 2**62
    return values.start + values.step * np.arange(len(values), dtype=np.int64) if fits else values


def _has_nulls(values: Any) -> bool:
    return bool(values.has_nulls() if is_polars(values) else is_arrow(values) and values.null_count)


def first_missing(values: Any, array: NDArray[Any] | None = None) -> int | None:
    """The first row of a series or an array that has no value. `array` is the same as NumPy sees it."""
    if hasattr(values, "isna") and not hasattr(values, "levels"):
        missing = np.asarray(values.isna())
    elif isinstance(values, np.ma.MaskedArray) and np.ma.is_masked(values):
        missing = np.ma.getmaskarray(values)
    elif _has_nulls(values):
        missing = np.asarray(values.is_null())
    else:
        array = np.asarray(values) if array is None else array
        if array.dtype.kind in "OT" and not set(map(type, items := array.tolist())) <= {str, int, tuple}:
            missing = np.fromiter(map(is_missing, items), bool)
        else:
            missing = np.isnan(array) if array.dtype.kind in "fmM" else np.zeros(0, bool)
    return int(missing.argmax()) if missing.any() else None


def _array_column(name: str, values: Any, labels: bool) -> Any:
    values = unwrapped(values)
    if _has_nulls(values):
        raise ValueError(f"row {first_missing(values)}: {name} is missing")
    if (items := own_values(name, values)) is not None:
        return items
    array = np.asarray(values)
    if array.ndim == 0:
        if np.ma.is_masked(values):
            raise ValueError(f"{name} is masked")
        return (array[()],)
    if array.ndim > 1:
        raise ValueError(f"{name} must have one dimension, got shape {array.shape}")
    if (row := first_missing(values, array)) is not None:
        fault = "is masked" if np.ma.is_masked(values) else "is missing"
        raise ValueError(f"row {row}: {name} {fault}{', and must not be nan' if array.dtype.kind == 'f' else ''}")
    if array.dtype.kind in "iu" and (np.can_cast(array.dtype, np.int64) or array.max(initial=0) < 2**63):
        return np.require(array, np.int64, "A")
    if not labels and array.dtype in (np.float32, np.float64):
        return np.require(array, None, "A")
    if array.dtype.kind in "mM":
        # A pandas series yields its own kind of timestamp.
        return list(values if hasattr(values, "isna") else array)
    # NumPy's scalars print as they were typed.
    return list(array) if array.dtype.kind == "f" and not labels else array.tolist()


def is_all_default(values: Any) -> bool:
    """Whether a column of capacities or weights is just the scalar 1."""
    return isinstance(values, tuple) and is_default(values[0], 1)


def row_count(columns: Mapping[str, Any]) -> int:
    lengths = {name: len(values) for name, values in columns.items() if not isinstance(values, tuple)}
    if len(set(lengths.values())) > 1:
        raise ValueError("columns differ in length: " + ", ".join(f"{name} has {n}" for name, n in lengths.items()))
    return next(iter(lengths.values()), 1)


def is_default(given: Any, default: int) -> bool:
    return type(given) is int and given == default


def from_columns(sources: Any, targets: Any, capacity: Any, weight: Any, lower: Any = None) -> Batch:
    columns = {"sources": column("sources", sources, labels=True), "targets": column("targets", targets, labels=True)}
    columns |= {"capacity": column("capacity", capacity), "weight": column("weight", weight)}
    bounds = {} if lower is None or is_default(lower, 0) else {"lower": column("lower", lower)}
    return row_count(columns | bounds), list(columns.values()), bounds.get("lower")


def from_rows(rows: Any, capacity: Any, weight: Any, lower: Any) -> Batch:
    """Rows are (source, target[, capacity[, weight]]), and the arguments fill in for the rest."""
    if hasattr(rows, "columns"):
        raise TypeError("pass a data frame through incgraph.from_dataframe")
    if hasattr(rows, "tocoo"):
        raise TypeError("pass a sparse matrix through incgraph.from_scipy")
    if isinstance(rows, str | bytes) or not isinstance(rows, Iterable):
        raise TypeError(f"insert_edges takes two columns, an EdgeList or an iterable of tuples, got {shown(rows)}")
    if isinstance(rows, np.ndarray) and rows.ndim == 2 and 2 <= rows.shape[1] <= 4:
        columns = [*(rows if np.ma.isMaskedArray(rows) else np.asarray(rows)).T]
        return from_columns(*columns, *(capacity, weight, lower)[len(columns) - 2 :])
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
    return from_columns([row[0] for row in rows], [row[1] for row in rows], *[*numbers, lower])


def id_column(ids: Any) -> Any:
    column_of_ids = column("ids", ids, labels=True)
    if isinstance(column_of_ids, tuple):
        raise TypeError(f"ids must be a sequence or an array of edge ids, got {shown(ids)}")
    return column_of_ids

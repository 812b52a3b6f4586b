"""Edges from pandas and Polars. Columns, times and text go by the same rules as in a file."""

import numbers
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _columns, _native
from .._edge_list import EdgeList
from .._files.reading import COLUMNS, Column, checked_characters, checked_column, checked_flag, warn_of_unread
from .._foreign_columns import unwrapped
from .._labels import at_fixed_offset
from .._text import shown, warn
from . import review
from .cells import cell_text, every_kind_of_cell, sample, unmistakable_text

_ENDS, _NUMBERS = COLUMNS[:2], COLUMNS[2:5]


def from_dataframe(
    frame: Any,
    *,
    source: Column = None,
    target: Column = None,
    capacity: Column = None,
    weight: Column = None,
    lower: Column = None,
    order_by: Column = None,
    directed: bool | None = None,
    split: str | None = None,
    footer: bool | None = None,
) -> EdgeList:
    """The rows of a pandas or Polars data frame, in linear time unless they are sorted.

    The options are those of `read`, and the levels of an index count as further columns. `order_by` takes numbers,
    times, ordered categories, or text that spells numbers or times. A missing value raises `ValueError` with its row.
    """
    is_pandas = hasattr(frame, "iloc")
    if not (is_pandas or hasattr(frame, "get_columns")) or not hasattr(frame, "columns"):
        raise TypeError(f"frame must be a pandas or Polars DataFrame, got a {type(frame).__name__}")
    directed, split = checked_flag("directed", directed), checked_characters("split", split)
    if is_pandas and source is None and target is None and _is_matrix(frame):
        raise ValueError("this looks like an adjacency matrix, which from_scipy takes; else pass source= and target=")
    names, series = _named_columns(frame.head(-1) if checked_flag("footer", footer) else frame)
    choices = dict(zip(COLUMNS, (source, target, capacity, weight, lower, order_by), strict=True))
    chosen = [checked_column(role, _by_name(choice, names)) for role, choice in choices.items()]
    positions, doubts, numeric = _native.find_columns(list(map(str, names)), list(map(sample, series)), chosen)
    found = {role: at for role, at in zip(COLUMNS, positions, strict=True) if at is not None}
    columns = {role: _labels(role, series[found[role]]) for role in _ENDS}
    columns |= {role: _numbers(role, series[found[role]], doubts) for role in _NUMBERS if role in found}
    unread = [at for at in range(len(names)) if at not in positions]
    lacks_lower = lower is None and "lower" not in found
    for at in unread:
        cells = every_kind_of_cell(series[at])
        doubts += filter(None, [_native.warning_of_unread(cell_text(str(names[at])), cells, directed, lacks_lower)])
    sources, targets = (columns[role] for role in _ENDS)
    if footer is None:
        doubts += review.of_totals(sources, targets, [columns[role] for role in _NUMBERS[:2] if role in columns])
    if split is None:
        doubts += review.of_lists(sources, targets)
    if "order_by" in found:
        columns = _selected(columns, _order(series[found["order_by"]], doubts))
    columns, isolated = _split(columns, split) if split else (columns, [])
    ends = [columns[role] for role in _ENDS]
    for doubt in [*doubts, *review.of_integers_in_text(*ends), *review.of_padding(*ends)]:
        warn(doubt)
    # An index of numbers is no weight.
    is_in_index = range(len(frame.columns), len(names)) if len(frame.columns) >= 2 else range(0)
    warn_of_unread([column for column in numeric if column[0] not in is_in_index], found, choices)
    columns = _mirrored(columns) if directed is False else columns
    return EdgeList(
        columns.pop("source"),
        columns.pop("target"),
        **columns,
        isolated=isolated or (),
        undirected=directed is False,
        unread=tuple(at if names[at] == "" else names[at] for at in unread),
    )


def _named_columns(frame: Any) -> tuple[list[Any], list[Any]]:
    """The levels of an index follow the columns, or stand first if those are too few to be the ends."""
    names = list(frame.columns)
    if not hasattr(frame, "iloc"):
        return names, frame.get_columns()
    columns, index = [(name, frame.iloc[:, at]) for at, name in enumerate(names)], frame.index
    levels = [
        (f"level_{level}" if name is None else name, index.get_level_values(level).to_series())
        for level, name in enumerate(index.names)
        if (index.nlevels > 1 if name is None else name not in names)
    ]
    columns = columns + levels if len(columns) >= 2 else levels + columns
    return [name for name, _ in columns], [series for _, series in columns]


def _is_matrix(frame: Any) -> bool:
    has_labels = type(frame.index).__name__ != "RangeIndex" and len(frame) >= 2
    return has_labels and len(frame) == len(frame.columns) and list(frame.index) == list(frame.columns)


def _by_name(choice: Any, names: list[Any]) -> Any:
    """A pandas column may be named by an integer, and that goes before its position."""
    is_integer = isinstance(choice, numbers.Integral) and not isinstance(choice, bool)
    return names.index(choice) if is_integer and choice in names else choice


def _labels(role: str, series: Any) -> Any:
    if len(series) and isinstance(getattr(series, "iloc", series)[0], str):
        # One pass shows that a column of text has nothing missing or blank.
        labels = np.asarray(series).tolist() if hasattr(series, "iloc") else series.to_list()
        with suppress(TypeError):
            if all(map(str.strip, labels)):
                return labels
    labels = _columns.column(role, series, labels=True)
    for row, label in enumerate(labels) if isinstance(labels, list) else ():
        if isinstance(label, str) and not label.strip():
            raise ValueError(f"row {row}: {role} is missing")
    return labels if isinstance(labels, list) else np.array(labels)


def _numbers(role: str, series: Any, doubts: list[str]) -> Any:
    values = _columns.column(role, series)
    if not isinstance(values, list):
        return np.array(values)
    if any(isinstance(value, str) for value in values):
        values, warnings = _native.numbers_of_text(role, list(map(unmistakable_text, values)))
        doubts += warnings
    return values


def _order(series: Any, doubts: list[str]) -> NDArray[Any]:
    """The rows from first to last. Ties keep their order."""
    series = unwrapped(series)
    if (row := _columns.first_missing(series)) is not None:
        raise ValueError(f"row {row}: order_by is missing")
    if getattr(series.dtype, "ordered", False):
        keys = series.cat.codes.to_numpy()
    elif type(series.dtype).__name__ == "Enum" or getattr(series.dtype, "is_temporal", bool)():
        keys = series.to_physical().to_numpy()
    elif getattr(series.dtype, "tz", None):
        keys = series.dt.tz_convert(None).to_numpy()
    else:
        keys = np.asarray(series)
    if keys.dtype.kind in "biufmM" and keys.ndim == 1:
        return np.argsort(keys, kind="stable")
    values = list(map(at_fixed_offset, keys.tolist()))
    for row, value in enumerate(values):
        is_ordered = isinstance(value, str | numbers.Real | Decimal | date | time | timedelta) or hasattr(
            value, "ordinal"
        )
        if not is_ordered:
            raise ValueError(f"row {row}: to sort by, expected a number or a time, got {shown(value)}")
    try:
        if not any(isinstance(value, str) for value in values):
            return np.argsort(np.fromiter(values, object), kind="stable")
    except TypeError:
        pass  # Python does not compare days with moments, or times with a zone with those without.
    order, warnings = _native.order_of_text(list(map(unmistakable_text, values)))
    doubts += warnings
    return np.array(order, np.int64)


def _selected(columns: dict[str, Any], rows: NDArray[Any]) -> dict[str, Any]:
    return {
        role: [values[row] for row in rows.tolist()] if isinstance(values, list) else values[rows]
        for role, values in columns.items()
    }


def _split(columns: dict[str, Any], separators: str) -> tuple[dict[str, Any], list[Any]]:
    """A row for each pair from the lists at a row's two ends, and the vertices that are then left without an edge."""
    sides = (columns[role] if isinstance(columns[role], list) else columns[role].tolist() for role in _ENDS)
    sources, targets = (
        [_native.list_items(label, separators) if isinstance(label, str) else [label] for label in side]
        for side in sides
    )
    pairs = [(row, u, v) for row, tails in enumerate(sources) for u in tails for v in targets[row]]
    columns = _selected(columns, np.array([row for row, _, _ in pairs], np.int64))
    for place, role in enumerate(_ENDS, 1):
        if isinstance(columns[role], list):
            columns[role] = [pair[place] for pair in pairs]
    joined = {end for _, *ends in pairs for end in ends}
    return columns, [*dict.fromkeys(label for labels in sources + targets for label in labels if label not in joined)]


def _mirrored(columns: dict[str, Any]) -> dict[str, Any]:
    """Each edge but a loop is followed by its reverse."""
    ends = [columns[role] for role in _ENDS]
    is_plain = not any(isinstance(labels, list) for labels in ends)
    sources, targets = ends if is_plain else (np.fromiter(map(at_fixed_offset, labels), object) for labels in ends)
    rows = np.repeat(np.arange(len(sources)), 1 + (sources != targets))
    is_reverse = np.diff(rows, prepend=-1) == 0
    columns = _selected(columns, rows)
    sources, targets = (columns[role] if is_plain else np.fromiter(columns[role], object) for role in _ENDS)
    for role, own, other in [("source", sources, targets), ("target", targets, sources)]:
        labels = np.where(is_reverse, other, own)
        columns[role] = labels if is_plain else labels.tolist()
    return columns

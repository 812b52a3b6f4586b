"""Edges from pandas and Polars. Columns, times and text go by the same rules as in a file."""

import numbers
from collections.abc import Iterable
from contextlib import suppress
from datetime import date, time, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.typing import NDArray

from .. import _columns, _native
from .._edge_list import EdgeList
from .._files.reading import COLUMNS, Column, checked_column, warn_of_unread
from .._labels import is_missing
from .._text import shown, warn

# A column is judged by this many of its first values, and by more from all over the rest.
_FIRST, _SPREAD = 100, 400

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
) -> EdgeList:
    """The rows of a pandas or Polars data frame, in linear time unless they are sorted.

    Columns are found or chosen as in `read`. `order_by` takes numbers, times, ordered categories, or text
    that spells numbers or times. A missing value raises `ValueError` with its row.
    """
    is_pandas = hasattr(frame, "iloc")
    if not (is_pandas or hasattr(frame, "get_columns")) or not hasattr(frame, "columns"):
        raise TypeError(f"frame must be a pandas or Polars DataFrame, got a {type(frame).__name__}")
    names = list(frame.columns)
    series = [frame.iloc[:, at] for at in range(len(names))] if is_pandas else frame.get_columns()
    choices = dict(zip(COLUMNS, (source, target, capacity, weight, lower, order_by), strict=True))
    if is_pandas and source is None and target is None and _is_matrix(frame):
        raise ValueError("this looks like an adjacency matrix, which from_scipy takes; else pass source= and target=")
    chosen = [checked_column(role, _by_name(choice, names)) for role, choice in choices.items()]
    positions, doubts, unread = _native.find_columns(list(map(str, names)), list(map(_sample, series)), chosen)
    found = {role: at for role, at in zip(COLUMNS, positions, strict=True) if at is not None}
    columns = {role: _labels(role, series[found[role]]) for role in _ENDS}
    columns |= {role: _numbers(role, series[found[role]], doubts) for role in _NUMBERS if role in found}
    if "order_by" in found:
        order = _order(series[found["order_by"]], doubts)
        columns = {role: _reordered(values, order) for role, values in columns.items()}
    ends = [columns[role] for role in _ENDS]
    for doubt in [*doubts, *_doubt_integers_in_text(*ends), *_doubt_padding(*ends)]:
        warn(doubt)
    warn_of_unread(unread, found, choices)
    return EdgeList(columns.pop("source"), columns.pop("target"), **columns)


def _is_matrix(frame: Any) -> bool:
    has_labels = type(frame.index).__name__ != "RangeIndex" and len(frame) >= 2
    return has_labels and len(frame) == len(frame.columns) and list(frame.index) == list(frame.columns)


def _by_name(choice: Any, names: list[Any]) -> Any:
    """A pandas column may be named by an integer, and that goes before its position."""
    is_integer = isinstance(choice, numbers.Integral) and not isinstance(choice, bool)
    return names.index(choice) if is_integer and choice in names else choice


def _sample(series: Any) -> list[str]:
    """Some values that are present, as a file would spell them."""
    values = _some_values(series)
    if any(map(is_missing, values)):
        is_pandas = hasattr(series, "iloc")
        present = series.dropna() if is_pandas else series.drop_nulls()
        values = _some_values(present if is_pandas or not series.dtype.is_float() else present.drop_nans()) or [""]
    return list(map(_text, values))


def _some_values(series: Any) -> list[Any]:
    rows = getattr(series, "iloc", series)
    rest = rows[_FIRST :: len(series) // _SPREAD + 1].to_list() if len(series) > _FIRST else []
    return [*rows[:_FIRST].to_list(), *rest]


def _text(value: Any) -> str:
    if isinstance(value, Fraction):
        value = float(value)
    is_readable = isinstance(value, str | float | Decimal | date | time | np.generic)
    text = str(value) if is_readable else shown(value) if isinstance(value, int) else "object"
    return text.strip().encode(errors="replace").decode()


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
        values, warnings = _native.numbers_of_text(role, list(map(_text, values)))
        doubts += warnings
    return values


def _order(series: Any, doubts: list[str]) -> NDArray[Any]:
    """The rows from first to last. Ties keep their order."""
    if (row := _columns.first_missing(series)) is not None:
        raise ValueError(f"row {row}: order_by is missing")
    if getattr(series.dtype, "ordered", False):
        keys = series.cat.codes.to_numpy()
    elif type(series.dtype).__name__ == "Enum" or getattr(series.dtype, "is_temporal", bool)():
        keys = series.to_physical().to_numpy()
    elif getattr(series.dtype, "tz", None):
        keys = series.dt.tz_convert(None).to_numpy()
    else:
        keys = series.to_numpy()
    if keys.dtype.kind in "biufmM" and keys.ndim == 1:
        return np.argsort(keys, kind="stable")
    values = keys.tolist()
    for row, value in enumerate(values):
        is_ordered = isinstance(value, str | numbers.Real | Decimal | date | time | timedelta) or hasattr(
            value, "ordinal"
        )
        if not is_ordered:
            raise ValueError(f"row {row}: to sort by, expected a number or a time, got {shown(value)}")
    try:
        if not any(isinstance(value, str) for value in values):
            return np.argsort(keys, kind="stable")
    except TypeError:
        pass  # Python does not compare days with moments, or times with a zone with those without.
    order, warnings = _native.order_of_text(list(map(_text, values)))
    doubts += warnings
    return np.array(order, np.int64)


def _reordered(values: Any, order: NDArray[Any]) -> Any:
    return [values[row] for row in order.tolist()] if isinstance(values, list) else values[order]


def _doubt_integers_in_text(sources: Any, targets: Any) -> Iterable[str]:
    """Each column gets its type on its own, so one stray word turns only half of the ids into text."""
    for integers, texts in [(sources, targets), (targets, sources)]:
        if isinstance(integers, np.ndarray) and isinstance(texts, list):
            spelled = {label for label in texts if isinstance(label, str) and label.lstrip("-").isdecimal()}
            if spelled and (twins := spelled.intersection(map(str, np.unique(integers).tolist()))):
                twin = min(twins)
                yield f"{twin} in one column and {twin!r} in the other are two vertices; give both columns one type"


def _doubt_padding(sources: Any, targets: Any) -> Iterable[str]:
    """The blank of `a, b` is trimmed in a file, but pandas and Polars keep it."""
    labels = {label for label in (*sources[:_FIRST], *targets[:_FIRST]) if isinstance(label, str)}
    if padded := [label for label in labels if label != label.strip() and label.strip() in labels]:
        label = min(padded)
        yield f"{shown(label)} and {shown(label.strip())} are two vertices; strip the blanks if they are one"

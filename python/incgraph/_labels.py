"""The rules for labels other than plain integers, strings and tuples. The native module applies them."""

import importlib.util
import math
import numbers
from datetime import date, datetime, time, timezone
from typing import Any

import numpy as np


def is_missing(value: Any) -> bool:
    """Whether this is None, a NaN, or what NumPy or pandas put where there is no value."""
    if value is None or value is np.ma.masked or type(value).__name__ in ("NAType", "NaTType"):
        return True
    return isinstance(value, numbers.Number | np.datetime64) and bool(value != value)


def from_numpy_time(label: np.datetime64 | np.timedelta64) -> Any:
    """The Python object for a NumPy time. It stays a time, whatever its unit."""
    plain = label.item()
    if plain is None:
        raise ValueError("a label must not be NaT")
    if not isinstance(plain, int):
        return plain
    kind = label.dtype.char
    if np.datetime_data(label.dtype)[0] not in ("ns", "ps", "fs", "as"):
        return label
    if (coarse := label.astype(f"{kind}8[us]")) == label:
        return coarse.item()
    # Python's own types end at microseconds. Those of pandas go on, and are what its series yield.
    if importlib.util.find_spec("pandas") and (nanoseconds := label.astype(f"{kind}8[ns]")) == label:
        pandas = importlib.import_module("pandas")
        return (pandas.Timestamp if kind == "M" else pandas.Timedelta)(nanoseconds)
    return label


def at_fixed_offset(value: Any) -> Any:
    """A time in a zone as one that compares by its moment, even in the hour that comes twice."""
    if not isinstance(value, datetime) or isinstance(value.tzinfo, timezone | None):
        return value
    offset = value.utcoffset()
    return value if offset is None else value.replace(tzinfo=timezone(offset), fold=0)


def with_twin(name: str, label: Any) -> tuple[Any, int | date | None]:
    """A new label as it is kept. In a result's dictionary, the second 2:30 of a night must not equal the first."""
    return at_fixed_offset(label) if type(label) is datetime and label.fold else label, _twin(name, label)


def _twin(name: str, label: Any) -> int | date | None:
    """Another label for the same vertex: the integer that `2.0` or `True` equals, or a day for its midnight."""
    if type(label).__name__ == "NaTType":
        return None
    if isinstance(label, datetime):
        is_midnight = label.tzinfo is None and label == datetime.combine(label.date(), time())
        return label.date() if is_midnight else None
    if isinstance(label, date):
        return datetime.combine(label, time())
    if not isinstance(label, numbers.Number) or isinstance(label, np.timedelta64):
        return None
    number: Any = label
    if number != number:
        raise ValueError(f"{name} must not be nan")
    return int(number.real) if abs(number) < 2**64 and number == math.floor(number.real) else None

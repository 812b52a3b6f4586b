"""The columns of Arrow and Polars whose values would change on their way through NumPy."""

import importlib.util
from datetime import datetime
from typing import Any

import numpy as np

# The types that NumPy has too.
_PLAIN_ARROW = ("int", "uint", "halffloat", "float", "double", "date32", "duration", "timestamp")


def is_arrow(values: Any) -> bool:
    return hasattr(values, "to_pylist") and hasattr(values, "null_count")


def is_polars(values: Any) -> bool:
    return hasattr(values, "has_nulls")


def unwrapped(values: Any) -> Any:
    """Arrow's dictionaries and runs as the values that they stand for, and Polars' 128 bits as fewer if they fit."""
    if is_arrow(values) and hasattr(values.type, "index_type"):
        return values.cast(values.type.value_type)
    if is_arrow(values) and hasattr(values.type, "run_end_type"):
        return importlib.import_module("pyarrow.compute").run_end_decode(values)
    if is_polars(values) and str(values.dtype).endswith("Int128"):
        narrow = values.cast(int, strict=False)
        return narrow if narrow.null_count() == values.null_count() else np.fromiter(values.to_list(), object)
    return values


def own_values(name: str, values: Any) -> list[Any] | None:
    """The values of a column without nulls as Python's objects, or `None` if NumPy has them right."""
    if is_arrow(values):
        zone = getattr(values.type, "tz", None)
        if str(values.type).startswith(_PLAIN_ARROW) and not zone:
            return None
        items, has_fine_parts = values.to_pylist(), str(values.type) == "time64[ns]"
        if has_fine_parts and (np.asarray(values.cast("int64")) % 1000).any():
            raise _too_fine(name)
        return [_as_tuple(item) for item in items] if values.type.num_fields else list(items)
    if not is_polars(values):
        return None
    if str(values.dtype) == "Time" and (values.dt.nanosecond() % 1000).max():
        raise _too_fine(name)
    if values.dtype.is_nested():
        items = [_as_tuple(item) for item in values.to_list()]
        if ("'ns'" in str(values.dtype) or "Time" in str(values.dtype)) and len(set(items)) < values.n_unique():
            raise _too_fine(name)
        return items
    if not getattr(values.dtype, "time_zone", None):
        return None
    moments: list[datetime] = values.to_list()
    nanoseconds = (values.dt.nanosecond() % 1000).to_list() if values.dtype.time_unit == "ns" else []
    if not any(nanoseconds):
        return moments
    # Python's own times end at microseconds.
    if not importlib.util.find_spec("pandas"):
        raise _too_fine(name)
    in_utc = importlib.import_module("pandas").DatetimeIndex(np.asarray(values), tz="UTC")
    return list(in_utc.tz_convert(values.dtype.time_zone))


def _too_fine(name: str) -> ValueError:
    return ValueError(f"{name} has nanoseconds that Python's times would lose; cast the column to integers or to text")


def _as_tuple(value: Any) -> Any:
    """A tuple is kept as a list or a struct. The depth is that of the column's type."""
    parts = value.values() if isinstance(value, dict) else value
    return tuple(map(_as_tuple, parts)) if isinstance(value, list | dict) else value

"""Columns of labels that the garbage collector can see through."""

from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np
from numpy.lib.mixins import NDArrayOperatorsMixin
from numpy.typing import NDArray

# These refer to nothing that could refer back.
_CLOSED = {str, bytes, int, bool, float, complex, Decimal, Fraction, date, datetime, timedelta, tuple}


class LabelColumn(NDArrayOperatorsMixin):
    """Works like an array of objects, but holds a list. A cycle of references through an array is never freed."""

    def __init__(self, labels: list[Any]) -> None:
        self._labels = labels

    def __array__(self, dtype: Any = None, copy: bool | None = None) -> NDArray[Any]:
        return np.fromiter(self._labels, object, len(self)).astype(dtype or object, copy=False)

    def __array_ufunc__(self, ufunc: np.ufunc, method: str, *inputs: Any, **keywords: Any) -> Any:
        arrays = (np.asarray(given) if isinstance(given, LabelColumn) else given for given in inputs)
        return getattr(ufunc, method)(*arrays, **keywords)

    def __getattr__(self, name: str) -> Any:
        if name.startswith("_") or not hasattr(np.ndarray, name):
            raise AttributeError(f"a column of labels has no attribute {name!r}")
        return getattr(np.asarray(self), name)

    def __getitem__(self, rows: Any) -> Any:
        return self._labels[rows] if isinstance(rows, int | np.integer) else np.asarray(self)[rows]

    def __iter__(self) -> Iterator[Any]:
        return iter(self._labels)

    def __len__(self) -> int:
        return len(self._labels)

    def __repr__(self) -> str:
        return repr(np.asarray(self))


def label_column(labels: Any) -> Any:
    """A list of labels as an array, or what works like one. In an array `None` would count as missing."""
    if not isinstance(labels, list) or any(label is None for label in labels):
        return labels
    parts = labels
    while parts:
        if not all(kind in _CLOSED or kind.__module__.startswith("pandas.") for kind in set(map(type, parts))):
            return LabelColumn(labels)
        tuples = {id(label): label for label in parts if type(label) is tuple}
        parts = [part for label in tuples.values() for part in label if part is not None]
    return np.fromiter(labels, object, len(labels))

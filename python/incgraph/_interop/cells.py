"""The values of a data frame as the cells of a file, for the rules in the core crate to judge."""

from collections.abc import Iterator
from contextlib import suppress
from datetime import date, time
from decimal import Decimal
from fractions import Fraction
from typing import Any

import numpy as np

from .._labels import is_missing
from .._text import shown

# A column is judged by this many of its first values, and by more from all over the rest.
FIRST, _SPREAD = 100, 400


def cell_text(value: Any) -> str:
    if isinstance(value, Fraction):
        value = float(value)
    is_readable = isinstance(value, str | float | Decimal | date | time | np.generic)
    text = str(value) if is_readable else shown(value) if isinstance(value, int) else "object"
    return text.strip().encode(errors="replace").decode()


def unmistakable_text(value: Any) -> str:
    """As `cell_text`, but 1.125 is 1125e-3, which means the same beside any decimal mark."""
    text = cell_text(value)
    if isinstance(value, float | Decimal | Fraction | np.floating) and (number := Decimal(text)).is_finite():
        sign, digits, exponent = number.as_tuple()
        return f"{'-' * sign}{''.join(map(str, digits))}e{exponent}"
    return text


def sample(series: Any) -> list[str]:
    """Some values that are present."""
    values = _some_values(series)
    if any(map(is_missing, values)):
        values = _some_values(_present(series)) or [""]
    return list(map(cell_text, values))


def every_kind_of_cell(series: Any) -> Iterator[str]:
    """The first values, and then, if anyone reads that far, some of all the distinct ones."""
    present = _present(series.head(FIRST))
    yield from map(cell_text, present.to_list())
    yield from [""] * (FIRST - len(present))
    if len(series) > FIRST:
        yield from dict.fromkeys(map(cell_text, _distinct(_present(series))))


def _distinct(series: Any) -> list[Any]:
    if hasattr(series, "iloc"):
        with suppress(TypeError):  # Its values need not be hashable.
            return list(series.unique()[:_SPREAD])
    elif str(series.dtype) != "Object":
        return list(series.unique(maintain_order=True)[:_SPREAD])
    return list(series.to_list())


def _present(series: Any) -> Any:
    if hasattr(series, "iloc"):
        return series.dropna()
    return series.drop_nulls().drop_nans() if series.dtype.is_float() else series.drop_nulls()


def _some_values(series: Any) -> list[Any]:
    rows = getattr(series, "iloc", series)
    rest = rows[FIRST :: len(series) // _SPREAD + 1].to_list() if len(series) > FIRST else []
    return [*rows[:FIRST].to_list(), *rest]

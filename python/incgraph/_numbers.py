"""The number rules for all types but `int` and `float`, which the native module reads itself."""

import math
import numbers
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ._text import shown, warn

Number: TypeAlias = int | float | Decimal | Fraction | np.integer[Any] | np.floating[Any]

MAX_DECIMALS = 18

# No total comes near 10 ** _BEYOND, so larger numbers need not be spelled out.
_BEYOND = 57


def checked_decimals(decimals: int) -> int:
    if isinstance(decimals, bool) or not isinstance(decimals, int | np.integer):
        raise TypeError(f"decimals must be an integer, got {shown(decimals)}")
    if not 0 <= decimals <= MAX_DECIMALS:
        raise ValueError(f"decimals must be between 0 and {MAX_DECIMALS}, got {shown(decimals)}")
    return int(decimals)


def rounded(name: str, value: object, decimals: int) -> str:
    """The number as plain decimal text, rounded to `decimals` places with ties to even."""
    if isinstance(value, np.integer | np.bool_):
        value = int(value)
    if isinstance(value, float | np.floating):
        value = Decimal(str(value))
    if isinstance(value, Decimal):
        if value.is_nan():
            raise ValueError(f"{name} must not be nan")
        if value.is_infinite():
            return "inf" if value > 0 else "-inf"
        if value.is_zero() or value.adjusted() < -_BEYOND:
            return "0"
        value = Fraction(value) if value.adjusted() < _BEYOND else 10**_BEYOND * (1 if value > 0 else -1)
    if not isinstance(value, int | Fraction):
        raise TypeError(f"{name} must be a number, got {shown(value)}")
    size: Any = abs(value)
    units = round(min(size, 10**_BEYOND) * 10**decimals)
    whole, fraction = divmod(units, 10**decimals)
    return f"{'-' if value < 0 else ''}{whole}.{fraction:0{decimals}}"


def warn_of_zero(number: str, decimals: int) -> None:
    warn(f"{number} is rounded to 0 at decimals={decimals}; raise decimals or rescale the numbers", RuntimeWarning)


def equal_integer(name: str, label: Any) -> int | None:
    """The integer that a label equals, as `2.0` and `True` do, which makes them one vertex."""
    if not isinstance(label, numbers.Number):
        return None
    number: Any = label
    if number != number:
        raise ValueError(f"{name} must not be nan")
    return int(number.real) if abs(number) < 2**64 and number == math.floor(number.real) else None

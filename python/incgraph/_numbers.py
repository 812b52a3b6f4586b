"""The rules for numbers. The native module reads a plain `int` or `float` itself."""

import heapq
import math
import sys
from collections.abc import Sequence
from decimal import Decimal
from fractions import Fraction
from typing import Any, TypeAlias

import numpy as np

from ._text import shown, warn

Number: TypeAlias = int | float | Decimal | Fraction | np.integer[Any] | np.floating[Any]

MAX_DECIMALS = 18

# No total comes near 10 ** _BEYOND, so larger numbers need not be spelled out.
_BEYOND = 57


class Default(int):
    """A number that the caller has left out."""


DECIMALS = Default(9)


def checked_decimals(decimals: int) -> int | None:
    """`None` if the caller has left them alone."""
    if decimals is DECIMALS:
        return None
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


def warn_of_fewer_places(places: int) -> None:
    warn(
        f"weights are rounded to {places} decimal places, as no more fit beside the largest; "
        f"pass decimals={places} to settle it, or leave out the pairs that are forbidden",
        RuntimeWarning,
    )


def warn_of_verdict(is_unbounded: bool, decimals: int) -> None:
    verdict, remedy = (
        ("a cycle is negative", "add a fee to each weight")
        if is_unbounded
        else ("the demands cannot be met", "add some slack to each capacity")
    )
    amount = max(10.0**-decimals, 1e-12)
    warn(
        f"{verdict}, but by no more than the rounding of the numbers at decimals={decimals}; "
        f"{remedy} (such as {amount:g}, or more for float32), or rescale the numbers to whole ones",
        RuntimeWarning,
    )


def _relative_error(value: Any) -> float:
    """A `Decimal` has often been a float, or is the result of a division."""
    if isinstance(value, np.floating):
        return max(float(np.finfo(value.dtype).eps), sys.float_info.epsilon)
    return sys.float_info.epsilon if isinstance(value, float | Decimal) else 0


def _exact(value: Any) -> Fraction:
    """For a finite number within range."""
    value = Decimal(str(value)) if isinstance(value, float | np.floating) else value
    is_vanishing = isinstance(value, Decimal) and value.adjusted() < -_BEYOND
    return Fraction(0 if is_vanishing else int(value) if isinstance(value, np.generic) else value)


def rounded_with_precision(name: str, value: Any, decimals: int) -> tuple[str, int]:
    """Also 0 if the number is exact, 1 if it was rounded here or as a float, and 2 if as a shorter float."""
    text = rounded(name, value, decimals)
    digits = len(text.replace(".", "").strip("-0"))
    is_fraction = bool(text.partition(".")[2].rstrip("0"))
    if isinstance(value, np.floating) and value.itemsize < 8:
        if is_fraction and digits > np.finfo(value.dtype).precision:
            return text, 2
    elif is_fraction and digits >= sys.float_info.dig and _relative_error(value):
        return text, 1
    return text, int(Decimal(text) != (Decimal(str(value)) if isinstance(value, np.floating) else value))


def balanced(pairs: Sequence[tuple[Any, Any]], decimals: int) -> list[tuple[int, Fraction]]:
    """New amounts by row, for demands that sum to zero but for the errors of floats and of rounding.

    Whole numbers stay. The others share the error by their size, and are then rounded so that the sum is
    zero: down, or up where most would be lost. Demands that do not balance get nothing, and are refused later.
    """
    if any(abs(amount) == math.inf for _, amount in pairs):
        return []
    amounts = [_exact(amount) for _, amount in pairs]
    scale = 10**decimals
    nearest = [round(amount * scale) for amount in amounts]
    loose = {row: amount for row, amount in enumerate(amounts) if amount.denominator > 1}
    excess = sum(amounts, Fraction(0))
    error = sum(abs(float(amount)) * _relative_error(pairs[row][1]) for row, amount in loose.items())
    if sum(nearest) == 0 or float(abs(excess)) > error * (4 + math.sqrt(len(loose))):
        return []
    # Finer places than the numbers have could put them out of range.
    scale //= math.gcd(scale, *nearest)
    share = excess / sum(map(abs, loose.values()))
    parts = {row: divmod((amount - share * abs(amount)) * scale, 1) for row, amount in loose.items()}
    raised = set(heapq.nlargest(int(sum(rest for _, rest in parts.values())), parts, key=lambda row: parts[row][1]))
    return [(row, Fraction(units + (row in raised), scale)) for row, (units, _) in parts.items()]

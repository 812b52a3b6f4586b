"""Brings the parts of a flow problem to the shapes that the native module reads."""

import math
import numbers
from collections.abc import Hashable, Mapping
from typing import Any, TypeAlias

from ._numbers import Number
from ._text import shown

ByVertex: TypeAlias = Mapping[Any, Number]
Pairs: TypeAlias = tuple[tuple[Hashable, Any], ...]


def pairs(name: str, amounts: Any) -> Pairs:
    if not hasattr(amounts, "items"):
        raise TypeError(f"{name} must map vertices to amounts, got {shown(amounts)}")
    return tuple(amounts.items())


def limits(throughput: ByVertex | None) -> Pairs:
    return () if throughput is None else pairs("throughput", throughput)


def _penalties(costs: Any) -> tuple[Any, Pairs] | None:
    """The cost at vertices that are not listed, and the list."""
    if hasattr(costs, "items"):
        return math.inf, tuple(costs.items())
    is_number = isinstance(costs, numbers.Number)
    return None if is_number and costs == math.inf else (costs, ())


def plan(demands: Any, shortage: Any, surplus: Any, throughput: ByVertex | None) -> tuple[Any, ...]:
    return pairs("demands", demands), _penalties(shortage), _penalties(surplus), limits(throughput)

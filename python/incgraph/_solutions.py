"""Solutions with their witnesses."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._errors import VerificationError
from ._text import shown


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    value: int | float
    # Runs the checker on the exact solution, and returns the fields that it has checked.
    _check: Callable[[], dict[str, Any]] | None = field(default=None, kw_only=True)

    def _public_fields(self) -> dict[str, Any]:
        return {f.name: getattr(self, f.name) for f in fields(self) if not f.name.startswith("_")}

    def verify(self) -> bool:
        """Check the witness against the graph, in exact arithmetic and without trusting any engine.

        Returns True or raises `VerificationError`. Optimality is checked too, unless the solution
        came from `solution(optimal=False)`.
        """
        if self._check is None:
            raise VerificationError("this copy of a solution has no graph to be checked against")
        for name, checked in self._check().items():
            own = getattr(self, name)
            if not (np.array_equal(own, checked) if isinstance(checked, np.ndarray) else own == checked):
                raise VerificationError(f"{name} has been changed since the solution was found")
        return True

    def __getstate__(self) -> dict[str, Any]:
        return self._public_fields()

    def __repr__(self) -> str:
        short = {
            name: value[:9].tolist() if isinstance(value, np.ndarray) else value
            for name, value in self._public_fields().items()
            if name != "potentials"
        }
        return f"{type(self).__name__}({', '.join(f'{name}={shown(value)}' for name, value in short.items())})"


@dataclass(frozen=True, repr=False, eq=False)
class MinCostFlow(Solution):
    """A flow by edge id, and potentials by vertex that prove it cheapest (`None` if not asked for).

    `weight + potentials[source] - potentials[target]` is at least 0 on an edge below capacity, and
    at most 0 on one above its lower bound.
    """

    flow: NDArray[Any]
    potentials: dict[Hashable, int | float] | None


@dataclass(frozen=True, repr=False, eq=False)
class MaxFlow(Solution):
    """A flow by edge id, and the source side of a minimum cut (`None` if not asked for)."""

    flow: NDArray[Any]
    cut: tuple[Hashable, ...] | None


@dataclass(frozen=True, repr=False, eq=False)
class Path(Solution):
    """A path from source to target, as vertices and as edge ids."""

    vertices: tuple[Hashable, ...]
    edges: tuple[int, ...]


@dataclass(frozen=True, repr=False, eq=False)
class Matching(Solution):
    """A matching, as edge ids and as (source, target) pairs."""

    edges: tuple[int, ...]
    pairs: tuple[tuple[Hashable, Hashable], ...]

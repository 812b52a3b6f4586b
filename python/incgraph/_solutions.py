"""Solutions with their witnesses."""

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field, fields
from typing import Any

import numpy as np
from numpy.typing import NDArray

from . import _html
from ._edge_list import EdgeList
from ._errors import VerificationError
from ._text import shown


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    value: int | float
    # Runs the checker on the exact solution, and returns the fields that it has checked.
    _check: Callable[[], dict[str, Any]] | None = field(default=None, kw_only=True)
    # The edges that the graph had.
    _edges: Callable[[], EdgeList] | None = field(default=None, kw_only=True)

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

    def _amounts(self) -> dict[int, Any]:
        """The flow on each edge that is used, which is 1 in a path or a matching."""
        if hasattr(self, "flow"):
            return {edge: amount for edge, amount in enumerate(self.flow.tolist()) if amount}
        return dict.fromkeys(self._public_fields()["edges"], 1)

    def _table(self) -> dict[str, NDArray[Any]]:
        """A row for each edge of a path or a matching, and for every edge of a flow."""
        if self._edges is None:
            raise ValueError("this copy of a solution has no graph to take its edges from")
        columns = self._edges()._table()
        if hasattr(self, "flow"):
            return columns | {"flow": self.flow}
        chosen = np.array(self._public_fields()["edges"], dtype=np.int64)
        return {name: column[chosen] for name, column in columns.items()}

    def _repr_html_(self) -> str | None:
        if self._edges is None:
            return None
        columns = self._table()
        used = np.flatnonzero(columns["flow"]) if "flow" in columns else np.arange(len(columns["edge"]))
        rows = zip(*(column[used[: _html.MAX_ROWS]].tolist() for column in columns.values()), strict=True)
        return _html.table(f"{type(self).__name__}: value {self.value}", list(columns), rows, len(used))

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

"""Solutions with their witnesses."""

from collections.abc import Callable, Hashable, Iterable
from dataclasses import dataclass, field, fields
from functools import cached_property
from itertools import islice
from typing import TYPE_CHECKING, Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _html
from ._columns import column
from ._edge_list import EdgeList
from ._errors import VerificationError
from ._native import Snapshot
from ._text import shown

SolutionType = TypeVar("SolutionType", bound="Solution")

# The number of ids, those of them that carry flow, and how much.
SparseFlow: TypeAlias = tuple[int, NDArray[Any], NDArray[Any]]

FlowPaths: TypeAlias = list[tuple[int | float, tuple[int, ...]]]

# The fields that most flows leave empty, and that older pickles lack.
_UNMET = ("shortage", "surplus")


def _spread(length: int, places: NDArray[Any], amounts: NDArray[Any]) -> NDArray[Any]:
    dense = np.zeros(length, amounts.dtype)
    dense[places] = amounts
    return dense


@dataclass(frozen=True, repr=False, eq=False)
class Solution:
    value: int | float
    # Runs the checker on the exact solution, and returns the fields that it has checked.
    _check: Callable[[], dict[str, Any]] | None = field(default=None, kw_only=True)
    # The edges that the graph had.
    _edges: Callable[[], EdgeList] | None = field(default=None, kw_only=True)
    _sparse_flow: Callable[[], SparseFlow] | None = field(default=None, kw_only=True)
    _paths: Callable[[], FlowPaths] | None = field(default=None, kw_only=True)
    _snapshot: Snapshot | None = field(default=None, kw_only=True)

    @classmethod
    def _found(
        cls: type[SolutionType],
        found: dict[str, Any],
        check: Callable[[], dict[str, Any]],
        edges: Callable[[], EdgeList],
        sparse_flow: Callable[[], SparseFlow] | None = None,
        paths: Callable[[], FlowPaths] | None = None,
        snapshot: Snapshot | None = None,
    ) -> SolutionType:
        """A solution whose `flow` and `cut` are built only when read, as they grow with the graph."""
        solution = cls.__new__(cls)
        vars(solution).update(found, _check=check, _edges=edges, _paths=paths, _snapshot=snapshot)
        vars(solution).update(_sparse_flow=sparse_flow if cls._is_flow() else None)
        return solution

    # Hidden from type checkers, which would otherwise accept any attribute.
    if not TYPE_CHECKING:

        def __getattr__(self, name):
            if name == "cut" and name in self._public_names() and self._snapshot is not None:
                return vars(self).setdefault("cut", self._snapshot.cut())
            if name in _UNMET and name in self._public_names():
                return vars(self).setdefault(name, {})
            if name != "flow" or self._sparse_flow is None:
                raise AttributeError(f"{type(self).__name__!r} object has no attribute {name!r}")
            return vars(self).setdefault("flow", _spread(*self._sparse_flow()))

    @classmethod
    def _public_names(cls) -> list[str]:
        return [f.name for f in fields(cls) if not f.name.startswith("_")]

    @classmethod
    def _is_flow(cls) -> bool:
        return "flow" in cls._public_names()

    def _names_in_use(self) -> list[str]:
        return [name for name in self._public_names() if name not in _UNMET or getattr(self, name)]

    def _public_fields(self) -> dict[str, Any]:
        return {name: getattr(self, name) for name in self._names_in_use()}

    def _used(self) -> SparseFlow:
        if "flow" not in vars(self) and self._sparse_flow is not None:
            return self._sparse_flow()
        flow = np.asarray(vars(self)["flow"])
        return len(flow), np.flatnonzero(flow), flow[flow != 0]

    def verify(self) -> bool:
        """Check the witness against the graph as it was, in exact arithmetic and without trusting any engine.

        Returns True or raises `VerificationError`. Optimality is checked too, unless the solution
        came from `solution(optimal=False)`.

        It takes O(n + m), and for a shortest path one solve, which finds the potentials that prove it.
        """
        if self._check is None:
            raise VerificationError("this copy of a solution has no graph to be checked against")
        expected = self._check()
        if "flow" in vars(self) and self._sparse_flow is not None:
            expected["flow"] = _spread(*self._sparse_flow())
        if "cut" in vars(self) and self._snapshot is not None:
            expected["cut"] = self._snapshot.cut()
        for name, checked in expected.items():
            own = getattr(self, name)
            if not (np.array_equal(own, checked) if isinstance(checked, np.ndarray) else own == checked):
                raise VerificationError(f"{name} has been changed since the solution was found")
        return True

    def _amounts(self) -> dict[int, Any]:
        """The flow on each edge that is used, which is 1 in a path or a matching."""
        if self._is_flow():
            _, ids, amounts = self._used()
            return dict(zip(ids.tolist(), amounts.tolist(), strict=True))
        return dict.fromkeys(self._public_fields()["edges"], 1)

    def _table(self) -> dict[str, NDArray[Any]]:
        """A row for each edge of a path or a matching, and for every edge of a flow."""
        if self._edges is None:
            raise ValueError("this copy of a solution has no graph to take its edges from")
        columns = self._edges()._table()
        if self._is_flow():
            _, ids, amounts = self._used()
            return columns | {"flow": _spread(len(columns["edge"]), np.searchsorted(columns["edge"], ids), amounts)}
        chosen = np.searchsorted(columns["edge"], self._public_fields()["edges"])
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

    def _start_of_flow(self) -> list[Any]:
        length, ids, amounts = self._used()
        return list(_spread(min(length, 9), ids[ids < 9], amounts[ids < 9]).tolist())

    def __repr__(self) -> str:
        short = {
            name: self._start_of_flow() if name == "flow" else getattr(self, name)
            for name in self._names_in_use()
            if name != "potentials"
        }
        return f"{type(self).__name__}({', '.join(f'{name}={shown(value)}' for name, value in short.items())})"


class _Flow(Solution):
    @cached_property
    def used(self) -> dict[int, int | float]:
        """The flow by edge id, without the zeros. The first reading takes O(1) for each entry."""
        return self._amounts()

    def paths(self) -> FlowPaths:
        """The flow as pairs of an amount and edge ids: simple paths from a source to a sink, and then any cycles.

        It takes O(m log m), and the length of the paths.

        >>> ig.min_cost_flow(["s", "a", "a"], ["a", "t", "t"], [9, 3, 9], [1, 1, 2], {"s": -5, "t": 5}).paths()
        [(3, (0, 1)), (2, (0, 2))]
        """
        if self._paths is None:
            raise ValueError("this copy of a solution has no graph to take its edges from")
        return self._paths()


@dataclass(frozen=True, repr=False, eq=False)
class MinCostFlow(_Flow):
    """A flow by edge id, and potentials by vertex that prove it cheapest (`None` if not asked for).

    `weight + potentials[source] - potentials[target]` is at least 0 on an edge below capacity, and
    at most 0 on one above its lower bound. A vertex that is at its throughput may add a toll to the edges into it.

    `shortage` and `surplus` have the demand that is not delivered and the supply that is kept, where those are not
    zero. `value` includes what they cost.
    """

    flow: NDArray[Any]
    potentials: dict[Hashable, int | float] | None
    shortage: dict[Hashable, int | float] = field(default_factory=dict)
    surplus: dict[Hashable, int | float] = field(default_factory=dict)


@dataclass(frozen=True, repr=False, eq=False)
class MaxFlow(_Flow):
    """A flow by edge id, and the source side of a minimum cut (`None` if not asked for)."""

    flow: NDArray[Any]
    cut: tuple[Hashable, ...] | None

    def in_cut(self, vertices: Iterable[Hashable]) -> NDArray[np.bool_]:
        """Which of the vertices are on the source's side of the cut. A label that is no vertex is not.

        The first call takes O(1) for each vertex of `cut`, and every call O(1) for each of these.
        """
        labels = column("vertices", vertices, labels=True)
        if isinstance(labels, tuple):
            raise TypeError(f"vertices must be a sequence or an array of vertices, got {shown(vertices)}")
        if isinstance(labels, np.ndarray):
            if (
                self._snapshot is not None
                and (marks := self._snapshot.in_cut(np.ascontiguousarray(labels))) is not None
            ):
                return marks
            labels = labels.tolist()
        side = self._source_side
        return np.fromiter((label in side for label in labels), bool, len(labels))

    @cached_property
    def _source_side(self) -> frozenset[Hashable]:
        if self.cut is None:
            raise ValueError("this solution has no cut, as it came from solution(optimal=False)")
        return frozenset(self.cut)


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


@dataclass(frozen=True, repr=False, eq=False)
class Assignment(Matching):
    """A matching, and the sources that it leaves out. `value` includes what they cost."""

    unassigned: tuple[Hashable, ...]


@dataclass(frozen=True, repr=False, eq=False)
class Distances(Solution):
    """The distance of each vertex that has one. `value` is their sum."""

    distances: dict[Hashable, int | float]

    def _amounts(self) -> dict[int, Any]:
        return {}

    def _table(self) -> dict[str, NDArray[Any]]:
        """A row for each vertex that has a distance."""
        vertices = np.fromiter(self.distances, object, len(self.distances))
        return {"vertex": vertices, "distance": np.array(list(self.distances.values()))}

    def _repr_html_(self) -> str | None:
        rows = islice(self.distances.items(), _html.MAX_ROWS)
        return _html.table(f"Distances: value {self.value}", ["vertex", "distance"], rows, len(self.distances))

"""A standing question about a graph."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from functools import partial
from typing import Any, Generic, TypeVar

import numpy as np
from numpy.typing import NDArray

from . import _html, _native, _plans
from ._edge_list import EdgeList
from ._numbers import Number
from ._progress import Progress, ProgressOption
from ._solutions import Assignment, Distances, Matching, MaxFlow, MinCostFlow, Path, Solution, SolutionType
from ._text import shown, warn

_SOLUTIONS: dict[str, Any] = {
    "min_cost_flow": MinCostFlow,
    "max_flow": MaxFlow,
    "shortest_path": Path,
    "matching": Matching,
    "assignment": Assignment,
    "distances": Distances,
}

_Found = TypeVar("_Found", bound=Solution)


def _edges_of(graph: _native.Graph, snapshot: _native.Snapshot) -> EdgeList:
    return EdgeList._from_native(graph._edges_of(snapshot))


def warn_of_lapse(source: Hashable) -> None:
    warn(
        f"{shown(source)} has lost its last edge, so it is no longer a source of the assignment and costs nothing; "
        "to keep it waiting, declare it with watch_assignment(sources=...) or add_source"
    )


class Watch(Generic[SolutionType]):
    """A standing question, made by one of a graph's `watch_...` methods. Its properties take O(1)."""

    __slots__ = ("__weakref__", "_epsilon", "_graph", "_index", "_problem", "_threshold")
    _index: int

    def __init__(self, graph: _native.Graph, problem: str, threshold: Number | None, epsilon: float) -> None:
        self._graph, self._problem, self._threshold, self._epsilon = graph, problem, threshold, epsilon

    @property
    def problem(self) -> str:
        """One of "min_cost_flow", "max_flow", "shortest_path", "matching", "assignment" and "distances"."""
        return self._problem

    @property
    def threshold(self) -> Number | None:
        return self._threshold

    @property
    def epsilon(self) -> float:
        return self._epsilon

    @property
    def value(self) -> int | float | None:
        """The optimum, within epsilon; `None` while infeasible.

        With a threshold: the value of a solution that meets it, and `None` while there is none.
        """
        return self._graph._status(self._index)[0]

    @property
    def reached(self) -> bool:
        """Whether the threshold is met now."""
        return self._graph._status(self._index)[1]

    @property
    def reached_at(self) -> int | None:
        """The edge whose change met the threshold; `None` if it is not met, or no edge brought that about."""
        return self._graph._status(self._index)[2]

    @property
    def closed(self) -> bool:
        return self._graph._status(self._index)[3]

    def solution(self, optimal: bool = True, *, progress: ProgressOption = None) -> SolutionType:
        """A snapshot of the optimum for the graph as it is now, which later changes leave alone.

        With `optimal=False`: without further solving, a solution at least as good as `value`.
        Raises `InfeasibleError` or `UnboundedError`, each with its witness. Where optima tie, it keeps to the one that
        was read last.

        It finishes the solve if the watch has not needed to, and then takes O(m), or O(n log n) for an assignment.
        """
        with Progress(progress) as report:
            fields, snapshot = self._graph._solution(self._index, bool(optimal), report)
        found: SolutionType = self._assembled(_SOLUTIONS[self._problem], fields, snapshot)
        return found

    def _assembled(self, kind: type[_Found], fields: dict[str, Any], snapshot: _native.Snapshot) -> _Found:
        return kind._found(
            fields,
            partial(self._graph._verified_fields, snapshot),
            partial(_edges_of, self._graph, snapshot),
            snapshot.sparse_flow,
            partial(self._graph._paths, snapshot),
            snapshot,
        )

    def changes(self, *, progress: ProgressOption = None) -> dict[Any, Any]:
        """What differs in the optimal solution since the last call. The first call compares with nothing.

        For a flow or a path, it maps edge ids to their flow, which is 1 on a path and 0 on a removed edge. For a
        matching or an assignment, it maps sources to their targets, and for distances vertices to those, or to `None`.
        Raises as `solution` does. After a `what_if`, it compares with the last call before the block.

        Its cost follows the repairs since the last call, and not the size of the graph.

        >>> lanes = ig.IncrementalGraph()
        >>> _ = lanes.insert_edges([("mill", "shop", 9, 1), ("mill", "shop", 9, 4)])
        >>> plan = lanes.watch_min_cost_flow({"mill": -5, "shop": 5})
        >>> plan.changes()
        {0: 5}
        >>> _ = lanes.update_edge(0, capacity=3)
        >>> plan.changes()
        {0: 3, 1: 2}
        """
        with Progress(progress) as report:
            return self._graph._changes(self._index, report)

    def set_demands(self, demands: Mapping[Any, Number], *, progress: ProgressOption = None) -> None:
        """Replace all the demands of a min-cost flow. Its shortage, surplus and throughput stay.

        On "auto" its solver goes on from the flow it has.
        As with a new watch, what then holds shows in `value` and `reached`, and causes no event.

        It costs a repair of the flow, which grows with the amounts that move.
        """
        pairs = _plans.pairs("demands", demands)
        with Progress(progress) as report:
            self._graph._set_demands(self._index, pairs, report)

    def add_source(self, v: Hashable, unassigned: Number | None = None) -> None:
        """Make `v` a source of an assignment, with or without edges, until it is removed. It is created if it is new.

        `unassigned` is its cost of going without, by default the watch's. A second call replaces that cost. As with
        `set_demands`, there is no event.

        It takes O(1), and on "auto" at most two searches if `v` has edges.
        """
        self._graph._add_source(self._index, v, unassigned)

    def trace(self, *, progress: ProgressOption = None) -> dict[str, NDArray[Any]]:
        """How the interior point method closes in on the optimum of the graph as it is now.

        The method is run afresh, on the graph's engine, or on "ipm" if that is "auto". Returns the
        columns `step`, `potential`, `primal` (the fractional flow's value) and `dual` (the proven
        bound). Raises as `solution` does.

        It costs one whole solve by that method.
        """
        with Progress(progress) as report:
            step, potential, primal, dual = np.reshape(self._graph._trace(self._index, report), (-1, 4)).T
        return {"step": step.astype(np.int64), "potential": potential, "primal": primal, "dual": dual}

    def close(self) -> None:
        """End the watch and free its solver. O(1) for each open watch.

        Its last value stays readable. The rest is freed once you no longer hold it and no event in `history` names it.
        """
        self._graph._close(self._index)

    def _moved_to(self, graph: _native.Graph) -> Watch[SolutionType]:
        twin: Watch[SolutionType] = type(self)(graph, self._problem, self._threshold, self._epsilon)
        twin._index = self._index
        return twin

    # Pickles outlive releases, so this state keeps its shape.
    def __getstate__(self) -> tuple[Any, ...]:
        return self._graph, self._index, self._problem, self._threshold, self._epsilon

    def __setstate__(self, state: tuple[Any, ...]) -> None:
        self._graph, self._index, self._problem, self._threshold, self._epsilon = state

    def _repr_html_(self) -> str:
        names = ["value", *(["reached", "reached_at"] if self._threshold is not None else []), "closed"]
        return _html.table(repr(self)[1:-1], names, [[getattr(self, name) for name in names]], 1)

    def __repr__(self) -> str:
        goal = f" threshold={self._threshold}" if self._threshold is not None else ""
        goal += f" epsilon={self._epsilon}" if self._epsilon else ""
        return f"<Watch {self._index}: {self._problem}{goal}>"

"""Min-cost flow for one instance that will not change."""

from collections.abc import Mapping
from typing import Any

from . import _columns, _native
from ._edge_list import EdgeList
from ._numbers import Number, checked_decimals
from ._progress import Progress, ProgressOption
from ._solutions import MinCostFlow


def min_cost_flow(
    sources: Any,
    targets: Any,
    capacity: Any,
    weight: Any,
    demands: Mapping[Any, Number],
    *,
    lower: Any = 0,
    engine: str = "auto",
    decimals: int = 9,
    progress: ProgressOption = None,
) -> MinCostFlow:
    """The cheapest flow that meets `demands`, with between `lower` and `capacity` on each edge.

    Columns are sequences or arrays, and scalars broadcast. "auto" runs the network simplex, and the
    other engines the paper's search over thresholds. Raises `InfeasibleError` or `UnboundedError`.

    The simplex has no useful bound on its time. On the benchmarks, a million edges take a few seconds.

    >>> ig.min_cost_flow(["s", "s"], ["t", "t"], 5, [1, 4], {"s": -5, "t": 5}, lower=[0, 2])
    MinCostFlow(value=11, flow=[3, 2])
    """
    lower = 0 if lower is None else lower
    rows, [*columns, least] = _columns.from_columns(sources, targets, capacity, weight, lower=lower)
    if type(lower) is int and lower == 0:
        least = None
    with Progress(progress) as report:
        solved = _native.StaticFlow(
            (rows, columns), least, _columns.demand_pairs(demands), engine, checked_decimals(decimals), report
        )
    return MinCostFlow._found(
        solved.fields(), solved.verified_fields, lambda: EdgeList(*solved.edges()), solved.sparse_flow
    )

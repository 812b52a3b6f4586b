"""Min-cost flow for one instance that will not change."""

import math
from typing import Any

from . import _columns, _native, _plans
from ._edge_list import EdgeList
from ._numbers import DECIMALS, Number, checked_decimals
from ._plans import ByVertex
from ._progress import Progress, ProgressOption
from ._solutions import MinCostFlow


def min_cost_flow(
    sources: Any,
    targets: Any = None,
    capacity: Any = None,
    weight: Any = None,
    demands: ByVertex | None = None,
    *,
    lower: Any = 0,
    shortage: Number | ByVertex = math.inf,
    surplus: Number | ByVertex = math.inf,
    throughput: ByVertex | None = None,
    engine: str = "auto",
    decimals: int = DECIMALS,
    progress: ProgressOption = None,
) -> MinCostFlow:
    """The cheapest flow that meets `demands`, with between `lower` and `capacity` on each edge.

    Columns are sequences or arrays, and scalars broadcast. An `EdgeList` can stand for all four, and brings its own
    lower bounds and demands unless others are given. `shortage`, `surplus` and `throughput` are as in
    `watch_min_cost_flow`. "auto" runs the network simplex, and the other engines the paper's search over thresholds.
    Raises `InfeasibleError` or `UnboundedError`.

    The simplex has no useful bound on its time. On the benchmarks, a million edges take a few seconds.

    >>> ig.min_cost_flow(["s", "s"], ["t", "t"], 5, [1, 4], {"s": -5, "t": 5}, lower=[0, 2])
    MinCostFlow(value=11, flow=[3, 2])
    """
    if isinstance(edges := sources, EdgeList):
        if capacity is not None or weight is not None or (targets is not None and demands is not None):
            raise TypeError("after an EdgeList, min_cost_flow takes only the demands by position, and no other columns")
        demands = next(given for given in (targets, demands, edges.demands, {}) if given is not None)
        sources, targets, capacity, weight = edges.sources, edges.targets, edges.capacity, edges.weight
        lower = edges.lower if _columns.is_default(lower, 0) else lower
    for name, given in {"targets": targets, "capacity": capacity, "weight": weight, "demands": demands}.items():
        if given is None:
            raise TypeError(f"min_cost_flow needs {name}, unless its first argument is an EdgeList")
    batch = _columns.from_columns(sources, targets, capacity, weight, lower)
    plan = _plans.plan(demands, shortage, surplus, throughput)
    with Progress(progress) as report:
        solved = _native.StaticFlow(batch, plan, engine, checked_decimals(decimals), report)
    return MinCostFlow._found(
        solved.fields(),
        solved.verified_fields,
        lambda: EdgeList._from_native(solved.edges()),
        solved.sparse_flow,
        solved.paths,
    )

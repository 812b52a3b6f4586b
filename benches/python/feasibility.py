"""Streams that have an answer from early on.

A shuffled network has no flow until its last few edges, so following it would mostly time "still infeasible".
"""

from bisect import bisect_left

import numpy as np
from ortools.graph.python.max_flow import SimpleMaxFlow
from workloads import reordered


def _in_use(edges, demands, count):
    """Which of the first edges carry some flow that meets the demands whatever it costs, or None if there is none."""
    vertices, amounts = np.array(list(demands.items())).T
    source = 1 + int(max(edges.sources.max(), edges.targets.max(), vertices.max()))
    sink, solver = source + 1, SimpleMaxFlow()
    arcs = solver.add_arcs_with_capacity(edges.sources[:count], edges.targets[:count], edges.capacity[:count])
    ends = np.where(amounts < 0, source, vertices), np.where(amounts < 0, vertices, sink)
    solver.add_arcs_with_capacity(*ends, abs(amounts))
    solver.solve(source, sink)
    return solver.flows(arcs) > 0 if solver.optimal_flow() == amounts[amounts > 0].sum() else None


def feasible_first(edges):
    """The same stream, led by the edges of a flow that meets its demands, and of a path from source to target."""
    trip = edges.source is not None and {edges.source: -1, edges.target: 1}
    leads = np.zeros(len(edges), bool)
    for demands in filter(None, (edges.demands, trip)):
        if (used := _in_use(edges, demands, len(edges))) is not None:
            leads |= used
    return reordered(edges, np.argsort(~leads, kind="stable"))


def feasible_from(edges):
    """The edge with which the demands can first be met."""
    return bisect_left(range(len(edges)), True, key=lambda last: _in_use(edges, edges.demands, last + 1) is not None)

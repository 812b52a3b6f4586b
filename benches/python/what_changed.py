"""What it costs to learn of a local change: by `changes()`, and by reading the whole solution."""

import time

import incgraph as ig
import numpy as np
from measuring import LIMITS, print_table

ROUNDS = 300
# Sources in a district. Each has four edges to the district's targets.
DISTRICT = 25


def _districts(m, random):
    """Independent districts between one source and one target, so that each change stays local."""
    n = m // 6 // DISTRICT * DISTRICT
    sources, each = np.repeat(np.arange(n), 4), np.arange(n)
    targets = n + sources // DISTRICT * DISTRICT + random.integers(0, DISTRICT, 4 * n)
    targets[::4] = n + each
    graph = ig.IncrementalGraph(cycles="ignore", max_history=0)
    graph.insert_edges(sources, targets, weight=random.integers(1, 1000, 4 * n))
    return graph, n, each


def _watch(problem, m, random):
    graph, n, each = _districts(m, random)
    if problem == "min_cost_flow":
        return graph, graph.watch_min_cost_flow(dict.fromkeys(range(n), -1) | dict.fromkeys(range(n, 2 * n), 1))
    if problem in ("matching", "assignment"):
        return graph, getattr(graph, f"watch_{problem}")()
    graph.insert_edges(np.r_[np.full(n, -1), n + each], np.r_[each, np.full(n, -2)])
    return graph, graph.watch_max_flow(-1, -2)


def _seconds(call):
    start = time.perf_counter()
    call()
    return time.perf_counter() - start


def _row(problem, m, random):
    graph, watch = _watch(problem, m, random)
    times, listed = [], []
    in_use = np.flatnonzero(watch.solution().flow) if problem.endswith("flow") else watch.solution().edges
    watch.changes()
    for edge in random.choice(in_use, ROUNDS).tolist():
        numbers = {"capacity": 0} if problem == "max_flow" else {"weight": 1 if problem == "matching" else 5000}
        graph.update_edge(edge, **numbers)
        times.append(_seconds(lambda: listed.append(len(watch.changes()))))
    whole = min(_seconds(lambda: getattr(watch.solution(), "flow", None)) for _ in range(3))
    return problem.replace("_", " "), m, float(np.mean(listed)), 1e6 * float(np.median(times)), 1e6 * whole


def main(random, _):
    problems = ("min_cost_flow", "max_flow", "matching", "assignment")
    rows = (_row(problem, m, random) for problem in problems for m in (10**4, LIMITS.large))
    print_table(("watch", "edges, at most", "entries", "`changes()`, median µs", "whole solution, µs"), rows)

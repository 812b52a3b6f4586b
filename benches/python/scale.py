"""Time and peak memory of the default engine on large inputs, each in a process of its own. Needs Linux."""

import incgraph as ig
import numpy as np
import ours
import workloads
from feasibility import feasible_first
from measuring import LIMITS, figure, in_own_process, print_table

SHAPES = ("random", "grid", "chain", "hub")


def _small_batches(edges):
    """Half the edges at once, and 10,000 batches of two into that."""
    graph, half = ig.IncrementalGraph(), len(edges) // 2
    graph.insert_edges(edges.sources[:half], edges.targets[:half])
    starts = range(half, half + 20_000, 2)
    return lambda: [graph.insert_edges(edges.sources[at : at + 2], edges.targets[at : at + 2]) for at in starts]


def _threshold(edges):
    optimum = ours.static_flow(edges)()
    return ours.following(edges, "min_cost_flow", as_batch=True, threshold=optimum + optimum // 10)


TASKS = {
    "components": lambda edges: ours.components(ig.EdgeList(edges.sources, edges.targets)),
    "components, 10,000 more batches of two": _small_batches,
    "static min-cost flow": ours.static_flow,
    "min-cost flow, threshold": _threshold,
    "min-cost flow, exact": lambda edges: ours.following(edges, "min_cost_flow", as_batch=True),
    "max flow, exact": lambda edges: ours.following(edges, "max_flow", as_batch=True),
    "shortest path, exact": lambda edges: ours.following(edges, "shortest_path", as_batch=True),
    "matching, exact": lambda edges: ours.following(edges, "matching", as_batch=True),
}


def _prepared(task, workload, m, seed):
    edges = getattr(workloads, workload)(m, np.random.default_rng(seed))
    return TASKS[task](feasible_first(edges) if "flow" in task or "path" in task else edges)


def cell(task, workload, m, seed):
    seconds, peak, _ = in_own_process(_prepared, task, workload, m, seed)
    return f"over {figure(LIMITS.patience)} s" if seconds is None else f"{figure(seconds)} s, {peak // m} B"


def _row(task, seed):
    """The part `streams` has the flows on random networks and grids."""
    shapes = SHAPES[2:] if "flow" in task else SHAPES
    return (cell(task, f"{shape}_network", LIMITS.large, seed) if shape in shapes else "" for shape in SHAPES)


def main(random, _):
    seed = int(random.integers(2**32))
    print_table((f"task, on {LIMITS.large:,} edges", *SHAPES), ((task, *_row(task, seed)) for task in TASKS))
    large = [*(f"{shape}_network" for shape in SHAPES), "random_dag", "deep_dag", "swap_dag"]
    print_table(
        (f"components of {10 * LIMITS.large:,} edges", "time, peak"),
        ((name, cell("components", name, 10 * LIMITS.large, seed)) for name in large),
    )

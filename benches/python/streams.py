"""A whole stream, answered after every edge, over one static solve by OR-Tools (for paths, SciPy)."""

from math import log10

import numpy as np
import ours
import peers
import workloads
from feasibility import feasible_first
from measuring import LIMITS, agree, fastest, figure, patiently, print_table

# The task, its input, the problem, and how it is followed. A threshold is the optimum on 19 edges in 20.
CASES = [
    ("threshold", "supply", "min_cost_flow", {"threshold": None}),
    ("threshold, in a batch", "supply", "min_cost_flow", {"threshold": None, "as_batch": True}),
    ("threshold", "grid", "min_cost_flow", {"threshold": None}),
    ("within 0.01", "supply", "min_cost_flow", {"epsilon": 0.01}),
    ("exact", "supply", "min_cost_flow", {}),
    ("exact", "grid", "min_cost_flow", {}),
    ("one static solve", "supply", "min_cost_flow", None),
    ("one static solve", "grid", "min_cost_flow", None),
    ("max flow", "supply", "max_flow", {}),
    ("max flow", "grid", "max_flow", {}),
    ("max flow", "layered", "max_flow", {}),
    ("max flow within 0.01", "layered", "max_flow", {"epsilon": 0.01}),
    ("shortest path", "grid", "shortest_path", {}),
    ("shortest path, in a batch", "grid", "shortest_path", {"as_batch": True}),
]


class Instance:
    """One input, with what the peer has found on it."""

    def __init__(self, shape, m, seed):
        self.edges = feasible_first(getattr(workloads, f"{shape}_network")(m, np.random.default_rng(seed)))
        self.solves = {}

    def solved(self, problem, count):
        """The peer's time and optimum on the first edges."""
        if (problem, count) not in self.solves:
            run = {
                "min_cost_flow": lambda: peers.ortools_cost(self.edges, count),
                "max_flow": lambda: peers.ortools_max_flow(self.edges),
                "shortest_path": lambda: peers.scipy_distance(self.edges),
            }
            self.solves[problem, count] = fastest(run[problem])
        return self.solves[problem, count]

    def times(self, problem, how):
        """Ours and the peer's."""
        if how and "threshold" in how:
            count = len(self.edges) * 19 // 20
            peer, optimum = self.solved(problem, count)
            seconds, edge = patiently(ours.following(self.edges, problem, **{**how, "threshold": optimum}))
            agree("threshold", True, seconds is None or (edge is not None and edge < count))
            return seconds, peer
        peer, optimum = self.solved(problem, len(self.edges))
        run = ours.static_flow(self.edges) if how is None else ours.following(self.edges, problem, **how)
        seconds, value = patiently(run)
        tolerance = (how or {}).get("epsilon", 0)
        agree(problem, True, seconds is None or abs(value - optimum) <= tolerance * min(value, optimum))
        return seconds, peer


def _cells(seconds, peer):
    if seconds is None:
        return f"over {figure(LIMITS.patience)}", f"over {figure(LIMITS.patience / peer)}"
    return seconds, seconds / peer


def _rows(sizes, seed):
    shapes = dict.fromkeys(shape for _, shape, *_ in CASES)
    instances = {shape: [Instance(shape, m, seed) for m in sizes] for shape in shapes}
    for task, shape, problem, how in CASES:
        small, large = (instance.times(problem, how) for instance in instances[shape])
        exponent = log10(large[0] / small[0]) if small[0] and large[0] else ""
        yield task, "random" if shape == "supply" else shape, *_cells(*small), *_cells(*large), exponent


def main(random, _):
    sizes = (LIMITS.large // 10, LIMITS.large)
    header = ("task", "input", *(name for m in sizes for name in (f"{m:,} edges, s", "static solves")), "exponent")
    print_table(header, _rows(sizes, int(random.integers(2**32))))

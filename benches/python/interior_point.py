"""What the paper's engines cost on long cycles, and with an epsilon."""

import time

import incgraph as ig
import numpy as np
import ours
import peers
import workloads
from feasibility import feasible_first
from measuring import agree, print_table


def _run(edges, engine, **goal):
    start = time.perf_counter()
    graph, watch = ours.watched(edges, "min_cost_flow", engine, **goal)
    for edge in edges:
        graph.insert_edge(*edge)
    return time.perf_counter() - start, graph.stats(), watch


def _trunks(length, random):
    """Two long trunks lead to two depots. Each late edge moves a little flow from one trunk to the other."""
    plenty, shop, small = 10**7, 2 * length + 1, np.ones(1000, np.int64)
    heads = np.arange(1, shop)
    columns = (
        np.r_[np.where(heads == length + 1, 0, heads - 1), length, 2 * length, length * small],
        np.r_[heads, shop, shop, shop * small],
        np.r_[np.full(len(heads), plenty), plenty // 4, plenty, random.integers(1, 10, len(small))],
        np.r_[np.ones_like(heads), 1000, 2000, random.integers(1, 1000, len(small))],
    )
    return ig.EdgeList(*columns, demands={0: -plenty // 2, shop: plenty // 2})


def _long_cycles(random):
    for length in (500, 5000):
        edges = _trunks(length, random)
        threshold = ours.static_flow(edges)()
        for engine in ("ipm", "ipm-tree", "ipm-hierarchy"):
            seconds, stats, watch = _run(edges, engine, threshold=threshold)
            agree("long cycles", watch.reached_at, len(edges) - 1)
            counts = (stats[name] for name in ("ipm_steps", "forest_paths", "forest_edges", "detected_edges"))
            yield 2 * length, engine, seconds, *counts


def _epsilons(edges):
    optimum = peers.ortools_cost(edges, len(edges))
    for epsilon in (0.4, 0.1, 0.025, 0.00625):
        seconds, stats, watch = _run(edges, "ipm", epsilon=epsilon)
        agree("epsilon", True, optimum <= watch.value <= (1 + epsilon) * optimum)
        yield str(epsilon), seconds, stats["ipm_steps"]


def main(random, _):
    print_table(("epsilon", "s", "steps"), _epsilons(feasible_first(workloads.supply_network(8000, random))))
    header = ("edges on a cycle", "engine", "s", "steps", "forest paths", "edges on them", "detected")
    print_table(header, _long_cycles(random))

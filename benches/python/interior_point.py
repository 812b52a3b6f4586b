"""What the paper's engines cost: steps for each edge, the hierarchy's share, and growth with 1/epsilon."""

import time

import ours
import peers
import workloads
from duels import late_threshold, public_files
from measuring import agree, print_table

MAX_EDGES = {"ipm": 30_000, "ipm-hierarchy": 2500}


def _run(edges, engine, **goal):
    start = time.perf_counter()
    graph, watch = ours.watched(edges, "min_cost_flow", engine, **goal)
    for edge in edges:
        graph.insert_edge(*edge)
    return time.perf_counter() - start, graph.stats(), watch


def _thresholds(networks):
    for name, edges in networks:
        threshold = late_threshold(edges)
        for engine in (engine for engine, limit in MAX_EDGES.items() if len(edges) <= limit):
            seconds, stats, watch = _run(edges, engine, threshold=threshold)
            agree(name, watch.reached_at, peers.ortools_bisection(edges, threshold)())
            steps = stats["ipm_steps"]
            share = f"{stats['hierarchy_steps'] / steps:.1%}" if engine != "ipm" else ""
            yield name, len(edges), engine, seconds, steps / len(edges), share


def _epsilons(edges):
    optimum = peers.ortools_cost(edges, len(edges))
    for epsilon in (0.4, 0.1, 0.025, 0.00625):
        seconds, stats, watch = _run(edges, "ipm", epsilon=epsilon)
        agree("epsilon", True, optimum <= watch.value <= (1 + epsilon) * optimum)
        yield str(epsilon), seconds, stats["ipm_steps"]


def main(random, folder):
    networks = [("random", workloads.random_network(m, random)) for m in (2000, 8000)]
    networks += [(name, edges) for name, edges in (public_files(folder, random) if folder else ()) if edges.demands]
    print_table(("input", "edges", "engine", "s", "steps an edge", "from the hierarchy"), _thresholds(networks))
    print_table(("epsilon", "s", "steps"), _epsilons(networks[1][1]))

"""The study of `examples/outages_on_dask.py` on two workers, and what it costs to send a graph."""

import importlib
import math
import multiprocessing
import pickle
import runpy
import time
from itertools import cycle, takewhile
from pathlib import Path

import incgraph as ig
import workloads
from measuring import LIMITS, agree, fastest, print_table

# Under this name its functions travel by value, as those of a script do.
EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "outages_on_dask.py"), run_name="example")

# Long enough that each worker's first solve is a small share.
STUDY_SECONDS = 25


def _plain_loop(graph, roads):
    """Tries outages until the time is up, so that the study is equally long on every machine."""
    start, seconds = time.perf_counter(), min(STUDY_SECONDS, LIMITS.patience)
    table = EXAMPLE["outages"](graph, takewhile(lambda _: time.perf_counter() - start < seconds, roads))
    return time.perf_counter() - start, table


def _two_processes(graph, roads):
    """What the machine allows: each is forked with its solver ready, and returns nothing."""
    context = multiprocessing.get_context("fork")
    processes = [context.Process(target=EXAMPLE["outages"], args=(graph, roads[first::2])) for first in (0, 1)]
    for process in processes:
        process.start()
    for process in processes:
        process.join()


def _study(edges, random):
    side = math.isqrt(edges // 4)
    graph = EXAMPLE["road_network"](side, depots=side)
    alone, table = _plain_loop(graph, cycle(random.permutation(EXAMPLE["roads_in_use"](graph)).tolist()))
    roads = table["road"].tolist()
    forked, _ = fastest(lambda: _two_processes(graph, roads))
    with EXAMPLE["local_cluster"](workers=2) as client:
        # The loop has had its imports too. Sending the graph and solving it there are timed.
        client.run(lambda: [importlib.import_module(name).__name__ for name in ("incgraph", "pandas")])
        seconds, answer = fastest(lambda: EXAMPLE["study"](client, graph, roads)["cost"].sum())
    agree("outages", table["cost"].sum(), answer)
    return graph.num_edges, len(roads), alone, seconds, alone / seconds, alone / forked


def _pickles(random):
    edges = workloads.grid_network(LIMITS.large, random)
    kinds = {"integers": int, "strings": "stop {}".format, "tuples": lambda vertex: divmod(vertex, 500)}
    for name, label in kinds.items():
        for cycles in ("ignore", "report"):
            graph = ig.IncrementalGraph(cycles=cycles)
            ends = ([label(vertex) for vertex in column.tolist()] for column in (edges.sources, edges.targets))
            graph.insert_edges(*ends, edges.capacity, edges.weight)
            dumping, saved = fastest(lambda graph=graph: pickle.dumps(graph))
            loading, count = fastest(lambda saved=saved: pickle.loads(saved).num_edges)
            agree(name, count, len(edges))
            yield name, cycles, len(saved) / 1e6, dumping, loading


def main(random, _):
    header = ("edges", "outages", "a plain loop, s", "two workers, s", "speed-up", "that of two forked processes")
    print_table(header, [_study(LIMITS.large // share, random) for share in (25, 3)])
    print_table((f"labels of {LIMITS.large:,} edges", "cycles", "MB", "dumps, s", "loads, s"), _pickles(random))

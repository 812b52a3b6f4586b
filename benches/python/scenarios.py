"""The study of `examples/outages_on_dask.py` on one worker and on two, and what it costs to send a graph."""

import importlib
import math
import pickle
import runpy
import time
from itertools import takewhile
from pathlib import Path

import incgraph as ig
import workloads
from distributed import Client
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


def _studies(random):
    side = math.isqrt(LIMITS.large // 11)
    graph = EXAMPLE["road_network"](side, depots=side)
    alone, table = _plain_loop(graph, random.permutation(EXAMPLE["roads_in_use"](graph)).tolist())
    roads = table["road"].tolist()
    yield "none: a plain loop", graph.num_edges, len(roads), alone, 1.0
    for workers in (1, 2):
        with Client(n_workers=workers, threads_per_worker=1, dashboard_address=None) as client:
            # The loop has had its imports too. Sending the graph and solving it there are timed.
            client.run(lambda: [importlib.import_module(name).__name__ for name in ("incgraph", "pandas")])
            seconds, answer = fastest(lambda client=client: EXAMPLE["study"](client, graph, roads)["cost"].sum())
        agree("outages", table["cost"].sum(), answer)
        yield str(workers), graph.num_edges, len(roads), seconds, alone / seconds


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
    print_table(("workers", "edges", "outages", "s", "speed-up"), _studies(random))
    print_table((f"labels of {LIMITS.large:,} edges", "cycles", "MB", "dumps, s", "loads, s"), _pickles(random))

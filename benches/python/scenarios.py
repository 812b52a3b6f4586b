"""The study of `examples/outages_on_dask.py` on one worker and on two, and what it costs to send a graph."""

import pickle
import runpy
from pathlib import Path

import incgraph as ig
import workloads
from distributed import Client
from measuring import LIMITS, agree, fastest, print_table

# Under this name its functions travel by value, as those of a script do.
EXAMPLE = runpy.run_path(str(Path(__file__).parents[2] / "examples" / "outages_on_dask.py"), run_name="example")


def _studies():
    graph = EXAMPLE["road_network"](side=200)
    roads = EXAMPLE["roads_in_use"](graph)
    seconds, total = fastest(lambda: EXAMPLE["outages"](graph, roads)["cost"].sum())
    yield "none: a plain loop", graph.num_edges, len(roads), seconds
    for workers in (1, 2):
        with Client(n_workers=workers, threads_per_worker=1, dashboard_address=None) as client:
            seconds, answer = fastest(lambda client=client: EXAMPLE["study"](client, graph, roads)["cost"].sum())
        agree("outages", total, answer)
        yield str(workers), graph.num_edges, len(roads), seconds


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
    print_table(("workers", "edges", "outages", "s"), _studies())
    print_table((f"labels of {LIMITS.large:,} edges", "cycles", "MB", "dumps, s", "loads, s"), _pickles(random))

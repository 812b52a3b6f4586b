"""Time and peak memory of the default engine on large inputs, each in a process of its own. Needs Linux."""

import ctypes
import multiprocessing
import time
from pathlib import Path

import incgraph as ig
import numpy as np
import ours
import workloads
from measuring import figure, print_table

PATIENCE = 60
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


def memory(field):
    return next(
        1024 * int(line.split()[1]) for line in Path("/proc/self/status").read_text().splitlines() if field in line
    )


def _measure(task, workload, m, seed, pipe):
    run = TASKS[task](getattr(workloads, workload)(m, np.random.default_rng(seed)))
    # Return what the preparation has freed, and reset the peak, so that the task's own memory shows.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before, start = memory("VmRSS"), time.perf_counter()
    pipe.send("started")
    run()
    pipe.send(f"{figure(time.perf_counter() - start)} s, {(memory('VmHWM') - before) // m} B")


def cell(task, workload, m, seed):
    context = multiprocessing.get_context("spawn")
    results, pipe = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(task, workload, m, seed, pipe))
    process.start()
    pipe.close()
    try:
        results.recv()
        return results.recv() if results.poll(PATIENCE) else f"over {PATIENCE} s"
    finally:
        process.kill()
        process.join()


def _row(task, seed):
    """The part `streams` has the flows on random networks and grids."""
    shapes = SHAPES[2:] if "flow" in task else SHAPES
    return (cell(task, f"{shape}_network", 10**6, seed) if shape in shapes else "" for shape in SHAPES)


def main(random, _):
    seed = int(random.integers(2**32))
    print_table(("task", *SHAPES), ((task, *_row(task, seed)) for task in TASKS))
    large = [*(f"{shape}_network" for shape in SHAPES), "random_dag", "deep_dag", "swap_dag"]
    print_table(
        ("components of 10,000,000 edges", "time, peak"),
        ((name, cell("components", name, 10**7, seed)) for name in large),
    )

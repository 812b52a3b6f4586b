"""Graph cuts beside PyMaxflow, with peak memory, and one max flow of each hard family. Needs Linux."""

import ctypes
import multiprocessing
from functools import partial
from pathlib import Path

import cut_workloads as inputs
import incgraph as ig
import maxflow
import numpy as np
from measuring import LIMITS, agree, fastest, memory, print_table
from ortools.graph.python.max_flow import SimpleMaxFlow

# What a stroke adds to the pull of its pixels.
SURE = 10**5
PATIENCE = min(20, LIMITS.patience)

PICTURES = {
    "512 x 512": partial(inputs.picture, shape=(512, 512)),
    "512 x 512, 8 neighbours": partial(inputs.picture, shape=(512, 512), diagonals=True),
    "512 x 512, fractions": partial(inputs.picture, shape=(512, 512), whole=False),
    "512 x 512, seeds only": partial(inputs.picture, shape=(512, 512), seeded=True),
    "64 x 64 x 64": partial(inputs.picture, shape=(64, 64, 64)),
}

FAMILIES = {
    "GENRMF, long": partial(inputs.frames, side=16, count=256),
    "GENRMF, wide": partial(inputs.frames, side=64, count=8),
    "random levels, long": partial(inputs.levels, width=64, count=1024),
    "random levels, wide": partial(inputs.levels, width=1024, count=64),
    "AK": partial(inputs.ak, k=4096),
    "chain": partial(inputs.chain, length=50_000),
    "bipartite": partial(inputs.pairings, n=50_000),
    "acyclic, dense": partial(inputs.acyclic, n=700),
}


def _brush(picture, count):
    """Each stroke's pixels, its side, and what it adds. Every fourth one erases the one before."""
    for step in range(count):
        is_erased = step % 4 == 3
        yield picture.strokes[step - is_erased], (step - is_erased) % 2, -SURE if is_erased else SURE


def _our_segments(picture, strokes):
    ones, others, ties, pulls, _ = picture
    n, graph = pulls.shape[1], ig.IncrementalGraph(cycles="ignore", max_history=0)
    pixels, pulls = np.arange(n), pulls.copy()
    for columns in (n, pixels, pulls[0]), (pixels, n + 1, pulls[1]), (ones, others, ties), (others, ones, ties):
        graph.insert_edges(*columns)
    watch = graph.watch_max_flow(n, n + 1)
    watch.solution().in_cut(pixels)
    for painted, side, amount in _brush(picture, strokes):
        pulls[side, painted] = (pulls[side, painted] + amount).round(6)
        graph.update_edges(side * n + painted, capacity=pulls[side, painted])
        watch.solution().in_cut(pixels)
    return round(watch.value)


def _their_segments(picture, strokes):
    ones, others, ties, pulls, _ = picture
    pixels = np.arange(pulls.shape[1])
    graph = maxflow.Graph[float if ties.dtype.kind == "f" else int](len(pixels), len(ties))
    graph.add_nodes(len(pixels))
    graph.add_edges(ones, others, ties, ties)
    graph.add_grid_tedges(pixels, *pulls)
    value = graph.maxflow()
    graph.get_grid_segments(pixels)
    for painted, side, amount in _brush(picture, strokes):
        graph.add_grid_tedges(painted, amount * (1 - side), amount * side)
        graph.mark_grid_nodes(painted)
        value = graph.maxflow(reuse_trees=True)
        graph.get_grid_segments(pixels)
    return round(value)


def _our_flow(network):
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(*network)
    return graph.watch_max_flow(0, 1).value


def _ortools_flow(network):
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(*network)
    solver.solve(0, 1)
    return solver.optimal_flow()


def _pymaxflow_flow(network):
    tails, heads, capacity = network
    n, is_inner = max(tails.max(), heads.max()) + 1, (tails > 1) & (heads > 1)
    pulls = (np.bincount(ends[at], capacity[at], n) for ends, at in ((heads, tails == 0), (tails, heads == 1)))
    graph = maxflow.Graph[int](n, len(tails))
    graph.add_nodes(n)
    graph.add_edges(tails[is_inner], heads[is_inner], capacity[is_inner], 0 * capacity[is_inner])
    graph.add_grid_tedges(np.arange(2, n), *(pull[2:].astype(int) for pull in pulls))
    return graph.maxflow() + int(capacity[(tails == 0) & (heads == 1)].sum())


def _measure(run, pipe):
    # Return what the preparation has freed, and reset the peak, so that the run's own memory shows.
    ctypes.CDLL(None).malloc_trim(0)
    Path("/proc/self/clear_refs").write_text("5")
    before = memory("VmRSS")
    run()
    peak = memory("VmHWM") - before
    seconds, answer = fastest(run)
    pipe.send((1e3 * seconds, peak / 1e6, answer))


def _apart(*call):
    """Milliseconds, megabytes and the answer, from a process of its own; or `None` if it takes too long."""
    context = multiprocessing.get_context("fork")
    receiver, sender = context.Pipe(duplex=False)
    process = context.Process(target=_measure, args=(partial(*call), sender))
    process.start()
    result = receiver.recv() if receiver.poll(PATIENCE) else None
    process.kill()
    process.join()
    return result


def _picture_rows(random):
    for name, make in PICTURES.items():
        picture = make(random)
        for strokes in 0, len(picture.strokes):
            ours, theirs = (_apart(run, picture, strokes) for run in (_our_segments, _their_segments))
            agree(name, ours and ours[2], theirs and theirs[2])
            yield name, strokes, ours[0], theirs[0], theirs[0] / ours[0], ours[1], theirs[1]


def _family_rows(random):
    for name, make in FAMILIES.items():
        network = make(random)
        ours, *peers = results = [_apart(run, network) for run in (_our_flow, _ortools_flow, _pymaxflow_flow)]
        agree(name, ours and ours[2], *(peer[2] for peer in peers if peer))
        times = [result[0] if result else "gave up" for result in results]
        yield name, len(network.tails), *times, min(peer[0] for peer in peers if peer) / ours[0]


def main(random, _):
    header = "picture", "strokes", "incgraph, ms", "PyMaxflow, ms", "ratio", "incgraph, MB", "PyMaxflow, MB"
    print_table(header, _picture_rows(random))
    header = "family", "edges", "incgraph, ms", "OR-Tools, ms", "PyMaxflow, ms", "ratio to the better"
    print_table(header, _family_rows(random))

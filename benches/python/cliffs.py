"""Where a changing graph could lose to starting afresh: sweeping changes, hard streams, and what it keeps in memory."""

from dataclasses import replace

import incgraph as ig
import numpy as np
import ours
import peers
import workloads
from feasibility import feasible_first
from measuring import LIMITS, agree, fastest, figure, in_own_process, patiently, print_table

EDGES = 100_000

# For each problem: the peer, and its answer from nothing in the terms of a watch's value.
AFRESH = {
    "shortest_path": ("SciPy", peers.scipy_distance),
    "max_flow": ("OR-Tools", peers.ortools_max_flow),
    "min_cost_flow": ("OR-Tools", lambda edges: peers.ortools_cost(edges, len(edges))),
}


def _graph(edges, **settings):
    graph = ig.IncrementalGraph(**{"cycles": "ignore", **settings})
    graph.insert_edges(edges)
    return graph


def _value(watch):
    return float("inf") if watch.value is None else watch.value


def _new_column(name):
    def change(edges, random):
        numbers, ids = random.permutation(getattr(edges, name)), np.arange(len(edges))
        return lambda graph: graph.update_edges(ids, **{name: numbers}), replace(edges, **{name: numbers})

    return change


def _without(edges, goes):
    ids = np.flatnonzero(goes)
    return lambda graph: graph.remove_edges(ids), workloads.reordered(edges, ~goes)


def _half_go(edges, random):
    """The first tenth holds a feasible flow, and stays."""
    return _without(edges, (random.random(len(edges)) < 5 / 9) & (np.arange(len(edges)) > len(edges) // 10))


def _cut_in_two(edges, _):
    """The rows of the grid are numbered in order, so these edges cross its middle."""
    middle = edges.sources.max() // 2
    return _without(edges, (edges.sources < middle) != (edges.targets < middle))


BATCHES = [
    ("all weights change", _new_column("weight"), ("shortest_path", "min_cost_flow")),
    ("all capacities change", _new_column("capacity"), ("max_flow", "min_cost_flow")),
    ("half the edges go", _half_go, tuple(AFRESH)),
    ("a batch cuts the graph in two", _cut_in_two, tuple(AFRESH)),
]


def _after_batch(edges, problem, apply):
    """The best time of a batch and the value after it, each time on a graph that has just been solved."""

    def once():
        graph = _graph(edges)
        watch = ours.watch(graph, edges, problem)
        return patiently(lambda: (apply(graph), _value(watch))[1])

    runs = [once()]
    runs += [once() for _ in range(2 if runs[0][0] else 0)]
    return min(runs, key=lambda run: run[0] or float("inf"))


def _batches(grid, random):
    for task, change, problems in BATCHES:
        apply, changed = change(grid, random)
        for problem in problems:
            peer, solve = AFRESH[problem]
            theirs = fastest(lambda solve=solve, changed=changed: solve(changed))
            yield task, problem, peer, _after_batch(grid, problem, apply), theirs


def _best(run):
    """As `fastest`, unless a first run outlasts the patience."""
    return fastest(run) if patiently(run)[0] else (None, None)


def _new_watch(task, edges, problem):
    graph, (peer, solve) = _graph(edges), AFRESH[problem]

    def ask():
        watch = ours.watch(graph, edges, problem)
        watch.close()
        return _value(watch)

    return task, problem, peer, _best(ask), fastest(lambda: solve(edges))


def _fraction(grid, problem):
    graph, (peer, solve) = _graph(grid), AFRESH[problem]
    watch, name = ours.watch(graph, grid, problem), "capacity" if problem == "max_flow" else "weight"

    def there_and_back():
        with graph.what_if():
            graph.update_edge(0, **{name: 2.5})
        return watch.solution().value

    return (
        "a fraction comes and goes in a `what_if`",
        problem,
        peer,
        fastest(there_and_back),
        fastest(lambda: solve(grid)),
    )


def _broken_ring():
    ring = ig.EdgeList(np.arange(EDGES), (np.arange(EDGES) + 1) % EDGES)
    graph, path = _graph(ring, cycles="report"), ig.EdgeList(ring.sources[1:], ring.targets[1:])

    def break_and_mend():
        with graph.what_if():
            graph.remove_edge(0)
            return graph.num_components

    return (
        "a ring breaks in a `what_if`",
        "components",
        "SciPy",
        fastest(break_and_mend),
        fastest(peers.scipy_components(path)),
    )


def _newest_event():
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.watch_max_flow(0, 1)
    graph.insert_edges([(0, 1)] * EDGES)
    events = list(graph.history)

    def newest():
        graph.insert_edge(0, 1)
        return graph.history[-1].value == graph.num_edges

    copying = fastest(lambda: events.copy()[-1].value == EDGES)
    return "an edge, and then `history[-1]`", "max_flow", "a copy of a list", fastest(newest), copying


def _patterns(random):
    grid, ladder = feasible_first(workloads.grid_network(EDGES, random)), workloads.ladder_network(EDGES, random)
    yield from _batches(grid, random)
    yield from (_new_watch("a new watch", grid, problem) for problem in AFRESH)
    yield _new_watch("a new watch, on long shared paths", workloads.widened(ladder), "max_flow")
    yield from (_fraction(grid, problem) for problem in AFRESH)
    yield _broken_ring()
    yield _newest_event()


def _pattern_rows(random):
    for task, problem, peer, (seconds, answer), (peer_seconds, peer_answer) in _patterns(random):
        row = task, problem.replace("_", " "), peer, 1e3 * peer_seconds
        if seconds is None:
            yield *row, f"over {figure(1e3 * LIMITS.patience)}", ""
        else:
            agree(task, answer, peer_answer)
            yield *row, 1e3 * seconds, peer_seconds / seconds


def _stream_cell(edges, problem, optimum, how):
    """A threshold is the last optimum, which only the last edge brings."""
    goal = how if "epsilon" in how else {**how, "threshold": optimum}
    seconds, answer = patiently(ours.following(edges, problem, **goal))
    if seconds is None:
        return f"over {figure(LIMITS.patience)}"
    is_right = optimum <= answer <= (1 + how["epsilon"]) * optimum if "epsilon" in how else answer == len(edges) - 1
    agree(problem, True, is_right)
    return seconds


STREAMS = {
    "ladder": ("shortest_path", "min_cost_flow"),
    "narrow_ladder": ("min_cost_flow",),
    "undercut_chain": ("shortest_path", "min_cost_flow"),
}
WAYS = {"threshold": {}, "threshold, in a batch": {"as_batch": True}, "within 0.01": {"epsilon": 0.01}}


def _stream_rows(random):
    for shape, problems in STREAMS.items():
        for m in (EDGES // 4, EDGES):
            edges = getattr(workloads, f"{shape}_network")(m, random)
            for problem in problems:
                seconds, optimum = fastest(lambda edges=edges, problem=problem: ours.solved_once(edges, problem))
                cells = (_stream_cell(edges, problem, optimum, how) for how in WAYS.values())
                yield shape.replace("_", " "), problem.replace("_", " "), len(edges), seconds, *cells


def _path_watches(graph, edges, times):
    starts = edges.sources[:times].tolist()
    return lambda: [graph.watch_shortest_path(start, edges.target) for start in starts]


def _kept_solutions(problem):
    def prepare(graph, edges, times):
        watch = ours.watch(graph, edges, problem)
        watch.solution()
        return lambda: [(watch.solution(), graph.update_edge(id, weight=5000))[0] for id in range(times)]

    return prepare


def _closed_watches(graph, edges, times):
    return lambda: sum(graph.watch_shortest_path(0, 1).close() is None for _ in range(times))


# What is counted: how it is made, on how many edges, and how many times.
MEMORY = {
    "a path watch": (_path_watches, EDGES, 100),
    "a path that is kept across an update": (_kept_solutions("shortest_path"), EDGES, 100),
    "a max flow that is kept across an update": (_kept_solutions("max_flow"), EDGES, 100),
    "a closed watch": (_closed_watches, 100, 100_000),
}


def _memory_task(name, seed):
    prepare, m, times = MEMORY[name]
    edges = workloads.grid_network(m, np.random.default_rng(seed))
    return prepare(_graph(edges), edges, times)


def _memory_rows(seed):
    for name, (_, m, times) in MEMORY.items():
        seconds, _, kept = in_own_process(_memory_task, name, seed)
        yield name, m, times, *(("", "") if seconds is None else (kept / 1e6, kept / times))


def main(random, _):
    print_table(("step", "problem", "afresh by", "peer, ms", "incgraph, ms", "ratio"), _pattern_rows(random))
    header = ("stream", "problem", "edges", "one solve, s", *(f"{way}, s" for way in WAYS))
    print_table(header, _stream_rows(random))
    print_table(
        ("memory of", "edges", "how many", "MB in all", "bytes each"), _memory_rows(int(random.integers(2**32)))
    )

"""Graphs that lose and change edges: beside the peers, at two sizes, and over an endless stream."""

import resource
import time

import incgraph as ig
import numpy as np
import ours
import peers
import workloads
from measuring import LIMITS, agree, fastest, print_table


def _acyclic_window(random):
    pairs = [edge[:2] for edge in workloads.random_dag(96_000, random)]
    width = len(pairs) // 2

    def run():
        graph = ig.IncrementalGraph(cycles="reject")
        for id, (tail, head) in enumerate(pairs):
            graph.insert_edge(tail, head)
            if id >= width:
                graph.remove_edge(id - width)
        return graph.num_edges

    return "a window that stays acyclic", width, "rustworkx", run, peers.rustworkx_window(pairs, width)


def _component_window(random):
    """A few senders write most of the messages."""
    width, n = 20_000, 4000
    tails, heads = (n * random.random((2, width + 2000)) ** 3).astype(np.int64)
    later = list(zip(tails[width:].tolist(), heads[width:].tolist(), strict=True))

    def run():
        graph, counts = ig.IncrementalGraph(), []
        graph.insert_edges(tails[:width], heads[:width])
        for id, pair in enumerate(later):
            graph.insert_edge(*pair)
            graph.remove_edge(id)
            counts.append(graph.num_components + n - graph.num_vertices)
        return tuple(counts)

    return "the components of a window", width, "SciPy, afresh", run, peers.scipy_window(tails, heads, width, n)


def _solved(edges, problem):
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(edges)
    return graph, ours.watch(graph, edges, problem)


def _after_each_weight(edges, problem, changes):
    def run():
        graph, watch = _solved(edges, problem)
        return tuple((graph.update_edge(id, weight=weight), watch.value)[1] for id, weight in changes)

    return run


def _new_weights(edges, random):
    return np.c_[random.integers(0, len(edges), 4000), random.choice(edges.weight, 4000)].tolist()


def _new_costs(random):
    edges = workloads.random_network(8000, random)
    changes = _new_weights(edges, random)
    run = _after_each_weight(edges, "min_cost_flow", changes)
    return (
        "min-cost flow after each new cost",
        len(edges),
        "LEMON, warm",
        run,
        peers.Lemon(edges).after_each_cost(changes),
    )


def _new_lengths(random):
    edges = workloads.grid_network(8000, random)
    changes = _new_weights(edges, random)
    run = _after_each_weight(edges, "shortest_path", changes)
    return (
        "shortest path after each new length",
        len(edges),
        "SciPy, afresh",
        run,
        peers.scipy_distances(edges, changes),
    )


def _outages(random):
    edges = workloads.random_network(8000, random)
    changes = [(id, 10**7) for id in np.flatnonzero(_solved(edges, "min_cost_flow")[1].solution().flow).tolist()]

    def run():
        (graph, watch), costs = _solved(edges, "min_cost_flow"), []
        for id, weight in changes:
            with graph.what_if():
                graph.update_edge(id, weight=weight)
                costs.append(watch.value)
        return tuple(costs)

    peer = peers.Lemon(edges).with_each_cost(changes)
    return "what if each edge in use were very dear", len(edges), "LEMON, warm", run, peer


def _duels(random):
    for duel in (_acyclic_window, _component_window, _new_costs, _new_lengths, _outages):
        task, size, peer, our_run, peer_run = duel(random)
        (our_time, our_answer), (peer_time, peer_answer) = fastest(our_run), fastest(peer_run)
        agree(task, our_answer, peer_answer)
        yield task, size, peer, peer_time, our_time, peer_time / our_time


def _what_ifs(m, random):
    """The median and the mean of a what-if of one random edge, in a grid with components and two watches."""
    edges, graph = workloads.grid_network(m, random), ig.IncrementalGraph()
    graph.insert_edges(edges)
    for problem in ("shortest_path", "max_flow"):
        ours.watch(graph, edges, problem)
    changes = {
        "remove": graph.remove_edge,
        "update": lambda id: graph.update_edge(id, weight=5000),
        "insert": lambda id: graph.insert_edge(int(edges.targets[id]), int(edges.sources[id]), 500, 5000),
    }
    for name, change in changes.items():
        times = []
        for id in random.integers(0, len(edges), 5000).tolist():
            start = time.perf_counter()
            with graph.what_if():
                change(id)
            times.append(1e6 * (time.perf_counter() - start))
        yield name, m, float(np.median(times)), float(np.mean(times))


def _endless():
    """Must run first, as the peak is that of the whole process."""
    graph, start = ig.IncrementalGraph(max_history=100), time.perf_counter()
    graph.watch_max_flow("in", "out")
    for step in range(1, LIMITS.large + 1):
        for pair in [("in", f"job {step}"), (f"job {step}", "out"), (f"job {step}", "in")]:
            graph.insert_edge(*pair)
        if step > 1000:
            graph.remove_vertex(f"job {step - 1000}")
        if step in (LIMITS.large // 100, LIMITS.large // 10, LIMITS.large):
            yield step, time.perf_counter() - start, resource.getrusage(resource.RUSAGE_SELF).ru_maxrss


def main(random, _):
    print_table(("vertices that have passed", "s", "peak of the process, kB"), _endless())
    print_table(("task", "edges", "peer", "peer, s", "incgraph, s", "ratio"), _duels(random))
    rows = (row for m in (10**4, LIMITS.large) for row in _what_ifs(m, random))
    print_table(("what-if", "edges", "median, µs", "mean, µs"), rows)

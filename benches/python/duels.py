"""incgraph beside the best peer for each task, on the same edges. The answers must agree."""

import warnings
from dataclasses import replace
from functools import partial

import incgraph as ig
import numpy as np
import ours
import peers
import workloads
from feasibility import feasible_first, feasible_from
from measuring import LIMITS, agree, fastest, print_table

# A warm LEMON looks at every edge in each solve, so larger files would take it many minutes.
MAX_EDGES_FOR_WARM_LEMON = 30_000


def closed(dag):
    """The pairs of an acyclic stream, and one more that closes a cycle."""
    pairs = [edge[:2] for edge in dag]
    return [*pairs, pairs[0][::-1]]


def late_threshold(edges):
    """The optimum once nine tenths of the feasible part of the stream have passed."""
    return peers.ortools_cost(edges, len(edges) - (len(edges) - feasible_from(edges)) // 10)


def component_duels(name, edges):
    yield (
        "all merges of a batch",
        name,
        edges,
        "SciPy, final components only",
        ours.components(edges),
        peers.scipy_components(edges),
    )


def flow_duels(name, edges):
    edges = feasible_first(edges)
    lemon, threshold = peers.Lemon(edges), late_threshold(edges)
    # pylmcf takes no negative costs.
    suits_lemon = edges.weight.min() >= 0
    if suits_lemon:
        yield "static min-cost flow", name, edges, "LEMON", ours.static_flow(edges), lemon.once
    if suits_lemon and len(edges) <= MAX_EDGES_FOR_WARM_LEMON:
        tracking, warm = ours.following(edges, "min_cost_flow"), partial(lemon.after_each_edge, feasible_from(edges))
        yield "min-cost flow after each edge", name, edges, "LEMON, warm", tracking, warm
    for task, as_batch in [("threshold, one edge a call", False), ("threshold, in a batch", True)]:
        run = ours.following(edges, "min_cost_flow", as_batch=as_batch, threshold=threshold)
        yield task, name, edges, "OR-Tools, bisecting", run, peers.ortools_bisection(edges, threshold)


def max_flow_duels(name, edges):
    edges = feasible_first(edges)
    run = ours.following(edges, "max_flow")
    yield "max flow after each edge", name, edges, "PyMaxflow", run, peers.pymaxflow_after_each_edge(edges)


def path_duels(name, edges):
    edges = feasible_first(edges)
    run = ours.following(edges, "shortest_path")
    yield "shortest path after each edge", name, edges, "NetworKit", run, peers.networkit_after_each_edge(edges)


def matching_duels(name, edges):
    """LEMON sends a unit from each left vertex to a sink: straight for `top`, or for less by an edge."""
    lefts, rights = np.unique(edges.sources), np.unique(edges.targets)
    sink, top = int(rights.max()) + 1, int(edges.weight.max())
    tails, heads = np.r_[lefts, rights, edges.sources], np.r_[[sink] * (len(lefts) + len(rights)), edges.targets]
    costs = np.r_[[top] * len(lefts), [0] * len(rights), top - edges.weight]
    demands = dict.fromkeys(lefts.tolist(), -1) | {sink: len(lefts)}
    lemon = peers.Lemon(ig.EdgeList(tails, heads, np.ones_like(tails), costs, demands=demands))
    run = ours.following(edges, "matching")
    yield (
        "matching after each edge",
        name,
        edges,
        "LEMON, warm",
        run,
        lambda: top * len(lefts) - lemon.after_each_edge(len(lefts) + len(rights)),
    )


def generated_duels(random):
    for name in ("random", "deep", "swap", "source"):
        pairs = closed(getattr(workloads, f"{name}_dag")(64_000, random))
        yield "cycle check, one edge a call", name, pairs, "rustworkx", ours.cycle(pairs), peers.rustworkx_cycle(pairs)
    yield from component_duels("random", workloads.random_network(LIMITS.large, random))
    yield from flow_duels("random", workloads.random_network(16_000, random))
    yield from flow_duels("grid", workloads.grid_network(16_000, random))
    yield from max_flow_duels("layers", workloads.layered_network(32_000, random))
    yield from path_duels("grid", workloads.grid_network(32_000, random))
    yield from matching_duels("random", workloads.bipartite(10_000, random))


def public_files(folder, random):
    """Every file under the folder that reads as edges."""
    for path in sorted(filter(lambda path: path.is_file(), folder.rglob("*"))):
        try:
            with warnings.catch_warnings():
                warnings.simplefilter("ignore")
                edges = workloads.from_file(path, random)
        except ig.FormatError:
            continue
        # Smaller files would only time the calls around the work.
        if len(edges) >= 2000 and not np.any(edges.lower):
            yield path.name.removesuffix(".gz"), edges


def public_duels(folder, random):
    for name, edges in public_files(folder, random):
        if edges.demands:
            yield from flow_duels(name, edges)
        elif edges.source is not None:
            yield from max_flow_duels(name, edges)
        elif name.endswith(".gr"):
            yield from path_duels(
                name, replace(workloads.shuffled(edges, random), source=0, target=int(edges.targets.max()))
            )
        elif len(edges) >= 100_000:
            yield from component_duels(name, edges)


def main(random, folder):
    def rows(duels):
        for task, name, edges, peer, our_run, peer_run in duels:
            (our_time, our_answer), (peer_time, peer_answer) = fastest(our_run), fastest(peer_run)
            agree(f"{task} on {name}", our_answer, peer_answer)
            yield task, name, len(edges), peer, peer_time, our_time, peer_time / our_time

    header = ("task", "input", "edges", "peer", "peer, s", "incgraph, s", "ratio")
    print_table(header, rows(generated_duels(random)))
    if folder:
        print_table(header, rows(public_duels(folder, random)))

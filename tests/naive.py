"""Optima by recomputation with NetworkX, in exact fractions. None is infeasible."""

import math
from collections import Counter
from fractions import Fraction

import networkx as nx


def _lightest(edges):
    graph = nx.DiGraph()
    graph.add_weighted_edges_from((u, v, w) for u, v, _, w in sorted(edges, key=lambda edge: -edge[3]))
    return graph


def min_cost_flow(edges, demands):
    finite = [capacity for _, _, capacity, _ in edges if capacity != math.inf]
    enough = sum(finite) + sum(map(abs, demands.values()))
    graph = nx.MultiDiGraph()
    graph.add_nodes_from([("isolated", {}), *((v, {"demand": amount}) for v, amount in demands.items())])
    graph.add_edges_from((u, v, {"capacity": min(c, enough), "weight": w}) for u, v, c, w in edges)
    try:
        cost, _ = nx.network_simplex(graph)
    except nx.NetworkXUnfeasible:
        return None
    unlimited = _lightest(edge for edge in edges if edge[2] == math.inf)
    return -math.inf if unlimited and nx.negative_edge_cycle(unlimited) else cost


def plan(edges, lower, demands, shortage, surplus, throughput):
    """`shortage` is a mapping, and `surplus` a number."""
    arcs = [(("entry", v), v, limit, 0) for v, limit in throughput.items()]
    due, fixed_cost = Counter(demands | {"hub": -sum(demands.values())}), 0
    for (u, v, capacity, weight), least in zip(edges, lower, strict=True):
        head = ("entry", v) if v in throughput else v
        arcs.append((u, head, capacity - least, weight))
        due.update({u: least}), due.subtract({head: least})
        fixed_cost += least * weight
    arcs += [("hub", v, amount, shortage[v]) for v, amount in demands.items() if amount > 0 and v in shortage]
    arcs += [(v, "hub", -amount, surplus) for v, amount in demands.items() if amount < 0 and surplus != math.inf]
    cost = min_cost_flow(arcs, due)
    return None if cost is None else cost + fixed_cost


def max_flow(edges, source, target):
    return -min_cost_flow([(u, v, c, 0) for u, v, c, _ in edges] + [(target, source, math.inf, -1)], {})


def shortest_path(edges, source, target):
    graph = _lightest(edges)
    graph.add_nodes_from([source, target])
    on_the_way = {v for v in graph if nx.has_path(graph, source, v) and nx.has_path(graph, v, target)}
    usable = [(u, v, math.inf, w) for u, v, _, w in edges if {u, v} <= on_the_way]
    return min_cost_flow(usable, {source: -1, target: 1})


def matching(edges):
    pairs = [(("source", u), ("target", v), 1, -w) for u, v, _, w in edges]
    entries = {("hub", u, 1, 0) for u, *_ in pairs} | {(v, "hub", 1, 0) for _, v, *_ in pairs}
    return -min_cost_flow(pairs + sorted(entries, key=repr), {})


def assignment(edges, unassigned):
    sources = dict.fromkeys(("source", u) for u, *_ in edges)
    pairs = [(("source", u), ("target", v), 1, w) for u, v, _, w in edges]
    exits = [(v, "hub", 1, 0) for v in dict.fromkeys(v for _, v, *_ in pairs)]
    going_without = [(u, "hub", 1, unassigned) for u in sources if unassigned != math.inf]
    return min_cost_flow(pairs + exits + going_without, dict.fromkeys(sources, -1) | {"hub": len(sources)})


def exactly(edges):
    """The edges with their floats as the decimals that they print as."""
    return [(u, v, *(x if x == math.inf else Fraction(str(x)) for x in numbers)) for u, v, *numbers in edges]

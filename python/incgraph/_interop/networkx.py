"""To and from NetworkX, by its own conventions."""

import importlib
import math
from collections.abc import Callable, Container, Hashable, Iterable
from itertools import chain
from typing import Any, TypeAlias

from .. import _native
from .._edge_list import EdgeList
from .._graph import IncrementalGraph
from .._solutions import Solution
from .._text import shown, warn
from .cells import cell_text

# The name of an attribute, or a function of an edge's two ends and its attributes.
Attribute: TypeAlias = Hashable | Callable[[Any, Any, Any], Any]

# The two ends, the key among parallel edges if there can be any, and the attributes.
_Edge: TypeAlias = tuple[Any, Any, Any, dict[Any, Any]]


def from_networkx(
    graph: Any,
    *,
    capacity: Attribute = "capacity",
    weight: Attribute = "weight",
    demand: Hashable = "demand",
    lower: Hashable = None,
    default_weight: Any = None,
    bipartite: bool | Iterable[Hashable] = False,
) -> EdgeList:
    """The edges of any NetworkX graph, in linear time. The first four keywords name its attributes.

    As in NetworkX, a missing capacity is infinite and an undirected edge leads both ways. The other attributes of
    edges and nodes are listed in the result's `unread`, unless a function has seen them.

    Args:
        capacity, weight: A name, or a function of (source, target, attributes) as NetworkX's path functions
            take it. If the function returns `None`, the edge is left out. In a multigraph it is called for
            each parallel edge, with `{key: attributes}`.
        lower: The name of the lower bounds, if they are to be read. A missing one is 0. `False` leaves them without
            a warning.
        default_weight: For edges without a weight; 1 if it is left out.
        bipartite: For a matching or an assignment, each edge must come once and lead from one side to the
            other. Give the vertices of the first side, or True to go by the node attribute `bipartite` or,
            without that, by a colouring.
    """
    if not hasattr(graph, "is_directed"):
        raise TypeError(f"graph must be a NetworkX graph, got {shown(graph)}")
    edges = _directed_edges(graph, bipartite)
    lacks_lower, lower = lower is None, None if lower is False else lower
    of_edges = (
        [] if callable(capacity) or callable(weight) else _others((data for *_, data in edges), capacity, weight, lower)
    )
    for name in of_edges:
        cells = (cell_text(data[name]) for *_, data in edges if name in data)
        if doubt := _native.warning_of_unread(cell_text(name), cells, True, lacks_lower):
            warn(doubt)
    of_nodes = _others((data for _, data in graph.nodes(data=True)), demand, "bipartite" if bipartite is True else None)
    demands = {vertex: data[demand] for vertex, data in graph.nodes(data=True) if demand in data}
    for option, name in [("capacity", capacity), ("weight", weight), ("lower", lower)]:
        if edges and name not in (option, None) and not callable(name) and not any(name in data for *_, data in edges):
            warn(f"no edge has the attribute {shown(name)} that {option}= names")
    if demand not in ("demand", None) and not demands:
        warn(f"no node has the attribute {shown(demand)} that demand= names")
    if demands and default_weight is None and not callable(weight) and any(weight not in data for *_, data in edges):
        warn("a missing weight is read as 1, but as 0 by NetworkX's flow functions; pass default_weight= to settle it")
    columns = [
        [u for u, *_ in edges],
        [v for _, v, *_ in edges],
        _numbers(edges, capacity, math.inf),
        _numbers(edges, weight, 1 if default_weight is None else default_weight),
        [] if lower is None else _numbers(edges, lower, 0),
    ]
    for place, attribute in [(2, capacity), (3, weight)]:
        if callable(attribute):
            kept = [row for row, number in enumerate(columns[place]) if number is not None]
            columns = [column and [column[row] for row in kept] for column in columns]
    ends = {*columns[0], *columns[1]}
    isolated = [vertex for vertex in graph if vertex not in ends]
    is_undirected = not graph.is_directed() and bipartite is False
    bounds, unread = columns.pop() or None, tuple(dict.fromkeys([*of_edges, *of_nodes]))
    return EdgeList(
        *columns, lower=bounds, demands=demands or None, isolated=isolated, undirected=is_undirected, unread=unread
    )


def _others(attributes: Iterable[dict[Any, Any]], *read: Any) -> list[Any]:
    return [name for name in dict.fromkeys(chain.from_iterable(attributes)) if name not in read]


def _numbers(edges: list[_Edge], attribute: Attribute, default: Any) -> list[Any]:
    if callable(attribute):
        return [attribute(u, v, data if key is None else {key: data}) for u, v, key, data in edges]
    return [data.get(attribute, default) for *_, data in edges]


def _directed_edges(graph: Any, bipartite: bool | Iterable[Hashable]) -> list[_Edge]:
    if graph.is_multigraph():
        edges = list(graph.edges(keys=True, data=True))
    else:
        edges = [(u, v, None, data) for u, v, data in graph.edges(data=True)]
    if bipartite is not False:
        first = _first_side(graph) if bipartite is True else set(bipartite)
        for u, v, *_ in edges:
            if (u in first) == (v in first):
                raise ValueError(f"the graph is not bipartite: {shown(u)} and {shown(v)} are joined, and on one side")
        return [(u, v, key, data) if u in first else (v, u, key, data) for u, v, key, data in edges]
    if graph.is_directed():
        return edges
    return [(*ends, key, data) for u, v, key, data in edges for ends in [(u, v), (v, u)][: 1 if u == v else 2]]


def _first_side(graph: Any) -> Container[Hashable]:
    sides = dict(graph.nodes(data="bipartite"))
    if set(sides.values()) <= {0, 1}:
        return {vertex for vertex, side in sides.items() if side == 0}
    networkx = importlib.import_module("networkx")
    try:
        return {vertex for vertex, colour in networkx.bipartite.color(graph).items() if colour == 1}
    except networkx.NetworkXError:
        raise ValueError("the graph is not bipartite: it has a cycle of odd length") from None


def to_networkx(graph: IncrementalGraph, solution: Solution | None = None, *, multigraph: bool = True) -> Any:
    """A `MultiDiGraph` whose keys are the edge ids, or a `DiGraph` if there are no parallel edges.

    Edges have the attributes `id`, `weight` and, unless it is infinite, `capacity`. If any edge has a lower bound,
    all have `lower`. A solution adds `flow`, which is 1 on the edges of a path or a matching.

    It takes O(n + m).
    """
    result = getattr(importlib.import_module("networkx"), "MultiDiGraph" if multigraph else "DiGraph")()
    edges = graph.edges()
    result.add_nodes_from(graph.vertices())
    flow = {} if solution is None else solution._amounts()
    lower = edges._lower_by_id()
    for id, (u, v, capacity, weight) in edges._by_id():
        if not multigraph and result.has_edge(u, v):
            raise ValueError(f"edge {id} is parallel to edge {result.edges[u, v]['id']}; pass multigraph=True")
        data = {"id": id, "weight": weight} | ({} if capacity == math.inf else {"capacity": capacity})
        data |= {"lower": lower[id]} if lower else {}
        data |= {} if solution is None else {"flow": flow.get(id, 0)}
        result.add_edge(u, v, *([id] if multigraph else []), **data)
    return result

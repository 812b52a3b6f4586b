"""The part of a graph that a drawing shows."""

from collections.abc import Collection, Hashable, Iterable
from itertools import islice
from typing import Any

from .._graph import IncrementalGraph
from .._text import shown

MAX_VERTICES = 200
MAX_EDGES = 1000

# Surroundings reach this many edges from their centre, and stop before they have more vertices than are easily read.
_RADIUS = 2
_READABLE = 60

Ends = dict[int, tuple[Any, Any]]


def excerpt(graph: IncrementalGraph, picked: Collection[int], around: Any) -> tuple[list[Any], Ends]:
    """The vertices to draw, and the ends of each edge among them."""
    is_small = graph.num_vertices <= MAX_VERTICES and graph.num_edges <= MAX_EDGES
    if around is None and not (is_small or picked):
        raise _too_large(f"{graph!r}; pass around= or a highlight to draw a part")
    ends: Ends = {id: edge[:2] for id, edge in graph.edges()._by_id()}
    if around is None and is_small:
        return graph.vertices(), ends
    named = (end for id in picked for end in ends[id]) if around is None else _checked(graph, around)
    centre = list(dict.fromkeys(named))
    rank = {vertex: at for at, vertex in enumerate(_surroundings(graph, centre))}
    needs = {id: max(rank[u], rank[v]) for id, (u, v) in ends.items() if u in rank and v in rank}
    # The first vertex that would bring one edge too many is left out, and so are all after it.
    count = min([len(rank), MAX_VERTICES, *sorted(needs.values())[MAX_EDGES:]])
    if count < len(centre):
        raise _too_large(f"more in {'the highlight' if around is None else 'around='} alone")
    vertices = [vertex for vertex in graph.vertices() if rank.get(vertex, count) < count]
    return vertices, {id: ends[id] for id, last in needs.items() if last < count}


def _too_large(what: str) -> ValueError:
    return ValueError(f"a drawing takes at most {MAX_VERTICES} vertices and {MAX_EDGES} edges, got {what}")


def _checked(graph: IncrementalGraph, around: Any) -> list[Hashable]:
    is_one_vertex = isinstance(around, str | bytes) or (isinstance(around, tuple) and around in graph)
    if is_one_vertex or not isinstance(around, Iterable):
        raise TypeError(f"around must be a collection of vertices, such as [{shown(around)}]")
    if not (vertices := list(around)):
        raise ValueError("around must have at least one vertex")
    for vertex in vertices:
        if vertex not in graph:
            raise KeyError(f"vertex {shown(vertex)} is not in the graph")
    return vertices


def _surroundings(graph: IncrementalGraph, centre: list[Hashable]) -> list[Hashable]:
    """Nearest first, along edges in either direction. Only the first ring may be cut short."""
    found, ring = dict.fromkeys(centre), centre
    for step in range(_RADIUS):
        beside = (other for vertex in ring for other in (*graph.successors(vertex), *graph.predecessors(vertex)))
        ring = [other for other in dict.fromkeys(beside) if other not in found]
        if step and len(found) + len(ring) > _READABLE:
            break
        found |= dict.fromkeys(islice(ring, _READABLE))
    return list(found)

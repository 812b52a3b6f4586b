"""Where a small graph's vertices and edges go. Graphviz finds the layers and the least stress.

A place is a complex number, and so is the size of a box. Lengths are in typographic points, at full size.
"""

import importlib
from collections.abc import Collection, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

import numpy as np

from .._graph import IncrementalGraph
from ._routes import Pair, Points, loop, spline, with_arcs

INCH = 72

# Roads run both ways, so half of them would point backwards in any layers. Among imports it is a few in a hundred.
_MOST_BACKWARD = 0.2
# With more edges than this, layers are a tangle unless the edges that others imply step back.
_FEW_EDGES = 60
# Layers run from left to right while they fit across a page.
_PAGE_WIDTH = 11 * INCH
# An edge with a label gets a lane of its own, which is worth the room for a few. This one is blank and needs no font.
_LANE = '<<table border="0" cellpadding="0" cellspacing="0"><tr><td></td></tr></table>>'


@dataclass
class Sketch:
    """A graph on the vertices 0, 1, 2..., with the size of each one's box."""

    boxes: Points
    edges: Sequence[Pair]
    # The rows of the edges that must stay clear to see.
    prominent: Collection[int]
    # About how much of an edge should show between neighbours.
    gap: float


@dataclass
class Layout:
    places: Points
    routes: list[Points]
    # The rows of the edges that other paths imply, which belong in the background.
    implied: Collection[int] = ()
    # The length of a point in the coordinates of the axes.
    unit: float = 1


def arranged(sketch: Sketch) -> Layout:
    links = [(u, v) for u, v in dict.fromkeys(sketch.edges) if u != v]
    shape = _graph_of(len(sketch.boxes), links)
    try:
        importlib.import_module("pygraphviz")
    except ImportError:
        return _joined(sketch, _on_a_circle(sketch, shape))
    backward = {links[id] for id in shape.feedback_edges()}
    if not links or shape.num_components == 1 or len(backward) > _MOST_BACKWARD * len(links):
        return _joined(sketch, _by_stress(sketch, links))
    forward = [(v, u) if (u, v) in backward else (u, v) for u, v in sketch.edges]
    implied = _implied(sketch, forward)
    layouts = [_in_layers(sketch, forward, implied, "LR")]
    if _span(layouts[0]) > _PAGE_WIDTH:
        layouts.append(_in_layers(sketch, forward, implied, "TB"))
    return min(layouts, key=_span)


def placed(sketch: Sketch, places: Points) -> Layout:
    """At the user's own places, in a unit that leaves a gap between a typical vertex and the nearest."""
    distinct, unit = np.unique(places), 1.0
    if len(distinct) > 1:
        nearest = np.sort(abs(distinct[:, None] - distinct))[:, 1]
        unit = float(np.median(nearest) / (sketch.boxes.real.mean() + sketch.gap))
    return Layout(places / unit, with_arcs(places / unit, sketch.boxes, sketch.edges), unit=unit)


def _joined(sketch: Sketch, places: Points) -> Layout:
    return Layout(places, with_arcs(places, sketch.boxes, sketch.edges))


def _span(layout: Layout) -> float:
    return float(max(np.ptp(layout.places.real), np.ptp(layout.places.imag)))


def _graph_of(count: int, links: Iterable[Pair]) -> IncrementalGraph:
    graph = IncrementalGraph(cycles="ignore")
    for vertex in range(count):
        graph.add_vertex(vertex)
    graph.insert_edges(links)
    return graph


def _implied(sketch: Sketch, forward: Sequence[Pair]) -> set[int]:
    """The edges beside which there is a longer path, but for those that are prominent or close a cycle."""
    if len(forward) <= _FEW_EDGES:
        return set()
    graph = _graph_of(len(sketch.boxes), [(u, v) for u, v in set(forward).intersection(sketch.edges) if u != v])
    further = [{far for near in graph.successors(u) for far in graph.descendants(near)} for u in graph.vertices()]
    shortcuts = {row for row, (u, v) in enumerate(sketch.edges) if v in further[u]}
    return shortcuts.difference(sketch.prominent)


def _graphviz(boxes: Points, **settings: Any) -> Any:
    """It sees only numbers and sizes, so no label can be taken for its syntax."""
    drawing = importlib.import_module("pygraphviz").AGraph(directed=True, strict=False, **settings)
    for vertex, box in enumerate(boxes / INCH):
        drawing.add_node(vertex, label="", shape="box", fixedsize=True, width=box.real, height=box.imag)
    return drawing


def _points(texts: Iterable[str]) -> Points:
    return np.array([complex(*map(float, text.split(","))) for text in texts], complex)


def _solve(drawing: Any, program: str) -> Points:
    drawing.layout(program)
    return _points(drawing.get_node(vertex).attr["pos"] for vertex in range(len(drawing)))


def _in_layers(sketch: Sketch, forward: Sequence[Pair], implied: set[int], direction: str) -> Layout:
    beside, label = (0.35, _LANE) if len(forward) <= _FEW_EDGES else (0.15, "")
    drawing = _graphviz(sketch.boxes, rankdir=direction, ranksep=sketch.gap / INCH, nodesep=beside, mclimit=4)
    for row, (u, v) in enumerate(forward):
        if u != v and row not in implied:
            drawing.add_edge(u, v, key=str(row), dir="none", label=label)
    places, routes = _solve(drawing, "dot"), []
    for row, (u, v) in enumerate(forward):
        if u == v:
            route = loop(places[u], forward[:row].count((u, v)))
        elif row in implied:
            route = places[[u, v]]
        else:
            controls = _points(drawing.get_edge(u, v, str(row)).attr["pos"].split())
            route = np.concatenate([[places[u]], spline(controls), [places[v]]])
        routes.append(route if (u, v) == sketch.edges[row] else route[::-1])
    return Layout(places, routes, implied)


def _by_stress(sketch: Sketch, links: Sequence[Pair]) -> Points:
    # Square boxes stay apart when the drawing is turned.
    widths = sketch.boxes.real
    drawing = _graphviz(widths * (1 + 1j), mode="sgd", start=1, overlap="vpsc", pack=10, splines="none")
    for u, v in sorted({(min(ends), max(ends)) for ends in links}):
        drawing.add_edge(u, v, len=(sketch.gap + (widths[u] + widths[v]) / 2) / INCH)
    places = _solve(drawing, "neato")
    if not links:
        return places
    # The squares of the centred places sum to twice the direction of the longest axis, which is laid level.
    return np.asarray(places * np.exp(-0.5j * np.angle(((places - places.mean()) ** 2).sum())))


def _on_a_circle(sketch: Sketch, shape: IncrementalGraph) -> Points:
    """For want of Graphviz. Components stay together, and most edges run clockwise."""
    count = len(sketch.boxes)
    turns = np.argsort([vertex for members in shape.components() for vertex in members]) / max(count, 1)
    radius = (sketch.boxes.real.sum() + sketch.gap * (count + 2)) / (2 * np.pi)
    return np.asarray(-radius * np.exp(-2j * np.pi * turns))

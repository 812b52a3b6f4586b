"""A small graph, with something picked out."""

import math
import re
from collections.abc import Hashable, Iterable, Mapping
from decimal import Decimal
from numbers import Real
from typing import Any

import numpy as np

from .._edge_list import EdgeList
from .._events import CycleDetected, Unbounded
from .._graph import IncrementalGraph
from .._solutions import MaxFlow, Solution
from .._text import counted, shown
from ._canvas import GROUPS
from ._excerpt import excerpt
from ._layout import Sketch, arranged, placed
from ._painter import Painter, box_size
from ._routes import Points

# The letters of a label in one line of its box.
_LINE = 20

Highlight = Solution | CycleDetected | Unbounded | Iterable[int] | None


def _short(label: object) -> str:
    """At most two lines, parted after the punctuation or space nearest to the middle."""
    text = " ".join(str(label).split())
    if len(text) <= _LINE:
        return text
    if len(text) > 2 * _LINE:
        return f"{text[: _LINE - 1]}…\n{text[-_LINE:]}"
    breaks = [found.end() for found in re.finditer(r"[\W_]", text) if 1 <= 4 * found.end() / len(text) <= 3]
    middle = min(breaks, key=lambda at: abs(2 * at - len(text)), default=len(text) // 2)
    return f"{text[:middle]}\n{text[middle:]}"


def _bounds(edges: EdgeList) -> dict[int, str]:
    return {id: f"≥{lower}" for id, lower in edges._lower_by_id().items() if lower}


def _captions(graph: IncrementalGraph, solution: Solution) -> dict[int, str]:
    """The numbers on a solution's edges: as they were then, unless it is a copy that does not know."""
    edges = graph.edges() if solution._edges is None else solution._edges()
    amounts, bounds = solution._amounts(), _bounds(edges)
    return {
        id: f"{amounts[id]}/{capacity} {bounds.get(id, '')}".rstrip() if solution._is_flow() else str(weight)
        for id, (_, _, capacity, weight) in edges._by_id()
        if id in amounts
    }


def _picked(graph: IncrementalGraph, highlight: Highlight) -> tuple[str, dict[int, str], list[Any]]:
    """The title, the caption of each edge to pick out, and the groups of vertices to colour."""
    if highlight is None:
        groups = [members for members in graph.components() if len(members) > 1]
        return counted(graph.num_components, "component"), {}, groups
    if isinstance(highlight, Solution):
        captions = _captions(graph, highlight)
        cut = [highlight.cut] if isinstance(highlight, MaxFlow) and highlight.cut else []
        return f"{type(highlight).__name__}: value {highlight.value}", captions, cut
    if isinstance(highlight, CycleDetected | Unbounded):
        return f"{type(highlight).__name__} at edge {highlight.edge}", dict.fromkeys(highlight.edges, ""), []
    if not isinstance(highlight, Iterable):
        raise TypeError(f"highlight must be a solution, an event with edges or edge ids, got {shown(highlight)}")
    return "", {id: "" for id in highlight if graph.edge(id)}, []


def _given_places(pos: Any, vertices: list[Any]) -> Points:
    if not isinstance(pos, Mapping):
        raise TypeError(f"pos must map vertices to points, got {shown(pos)}")
    places = []
    for vertex in vertices:
        if vertex not in pos:
            raise KeyError(f"pos has no point for vertex {shown(vertex)}")
        point = np.asarray(pos[vertex], object)
        if point.shape != (2,) or not all(isinstance(x, Real | Decimal) and math.isfinite(x) for x in point):
            raise ValueError(f"pos[{shown(vertex)}] must be two finite numbers, got {shown(pos[vertex])}")
        places.append(complex(float(point[0]), float(point[1])))
    return np.array(places, complex)


def graph(
    graph: IncrementalGraph,
    highlight: Highlight = None,
    *,
    ax: Any = None,
    pos: Mapping[Any, Any] | None = None,
    around: Iterable[Hashable] | None = None,
) -> Any:
    """Draw a graph of up to 200 vertices and 1,000 edges, or a part of a larger one, and return the Matplotlib axes.

    Dependencies are drawn in layers, rightwards or downwards. Where there are many, those that a longer path implies
    are faint. A graph whose edges mostly run both ways is drawn like a map, with distances that follow the numbers of
    edges. Both need PyGraphviz; without it the vertices form a circle.

    Args:
        highlight: A solution, a `CycleDetected` or `Unbounded` event, or edge ids. A flow's edges show
            flow/capacity, and a minimum cut's source side is coloured. Without it, each component of several
            vertices has a colour. In a graph that is too large, it is drawn with its surroundings. Edges that have
            been removed are not drawn. A lower bound shows as ≥.
        pos: A point (x, y) for each vertex drawn, in the coordinates of the axes.
        around: Draw only these vertices, and up to about 60 others within two edges of them.
    """
    title, captions, groups = _picked(graph, highlight)
    present = set(graph.edge_ids())
    picked = [id for id in captions if id in present]
    vertices, ends = excerpt(graph, picked, around)
    if len(vertices) < graph.num_vertices:
        title = ", ".join(filter(None, [title, f"{len(vertices)} of {graph.num_vertices:,} vertices"]))
    is_picked = [*map(set(picked).__contains__, ends)]
    bounds = _bounds(graph.edges())
    notes = {row: note for row, id in enumerate(ends) if (note := captions.get(id) or bounds.get(id))}

    index, texts = {vertex: at for at, vertex in enumerate(vertices)}, [_short(vertex) for vertex in vertices]
    sketch = Sketch(
        boxes=np.array([box_size(text) for text in texts], complex),
        edges=[(index[u], index[v]) for u, v in ends.values()],
        prominent={row for row in range(len(ends)) if is_picked[row] or row in notes},
        gap=32 + max((box_size(note).real for note in notes.values()), default=0),
    )
    layout = arranged(sketch) if pos is None else placed(sketch, _given_places(pos, vertices))

    painter = Painter(layout, sketch.boxes, ax, title)
    colours = {vertex: GROUPS[at % len(GROUPS)] for at, group in enumerate(groups) for vertex in group}
    painter.vertices(texts, [colours.get(vertex, "white") for vertex in vertices])
    painter.edges(sketch.edges, is_picked)
    painter.captions(notes, is_picked)
    return painter.ax

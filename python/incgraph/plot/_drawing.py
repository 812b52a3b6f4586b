"""A small graph, with something picked out."""

from collections.abc import Iterable
from typing import Any

from .._edge_list import EdgeList
from .._events import CycleDetected, Unbounded
from .._graph import IncrementalGraph
from .._solutions import MaxFlow, Solution
from .._text import counted, shown
from ._canvas import FAINT, GROUPS, VERMILION, new_axes
from ._layout import arcs, caption_places, point_on_arc, positions

MAX_VERTICES = 200
MAX_EDGES = 1000

Highlight = Solution | CycleDetected | Unbounded | Iterable[int] | None


def _short(label: object) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= 20 else f"{text[:9]}…{text[-10:]}"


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


def _draw_edge(ax: Any, start: complex, end: complex, bend: float, boxes: list[Any], is_picked: bool) -> None:
    colour, width = (VERMILION, 2.0) if is_picked else (FAINT, 1.0)
    arrow = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "patchA": boxes[0], "patchB": boxes[1]}
    arrow |= {"color": colour, "linewidth": width, "shrinkA": 1, "shrinkB": 1}
    ax.annotate("", (end.real, end.imag), (start.real, start.imag), arrowprops=arrow, zorder=width)


def graph(graph: IncrementalGraph, highlight: Highlight = None, *, ax: Any = None) -> Any:
    """Draw a graph of up to 200 vertices and 1,000 edges, and return the Matplotlib axes.

    `highlight` is a solution, a `CycleDetected` or `Unbounded` event, or edge ids. A flow's edges
    show flow/capacity, and a minimum cut's source side is coloured. Without it, each component of
    several vertices has a colour. A lower bound shows as ≥. Edges that have been removed are not drawn.
    """
    if graph.num_vertices > MAX_VERTICES or graph.num_edges > MAX_EDGES:
        raise ValueError(f"a drawing takes at most {MAX_VERTICES} vertices and {MAX_EDGES} edges, got {graph!r}")
    title, captions, groups = _picked(graph, highlight)
    rows = {id: row for row, id in enumerate(graph.edge_ids())}
    picked = {rows[id] for id in captions if id in rows}
    bounds = {id: bound for id, bound in _bounds(graph.edges()).items() if not captions.get(id)}
    captions = {rows[id]: caption for id, caption in (captions | bounds).items() if id in rows}
    index = {vertex: at for at, vertex in enumerate(graph.vertices())}
    pairs = [(index[u], index[v]) for u, v, *_ in graph.edges()]
    places = positions(len(index), pairs)
    curves = arcs(places, pairs)
    corners = [0j, *places, *(point_on_arc(*curve, 0.5) for curve in curves)]
    right, low, high = max(at.real for at in corners), min(at.imag for at in corners), max(at.imag for at in corners)
    if ax is None:
        ax = new_axes((min(0.8 * right + 1.4, 16), min(0.8 * (high - low) + 1.2, 12)))
    colours = {vertex: GROUPS[at % len(GROUPS)] for at, group in enumerate(groups) for vertex in group}
    as_typed = {"ha": "center", "va": "center", "parse_math": False, "usetex": False, "zorder": 0.5}
    boxes = []
    for vertex, at in zip(index, places, strict=True):
        box = {"boxstyle": "round,pad=0.35", "facecolor": colours.get(vertex, "white"), "edgecolor": "#444444"}
        boxes.append(ax.text(at.real, at.imag, _short(vertex), bbox=box, **as_typed).get_bbox_patch())
    for row, ((u, v), (start, end, bend)) in enumerate(zip(pairs, curves, strict=True)):
        _draw_edge(ax, start, end, bend, [boxes[u], boxes[v]], row in picked)
    backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none"}
    for (row, caption), at in zip(captions.items(), caption_places([curves[row] for row in captions]), strict=True):
        colour = VERMILION if row in picked else "#444444"
        ax.text(at.real, at.imag, caption, color=colour, fontsize=9, ha="center", va="center", bbox=backing)
    ax.set(xlim=(-0.8, right + 0.8), ylim=(low - 0.4, high + 0.4), aspect="equal", title=title)
    ax.set_axis_off()
    return ax

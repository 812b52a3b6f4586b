"""A small graph, with something picked out."""

from collections import Counter
from collections.abc import Iterable
from typing import Any

from .._events import CycleDetected, Unbounded
from .._graph import IncrementalGraph
from .._solutions import MaxFlow, Solution
from .._text import counted, shown
from ._canvas import FAINT, GROUPS, VERMILION, new_axes
from ._layout import positions

MAX_VERTICES = 200
MAX_EDGES = 1000

Highlight = Solution | CycleDetected | Unbounded | Iterable[int] | None


def _short(label: object) -> str:
    text = " ".join(str(label).split())
    return text if len(text) <= 20 else f"{text[:9]}…{text[-10:]}"


def _picked(graph: IncrementalGraph, highlight: Highlight) -> tuple[str, dict[int, str], list[Any]]:
    """The title, the caption of each edge to pick out, and the groups of vertices to colour."""
    if highlight is None:
        groups = [members for members in graph.components() if len(members) > 1]
        return counted(graph.num_components, "component"), {}, groups
    if isinstance(highlight, Solution):
        edges = {id: graph.edge(id) for id in highlight._amounts()}
        if hasattr(highlight, "flow"):
            captions = {id: f"{amount}/{edges[id].capacity}" for id, amount in highlight._amounts().items()}
        else:
            captions = {id: str(edge.weight) for id, edge in edges.items()}
        cut = [highlight.cut] if isinstance(highlight, MaxFlow) and highlight.cut else []
        return f"{type(highlight).__name__}: value {highlight.value}", captions, cut
    if isinstance(highlight, CycleDetected | Unbounded):
        return f"{type(highlight).__name__} at edge {highlight.edge}", dict.fromkeys(highlight.edges, ""), []
    if not isinstance(highlight, Iterable):
        raise TypeError(f"highlight must be a solution, an event with edges or edge ids, got {shown(highlight)}")
    return "", {id: "" for id in highlight if graph.edge(id)}, []


def _draw_edge(ax: Any, ends: list[Any], bend: float, boxes: list[Any], caption: str | None) -> None:
    """An arrow between two vertices' boxes, picked out if it has a caption."""
    (x0, y0), (x1, y1) = ends
    if ends[0] == ends[1]:
        (x0, x1), boxes, bend = (x0 - 0.07, x1 + 0.07), [boxes[0]] * 2, -4 - 8 * bend
    colour, width = (FAINT, 1.0) if caption is None else (VERMILION, 2.0)
    arrow = {"arrowstyle": "-|>", "connectionstyle": f"arc3,rad={bend}", "patchA": boxes[0], "patchB": boxes[1]}
    ax.annotate("", (x1, y1), (x0, y0), arrowprops=arrow | {"color": colour, "linewidth": width}, zorder=width)
    if caption:
        # Short of the middle, where edges tend to cross.
        share, control = 0.4, ((x0 + x1) / 2 + bend * (y1 - y0), (y0 + y1) / 2 - bend * (x1 - x0))
        x, y = (
            (1 - share) ** 2 * a + 2 * share * (1 - share) * c + share**2 * b
            for a, c, b in zip((x0, y0), control, (x1, y1), strict=True)
        )
        backing = {"boxstyle": "round,pad=0.1", "facecolor": "white", "edgecolor": "none"}
        ax.text(x, y, caption, color=colour, fontsize=9, ha="center", va="center", bbox=backing, zorder=4)


def graph(graph: IncrementalGraph, highlight: Highlight = None, *, ax: Any = None) -> Any:
    """Draw a graph of up to 200 vertices and 1,000 edges, and return the Matplotlib axes.

    `highlight` is a solution, a `CycleDetected` or `Unbounded` event, or edge ids. A flow's edges
    show flow/capacity, and a minimum cut's source side is coloured. Without it, each component of
    several vertices has a colour.
    """
    if graph.num_vertices > MAX_VERTICES or graph.num_edges > MAX_EDGES:
        raise ValueError(f"a drawing takes at most {MAX_VERTICES} vertices and {MAX_EDGES} edges, got {graph!r}")
    title, captions, groups = _picked(graph, highlight)
    index = {vertex: at for at, vertex in enumerate(graph.vertices())}
    pairs = [(index[u], index[v]) for u, v, *_ in graph.edges()]
    places = [(1.6 * column, height) for column, height in positions(len(index), pairs)]
    width, height = (max((abs(place[axis]) for place in places), default=0) for axis in (0, 1))
    if ax is None:
        ax = new_axes((min(0.85 * width + 2, 16), min(1.7 * height + 2, 12)))
    colours = {vertex: GROUPS[at % len(GROUPS)] for at, group in enumerate(groups) for vertex in group}
    boxes = []
    for vertex, place in zip(index, places, strict=True):
        box = {"boxstyle": "round,pad=0.35", "facecolor": colours.get(vertex, "white"), "edgecolor": "#444444"}
        text = ax.text(
            *place, _short(vertex), ha="center", va="center", bbox=box, parse_math=False, usetex=False, zorder=0.5
        )
        boxes.append(text.get_bbox_patch())
    drawn: Counter[tuple[int, int]] = Counter()
    for id, (u, v) in enumerate(pairs):
        # An edge bends to pass the columns between its ends, and further for each parallel one.
        is_neighbourly = 0 < places[v][0] - places[u][0] < 2
        bend = (0 if is_neighbourly else 0.25) + 0.25 * drawn[u, v]
        drawn[u, v] += 1
        _draw_edge(ax, [places[u], places[v]], bend, [boxes[u], boxes[v]], captions.get(id))
    margin = 0.6 + width / 16
    ax.set(xlim=(-0.7, width + 0.7), ylim=(-height - margin, height + margin), aspect="equal", title=title)
    ax.set_axis_off()
    return ax

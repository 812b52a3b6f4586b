"""Places a small graph's vertices in columns, so that most edges point to the right.

A point is a complex number.
"""

from collections import defaultdict
from collections.abc import Sequence
from statistics import fmean
from typing import Any

import numpy as np

_BULGES = [0.0, *(side * size for size in (0.5, 1.0, 1.5, 2.0, 3.0) for side in (1, -1))]
_SHARES = np.linspace(0, 1, 40)


def _acyclic_order(successors: list[list[int]], roots: Sequence[int]) -> list[int]:
    """Reverse postorder: only edges that close a cycle point backwards in it."""
    order, seen = [], set()
    for root in roots:
        stack = [] if root in seen else [(root, iter(successors[root]))]
        seen.add(root)
        while stack:
            following = next((vertex for vertex in stack[-1][1] if vertex not in seen), None)
            if following is None:
                order.append(stack.pop()[0])
            else:
                seen.add(following)
                stack.append((following, iter(successors[following])))
    return order[::-1]


def positions(count: int, edges: Sequence[tuple[int, int]]) -> list[complex]:
    """A place for each of the vertices 0..count-1."""
    successors: list[list[int]] = [[] for _ in range(count)]
    neighbours: list[list[int]] = [[] for _ in range(count)]
    for u, v in edges:
        successors[u].append(v)
        neighbours[u].append(v)
        neighbours[v].append(u)
    heads = {v for _, v in edges}
    column, placed = [0] * count, set()
    for u in _acyclic_order(successors, sorted(range(count), key=heads.__contains__)):
        placed.add(u)
        for v in set(successors[u]) - placed:
            column[v] = max(column[v], column[u] + 1)
    columns = [[v for v in range(count) if column[v] == c] for c in range(max(column, default=0) + 1)]
    height = [0.0] * count
    # Sorting each column by the mean height of its vertices' neighbours removes most crossings.
    for sweep, members in enumerate(columns * 5):
        if sweep >= len(columns):
            members.sort(key=lambda v: -fmean(height[w] for w in [*neighbours[v], v]))
        for place, v in enumerate(members):
            height[v] = (len(members) - 1) / 2 - place
    # Tall columns stand further apart, so that no edge is steep.
    spacing = max(1.6, 0.65 * max(map(len, columns)))
    return [complex(spacing * x, y) for x, y in zip(column, height, strict=True)]


def point_on_arc(start: complex, end: complex, bend: float, share: Any) -> Any:
    """On Matplotlib's curve "arc3", whose control point is `bend` lengths to the right of the middle."""
    control = (start + end) / 2 - 1j * bend * (end - start)
    return (1 - share) ** 2 * start + 2 * share * (1 - share) * control + share**2 * end


def arcs(places: Sequence[complex], edges: Sequence[tuple[int, int]]) -> list[tuple[complex, complex, float]]:
    """Each edge's start, end and bend: the slightest that clears the other vertices and its parallels."""
    taken: defaultdict[tuple[int, int], list[float]] = defaultdict(list)
    result = []
    for u, v in edges:
        start, end = places[u], places[v]
        if u == v:
            start, end, bend = start - 0.1 + 0.15j, end + 0.1 + 0.15j, -3.0 - 1.5 * len(taken[u, v])
        else:
            bends = [bulge / abs(end - start) for bulge in _BULGES]
            free = [bend for bend in bends if bend not in taken[u, v] and -bend not in taken[v, u]] or bends
            others = np.delete(places, [u, v])
            bend = free[np.argmin([_crowding(point_on_arc(start, end, bend, _SHARES), others) for bend in free])]
        taken[u, v].append(bend)
        result.append((start, end, bend))
    return result


def _crowding(points: Any, vertices: Any) -> int:
    """How many of the vertices' boxes the points touch."""
    offsets = points[:, None] - vertices
    return int(((abs(offsets.real) < 0.5) & (abs(offsets.imag) < 0.32)).any(axis=0).sum())


def caption_places(curves: Sequence[tuple[complex, complex, float]]) -> list[complex]:
    """A point near the middle of each arc, as clear of the other arcs as can be."""
    points = np.array([point_on_arc(*curve, _SHARES) for curve in curves])
    result = []
    for at, curve in enumerate(curves):
        choices = point_on_arc(*curve, np.array([0.5, 0.4, 0.6, 0.3, 0.7]))
        clearance = abs(choices[:, None] - np.delete(points, at, axis=0).ravel()).min(axis=1, initial=0.4)
        result.append(choices[clearance.argmax()])
    return result

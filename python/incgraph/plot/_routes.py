"""The line that each edge follows, and where its caption goes. Places are as in `_layout`."""

from collections import defaultdict
from collections.abc import Sequence
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

Pair: TypeAlias = tuple[int, int]
Points: TypeAlias = NDArray[np.complexfloating]

# A caption this far from an edge, and twice as far from another caption, is clear of it.
_CLEARANCE = 18

# How far the middle of an arc may lie to the right of the straight line, the slightest first.
_BULGES = [0, *(side * size for size in (5, 14, 24, 36, 50, 70) for side in (1, -1))]


def spline(controls: Points) -> Points:
    """Points along a chain of cubic Bézier curves."""
    t = np.linspace(0, 1, 17)[1:, None]
    blend = np.hstack([(1 - t) ** 3, 3 * t * (1 - t) ** 2, 3 * t**2 * (1 - t), t**3])
    return np.concatenate([controls[:1], *(blend @ controls[at : at + 4] for at in range(0, len(controls) - 1, 3))])


def _arc(start: complex, end: complex, bulge: float) -> Points:
    aside, third = -4j / 3 * bulge * (end - start) / abs(end - start), (end - start) / 3
    return spline(np.array([start, start + third + aside, end - third + aside, end]))


def _spaced(route: Points, shares: NDArray[np.floating]) -> Points:
    """The points at these shares of a route's length."""
    travelled = np.concatenate([[0], np.cumsum(abs(np.diff(route)))])
    return np.asarray(np.interp(shares * travelled[-1], travelled, route))


def loop(place: complex, earlier: int) -> Points:
    """Above a box, and around its earlier loops."""
    return spline(place + (40 + 12 * earlier) * np.array([0, -0.7 + 1j, 0.7 + 1j, 0]))


def with_arcs(places: Points, boxes: Points, edges: Sequence[Pair]) -> list[Points]:
    """For each edge the slightest arc that clears the other vertices and its parallels. Two ways keep to the right."""
    taken: defaultdict[Pair, list[float]] = defaultdict(list)
    present, reach, routes = set(edges), boxes / 2 + 3 + 3j, []

    def boxes_touched(route: Points) -> int:
        offsets = _spaced(route, np.linspace(0, 1, 40))[:, None] - places
        return int(((abs(offsets.real) < reach.real) & (abs(offsets.imag) < reach.imag)).any(axis=0).sum())

    for u, v in edges:
        start, end = places[u], places[v]
        if start == end:
            bulge = 0
            routes.append(loop(start, len(taken[u, v])))
        else:
            choices = _BULGES[1:] if (v, u) in present else _BULGES
            free = [bulge for bulge in choices if bulge not in taken[u, v] and -bulge not in taken[v, u]] or choices
            bulge = min(free, key=lambda bulge: boxes_touched(_arc(start, end, bulge)))
            routes.append(_arc(start, end, bulge))
        taken[u, v].append(bulge)
    return routes


def caption_places(routes: Sequence[Points]) -> list[complex]:
    """A point near the middle of each route, as clear of the other routes and the earlier captions as can be."""
    points = np.array([_spaced(route, np.linspace(0, 1, 40)) for route in routes])
    result: list[complex] = []
    for at, route in enumerate(routes):
        choices = _spaced(route, np.array([0.5, 0.42, 0.58, 0.34, 0.66]))
        of_routes = abs(choices[:, None] - np.delete(points, at, axis=0).ravel()).min(axis=1, initial=_CLEARANCE)
        of_captions = abs(choices[:, None] - np.array(result)).min(axis=1, initial=2 * _CLEARANCE)
        result.append(choices[(of_routes + of_captions).argmax()])
    return result

"""A watch of the distances to every vertex."""

from collections.abc import Hashable, Iterable
from typing import Any

import numpy as np
from numpy.typing import NDArray

from ._columns import column
from ._solutions import Distances, Path
from ._text import shown
from ._watch import Watch


class DistanceWatch(Watch[Distances]):
    """What `watch_distances` returns. Its `value` is the sum of the distances.

    While a cycle makes a distance infinite, so is `value`, and the questions raise `UnboundedError`.
    """

    __slots__ = ()

    @property
    def num_reachable(self) -> int:
        """How many vertices have a distance, the sources included."""
        return self._graph._num_reachable(self._index)

    def distance(self, vertex: Hashable) -> int | float | None:
        """The vertex's distance, or `None` if no path leads there. O(1)."""
        return self._graph._distance(self._index, vertex)

    def distances(self, vertices: Iterable[Hashable] | None = None) -> NDArray[np.float64]:
        """The distances of some vertices as floats, by default of `graph.vertices()`. O(1) for each.

        Where no path leads, that is `inf`, or for the longest paths `-inf`.
        """
        labels = None if vertices is None else column("vertices", vertices, labels=True)
        if isinstance(labels, tuple):
            raise TypeError(f"vertices must be a sequence or an array of vertices, got {shown(vertices)}")
        return self._graph._distances(self._index, labels)

    def path(self, vertex: Hashable) -> Path:
        """A path between a source and the vertex that has its distance, in the direction of its edges.

        Raises `InfeasibleError` if there is none. Its `verify` checks the path and its length, and that of `solution()`
        proves that none is better. It takes O(1) for each of its edges.
        """
        return self._assembled(Path, *self._graph._path(self._index, vertex))


def watch_class(problem: str) -> type[Watch[Any]]:
    return DistanceWatch if problem == "distances" else Watch

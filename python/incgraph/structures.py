"""The paper's data structures on their own, for study.

Vertices are 0..n-1, edges are undirected, and `insert_edge` returns an id that is never used again.
A length lies between 1e-9 and 1e12, and other numbers within 1e12 of zero. A bad vertex or number
raises `ValueError` or `OverflowError`, a stale id `IndexError`, and nothing changes.
"""

from typing import NamedTuple

from ._native import LinkCutForest, MinRatioCycle, NeighborhoodCover, Spanner

__all__ = ["Cycle", "LinkCutForest", "MinRatioCycle", "NeighborhoodCover", "Spanner"]


class Cycle(NamedTuple):
    """A simple cycle. A sign is +1 along an edge's `u -> v`, and -1 against it."""

    ratio: float
    edges: tuple[int, ...]
    signs: tuple[int, ...]

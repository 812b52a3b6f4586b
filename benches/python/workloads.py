"""Seeded edge streams. Vertices are 0..n-1, and every column is an array of int64."""

from dataclasses import replace
from math import isqrt

import incgraph as ig
import numpy as np


def _numbered(random, tails, heads, **facts):
    capacity, weight = random.integers(1, 1000, len(tails)), random.integers(1, 10_000, len(tails))
    return ig.EdgeList(np.asarray(tails), np.asarray(heads), capacity, weight, **facts)


def reordered(edges, order):
    names = ("sources", "targets", "capacity", "weight")
    return replace(edges, **{name: getattr(edges, name)[order] for name in names})


def shuffled(edges, random):
    return reordered(edges, random.permutation(len(edges)))


def _along_hidden_order(m, n, reach, random):
    tails, spans = random.integers(0, n, 3 * m), random.integers(1, reach, 3 * m)
    inside = np.flatnonzero(tails + spans < n)[:m]
    names = random.permutation(n)
    return ig.EdgeList(names[tails[inside]], names[(tails + spans)[inside]])


def random_dag(m, random):
    return _along_hidden_order(m, m // 8, m // 8, random)


def deep_dag(m, random):
    """Each edge skips fewer than 30 places of the order."""
    return _along_hidden_order(m, m // 4, 30, random)


def swap_dag(m, _):
    """Paths, and then an edge from the end of each to the start of each earlier one."""
    grid = np.arange(isqrt(m) * (isqrt(m) // 2)).reshape(isqrt(m), -1)
    earlier, later = np.triu_indices(len(grid), 1)
    return ig.EdgeList(np.r_[grid[:, :-1].ravel(), grid[later, -1]], np.r_[grid[:, 1:].ravel(), grid[earlier, 0]])


def source_dag(m, _):
    """A path whose every new edge leads to its old start."""
    return ig.EdgeList(np.arange(m) + 1, np.arange(m))


def _demands(n, count, amount, random):
    chosen = random.choice(n, 2 * count, replace=False).tolist()
    return {vertex: amount if place < count else -amount for place, vertex in enumerate(chosen)}


def random_network(m, random):
    """Eight edges a vertex, with the square root of the vertices as sources and as many as sinks."""
    n = m // 8
    ring, extra = random.permutation(n), random.integers(0, n, (2, m - n))
    demands = _demands(n, isqrt(n), 500, random)
    edges = _numbered(
        random, np.r_[ring, extra[0]], np.r_[np.roll(ring, 1), extra[1]], demands=demands, source=0, target=1
    )
    # A dear ring through all vertices makes the whole stream feasible.
    edges.capacity[:n], edges.weight[:n] = 500 * isqrt(n), 10_000
    return shuffled(edges, random)


def supply_network(m, random):
    """Random as well, but without a dear ring. Every source and sink has twelve more edges."""
    n = m // 8
    demands = _demands(n, isqrt(n), 800, random)
    sinks, sources = ([vertex for vertex, amount in demands.items() if amount * sign > 0] for sign in (1, -1))
    others = m - 12 * len(sources)
    tails = np.r_[np.tile(sources, 12), random.integers(0, n, others)]
    heads = np.r_[random.integers(0, n, others), np.tile(sinks, 12)]
    return shuffled(_numbered(random, tails, heads, demands=demands, source=sources[0], target=sinks[0]), random)


def grid_network(m, random):
    """Two-way streets on a square, with ten sources and ten sinks."""
    grid = np.arange(isqrt(m // 4) ** 2).reshape(isqrt(m // 4), -1)
    one, other = np.r_[grid[:-1].ravel(), grid[:, :-1].ravel()], np.r_[grid[1:].ravel(), grid[:, 1:].ravel()]
    ends = {"source": int(grid[1, 1]), "target": int(grid[-2, -2]), "demands": _demands(grid.size, 10, 100, random)}
    return shuffled(_numbered(random, np.r_[one, other], np.r_[other, one], **ends), random)


def chain_network(m, random):
    """One long path, whose edges come in random order."""
    edges = _numbered(random, np.arange(m), np.arange(m) + 1, source=0, target=m, demands={0: -1, m: 1})
    return shuffled(edges, random)


def hub_network(m, random):
    """Every path leads from the source through one other vertex to the target."""
    middle, zeros = np.arange(2, m // 2 + 2), np.zeros(m // 2, np.int64)
    ends = {"source": 0, "target": 1, "demands": {0: -10_000, 1: 10_000}}
    return shuffled(_numbered(random, np.r_[zeros, middle], np.r_[middle, zeros + 1], **ends), random)


def _trip(tails, heads, weight, target):
    """One unit is to go from vertex 0 to the target."""
    ends = {"source": 0, "target": target, "demands": {0: -1, target: 1}}
    return ig.EdgeList(tails, heads, np.ones_like(tails), weight, **ends)


def ladder_network(m, random):
    """Two rails, and then rungs at random places. Each rung makes the way from one rail to the other shorter by 1."""
    length = m // 3
    rails, rungs = np.delete(np.arange(2 * length - 1), length - 1), random.integers(0, length, length)
    weight = np.r_[np.ones_like(rails), np.arange(2 * length, length, -1)]
    return _trip(np.r_[rails, rungs], np.r_[rails + 1, rungs + length], weight, 2 * length - 1)


def widened(ladder):
    """The rails have room for what all rungs can carry."""
    return replace(ladder, capacity=np.where(ladder.weight == 1, len(ladder), ladder.capacity))


def narrow_ladder_network(m, random):
    """Only one unit of many can enter a ladder that has room for all. The others pay for a direct edge."""
    ladder = ladder_network(m, random)
    depot, shop = ladder.target + 1, ladder.target
    tails, heads = np.r_[depot, depot, ladder.sources], np.r_[shop, 0, ladder.targets]
    capacity, weight = np.r_[m, 1, np.full(len(ladder), m)], np.r_[2 * m, 0, ladder.weight]
    return ig.EdgeList(tails, heads, capacity, weight, demands={depot: -m, shop: m})


def undercut_chain_network(m, random):
    """One long path, and then a cheaper edge beside each of its own, in random order."""
    tails = np.r_[np.arange(m // 2), random.permutation(m // 2)]
    return _trip(tails, tails + 1, np.repeat([2, 1], m // 2), m // 2)


def bipartite(m, random):
    n = m // 10
    return _numbered(random, random.integers(0, n, m), random.integers(n, 2 * n, m))


def layered_network(m, random):
    """Sixteen layers between a source and a target, so that the flow rises many times."""
    width = m // 128
    layer, (left, right) = random.integers(0, 15, m - 2 * width), random.integers(0, width, (2, m - 2 * width))
    first, last = np.arange(width) + 2, np.arange(width) + 2 + 15 * width
    tails = np.r_[np.zeros(width, np.int64), last, 2 + layer * width + left]
    heads = np.r_[first, np.ones(width, np.int64), 2 + (layer + 1) * width + right]
    edges = _numbered(random, tails, heads, source=0, target=1)
    edges.capacity[: 2 * width] *= 8
    return shuffled(edges, random)


def from_file(path, random):
    """A public file with its vertices renumbered. A DIMACS file's edges are shuffled."""
    edges = ig.read(path)
    labels, ends = np.unique(np.r_[edges.sources, edges.targets], return_inverse=True)
    number = {label: place for place, label in enumerate(labels.tolist())}
    demands = edges.demands and {number[vertex]: amount for vertex, amount in edges.demands.items() if amount}
    facts = {"demands": demands, "source": number.get(edges.source), "target": number.get(edges.target)}
    edges = replace(edges, sources=ends[: len(edges)], targets=ends[len(edges) :], **facts)
    return shuffled(edges, random) if edges.demands is not None or edges.source is not None else edges

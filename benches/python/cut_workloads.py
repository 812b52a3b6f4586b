"""Pictures to segment, and the families on which max-flow methods are known to be slow."""

from typing import NamedTuple

import numpy as np
from scipy import ndimage


class Picture(NamedTuple):
    """Neighbours are tied both ways. `pulls` has each pixel's capacity from the source, and that to the target."""

    ones: np.ndarray
    others: np.ndarray
    ties: np.ndarray
    pulls: np.ndarray
    strokes: list


class Network(NamedTuple):
    """The source is vertex 0, and the target vertex 1."""

    tails: np.ndarray
    heads: np.ndarray
    capacity: np.ndarray


def picture(random, shape, *, diagonals=False, whole=True, seeded=False, strokes=40):
    """Noisy blobs. A `seeded` one has pulls only at a few patches, so its paths are long."""
    truth = np.sign(ndimage.gaussian_filter(random.normal(size=shape), shape[0] / 36))
    shades, grid = (
        (truth + random.normal(0, 0.4 if seeded else 0.9, shape)).ravel(),
        np.arange(truth.size).reshape(shape),
    )
    pairs = [(np.delete(grid, -1, axis), np.delete(grid, 0, axis)) for axis in range(len(shape))]
    pairs += [(grid[:-1, :-1], grid[1:, 1:]), (grid[:-1, 1:], grid[1:, :-1])] if diagonals else []
    ones, others = (np.concatenate([end.ravel() for end in ends]) for ends in zip(*pairs, strict=True))
    ties = 1 + 60 * np.exp(-((shades[ones] - shades[others]) ** 2) / (0.5 if seeded else 4))
    pulls = 20 * np.maximum([shades, -shades], 0)
    if seeded:
        patches = ndimage.maximum_filter(random.random(shape) < 30 / truth.size, 9)
        pulls = 1e4 * np.array([(patches & (truth == sign)).ravel() for sign in (1, -1)])
    corners = random.integers(0, np.array(shape) * 7 // 8, (strokes, len(shape)))
    sizes = [*[6] * (len(shape) - 1), shape[-1] // 8]
    painted = [grid[tuple(map(slice, corner, corner + sizes))].ravel() for corner in corners]
    ties, pulls = (numbers.astype(int) if whole else numbers.round(6) for numbers in (ties, pulls))
    return Picture(ones, others, ties, pulls, painted)


def _network(*parts):
    columns = zip(*(np.broadcast_arrays(*map(np.atleast_1d, part)) for part in parts), strict=True)
    return Network(*(np.concatenate([piece.ravel() for piece in column]) for column in columns))


def frames(random, side, count):
    """GENRMF: square grids of wide edges, each joined to the next by a random matching of narrow ones."""
    grid = 2 + np.arange(count * side * side).reshape(count, side, side)
    flat, wide = grid.reshape(count, -1), 10**4 * side * side
    pairs = [(grid[:, :-1], grid[:, 1:]), (grid[:, :, :-1], grid[:, :, 1:])]
    return _network(
        *((*pair[::step], wide) for pair in pairs for step in (1, -1)),
        (flat[:-1], random.permuted(flat[1:], axis=1), random.integers(1, 10**4, flat[1:].shape)),
        ([0, flat[-1, -1]], [2, 1], 2 * wide),
    )


def levels(random, width, count):
    """Washington's random level graph: each vertex has edges to three of the next level."""
    grid, shape = 2 + np.arange(count * width).reshape(count, width), (3, count - 1, width)
    return _network(
        (grid[:-1], grid[1:, :1] + random.integers(0, width, shape), random.integers(1, 10**4, shape)),
        (0, grid[0], 3 * 10**4),
        (grid[-1], 1, 3 * 10**4),
    )


def ak(_, k):
    """After Cherkassky and Goldberg's AK: one part makes pushing quadratic, and the other augmenting paths."""
    steps = np.arange(k)
    upper, lower, path = 2 + np.arange(k + 1), k + 3 + np.arange(k + 1), 2 * k + 4 + np.arange(2 * k + 2)
    return _network(
        (upper[:-1], upper[1:], k - steps),
        (upper[:-1], lower[0], 1),
        (upper[-1], [lower[0], lower[-1]], 1),
        (lower[:-1], lower[1:], k + 1),
        (path[:-1], path[1:], k),
        (path[steps], path[-1 - steps], 1),
        ([0, 0, lower[-1], path[-1]], [upper[0], path[0], 1, 1], 10**6),
    )


def chain(random, length):
    """One wide path, fed all along its first half and drained all along its second."""
    path, amounts = 2 + np.arange(length), random.integers(1, 10, (2, length // 2))
    return _network(
        (path[:-1], path[1:], 10 * length), (0, path[: length // 2], amounts[0]), (path[length // 2 :], 1, amounts[1])
    )


def pairings(random, n):
    """A bipartite matching with three random edges for each vertex."""
    left, right = 2 + np.arange(n), 2 + n + np.arange(n)
    return _network((0, left, 1), (right, 1, 1), (left, random.choice(right, (3, n)), 1))


def acyclic(random, n):
    """An edge from each vertex to every later one."""
    order, (tails, heads) = np.r_[0, 2:n, 1], np.triu_indices(n, 1)
    return _network((order[tails], order[heads], random.integers(1, 10**6, len(tails))))

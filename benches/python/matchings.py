"""Matchings and assignments from nothing, on the families that are hard for one method or another."""

from typing import NamedTuple

import incgraph as ig
import numpy as np
from measuring import agree, fastest, print_table
from ortools.graph.python.linear_sum_assignment import SimpleLinearSumAssignment
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import maximum_bipartite_matching

EDGES = 100_000
SIDE = 700
# The peers take quadratic time on chains.
CHAIN = 10_000
INFEASIBLE = "infeasible"


class Instance(NamedTuple):
    """Sources and targets each count from 0. With `unassigned` 0 it is a matching of the negated costs."""

    sources: np.ndarray
    targets: np.ndarray
    costs: np.ndarray
    unassigned: int | None = None


def _sparse(random, degree, top, targets_each=1.0):
    """Each source has an edge to a target of its own, as far as there are enough."""
    n = EDGES // degree
    count = int(n * targets_each)
    targets = random.integers(0, count, (n, degree))
    targets[:, 0] = random.permutation(n) % count
    return np.repeat(np.arange(n), degree), targets.ravel(), random.integers(1, top + 1, n * degree)


def _matching(sources, targets, weights):
    return Instance(sources, targets, -weights, 0)


def _scattered(random, top):
    return _matching(*random.integers(0, EDGES // 3, (2, EDGES)), random.integers(1, top + 1, EDGES))


def _table(costs, unassigned=None):
    return Instance(*np.indices(costs.shape).reshape(2, -1), costs.ravel(), unassigned)


def _beside_a_roomy_part(random, unassigned=None):
    """A quarter of the sources have too few targets, and the others have twice what they need."""
    sources, _, costs = _sparse(random, 8, 1000)
    n = sources[-1] + 1
    targets = np.where(sources < n // 4, random.integers(0, n // 5, EDGES), random.integers(n // 5, 2 * n, EDGES))
    return Instance(sources, targets, costs, unassigned)


def _chain(costs):
    steps = np.arange(len(costs))
    return steps // 2, (steps + 1) // 2, costs


def _distances(random, shift=0.0, power=1):
    sources, targets = random.random((2, SIDE, 1)), random.random((2, 1, SIDE)) + shift
    return _table((1e6 * np.hypot(*(sources - targets)) ** power).astype(np.int64))


def _grid(random, top):
    side = int((EDGES / 4) ** 0.5)
    cells = np.arange(side * side).reshape(side, side)
    targets = np.stack([cells, np.roll(cells, 1, 0), np.roll(cells, 1, 1), np.roll(cells, (1, 1), (0, 1))], -1).ravel()
    return Instance(np.repeat(cells.ravel(), 4), targets, random.integers(1, top + 1, len(targets)))


FAMILIES = {
    "matching, equal weights": lambda random: _scattered(random, 1),
    "matching, weights to 3": lambda random: _scattered(random, 3),
    "matching, weights to 1,000": lambda random: _scattered(random, 1000),
    "matching, a chain of rising weights": lambda _: _matching(*_chain(CHAIN + np.arange(CHAIN))),
    "sparse, costs to 3": lambda random: Instance(*_sparse(random, 8, 3)),
    "sparse, costs to 30": lambda random: Instance(*_sparse(random, 8, 30)),
    "sparse, costs to a million": lambda random: Instance(*_sparse(random, 8, 10**6)),
    "a grid, costs to 1,000": lambda random: _grid(random, 1000),
    "a chain with one assignment": lambda _: Instance(*_chain(2 - np.arange(CHAIN - 1) % 2)),
    "too few targets": lambda random: Instance(*_sparse(random, 8, 1000, 0.9)),
    "too few targets, at a price": lambda random: Instance(*_sparse(random, 8, 1000, 0.9), 10**6),
    "half the targets, at a price": lambda random: Instance(*_sparse(random, 8, 1000, 0.5), 10**6),
    "too few in one part": _beside_a_roomy_part,
    "too few in one part, at a price": lambda random: _beside_a_roomy_part(random, 10**6),
    "dense, equal costs": lambda _: _table(np.ones((SIDE, SIDE), int)),
    "dense, costs to 3": lambda random: _table(random.integers(1, 4, (SIDE, SIDE))),
    "dense, half the targets": lambda random: _table(random.integers(1, 10**6, (SIDE, SIDE // 2)), 10**7),
    "dense, sums": lambda random: _table(np.add.outer(*random.integers(1, 1000, (2, SIDE)))),
    "dense, products (Machol and Wien)": lambda _: _table(np.outer(*[np.arange(1, SIDE + 1)] * 2)),
    "dense, distances": _distances,
    "dense, squared distances to a shifted cloud": lambda random: _distances(random, 0.5, 2),
}


def _ours(instance):
    sources, targets, costs, unassigned = instance
    sign = -1 if unassigned == 0 else 1
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(sources, targets + sources.max() + 1, weight=sign * costs)

    def solve():
        watch = graph.watch_matching() if unassigned == 0 else graph.watch_assignment(unassigned=unassigned or np.inf)
        value = watch.value
        watch.close()
        return INFEASIBLE if value is None else sign * value

    return solve


def _as_flow(sources, targets, costs, unassigned):
    n, hub = sources.max() + 1, sources.max() + targets.max() + 2
    supplying, solver = np.unique(sources), SimpleMinCostFlow()
    arcs = [(sources, targets + n, costs), (np.arange(n, hub), hub, 0)]
    for arc in arcs if unassigned is None else [*arcs, (supplying, hub, unassigned)]:
        tails, heads, prices = np.broadcast_arrays(*arc)
        solver.add_arcs_with_capacity_and_unit_cost(tails, heads, np.ones_like(tails), prices)
    solver.set_nodes_supplies(supplying, np.ones_like(supplying))
    solver.set_node_supply(hub, -len(supplying))
    return solver.optimal_cost() if solver.solve() == solver.OPTIMAL else INFEASIBLE


def _as_square(sources, targets, costs, _):
    solver = SimpleLinearSumAssignment()
    solver.add_arcs_with_cost(sources, targets, costs)
    return solver.optimal_cost() if solver.solve() == solver.OPTIMAL else INFEASIBLE


def _as_table(sources, _, costs, unassigned):
    table = costs.reshape(sources[-1] + 1, -1)
    rows, columns = linear_sum_assignment(table)
    return int(table[rows, columns].sum()) + (len(table) - len(rows)) * (unassigned or 0)


def _by_count(sources, targets, costs, unassigned):
    pairs = (maximum_bipartite_matching(csr_array((costs, (sources, targets))), "column") >= 0).sum()
    return INFEASIBLE if unassigned is None and pairs <= sources.max() else int(pairs * costs[0])


def _peers(instance, answer):
    """The solvers that can give this answer."""
    sources, targets, costs, unassigned = instance
    shape = sources.max() + 1, targets.max() + 1
    is_square = unassigned is None and shape[0] == shape[1]
    yield ("OR-Tools, assignment", _as_square) if is_square else ("OR-Tools, min-cost flow", _as_flow)
    if len(costs) == shape[0] * shape[1]:
        yield "SciPy, dense", _as_table
    if answer == INFEASIBLE or (costs.min() == costs.max() and not unassigned):
        yield "SciPy, Hopcroft-Karp", _by_count


def _duel(name, instance):
    ours, answer = fastest(_ours(instance))
    runs = [(*fastest(lambda solve=solve: solve(*instance)), peer) for peer, solve in _peers(instance, answer)]
    agree(name, answer, *(run[1] for run in runs))
    theirs, _, peer = min(runs)
    return name, len(instance.costs), 1e3 * ours, peer, 1e3 * theirs, theirs / ours


def main(random, _):
    rows = (_duel(name, family(random)) for name, family in FAMILIES.items())
    print_table(("input", "edges", "incgraph, ms", "fastest peer", "its ms", "ratio"), rows)

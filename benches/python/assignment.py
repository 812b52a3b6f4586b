"""Assignment beside SciPy: one solve, the answer again after a source is replaced, and `assign` on a matrix."""

import math
import time

import incgraph as ig
import numpy as np
import scipy.sparse
from measuring import agree, fastest, print_table
from scipy.optimize import linear_sum_assignment
from scipy.sparse.csgraph import min_weight_full_bipartite_matching
from scipy.spatial.distance import cdist

SOURCES = 1000
# The graph is compacted, and its solver starts afresh, about once in SOURCES replacements.
REPLACEMENTS = 3 * SOURCES + 100
# SciPy starts afresh each time, so a sample of its solves gives their mean.
PEER_STRIDE = 100


def _uniform(random, targets):
    return lambda: (np.arange(targets), random.integers(1, 10**6, targets))


def _distances(random, targets):
    places = random.random((2, targets))
    return lambda: (np.arange(targets), 1 + (1e6 * np.hypot(*(places - random.random((2, 1))))).astype(np.int64))


def _sparse(random, targets):
    return lambda: (random.choice(targets, 20, replace=False), random.integers(1, 10**6, 20))


# Each gives a function that draws one source's targets and costs.
INPUTS = [
    ("dense, random costs", _uniform, SOURCES),
    ("dense, distances in a square", _distances, SOURCES),
    ("20 random edges a source", _sparse, SOURCES),
]


def _peers(rows, targets):
    """The dense and the sparse solver, each on the input that it likes best, which is built outside the timing."""
    columns, costs = (np.concatenate(part) for part in zip(*rows, strict=True))
    starts = np.cumsum([0, *(len(row[0]) for row in rows)])
    sparse = scipy.sparse.csr_array(
        (costs.astype(float), columns.astype(np.int32), starts.astype(np.int32)), (len(rows), targets)
    )
    sparse.sort_indices()
    dense = sparse.toarray()
    dense[dense == 0] = np.inf
    return [
        lambda: int(dense[linear_sum_assignment(dense)].sum()),
        lambda: int(dense[min_weight_full_bipartite_matching(sparse)].sum()),
    ]


def _solved(sources, targets, costs):
    graph = ig.IncrementalGraph(cycles="ignore", max_history=0)
    graph.insert_edges(sources, targets, weight=costs)
    return graph, graph.watch_assignment()


def _duels(name, draw, targets):
    rows = [draw() for _ in range(SOURCES)]
    sources = np.repeat(targets + np.arange(SOURCES), [len(row[0]) for row in rows])
    columns = sources, *(np.concatenate(part) for part in zip(*rows, strict=True))
    (graph, watch), peers = _solved(*columns), _peers(rows, targets)
    watch.close()

    def solve_again():
        watch = graph.watch_assignment()
        value = watch.solution().value
        watch.close()
        return value

    tasks = {"insert and solve": lambda: _solved(*columns)[1].solution().value, "solve": solve_again}
    for task, run in tasks.items():
        ours, value = fastest(run)
        times, answers = zip(*map(fastest, peers), strict=True)
        agree(name, value, *answers)
        yield task, name, 1e3 * ours, *(1e3 * theirs for theirs in times), *(theirs / ours for theirs in times)

    (graph, watch), ours, theirs = _solved(*columns), 0.0, ([], [])
    for step in range(REPLACEMENTS):
        rows[step % SOURCES] = ends, costs = draw()
        start = time.perf_counter()
        graph.remove_vertex(targets + step)
        graph.insert_edges(targets + SOURCES + step, ends, weight=costs)
        value = watch.solution().value
        ours += (time.perf_counter() - start) / REPLACEMENTS
        for times, solve in zip(theirs, _peers(rows, targets), strict=True) if step % PEER_STRIDE == 0 else ():
            start = time.perf_counter()
            agree(name, value, solve())
            times.append(time.perf_counter() - start)
    means = np.mean(theirs, axis=1).tolist()
    yield "replace a source", name, 1e3 * ours, *(1e3 * mean for mean in means), *(mean / ours for mean in means)


def _points_apart(random, side):
    return cdist(*1000 * random.random((2, side, 2)))


def _gated(random, side):
    """Each object has moved a little, and may be taken for about ten others."""
    before, reach = 1000 * random.random((side, 2)), 1000 * math.sqrt(10 / (math.pi * side))
    costs = cdist(random.permutation(before + random.uniform(-reach / 2, reach / 2, before.shape)), before)
    return np.where(costs < reach, costs, math.inf)


SIDES = (20, 50, 100, 200, 500, 1000, 2000)
MATRICES = {
    "random floats": lambda random, side: random.random((side, side)),
    "distances in a square": _points_apart,
    "integers below 10": lambda random, side: random.integers(0, 10, (side, side)),
    "half as many rows": lambda random, side: random.random((side // 2, side)),
    "half as many columns": lambda random, side: random.random((side, side // 2)),
    "distances, gated with inf": _gated,
}
# Small matrices are timed in batches of this many cells. Each is another, as a processor learns the branches of one.
BATCH_CELLS = 400_000


def _matrix_ratio(name, random, side):
    """SciPy's time over ours. Rows that are too many pay more than any cell, which gives the pairs that SciPy finds."""
    batch = [MATRICES[name](random, side) for _ in range(max(1, BATCH_CELLS // side**2))]
    rows, columns = batch[0].shape
    unassigned = 2 if rows > columns else math.inf
    ours, found = fastest(lambda: [ig.assign(costs, unassigned=unassigned) for costs in batch])
    theirs, pairs = fastest(lambda: [linear_sum_assignment(costs) for costs in batch])
    for costs, best, cells in zip(batch, found, pairs, strict=True):
        agree(name, True, math.isclose(costs.flat[list(best.edges)].sum(), costs[cells].sum(), abs_tol=1e-9 * side))
    return theirs / ours


def matrices(random):
    rows = ((name, *(_matrix_ratio(name, random, side) for side in SIDES)) for name in MATRICES)
    print_table(("SciPy's time over that of assign, by the longer side", *(f"{side:,}" for side in SIDES)), rows)


def main(random, _):
    rows = (row for name, kind, targets in INPUTS for row in _duels(name, kind(random, targets), targets))
    print_table(("task", "input", "incgraph, ms", "dense, ms", "sparse, ms", "ratio to dense", "ratio to sparse"), rows)
    matrices(random)

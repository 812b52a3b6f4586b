"""Max flows as graph cuts: `in_cut`, and solutions that stay as they were while a picture is painted."""

import pickle

import incgraph as ig
import numpy as np
import pytest
from scipy.sparse import csgraph, csr_array


def bottleneck(source, inner, target):
    graph = ig.IncrementalGraph()
    graph.insert_edges([(source, inner, 9), (inner, target, 4)])
    return graph, graph.watch_max_flow(source, target)


@pytest.mark.parametrize("labels", [(0, 1, 2), (-5, 10**15, 7), ("s", (1, 2), "t"), ("s", 3, -(2**63))])
def test_in_cut_reads_any_labels_after_changes_and_in_a_pickle(labels):
    graph, watch = bottleneck(*labels)
    solution = watch.solution()
    graph.update_edge(0, capacity=1)
    integers = np.array([label for label in labels if isinstance(label, int)] + [99], np.int64)
    for copy in solution, pickle.loads(pickle.dumps(watch.solution())), pickle.loads(pickle.dumps(solution)):
        side = labels[:2] if copy.value == 4 else labels[:1]
        assert copy.in_cut([*labels, "no vertex"]).tolist() == [True, copy.value == 4, False, False]
        assert copy.in_cut(integers[::-1]).tolist() == [label in side for label in integers[::-1].tolist()]
        assert copy.in_cut([]).dtype == bool
        assert copy.cut == side
    assert solution.verify()


def test_in_cut_names_what_is_wrong():
    _, watch = bottleneck(0, 1, 2)
    with pytest.raises(ValueError, match="optimal=False"):
        watch.solution(optimal=False).in_cut(np.arange(3))
    with pytest.raises(TypeError, match="sequence or an array"):
        watch.solution().in_cut(1)
    with pytest.raises(ValueError, match="one dimension"):
        watch.solution().in_cut(np.zeros((2, 2), int))


def test_strokes_on_a_picture_are_local_and_leave_earlier_solutions_alone():
    random, n = np.random.default_rng(0), 40 * 40
    grid, pixels = np.arange(n).reshape(40, 40), np.arange(n)
    ones, others = np.r_[grid[:, :-1].ravel(), grid[:-1].ravel()], np.r_[grid[:, 1:].ravel(), grid[1:].ravel()]
    tails, heads = np.r_[np.full(n, n), pixels, ones, others], np.r_[pixels, np.full(n, n + 1), others, ones]
    capacity = np.r_[random.integers(-20, 30, 2 * n).clip(0), random.integers(0, 9, 2 * len(ones))]
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(tails, heads, capacity)
    watch, kept = graph.watch_max_flow(n, n + 1), []
    first_steps = graph.stats()["search_steps"]
    for stroke in range(30):
        ids = random.integers(len(tails) - 8) + np.arange(8)
        with graph.what_if():
            graph.insert_edge(n, stroke, np.inf)
            graph.remove_edges(ids)
            watch.solution().verify()
        capacity[ids] = random.choice([0, 5, 10**5])
        graph.update_edges(ids, capacity=capacity[ids])
        matrix = csr_array((capacity.astype(np.int32), (tails, heads)), (n + 2, n + 2))
        best = csgraph.maximum_flow(matrix, n, n + 1)
        reached = csgraph.breadth_first_order((matrix - best.flow) > 0, n, return_predecessors=False)
        kept.append((watch.solution(), best.flow_value, np.isin(pixels, reached)))
    assert graph.stats()["search_steps"] < 5 * first_steps
    for solution, value, side in kept:
        assert (solution.value, solution.verify()) == (value, True)
        assert np.array_equal(solution.in_cut(pixels), side)

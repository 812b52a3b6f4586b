"""`assign`, on matrices and frames."""

import math
import pickle
from decimal import Decimal

import incgraph as ig
import numpy as np
import pandas as pd
import pytest
from scipy.optimize import linear_sum_assignment


@pytest.mark.parametrize("seed", range(40))
def test_it_agrees_with_scipy(seed):
    random = np.random.default_rng(seed)
    costs = random.integers(-3, [4, 1000][seed % 2], random.integers(1, 60, 2)) / [1, 8][seed % 3 == 0]
    costs[random.random(costs.shape) < random.random()] = math.inf
    padded = np.c_[costs, np.full((len(costs),) * 2, 2.5)]
    forms = costs, np.ma.masked_invalid(costs), np.where(costs < math.inf, costs, None), np.asfortranarray(costs, "f4")
    for form in forms:
        best = ig.assign(form, unassigned=2.5)
        assert best.value == padded[linear_sum_assignment(padded)].sum() and best.verify()
        assert best.value == costs.flat[list(best.edges)].sum() + 2.5 * len(best.unassigned)


def test_it_is_exact():
    assert ig.assign([[0.1, 9], [9, 0.2]]).value == 0.3
    assert ig.assign([[0.14, 9], [9, 0.24]], decimals=1).value == 0.3
    assert ig.assign([[Decimal("0.1"), 1e15], [1e15, 0.5]]).value == 0.6
    assert ig.assign(np.full((20, 20), 10**18 - 1)).value == 20 * (10**18 - 1)
    assert ig.assign(np.ma.array([[10**18 - 1, 0]], mask=[[0, 1]])).value == 10**18 - 1
    assert type(ig.assign(np.ones((2, 2))).value) is int
    with pytest.warns(RuntimeWarning, match="rounded to 0"):
        ig.assign(np.full((8, 8), 1e-12))


def test_empty_matrices():
    assert ig.assign([]).value == ig.assign(np.zeros((0, 3))).value == 0
    assert ig.assign(np.zeros((2, 0)), unassigned=3).unassigned == (0, 1)


def test_a_frame_keeps_its_labels():
    frame = pd.DataFrame({"early": [0, 4, None], "late": [5, 0, None]}, ["ann", "bob", "cy"]).convert_dtypes()
    best = ig.assign(frame, unassigned=7)
    assert (best.value, best.pairs, best.unassigned) == (7, (("ann", "early"), ("bob", "late")), ("cy",))
    assert best.verify() and pickle.loads(pickle.dumps(best)).pairs == best.pairs
    assert ig.to_dataframe(best)[["source", "target"]].values.tolist() == [["ann", "early"], ["bob", "late"]]
    with pytest.raises(ig.InfeasibleError, match=r"'cy'.*too few targets"):
        ig.assign(frame[1:])


@pytest.mark.parametrize(
    ("costs", "error", "message"),
    [
        ([[1, 2], [3]], ValueError, "differ in length"),
        ([1, 2], ValueError, "two dimensions"),
        ("costs", ValueError, "two dimensions"),
        ([["a"]], TypeError, "must be numbers"),
        ([[1], [-math.inf]], ValueError, "row 1.*-inf"),
        ([[1], [10**30]], OverflowError, "row 1"),
        (pd.DataFrame([[1], [2]], ["ann", "ann"]), ValueError, "more than one row has the label 'ann'"),
    ],
)
def test_bad_matrices_are_refused(costs, error, message):
    with pytest.raises(error, match=message):
        ig.assign(costs)

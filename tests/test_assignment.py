import dataclasses
import math

import incgraph as ig
import numpy as np
import pytest
from inputs import filled
from matplotlib.figure import Figure
from scipy.optimize import linear_sum_assignment

SHIFTS = [("ann", "early", 1, 4), ("bob", "early", 1, 1), ("cy", "late", 0, -2)]


def test_who_is_short_and_who_goes_without(engine):
    graph = filled(SHIFTS, engine=engine)
    with pytest.raises(ig.InfeasibleError) as caught:
        graph.watch_assignment().solution()
    assert caught.value.cut == ("ann", "bob")
    best = graph.watch_assignment(unassigned=2.5).solution()
    assert isinstance(best, ig.Matching) and best.verify()
    assert (best.value, best.pairs, best.unassigned) == (1.5, (("bob", "early"), ("cy", "late")), ("ann",))
    with pytest.raises(ig.VerificationError, match="unassigned"):
        dataclasses.replace(best, unassigned=()).verify()


def test_a_batch_reports_each_new_source(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    exact, budget = graph.watch_assignment(), graph.watch_assignment(threshold=3)
    assert graph.insert_edges([*SHIFTS, ("ann", "night", 1, 4)]) == [
        ig.Worsened(0, exact, 4),
        ig.ThresholdLost(0, budget),
        ig.Worsened(1, exact, None),
        ig.Improved(3, exact, 3),
        ig.ThresholdReached(3, budget, 3),
    ]
    assert graph.remove_vertex("bob") == [ig.Improved(1, exact, 2)]


@pytest.mark.parametrize("unassigned", [math.nan, -math.inf, "none", 10**19])
def test_a_bad_cost_of_going_without(unassigned):
    graph = filled(SHIFTS)
    with pytest.raises((ValueError, TypeError, OverflowError), match="unassigned"):
        graph.watch_assignment(unassigned=unassigned)
    assert not graph.watches


@pytest.mark.parametrize("targets", [50, 60, 90])
@pytest.mark.parametrize("largest", [5, 10**6, 10**13])
def test_dense_tables_whose_rows_are_replaced(targets, largest):
    random, sources = np.random.default_rng(1), 60
    table, unassigned = random.integers(0, largest, (sources, targets)), largest // 2
    rows, columns = np.divmod(np.arange(table.size), targets)
    graph = filled(rows + targets, columns, 1, table.ravel())
    watch = graph.watch_assignment(unassigned=unassigned)
    for step in range(2 * sources + 20):
        table[step % sources] = random.integers(0, largest, targets)
        graph.remove_vertex(targets + step)
        graph.insert_edges(targets + sources + step, range(targets), weight=table[step % sources])
        padded = np.c_[table, np.full((sources, sources), unassigned)]
        assert watch.value == padded[linear_sum_assignment(padded)].sum()
    assert watch.solution().verify()


def test_totals_are_exact_at_the_end_of_the_range():
    graph = filled(range(20), range(20), 1, 10**18 - 1)
    assert graph.watch_assignment().solution().verify() and graph.watches[0].value == 20 * (10**18 - 1)


def test_plots_tables_and_traces():
    graph = ig.IncrementalGraph()
    watch = graph.watch_assignment()
    graph.insert_edges([*SHIFTS, ("ann", "night", 1, 4)])
    ax = ig.plot.values(watch, ax=Figure().subplots())
    assert ax.get_ylabel() == "cost" and ax.lines[0].get_ydata()[-1] == 3
    assert ig.to_dataframe(watch.solution())["edge"].tolist() == [1, 2, 3]
    assert watch.trace()["dual"][-1] == pytest.approx(3, abs=1)

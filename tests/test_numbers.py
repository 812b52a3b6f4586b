"""The number rules."""

import math
from decimal import Decimal
from fractions import Fraction

import incgraph as ig
import numpy as np
import pytest


@pytest.mark.parametrize(
    ("given", "read"),
    [
        (0.1 + 0.2, 0.3),
        (Fraction(2, 3), 0.666666667),
        (Decimal("1.0000000005"), 1),
        (np.float32(0.1), 0.1),
        (123456789.1, 123456789.1),
        (True, 1),
        (7.0, 7),
    ],
)
def test_one_number_and_a_column_read_alike(given, read):
    graph = ig.IncrementalGraph()
    graph.insert_edge(0, 1, given, given)
    graph.insert_edges([0], [1], [given], np.array([given]))
    assert [graph.edge(0), graph.edge(1)] == [(0, 1, read, read)] * 2
    assert type(graph.edge(0).weight) is type(read)


def test_results_are_whole_until_an_input_is_not(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    watch = graph.watch_min_cost_flow({0: -2, 1: 2})
    graph.insert_edge(0, 1, 2, 5)
    assert watch.solution().flow.dtype == np.int64
    graph.insert_edges([(0, 1, 1, 4), (0, 1, 0.25, 0.1)])
    assert [repr(event.value) for event in graph.history] == ["10", "9", "7.775"]
    assert watch.solution().flow.tolist() == [0.75, 1, 0.25]


def test_a_number_rounded_to_zero_warns_once_at_the_callers_line():
    graph = ig.IncrementalGraph(decimals=2)
    with pytest.warns(RuntimeWarning, match="weight 0.001 is rounded to 0") as caught:
        graph.insert_edges([0, 0], [1, 1], 1, [0.001, 0.002])
        graph.insert_edge(0, 1, Fraction(1, 999))
    assert [warning.filename for warning in caught] == [__file__]


def test_a_warning_raised_as_an_error_changes_nothing():
    graph = ig.IncrementalGraph(decimals=0)
    with pytest.raises(RuntimeWarning):
        graph.insert_edge("a", "b", 0.2)
    assert graph.num_vertices == 0 and graph.insert_edge("a", "b") == []


def test_flows_and_totals_beyond_128_bits():
    big, count = 10**18, 200
    chain = [(v, v + 1, math.inf, -big) for v in range(count)]
    solution = ig.min_cost_flow(*zip(*chain, *[(count, 0, big, 0)] * count, strict=True), {})
    assert solution.value == -(count**2) * big**2 < -(2**128)
    assert solution.flow[0] == count * big and solution.verify()


def test_a_late_giant_edge(engine):
    graph = ig.IncrementalGraph(engine=engine)
    watch = graph.watch_min_cost_flow({0: -1, 1: 1}, threshold=-(10**23))
    graph.insert_edges([(0, 1, 1, 3), (1, 2, 1, 1), (2, 1, 1, -2)])
    assert [event.edge for event in graph.insert_edge(3, 3, 10**12, -(10**12))] == [3]
    assert watch.solution().value == 2 - 10**24


def test_past_the_interior_point_range_nothing_changes():
    graph = ig.IncrementalGraph(engine="ipm")
    watch = graph.watch_min_cost_flow({0: -1, 1: 1})
    with pytest.raises(OverflowError, match="interior point"):
        graph.insert_edges([(0, 1, 1, 1), (0, 1, 10**17, 10**17)])
    assert graph.num_edges == 0 and graph.insert_edge(0, 1) == [ig.Improved(0, watch, 1)]
    with pytest.raises(OverflowError, match="interior point"):
        ig.min_cost_flow([0], [1], 10**17, 10**17, {}, engine="ipm")


def test_a_decimal_zero_is_a_number():
    graph = ig.IncrementalGraph()
    graph.insert_edge("a", "b", Decimal(0), Decimal("-0.00"))
    assert graph.edge(0) == ("a", "b", 0, 0)

"""The number rules."""

import math
import pickle
from decimal import Decimal
from fractions import Fraction

import incgraph as ig
import numpy as np
import pytest
from inputs import filled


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


def rounds_to(places):
    return pytest.warns(RuntimeWarning, match=f"rounded to {places} decimal places.* decimals={places}")


@pytest.mark.parametrize("make", [list, np.array, lambda costs: list(map(Decimal, costs))])
@pytest.mark.parametrize(("large", "places"), [(1e10, 8), (1e10 + 1, 7), (-1e15, 3), (2e10 / 3, 8)])
def test_a_batch_is_rounded_to_the_places_that_fit(make, large, places):
    costs, third = make([1 / 3, large]), round(1 / 3, places)
    with rounds_to(places) as caught:
        assert filled([0, 0], [1, 2], 1 / 3, costs).edge(0)[2:] == (0.333333333, third)
        assert ig.min_cost_flow([0, 2], [1, 3], 1, costs, {0: -1, 1: 1}).value == third
        assert ig.assign([make([1 / 3, abs(large)])]).value == third
    assert len(caught) == 3
    with pytest.raises(OverflowError, match=f"with decimals={places}$"):
        filled([0, 0], [1, 2], 1, costs, decimals=9)
    assert filled([0, 0], [1, 2], 1, costs, decimals=places).edge(0).weight == third


def test_fewer_places_last_as_long_as_the_large_cost():
    graph = filled([("a", "b", 1, 10**10)])
    with rounds_to(8):
        graph.insert_edge("a", "c", 1, 1 / 3)
    graph.update_edge(1, weight=2 / 3)
    assert (graph.edge(1).weight, graph.decimals) == (0.66666667, 9)
    graph.remove_edge(0)
    graph.update_edges([1], weight=[2 / 3])
    assert graph.edge(1).weight == 0.666666667


def test_no_stored_number_is_rounded_again():
    graph = filled([("a", "b", 1, 1 / 3)])
    for call in [
        lambda: graph.insert_edges([("c", "d", 1, 1e10)]),
        lambda: graph.watch_assignment(unassigned=1e10),
        lambda: graph.watch_min_cost_flow({"a": -1, "b": 1}, shortage=1e10),
    ]:
        with pytest.raises(OverflowError, match="with decimals=8"):
            call()
    graph.insert_edge("b", "a", 1, 2 / 3)
    assert graph.edges().weight.tolist() == [0.333333333, 0.666666667] and graph.num_vertices == 2
    graph.remove_edges([0, 1])
    with rounds_to(8):
        graph.insert_edges([0, 0], [1, 2], 1, [1 / 3, 1e10])


def test_the_choice_of_decimals_is_saved_and_a_raised_warning_changes_nothing():
    for options, error in [({}, RuntimeWarning), ({"decimals": 9}, OverflowError)]:
        graph = pickle.loads(pickle.dumps(ig.IncrementalGraph(**options)))
        with pytest.raises(error):
            graph.insert_edges(["a", "a"], ["b", "c"], 1, [1 / 3, 1e10])
        graph.insert_edge(0, 1, 1, 1 / 3)
        assert list(graph.edges()) == [(0, 1, 1, 0.333333333)]


@pytest.mark.parametrize("capacity", [[1 / 3, 1e12], [1, 2**63 - 1], np.array([1, 2 * 10**18]), [1, 1e30]])
def test_a_huge_capacity_should_be_infinite(capacity):
    with pytest.raises(OverflowError, match=r"math\.inf"):
        filled([0, 0], [1, 2], capacity)

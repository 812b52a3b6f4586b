"""Labels, batches, events, queries and bad input."""

import enum
import gc
import math
import weakref
from decimal import Decimal
from fractions import Fraction

import incgraph as ig
import numpy as np
import pytest


def state(graph):
    return graph.vertices(), [graph.edge(i) for i in range(graph.num_edges)], graph.history, graph.watches


def test_events_come_in_order_and_match(engine):
    graph = ig.IncrementalGraph(engine=engine)
    path, flow = graph.watch_shortest_path("b", "a"), graph.watch_max_flow("b", "a", threshold=1)
    assert graph.insert_edge("a", "b") == []
    assert graph.insert_edge("b", "a", weight=4) == [
        ig.CycleDetected(1, ("b", "a"), (1, 0)),
        ig.SccMerged(1, "b", ("a",), 2),
        ig.Improved(1, path, 4),
        ig.ThresholdReached(1, flow, 1),
    ]
    match graph.insert_edge("a", "a", weight=-1):
        case [ig.Unbounded(edge=2, edges=(2,)) as event]:
            with pytest.raises(AttributeError):
                event.edge = 0
        case other:
            pytest.fail(repr(other))


def test_empty_results_are_independent_lists():
    graph = ig.IncrementalGraph()
    kept = graph.insert_edge(0, 1)
    graph.insert_edge(1, 2).append("scribble")
    assert graph.insert_edge(2, 3) == kept == [] and graph.insert_edge(3, 4) is not kept


def test_equal_labels_are_one_vertex_and_keep_their_first_form():
    colour = enum.IntEnum("Colour", "RED GREEN BLUE")
    labels = [colour.BLUE, "3", 2**70, -(2**63), (1, "x"), None, 2.5, -1]
    again = [np.int8(3), np.str_("3"), float(2**70), np.int64(-(2**63)), (1.0, "x"), None, Fraction(5, 2), Decimal(-1)]
    graph = ig.IncrementalGraph()
    graph.insert_edges(labels, again)
    graph.insert_edges(np.array([-(2**63), 3]), np.array([3, 3], dtype=np.uint64))
    assert graph.vertices() == labels and list(map(type, graph.vertices())) == list(map(type, labels))
    assert 3.0 in graph and 4 not in graph


@pytest.mark.parametrize(
    "arguments",
    [
        ([0, 0], [1, 2], 3, [4, 5]),
        (0, range(1, 3), np.float32(3), np.array([4, 5], dtype=np.uint8)),
        (np.array([[0, 1, 3, 4], [0, 2, 3, 5]]),),
        (np.array([[0.0, 1, 3, 4], [0, 2, 3, 5]]),),
        (iter([(0, 1, 3, 4), [0, 2, 3, 5]]),),
        ((0, 0), (v for v in (1, 2)), np.array([3, 3], dtype=">i8"), np.array([4, 0, 5], dtype=np.float16)[::2]),
    ],
)
def test_shapes_of_a_batch(arguments):
    graph = ig.IncrementalGraph()
    graph.insert_edges(*arguments)
    assert state(graph)[1] == [(0, 1, 3, 4), (0, 2, 3, 5)]


def test_short_rows_take_the_defaults():
    graph = ig.IncrementalGraph()
    graph.insert_edges([("a", "b"), ("a", "c", 7)], weight=2)
    graph.insert_edges([])
    assert state(graph)[1] == [("a", "b", 1, 2), ("a", "c", 7, 2)]


@pytest.mark.parametrize(
    ("arguments", "error", "message"),
    [
        ((["p", "q"], ["q", "r"], [0.5, math.nan]), ValueError, "row 1: capacity must not be nan"),
        ((["p", "q"], ["q", "r"], np.array([0.5, -2])), ValueError, "row 1: capacity must not be negative, got -2"),
        ((["p", "q"], ["q", "r"], 0.5, [1, math.inf]), ValueError, "row 1: weight must be finite"),
        ((["p"], ["q"], 1, Decimal("-Infinity")), ValueError, "weight must not be -inf"),
        ((["p", "q"], ["q", "r"], 1, [1, "3"]), TypeError, "row 1: weight must be a number, got '3'"),
        ((["p"], ["q"], None), TypeError, "capacity must be a number, got None"),
        ((["p", "q"], ["q", ["r"]]), TypeError, r"row 1: target must be hashable, got \['r'\]"),
        ((["p", math.nan], ["q", "r"]), ValueError, "row 1: source must not be nan"),
        ((["p", "q"], ["q"]), ValueError, "sources has 2, targets has 1"),
        ((["p"], ["q"], 1, 10**19), OverflowError, "weight 10000000000000000000 is out of range"),
        ((["p"], ["q"], 1, 10**5000), OverflowError, "weight .* is out of range"),
        ((["p"], ["q"], 1, Decimal("1e999999999")), OverflowError, "weight .* is out of range"),
        (([8], [9], np.array([2**63 - 1])), OverflowError, "row 0: capacity 9223372036854775807"),
        (([8], [9], 1, np.array([-(2**63)])), OverflowError, "row 0: weight -9223372036854775808"),
        ((["p", "q"], ["q", "r"], [10**12, 1e-9]), OverflowError, "row 1: capacity 0.000000001 .* already holds"),
        (([("p", "q"), ("r",)],), ValueError, "row 1: an edge is"),
        ((["pq"],), TypeError, "row 0: an edge must be a tuple"),
        (({1, 2}, [3, 4]), TypeError, "sources must be a sequence"),
        (([1], [2], np.ma.array([1], mask=[True])), ValueError, "row 0: capacity is masked"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_a_bad_batch_names_its_cause_and_changes_nothing(engine, arguments, error, message):
    graph = ig.IncrementalGraph(engine=engine)
    watch = graph.watch_shortest_path("a", "p")
    graph.insert_edge("a", "b", 2, 3)
    before = state(graph)
    with pytest.raises(error, match=message):
        graph.insert_edges(*arguments)
    assert state(graph) == before
    assert graph.insert_edge("b", "p") == [ig.Improved(1, watch, 4)] and type(watch.value) is int


@pytest.mark.parametrize(
    ("options", "error"),
    [({"engine": "fast"}, ValueError), ({"cycles": "no"}, ValueError), ({"decimals": 19}, ValueError)],
)
def test_bad_options_are_named(options, error):
    with pytest.raises(error, match=next(iter(options))):
        ig.IncrementalGraph(**options)


def test_rejection_names_the_cycle_and_the_row(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="reject")
    graph.insert_edges([("a", "b"), ("b", "c")])
    before = state(graph)
    with pytest.raises(ig.CycleError, match="row 1: 'd' -> 'a' -> 'b' -> 'c' -> 'd' is a cycle"):
        graph.insert_edges([("c", "d"), ("d", "a")])
    assert state(graph) == before and "d" not in graph
    graph.insert_edge("d", "a")
    assert graph.topological_order() == ["d", "a", "b", "c"]


def test_queries_about_strangers():
    graph = ig.IncrementalGraph()
    graph.insert_edge("a", "b")
    assert graph.would_close_cycle("x", "x") and not graph.would_close_cycle("b", "x")
    assert graph.num_vertices == 2 and graph.find_cycle(np.int64(0)) is None
    with pytest.raises(KeyError, match="'x'"):
        graph.component("x")
    for missing in (1, -1, 2**70):
        with pytest.raises(IndexError, match=f"no edge {missing}"):
            graph.edge(missing)


def test_a_graph_with_watches_and_self_referring_labels_is_collected():
    class Task:
        pass

    graph, task = ig.IncrementalGraph(), Task()
    task.graph = graph
    graph.insert_edge(task, "next")
    graph.watch_matching()
    alive = weakref.ref(task)
    del graph, task
    gc.collect()
    assert alive() is None

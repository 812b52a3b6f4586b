"""The life of a watch, its witnesses, and the static solver."""

import dataclasses
import math

import incgraph as ig
import pytest


def test_a_late_watch_holds_from_the_start_and_a_closed_one_is_silent(engine):
    graph = ig.IncrementalGraph(engine=engine)
    graph.insert_edge("s", "t", 2)
    met, tracked = graph.watch_max_flow("s", "t", threshold=2), graph.watch_max_flow("s", "t")
    assert (met.reached, met.reached_at, tracked.value, graph.history) == (True, None, 2, [])
    tracked.close()
    assert graph.insert_edge("s", "t") == [] and graph.watches == [met]
    assert (tracked.closed, tracked.value, met.solution().value) == (True, 2, 3)
    with pytest.raises(ValueError, match="closed"):
        tracked.solution()


def test_a_generous_threshold_is_not_met_by_unmet_demand(engine):
    graph = ig.IncrementalGraph(engine=engine)
    watch = graph.watch_min_cost_flow({"s": -2, "t": 2}, threshold=1e300)
    graph.insert_edges([("s", "m", 2), ("m", "t", 1)])
    with pytest.raises(ig.InfeasibleError) as caught:
        watch.solution(optimal=False)
    assert not watch.reached and caught.value.cut == ("s", "m")


def test_a_negative_cycle_counts_only_once_it_matters(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    flow, path = graph.watch_min_cost_flow({"s": -1, "t": 1}), graph.watch_shortest_path("s", "t")
    assert graph.insert_edges([("x", "y", math.inf, -2), ("y", "x", math.inf, 1), ("s", "x")]) == []
    unbounded, improved = graph.insert_edge("s", "t")
    assert (unbounded.watch, sorted(unbounded.edges), improved) == (flow, [0, 1], ig.Improved(3, path, 1))
    assert [(type(event), event.watch) for event in graph.insert_edge("y", "t")] == [(ig.Unbounded, path)]


def test_witnesses(engine):
    graph = ig.IncrementalGraph(engine=engine)
    graph.insert_edges([("a", "b", 3, 1), ("b", "c", 2, 4), ("a", "c", 1, 9)])
    assert graph.watch_max_flow("a", "c").solution().cut == ("a", "b")
    assert graph.watch_shortest_path("a", "c").solution().vertices == ("a", "b", "c")
    assert graph.watch_shortest_path("a", "a").solution().edges == ()
    assert graph.watch_matching().solution().pairs == (("a", "c"),)


def test_verify_judges_the_snapshot_and_notices_changes():
    graph = ig.IncrementalGraph()
    graph.insert_edge(0, 1, 2, 5)
    solution = graph.watch_min_cost_flow({0: -1, 1: 1}).solution()
    graph.insert_edge(0, 1, 2, 0.5)
    assert solution.verify() and solution.value == 5
    with pytest.raises(ig.VerificationError, match="value"):
        dataclasses.replace(solution, value=4).verify()
    solution.flow[0] = 2
    with pytest.raises(ig.VerificationError, match="flow"):
        solution.verify()


@pytest.mark.parametrize(
    ("name", "arguments", "options", "error", "message"),
    [
        ("min_cost_flow", [{"x": -5, "y": 1.5}], {}, ValueError, "sum to -3.5"),
        ("min_cost_flow", [{"x": math.inf}], {}, ValueError, "demand must be finite"),
        ("min_cost_flow", [[1, -1]], {}, TypeError, "demands must map"),
        ("max_flow", ["x", "x"], {}, ValueError, "must differ"),
        ("max_flow", ["x", []], {}, TypeError, "target must be hashable"),
        ("shortest_path", ["x", "y"], {"epsilon": -1}, ValueError, "epsilon"),
        ("matching", [], {"threshold": math.nan}, ValueError, "threshold"),
        ("matching", [], {"threshold": "9"}, TypeError, "threshold"),
        ("matching", [], {"threshold": 1, "epsilon": 0.1}, ValueError, "not both"),
    ],
)
def test_a_bad_watch_changes_nothing(name, arguments, options, error, message):
    graph = ig.IncrementalGraph()
    with pytest.raises(error, match=message):
        getattr(graph, f"watch_{name}")(*arguments, **options)
    graph.insert_edge(0, 1)
    assert (graph.vertices(), graph.watches, type(graph.edge(0).capacity)) == ([0, 1], [], int)


def test_static_lower_bounds(engine):
    columns = ["a", "b", "a"], ["b", "c", "c"], [2, 5, 5], [1, 1, 4]
    solution = ig.min_cost_flow(*columns, {"a": -3, "c": 3}, lower=[0, 0, 1.5], engine=engine)
    assert (solution.value, solution.flow.tolist(), solution.verify()) == (9, [1.5, 1.5, 1.5], True)
    with pytest.raises(ig.InfeasibleError):
        ig.min_cost_flow(*columns, {}, lower=1, engine=engine)
    with pytest.raises(ValueError, match="row 0: lower 3 exceeds capacity 2"):
        ig.min_cost_flow(*columns, {}, lower=3, engine=engine)


def test_the_interior_point_method_does_its_own_work():
    graph = ig.IncrementalGraph(engine="ipm")
    graph.watch_matching()
    graph.insert_edges([(0, 1), (1, 2), (2, 0)])
    stats = graph.stats()
    assert stats["ipm_steps"] > 0 == stats["simplex_pivots"] == stats["search_steps"]

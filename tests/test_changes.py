"""Removals, updates and what-if, as Python sees them."""

import copy
import dataclasses
import enum
import gc
import math
import pickle
import signal
import weakref

import incgraph as ig
import numpy as np
import pytest


def roads(**options):
    graph = ig.IncrementalGraph(**options)
    graph.insert_edges([("a", "b", 4, 1), ("b", "c", 4, 1), ("a", "c", 3, 5), ("c", "a", 1, 1), ("a", "b", 2, 2)])
    return graph


def test_events_of_a_removal_come_in_order(engine):
    graph = roads(engine=engine)
    trip, alarm = graph.watch_shortest_path("c", "b"), graph.watch_shortest_path("c", "b", threshold=2)
    events = graph.remove_edge("c", "a")
    split = ig.SccSplit(3, "a", ("a", "b", "c"))
    assert events == [ig.CyclesCleared(3), split, ig.Worsened(3, trip, None), ig.ThresholdLost(3, alarm)]
    assert (alarm.value, alarm.reached, alarm.reached_at) == (None, False, None)
    assert graph.insert_edge("c", "a")[0] == ig.CycleDetected(5, ("c", "a"), (5, 2))


def test_an_edge_is_named_by_id_or_by_its_ends():
    graph = roads()
    graph.update_edge("a", "b", weight=7)
    graph.update_edge(id=np.int8(0), capacity=math.inf)
    assert [graph.edge(id) for id in graph.edges_between("a", "b")] == [("a", "b", math.inf, 1), ("a", "b", 2, 7)]
    graph.remove_edge(source="a", target="b")
    assert (graph.edge_ids(), graph.next_edge_id, graph.num_edges) == ([0, 1, 2, 3], 5, 4)


@pytest.mark.parametrize("ids", [[1, 2], (1, 2), {1, 2}, range(1, 3), np.array([1, 2], np.uint8), {1: 0, 2: 0}.keys()])
def test_ids_come_in_any_collection(ids):
    graph = roads()
    graph.update_edges(ids, weight=9)
    assert graph.edges().weight.tolist() == [1, 9, 9, 1, 2]
    assert {event.edge for event in graph.remove_edges(ids)} == {2}
    assert graph.remove_edges([]) == graph.update_edges([], weight=1) == []


@pytest.mark.parametrize(
    ("error", "message", "call"),
    [
        (IndexError, "no edge 9", lambda graph: graph.remove_edges([0, 9])),
        (IndexError, "no edge -1", lambda graph: graph.update_edges(np.array([0, -1]), weight=2)),
        (IndexError, "no edge 4", lambda graph: graph.find_cycle(4)),
        (KeyError, "from 'b' to 'a'", lambda graph: graph.update_edge("b", "a", weight=1)),
        (KeyError, "'x' is not", lambda graph: graph.remove_vertex("x")),
        (ValueError, "watch 0 names", lambda graph: graph.remove_vertex("a")),
        (ValueError, "row 2: edge 0 is given twice", lambda graph: graph.update_edges([0, 1, 0], weight=3)),
        (ValueError, "row 1: weight must not be nan", lambda graph: graph.update_edges([0, 1], weight=[2, math.nan])),
        (ValueError, "row 1: capacity must not be neg", lambda graph: graph.update_edges([0, 1], capacity=[0.5, -1])),
        (ValueError, "weight must be finite", lambda graph: graph.update_edge(0, capacity=0.5, weight=math.inf)),
        (ValueError, "differ in length", lambda graph: graph.update_edges([0, 1], weight=[1])),
        (ValueError, "sum to 0.5", lambda graph: graph.watches[0].set_demands({"new": 0.5})),
        (OverflowError, "out of range", lambda graph: graph.update_edges([0, 1], capacity=[10**18, 0.5])),
        (TypeError, "mask of booleans", lambda graph: graph.remove_edges(np.array([True, False]))),
        (TypeError, "must be an integer, got 'a'", lambda graph: graph.remove_edge("a")),
        (TypeError, "must be an integer, got 1.0", lambda graph: graph.remove_edges([1.0])),
        (TypeError, "sequence or an array", lambda graph: graph.remove_edges(1)),
        (TypeError, "got a set", lambda graph: graph.update_edges({0, 1}, weight=[1, 2])),
        (TypeError, "either", lambda graph: graph.remove_edge("a", "b", id=0)),
    ],
)
def test_a_refused_change_changes_nothing(error, message, call):
    graph = roads()
    graph.remove_edge(4)
    plan = graph.watch_min_cost_flow({"a": -5, "c": 5})
    before = pickle.dumps(graph)
    with pytest.raises(error, match=message):
        call(graph)
    assert pickle.dumps(graph) == before and repr(plan.solution()) == "MinCostFlow(value=13, flow=[4, 4, 1, 0, 0])"


def test_only_an_open_min_cost_flow_takes_demands():
    graph = roads()
    with pytest.raises(ValueError, match="only a min-cost flow"):
        graph.watch_matching().set_demands({})
    plan = graph.watch_min_cost_flow({"b": -1, "c": 1})
    plan.close()
    with pytest.raises(ValueError, match="closed"):
        plan.set_demands({})
    graph.remove_vertex("b")
    assert graph.copy().vertices() == ["a", "c"]


def test_a_solution_outlives_its_edges_labels_and_demands():
    graph = roads(max_history=0)
    plan, roster = graph.watch_min_cost_flow({"a": -5, "c": 5}), graph.watch_matching()
    flow, pairs = plan.solution(), roster.solution()
    tables = [ig.to_dataframe(solution) for solution in (flow, pairs)]
    plan.set_demands({})
    graph.update_edge(0, weight=0.5)
    for label in ["a", "b", "c", *map(str, range(500))]:
        graph.add_vertex(label)
        graph.remove_vertex(label)
    graph.insert_edges(["x", "y"], ["y", "z"])
    assert flow.verify() and pairs.verify() and flow.flow.tolist() == [4, 4, 1, 0, 0]
    assert all(ig.to_dataframe(solution).equals(table) for solution, table in zip((flow, pairs), tables, strict=True))


def test_a_flow_is_built_only_when_read():
    graph = roads()
    graph.remove_edges([0, 3])
    flow = graph.watch_max_flow("a", "c").solution()
    assert repr(flow).startswith("MaxFlow(value=5, flow=[0, 2, 3, 0, 2]") and flow.verify() and flow._repr_html_()
    assert ig.to_dataframe(flow)[["edge", "flow"]].values.tolist() == [[1, 2], [2, 3], [4, 2]]
    assert "flow" not in vars(flow) and copy.copy(flow).flow.tolist() == [0, 2, 3, 0, 2]
    with pytest.raises(ig.VerificationError, match="flow has been changed"):
        dataclasses.replace(flow, flow=flow.flow + 1).verify()


def test_tables_and_bridges_give_the_ids_of_the_edges_present():
    graph = roads()
    path = graph.watch_shortest_path("a", "c")
    events = graph.remove_edges([0, 2])
    assert ig.to_dataframe(graph)["edge"].tolist() == [1, 3, 4]
    assert ig.to_dataframe(path.solution())["edge"].tolist() == [4, 1]
    flows = ig.to_networkx(graph, path.solution()).edges(keys=True, data="flow")
    assert sorted(flows) == [("a", "b", 4, 1), ("b", "c", 1, 1), ("c", "a", 3, 0)]
    assert ig.to_dataframe(events).values.tolist() == [["Worsened", 2, 0, 3]]
    assert '<tr><td style="text-align:left">4</td>' in graph._repr_html_()


def test_history_keeps_the_newest_events_and_a_call_returns_all():
    graph = ig.IncrementalGraph(cycles="ignore", max_history=2)
    graph.watch_max_flow(0, 1)
    assert len(graph.insert_edges([0] * 9, 1)) == 9
    with graph.what_if():
        for id in range(9):
            graph.remove_edge(id)
        assert [event.value for event in graph.history] == [1, 0]
    assert [event.value for event in graph.copy().history] == [8, 9] and graph.copy().max_history == 2
    with pytest.raises(ValueError, match="max_history"):
        ig.IncrementalGraph(max_history=-1)


def test_old_events_keep_their_kind_of_number():
    graph = roads(cycles="ignore")
    graph.watch_shortest_path("a", "c")
    for id, weight in [(1, 2), (0, 1.5), (0, 1)]:
        graph.update_edge(id, weight=weight)
    assert repr([event.value for event in graph.copy().history]) == "[3, 3.5, 3.0]"


def test_what_if_puts_everything_back(engine):
    graph = roads(engine=engine)
    plan, spare = graph.watch_min_cost_flow({"a": -5, "c": 5}, threshold=14), graph.watch_matching()
    spare.close()
    before = pickle.dumps(graph)
    with pytest.raises(ZeroDivisionError), graph.what_if() as same:
        same.remove_vertex("b")
        graph.insert_edge("b", "new", 0.5, 0.25)
        with graph.what_if():
            plan.set_demands({"b": -0.5, "new": 0.5})
            inside = plan.solution()
        assert plan.value is None and graph.vertices() == ["a", "c", "b", "new"]
        raise ZeroDivisionError
    assert (graph.vertices(), graph.next_edge_id, plan.reached) == (["a", "b", "c"], 5, True)
    assert repr(plan.solution()) == repr(pickle.loads(before).watches[0].solution())
    graph.insert_edge("other", "labels")
    assert inside.verify() and ig.to_dataframe(inside)["target"].tolist() == ["c", "a", "new"]


def test_an_outer_what_if_ends_the_inner():
    graph = roads()
    outer, inner = graph.what_if(), graph.what_if()
    for context, id in [(outer, 0), (inner, 1)]:
        context.__enter__()
        graph.remove_edge(id)
    outer.__exit__(None, None, None)
    graph.insert_edge("x", "y")
    inner.__exit__(None, None, None)
    assert graph.edge_ids() == [0, 1, 2, 3, 4, 5] and "x" in graph


@dataclasses.dataclass(frozen=True)
class Job:
    number: int
    note: str = dataclasses.field(default="", compare=False)


def test_a_label_that_returns_is_the_new_object():
    graph = ig.IncrementalGraph()
    graph.insert_edges([Job(1, "old"), Job(2)], [Job(2), Job(1)])
    graph.remove_vertex(Job(1))
    graph.insert_edge(Job(1, "new"), Job(2))
    for twin in (graph, copy.deepcopy(graph)):
        assert (twin.vertices()[-1].note, twin.history[-1].component.note) == ("new", "old")
        assert twin.edges_between(Job(1), Job(2)) == [2]


def test_a_window_frees_its_labels():
    graph, alive = ig.IncrementalGraph(max_history=6), weakref.WeakSet()
    colour = enum.IntEnum("Colour", "RED")
    for number in range(3000):
        alive.add(job := Job(number))
        graph.insert_edges([job, colour.RED], [colour.RED, job])
        with graph.what_if():
            alive.add(trial := Job(-1 - number))
            graph.add_vertex(trial)
        if number >= 10:
            graph.remove_vertex(Job(number - 10))
    gc.collect()
    assert len(alive) < 60 and graph.history[-1] == ig.SccSplit(5979, colour.RED, (colour.RED, Job(2989)))
    assert graph.copy().vertices()[0] is colour.RED


@pytest.mark.parametrize("kind", ["remove", "update", "demands"])
def test_ctrl_c_leaves_a_change_undone(kind, ctrl_c_enabled):
    graph, random = ig.IncrementalGraph(), np.random.default_rng(0)
    graph.insert_edges(*random.integers([[0], [0], [1], [1]], [[8000], [8000], [20], [999]], (4, 200_000)))
    plan = graph.watch_min_cost_flow({v: 9 if v % 2 else -9 for v in range(4000)})
    before, value, ids = graph._to_bytes(lambda *_: b""), plan.value, range(0, 200_000, 3)
    options = {"progress": lambda *_: signal.raise_signal(signal.SIGINT)}
    with pytest.raises(KeyboardInterrupt):
        if kind == "remove":
            graph.remove_edges(ids, **options)
        elif kind == "update":
            graph.update_edges(ids, weight=0.5, **options)
        else:
            plan.set_demands({v: 9 if v % 2 else -9 for v in range(4000, 8000)} | {"new": 0}, **options)
    assert graph._to_bytes(lambda *_: b"") == before and plan.solution().value == value

"""`changes()`, ties that stay as they were read, and transactions."""

import contextlib
import math
import pickle
import random
import weakref
from itertools import product

import incgraph as ig
import pytest

QUESTIONS = {
    "min_cost_flow": ({"a": -3, "b": 2, "c": 1},),
    "max_flow": ("a", "b"),
    "shortest_path": ("a", "b"),
    "matching": (),
    "assignment": (),
}


def held(solution):
    if isinstance(solution, ig.Matching):
        return dict(solution.pairs)
    if isinstance(solution, ig.Path):
        return dict.fromkeys(solution.edges, 1)
    return {edge: amount for edge, amount in enumerate(solution.flow.tolist()) if amount}


def change(graph, draw):
    """Few distinct numbers make many ties."""
    numbers = {"capacity": draw.choice([1, 2, 2, 0.5, math.inf]), "weight": draw.choice([1, 1, 2, 0, 1.5])}
    ids, kind = graph.edge_ids(), draw.randrange(10)
    if len(ids) < draw.randrange(1, 40):
        graph.insert_edge(*draw.choices("abcdefg", k=2), **numbers)
    elif kind < 5:
        graph.update_edge(draw.choice(ids), **numbers)
    elif kind < 9:
        graph.remove_edge(draw.choice(ids))
    elif (vertex := draw.choice("defg")) in graph:
        graph.remove_vertex(vertex)


def follow(watch, known):
    try:
        changes = watch.changes()
    except (ig.InfeasibleError, ig.UnboundedError):
        return None
    for key, value in changes.items():
        assert known.get(key) != (value or None)
        known.update({key: value}) if value else known.pop(key)
    solution = watch.solution()
    assert known == held(solution) and solution.verify()
    return changes


@pytest.mark.parametrize("problem", QUESTIONS)
@pytest.mark.parametrize(("engine", "steps"), [("auto", 1500), ("ipm", 100)])
@pytest.mark.filterwarnings("ignore:.*sources=")
def test_changes_add_up_through_what_ifs_transactions_and_compactions(problem, engine, steps):
    draw, graph, known = random.Random(1), ig.IncrementalGraph(engine=engine, max_history=0), {}
    options = {"unassigned": 2} if problem == "assignment" else {}
    watch, solved = getattr(graph, f"watch_{problem}")(*QUESTIONS[problem], **options), 0
    for _ in range(steps):
        with graph.transaction() if draw.random() < 0.3 else contextlib.nullcontext():
            for _ in range(draw.choice([1, 1, 2, 9])):
                change(graph, draw)
        if draw.random() < 0.2:
            with contextlib.suppress(ig.InfeasibleError, ig.UnboundedError):
                watch.solution()
        is_read = draw.random() < 0.7 and follow(watch, known) is not None
        solved += is_read
        if draw.random() < 0.3:
            with graph.what_if():
                change(graph, draw)
                follow(watch, inside := dict(known))
                with graph.what_if():
                    change(graph, draw)
                    follow(watch, dict(inside))
                follow(watch, inside)
            assert not is_read or follow(watch, known) == {}
    assert solved > steps // 5


@pytest.mark.parametrize("problem", QUESTIONS)
def test_a_tie_outlives_what_ifs_and_changes_elsewhere(engine, problem):
    graph = ig.IncrementalGraph(engine=engine)
    if problem in ("matching", "assignment"):
        graph.insert_edges(list(product("abc", "wxyz")))
    else:
        graph.insert_edges(
            [("a", "hub", 3, 1), ("hub", "c"), *((u, v) for via in "wxyz" for u, v in [("hub", via), (via, "b")])]
        )
    watch = getattr(graph, f"watch_{problem}")(*QUESTIONS[problem])
    first = held(watch.solution())
    for edge in graph.edge_ids():
        with graph.what_if(), contextlib.suppress(ig.InfeasibleError):
            graph.remove_edge(edge)
            watch.solution()
        graph.insert_edge("far", "away", weight=0)
        assert held(watch.solution()).items() - {("far", "away")} == first.items()


def test_a_source_is_named_after_it_has_gone_and_not_if_it_is_back():
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges([("ann", "cab"), ("bob", "van")])
    rides = graph.watch_matching()
    assert rides.changes() == {"ann": "cab", "bob": "van"}
    graph.remove_vertex("ann"), graph.remove_vertex("bob"), graph.insert_edge("bob", "van")
    for visitor in map(str, range(100)):
        graph.add_vertex(visitor), graph.remove_vertex(visitor)
    assert rides.changes() == {"ann": None}
    assert pickle.loads(pickle.dumps(graph)).watches[0].changes() == {"bob": "van"}


def test_new_demands_show_in_the_changes():
    graph = ig.IncrementalGraph()
    graph.insert_edges([("mill", "shop", 9, 0)])
    plan = graph.watch_min_cost_flow({"mill": -2, "shop": 2})
    assert plan.changes() == {0: 2}
    with graph.what_if():
        plan.set_demands({"mill": -3, "shop": 3})
        assert plan.changes() == {0: 3}
    assert plan.changes() == {}


def roads():
    graph = ig.IncrementalGraph()
    graph.insert_edge("a", "b", weight=5)
    return graph, graph.watch_shortest_path("a", "b")


def test_a_transaction_solves_once_and_reports_the_difference():
    graph, trip = roads()
    solves = graph.stats()["warm_solves"]
    with graph.transaction() as events:
        assert graph.insert_edges([("a", "b", 1, weight) for weight in (4, 3, 2)]) == []
        assert type(graph.insert_edge("b", "a")[0]) is ig.CycleDetected
        with graph.transaction() as inner:
            graph.remove_edge(3)
        with graph.what_if():
            graph.remove_edge(2)
        assert (inner, events, trip.value) == ([], [], 5)
        for question in (trip.solution, trip.changes, trip.trace):
            with pytest.raises(RuntimeError, match="transaction"):
                question()
    assert events == [ig.Improved(3, trip, 3)] == graph.history[-1:]
    assert graph.stats()["warm_solves"] == solves + 1


@pytest.mark.parametrize("error", [ZeroDivisionError, KeyboardInterrupt])
def test_a_transaction_that_fails_leaves_nothing(error):
    graph, trip = roads()
    with pytest.raises(error), graph.transaction():
        graph.remove_edge(0)
        with graph.transaction():
            graph.insert_edges([("a", "c"), ("c", "a")])
        raise error
    assert (graph.edge_ids(), graph.vertices(), graph.history, trip.solution().value) == ([0], ["a", "b"], [], 5)
    assert graph.insert_edge("a", "b", weight=1) == [ig.Improved(1, trip, 1)]


def test_a_transaction_inside_a_what_if_is_undone_with_it():
    graph, trip = roads()
    with graph.what_if():
        with graph.transaction() as events:
            graph.remove_edge(0)
        assert events == [ig.Worsened(0, trip, None)]
    assert (trip.value, graph.edge_ids()) == (5, [0])


def test_labels_that_leave_in_transactions_are_freed():
    class Label:
        pass

    graph, first = ig.IncrementalGraph(cycles="ignore"), None
    for _ in range(20):
        first = first or weakref.ref(label := Label())
        with graph.transaction():
            graph.add_vertex(label)
            graph.remove_vertex(label)
        label = Label()
    assert first() is None


def test_a_copy_made_inside_a_transaction_is_up_to_date():
    graph, trip = roads()
    with graph.transaction():
        graph.update_edge(0, weight=7)
        assert (graph.copy().watches[0].value, trip.value) == (7, 5)

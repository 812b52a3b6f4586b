"""What a graph keeps for its history, its closed watches and the solutions in use, and what it lets go."""

import copy
import enum
import gc
import pickle
import random
import sys
import tracemalloc
import weakref

import incgraph as ig
import pytest


def counting(edges, **options):
    graph = ig.IncrementalGraph(cycles="ignore", **options)
    graph.watch_max_flow("s", "t")
    graph.insert_edges([("s", "t")] * edges)
    return graph


def values(events):
    return [event.value for event in events]


def allocated(run):
    """The most bytes that Python holds for a call."""
    tracemalloc.start()
    try:
        run()
        return tracemalloc.get_traced_memory()[1]
    finally:
        tracemalloc.stop()


def test_history_is_a_list_that_stays_as_it_was():
    graph = counting(3)
    before = graph.history
    graph.insert_edge("s", "t")
    assert isinstance(before, list) and repr(before) == repr(list(before))
    assert graph.history == [*before, graph.history[-1]] and values(before) == [1, 2, 3]
    assert graph.history is not graph.history
    assert {type(twin) for twin in (pickle.loads(pickle.dumps(before)), copy.copy(before), before[:])} == {list}


@pytest.mark.parametrize(
    "edit",
    [
        lambda events: events.reverse(),
        lambda events: events.sort(key=lambda event: -event.value),
        lambda events: events.__setitem__(0, None),
        lambda events: events.append(events.pop(0)),
        list.clear,
    ],
)
def test_editing_a_reading_leaves_the_history_alone(edit):
    graph = counting(3)
    edit(graph.history)
    assert values(graph.history) == [1, 2, 3]


def test_the_newest_event_needs_no_new_list():
    graph = counting(50_000)
    graph.insert_edge("s", "t", len(graph.history))
    assert graph.history[-1].value == 100_000
    graph.insert_edge("s", "t")
    assert allocated(lambda: graph.history[-1]) < 5000


@pytest.mark.parametrize("limit", [None, 0, 1, 5])
def test_history_follows_what_ifs_and_its_limit(limit):
    choices, graph, held = random.Random(1), counting(0, max_history=limit), []

    def live(expected, depth):
        for _ in range(6):
            if depth < 3 and choices.random() < 0.4:
                with graph.what_if():
                    live(expected.copy(), depth + 1)
            else:
                expected += graph.insert_edges([("s", "t", choices.randint(1, 99), 1)] * choices.randint(1, 3))
            if choices.random() < 0.6:
                assert graph.history == expected[0 if limit is None else max(len(expected) - limit, 0) :]
            if choices.random() < 0.2:
                held.append((graph.history, list(graph.history)))

    events = []
    for _ in range(10):
        live(events, 0)
    assert all(reading == then for reading, then in held)


def ask_often(graph):
    for _ in range(50):
        graph.watch_shortest_path("s", "t").close()


def test_a_closed_watch_goes_once_nothing_needs_it(tmp_path):
    graph = counting(1)
    named, lost, held, solved = (graph.watch_max_flow("s", "t", threshold=limit) for limit in (2, 9, 1, 1))
    graph.insert_edge("s", "t")
    solution, gone = solved.solution(), weakref.ref(lost)
    for watch in (named, lost, held, solved):
        watch.close()
    del named, lost, solved, watch
    ask_often(graph)
    assert gone() is None and held.value == 1 and solution.verify()
    graph.save(tmp_path / "graph")
    for twin in (graph.copy(), pickle.loads(pickle.dumps(graph)), ig.IncrementalGraph.load(tmp_path / "graph"), graph):
        assert repr(twin.history[-1].watch) == "<Watch 1: max_flow threshold=2>" and twin.history[-1].watch.value == 2
        assert repr([*twin.watches, twin.watch_matching()]) == "[<Watch 0: max_flow>, <Watch 55: matching>]"


def test_the_watches_of_what_ifs_go_too():
    graph, made = counting(1), weakref.WeakSet()
    for _ in range(100):
        with graph.what_if():
            made.add(graph.watch_max_flow("s", "t"))
            graph.insert_edge("s", "t")
    assert len(made) < 5


def test_solutions_do_not_each_hold_every_label():
    graph, label = counting(1), ("far", "away")
    graph.insert_edges([(label, number) for number in range(3)] + [(f"stop {number}", "t") for number in range(2000)])
    watch = graph.watch_shortest_path("s", "t")
    kept, references = [watch.solution()], sys.getrefcount(label)
    for number in range(20):
        graph.add_vertex(f"new {number}")
        kept.append(watch.solution())
    assert sys.getrefcount(label) == references


def test_a_solution_keeps_labels_whose_numbers_are_used_again():
    graph, solutions = counting(0), []
    watch, colour = graph.watch_shortest_path("s", "t"), enum.IntEnum("Colour", "RED")
    stops = ["first", colour.RED, "second", 1, None]
    for stop in stops:
        with graph.what_if():
            graph.insert_edges([("s", stop), (stop, "t")])
            solutions.append(watch.solution())
    assert all(solution.verify() for solution in solutions)
    assert repr([solution._edges().targets[0] for solution in solutions[:3]]) == repr(stops[:3])


def test_a_graph_in_a_cycle_with_its_history_and_solutions_is_collected():
    graph = counting(2)
    graph.notes = graph.history, graph.watches[0].solution()
    gone = weakref.ref(graph)
    del graph
    gc.collect()
    assert gone() is None

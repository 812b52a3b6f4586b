"""Assignments whose sources wait, and the removal of many vertices."""

import math
import pickle
import random

import incgraph as ig
import numpy as np
import pytest
from scipy.optimize import linear_sum_assignment


def rides(**options):
    graph = ig.IncrementalGraph(**options)
    graph.insert_edges(["ann", "bob"], ["cab", "van"], weight=[2, 3])
    return graph, graph.watch_assignment(unassigned=10, sources=["ann", "bob", "cy"])


def optimum(graph, usual, declared):
    edges = list(graph.edges())
    costs = {u: usual for u, *_ in edges} | declared
    rows, columns = ({v: k for k, v in enumerate(side)} for side in (costs, graph.vertices()))
    table = np.full((len(rows), len(columns) + len(rows)), math.inf)
    np.fill_diagonal(table[:, len(columns) :], list(costs.values()))
    for u, v, _, weight in edges:
        table[rows[u], columns[v]] = min(weight, table[rows[u], columns[v]])
    try:
        return table[linear_sum_assignment(table)].sum()
    except ValueError:
        return None


def change(draw, graph, declared, usual, size):
    u, v, kind = draw.randrange(size), draw.randrange(size), draw.random()
    if kind < 0.5:
        graph.insert_edges(u, draw.choices(range(size), k=2), weight=draw.randrange(4))
    elif kind < 0.75:
        cost = draw.choice([None, None, 0, 1, 2, 2.5, 3, math.inf])
        graph.watches[0].add_source(u, cost)
        declared[u] = usual if cost is None else cost
    elif kind < 0.85:
        graph.remove_edges(graph.edges()._ids()[u::size])
    else:
        gone = {u, v} & set(graph.vertices())
        graph.remove_vertices(gone)
        for vertex in gone:
            declared.pop(vertex, None)


def check(graph, declared, usual, known):
    """Returns the solution, if there is one."""
    [watch] = graph.watches
    assert watch.value == optimum(graph, usual, declared)
    if watch.value is None:
        with pytest.raises(ig.InfeasibleError) as failure:
            watch.solution()
        cut = set(failure.value.cut)
        assert len({v for u, v, *_ in graph.edges() if u in cut}) < len(cut)
        assert all(declared.get(u, usual) == math.inf for u in cut)
        return None
    known.update(watch.changes())
    best = watch.solution()
    assert {u: v for u, v in known.items() if v is not None} == dict(best.pairs) and best.verify()
    return best


def live(engine, seed, size, steps):
    draw, usual, known, kept = random.Random(seed), [2, math.inf, 3][seed % 3], {}, []
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    declared = dict.fromkeys(range(0, size, 2), usual)
    graph.watch_assignment(unassigned=usual, sources=declared)
    for _ in range(steps):
        kind = draw.random()
        if kind < 0.15:
            before, inner, seen = check(graph, declared, usual, known), dict(declared), dict(known)
            with graph.what_if():
                for _ in range(3):
                    change(draw, graph, inner, usual, size)
                    kept.append(check(graph, inner, usual, seen))
            assert before is None or graph.watches[0].changes() == {}
        elif kind < 0.3:
            with graph.transaction():
                for _ in range(draw.choice([2, size])):
                    change(draw, graph, declared, usual, size)
        elif kind < 0.33:
            graph, known = draw.choice([graph.copy(), pickle.loads(pickle.dumps(graph))]), {}
        else:
            change(draw, graph, declared, usual, size)
        kept.append(check(graph, declared, usual, known))
    assert all(best.verify() for best in kept if best is not None)


@pytest.mark.filterwarnings("ignore:.*lost its last edge")
@pytest.mark.parametrize("seed", range(6))
def test_sources_follow_every_change(engine, seed):
    live(engine, seed, 5, 40)


@pytest.mark.filterwarnings("ignore:.*lost its last edge")
@pytest.mark.parametrize(("seed", "size"), [(0, 6), (1, 4), (2, 12), (3, 80), (4, 80)])
def test_a_long_life(seed, size):
    live("auto", seed, size, 5000 // size)


def test_a_source_without_edges_comes_and_goes_without_an_event():
    graph, watch = rides()
    watch.add_source("dee", 40)
    before = watch.solution()
    assert (watch.value, graph.remove_vertices(["cy", "dee"]), watch.value) == (55, [], 5)
    assert not graph.history and before.unassigned == ("cy", "dee") and before.verify()


def test_many_vertices_go_as_one_change():
    graph, watch = rides()
    assert graph.remove_vertices(["van", "ann"]) == [ig.Worsened(1, watch, 20)]
    assert list(graph.vertices()) == ["cab", "bob", "cy"]


def test_a_new_cost_ends_a_tie():
    for favoured in ("ann", "bob"):
        graph = ig.IncrementalGraph()
        graph.insert_edges(["ann", "bob"], "cab")
        watch = graph.watch_assignment(unassigned=5, sources=["ann", "bob"])
        [first] = watch.changes()
        with graph.what_if():
            graph.remove_vertex(first)
        assert watch.changes() == {}
        watch.add_source(favoured, 9)
        assert watch.solution().pairs == ((favoured, "cab"),)


def test_sources_are_saved(tmp_path):
    graph, watch = rides()
    watch.add_source("dee", 0.5)
    graph.save(tmp_path / "graph")
    later = ig.IncrementalGraph.load(tmp_path / "graph")
    later.remove_vertex("cab")
    assert later.watches[0].value == 23.5


def test_only_a_source_that_lapses_warns_and_only_once():
    graph = ig.IncrementalGraph()
    graph.insert_edges(["ann", "bob", "cy", "dee"], "cab")
    graph.watch_assignment(unassigned=10)
    graph.remove_vertex("ann")
    with graph.transaction():
        graph.remove_edge("bob", "cab")
        graph.insert_edge("bob", "van")
    with pytest.warns(UserWarning, match="'cy' has lost.*sources=") as caught:
        graph.remove_edge("cy", "cab")
        graph.remove_edge("dee", "cab")
    assert len(caught) == 1


@pytest.mark.parametrize(
    ("call", "error", "message"),
    [
        (lambda graph, _: graph.watch_assignment(sources="dee"), TypeError, "collection of vertices"),
        (lambda graph, _: graph.watch_assignment(sources=["dee", []]), TypeError, "hashable"),
        (lambda graph, _: graph.watch_assignment(sources=["dee"], epsilon=-1), ValueError, "epsilon"),
        (lambda _, watch: watch.add_source("dee", math.nan), ValueError, "unassigned"),
        (lambda _, watch: watch.add_source("dee", 10**19), OverflowError, "unassigned"),
        (lambda graph, _: graph.watch_matching().add_source("dee"), ValueError, "only an assignment"),
        (lambda graph, _: graph.remove_vertices("ann"), TypeError, "collection of vertices"),
        (lambda graph, _: graph.remove_vertices(["ann", "dee"]), KeyError, "dee"),
        (lambda graph, _: graph.remove_vertices(["ann", "ann"]), ValueError, "twice"),
        (lambda g, _: (g.watch_max_flow("bob", "van"), g.remove_vertices(["cy", "van"])), ValueError, "names it"),
    ],
)
def test_bad_input_changes_nothing(call, error, message):
    graph, watch = rides()
    with pytest.raises(error, match=message):
        call(graph, watch)
    assert (list(graph.vertices()), watch.solution().value) == (["ann", "cab", "bob", "van", "cy"], 15)

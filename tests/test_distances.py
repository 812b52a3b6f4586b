"""Distances to every vertex. The core's own tests follow long lives against a solve from nothing."""

import copy
import json
import math
import pickle
import subprocess
import sys

import incgraph as ig
import networkx as nx
import numpy as np
import pytest


@pytest.fixture
def roads():
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(["depot", "mill", "depot", "isle"], ["mill", "shop", "shop", "shop"], weight=[4, 3, 9, 1])
    return graph


@pytest.mark.parametrize("reverse", [False, True])
def test_agrees_with_networkx_under_changes(reverse):
    random = np.random.default_rng(5)
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(*random.integers(0, 40, (2, 120)), weight=random.integers(0, 20, 120))
    watch, known = graph.watch_distances([0, 1], reverse=reverse), {}
    for _ in range(200):
        graph.remove_edge(random.choice(graph.edge_ids()))
        graph.insert_edge(*random.integers(0, 40, 2), weight=random.integers(0, 20))
        twin = nx.MultiDiGraph()
        twin.add_nodes_from([0, 1])
        twin.add_weighted_edges_from((u, v, weight) for u, v, _, weight in map(graph.edge, graph.edge_ids()))
        expected = nx.multi_source_dijkstra_path_length(twin.reverse() if reverse else twin, [0, 1])
        known = {vertex: distance for vertex, distance in (known | watch.changes()).items() if distance is not None}
        assert known == expected == watch.solution().distances
        assert (watch.value, watch.num_reachable) == (sum(expected.values()), len(expected))


def test_the_questions(roads):
    watch = roads.watch_distances(["depot"])
    assert (watch.distance("shop"), watch.distance("isle")) == (7, None)
    assert watch.distances().tolist() == [0, 4, 7, math.inf]
    assert watch.distances(["shop", "mill"]).tolist() == [7, 4]
    assert watch.path("shop").vertices == ("depot", "mill", "shop")
    assert watch.path("depot").edges == ()
    assert watch.path("shop").verify()
    with pytest.raises(ig.InfeasibleError, match="no path joins 'isle' and a source"):
        watch.path("isle")
    with pytest.raises(KeyError, match="'moon'"):
        watch.distances(["moon"])


def test_a_schedule_has_its_earliest_starts_until_it_has_a_cycle(roads):
    watch = roads.watch_distances(["depot"], longest=True)
    assert watch.distances().tolist() == [0, 4, 9, -math.inf]
    assert [type(event) for event in roads.insert_edge("shop", "mill", weight=0)] == [ig.Unbounded]
    assert watch.value == math.inf
    with pytest.raises(ig.UnboundedError):
        watch.distance("depot")
    assert roads.remove_edge(4) == [ig.DistancesChanged(4, watch, 3)]


def test_a_what_if_that_meets_the_last_reading_hides_no_change(roads):
    watch = roads.watch_distances(["depot"])
    watch.changes()
    roads.update_edge(1, weight=4)
    with roads.what_if():
        roads.update_edge(1, weight=3)
    assert watch.changes() == {"shop": 8}


def test_a_solution_outlives_changes_and_notices_tampering(roads):
    solution = roads.watch_distances(["depot"]).solution()
    roads.remove_vertex("mill")
    assert solution.verify()
    solution.distances["shop"] = 6
    with pytest.raises(ig.VerificationError):
        solution.verify()


@pytest.mark.parametrize("twin_of", [copy.copy, copy.deepcopy, lambda graph: pickle.loads(pickle.dumps(graph))])
def test_a_copy_goes_on_counting(roads, twin_of):
    roads.watch_distances(["shop"], reverse=True)
    roads.update_edge(3, weight=0.5)
    twin = twin_of(roads)
    [watch] = twin.watches
    assert twin.history == [ig.DistancesChanged(3, watch, 1)]
    assert twin.remove_edge(1) == [ig.DistancesChanged(1, watch, 2)]
    assert watch.distances().tolist() == [9, math.inf, 0, 0.5]


def test_bad_questions_are_refused(roads):
    with pytest.raises(TypeError, match=r"such as \['depot'\]"):
        roads.watch_distances("depot")
    with pytest.raises(ValueError, match="at least one source"):
        roads.watch_distances([])
    watch = roads.watch_distances(["depot"])
    with pytest.raises(ValueError, match="trace"):
        watch.trace()
    with pytest.raises(ValueError, match="watch"):
        roads.remove_vertex("depot")
    with roads.transaction(), pytest.raises(RuntimeError):
        watch.distance("shop")


def test_the_command(tmp_path):
    (tmp_path / "tasks.csv").write_text("source,target,weight\ndig,pour,2\npour,build,3\ndig,build,1\n")

    def run(*options):
        command = [sys.executable, "-m", "incgraph", "distances", tmp_path / "tasks.csv", *options]
        return subprocess.run(command, capture_output=True, text=True, check=False)

    assert run("--source", "dig", "--longest").stdout == "sum of the distances: 7\n'dig': 0\n'pour': 2\n'build': 5\n"
    found = json.loads(run("--source", "build", "--source", "pour", "--reverse", "--json").stdout)
    assert dict(found["distances"]) == {"dig": 1, "pour": 0, "build": 0}
    assert "needs --source" in run().stderr
    assert "no edge of the input has the vertex 'roof'" in run("--source", "roof").stderr

import math

import incgraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse


def filled(edges):
    graph = ig.IncrementalGraph()
    graph.insert_edges(edges)
    return graph


def test_networkx_there_and_back():
    original = nx.DiGraph([("a", (0, 1), {"weight": 2, "capacity": 3}), ((0, 1), "c", {"weight": 1})])
    original.add_node("alone")
    nx.set_node_attributes(original, {"a": -3, "c": 3}, "demand")
    edges = ig.from_networkx(original)
    assert list(edges) == [("a", (0, 1), 3, 2), ((0, 1), "c", math.inf, 1)]
    graph = filled(edges)
    best = graph.watch_min_cost_flow(edges.demands).solution()
    assert best.value == nx.min_cost_flow_cost(original)
    back = ig.to_networkx(graph, best, multigraph=False)
    assert set(back) == set(original) and back.edges[(0, 1), "c"] == {"id": 1, "weight": 1, "flow": 3}


def test_undirected_and_parallel_edges():
    graph = filled(ig.from_networkx(nx.MultiGraph([(0, 1), (0, 1), (1, 1)])))
    assert sorted(ig.to_networkx(graph).edges) == [(0, 1, 0), (0, 1, 2), (1, 0, 1), (1, 0, 3), (1, 1, 4)]
    with pytest.raises(ValueError, match="edge 2 is parallel to edge 0"):
        ig.to_networkx(graph, multigraph=False)


def test_scipy():
    matrix = scipy.sparse.coo_array(([2, 3, 0], ([0, 0, 1], [1, 1, 0])), shape=(2, 2))
    assert list(ig.from_scipy(matrix)) == [(0, 1, 1, 5), (1, 0, 1, 0)] and matrix.nnz == 3
    assert list(ig.from_scipy(matrix.toarray(), values="capacity")) == [(0, 1, 5, 1)]
    with pytest.raises(ValueError, match="two dimensions"):
        ig.from_scipy(np.ones(3))


@pytest.fixture(params=[pd, pl], ids=["pandas", "polars"])
def library(request):
    return request.param


def test_from_dataframe(library):
    frame = library.DataFrame({"To": ["b", "007"], "From": ["a", "b"], "km": [1.5, 2], "day": [9, 8]})
    assert list(ig.from_dataframe(frame, weight="km", order_by=3)) == [("b", "007", 1, 2), ("a", "b", 1, 1.5)]
    with pytest.warns(UserWarning, match="weight='km'"):
        assert ig.from_dataframe(frame).weight.tolist() == [1, 1]
    with pytest.raises(ValueError, match="no column is named 'cost'"):
        ig.from_dataframe(frame, weight="cost")
    with pytest.raises(ValueError, match="row 1: target is missing"):
        ig.from_dataframe(library.DataFrame({"source": ["a", "b"], "target": ["b", None]}))


def test_tables(library):
    graph = ig.IncrementalGraph()
    flow, path = graph.watch_max_flow("a", "b"), graph.watch_shortest_path("b", "a")
    graph.insert_edges([("a", "b", 2**60 - 2**58 + 1, 3), ("b", "a", math.inf, 5)])
    best = flow.solution()
    graph.insert_edge("a", 7)

    def table(data):
        return ig.to_dataframe(data, library=library.__name__)

    assert list(filled(ig.from_dataframe(table(graph))).edges()) == list(graph.edges())
    assert list(table(best)["flow"]) == [best.value, 0]
    assert list(table(path.solution())["edge"]) == [1]
    events = table(graph.history)
    assert list(events["event"]) == ["Improved", "CycleDetected", "SccMerged", "Improved"]
    assert (events["value"][0], events["watch"][3], list(events["cycle"][1])) == (best.value, 1, ["b", "a"])
    assert list(table(ig.min_cost_flow([0], [1], 5, 2, {0: -3, 1: 3}))["flow"]) == [3]


def test_numbers_given_beside_an_edge_list_replace_its_own():
    graph = ig.IncrementalGraph()
    graph.insert_edges(ig.EdgeList(["a"], ["b"], 2, [3]), capacity=math.inf)
    assert graph.edge(0) == ("a", "b", math.inf, 3)

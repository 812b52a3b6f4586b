import math
import pickle
from contextlib import nullcontext
from datetime import date, datetime, timedelta
from decimal import Decimal

import incgraph as ig
import networkx as nx
import numpy as np
import pandas as pd
import polars as pl
import pytest
import scipy.sparse
from inputs import ends, filled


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


def test_networkx_weight_functions_and_misspelt_attributes():
    roads = nx.DiGraph([(1, 2, {"km": 3}), (2, 3, {})])
    edges = ig.from_networkx(roads, weight=lambda u, v, data: data.get("km"))
    assert (list(edges), edges.isolated) == ([(1, 2, math.inf, 3)], [3])
    parallel = nx.MultiDiGraph([(1, 2, {"km": 3}), (1, 2, {"km": 2})])
    assert ig.from_networkx(parallel, weight=lambda u, v, data: min(d["km"] for d in data.values())).weight == [3, 2]
    for option in ("weight", "capacity", "demand"):
        with pytest.warns(UserWarning, match=f"has the attribute 'distance' that {option}="):
            ig.from_networkx(roads, **{option: "distance"})


def test_an_undirected_graph_is_matched_once_or_with_a_warning(tmp_path):
    shifts = nx.Graph([("ann", "early", {"weight": 5}), ("late", "bob", {"weight": 3})])
    assert filled(ig.from_networkx(shifts, bipartite=True)).watch_matching().value == 8
    assert ends(ig.from_networkx(shifts, bipartite=["ann", "bob"])) == [("ann", "early"), ("bob", "late")]
    with pytest.raises(ValueError, match="not bipartite"):
        ig.from_networkx(nx.cycle_graph(3), bipartite=True)
    doubled, watched = filled(ig.from_networkx(shifts)), ig.IncrementalGraph()
    doubled.save(tmp_path / "graph")
    for graph in (doubled, doubled.copy(), ig.IncrementalGraph.load(tmp_path / "graph")):
        with pytest.warns(UserWarning, match="bipartite=True"):
            graph.watch_matching()
    watched.watch_matching()
    with pytest.warns(UserWarning, match="bipartite=True"):
        watched.insert_edges(ig.from_networkx(shifts))


@pytest.mark.parametrize("prepare", [np.array, np.ma.masked_invalid, lambda rows: np.ma.masked_equal(rows, 5)])
def test_dense_matrices_mean_what_they_do_in_csgraph(prepare):
    matrix = prepare([[np.inf, 0, 5, np.inf], [np.inf, np.inf, 1, 4], [np.inf, np.inf, 0, 2], [np.inf] * 4])
    with pytest.warns(UserWarning, match="masked_invalid") if prepare is np.array else nullcontext():
        graph = filled(ig.from_scipy(matrix))
    assert graph.watch_shortest_path(0, 3).value == scipy.sparse.csgraph.dijkstra(matrix)[0, 3]
    assert list(ig.from_scipy(np.array([[np.nan, np.inf]]), values="capacity")) == [(0, 1, math.inf, 1)]


@pytest.mark.parametrize(
    "column",
    [
        *(pd.Series(["2024-01-01", None], dtype=kind) for kind in ("string", object, "category", "datetime64[ns]")),
        pd.Series([1, None], dtype="Int64"),
        pl.Series(["a", None]),
        pl.Series([1, None]),
        np.array(["a", None]),
        np.array([1, pd.NA]),
        np.array(["2024-01-01", "NaT"], "M8[D]"),
        np.ma.masked_equal([1, 2], 2),
    ],
)
def test_a_missing_label_is_no_vertex(column):
    with pytest.raises(ValueError, match=r"row 1: targets is (missing|masked)"):
        filled(["x", "y"], column)


def test_masks_in_rows_count_and_none_in_a_list_is_a_label():
    with pytest.raises(ValueError, match="row 1: capacity is masked"):
        filled(np.ma.masked_equal([[1, 2, 3], [4, 5, 0]], 0))
    assert ends(filled(filled([None], ["a"]).edges()).edges()) == [(None, "a")]


def test_equal_times_are_one_vertex_and_stay_times(tmp_path):
    day, instant = "2024-01-01", "2024-01-01T00:00:00.000000001"
    columns = [np.array([day], f"M8[{unit}]") for unit in ("ns", "s", "D", "M")]
    columns += [pd.to_datetime([day]), pl.Series([date(2024, 1, 1)]), [datetime(2024, 1, 1)]]
    graph = ig.IncrementalGraph()
    for column in columns:
        graph.insert_edges(column, np.array([instant], "M8[ns]"))
    graph.insert_edges(np.array([3600 * 10**9], "m8[ns]"), np.array([1], "m8[h]"))
    graph.insert_edges(pl.Series([datetime(2024, 1, 1, 1)]).dt.replace_time_zone("CET"), [pd.Timestamp(day, tz="UTC")])
    expected = [datetime(2024, 1, 1), pd.Timestamp(instant), timedelta(hours=1), pd.Timestamp(day, tz="UTC")]
    graph.save(tmp_path / "graph")
    for copy in (graph, pickle.loads(pickle.dumps(graph)), ig.IncrementalGraph.load(tmp_path / "graph")):
        assert copy.vertices() == expected and all(time in copy for time in [*expected, date(2024, 1, 1)])
    assert ends(ig.EdgeList(columns[0], columns[1])) == [(datetime(2024, 1, 1),) * 2]


@pytest.mark.parametrize("labels", [[(0, 1), (2, 3)], [("a", 1), ("b", (2, 3))], [(), (1,)]])
def test_tuple_labels_come_back(library, labels):
    table = ig.to_dataframe(filled(labels, labels[::-1]), library=library.__name__)
    assert filled(ig.from_dataframe(table)).vertices() == labels


def test_an_index_of_tuples_and_a_column_of_times(library):
    assert filled(pd.MultiIndex.from_tuples([(1, 2)]), ["a"]).vertices() == [(1, 2), "a"]
    times = np.array(["2024-01-01T09:00"], "M8[ns]")
    assert ig.to_dataframe(filled(times, times), library=library.__name__)["source"].to_numpy().dtype.kind == "M"


def test_columns_of_a_frame_that_mislead():
    numbered = pd.DataFrame({2: ["x"], 0: ["a"], 1: ["b"]})
    assert ends(ig.from_dataframe(numbered, source=np.int64(0), target=np.int8(1))) == [("a", "b")]
    with pytest.warns(UserWarning, match="weight='km'"):
        ig.from_dataframe(pd.DataFrame({"from": ["a"], "to": ["b"], "km": [Decimal(70)]}))
    with pytest.warns(UserWarning, match="2 in one column and '2' in the other"):
        ig.from_dataframe(pd.DataFrame({"from": [1, 2], "to": ["2", "x"]}))
    with pytest.raises(ValueError, match="adjacency matrix"):
        ig.from_dataframe(nx.to_pandas_adjacency(nx.DiGraph(["ab"])))
    with pytest.warns(UserWarning, match="' a' and 'a' are two vertices"):
        ig.from_dataframe(pd.DataFrame({"from": ["a", "b"], "to": [" b", " a"]}))
    with pytest.warns(UserWarning, match="looks like a header"):
        ig.from_dataframe(pd.DataFrame([["source", "target"], ["a", "b"]]))


def test_the_wrong_kind_of_object_is_named():
    with pytest.raises(TypeError, match="got a LazyFrame"):
        ig.from_dataframe(pl.LazyFrame({"from": ["a"], "to": ["b"]}))
    with pytest.raises(TypeError, match="from_scipy"):
        ig.IncrementalGraph().insert_edges(scipy.sparse.csr_array(np.eye(2)))


@pytest.mark.parametrize("labels", [range(0, 10**18 + 1, 5 * 10**17), range(2**63, -(2**63), -(2**62)), range(0)])
def test_a_range_keeps_every_label(labels):
    assert filled(labels, labels).vertices() == list(labels)

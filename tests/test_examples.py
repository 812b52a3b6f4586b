"""Runs the programs in `examples/`, and checks their answers afresh."""

import runpy
from pathlib import Path

import matplotlib
import networkx as nx
import numpy as np
import pytest
from distributed import Client
from matplotlib import pyplot
from scipy.optimize import linear_sum_assignment
from scipy.spatial.distance import cdist

matplotlib.use("agg")

EXAMPLES = Path(__file__).parents[1] / "examples"


def example(name):
    """Under this name its functions travel to a worker by value, as those of a script do."""
    return runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="example")


@pytest.fixture
def run(tmp_path, monkeypatch):
    """Gives the variables of a program, once it has drawn its picture."""

    def run(name):
        variables = example(name)
        assert (tmp_path / f"{name}.png").stat().st_size
        return variables

    monkeypatch.chdir(tmp_path)
    yield run
    pyplot.close("all")


def test_supply_plan(run):
    best = run("supply_plan")["plan"].solution()
    # London can get 20 from Dover, and what the contract leaves of the depot's 45.
    assert best.verify() and best.shortage == {"London": 70 - 20 - (45 - 5)}


def test_dispatcher(run):
    end = run("dispatcher")
    costs = cdist([*end["riders"].values()], [*end["drivers"].values()]).round().clip(max=end["REACH"])
    assert end["jobs"].value == costs[linear_sum_assignment(costs)].sum()


def test_tracker(run):
    end = run("tracker")
    assert end["tracking"].solution().verify() and len(end["tracks"]) == end["PEOPLE"]
    assert all(len(track) > 0.7 * end["WIDTH"] for track in end["tracks"])


def test_graph_cut(run):
    end = run("graph_cut")
    assert (
        (end["first"] == end["truth"]).mean() > 0.98 and end["second"].any() and not end["second"][end["stroke"]].any()
    )


def test_road_closures(run):
    end = run("road_closures")
    town, closed = nx.Graph(), end["worst"][0]
    town.add_weighted_edges_from((*street, time) for street, time in zip(end["streets"], end["seconds"], strict=True))
    before = nx.multi_source_dijkstra_path_length(town, end["STATIONS"])
    town.remove_edge(*closed)
    after = nx.multi_source_dijkstra_path_length(town, end["STATIONS"])
    assert end["delays"][closed] == pytest.approx(np.mean([after[corner] - before[corner] for corner in town]))


def test_spreadsheet(run):
    end = run("spreadsheet")
    assert end["stale"] == ["price", "net", "tax", "total"] and end["values"]["total"] == 150 * 1.2 + 5
    assert end["references"].predecessors("net") == ["price", "count"]


@pytest.mark.parametrize("seed", range(3))
def test_a_plan_can_be_read_after_each_outage(seed):
    program = example("outages_on_dask")
    graph = program["road_network"](side=12, seed=seed)
    copy, cost = graph.copy(), graph.watches[0].value
    for road in program["roads_in_use"](graph):
        program["outages"](copy, [road])
        assert copy.watches[0].solution().value == cost


# Dask's own libraries warn of their deprecations, and close sockets late.
@pytest.mark.filterwarnings("ignore")
def test_a_study_on_a_cluster_with_a_late_worker():
    program = example("outages_on_dask")
    graph = program["road_network"](side=12)
    roads = program["roads_in_use"](graph)
    with Client(n_workers=1, threads_per_worker=1, dashboard_address=None, host="127.0.0.1") as client:
        client.register_plugin(program["OwnGraph"](graph))
        client.run(lambda dask_worker: len(dask_worker.plugins["outages"].graph.remove_edges(roads)))
        client.cluster.scale(2)
        client.wait_for_workers(2)
        sizes = client.run(lambda dask_worker: dask_worker.plugins["outages"].graph.num_edges)
        assert sorted(sizes.values()) == [graph.num_edges - len(roads), graph.num_edges]
        table = program["study"](client, graph, roads)
    assert table["road"].tolist() == roads
    for road, cost in zip(roads[::10], table["cost"][::10], strict=True):
        afresh = graph.copy()
        afresh.remove_edge(road)
        assert afresh.watches[0].value == cost

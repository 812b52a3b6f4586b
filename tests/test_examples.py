"""Runs the programs in `examples/`, and checks their answers afresh."""

import runpy
from pathlib import Path

import pytest
from distributed import Client

EXAMPLES = Path(__file__).parents[1] / "examples"


def example(name):
    """Under this name its functions travel to a worker by value, as those of a script do."""
    return runpy.run_path(str(EXAMPLES / f"{name}.py"), run_name="example")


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

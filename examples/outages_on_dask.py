"""What would the loss of each road cost? A study of many scenarios, spread over a Dask cluster.

One graph is sequential, but its scenarios are independent. Each worker gets the graph once, tries its share of
the outages in `what_if`, and returns a table. Run it with `python examples/outages_on_dask.py`, after
`pip install "dask[distributed]" pandas`. To use many machines, give `Client` the address of your scheduler.
"""

import pickle

import dask
import incgraph as ig
import numpy as np
import pandas as pd
from distributed import Client, WorkerPlugin, get_worker


def road_network(side, depots=40, seed=0):
    """Two-way streets on a square, with a watch on the cost of carrying goods from depots to as many shops."""
    random = np.random.default_rng(seed)
    grid = np.arange(side * side).reshape(side, side)
    one, other = np.r_[grid[:-1].ravel(), grid[:, :-1].ravel()], np.r_[grid[1:].ravel(), grid[:, 1:].ravel()]
    capacity, cost = random.integers(20, 100, (2, 2 * len(one)))
    graph = ig.IncrementalGraph(cycles="ignore")
    graph.insert_edges(np.r_[one, other], np.r_[other, one], capacity, cost)
    places = random.choice(grid.size, 2 * depots, replace=False).tolist()
    graph.watch_min_cost_flow({place: -30 if rank < depots else 30 for rank, place in enumerate(places)})
    return graph


def outages(graph, roads):
    """The least cost without each road in turn. It is missing where the demands can no longer be met."""
    [plan] = graph.watches
    rows = []
    for road in roads:
        with graph.what_if():
            source, target, *_ = graph.edge(road)
            graph.remove_edge(road)
            rows.append((road, source, target, plan.value))
    return pd.DataFrame(rows, columns=["road", "source", "target", "cost"]).astype({"cost": "Int64"})


class OwnGraph(WorkerPlugin):
    """Gives each worker a graph of its own, however late it joins.

    With `client.scatter`, a late worker would fetch the graph from another, perhaps in the middle of a `what_if`.
    """

    name = "outages"

    def __init__(self, graph):
        self.saved = pickle.dumps(graph)

    def setup(self, worker):
        if worker.state.nthreads > 1:
            raise ValueError("threads that share a graph share its what-if, so give each worker one thread")
        self.graph = pickle.loads(self.saved)
        self.graph.watches[0].solution()  # A pickle holds no solver, so the copy solves once before its scenarios.


def outages_on_this_worker(roads):
    return outages(get_worker().plugins[OwnGraph.name].graph, roads)


def study(client, graph, roads):
    """The table of `outages`, from all the workers of a cluster."""
    client.register_plugin(OwnGraph(graph))
    try:
        # Many tasks for each worker even out their loads.
        parts = np.array_split(np.asarray(roads), 16 * max(len(client.nthreads()), 1))
        tasks = client.map(outages_on_this_worker, [part.tolist() for part in parts], pure=False)
        return pd.concat(client.gather(tasks), ignore_index=True)
    finally:
        client.unregister_worker_plugin(OwnGraph.name)


def local_cluster(workers):
    """By default Dask's workers give freed memory back at once, and then spend a tenth of their time asking for it."""
    with dask.config.set({"distributed.nanny.pre-spawn-environ.MALLOC_TRIM_THRESHOLD_": None}):
        return Client(n_workers=workers, threads_per_worker=1, dashboard_address=None)


def roads_in_use(graph):
    """The loss of any other road costs nothing."""
    return np.flatnonzero(graph.watches[0].solution().flow).tolist()


if __name__ == "__main__":
    network = road_network(side=60)
    with local_cluster(workers=2) as cluster:
        table = study(cluster, network, roads_in_use(network))
    table["extra"] = table["cost"] - network.watches[0].value
    print(f"{len(table)} outages, of which {table['cost'].isna().sum()} leave no plan. The dearest of the others:")
    print(table.nlargest(5, "extra").to_string(index=False))

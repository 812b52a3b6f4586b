"""The other libraries, each at its best. A function prepares all it can, and returns what is timed."""

from bisect import bisect_left

import maxflow
import networkit
import numpy as np
import pylmcf
import rustworkx
from ortools.graph.python.max_flow import SimpleMaxFlow
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.sparse import coo_array, csgraph


def _size(edges):
    return int(max(edges.sources.max(), edges.targets.max())) + 1


def _supplies(edges):
    supplies = np.zeros(_size(edges), np.int64)
    supplies[list(edges.demands)] = [-amount for amount in edges.demands.values()]
    return supplies


def rustworkx_cycle(pairs):
    """How many edges go in before one is refused."""
    vertices = [None] * (max(map(max, pairs)) + 1)

    def run():
        dag = rustworkx.PyDiGraph(check_cycle=True)
        dag.add_nodes_from(vertices)
        add = dag.add_edge
        try:
            for tail, head in pairs:
                add(tail, head, None)
        except rustworkx.DAGWouldCycle:
            return dag.num_edges()

    return run


def rustworkx_window(pairs, width):
    vertices = [None] * (max(map(max, pairs)) + 1)

    def run():
        dag, ids = rustworkx.PyDiGraph(check_cycle=True), []
        dag.add_nodes_from(vertices)
        for step, (tail, head) in enumerate(pairs):
            ids.append(dag.add_edge(tail, head, None))
            if step >= width:
                dag.remove_edge_from_index(ids[step - width])
        return dag.num_edges()

    return run


def scipy_window(tails, heads, width, n):
    """The number of components after each step of the window."""
    ones = np.ones(width)

    def count(first):
        matrix = coo_array((ones, (tails[first : first + width], heads[first : first + width])), shape=(n, n))
        return csgraph.connected_components(matrix.tocsr(), connection="strong")[0]

    return lambda: tuple(map(count, range(1, len(tails) - width + 1)))


def scipy_distances(edges, changes):
    """The distance after each new length. The edges must have no parallels."""
    places = np.argsort(np.lexsort((edges.targets, edges.sources))).tolist()

    def run():
        matrix, distances = coo_array((edges.weight.astype(float), (edges.sources, edges.targets))).tocsr(), []
        for edge, length in changes:
            matrix.data[places[edge]] = length
            distances.append(csgraph.dijkstra(matrix, indices=edges.source)[edges.target])
        return tuple(distances)

    return run


def scipy_components(edges):
    """Only the final count, and no events."""
    n, ones = _size(edges), np.ones(len(edges))
    unused = n - len(np.union1d(edges.sources, edges.targets))

    def run():
        matrix = coo_array((ones, (edges.sources, edges.targets)), shape=(n, n)).tocsr()
        return csgraph.connected_components(matrix, connection="strong")[0] - unused

    return run


class Lemon:
    """LEMON's network simplex through pylmcf, which wants its edges sorted."""

    def __init__(self, edges):
        order = np.lexsort((edges.targets, edges.sources))
        self.tails, self.heads = edges.sources[order], edges.targets[order]
        self.capacity, self.weight = edges.capacity[order], edges.weight[order]
        self.supplies, self.arrivals = _supplies(edges), np.argsort(order).tolist()
        self.rows = np.c_[self.arrivals, edges.sources, edges.targets, edges.weight].tolist()

    def _network(self):
        network = pylmcf.Graph(len(self.supplies), self.tails, self.heads)
        network.set_node_supply(self.supplies)
        network.set_edge_capacities(self.capacity)
        return network

    def once(self):
        network = self._network()
        network.set_edge_costs(self.weight)
        network.solve()
        return network.total_cost()

    def after_each_edge(self, first):
        """The last optimum, having followed it from the edge `first` on.

        It knows the later edges from the start, at a price that no flow would pay. It restarts warm, and only for an
        edge whose reduced cost is negative, as no other can help.
        """
        network, prices, potentials = self._network(), self.weight.copy(), None
        prices[self.arrivals[first:]] = len(self.supplies) * abs(self.weight).max()
        for place, tail, head, cost in self.rows[first:]:
            prices[place] = cost
            if potentials is None or cost + potentials[tail] < potentials[head]:
                network.set_edge_costs(prices)
                network.solve()
                potentials = network.raw_potentials()
        return network.total_cost()

    def after_each_cost(self, changes):
        """The optimum after each new cost. It restarts warm, and only if its potentials no longer prove it."""

        def run():
            network, prices, potentials, flow, totals = self._network(), self.weight.copy(), None, None, []
            for edge, cost in changes:
                place, tail, head, _ = self.rows[edge]
                rise, prices[place] = cost - prices[place], cost
                if potentials is not None:
                    reduced = cost + potentials[tail] - potentials[head]
                    if reduced == 0 or flow[place] == (0 if reduced > 0 else self.capacity[place]):
                        totals.append(totals[-1] + rise * flow[place])
                        continue
                network.set_edge_costs(prices)
                network.solve()
                potentials, flow = network.raw_potentials(), network.result()
                totals.append(network.total_cost())
            return tuple(totals)

        return run

    def with_each_cost(self, changes):
        """The optimum with each new cost alone. The edges carry flow, so there is no solve to skip."""

        def run():
            network, prices, totals = self._network(), self.weight.copy(), []
            for edge, cost in changes:
                place = self.arrivals[edge]
                prices[place] = cost
                network.set_edge_costs(prices)
                network.solve()
                totals.append(network.total_cost())
                prices[place] = self.weight[place]
            return tuple(totals)

        return run


def ortools_cost(edges, count):
    """The optimum on the first edges, or infinity."""
    solver, supplies = SimpleMinCostFlow(), _supplies(edges)
    columns = edges.sources, edges.targets, edges.capacity, edges.weight
    solver.add_arcs_with_capacity_and_unit_cost(*(column[:count] for column in columns))
    solver.set_nodes_supplies(np.arange(len(supplies)), supplies)
    return solver.optimal_cost() if solver.solve() == solver.OPTIMAL else float("inf")


def ortools_bisection(edges, threshold):
    """It knows the whole stream, and bisects for the edge that meets the threshold."""
    return lambda: bisect_left(range(len(edges)), True, key=lambda last: ortools_cost(edges, last + 1) <= threshold)


def pymaxflow_after_each_edge(edges):
    rows, n, plenty = list(edges), _size(edges), int(edges.capacity.sum())

    def run():
        network = maxflow.Graph[int](n, len(rows))
        network.add_nodes(n)
        network.add_tedge(edges.source, plenty, 0)
        network.add_tedge(edges.target, 0, plenty)
        flow = network.maxflow()
        add, mark, solve = network.add_edge, network.mark_node, network.maxflow
        for tail, head, capacity, _ in rows:
            add(tail, head, capacity, 0)
            mark(tail)
            mark(head)
            flow = solve(True)
        return flow

    return run


def networkit_after_each_edge(edges):
    rows, n = list(edges), _size(edges)
    event, addition = networkit.dynamics.GraphEvent, networkit.dynamics.GraphEventType.EDGE_ADDITION

    def run():
        network = networkit.Graph(n, weighted=True, directed=True)
        dijkstra = networkit.distance.DynDijkstra(network, edges.source)
        dijkstra.run()
        add, update = network.addEdge, dijkstra.update
        for tail, head, _, length in rows:
            add(tail, head, length)
            update(event(addition, tail, head, length))
        return dijkstra.distance(edges.target)

    return run


def ortools_max_flow(edges):
    solver = SimpleMaxFlow()
    solver.add_arcs_with_capacity(edges.sources, edges.targets, edges.capacity)
    solver.solve(edges.source, edges.target)
    return solver.optimal_flow()


def scipy_distance(edges):
    """The edges must have no parallels."""
    shape = (_size(edges),) * 2
    matrix = coo_array((edges.weight.astype(float), (edges.sources, edges.targets)), shape=shape).tocsr()
    return csgraph.dijkstra(matrix, indices=edges.source)[edges.target]

"""The jobs of `examples/` at a working size, each beside the tool that its user has today. Graph cuts are in `cuts`.

Each job gives our program and the peer's. Both start from arrays, so building a graph counts, unless the job says
otherwise, and both read out what a user would act on.
"""

from functools import partial

import incgraph as ig
import networkit
import networkx as nx
import numpy as np
from measuring import agree, fastest, print_table
from ortools.graph.python.min_cost_flow import SimpleMinCostFlow
from scipy.optimize import linear_sum_assignment
from scipy.sparse import csr_array
from scipy.sparse.csgraph import dijkstra
from scipy.spatial import Delaunay, KDTree
from scipy.spatial.distance import cdist


def _graph(*columns, **numbers):
    graph = ig.IncrementalGraph(cycles="ignore", max_history=0)
    graph.insert_edges(*columns, **numbers)
    return graph


def _ortools(tails, heads, capacity, cost, supplies=()):
    solver = SimpleMinCostFlow()
    arcs = solver.add_arcs_with_capacity_and_unit_cost(tails, heads, capacity, cost)
    solver.set_nodes_supplies(np.arange(len(supplies)), np.asarray(supplies, int))
    solver.solve()
    solver.flows(arcs)
    return solver.optimal_cost()


def supply_plan(random, mills=20, depots=100, shops=3000, count=200):
    """The price of a lane in use changes, and the plan is read again."""
    places, first_shop = random.uniform(0, 1000, (mills + depots + shops, 2)), mills + depots
    nearest = mills + KDTree(places[mills:first_shop]).query(places[first_shop:], 6)[1]
    tails = np.r_[np.repeat(np.arange(mills), depots), nearest.ravel()]
    heads = np.r_[np.tile(np.arange(mills, first_shop), mills), np.repeat(first_shop + np.arange(shops), 6)]
    cost = np.linalg.norm(places[tails] - places[heads], axis=1).astype(int)
    orders = random.integers(5, 50, shops)
    capacity = np.where(tails < mills, orders.sum() // depots // 2, 30)
    output = np.bincount(np.arange(orders.sum()) % mills)
    demands = np.r_[-output, np.zeros(depots, int), orders]
    first = ig.min_cost_flow(tails, heads, capacity, cost, dict(enumerate(demands)))
    lanes = random.choice(np.flatnonzero(first.flow), count, replace=False)
    news = np.c_[lanes, cost[lanes] * random.uniform(0.5, 2, count)].astype(int).tolist()

    def ours():
        graph = _graph(tails, heads, capacity, cost)
        plan = graph.watch_min_cost_flow(dict(enumerate(demands.tolist())))
        for lane, price in news:
            graph.update_edge(lane, weight=price)
            plan.changes()
            yield plan.value

    def peer():
        prices = cost.copy()
        for lane, price in news:
            prices[lane] = price
            yield _ortools(tails, heads, capacity, prices, -demands)

    return f"{len(tails):,} lanes, {count} new prices", ours, peer


def dispatcher(random, waiting=1000, drivers=1200, count=300, reach=600):
    """A rider calls, and the one who has waited longest leaves."""
    metres = cdist(*(random.normal(0, 3000, (number, 2)) for number in (waiting + count, drivers))).astype(int)
    table = metres.clip(max=reach).astype(float)

    def ours():
        riders, near = np.nonzero(metres[:waiting] < reach)
        graph = _graph(riders, ~near, weight=metres[riders, near])
        jobs = graph.watch_assignment(unassigned=reach, sources=range(waiting))
        for rider in range(waiting, waiting + count):
            [near] = np.nonzero(metres[rider] < reach)
            with graph.transaction():
                jobs.add_source(rider)
                graph.insert_edges(rider, ~near, weight=metres[rider, near])
                graph.remove_vertex(rider - waiting)
            jobs.changes()
            yield jobs.value

    def peer():
        for oldest in range(1, count + 1):
            present = table[oldest : oldest + waiting]
            yield present[linear_sum_assignment(present)].sum()

    return f"{waiting:,} riders, {drivers:,} drivers, {count} calls", ours, peer


def _frames(random, people, count):
    """The edges that each frame brings, and its vertices. Tracks run from vertex 0 to vertex 1."""
    places, speeds = random.uniform(0, 1400, (people, 2)), random.normal(0, 3, (people, 2))
    recent, unused = [], 2
    for _ in range(count):
        places = places + speeds
        points = random.normal(places, 2)[random.random(people) < 0.9]
        entries, exits = unused + np.arange(2 * len(points)).reshape(2, -1)
        parts = [(0, entries, 1200), (entries, exits, random.integers(-900, -500, len(points))), (exits, 1, 1200)]
        for missed, (before, their_exits) in enumerate(recent):
            old, new = np.nonzero((apart := cdist(before, points)) < 40)
            parts.append((their_exits[old], entries[new], (20 * apart[old, new]).astype(int) + 250 * missed))
        yield np.hstack([np.broadcast_arrays(*part) for part in parts]), np.r_[entries, exits]
        recent, unused = [(points, exits), *recent[:2]], unused + 2 * len(points)


def tracker(random, people=150, width=30, count=120):
    """A frame enters the window, and the oldest leaves."""
    frames = list(_frames(random, people, count))

    def ours():
        graph = _graph([1], [0], people * width, 0)
        tracks = graph.watch_min_cost_flow({})
        for now, ((tails, heads, cost), _) in enumerate(frames):
            with graph.transaction():
                graph.insert_edges(tails, heads, weight=cost)
                if now >= width:
                    graph.remove_vertices(frames[now - width][1])
            tracks.changes()
            yield tracks.value

    def peer():
        for now in range(count):
            window = frames[max(now + 1 - width, 0) : now + 1]
            edges, gone = np.hstack([[[1], [0], [0]], *(edges for edges, _ in window)]), window[0][1][0] - 2
            edges = edges[:, (edges[0] < 2) | (edges[0] >= gone + 2)]
            tails, heads = edges[:2] - gone * (edges[:2] >= 2)
            yield _ortools(tails, heads, np.where(tails == 1, people * width, 1), edges[2])

    return f"{people} people, {count} frames, {width} at a time", ours, peer


def _town(random, corners=20_000):
    """The shorter sides of a triangulation, both ways. Its edges are in the order of the matrix."""
    places = random.uniform(0, 20_000, (corners, 2))
    starts, heads = Delaunay(places).vertex_neighbor_vertices
    tails = np.repeat(np.arange(corners), np.diff(starts))
    metres = np.ceil(np.linalg.norm(places[tails] - places[heads], axis=1))
    is_street = metres <= np.quantile(metres, 0.6)
    matrix = csr_array((metres[is_street], (tails[is_street], heads[is_street])), shape=(corners, corners))
    streets = matrix.tocoo()
    depot = int(np.diff(matrix.indptr).argmax())
    return streets.row.astype(int), streets.col.astype(int), streets.data.astype(int), depot


def _sum(distances):
    """NetworKit marks no path with the largest float."""
    return distances[distances < np.finfo(float).max].sum()


def _matrix(tails, heads, metres):
    return csr_array((metres.astype(float), (tails, heads)))


def distances_once(random):
    tails, heads, metres, depot = _town(random)

    def ours():
        yield _sum(_graph(tails, heads, weight=metres).watch_distances([depot]).distances())

    def peer():
        yield _sum(dijkstra(_matrix(tails, heads, metres), indices=depot))

    return f"{len(tails):,} streets", ours, peer


def faster_streets(random, count=5000):
    """Streets only get faster here, as NetworKit's dynamic Dijkstra needs."""
    tails, heads, metres, depot = _town(random)
    streets = random.choice(len(tails), count, replace=False)
    news = np.c_[streets, tails[streets], heads[streets], (metres[streets] + 1) // 2].tolist()

    def ours():
        graph = _graph(tails, heads, weight=metres)
        times = graph.watch_distances([depot])
        for street, _, _, weight in news:
            graph.update_edge(street, weight=weight)
        yield _sum(times.distances())

    def peer():
        graph = networkit.Graph(tails.max() + 1, weighted=True, directed=True)
        graph.addEdges((metres.astype(float), tuple(ends.astype(np.uint64) for ends in (tails, heads))))
        times, kind = networkit.distance.DynDijkstra(graph, depot), networkit.dynamics.GraphEventType.EDGE_WEIGHT_UPDATE
        times.run()
        for _, *street in news:
            graph.setWeight(*street)
            times.update(networkit.dynamics.GraphEvent(kind, *street))
        yield _sum(np.array(times.getDistances()))

    return f"{len(tails):,} streets, {count:,} changes", ours, peer


def closures(random, count=300):
    """Each closed street is on some shortest path, as the others need no new search."""
    tails, heads, metres, depot = _town(random)
    _, parents = dijkstra(_matrix(tails, heads, metres), indices=depot, return_predecessors=True)
    closed = random.choice(np.flatnonzero(parents[heads] == tails), count, replace=False).tolist()

    def ours():
        graph = _graph(tails, heads, weight=metres)
        times = graph.watch_distances([depot])
        for street in closed:
            with graph.what_if():
                graph.remove_edge(street)
                yield times.value

    def peer():
        matrix = _matrix(tails, heads, metres)
        for street in closed:
            matrix.data[street] = np.inf
            yield _sum(dijkstra(matrix, indices=depot))
            matrix.data[street] = metres[street]

    return f"{len(tails):,} streets, {count} closures", ours, peer


def sheet(random, rows=4000, columns=25, count=1000):
    """Formulas read two cells to their left, and the last column keeps running totals. Both graphs are built before."""
    references = [((row - 1, columns - 1), (row, columns - 1)) for row in range(rows) if row % 50]
    for row, column in np.ndindex(rows, columns - 1):
        references += [((row, max(column - back, 0)), (row, column + 1)) for back in (0, int(random.integers(1, 5)))]
    edits = [(row, column) for row, column in random.integers(0, (rows, columns), (count, 2)).tolist()]
    graph, model = ig.IncrementalGraph(cycles="reject"), nx.DiGraph(references)
    graph.insert_edges(references)

    def ours():
        return (len(graph.topological_order(start=[cell])) for cell in edits)

    def peer():
        return (len([*nx.dfs_postorder_nodes(model, cell)][::-1]) for cell in edits)

    return f"{rows * columns:,} cells, {count:,} edits", ours, peer


JOBS = [
    ("a supply plan as prices change", "OR-Tools, afresh", supply_plan),
    ("a dispatcher as riders come and go", "SciPy, afresh", dispatcher),
    ("tracks through a sliding window", "OR-Tools, afresh", tracker),
    ("all distances, once", "SciPy", distances_once),
    ("all distances as streets get faster", "NetworKit", faster_streets),
    ("all distances after each closure", "SciPy, afresh", closures),
    ("the stale cells of a sheet, in order", "NetworkX", sheet),
]


def _answers(program):
    return tuple(program())


def _rows(random):
    for name, tool, job in JOBS:
        size, *programs = job(random)
        (ours, our_answers), (theirs, their_answers) = (fastest(partial(_answers, program)) for program in programs)
        agree(name, our_answers, their_answers)
        yield name, size, tool, 1e3 * ours, 1e3 * theirs, theirs / ours


def main(random, _):
    print_table(("job", "size", "peer", "incgraph, ms", "peer, ms", "ratio"), _rows(random))

import incgraph as ig
import networkx as nx
import numpy as np
import pytest
from inputs import filled


def changing(cycles, steps=400):
    """A graph of about 20 edges as edges and vertices come and go, and its twin."""
    random, graph, model = np.random.default_rng(2), ig.IncrementalGraph(cycles=cycles), nx.MultiDiGraph()
    for step, (u, v) in enumerate(random.integers(0, 14, (steps, 2)).tolist()):
        graph.insert_edge(u, v), model.add_edge(u, v, step)
        for old in [edge for edge in model.edges(keys=True) if edge[2] == step - 22]:
            graph.remove_edge(old[2]), model.remove_edge(*old)
        if step % 13 == 0 and u != v:
            graph.remove_vertex(v), model.remove_node(v)
        yield graph, model, random.choice(list(model), 2).tolist()


@pytest.mark.parametrize("cycles", ["report", "ignore"])
def test_orders_from_a_start_agree_with_networkx(cycles):
    orders = 0
    for graph, model, start in changing(cycles):
        part, mention = model.subgraph({*start}.union(*(nx.descendants(model, v) for v in start))), list(model).index
        groups = graph.components(start=start)
        assert sorted(groups) == sorted(sorted(group, key=mention) for group in nx.strongly_connected_components(part))
        place = {v: at for at, group in enumerate(groups) for v in group}
        assert all(place[u] <= place[v] for u, v in part.edges())
        if nx.is_directed_acyclic_graph(part):
            orders += 1
            assert graph.topological_order(start=iter(start)) == [v for [v] in groups]
            assert graph.topological_order(True, start=start) == list(
                nx.lexicographical_topological_sort(part, mention)
            )
        else:
            with pytest.raises(ig.CycleError) as raised:
                graph.topological_order(start=start)
            cycle = raised.value.cycle
            assert nx.is_path(part, [*cycle, cycle[0]])
    assert 40 < orders < 360


@pytest.mark.parametrize("query", [ig.IncrementalGraph.topological_order, ig.IncrementalGraph.components])
def test_a_bad_start(query):
    graph = filled([("a", "b"), ((1, 2), 1), (1, 2)])
    assert query(graph, start=[]) == [] and len(query(graph, start=np.array([1, 1]))) == 2
    for lone in ("ab", 1, (1, 2)):
        with pytest.raises(TypeError, match="start must be a collection of vertices"):
            query(graph, start=lone)
    with pytest.raises(TypeError, match="hashable"):
        query(graph, start=[[]])
    with pytest.raises(KeyError, match="'z'"):
        query(graph, start=["a", "z"])


def test_feedback_edges_are_enough_and_all_needed():
    assert ig.IncrementalGraph().feedback_edges() == []
    for graph, model, _ in changing("report"):
        feedback, rest = graph.feedback_edges(), model.copy()
        lost = [(*graph.edge(id)[:2], id) for id in feedback]
        rest.remove_edges_from(lost)
        assert nx.is_directed_acyclic_graph(rest) and all(nx.has_path(rest, v, u) for u, v, _ in lost)
        assert feedback == sorted(set(feedback)) == graph.copy().feedback_edges()


def test_feedback_edges_are_no_more_than_were_planted():
    random = np.random.default_rng(3)
    pairs = np.sort([random.choice(300, 2, replace=False) for _ in range(3000)])
    pairs[:60] = pairs[:60, ::-1]
    assert 0 < len(filled(random.permutation(300)[random.permutation(pairs)]).feedback_edges()) <= 60


def test_a_long_ring():
    graph = filled(np.arange(100_000), np.roll(np.arange(100_000), -1))
    graph.remove_edges(graph.feedback_edges())
    [first] = graph.generations()[0]
    assert graph.num_edges == 99_999 and graph.topological_order(start=[first]) == graph.topological_order()

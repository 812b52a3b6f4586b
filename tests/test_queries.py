import incgraph as ig
import networkx as nx
import numpy as np
import pytest
from inputs import filled


@pytest.mark.parametrize("cycles", ["report", "ignore"])
def test_queries_agree_with_networkx(engine, cycles):
    random, graph, model = (
        np.random.default_rng(1),
        ig.IncrementalGraph(engine=engine, cycles=cycles),
        nx.MultiDiGraph(),
    )
    orders = 0
    for step, (u, v) in enumerate(random.integers(0, 12, (300, 2)).tolist()):
        graph.insert_edge(u, v), model.add_edge(u, v, step)
        for old in [edge for edge in model.edges(keys=True) if edge[2] == step - 9]:
            graph.remove_edge(old[2]), model.remove_edge(*old)
        if step % 17 == 0 and u != v:
            graph.remove_vertex(v), model.remove_node(v)
        mention = list(model).index
        for ours, theirs in [
            (graph.successors(u), model.succ[u]),
            (graph.predecessors(u), model.pred[u]),
            (graph.descendants(u), nx.descendants(model, u)),
            (graph.ancestors(u), nx.ancestors(model, u)),
        ]:
            assert ours == sorted(theirs, key=mention)
        assert [graph.reaches(w, u) for w in model] == [nx.has_path(model, w, u) for w in model]
        if nx.is_directed_acyclic_graph(model):
            orders += 1
            assert graph.topological_order(stable=True) == list(nx.lexicographical_topological_sort(model, mention))
            assert graph.generations() == [sorted(layer, key=mention) for layer in nx.topological_generations(model)]
        else:
            for query in (graph.generations, lambda: graph.topological_order(stable=True)):
                with pytest.raises(ig.CycleError):
                    query()
    assert 30 < orders < 270


def test_an_unknown_vertex():
    graph = filled([("a", "b")])
    for query in (
        graph.successors,
        graph.predecessors,
        graph.descendants,
        graph.ancestors,
        lambda v: graph.reaches(v, v),
    ):
        with pytest.raises(KeyError, match="'z'"):
            query("z")


def test_a_long_chain():
    graph = filled(range(200_000), range(1, 200_001))
    assert len(graph.generations()) == 1 + len(graph.ancestors(200_000)) == 200_001 and graph.reaches(0, 200_000)

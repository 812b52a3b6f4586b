"""The warning for NetworkX's `(u, v, weight)`, which is a capacity here."""

import pickle
import warnings

import incgraph as ig
import numpy as np
import pytest

WATCHES = [
    lambda graph: graph.watch_shortest_path(0, 1),
    lambda graph: graph.watch_distances([0]),
    ig.IncrementalGraph.watch_matching,
    ig.IncrementalGraph.watch_assignment,
]


def warnings_of(fill, watch):
    graph = ig.IncrementalGraph()
    fill(graph)
    with warnings.catch_warnings(record=True) as caught:
        warnings.simplefilter("always")
        graph.watch_max_flow(0, 1)
        graph = pickle.loads(pickle.dumps(graph))
        watch(graph)
        if caught:
            graph.insert_edge(2, 3, 4)
            watch(graph.copy())
    return [str(warning.message) for warning in caught]


@pytest.mark.parametrize("watch", WATCHES)
def test_capacities_alone_warn_once(watch):
    for fill in (
        lambda graph: graph.insert_edge(0, 1, 2.5),
        lambda graph: graph.insert_edges([(0, 1, 7), (1, 2)]),
        lambda graph: graph.insert_edges(np.array([[0, 1, 7]])),
        lambda graph: graph.insert_edges([0], [1], [7]),
    ):
        [message] = warnings_of(fill, watch)
        assert "never given a weight" in message


@pytest.mark.parametrize("watch", WATCHES)
def test_weights_or_no_capacities_are_silent(watch):
    for fill in (
        lambda graph: graph.insert_edges([(0, 1), (1, 2, 1)]),
        lambda graph: graph.insert_edge(0, 1, 7, 1),
        lambda graph: graph.insert_edges([(0, 1, 7, 1)]),
        lambda graph: graph.insert_edges([0], [1], 7, 1),
        lambda graph: graph.insert_edges(ig.EdgeList([0], [1], 7, 1)),
        lambda graph: (graph.insert_edges([0], [1], weight=1), graph.insert_edge(1, 2, 7)),
        lambda graph: (graph.insert_edge(0, 1, 7), graph.update_edge(0, weight=3)),
    ):
        assert warnings_of(fill, watch) == []

import io
import itertools
import math
import sys

import incgraph as ig
import numpy as np
import pytest
from inputs import filled
from matplotlib.figure import Figure


def drawn(graph, *highlight, **options):
    ax = ig.plot.graph(graph, *highlight, ax=Figure(figsize=(12, 12)).subplots(), **options)
    ax.figure.savefig(io.BytesIO(), dpi=30)
    return ax


def places(ax):
    return {text.get_text(): complex(*text.get_position()) for text in ax.texts if text.get_text()}


def streets(side):
    grid = np.arange(side * side).reshape(side, side)
    ones, others = np.r_[grid[:-1].ravel(), grid[:, :-1].ravel()], np.r_[grid[1:].ravel(), grid[:, 1:].ravel()]
    return filled(np.r_[ones, others], np.r_[others, ones])


def test_streets_are_drawn_like_a_map():
    at = places(drawn(streets(5)))
    pairs = list(itertools.combinations(range(25), 2))
    apart = [(abs(at[str(u)] - at[str(v)]), math.dist(divmod(u, 5), divmod(v, 5))) for u, v in pairs]
    assert np.corrcoef(np.transpose(apart))[0, 1] > 0.99 and at == places(drawn(streets(5)))


def test_dependencies_are_drawn_in_layers():
    pairs = [(u, v) for u in range(40) for v in range(40) if u < v and (u + 2 * v) % 7 == 0]
    ax = drawn(filled(pairs))
    steps = np.array([places(ax)[str(v)] - places(ax)[str(u)] for u, v in pairs])
    assert (steps.real > 0).all() or (steps.imag < 0).all()
    boxes = [text.get_bbox_patch().get_window_extent() for text in ax.texts if text.get_text()]
    assert not any(one.overlaps(other) for one, other in itertools.combinations(boxes, 2))
    clear = [pair for pair, text in zip(pairs, ax.texts[len(boxes) :], strict=True) if text.zorder]
    skeleton = filled(clear)
    assert len(clear) < len(pairs) and all(skeleton.reaches(*pair) for pair in pairs)


@pytest.mark.parametrize("has_graphviz", [True, False])
@pytest.mark.parametrize("edges", [[], [(1, 1), (1, 1)], [(1, 2), (2, 1), (3, 4), (4, 3)], [("x" * 99, 'a"b\\')] * 20])
def test_odd_graphs(edges, has_graphviz, monkeypatch):
    if not has_graphviz:
        monkeypatch.setitem(sys.modules, "pygraphviz", None)
    graph = filled(edges)
    graph.add_vertex("alone")
    assert len(set(places(drawn(graph)).values())) == graph.num_vertices


def test_given_places_are_those_of_the_axes():
    graph, pos = filled([("a", "b"), ("b", "c")]), {"a": (13.4, 52.5), "b": np.array([13.5, 52.5]), "c": [13.5, 52.5]}
    assert places(drawn(graph, pos=pos)) == pytest.approx({vertex: complex(*at) for vertex, at in pos.items()})
    with pytest.raises(KeyError, match="no point for vertex 'b'"):
        drawn(graph, pos={"a": (0, 0)})
    with pytest.raises(TypeError, match="must map"):
        drawn(graph, pos=[(0, 0)])
    for bad in ((0, math.nan), (1, 2, 3), "xy", None):
        with pytest.raises(ValueError, match=r"pos\['c'\] must be two finite numbers"):
            drawn(graph, pos=pos | {"c": bad})


def test_a_part_of_a_large_graph():
    chain = filled(range(1000), range(1, 1001))
    assert [*places(ax := drawn(chain, around=[500]))] == [str(vertex) for vertex in range(498, 503)]
    assert ax.get_title().endswith("5 of 1,001 vertices")
    assert [*places(drawn(chain, [0, 999]))] == ["0", "1", "2", "3", "997", "998", "999", "1000"]
    assert len(places(drawn(filled(0, range(1, 1000)), around=[0]))) == 61
    for error, message, options in [
        (ValueError, "pass around=", {}),
        (ValueError, "the highlight alone", {"highlight": range(300)}),
        (ValueError, "at least one", {"around": []}),
        (TypeError, "collection", {"around": 500}),
        (TypeError, "collection", {"around": "500"}),
        (KeyError, "-1", {"around": [-1]}),
    ]:
        with pytest.raises(error, match=message):
            drawn(chain, **options)

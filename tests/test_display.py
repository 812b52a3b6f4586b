import io
import math

import incgraph as ig
import matplotlib
import numpy as np
import pytest
from matplotlib import pyplot

matplotlib.use("agg")

HOSTILE = "<script>$\\frac$&"


@pytest.fixture
def network():
    graph = ig.IncrementalGraph()
    graph.watch_min_cost_flow({HOSTILE: -4, "shop": 4}, threshold=20)
    graph.insert_edges([(HOSTILE, "shop", 4, 10), ("shop", HOSTILE, 1, 1), (HOSTILE, "shop", 3, 2.5), (1, 1, 1, 1)])
    yield graph
    pyplot.close("all")


def test_labels_stay_text_in_html(network):
    for thing in (network, network.edges(), network.history[0], network.watches[0].solution()):
        html = thing._repr_html_()
        assert "&lt;script&gt;<span>$</span>" in html and "<script" not in html


def test_reprs_stay_short():
    graph = ig.IncrementalGraph()
    watch = graph.watch_max_flow(0, 5000)
    graph.insert_edges(np.arange(5001), np.roll(np.arange(5001), -1))
    for thing in (graph, watch, graph.edges(), watch.solution(), *graph.history):
        assert len(repr(thing)) < 200 and len(thing._repr_html_()) < 4000


def test_drawings(network):
    def drawn(highlight):
        ax = ig.plot.graph(network, highlight)
        ax.figure.savefig(io.BytesIO())
        widths = [text.arrow_patch.get_linewidth() for text in ax.texts if hasattr(text, "arrow_patch")]
        return [edge for edge, width in enumerate(widths) if width > 1], {text.get_text() for text in ax.texts} - {""}

    labels = {HOSTILE, "shop", "1"}
    assert drawn(None) == ([], labels)
    assert drawn(network.history[0]) == ([0, 1], labels)
    assert drawn(network.watches[0].solution()) == ([0, 2], labels | {"1.0/4.0", "3.0/3.0"})
    assert ig.plot.graph(ig.IncrementalGraph()).get_title() == "0 components"
    network.insert_edges(range(300), range(300))
    with pytest.raises(ValueError, match="at most 200 vertices"):
        ig.plot.graph(network)


def test_values(network):
    optimum, threshold, reached = ig.plot.values(network.watches[0]).lines
    assert optimum.get_xydata().tolist() == [[0, 40], [2, 17.5], [3, 17.5]]
    assert (threshold.get_ydata()[0], reached.get_xydata().tolist()) == (20, [[2, 17.5]])
    network.insert_edge(2, 2, math.inf, -1)
    assert ig.plot.values(network.watches[0]).lines[0].get_label() == "unbounded from edge 4"


@pytest.mark.parametrize("maximised", [False, True])
def test_the_bounds_close_in_on_the_optimum(engine, maximised):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    graph.insert_edges(*np.random.default_rng(1).integers(0, 15, (4, 150)))
    watch = graph.watch_max_flow(0, 1) if maximised else graph.watch_min_cost_flow({0: -20, 1: 20})
    optimum, work, sign = watch.solution().value, graph.stats(), -1 if maximised else 1
    trace = watch.trace()
    assert (sign * trace["dual"] <= sign * optimum).all() and (sign * trace["primal"] > sign * optimum - 0.1).all()
    assert trace["dual"][-1] == optimum and trace["potential"][-1] < trace["potential"][0]
    assert graph.stats() == work
    assert ig.plot.convergence(watch)[0].lines[0].get_ydata().tolist() == trace["potential"].tolist()
    pyplot.close("all")


def test_a_changed_graph_plots_its_reports():
    graph = ig.IncrementalGraph()
    graph.insert_edges([("a", "b", 1, 5), ("a", "b", 1, 9), ("b", "c", 1, 1)])
    trip = graph.watch_shortest_path("a", "c")
    first = trip.solution()
    graph.remove_edge(0)
    graph.remove_edge(2)
    graph.insert_edge("b", "c", weight=-7)
    assert repr(ig.plot.values(trip).lines[0].get_ydata().tolist()) == "[6.0, 10.0, nan, 2.0, 2.0]"
    captions = [
        [text.get_text() for text in ig.plot.graph(graph, shown).texts[5:]] for shown in (first, trip.solution())
    ]
    assert captions == [[], ["9", "-7"]]

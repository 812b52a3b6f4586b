import signal
import threading
from concurrent.futures import ThreadPoolExecutor

import incgraph as ig
import numpy as np
import pytest


def slow_batch(engine):
    graph = ig.IncrementalGraph(engine=engine, cycles="ignore")
    watch = graph.watch_min_cost_flow({0: -500, 1: 500})
    return graph, watch, np.random.default_rng(0).integers(0, [[2000], [2000], [20], [999]], (4, 3_000_000))


def test_ctrl_c_leaves_a_working_prefix(engine, ctrl_c_enabled):
    graph, watch, columns = slow_batch(engine)

    def interrupt(rows, _):
        if rows > 0:
            signal.raise_signal(signal.SIGINT)

    with pytest.raises(KeyboardInterrupt):
        graph.insert_edges(*columns, progress=interrupt)
    kept = graph.num_edges
    assert 0 < kept < columns.shape[1] and all(event.edge < kept for event in graph.history)
    assert list(graph.edges()) == list(zip(*columns[:, :kept].tolist(), strict=True))
    watch.close()
    assert graph.insert_edge("x", "y") == [] and graph.num_edges == kept + 1


def test_a_bar_counts_the_rows(capsys):
    ig.IncrementalGraph().insert_edges(range(500), range(1, 501), progress=True)
    assert "500/500" in capsys.readouterr().err


def test_a_call_from_inside_another_is_an_error():
    graph, _, columns = slow_batch("auto")
    with pytest.raises(RuntimeError, match="inside one of its own calls"):
        graph.insert_edges(*columns, progress=lambda *_: graph.num_edges)


def test_threads_take_turns():
    graph, threads = ig.IncrementalGraph(), 4
    watch, barrier = graph.watch_max_flow("s", "t"), threading.Barrier(threads)

    def work(thread):
        barrier.wait()
        for step in range(100):
            graph.insert_edges([("s", (thread, step)), ((thread, step), "t")])
            assert watch.solution().verify() and graph.copy().num_edges % 2 == 0

    with ThreadPoolExecutor(threads) as pool:
        list(pool.map(work, range(threads)))
    assert [event.value for event in graph.history] == list(range(1, 100 * threads + 1))
